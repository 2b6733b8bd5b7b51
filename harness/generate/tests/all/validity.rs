//! Every case is valid in its dialect, whatever the bytes.

use std::collections::BTreeSet;

use cydiff_core::{Reference, Target};
use cydiff_generate::{Focus, Generator, Unstructured, schema};
use cydiff_model::{Aggregator, Detail, Dialect, Feature, Function, Map, Morphism, Phase};
use cydiff_syntax::{Context, check_portable, features, parse};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use strum::IntoEnumIterator;

use crate::{assert_valid, compile, sample};

const VALID_FOCUSES: [Focus; 4] = [Focus::All, Focus::Reads, Focus::Updates, Focus::PathPatterns];

fn built_in_dialects() -> impl Iterator<Item = Dialect> {
    Dialect::BUILT_IN.iter().filter_map(|name| Dialect::built_in(name))
}

fn lacking(features: impl IntoIterator<Item = Feature>) -> Dialect {
    let mut dialect = Dialect::default();
    dialect.lacks.extend(features);
    dialect
}

#[test]
fn every_query_is_valid_in_each_built_in_dialect() {
    for (dialect, seed) in built_in_dialects().zip(1..) {
        for focus in VALID_FOCUSES {
            let generator = Generator::new(&dialect).focused(focus);
            sample(&generator, seed, 1000).for_each(|case| assert_valid(&case, &dialect));
        }
    }
}

#[test]
fn no_query_is_one_that_neo4j_refuses() {
    let mut refused = Vec::new();
    let cases = std::env::var("CYDIFF_CASES").map_or(3000, |count| count.parse().unwrap());
    for (name, seed) in [("opencypher", 1), ("neo4j-5", 2), ("neo4j-25", 3)] {
        let dialect = &mut Dialect::built_in(name).unwrap();
        // openCypher has `exists(n.key)`. An engine that lacks it is never sent it.
        dialect.lacks.insert(Feature::PropertyExistence);
        let dialect = &*dialect;
        for case in sample(&Generator::new(dialect), seed, cases) {
            let context =
                Context { dialect, parameters: &case.params, procedures: &case.procedures };
            let error = check_portable(&case.query, &context).err();
            refused.extend(error.map(|error| error.annotate(&case.query)));
        }
    }
    assert!(refused.is_empty(), "{} refused:\n{}", refused.len(), refused.join("\n"));
}

#[test]
fn no_query_uses_what_its_dialect_lacks() {
    let mut random = SmallRng::seed_from_u64(1);
    for seed in 0..300 {
        let share = [0.05, 0.2, 0.5, 0.9][seed as usize % 4];
        let mut dialect = lacking(Feature::iter().filter(|_| random.random_bool(share)));
        let names =
            Function::iter().map(Function::name).chain(Aggregator::iter().map(Aggregator::name));
        dialect
            .lacks_functions
            .extend(names.filter(|_| random.random_bool(share)).map(String::from));
        let generator = Generator::new(&dialect).focused(VALID_FOCUSES[random.random_range(0..4)]);
        sample(&generator, seed, 50).for_each(|case| assert_valid(&case, &dialect));
    }
}

#[test]
fn any_bytes_give_a_valid_case() {
    let dialect = Dialect::default();
    let mut random = SmallRng::seed_from_u64(2);
    let constant = (0..=255).map(|byte| vec![byte; 20_000]);
    let short = (0..500).map(|length| (0..length).map(|_| random.random()).collect());
    for bytes in constant.chain(short) {
        for focus in VALID_FOCUSES {
            let case = Generator::new(&dialect).focused(focus).case(&mut Unstructured::new(&bytes));
            assert!(case.query.len() < 500_000, "{} bytes", case.query.len());
            assert_valid(&case, &dialect);
        }
    }
}

#[test]
fn every_query_of_the_rejected_focus_has_a_static_error() {
    let mut details = BTreeSet::new();
    for dialect in built_in_dialects() {
        for case in sample(&Generator::new(&dialect).focused(Focus::Rejected), 3, 600) {
            let error = compile(&case, &dialect).expect_err(&case.query);
            assert_eq!(error.phase, Phase::CompileTime, "{}", case.query);
            details.insert(error.detail);
        }
    }
    assert!(details.len() >= 20, "{details:?}");
    assert!(!details.contains(&Detail::UnsupportedFeature));
}

#[test]
fn a_focus_decides_what_a_query_holds() {
    use Feature::*;
    let updates = [Create, Merge, SetProperty, SetMap, SetLabels, Remove, Delete, DetachDelete];
    let used = |focus| {
        let generator = Generator::new(&Dialect::default()).focused(focus);
        let cases: Vec<_> = sample(&generator, 4, 500).collect();
        cases.into_iter().map(|case| features(&parse(&case.query).unwrap()))
    };
    let is_updating = |used: BTreeSet<_>| {
        updates.iter().chain(&[Insert, DynamicProperties]).any(|update| used.contains(update))
    };
    assert!(!used(Focus::Reads).any(is_updating));
    assert!(used(Focus::Updates).all(is_updating));
    assert!(used(Focus::PathPatterns).all(|used| used.contains(&PathPatterns)));
    assert!(!Focus::PathPatterns.is_within(&lacking([PathPatterns])));
    assert!(!Focus::Updates.is_within(&lacking(updates)));
}

#[test]
fn walks_have_bounded_lengths() {
    let mut dialect = Dialect::default();
    dialect.rulings.morphism = Morphism::Walks;
    for case in sample(&Generator::new(&dialect), 5, 2000) {
        let used = features(&parse(&case.query).unwrap());
        assert!(!used.contains(&Feature::UnboundedLength), "{}", case.query);
    }
}

#[test]
fn without_schemaless_the_graph_keeps_to_the_schema_before_and_after() {
    let (dialect, schema) =
        (lacking([Feature::Schemaless, Feature::MixedTypes, Feature::Procedures]), schema());
    let fits = |table: &str, properties: &Map| {
        let (_, columns) = schema.tables.iter().find(|(name, _)| *name == table).unwrap();
        properties.iter().all(|(key, value)| {
            columns.contains(&&**key) && schema.keys.contains(&(key, value.type_of()))
        })
    };
    let mut reference = Reference::new(dialect.clone());
    let generators = [Focus::Updates, Focus::Reads].map(|it| Generator::new(&dialect).focused(it));
    for case in generators.iter().flat_map(|generator| sample(generator, 6, 600)) {
        reference.reset().unwrap();
        for statement in case.setup.iter().chain([&case.query]) {
            let is_run = reference.query(statement, &case.params).is_ok();
            assert!(is_run || *statement == case.query, "{statement}");
            let graph = reference.graph().unwrap();
            for node in graph.nodes.values() {
                let labels: Vec<_> = node.labels.iter().collect();
                assert!(
                    matches!(labels[..], [label] if schema.labels.contains(&&**label)),
                    "{statement}"
                );
                assert!(fits(labels[0], &node.properties), "{statement}");
            }
            for relationship in graph.relationships.values() {
                assert!(schema.relationship_types.contains(&&*relationship.label), "{statement}");
                assert!(fits(&relationship.label, &relationship.properties), "{statement}");
            }
        }
    }
}
