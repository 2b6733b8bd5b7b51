//! The laws of direction and repetition in path patterns, on both evaluators.

use cydiff_core::{Optimized, Reference, Target};
use cydiff_model::{Dialect, Map, Value};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

/// Pairs of patterns with the same matches, whatever α and β are.
const DIRECTION: &[[&str; 2]] = &[
    ["(x)-/<α>/->(y)", "(x)-/<α | α>/->(y)"],
    ["(x)-/α/-(y)", "(x)-/<α>/->(y)"],
    ["(x)<-/α/-(y)", "(x)-/<α/->(y)"],
    ["(x)-/α/->(y)", "(x)<-/α>/-(y)"],
    ["(x)-/<[α>]/-(y)", "(x)-/α/->(y)"],
    ["(x)-/<[α β]/->(y)", "(x)-/<α <β/->(y)"],
    ["(x)-/<[α | β]/->(y)", "(x)-/<α | <β/->(y)"],
    ["(x)-/<[α*]/->(y)", "(x)-/[<α]*/->(y)"],
    ["(x)-/~right/->(y)", "(x)-/α/->(y)"],
    ["(x)<-/~right/-(y)", "(x)-/~mirror/->(y)"],
    ["(x)<-/~mirror/-(y)", "(x)-/α/->(y)"],
    ["(x)-/~loose/->(y)", "(x)<-/~loose/-(y)"],
];

const REPETITION: &[[&str; 2]] = &[
    ["(x)-/α*/->(y)", "(x)-/() | α+/->(y)"],
    ["(x)-/α+/->(y)", "(x)-/α α*/->(y)"],
    ["(x)-/α+/->(y)", "(x)-/α* α/->(y)"],
    ["(x)-/α?/->(y)", "(x)-/() | α/->(y)"],
    ["(x)-/[α*]*/->(y)", "(x)-/α* α*/->(y)"],
    ["(x)-/α*2..3/->(y)", "(x)-/α α α?/->(y)"],
    ["(x)-/α*2../->(y)", "(x)-/α α+/->(y)"],
    ["(x)-/α*0..0 β/->(y)", "(x)-/β/->(y)"],
    ["(x)-/[α | β]*/->(y)", "(x)-/α* [β α*]*/->(y)"],
    ["(x)-/[α β]* α/->(y)", "(x)-/α [β α]*/->(y)"],
    ["(x)-/~left_recursive/->(y)", "(x)-/α*/->(y)"],
    ["(x)-/~right_recursive/->(y)", "(x)-/α+/->(y)"],
];

const PREDICATES: &str = "PATH PATTERN right = ()-/α/->() \
    PATH PATTERN mirror = ()-/<~right/->() \
    PATH PATTERN loose = ()-/α/-() \
    PATH PATTERN left_recursive = ()-/() | [~left_recursive α]/->() \
    PATH PATTERN right_recursive = ()-/α ~right_recursive?/->()";

fn graph() -> impl Strategy<Value = String> {
    let relationship =
        (0..3, select(&["T", "U"][..]), 0..2, 0..3).prop_map(|(source, label, k, target)| {
            format!(", (n{source})-[:{label} {{k: {k}}}]->(n{target})")
        });
    vec(relationship, 2..6).prop_map(|all| format!("CREATE (n0:A), (n1:A), (n2){}", all.concat()))
}

/// Always in brackets.
fn path() -> impl Strategy<Value = String> {
    let leaf = select(&["[:T]", "[:U]", "[-]", "[(:A)]"][..]).prop_map(String::from);
    leaf.prop_recursive(2, 4, 2, |inner| {
        let shapes = ["[α β]", "[α | β]", "[α*]", "[α?]", "[<α]", "[α>]", "[<α>]", "[α {k: 1}]"];
        (select(shapes.to_vec()), inner.clone(), inner)
            .prop_map(|(shape, alpha, beta)| shape.replace('α', &alpha).replace('β', &beta))
    })
}

fn assert_laws(laws: &[[&str; 2]], graph: &str, alpha: &str, beta: &str) {
    for (dialect, name, items) in [("opencypher", "p = ", "p"), ("reachability", "", "x, y")] {
        let dialect = Dialect::built_in(dialect).unwrap();
        let reference = Reference::new(dialect.clone()).unbounded();
        let targets: [Box<dyn Target>; 2] =
            [Box::new(reference), Box::new(Optimized::new(dialect).unbounded())];
        for mut target in targets {
            target.query(graph, &Map::new()).unwrap();
            for law in laws {
                let [left, right]: [Vec<Vec<Value>>; 2] = law.map(|pattern| {
                    let predicates = if pattern.contains('~') { PREDICATES } else { "" };
                    let query = format!("{predicates} MATCH {name}{pattern} RETURN {items}");
                    let query = query.replace('α', alpha).replace('β', beta);
                    let mut rows = target.query(&query, &Map::new()).unwrap().rows;
                    rows.sort();
                    rows
                });
                assert_eq!(left, right, "{law:?} returning {items} on {}", target.name());
            }
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_laws_of_direction_hold(graph in graph(), alpha in path(), beta in path()) {
        assert_laws(DIRECTION, &graph, &alpha, &beta);
    }

    #[test]
    fn the_laws_of_repetition_hold(graph in graph(), alpha in path(), beta in path()) {
        assert_laws(REPETITION, &graph, &alpha, &beta);
    }
}
