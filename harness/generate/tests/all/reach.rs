//! The cases reach the whole language, and most of them test something.

use std::collections::BTreeSet;

use cydiff_core::{Doubt, Judge, Reference, Verdict};
use cydiff_generate::{Generator, constructs};
use cydiff_model::Dialect;

use crate::grammar::QUERIES;
use crate::sample;

#[test]
fn every_construct_is_reached() {
    let generator = Generator::new(&Dialect::default());
    let reached: BTreeSet<_> = QUERIES.iter().flat_map(|query| constructs(query)).collect();
    assert_eq!(&generator.constructs() ^ &reached, BTreeSet::new());
}

#[test]
fn constructs_are_named_as_the_query_spells_them() {
    let used = constructs("MATCH (a:A)<-[*0..2]-() WHERE a.k IS NULL RETURN abs(count(*)) SKIP 1");
    let expected = "(:A), <--, IS NULL, MATCH, MATCH WHERE, RETURN, SKIP, abs(), aggregation, \
        count(), count(*), skip-limit, variable-length, x.k, zero-length";
    assert_eq!(Vec::from_iter(used).join(", "), expected);
    assert!(constructs("not a query").is_empty());
}

#[test]
fn most_cases_give_rows_and_few_fail_or_run_out_of_steps() {
    let dialect = Dialect::default();
    let (judge, mut reference) = (Judge::new(dialect.clone()), Reference::new(dialect.clone()));
    let cases = sample(&Generator::new(&dialect), 2, 2000).collect::<Vec<_>>();
    let judgements: Vec<_> =
        cases.iter().map(|case| judge.check(case, &mut reference).unwrap()).collect();
    let count =
        |holds: fn(&&cydiff_core::Judgement) -> bool| judgements.iter().filter(holds).count();

    assert!(count(|it| it.non_empty) >= 1400);
    assert!(count(|it| it.expected.as_ref().is_some_and(|outcome| outcome.result.is_err())) <= 200);
    assert!(count(|it| it.verdict == Verdict::Inconclusive(Doubt::ReferenceBudget)) <= 6);
    assert_eq!(count(|it| it.verdict == Verdict::Inconclusive(Doubt::InvalidSetup)), 0);
}

#[test]
fn many_cases_allow_several_outcomes() {
    let judge = Judge::default();
    let generator = Generator::new(&judge.dialect);
    let is_open = |case: &_| judge.outcomes(case, 2).is_ok_and(|all| all.outcomes.len() > 1);
    // A history ends in a plain look at its state.
    let single = sample(&generator, 3, 1000).filter(|case| !case.is_history()).take(400);
    assert!(single.filter(is_open).count() >= 60);
}

#[test]
fn a_case_depends_on_its_seed_and_its_number_alone() {
    let generator = Generator::new(&Dialect::default());
    assert_eq!(generator.numbered(7, 31), Generator::new(&Dialect::default()).numbered(7, 31));
    let cases: Vec<_> = (0..4).flat_map(|seed| sample(&generator, seed, 100)).collect();
    let queries: BTreeSet<_> = cases.iter().map(|case| &case.query).collect();
    let tunings: BTreeSet<_> = cases.iter().map(|case| case.tuning).collect();
    assert!(queries.len() > 390 && tunings.len() > 300 && tunings.contains(&0));
}
