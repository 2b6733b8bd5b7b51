//! `CREATE` and `MERGE`.

use cydiff_model::{
    Detail, Error, ErrorKind, Map, Name, Node, NodeId, Path, Relationship, Stop, Value,
};
use cydiff_syntax::ast::{
    Direction, Element, Expr, LabelExpr, Merge, NodePattern, Pattern, RelationshipPattern, Variable,
};

use crate::Result;
use crate::open::{Evaluator, Record, Table};
use crate::store::wrong_type;

/// What a null among a new entity's properties means.
#[derive(Clone, Copy, PartialEq)]
pub enum Nulls {
    AreLeftOut,
    /// `MERGE` could never match what it would create.
    AreErrors,
}

impl Nulls {
    pub fn check(self, properties: &Map) -> Result<()> {
        if self == Self::AreErrors && properties.values().any(Value::is_null) {
            let (kind, detail) = (ErrorKind::SemanticError, Detail::MergeReadOwnWrites);
            return Err(Error::runtime(kind, detail, "cannot merge on a null property").into());
        }
        Ok(())
    }
}

impl Evaluator<'_> {
    /// ⟦CREATE π⟧({u}) = {u′}, where u′ extends u with the new nodes and relationships of π.
    pub(super) fn create(&self, patterns: &[Pattern], record: &Record) -> Result<Table> {
        let create = |record, pattern| self.create_path(pattern, record, Nulls::AreLeftOut);
        Ok(Table::of(patterns.iter().try_fold(record.clone(), create)?))
    }

    /// ⟦MERGE π⟧({u}) = ⟦MATCH π⟧({u}), or ⟦CREATE π⟧({u}) if that is empty. Then the actions run.
    pub(super) fn merge(&self, merge: &Merge, record: &Record) -> Result<Table> {
        let matches = self.expand(std::slice::from_ref(&merge.pattern), record)?;
        if matches.has_rows().is(false) {
            let created = self.create_path(&merge.pattern, record.clone(), Nulls::AreErrors)?;
            return self.set(&merge.on_create, Table::of(created));
        }
        self.set(&merge.on_match, matches)
    }

    /// The nodes from left to right, and then the relationships.
    fn create_path(&self, pattern: &Pattern, mut record: Record, nulls: Nulls) -> Result<Record> {
        let mut path = Path { nodes: Vec::new(), relationships: Vec::new() };
        for element in &pattern.elements {
            if let Element::Node(node) = element {
                let id = self.create_node(node, &record, nulls)?;
                record = bind(record, &node.variable, id.into());
                path.nodes.push(id);
            }
        }
        for element in &pattern.elements {
            if let Element::Relationship(relationship) = element {
                let ends = &path.nodes[path.relationships.len()..];
                let new =
                    self.new_relationship(relationship, (ends[0], ends[1]), &record, nulls)?;
                let id = self.store_mut().create_relationship(new)?;
                record = bind(record, &relationship.variable, id.into());
                path.relationships.push(id);
            }
        }
        Ok(bind(record, &pattern.variable, path.into()))
    }

    /// A bound variable stands for its node; any other node pattern makes a new one.
    fn create_node(&self, pattern: &NodePattern, record: &Record, nulls: Nulls) -> Result<NodeId> {
        if let Some(bound) = pattern.variable.as_ref().and_then(|it| record.get(&it.name)) {
            return self.end_node(bound);
        }
        let labels = pattern.labels.iter().flat_map(label_names).collect();
        let properties = self.new_properties(&pattern.properties, record, nulls)?;
        self.store_mut().create_node(Node { labels, properties })
    }

    pub fn end_node(&self, bound: &Value) -> Result<NodeId> {
        match self.look(bound)? {
            Value::Node(id) => Ok(id),
            other => Err(wrong_type("a node to attach a relationship to", other.type_of())),
        }
    }

    fn new_relationship(
        &self,
        pattern: &RelationshipPattern,
        (left, right): (NodeId, NodeId),
        record: &Record,
        nulls: Nulls,
    ) -> Result<Relationship> {
        let (source, target) =
            if pattern.direction == Direction::Left { (right, left) } else { (left, right) };
        let label = pattern.labels.iter().flat_map(label_names).next();
        let label = label.ok_or(Stop::Impossible("a new relationship with no type"))?;
        let properties = self.new_properties(&pattern.properties, record, nulls)?;
        Ok(Relationship { source, target, label, properties })
    }

    fn new_properties(&self, map: &Option<Expr>, record: &Record, nulls: Nulls) -> Result<Map> {
        let Some(map) = map else { return Ok(Map::new()) };
        let mut properties = self.storable_map(&self.term(map, record)?)?;
        nulls.check(&properties)?;
        properties.retain(|_, value| !value.is_null());
        Ok(properties)
    }
}

fn bind(record: Record, variable: &Option<Variable>, value: Value) -> Record {
    match variable {
        Some(variable) if record.get(&variable.name).is_none() => {
            record.with(&variable.name, value)
        }
        _ => record,
    }
}

fn label_names(labels: &LabelExpr) -> Vec<Name> {
    match labels {
        LabelExpr::Label(name) => vec![name.clone()],
        LabelExpr::And(all) => all.iter().flat_map(label_names).collect(),
        _ => Vec::new(),
    }
}
