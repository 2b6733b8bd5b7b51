//! What a case must hold to show a fault, and the same case without it.

use cydiff_core::Case;
use cydiff_model::Dialect;

use crate::profile::{Constructs, Profile, constructs};
use crate::shrink::without_construct;
use crate::symptom::Symptom;

/// The constructs that a case shared with what it was shrunk to.
#[derive(Clone)]
pub(crate) struct Trigger {
    /// The id of the finding.
    pub finding: String,
    pub symptom: Symptom,
    pub constructs: Constructs,
    /// Whether an explanation or a workaround tells this finding's cases, so that the constructs
    /// need not.
    pub is_redundant: bool,
}

impl Trigger {
    /// One with no constructs says nothing of any case.
    pub fn is_held_by(&self, constructs: &Constructs) -> bool {
        !self.constructs.is_empty() && self.constructs.is_subset(constructs)
    }
}

/// The case with as little as possible taken out of its query, so that it holds none of the
/// triggers. `None` if that cannot be done. `all` are its constructs, with those of its graph.
pub(crate) fn avoiding<'a>(
    triggers: impl Iterator<Item = &'a Trigger>,
    (case, all): (&Case, &Constructs),
    dialect: &Dialect,
) -> Option<Case> {
    let of_data = all - &constructs(case, None);
    let (mut case, mut held) = (case.clone(), all.clone());
    for trigger in triggers {
        if !trigger.is_held_by(&held) {
            continue;
        }
        let statement = cydiff_syntax::parse(&case.query).ok()?;
        let options = trigger.constructs.difference(&of_data).filter_map(|construct| {
            let mut rest = without_construct(&statement, construct, &case, dialect)?;
            Some((Profile::of(&mut rest).weight, rest))
        });
        case.query = options.max_by_key(|(weight, _)| *weight)?.1.to_string();
        held = &constructs(&case, None) | &of_data;
    }
    Some(case)
}
