//! Drawing a case again if it is not to be sent, with no rule of the generator knowing why.

use cydiff_core::{Case, Step};
use cydiff_model::{Dialect, Feature, Map};
use cydiff_syntax::{Context, check_portable, compile, features, forms, parse};

/// If every draw has a lacked form, the judge counts the case as unsupported.
const MOST_DRAWS: u64 = 40;

/// The case of this seed, or of the first seed derived from it whose case has no form that the
/// dialect lacks, and no valid query that Neo4j refuses.
pub fn avoiding(dialect: &Dialect, seed: u64, draw: impl Fn(u64) -> Case) -> Case {
    let is_clear = |case: &Case| {
        let is_barred = |text: &str, parameters: &Map| {
            let context = Context { dialect, parameters, procedures: &case.procedures };
            has_lacked_form(text, dialect) || is_unportable(text, &context)
        };
        let step_is_barred =
            |step: &Step| matches!(step, Step::Query(text, params) if is_barred(text, params));
        !is_barred(&case.query, &case.params) && !case.steps.iter().any(step_is_barred)
    };
    let mut cases = (0..MOST_DRAWS).map(|attempt| draw(seed ^ attempt.reverse_bits()));
    cases.find(is_clear).unwrap_or_else(|| draw(seed))
}

fn has_lacked_form(text: &str, dialect: &Dialect) -> bool {
    let lacked = &dialect.lacks_forms;
    !lacked.is_empty()
        && parse(text).is_ok_and(|it| forms(&it).keys().any(|form| lacked.contains(form)))
}

/// Neo4j infers some types that the generator does not follow, such as those in a map. What it has
/// dropped from the language, `exists(n.key)`, is a feature that a dialect can lack.
fn is_unportable(text: &str, context: &Context) -> bool {
    check_portable(text, context).is_err()
        && compile(text, context).is_ok()
        && parse(text).is_ok_and(|it| !features(&it).contains(&Feature::PropertyExistence))
}
