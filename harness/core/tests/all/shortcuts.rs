//! The judge's shortcuts, against plain enumeration of all orders and all pairings of entities.

use std::collections::BTreeSet;

use cydiff_core::{Judge, Outcome, Verdict};
use cydiff_model::{Graph, NodeId, Value};
use itertools::Itertools;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use crate::{case, outcome};

/// Each clause takes rows of a node `n` and a value `v`, and gives such rows.
const MIDDLES: &[&str] = &[
    "",
    "WITH n, v LIMIT 2",
    "WITH n, v SKIP 1",
    "WITH n, v ORDER BY v",
    "WITH n, v ORDER BY v DESC SKIP 1 LIMIT 1",
    "WITH n, v ORDER BY n LIMIT 2",
    "WITH n, v ORDER BY n.j LIMIT 2 WHERE v > 1",
    "WITH v, min(n) AS n",
    "WITH v, collect(n)[0] AS n",
    "CALL (v) { MATCH (m) WHERE m.k <> v RETURN m LIMIT 1 } WITH m AS n, v",
    "MATCH (m {j: 0}) SET m.k = v WITH n, v",
    "MATCH (m {j: 0}) SET m.j = m.j * 2 + toInteger(v) WITH n, n.j AS v",
    "MERGE (m:M {k: v}) ON CREATE SET m.j = n.j WITH m AS n, v",
    "MERGE (m:M) ON MATCH SET m.k = v WITH n, m.k AS v",
    "FOREACH (i IN [1] | SET n.j = v) WITH n, v",
    "CREATE (m {j: COUNT { MATCH () }}) WITH m AS n, v",
];

const ENDINGS: &[&str] = &[
    "RETURN n, v",
    "RETURN n LIMIT 2",
    "RETURN n.j AS j, v ORDER BY v SKIP 1",
    "RETURN DISTINCT v",
    "RETURN collect(v) AS all",
    "RETURN collect(DISTINCT v) AS all",
    "RETURN n.j AS j, collect(n) AS all",
    "RETURN max(v) AS most, sum(v) AS total",
    "WITH collect(v) AS all RETURN all, all[1] AS second",
    "WITH collect(n) AS all RETURN all, [m IN all WHERE m.j = 0 | m.k] AS some",
    "WITH collect(v) AS all RETURN all[..1] + all[2..] AS some, all = [1, 2] AS same",
    "WITH collect(v) AS all UNWIND [1, 2] AS i RETURN all",
    "RETURN keys(n) AS keys LIMIT 1",
    "WITH collect(v) AS all CREATE (:List {all: all})",
];

fn graph() -> impl Strategy<Value = String> {
    let node = (select(&["1", "1.0", "2", "3"][..]), 0..2)
        .prop_map(|(k, j)| format!("({{k: {k}, j: {j}}})"));
    let joint = select(&[", ", ", ", "-[:T]->"][..]);
    (prop::collection::vec(node, 2..=3), joint)
        .prop_map(|(nodes, joint)| format!("CREATE {}", nodes.join(joint)))
}

fn query(middle: &str, ending: &str) -> String {
    format!("MATCH (n) WITH n, n.k AS v {middle} {ending}")
}

/// The least description of an outcome over all numberings of its nodes.
fn canonical(outcome: &Outcome, ordered: bool) -> String {
    let Graph { nodes, relationships } = &outcome.graph;
    let descriptions = nodes.keys().permutations(nodes.len()).map(|order| {
        let number = |id: &NodeId| order.iter().position(|it| *it == id).unwrap() as u64;
        let table = outcome.result.as_ref().unwrap();
        let rows = table
            .rows
            .iter()
            .map(|row| row.iter().map(|cell| renumber(cell, &number)).collect_vec());
        let rows = if ordered { rows.collect_vec() } else { rows.sorted().collect_vec() };
        let joints =
            relationships.values().map(|it| (number(&it.source), number(&it.target))).sorted();
        (
            order.iter().map(|id| &nodes[*id]).collect_vec(),
            joints.collect_vec(),
            &table.columns,
            rows,
        )
    });
    format!("{:?}", descriptions.min())
}

fn renumber(value: &Value, number: &dyn Fn(&NodeId) -> u64) -> Value {
    match value {
        Value::Node(id) => NodeId(number(id)).into(),
        Value::List(items) => items.iter().map(|item| renumber(item, number)).collect(),
        other => other.clone(),
    }
}

/// Outcomes near an allowed one. Some are allowed themselves.
fn corruptions(allowed: &Outcome) -> Vec<Outcome> {
    let rows = &allowed.result.as_ref().unwrap().rows;
    let mut tables = vec![
        rows.iter().rev().cloned().collect(),
        rows.iter().skip(1).cloned().collect::<Vec<_>>(),
    ];
    let strangers = [1.into(), 1.0.into(), 3.into()]
        .into_iter()
        .chain(allowed.graph.nodes.keys().map(|id| Value::from(*id)));
    for (row, column) in (0..rows.len()).cartesian_product(0..rows.first().map_or(0, Vec::len)) {
        let mut cells = strangers.clone().collect_vec();
        if let Value::List(items) = &rows[row][column] {
            cells = cells
                .into_iter()
                .map(|first| [first].into_iter().chain(items.iter().skip(1).cloned()).collect())
                .collect();
            cells.push(items.iter().rev().cloned().collect());
        }
        tables.extend(cells.into_iter().map(|cell| {
            let mut rows = rows.clone();
            rows[row][column] = cell;
            rows
        }));
    }
    let with_rows = tables.into_iter().map(|rows| {
        let mut outcome = allowed.clone();
        outcome.result.as_mut().unwrap().rows = rows;
        outcome
    });
    let with_graphs = allowed.graph.nodes.keys().cartesian_product(["k", "j"]).map(|(id, key)| {
        let mut outcome = allowed.clone();
        outcome.graph.nodes.get_mut(id).unwrap().properties.insert(key.into(), 1.into());
        outcome.result.as_mut().unwrap().entities = Graph::default();
        outcome
    });
    with_rows.chain(with_graphs).collect()
}

proptest! {
    #![proptest_config(Config { cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_judge_allows_exactly_what_plain_enumeration_gives(
        setup in graph(),
        middle in select(MIDDLES),
        ending in select(ENDINGS),
    ) {
        let judge = Judge::default();
        let case = case(&setup, &query(middle, ending));
        let plain = judge.outcomes_by_plain_enumeration(&case, 1000).unwrap();
        prop_assume!(plain.complete && plain.outcomes.iter().all(|it| it.result.is_ok() && it.graph.nodes.len() <= 5));
        let listed = judge.outcomes(&case, 1000).unwrap();
        let describe = |outcome: &Outcome| canonical(outcome, listed.ordered);
        let allowed: BTreeSet<_> = plain.outcomes.iter().map(describe).collect();

        prop_assert!(listed.complete);
        prop_assert_eq!(listed.outcomes.iter().map(describe).sorted().collect_vec(), allowed.iter().cloned().collect_vec());
        for legal in plain.outcomes.iter().take(40) {
            prop_assert_eq!(judge.verdict(&case, legal), Verdict::Agree, "{:?}", legal);
        }
        let unpaged = outcome(&setup, &query("", ending));
        let near = plain.outcomes.last().into_iter().flat_map(corruptions);
        for other in near.chain([unpaged]).filter(|it| it.result.is_ok()) {
            let verdict = judge.verdict(&case, &other);
            let is_allowed = allowed.contains(&describe(&other));
            prop_assert!(!matches!(verdict, Verdict::Inconclusive(_)), "{:?}", verdict);
            prop_assert_eq!(verdict == Verdict::Agree, is_allowed, "{:?}", other);
        }
    }
}
