//! The approximations to the least fixed points of named predicates, which may refer to each other.

use std::collections::BTreeMap;

use cydiff_model::Name;

use super::regular::{PathSet, Usable};

pub type Key = (Name, Usable);

/// The predicates that are solved, for one version of the graph, and those being solved.
#[derive(Default)]
pub struct FixedPoints {
    version: usize,
    solved: BTreeMap<Key, PathSet>,
    /// Outermost first, each with its paths so far.
    rising: Vec<(Key, PathSet)>,
    /// The outermost of those that was consulted. What was built on it is provisional too.
    consulted: Option<usize>,
}

impl FixedPoints {
    pub fn known(&mut self, key: &Key, version: usize) -> Option<PathSet> {
        if self.version != version {
            *self = Self { version, ..Self::default() };
        }
        let Some(depth) = self.rising.iter().position(|(rising, _)| rising == key) else {
            return self.solved.get(key).cloned();
        };
        self.consulted = self.consulted.into_iter().chain([depth]).min();
        Some(self.rising[depth].1.clone())
    }

    /// Returns what the enclosing solution had consulted.
    pub fn begin(&mut self, key: Key) -> Option<usize> {
        self.rising.push((key, PathSet::default()));
        self.consulted.take()
    }

    /// Takes the innermost predicate's next approximation, and returns its solution once stable.
    pub fn improve(&mut self, paths: PathSet, outer: Option<usize>) -> Option<PathSet> {
        let (key, earlier) = self.rising.pop()?;
        let paths = paths.union(earlier.clone());
        if self.consulted.is_some() && paths != earlier {
            self.rising.push((key, paths));
            return None;
        }
        let provisional = self.consulted.filter(|depth| *depth < self.rising.len());
        if provisional.is_none() {
            self.solved.insert(key, paths.clone());
        }
        self.consulted = provisional.into_iter().chain(outer).min();
        Some(paths)
    }
}
