//! Where to look in a large graph. An index may name too much and never too little, so whoever
//! uses it checks what it names, and nothing is ever taken out of it.

use std::collections::{BTreeMap, BTreeSet};

use cydiff_model::{Graph, Name, NodeId, Relationship, RelationshipId, Value};

/// Each part is built when it is first asked.
#[derive(Clone, Debug, Default)]
pub struct Index {
    attached: Option<BTreeSet<(NodeId, RelationshipId)>>,
    /// For each key, the nodes by their blurred values; under `None` where the value is open.
    by_key: BTreeMap<Name, BTreeSet<(Option<Value>, NodeId)>>,
    /// The nodes that were written since `by_key` was last asked.
    touched: Vec<NodeId>,
}

impl Index {
    pub(super) fn attached(
        &mut self,
        graph: &Graph,
        node: NodeId,
    ) -> impl Iterator<Item = RelationshipId> {
        let build = || graph.relationships.iter().flat_map(|(id, it)| ends(*id, it)).collect();
        let all = (node, RelationshipId(0))..=(node, RelationshipId(u64::MAX));
        self.attached.get_or_insert_with(build).range(all).map(|(_, id)| *id)
    }

    /// The nodes whose value under the key may equal this blurred one.
    pub(super) fn nodes_with(&mut self, graph: &Graph, key: &Name, value: Value) -> Vec<NodeId> {
        let entry = |key: &Name, id: &NodeId| {
            Some((blurred(graph.nodes.get(id)?.properties.get(key)?), *id))
        };
        for (key, entries) in &mut self.by_key {
            entries.extend(self.touched.iter().filter_map(|id| entry(key, id)));
        }
        self.touched.clear();
        let build = || graph.nodes.keys().filter_map(|id| entry(key, id)).collect();
        let entries = self.by_key.entry(key.clone()).or_insert_with(build);
        let under = |value: Option<Value>| {
            entries.range((value.clone(), NodeId(0))..=(value, NodeId(u64::MAX))).map(|it| it.1)
        };
        let found: BTreeSet<_> = under(Some(value)).chain(under(None)).collect();
        found.into_iter().collect()
    }

    pub(super) fn attach(&mut self, id: RelationshipId, relationship: &Relationship) {
        self.attached.iter_mut().for_each(|attached| attached.extend(ends(id, relationship)));
    }

    pub(super) fn touch(&mut self, node: NodeId) {
        self.touched.extend((!self.by_key.is_empty()).then_some(node));
    }
}

fn ends(id: RelationshipId, relationship: &Relationship) -> [(NodeId, RelationshipId); 2] {
    [(relationship.source, id), (relationship.target, id)]
}

/// A form in which equal values are identical, and some unequal ones too. An open value has none.
pub fn blurred(value: &Value) -> Option<Value> {
    match value {
        Value::Open(_) => None,
        Value::Integer(integer) => Some((*integer as f64).into()),
        Value::Float(float) => Some((float + 0.0).into()),
        Value::List(items) => items.iter().map(blurred).collect(),
        Value::Map(map) => map.values().map(blurred).collect(),
        other => Some(other.clone()),
    }
}
