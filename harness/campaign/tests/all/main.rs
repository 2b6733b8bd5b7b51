//! Tests of the campaign crate.

mod campaigns;
mod enumeration;
mod faults;
mod histories;
mod shrinking;
mod sizes;
mod triage;

use cydiff_campaign::{Campaign, Fault, Finding, Options};
use cydiff_core::{Case, Failure, Optimized, Reference, Target};
use cydiff_model::{Dialect, Graph, Map, Table};
use cydiff_scenario::Halt;

fn case(setup: &str, query: &str) -> Case {
    Case::new([setup.to_owned()].into_iter().filter(|text| !text.is_empty()).collect(), query)
}

fn faulty(name: &str) -> Optimized {
    Fault::named(name).unwrap().plant(Dialect::default())
}

fn shrink(case: &Case, target: &mut dyn Target) -> Option<Finding> {
    let campaign = Campaign::new(Dialect::default(), Options::default());
    campaign.shrink(case, &campaign.judge.check(case, target).unwrap(), target)
}

/// The scenario must fail on the engine, and pass on right ones.
fn assert_replays(finding: &Finding, target: &mut dyn Target) {
    let scenario = &cydiff_scenario::parse(&finding.scenario).unwrap().scenarios[0];
    let play =
        |target: &mut dyn Target| cydiff_scenario::play(scenario, &Dialect::default(), target);
    assert!(matches!(play(target), Err(Halt::Failed(_))), "{}", finding.scenario);
    assert!(play(&mut Reference::new(Dialect::default())).is_ok(), "{}", finding.scenario);
    for seed in 0..3 {
        let mut awkward = cydiff_core::Awkward::new(Dialect::default(), seed);
        assert!(play(&mut awkward).is_ok(), "{}", finding.scenario);
    }
}

/// The optimized evaluator, whose answers pass through a closure.
struct Tampered<F>(Optimized, F);

fn tampered<F: FnMut(&str, Result<Table, Failure>) -> Result<Table, Failure>>(
    tamper: F,
) -> Tampered<F> {
    Tampered(Optimized::new(Dialect::default()), tamper)
}

impl<F: FnMut(&str, Result<Table, Failure>) -> Result<Table, Failure>> Target for Tampered<F> {
    fn name(&self) -> &str {
        "tampered"
    }

    fn reset(&mut self) -> Result<(), Failure> {
        self.0.reset()
    }

    fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
        self.1(text, self.0.query(text, params))
    }

    fn graph(&mut self) -> Result<Graph, Failure> {
        self.0.graph()
    }
}
