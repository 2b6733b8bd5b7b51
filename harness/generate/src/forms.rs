//! Keeping clear of the forms that an engine lacks, with no rule of the generator knowing of them.

use std::collections::BTreeSet;

use cydiff_core::{Case, Step};
use cydiff_model::Form;

/// If every draw has a lacked form, the judge counts the case as unsupported.
const MOST_DRAWS: u64 = 40;

/// The case of this seed, or of the first seed derived from it whose case has none of the forms.
pub fn avoiding(lacked: &BTreeSet<Form>, seed: u64, draw: impl Fn(u64) -> Case) -> Case {
    let has_one = |text: &String| {
        let forms = cydiff_syntax::parse(text).map(|statement| cydiff_syntax::forms(&statement));
        forms.is_ok_and(|forms| forms.keys().any(|form| lacked.contains(form)))
    };
    let is_clear = |case: &Case| {
        let step_has_one = |step: &Step| matches!(step, Step::Query(text, _) if has_one(text));
        lacked.is_empty() || !(has_one(&case.query) || case.steps.iter().any(step_has_one))
    };
    let mut cases = (0..MOST_DRAWS).map(|attempt| draw(seed ^ attempt.reverse_bits()));
    cases.find(is_clear).unwrap_or_else(|| draw(seed))
}
