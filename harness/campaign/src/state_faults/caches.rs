//! Faults in the caches of plans and of results.

use std::collections::{BTreeMap, BTreeSet};

use cydiff_core::{Failure, Target};
use cydiff_model::{Graph, Map, Name, Table, Value};

use super::{Engine, Event, Flaw, StateFault, fault};

pub const FAULTS: &[StateFault] = &[
    fault("plan-keeps-parameters", "a cached plan runs with its first parameters", || {
        Plans::boxed(usize::MAX, |first, _| first.clone())
    }),
    fault(
        "last-plan-keeps-parameters",
        "a statement that is sent twice in a row runs with its first parameters",
        || Plans::boxed(1, |first, _| first.clone()),
    ),
    fault(
        "plan-keeps-parameter-types",
        "a cached plan casts a parameter to its first type",
        || {
            Plans::boxed(usize::MAX, |first, now| match (first, now) {
                (Value::Integer(_), Value::Float(float)) => (*float as i64).into(),
                _ if first.is_null() || first.type_of() == now.type_of() => now.clone(),
                _ => Value::Null,
            })
        },
    ),
    fault("plan-folds-null", "a parameter that was null stays null in the cached plan", || {
        Plans::boxed(usize::MAX, |first, now| if first.is_null() { first } else { now }.clone())
    }),
    fault("plan-keeps-list-length", "a cached plan cuts a list to its first length", || {
        Plans::boxed(usize::MAX, |first, now| match (first, now) {
            (Value::List(first), Value::List(now)) => {
                now.iter().take(first.len()).cloned().collect()
            }
            _ => now.clone(),
        })
    }),
    fault(
        "plan-keeps-unknown-label",
        "a cached plan never finds a label that was new to it",
        || Box::new(KnownLabels::default()),
    ),
    fault(
        "result-survives-set",
        "a cached result is dropped only when entities come or go",
        || {
            Results::boxed(|event, before, after| {
                event == Event::Write
                    && before.nodes.keys().eq(after.nodes.keys())
                    && before.relationships.keys().eq(after.relationships.keys())
            })
        },
    ),
    fault(
        "result-survives-rollback",
        "a result cached in a transaction outlives its rollback",
        || Results::boxed(|event, _, _| event == Event::RollBack),
    ),
];

/// Each text's first parameters, which leak into its later runs.
struct Plans {
    plans: BTreeMap<String, Map>,
    room: usize,
    leak: fn(first: &Value, now: &Value) -> Value,
}

impl Plans {
    fn boxed(room: usize, leak: fn(&Value, &Value) -> Value) -> Box<dyn Flaw> {
        Box::new(Self { plans: BTreeMap::new(), room, leak })
    }
}

impl Flaw for Plans {
    fn query(&mut self, engine: &mut Engine, text: &str, params: &Map) -> Result<Table, Failure> {
        if self.plans.len() >= self.room && !self.plans.contains_key(text) {
            self.plans.clear();
        }
        let first = self.plans.entry(text.into()).or_insert_with(|| params.clone());
        let mut params = params.clone();
        for (name, now) in &mut params {
            *now = first
                .get(name)
                .filter(|it| *it != now)
                .map_or(now.clone(), |it| (self.leak)(it, now));
        }
        engine.reference.query(text, &params)
    }
}

/// The labels and types that the graph had when each text was first planned.
#[derive(Default)]
struct KnownLabels(BTreeMap<String, BTreeSet<Name>>);

impl Flaw for KnownLabels {
    fn query(&mut self, engine: &mut Engine, text: &str, params: &Map) -> Result<Table, Failure> {
        let mut view = engine.graph();
        let known = self.0.entry(text.into()).or_insert_with(|| {
            let labels = view.nodes.values().flat_map(|node| &node.labels);
            labels.chain(view.relationships.values().map(|it| &it.label)).cloned().collect()
        });
        let is_found = |label: &Name| known.contains(label) || !text.contains(&format!(":{label}"));
        view.nodes.values_mut().for_each(|node| node.labels.retain(is_found));
        view.relationships.retain(|_, it| is_found(&it.label));
        engine.read_from(view, text, params)
    }
}

/// The results of reads that return no entity.
struct Results {
    tables: Vec<(String, Map, Table)>,
    survives: fn(Event, before: &Graph, after: &Graph) -> bool,
}

impl Results {
    fn boxed(survives: fn(Event, &Graph, &Graph) -> bool) -> Box<dyn Flaw> {
        Box::new(Self { tables: Vec::new(), survives })
    }
}

impl Flaw for Results {
    fn query(&mut self, engine: &mut Engine, text: &str, params: &Map) -> Result<Table, Failure> {
        let cached = self.tables.iter().find(|known| known.0 == text && known.1 == *params);
        if let Some((.., table)) = cached {
            return Ok(table.clone());
        }
        let before = engine.graph();
        let table = engine.reference.query(text, params)?;
        let is_plain = !table.rows.is_empty() && table.entities == Graph::default();
        if is_plain && engine.graph() == before {
            self.tables.push((text.into(), params.clone(), table.clone()));
        }
        Ok(table)
    }

    fn notice(&mut self, event: Event, before: &Graph, engine: &mut Engine) {
        if !(self.survives)(event, before, &engine.graph()) {
            self.tables.clear();
        }
    }
}
