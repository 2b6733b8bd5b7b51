//! Embeds the built-in features, so that an installed binary needs no checkout.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // `features` is a link, which `cargo package` follows and which Git may not make on Windows.
    let linked = Path::new("features");
    let folder = if linked.is_dir() { linked } else { Path::new("../../features") };
    let folder = folder.canonicalize()?;
    println!("cargo::rerun-if-changed={}", folder.display());

    let mut table = String::from("&[\n");
    for entry in walkdir::WalkDir::new(&folder).sort_by_file_name() {
        let path = entry?.into_path();
        if path.extension().is_some_and(|end| end == "feature" || end == "cypher" || end == "yaml")
        {
            let name = path.strip_prefix(&folder)?.to_string_lossy().replace('\\', "/");
            writeln!(table, "({name:?}, include_str!({path:?})),")?;
        }
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("features.rs"), table + "]")?)
}
