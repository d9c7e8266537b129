//! Lists the files of `scenarios/` and `configs/`, so that they are inside the binary.

use std::{env, fmt::Write, fs, io, path::PathBuf};

fn main() -> io::Result<()> {
    let root =
        PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("Cargo names the package's folder"));
    let mut list = String::from("&[\n");
    for folder in ["scenarios", "configs"] {
        // A packaged crate has copies. A checkout has links, which Windows may not follow.
        let inside = root.join(folder);
        let path = if inside.is_dir() { inside } else { root.join("../..").join(folder) };
        println!("cargo::rerun-if-changed={}", path.display());
        let mut files =
            fs::read_dir(&path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
        files.retain(|file| {
            file.extension().is_some_and(|extension| extension == "toml" || extension == "csv")
        });
        files.sort();
        for file in files {
            let name = format!("{folder}/{}", file.file_name().unwrap_or_default().display());
            writeln!(list, "({name:?}, include_str!({file:?})),").map_err(io::Error::other)?;
        }
    }
    fs::write(
        PathBuf::from(env::var_os("OUT_DIR").expect("Cargo names the output folder"))
            .join("builtin.rs"),
        list + "]",
    )
}
