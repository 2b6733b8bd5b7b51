//! Where feature files and the files beside them come from: the disk, or the binary itself.

use std::path::{Path, PathBuf};

use cydiff_report::Unreadable;
use walkdir::WalkDir;

use crate::exit::{Fatal, Result};
use crate::files;

/// Each file under `features/`: its path there, and its text.
const BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/features.rs"));

/// A feature file.
pub struct Source {
    path: PathBuf,
    is_built_in: bool,
    /// What reports call it.
    pub label: String,
    pub area: String,
}

impl Source {
    pub fn built_in() -> impl Iterator<Item = Self> {
        let paths = BUILT_IN.iter().map(|(name, _)| Path::new(name));
        paths.filter(|path| is_feature(path)).map(|path| Self {
            path: path.into(),
            is_built_in: true,
            label: format!("built-in/{}", slashed(path)),
            area: area(path),
        })
    }

    /// The file at `base/given`, whatever its name, or else the feature files under it.
    pub fn under(base: &Path, given: &Path) -> Vec<Result<Self, Unreadable>> {
        let root = base.join(given);
        let unreadable = |path: &Path, cause: String| Unreadable {
            file: slashed(path),
            error: Fatal::file(path, cause).to_string(),
        };
        let walk = WalkDir::new(&root).follow_links(true).sort_by_file_name().into_iter();
        let is_hidden = |name: &std::ffi::OsStr| name.as_encoded_bytes().starts_with(b".");
        let entries =
            walk.filter_entry(|entry| entry.depth() == 0 || !is_hidden(entry.file_name()));
        let sources = entries.filter_map(|entry| match entry {
            Ok(entry) if entry.file_type().is_dir() => None,
            Ok(entry) if entry.depth() > 0 && !is_feature(entry.path()) => None,
            Ok(entry) => Some(Ok(Self::on_disk(entry.into_path(), base, &root))),
            Err(error) => {
                let cause = error.io_error().map_or_else(|| error.to_string(), ToString::to_string);
                Some(Err(unreadable(error.path().unwrap_or(&root), cause)))
            }
        });
        match sources.collect::<Vec<_>>() {
            none if none.is_empty() => {
                vec![Err(unreadable(&root, "holds no .feature file".into()))]
            }
            sources => sources,
        }
    }

    fn on_disk(path: PathBuf, base: &Path, root: &Path) -> Self {
        let label = slashed(path.strip_prefix(base).unwrap_or(&path));
        let inside = path.strip_prefix(root).ok().filter(|inside| *inside != Path::new(""));
        let area = area(inside.or(path.file_name().map(Path::new)).unwrap_or(&path));
        Self { path, is_built_in: false, label, area }
    }

    /// The same for all the paths that lead to one file.
    pub fn identity(&self) -> (bool, PathBuf) {
        let real = self.path.canonicalize().ok().filter(|_| !self.is_built_in);
        (self.is_built_in, real.unwrap_or_else(|| self.path.clone()))
    }

    pub fn text(&self) -> Result<String> {
        self.read(&self.path).unwrap_or_else(|| Err(Fatal::file(&self.path, "no such file")))
    }

    /// The text of a YAML file that this one names, if there is one.
    pub fn beside(&self, name: &str) -> Option<Result<String>> {
        let path = self.path.with_file_name(name);
        if path.is_file() && !self.is_built_in {
            Some(files::read_yaml(&path))
        } else {
            self.read(&path)
        }
    }

    /// The statements of a named graph, whose script is in this file's folder or one above it.
    pub fn graph(&self, name: &str) -> Result<Vec<String>> {
        if name.contains(['/', '\\']) || name.starts_with('.') {
            return Err(Fatal::usage(format_args!("`{name}` is not a graph's name")));
        }
        let script = format!("{name}.cypher");
        let places = [format!("graphs/{name}/{script}"), format!("graphs/{script}"), script];
        let (_, path) = self.identity();
        let paths = path.ancestors().skip(1).flat_map(|up| places.iter().map(|at| up.join(at)));
        match paths.into_iter().find_map(|path| Some((self.read(&path)?, path))) {
            Some((text, path)) => Ok(files::Script::parse(&path, &text?)?.statements()),
            None => Err(Fatal::usage(format_args!(
                "no graph named {name}: none of {} is beside the feature file or above it",
                places.join(", ")
            ))),
        }
    }

    fn read(&self, path: &Path) -> Option<Result<String>> {
        if self.is_built_in {
            let found = BUILT_IN.iter().find(|(name, _)| Path::new(name) == path);
            found.map(|(_, text)| Ok((*text).to_owned()))
        } else {
            path.exists().then(|| files::read_text(path))
        }
    }
}

fn is_feature(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("feature"))
}

fn area(inside: &Path) -> String {
    match inside.parent().filter(|folder| *folder != Path::new("")) {
        Some(folder) => slashed(folder),
        None => slashed(&inside.with_extension("")),
    }
}

/// A baseline names files in the same way on every system.
fn slashed(path: &Path) -> String {
    let text = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    text.trim_start_matches("./").to_owned()
}
