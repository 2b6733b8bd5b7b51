//! The probe, on our own evaluators made to differ.

use cydiff_campaign::Fault;
use cydiff_core::{Failure, Optimized, Reference, Target};
use cydiff_engines::{GapKind, Probe};
use cydiff_model::{Dialect, Feature, Map, Morphism, Table};

use crate::{open, spec};

fn probe(target: &mut dyn Target) -> Probe {
    cydiff_engines::probe(target, &Dialect::default()).unwrap()
}

#[test]
fn our_evaluators_have_no_gaps() {
    for engine in ["reference", "optimized", "awkward"] {
        let probe = probe(&mut *open(&spec(engine)));
        assert!(probe.gaps.is_empty(), "{probe:#?}");
    }
}

#[test]
fn it_recovers_each_built_in_dialect() {
    for name in ["formal", "neo4j-2017"] {
        let dialect = Dialect::built_in(name).unwrap();
        assert_eq!(probe(&mut Optimized::new(dialect.clone())).dialect.rulings, dialect.rulings);
    }
}

#[test]
fn its_file_holds_what_is_lacking_and_a_deviation_has_a_witness() {
    let mut dialect = Dialect::default();
    dialect.lacks.extend([Feature::Reduce, Feature::Foreach]);
    dialect.lacks_functions.insert("split".into());
    dialect.rulings.morphism = Morphism::Walks;
    let probe = probe(&mut Reference::new(dialect.clone()));
    assert_eq!(Dialect::from_yaml(&probe.to_yaml()).unwrap(), dialect);
    assert_eq!((probe.gaps.len(), probe.witnesses().count()), (4, 1));
}

#[test]
fn it_hides_no_planted_fault() {
    for fault in Fault::all() {
        let probe = probe(&mut *open(&spec(&format!("faulty:{}", fault.name()))));
        assert!(probe.gaps.is_empty() || probe.witnesses().count() > 0, "{probe}");
    }
}

struct Crashing;

impl Target for Crashing {
    fn name(&self) -> &str {
        "crashing"
    }

    fn reset(&mut self) -> Result<(), Failure> {
        Ok(())
    }

    fn query(&mut self, text: &str, _: &Map) -> Result<Table, Failure> {
        if text.contains("RETURN") {
            Err(Failure::Breakdown("boom".into()))
        } else {
            Ok(Table::default())
        }
    }
}

#[test]
fn a_crash_is_a_witness_and_no_missing_feature() {
    let probe = probe(&mut Crashing);
    assert_eq!((&probe.dialect, probe.witnesses().count()), (&Dialect::default(), 3));
    assert_eq!(probe.gaps.last().unwrap().kind, GapKind::Unprobed);
}
