//! The modules of `sim` form layers: each imports only from those that `lib.rs` lists above it.

use std::{
    fs,
    path::{Path, PathBuf},
};

fn rust_files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| rust_files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// The first name of each path that starts at the crate's root, in a file `depth` modules below it.
/// Comments and unit tests may refer to anything.
fn names_at_root(source: &str, depth: usize) -> Vec<String> {
    let lines = source.lines().take_while(|line| *line != "#[cfg(test)]");
    let code: String = lines.map(|line| line.split("//").next().unwrap()).collect();
    let code = code.replace(&"super::".repeat(depth), "crate::");
    let word = |text: &str| -> String {
        text.trim_start().chars().take_while(|&it| it.is_alphanumeric() || it == '_').collect()
    };
    let mut names = Vec::new();
    for path in code.split("crate::").skip(1) {
        let mut nesting = 0;
        for (at, character) in path.char_indices() {
            nesting += i32::from(character == '{') - i32::from(character == '}');
            match character {
                '{' | ',' if nesting == 1 => names.push(word(&path[at + 1..])),
                _ if nesting == 0 => {
                    names.push(word(&path[at..]));
                    break;
                }
                _ => {}
            }
        }
    }
    names.retain(|name| !name.is_empty());
    names
}

#[test]
fn imports_are_found_in_every_form() {
    let source = "use crate::{\n a::{X, Y},\n b,\n};\n// crate::c\nlet x = super::super::d::f();\n\
                  use super::e;\n#[cfg(test)]\nuse crate::g;";
    assert_eq!(names_at_root(source, 2), ["a", "b", "d"]);
}

#[test]
fn each_module_imports_only_from_those_above_it() {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let root = fs::read_to_string(src.join("lib.rs")).unwrap();
    let order: Vec<_> =
        root.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    let mut faults = Vec::new();
    for file in rust_files(&src).iter().filter(|file| !file.ends_with("lib.rs")) {
        let within = file.strip_prefix(&src).unwrap().with_extension("");
        let module = within.iter().next().unwrap();
        let own = order.iter().position(|name| module == *name).expect("lib.rs lists it");
        let depth = within.iter().filter(|part| *part != "mod").count();
        for name in names_at_root(&fs::read_to_string(file).unwrap(), depth) {
            if !order[..=own].contains(&name.as_str()) {
                faults.push(format!("{} imports crate::{name}", file.display()));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
