//! Judging a target, which may misbehave.

use cydiff_core::{Awkward, Divergence, Doubt, Failure, Judge, Reference, Target, Verdict};
use cydiff_model::{Dialect, Map, Table};
use itertools::Itertools;

use crate::case;

/// The reference, behind a function that may change the text of a query or fail.
struct Meddler(Reference, fn(&str) -> Result<String, Failure>);

impl Target for Meddler {
    fn name(&self) -> &str {
        "meddler"
    }

    fn reset(&mut self) -> Result<(), Failure> {
        self.0.reset()
    }

    fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
        self.0.query(&self.1(text)?, params)
    }
}

fn check(meddle: fn(&str) -> Result<String, Failure>) -> Result<(Verdict, usize), Failure> {
    let case = case("CREATE ({k: 1})-[:T]->({k: 2})", "MATCH (n) RETURN collect(n.k) AS all");
    let judgement =
        Judge::default().check(&case, &mut Meddler(Reference::new(Dialect::default()), meddle))?;
    Ok((judgement.verdict, judgement.runs))
}

#[test]
fn a_right_answer_costs_one_run() {
    assert_eq!(check(|text| Ok(text.into())), Ok((Verdict::Agree, 1)));
    assert_eq!(
        check(|text| Ok(text.replace("collect(n.k)", "reverse(collect(n.k))"))),
        Ok((Verdict::Agree, 1))
    );
}

#[test]
fn a_wrong_graph_is_blamed_on_the_setup() {
    let (verdict, _) = check(|text| Ok(text.replace("k: 2", "k: 3"))).unwrap();
    assert_eq!(verdict, Verdict::Diverge(Divergence::WrongSetup));
}

#[test]
fn failures_are_told_apart() {
    let verdict = |meddle| check(meddle).map(|(verdict, _)| verdict);
    assert_eq!(verdict(|_| panic!("on purpose")), Ok(Verdict::Diverge(Divergence::Breakdown)));
    assert_eq!(
        verdict(|_| Err(Failure::Unsupported("it".into()))),
        Ok(Verdict::Inconclusive(Doubt::Unsupported))
    );
    assert_eq!(
        verdict(|_| Err(Failure::Unreachable("it".into()))),
        Err(Failure::Unreachable("it".into()))
    );
}

#[test]
fn the_awkward_engine_takes_every_liberty_and_is_right() {
    let case = case("CREATE ({k: 1}), ({k: 2}), ({k: 3})", "MATCH (n) RETURN collect(n.k)");
    let answers = (0..60).map(|seed| {
        let judgement =
            Judge::default().check(&case, &mut Awkward::new(Dialect::default(), seed)).unwrap();
        assert_eq!(judgement.verdict, Verdict::Agree);
        judgement.observed.unwrap().result.unwrap().rows
    });
    assert_eq!(answers.unique().count(), 6);
}
