//! The folder of findings. Nothing that an earlier run left in it is changed.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use cydiff_campaign::Finding;
use cydiff_model::Dialect;

use crate::engine::Engine;
use crate::exit::Result;
use crate::files;

const LONGEST_STEM: usize = 60;

pub struct Store {
    folder: PathBuf,
    /// The name and the text of the file that a scenario may name as its dialect.
    dialect: Option<(String, String)>,
    /// The files that this run made, and so may remove.
    own: BTreeSet<PathBuf>,
}

/// What a scenario's `@dialect:` tag calls the judge's dialect, unless it is the default.
pub fn dialect_name(engine: &Engine) -> Option<String> {
    let is_it = |name: &&&str| Dialect::built_in(name) == Some(for_replay(engine));
    match Dialect::BUILT_IN.iter().find(is_it) {
        _ if for_replay(engine) == Dialect::default() => None,
        // `run` skips a scenario that asks an outside engine for another built-in dialect.
        Some(name) if engine.spec.is_built_in() => Some((*name).to_owned()),
        _ => Some(format!(
            "dialect-{}.yaml",
            cydiff_report::digest([&*for_replay(engine).to_yaml()])
        )),
    }
}

/// What an engine lacks has no bearing on what is right.
fn for_replay(engine: &Engine) -> Dialect {
    let mut dialect = engine.dialect.clone();
    dialect.lacks.clear();
    dialect.lacks_functions.clear();
    dialect.lacks_forms.clear();
    dialect.schema_spelling = None;
    dialect
}

impl Store {
    pub fn new(folder: &Path, engine: &Engine) -> Self {
        let file = dialect_name(engine).filter(|name| Dialect::built_in(name).is_none());
        let dialect = file.map(|name| (name, for_replay(engine).to_yaml()));
        Self { folder: folder.into(), dialect, own: BTreeSet::new() }
    }

    /// Writes a finding, and only then removes those that it replaces.
    pub fn save(&mut self, finding: &mut Finding, replaced: &[Finding]) -> Result<()> {
        if let Some((name, text)) =
            self.dialect.as_ref().filter(|(name, _)| finding.scenario.contains(name))
        {
            files::write_new(&self.folder.join(name), text)?;
        }
        let paths = replaced.iter().filter_map(|old| old.file.as_ref().map(PathBuf::from));
        let obsolete: Vec<_> = paths.filter(|path| self.own.contains(path)).collect();
        let path = self.write(finding, &obsolete)?;
        for old in obsolete.iter().filter(|old| **old != path) {
            // One that stays is still a true finding.
            let _ = fs::remove_file(old);
            self.own.remove(old);
        }
        finding.file = Some(path.to_string_lossy().into());
        Ok(())
    }

    /// Takes the first name that is free, obsolete, or holds this very text.
    fn write(&mut self, finding: &Finding, obsolete: &[PathBuf]) -> Result<PathBuf> {
        let stem = stem(&finding.name());
        let mut path = self.folder.join(format!("{stem}.feature"));
        for number in 2.. {
            if obsolete.contains(&path) {
                files::write_atomically(&path, &finding.scenario)?;
                break;
            } else if fs::read(&path).is_ok_and(|text| text == finding.scenario.as_bytes()) {
                break;
            } else if !path.exists() && files::write_new(&path, &finding.scenario)? {
                self.own.insert(path.clone());
                break;
            }
            path = self.folder.join(format!("{stem}-{number}.feature"));
        }
        Ok(path)
    }
}

fn stem(title: &str) -> String {
    let words = title.split(|next: char| !next.is_ascii_alphanumeric());
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    let mut stem = words.join("-").to_lowercase();
    stem.truncate(LONGEST_STEM);
    stem.trim_end_matches('-').trim_end_matches("-with").to_owned()
}
