//! Faults in the upkeep of indexes, and of what backs a constraint of uniqueness.

use std::collections::BTreeMap;

use cydiff_core::{Failure, Target};
use cydiff_model::{Detail, Graph, Map, NodeId, RelationshipId, Table, Value};
use cydiff_syntax::schema::{Definition, Entity};
use itertools::Itertools;

use super::{Engine, Event, Flaw, StateFault, fault};

pub const FAULTS: &[StateFault] = &[
    fault("index-stale-after-set", "an index keeps the old value after SET", || {
        Indexes::missing(|it| it.old.is_some() && it.new.is_some())
    }),
    fault(
        "index-misses-newcomer",
        "an entity that gains the label or the key is not indexed",
        || Indexes::missing(|it| it.event == Event::Write && it.old.is_none() && it.existed),
    ),
    fault("index-keeps-leaver", "a node that loses the label stays in the index", || {
        Indexes::missing(|it| it.event == Event::Write && it.new.is_none() && it.exists)
    }),
    fault("index-skips-old-data", "a new index leaves out what was there before it", || {
        Indexes::missing(|it| it.event == Event::Schema)
    }),
    fault("index-ignores-rollback", "a rollback does not undo the changes to an index", || {
        Indexes::missing(|it| it.event == Event::RollBack)
    }),
    fault("index-misses-transaction", "what a transaction creates is not indexed", || {
        Indexes::missing(|it| it.is_in_transaction && !it.existed)
    }),
    fault("index-skips-new-relationships", "an index misses relationships created later", || {
        Indexes::missing(|it| {
            it.entity == Entity::Relationship && it.event == Event::Write && !it.existed
        })
    }),
    fault("index-skips-floats", "an index on numbers holds only the integers", || {
        Indexes::missing(|it| it.new.is_some_and(|values| matches!(values[0], Value::Float(_))))
    }),
    fault("index-drops-duplicates", "an index holds one entity for each value", || {
        Indexes::scanning(|entries| {
            *entries = entries.clone().into_iter().unique_by(|it| it.1.clone()).collect()
        })
    }),
    fault("index-misses-last-entry", "a scan of an index stops before its greatest entry", || {
        Indexes::scanning(|entries| {
            let last = entries.iter().max_by_key(|(_, values)| *values).map(|(id, _)| *id);
            last.filter(|_| entries.len() > 2).iter().for_each(|id| drop(entries.remove(id)));
        })
    }),
    fault("unique-keeps-old-value", "a value that was deleted or replaced stays taken", || {
        Box::new(Taken::default())
    }),
    fault("constraint-unchecked-on-set", "constraints are checked only on what is created", || {
        Box::new(Unchecked)
    }),
];

/// The values of each entity that has them all, by its id.
type Entries = BTreeMap<u64, Vec<Value>>;

fn entries(definition: &Definition, graph: &Graph) -> Entries {
    let Definition { entity, label, keys, .. } = definition;
    let nodes =
        graph.nodes.iter().filter(|(_, it)| *entity == Entity::Node && it.labels.contains(label));
    let others =
        graph.relationships.iter().filter(|(_, it)| *entity != Entity::Node && it.label == *label);
    let covered = nodes.map(|(id, it)| (id.0, &it.properties));
    let covered = covered.chain(others.map(|(id, it)| (id.0, &it.properties)));
    let values = |map: &Map| keys.iter().map(|key| map.get(key).cloned()).collect::<Option<_>>();
    covered.filter_map(|(id, properties)| Some((id, values(properties)?))).collect()
}

/// What an index should be told of one entity.
struct Change<'a> {
    event: Event,
    entity: Entity,
    is_in_transaction: bool,
    old: Option<&'a Vec<Value>>,
    new: Option<&'a Vec<Value>>,
    existed: bool,
    exists: bool,
}

struct Indexes {
    indexes: BTreeMap<Definition, Entries>,
    misses: fn(&Change) -> bool,
    /// Leaves the entries that a scan finds.
    scan: fn(&mut Entries),
}

impl Indexes {
    fn missing(misses: fn(&Change) -> bool) -> Box<dyn Flaw> {
        Box::new(Self { indexes: BTreeMap::new(), misses, scan: |_| {} })
    }

    fn scanning(scan: fn(&mut Entries)) -> Box<dyn Flaw> {
        Box::new(Self { indexes: BTreeMap::new(), misses: |_| false, scan })
    }
}

/// Whether a simple planner would seek in this index. It needs a condition on every key.
fn is_used(index: &Definition, text: &str) -> bool {
    let is_tested = |key: &_| {
        let tests = ["=", "<", ">", "IN", "STARTS", "IS NOT"];
        text.contains(&format!("{key}: "))
            || tests.iter().any(|it| text.contains(&format!(".{key} {it}")))
    };
    text.contains(&format!(":{}", index.label)) && index.keys.iter().all(is_tested)
}

impl Flaw for Indexes {
    /// A seek finds what has a true entry, and takes an entry's word for the label.
    fn query(&mut self, engine: &mut Engine, text: &str, params: &Map) -> Result<Table, Failure> {
        let mut view = engine.graph();
        if let Some((index, kept)) = self.indexes.iter().find(|(index, _)| is_used(index, text)) {
            let (mut found, right) = (kept.clone(), entries(index, &view));
            (self.scan)(&mut found);
            for id in found.keys().chain(right.keys()).filter(|id| found.get(id) != right.get(id)) {
                match (index.entity, view.nodes.get_mut(&NodeId(*id))) {
                    (Entity::Node, Some(node)) if right.contains_key(id) => {
                        node.labels.remove(&index.label);
                    }
                    (Entity::Node, Some(node)) => _ = node.labels.insert(index.label.clone()),
                    (Entity::Node, None) => {}
                    _ => drop(view.relationships.remove(&RelationshipId(*id))),
                }
            }
        }
        engine.read_from(view, text, params)
    }

    fn notice(&mut self, event: Event, before: &Graph, engine: &mut Engine) {
        let (after, is_in_transaction) = (engine.graph(), engine.begun.is_some());
        let indexes = engine.catalogue.definitions().filter(|it| !it.is_constraint());
        self.indexes.retain(|known, _| indexes.clone().contains(known));
        for index in indexes {
            let is_new = !self.indexes.contains_key(index);
            let old = if is_new { Entries::new() } else { entries(index, before) };
            let (new, kept) =
                (entries(index, &after), self.indexes.entry(index.clone()).or_default());
            for id in old.keys().chain(new.keys()).filter(|id| old.get(id) != new.get(id)) {
                let [existed, exists] = [before, &after].map(|graph| match index.entity {
                    Entity::Node => graph.nodes.contains_key(&NodeId(*id)),
                    _ => graph.relationships.contains_key(&RelationshipId(*id)),
                });
                let (entity, old, new) = (index.entity, old.get(id), new.get(id));
                if !(self.misses)(&Change {
                    event,
                    entity,
                    is_in_transaction,
                    old,
                    new,
                    existed,
                    exists,
                }) {
                    kept.remove(id);
                    kept.extend(new.map(|values| (*id, values.clone())));
                }
            }
        }
    }
}

/// The values that were given up under each constraint of uniqueness.
#[derive(Default)]
struct Taken(Vec<(Definition, Vec<Value>)>);

impl Flaw for Taken {
    fn query(&mut self, engine: &mut Engine, text: &str, params: &Map) -> Result<Table, Failure> {
        let before = engine.graph();
        let table = engine.reference.query(text, params)?;
        let after = engine.graph();
        let is_in = |graph, (constraint, values): &(_, _)| {
            entries(constraint, graph).values().contains(values)
        };
        match self.0.iter().find(|it| is_in(&after, it) && !is_in(&before, it)) {
            Some((constraint, _)) => {
                engine.reference.corrupt(before);
                Err(constraint.violated().into())
            }
            None => Ok(table),
        }
    }

    fn notice(&mut self, _: Event, before: &Graph, engine: &mut Engine) {
        let unique = engine.catalogue.constraints().filter(|it| it.is_unique());
        self.0.retain(|(known, _)| unique.clone().contains(known));
        for constraint in unique {
            self.0.extend(
                entries(constraint, before).into_values().map(|it| (constraint.clone(), it)),
            );
        }
    }
}

struct Unchecked;

impl Flaw for Unchecked {
    fn query(&mut self, engine: &mut Engine, text: &str, params: &Map) -> Result<Table, Failure> {
        let (before, result) = (engine.graph(), engine.reference.query(text, params));
        if let (Err(Failure::Error(error)), None) = (&result, &engine.begun)
            && error.detail == Detail::ConstraintViolation
            && let Ok((table, after)) = engine.run_on(before.clone(), text, params)
            && after.nodes.keys().eq(before.nodes.keys())
            && after.relationships.keys().eq(before.relationships.keys())
        {
            engine.reference.corrupt(after);
            return Ok(table);
        }
        result
    }
}
