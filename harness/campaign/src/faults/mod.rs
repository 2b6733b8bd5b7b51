//! Planted faults: wrong rewrites of the checked query, modelled on bugs of real engines.

use cydiff_syntax::Checked;

/// One way to be wrong, which `--engine faulty:NAME` plants in the optimized evaluator.
#[derive(Debug)]
pub struct Fault {
    name: &'static str,
    symptom: &'static str,
    rewrite: fn(&mut Checked),
}

impl Fault {
    pub fn all() -> impl Iterator<Item = &'static Self> {
        [].iter()
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        Self::all().find(|fault| fault.name == name)
    }

    pub fn name(&self) -> &'static str {
        self.name
    }

    pub fn symptom(&self) -> &'static str {
        self.symptom
    }

    /// Turns a query into the one that an engine with this fault runs.
    pub fn rewrite(&self, query: &mut Checked) {
        (self.rewrite)(query);
    }
}
