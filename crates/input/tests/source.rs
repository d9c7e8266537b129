//! Files as people save them, and the errors that point into them.

use std::fs;

use eonsim_input::{InputError, Source};

fn read(bytes: impl AsRef<[u8]>) -> Result<Source, InputError> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    Source::read(file.path())
}

fn toml_error(text: &str) -> String {
    Source::new("s.toml", text).toml().unwrap_err().to_string()
}

#[test]
fn every_unicode_form_and_line_ending_gives_the_same_text() {
    let clean = "a,Łódź\n東京,2\n";
    for mark in ["", "\u{FEFF}"] {
        for ending in ["\n", "\r\n", "\r"] {
            let text = format!("{mark}{}", clean.replace('\n', ending));
            let little = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [little, big, text.into_bytes()] {
                let source = read(bytes).unwrap();
                assert_eq!((source.text(), source.warnings().len()), (clean, 0));
            }
        }
    }
}

#[test]
fn a_declared_code_page_is_used_and_an_assumed_one_is_reported() {
    let declared = read(b"<?xml version='1.0' encoding='ISO-8859-2'?>\xA3").unwrap();
    assert!(declared.text().ends_with('Ł') && declared.warnings().is_empty());
    let assumed = read(b"a\rb\r\nZ\xFCrich \x80").unwrap();
    assert_eq!(assumed.text(), "a\nb\nZürich €");
    assert!(assumed.warnings()[0].contains(":3: not UTF-8"));
    assert!(assumed.error_at(0..1, "bad").to_string().contains("read as Windows-1252"));
    let pasted = read(["Łódź ".as_bytes(), b"Z\xFCrich"].concat()).unwrap();
    assert_eq!((pasted.text(), pasted.warnings().len()), ("Łódź Zürich", 1));
}

#[test]
fn what_is_not_text_is_refused_with_its_cause() {
    for (bytes, cause) in [
        (&b"PK\x03\x04abc"[..], "workbook"),
        (b"\x1F\x8B\x08", "gzip"),
        (b"\0\0\0\0\0\0", "binary"),
        (b"\xFF\xFEa\0\n\0b", ":2: the file starts as UTF-16LE"),
    ] {
        let error = read(bytes).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    let folder = tempfile::tempdir().unwrap();
    let huge = folder.path().join("huge");
    fs::File::create(&huge).unwrap().set_len(Source::MAX_BYTES + 1).unwrap();
    assert!(Source::read(&huge).unwrap_err().cause().contains("256 MiB"));
    assert!(Source::read(folder.path()).unwrap_err().cause().contains("directory"));
    #[cfg(unix)]
    assert!(Source::read("/dev/zero".as_ref()).unwrap_err().cause().contains("device"));
}

#[test]
fn an_error_shows_its_line_and_counts_columns_in_characters() {
    let error = Source::new("f", "one\né = bad\n").error_at(9..12, "no").with_help("fix it");
    assert_eq!(error.to_string(), "f:2:5: no\n  2 | é = bad\n    |     ^^^\nhelp: fix it");
    assert_eq!(size_of::<InputError>(), size_of::<usize>());
}

#[test]
fn long_lines_and_control_characters_do_not_reach_the_terminal() {
    let source = Source::new("f", "é\x1B".repeat(10_000));
    for span in [15_001..20_000, 0..0, 90_000..90_001] {
        let shown = source.error_at(span, source.text()).to_string();
        assert!(shown.chars().count() < 1000 && !shown.contains('\x1B'));
    }
}

#[test]
fn usual_toml_slips_get_advice() {
    for (text, advice) in [
        ("x = 1\nkm = 12,5", "decimal point"),
        ("links = [{ km = 12,5 }]", "decimal point"),
        ("name = “a”", "curly"),
        (r#"path = "C:\Users\net.dot""#, "backslash"),
        (r#"path = "D:\data\x.dot""#, "backslash"),
    ] {
        let error = toml_error(text);
        let place = format!("s.toml:{}:", text.lines().count());
        assert!(error.starts_with(&place) && error.contains(advice), "{error}");
    }
    assert!(!toml_error("loads = [1,5 6]").contains("help"));
}

#[test]
fn deep_toml_is_refused() {
    let key = "a.".repeat(40);
    for text in [
        format!("a = {}", "[".repeat(100_000)),
        format!("a = {}", "{a=".repeat(100_000)),
        format!("{}a = 1", "a.".repeat(100_000)),
        format!("a = {}1{}", format!("{{{key}a=").repeat(40), "}".repeat(40)),
    ] {
        let source = Source::new("deep", text);
        let error = source.toml().map(drop).unwrap_err();
        assert!(error.cause().contains("nesting"), "{error}");
    }
}
