//! Faults in the records of entities, and in undoing what was written to them.

use std::collections::BTreeSet;

use cydiff_core::{Failure, Target};
use cydiff_model::{Graph, Map, Name, Node, NodeId, Table};
use cydiff_syntax::ast::ClauseKind;

use super::{Engine, Event, Flaw, StateFault, fault};

pub const FAULTS: &[StateFault] = &[
    fault("reused-id-keeps-properties", "a new node has properties of a deleted one", || {
        FreeList::boxed(|dead, new| {
            let own = std::mem::replace(&mut new.properties, dead.properties);
            new.properties.extend(own);
        })
    }),
    fault("reused-id-keeps-labels", "a new node has the labels of a deleted one", || {
        FreeList::boxed(|dead, new| new.labels.extend(dead.labels))
    }),
    fault(
        "label-put-back-is-lost",
        "a label scan misses a node that lost and regained the label",
        || Box::new(Tombstones::default()),
    ),
    fault(
        "incoming-list-keeps-deleted",
        "a deleted relationship is still found from its target",
        || Box::new(Incoming::default()),
    ),
    fault(
        "failed-write-lingers",
        "what a failed statement wrote comes back with the next write",
        || Box::new(Log::default()),
    ),
    fault("rollback-keeps-deletes", "a rollback does not bring back relationships", || {
        Box::new(Undo(|dirty, clean| {
            clean.relationships.retain(|id, _| dirty.relationships.contains_key(id))
        }))
    }),
    fault("rollback-keeps-properties", "a rollback does not undo SET on a node", || {
        Box::new(Undo(|dirty, clean| {
            for (id, node) in &mut clean.nodes {
                dirty
                    .nodes
                    .get(id)
                    .into_iter()
                    .for_each(|it| node.properties.clone_from(&it.properties));
            }
        }))
    }),
    fault(
        "transaction-scans-old-labels",
        "a label scan misses its own transaction's nodes",
        || Box::new(Snapshot),
    ),
];

/// The records of deleted nodes, which later statements use again without clearing them.
struct FreeList {
    free: Vec<Node>,
    reuse: fn(dead: Node, new: &mut Node),
}

impl FreeList {
    fn boxed(reuse: fn(Node, &mut Node)) -> Box<dyn Flaw> {
        Box::new(Self { free: Vec::new(), reuse })
    }
}

impl Flaw for FreeList {
    fn notice(&mut self, event: Event, before: &Graph, engine: &mut Engine) {
        if event != Event::Write {
            return;
        }
        let mut after = engine.graph();
        for (_, new) in after.nodes.iter_mut().filter(|(id, _)| !before.nodes.contains_key(id)) {
            self.free.pop().into_iter().for_each(|dead| (self.reuse)(dead, new));
        }
        let deleted = before.nodes.iter().filter(|(id, _)| !after.nodes.contains_key(id));
        self.free.extend(deleted.map(|(_, node)| node.clone()));
        engine.reference.corrupt(after);
    }
}

/// The labels that each node has lost.
#[derive(Default)]
struct Tombstones(BTreeSet<(NodeId, Name)>);

impl Flaw for Tombstones {
    fn query(&mut self, engine: &mut Engine, text: &str, params: &Map) -> Result<Table, Failure> {
        let mut view = engine.graph();
        for (id, label) in self.0.iter().filter(|(_, label)| text.contains(&format!(":{label}"))) {
            view.nodes.entry(*id).and_modify(|node| _ = node.labels.remove(label));
        }
        engine.read_from(view, text, params)
    }

    fn notice(&mut self, _: Event, before: &Graph, engine: &mut Engine) {
        let after = engine.graph();
        self.0.retain(|(id, _)| after.nodes.contains_key(id));
        for (id, node) in &after.nodes {
            let lost = before.nodes.get(id).into_iter().flat_map(|old| &old.labels - &node.labels);
            self.0.extend(lost.map(|label| (*id, label)));
        }
    }
}

/// Every relationship that there has been, as the lists at their targets hold them.
#[derive(Default)]
struct Incoming(Graph);

impl Flaw for Incoming {
    fn query(&mut self, engine: &mut Engine, text: &str, params: &Map) -> Result<Table, Failure> {
        let mut view = engine.graph();
        if text.contains("<-") {
            view.relationships.extend(self.0.relationships.clone());
        }
        engine.read_from(view, text, params)
    }

    fn notice(&mut self, _: Event, _: &Graph, engine: &mut Engine) {
        let Graph { nodes, relationships } = engine.graph();
        self.0.relationships.extend(relationships);
        let kept = &mut self.0.relationships;
        kept.retain(|_, it| nodes.contains_key(&it.source) && nodes.contains_key(&it.target));
    }
}

/// The graph as a statement left it before its `RETURN` failed.
#[derive(Default)]
struct Log(Option<Graph>);

impl Flaw for Log {
    fn query(&mut self, engine: &mut Engine, text: &str, params: &Map) -> Result<Table, Failure> {
        let before = engine.graph();
        let result = engine.reference.query(text, params);
        if result.is_err() && engine.begun.is_none() {
            let mut statement = cydiff_syntax::parse(text)?;
            statement.query.branches[0].pop_if(|last| matches!(last.kind, ClauseKind::Return(_)));
            self.0 = engine.run_on(before, &statement.to_string(), params).ok().map(|it| it.1);
        } else if let Some(dirty) = self.0.take_if(|_| engine.graph() != before)
            && let Ok((table, after)) = engine.run_on(dirty, text, params)
        {
            engine.reference.corrupt(after);
            return Ok(table);
        }
        result
    }
}

/// What a rollback leaves of the transaction's graph in the one that it goes back to.
struct Undo(fn(dirty: &Graph, clean: &mut Graph));

impl Flaw for Undo {
    fn notice(&mut self, event: Event, before: &Graph, engine: &mut Engine) {
        if event == Event::RollBack {
            let mut clean = engine.graph();
            self.0(before, &mut clean);
            engine.reference.corrupt(clean);
        }
    }
}

struct Snapshot;

impl Flaw for Snapshot {
    fn query(&mut self, engine: &mut Engine, text: &str, params: &Map) -> Result<Table, Failure> {
        let mut view = engine.graph();
        let is_new =
            |id: &NodeId| engine.begun.as_ref().is_some_and(|it| !it.nodes.contains_key(id));
        for (_, node) in view.nodes.iter_mut().filter(|(id, _)| is_new(id)) {
            node.labels.retain(|label| !text.contains(&format!(":{label}")));
        }
        engine.read_from(view, text, params)
    }
}
