//! The judge's shortcuts, against plain enumeration of every order, on small generated cases.
//!
//! Outcomes are compared here by trying every numbering of their entities, which shares nothing
//! with the judge's own matching.

use std::collections::{BTreeMap, BTreeSet};

use cydiff_core::{Case, Judge, Outcome, Verdict};
use cydiff_generate::{Focus, Generator};
use cydiff_model::{Dialect, Graph, Value};
use itertools::Itertools;

const MOST_ENTITIES: usize = 9;
const MOST_OUTCOMES: usize = 40;
const MOST_NUMBERINGS: usize = 150;

type Numbering = BTreeMap<Value, usize>;

fn ids<'a, Id: Copy + Into<Value> + 'a>(ids: impl IntoIterator<Item = &'a Id>) -> Vec<Value> {
    ids.into_iter().map(|id| (*id).into()).collect()
}

/// The values directly inside a value.
fn parts(value: &Value) -> Vec<Value> {
    match value {
        Value::List(items) => items.to_vec(),
        Value::Map(map) => {
            map.iter().flat_map(|(key, it)| [key.clone().into(), it.clone()]).collect()
        }
        Value::Path(path) => [ids(&path.nodes), ids(&path.relationships)].concat(),
        Value::Graphlet(part) => [ids(&part.nodes), ids(&part.relationships)].concat(),
        _ => Vec::new(),
    }
}

fn entities(value: &Value) -> Vec<Value> {
    match value {
        Value::Node(_) | Value::Relationship(_) => vec![value.clone()],
        _ => parts(value).iter().flat_map(entities).collect(),
    }
}

fn text(value: &Value, numbering: &Numbering) -> String {
    let mut inside = parts(value).iter().map(|part| text(part, numbering)).collect_vec();
    match value {
        Value::Node(_) | Value::Relationship(_) => return format!("#{}", numbering[value]),
        Value::Float(float) => return format!("{:?}", float + 0.0),
        Value::Graphlet(_) => inside.sort(),
        Value::List(_) | Value::Map(_) | Value::Path(_) => {}
        _ => return format!("{value:?}"),
    }
    format!("{}{inside:?}", value.type_of())
}

/// What an entity is, apart from its neighbours.
fn looks(entity: &Value, graph: &Graph) -> String {
    let described = match entity {
        Value::Node(id) => {
            graph.nodes.get(id).map(|it| (it.labels.iter().join(":"), &it.properties))
        }
        Value::Relationship(id) => {
            graph.relationships.get(id).map(|it| (it.label.to_string(), &it.properties))
        }
        _ => None,
    };
    let described =
        described.map(|(labels, map)| (labels, text(&map.clone().into(), &Numbering::new())));
    format!("{} {described:?}", entity.type_of())
}

/// The least description of an outcome over all numberings; `None` if those are too many.
fn canonical(outcome: &Outcome, ordered: bool) -> Option<String> {
    let (graph, table) = match &outcome.result {
        Ok(table) => (&outcome.graph, table),
        Err(error) => return Some(format!("{} {}", error.kind, error.detail)),
    };
    let mentioned = table.rows.iter().flatten().flat_map(entities);
    let all = mentioned.chain(ids(graph.nodes.keys())).chain(ids(graph.relationships.keys()));
    let mut alike: BTreeMap<String, Vec<Value>> = BTreeMap::new();
    all.unique().for_each(|entity| alike.entry(looks(&entity, graph)).or_default().push(entity));
    let orders = alike.values().map(|group| group.iter().permutations(group.len()));
    let orders = orders.multi_cartesian_product().take(MOST_NUMBERINGS + 1).collect_vec();
    let describe = |order: &Vec<Vec<&Value>>| {
        let numbering = order.iter().flatten().copied().cloned().zip(0..).collect();
        let row = |row: &[Value]| row.iter().map(|cell| text(cell, &numbering)).join("|");
        let rows = table.rows.iter().map(|it| row(it));
        let rows = if ordered { rows.collect_vec() } else { rows.sorted().collect_vec() };
        let joints = graph.relationships.iter();
        let joints =
            joints.map(|(id, it)| row(&[(*id).into(), it.source.into(), it.target.into()]));
        (rows, joints.sorted().collect_vec())
    };
    let sizes = alike.iter().map(|(looks, group)| (looks, group.len())).collect_vec();
    (orders.len() <= MOST_NUMBERINGS)
        .then(|| format!("{sizes:?} {:?}", orders.iter().map(describe).min()))
}

/// Outcomes near an allowed one. Some are allowed themselves.
fn corruptions(allowed: &Outcome) -> Vec<Outcome> {
    let mut near = Vec::new();
    let mut change = |edit: &dyn Fn(&mut Vec<Vec<Value>>, &mut Graph)| {
        let mut outcome = allowed.clone();
        if let Ok(table) = &mut outcome.result {
            table.entities = Graph::default();
            edit(&mut table.rows, &mut outcome.graph);
            near.push(outcome);
        }
    };
    change(&|rows, _| rows.reverse());
    change(&|rows, _| drop(rows.pop()));
    change(&|rows, _| {
        if let [first, .., last] = &mut rows[..] {
            last.clone_from(first);
        }
    });
    change(&|rows, _| {
        for cell in rows.iter_mut().flatten().take(3) {
            if let Value::List(items) = cell {
                *cell = items.iter().rev().cloned().collect();
            }
        }
    });
    change(&|_, graph| {
        if let Some(it) = graph.relationships.values_mut().last() {
            std::mem::swap(&mut it.source, &mut it.target);
        }
    });
    change(&|_, graph| {
        if let [first, .., last] = &mut graph.nodes.values_mut().collect_vec()[..] {
            std::mem::swap(&mut first.properties, &mut last.properties);
        }
    });
    near
}

fn size(graph: &Graph) -> usize {
    graph.nodes.len() + graph.relationships.len()
}

fn returns_deleted(outcome: &Outcome) -> bool {
    let rows = outcome.result.iter().flat_map(|table| &table.rows);
    rows.flatten().flat_map(entities).any(|it| looks(&it, &outcome.graph).ends_with("None"))
}

/// The judge lets each `collect` have an order of its own, where enumeration gives them one.
fn collects_twice(case: &Case) -> bool {
    case.query.to_lowercase().matches("collect").count() > 1
}

/// Checks one case, and gives its outcomes. `None` if they are too many or too large to list.
fn check(judge: &Judge, case: &Case) -> Option<Vec<Outcome>> {
    let listed = judge.outcomes(case, MOST_OUTCOMES).ok().filter(|it| it.complete)?;
    listed.outcomes.iter().all(|it| size(&it.graph) <= MOST_ENTITIES).then_some(())?;
    let plain =
        judge.outcomes_by_plain_enumeration(case, MOST_OUTCOMES).ok().filter(|it| it.complete)?;
    let describe = |outcome: &Outcome| canonical(outcome, listed.ordered);
    let set = |outcomes: &[Outcome]| outcomes.iter().map(describe).collect::<Option<BTreeSet<_>>>();
    let allowed = set(&plain.outcomes)?;
    let (offered, text) = (set(&listed.outcomes)?, format!("{:?} {}", case.setup, case.query));
    for legal in &plain.outcomes {
        assert_eq!(judge.verdict(case, legal), Verdict::Agree, "{text}: {legal:?}");
    }
    if collects_twice(case) {
        assert!(offered.is_superset(&allowed), "{text}");
        return Some(plain.outcomes);
    }
    assert!(offered == allowed, "{} for {} outcomes: {text}", offered.len(), allowed.len());
    // The form of a deleted entity is open, so a table that holds one may prove nothing.
    let mut tables = plain.outcomes.iter().filter(|it| it.result.is_ok() && !returns_deleted(it));
    for other in tables.next_back().into_iter().flat_map(corruptions) {
        let verdict = judge.verdict(case, &other);
        match allowed.contains(&describe(&other)?) {
            true => assert_eq!(verdict, Verdict::Agree, "{text}: {other:?}"),
            false => assert!(matches!(verdict, Verdict::Diverge(_)), "{text}: {other:?}"),
        }
    }
    Some(plain.outcomes)
}

#[test]
fn the_judge_allows_exactly_what_plain_enumeration_gives() {
    let cases = std::env::var("CASES").map_or(1500, |cases| cases.parse().unwrap());
    let mut judge = Judge::default();
    (judge.budget.runs, judge.budget.total_steps) = (400, 100_000);
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for (number, focus) in (0..cases).zip([Focus::Updates, Focus::Reads].into_iter().cycle()) {
        let case = Generator::new(&Dialect::default()).focused(focus).numbered(1, number);
        let outcomes = check(&judge, &case).unwrap_or_default();
        let any = |test: fn(&Outcome) -> bool| outcomes.iter().any(test);
        for (kind, is_so) in [
            ("too large to list", outcomes.is_empty()),
            ("checked", !outcomes.is_empty()),
            ("several outcomes", outcomes.len() > 1),
            ("relationships", any(|it| !it.graph.relationships.is_empty())),
            ("errors", any(|it| it.result.is_err())),
            ("deletes", !outcomes.is_empty() && case.query.to_uppercase().contains("DELETE")),
        ] {
            *counts.entry(kind).or_default() += usize::from(is_so);
        }
    }
    println!("{counts:?}");
    assert!(counts["checked"] >= 500 && counts.values().all(|count| *count >= 20), "{counts:?}");
}
