//! The probe, on our own evaluators made to differ.

use cydiff_campaign::Fault;
use cydiff_core::{Failure, Optimized, Reference, Target};
use cydiff_engines::{GapKind, Probe};
use cydiff_model::{Dialect, Error, Feature, Form, Map, Morphism, Paths, Spelling, Table};
use cydiff_syntax::schema::SchemaStatement;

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
    for name in ["formal", "neo4j-2017", "reachability", "neo4j-5"] {
        let dialect = Dialect::built_in(name).unwrap();
        assert_eq!(probe(&mut Optimized::new(dialect.clone())).dialect.rulings, dialect.rulings);
    }
}

#[test]
fn its_file_holds_what_is_lacking_and_a_deviation_has_a_witness() {
    let mut dialect = Dialect::default();
    dialect.lacks.extend([Feature::Reduce, Feature::Foreach]);
    dialect.lacks_functions.insert("reverse".into());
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

#[test]
fn a_refused_form_does_not_switch_off_its_feature() {
    let mut dialect = Dialect::default();
    dialect.lacks_forms.extend([Form::EmptyMap, Form::ExistsPattern]);
    assert_eq!(probe(&mut Optimized::new(dialect.clone())).dialect, dialect);
}

#[test]
fn a_fault_that_mimics_a_ruling_in_one_shape_is_not_taken_for_it() {
    let probe = probe(&mut *open(&spec("faulty:path-first-alternative")));
    assert_eq!(probe.dialect.rulings.paths, Paths::Trails);
}

/// It has Memgraph's words for indexes and no constraints, and its rollback commits.
struct Careless(Optimized);

impl Target for Careless {
    fn name(&self) -> &str {
        "careless"
    }

    fn reset(&mut self) -> Result<(), Failure> {
        self.0.reset()
    }

    fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
        let is_foreign = text.contains("CONSTRAINT") || !text.contains(" ON :");
        if SchemaStatement::parse(text).is_some() && is_foreign {
            return Err(Error::wrong_type("no such command").into());
        }
        self.0.query(text, params)
    }

    fn schema(&mut self, statement: &SchemaStatement) -> Result<(), Failure> {
        self.query(&statement.spelled(Spelling::Memgraph).unwrap(), &Map::new()).map(drop)
    }

    fn begin(&mut self) -> Result<(), Failure> {
        self.0.begin()
    }

    fn commit(&mut self) -> Result<(), Failure> {
        self.0.commit()
    }

    fn roll_back(&mut self) -> Result<(), Failure> {
        self.0.commit()
    }
}

#[test]
fn it_finds_the_spelling_and_the_steps_that_are_lacking_or_ignored() {
    let probe = probe(&mut Careless(Optimized::new(Dialect::default())));
    let dialect = Dialect::from_yaml(&probe.to_yaml()).unwrap();
    assert_eq!(dialect.schema_spelling, Some(Spelling::Memgraph));
    let lacks =
        [Feature::Procedures, Feature::UniquenessConstraints, Feature::ExistenceConstraints];
    assert_eq!(dialect.lacks, lacks.into());
    let faults = probe.gaps.iter().filter(|gap| gap.kind == GapKind::Fault);
    assert_eq!(faults.map(|gap| &*gap.name).collect::<Vec<_>>(), ["transactions"]);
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
