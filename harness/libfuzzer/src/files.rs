//! The dialect's file, and the folder of findings.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use cydiff_campaign::Finding;
use cydiff_core::Case;
use cydiff_model::Dialect;

const LONGEST_STEM: usize = 60;

fn at(path: &Path, cause: impl Display) -> String {
    format!("{}: {cause}", path.display())
}

fn read(path: &Path) -> Result<String, String> {
    fs::read_to_string(path).map_err(|error| at(path, error))
}

pub fn dialect(name_or_file: &str) -> Result<Dialect, String> {
    let path = Path::new(name_or_file);
    let from_file = || Dialect::from_yaml(&read(path)?).map_err(|error| at(path, error));
    Dialect::built_in(name_or_file).map_or_else(from_file, Ok)
}

/// The cases of a folder's feature files, each with its file. There is no folder before the first
/// finding.
pub fn known_cases(folder: &Path) -> Result<Vec<(String, Case)>, String> {
    let listed = fs::read_dir(folder).and_then(|all| all.map(|it| Ok(it?.path())).collect());
    let mut paths: Vec<PathBuf> = match listed {
        Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
        listed => listed.map_err(|error| at(folder, error))?,
    };
    paths.retain(|path| path.extension().is_some_and(|end| end == "feature"));
    paths.sort();
    let mut cases = Vec::new();
    for path in paths {
        let feature = cydiff_scenario::parse(&read(&path)?).map_err(|error| at(&path, error))?;
        // A scenario's later queries only read the graph back.
        let first = feature.scenarios.iter().filter_map(|it| it.cases().into_iter().next());
        cases.extend(first.map(|case| (path.display().to_string(), case)));
    }
    Ok(cases)
}

/// Takes the first name that is free, so that no file is ever changed.
pub fn save(folder: &Path, finding: &Finding) -> Result<PathBuf, String> {
    fs::create_dir_all(folder).map_err(|error| at(folder, error))?;
    let name = finding.name().to_lowercase();
    let words = name.split(|next: char| !next.is_ascii_alphanumeric()).filter(|it| !it.is_empty());
    let mut stem = words.collect::<Vec<_>>().join("-");
    stem.truncate(LONGEST_STEM);
    let mut number = 1;
    loop {
        let path = folder.join(format!("{stem}-{number}.feature"));
        match File::create_new(&path).and_then(|mut it| it.write_all(finding.scenario.as_bytes())) {
            Ok(()) => return Ok(path),
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            Err(error) => return Err(at(&path, error)),
        }
    }
}
