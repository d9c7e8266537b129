//! A messy table reads as the clean one does, or is refused with the cause.

use eonsim_input::{Column, InputError, Source, Table, csv_text};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const COLUMNS: [Column; 4] = [
    Column::required(&["source", "from"]),
    Column::required(&["target", "to"]),
    Column::required(&["gbps"]),
    Column::optional(&["slots"]),
];

fn read(text: &str) -> Result<Vec<String>, InputError> {
    let source = Source::new("t.csv", text);
    let records = Table::new(&source)?.records(COLUMNS)?.map(|record| {
        let [from, to, gbps, slots] = record?;
        let slots = if slots.is_empty() { 0 } else { slots.whole()? };
        Ok(format!("{}|{}|{}|{slots}", from.text(), to.text(), gbps.number()?))
    });
    records.collect()
}

fn raw(text: &str) -> Vec<Vec<String>> {
    let source = Source::new("t.csv", text);
    let rows = Table::new(&source).unwrap().rows();
    rows.map(|row| row.iter().map(|cell| cell.text().to_owned()).collect()).collect()
}

#[test]
fn messy_tables_read_as_the_clean_one() {
    for text in [
        "source,target,gbps\na,b,1.5\nb,c,20\n",
        "\u{FEFF}FROM ; To ; GBPS\r\na;b;1,5\r\n;;\r\n\r\nb;c;20;;  ",
        "Demands, busy hour\nby the 5\" team\nfor 2020\n\nfrom\tto\tgbps\na\tb\t1,5\nb\tc\t20\t\n",
        "# note; one, \"two\nfrom to   gbps\n  a b 1,5 # small, this\nb c 20  \n",
        "from\t\tto\tgbps\na\tb\t1.5\nb c\t20\n",
        "from,\tto,\tgbps\na,\tb,\t1.5\nb,\tc,\t20\t\n",
        "Title,,\n\"gbps\",\"to\",\"from\"\n\"1,5\", \"b\" ,a\n2e1,c,b # last\n",
        "sep=;\nfrom;to;gbps;slots;note\na;b;1,5;;x,y\nb;c;20\n",
        ",from,to,gbps\n0,a,b,1.5\n1,b,c,20\n",
    ] {
        let rows = read(text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
        assert_eq!(rows, ["a|b|1.5|0", "b|c|20|0"], "{text:?}");
    }
}

#[test]
fn other_numbers_in_the_table_settle_a_doubtful_one() {
    assert_eq!(read("from;to;gbps\na;b;1,234\nb;c;0,125").unwrap()[0], "a|b|1.234|0");
    assert_eq!(read("from,to,gbps\na,b,1.234").unwrap()[0], "a|b|1.234|0");
}

#[test]
fn a_whole_number_may_be_written_as_a_real_one() {
    for slots in ["2.0", "2.00", "2.0000", "2e0", "2.000e0"] {
        assert_eq!(read(&format!("from,to,gbps,slots\na,b,1,{slots}")).unwrap(), ["a|b|1|2"]);
    }
}

#[test]
fn bad_tables_are_refused_at_the_cell() {
    for (text, expected) in [
        ("from;to;gbps\na;b;1,234", "2:5: `1,234` is ambiguous"),
        ("from;to;gbps\na;b;1.234\nb;c;2,5", "2:5: `1.234` is ambiguous"),
        ("from;to;gbps\na;b;1.234.56,5", "thousands separators"),
        ("from,to,gbps\na,b,1,5", "2:7: this row has 4 cells"),
        ("from,to,gbps\na,b,NaN", "not a finite number"),
        ("from,to,gbps\na,,1", "2:3: this row has no `target`"),
        ("from,to,gbps,slots\na,b,1,2.5", "not a whole number"),
        ("from,to,gbps,slots\na,b,0.5,2.000", "2:9: `2.000` is ambiguous: write 2 or 2000"),
        ("from;to;gbps;slots\na;b;0,5;2,000", "2:9: `2,000` is ambiguous: write 2 or 2000"),
        ("from,to,gbps\n\"a,b,1\nc,d,2", "2:1: this quote is never closed"),
        ("from,source,to,gbps", "1:6: two columns give `source`"),
        ("Title\nfrom,to,gpbs\na,b,1", "did you mean `gbps`"),
        ("# nothing\n", "empty"),
    ] {
        let error = read(text).unwrap_err().to_string();
        assert!(error.contains(expected), "{text:?}: {error}");
    }
}

#[test]
fn what_is_not_read_is_reported() {
    let source = Source::new("t.csv", "a,b,1,2\nfrom,to,gbps,solts\nb,c,1,2");
    let records = Table::new(&source).unwrap().records(COLUMNS).unwrap();
    assert_eq!(records.present(), [true, true, true, false]);
    let [above, unused] = records.warnings() else { panic!("{:?}", records.warnings()) };
    assert!(above.starts_with("t.csv:1:") && unused.contains("`solts`"));
}

#[test]
fn raw_rows_keep_a_matrix_in_shape() {
    assert_eq!(
        raw("\ta\tb\na\t0\t1,5\nb\t\t0"),
        [["", "a", "b"], ["a", "0", "1,5"], ["b", "", "0"]]
    );
    assert_eq!(raw("0 1,5\n2,5 0"), [["0", "1,5"], ["2,5", "0"]]);
    assert_eq!(raw("New York,Node #1,5"), [["New York", "Node #1", "5"]]);
    // Blank cells at different places must not pass for alignment.
    assert_eq!(raw("\t1\t2\n3\t\t4\n5\t6"), [&["", "1", "2"][..], &["3", "", "4"], &["5", "6"]]);
}

fn random_text(random: &mut Xoshiro256PlusPlus, pieces: &[&str], length: usize) -> String {
    (0..length).map(|_| pieces[random.random_range(0..pieces.len())]).collect()
}

const PIECES: [&str; 16] =
    ["=", "+", "-", "@", "'", "\"", ",", ";", "\t", " ", "\n", "#", "1", ".", "é", "234"];

#[test]
fn any_name_survives_writing_and_reading() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for round in 0..5000 {
        let name = random_text(&mut random, &PIECES, 1 + round % 5);
        let written = csv_text(&name);
        assert!(!written.starts_with(['=', '+', '-', '@']) || written.parse::<f64>().is_ok());
        let text = format!("name,n\n\"{}\",1\n", written.replace('"', "\"\""));
        assert_eq!(raw(&text)[1], [&name, "1"]);
    }
}

#[test]
fn random_text_is_read_or_refused_with_a_place() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(2);
    for round in 0..20_000 {
        let header = ["from,to,gbps\n", "from to gbps\n", "from;to;gbps\n", ""][round % 4];
        let text = header.to_owned() + &random_text(&mut random, &PIECES, round % 23);
        match read(&text) {
            Ok(rows) => assert!(rows.len() < text.lines().count()),
            Err(error) => assert!(error.to_string().starts_with("t.csv:")),
        }
    }
}

#[test]
fn a_failed_formula_is_not_a_comment() {
    let error = read("gbps,from,to\n#note\n#DIV/0!,a,b\n1,a,b").unwrap_err();
    assert_eq!(error.cause(), "`#DIV/0!` is not a number");
}

fn warnings(text: &str) -> Vec<String> {
    let source = Source::new("t.csv", text);
    Table::new(&source).unwrap().records(COLUMNS).unwrap().warnings().to_vec()
}

#[test]
fn a_header_may_be_a_comment_and_the_table_may_have_a_margin() {
    for text in [
        "# from to gbps\na b 1.5\nb c 20",
        "# Demands from a to b, in gbps\n#from,to,gbps\n# busy hour\na,b,1.5\nb,c,20",
        "% Columns: from to gbps\na;b;1,5\nb;c;20",
        "// by hand, 2020\n% too\nfrom to gbps\na b 1.5\nb c 20",
        "#\tfrom\tto\tgbps\n1\ta\tb\t1.5\n2\tb\tc\t20",
        "#\tfrom\tto\tgbps\na\tb\t1.5\nb\tc\t20",
        ",,from,to,gbps\n,,a,b,1.5\n,,b,c,20",
    ] {
        let rows = read(text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
        assert_eq!(rows, ["a|b|1.5|0", "b|c|20|0"], "{text:?}");
        assert_eq!(warnings(text), [""; 0], "{text:?}");
    }
    assert_eq!(raw("Link #\tfrom\n1\ta")[0], ["Link #", "from"]);
}

#[test]
fn what_may_be_misread_is_reported_with_its_remedy() {
    for (text, expected) in [
        ("from;to;gbps\na;b;1.050\nb;c;600", "t.csv:2: `1.050` is read with a decimal point"),
        ("from,to,gbps\na,b,1.050\nb,c,2.400", "write 1050 if it does, or 1.0500"),
        ("from,to,gbps\n#1,b,1\nb,#1,2", "t.csv:2: this row is skipped as a comment"),
        ("from,to,gbps (peak)\na,b,1", "the unit `peak` is unknown"),
        ("from,to,,gbps\na,b,7,1", "column 3, which has no name"),
        ("1 2 5\nfrom,to,gbps\na,b,1\nb,c,2", "above the header"),
    ] {
        let [warning] = &warnings(text)[..] else { panic!("{text:?}: {:?}", warnings(text)) };
        assert!(warning.contains(expected), "{warning}");
    }
    for clean in ["a,b,1.050\nb,c,2.5", "a,b,336.951\nb,c,61.209", "a,b,1.050\nb,c,2400"] {
        assert_eq!(warnings(&format!("from,to,gbps\n{clean}")), [""; 0], "{clean}");
    }
}

#[test]
fn a_unit_in_the_header_or_the_cell_counts() {
    let length = Column::required(&["length"]).units(&[("km", 1.0), ("m", 1e-3), ("mi", 1.5)]);
    for text in [
        "n,length (m)\n1,900",
        "n length [m]\n1 900",
        "n,Length_m\n1,900",
        "n,length in m\n1,900",
        "n,length\na,900 m",
        "n,length (m)\n1,0.9km",
        "n,length (mi),length\n1,7,0.9",
    ] {
        let source = Source::new("t.csv", text);
        let [cell] =
            Table::new(&source).unwrap().records([length]).unwrap().next().unwrap().unwrap();
        assert_eq!(cell.number().unwrap(), 0.9, "{text:?}");
    }
}

#[test]
fn full_rows_tell_a_gap_from_a_missing_cell() {
    let source = Source::new("t.csv", "0,1,\n,,\n1,0");
    let lengths: Vec<_> = Table::new(&source).unwrap().full_rows().map(|row| row.len()).collect();
    assert_eq!(lengths, [3, 2]);
}
