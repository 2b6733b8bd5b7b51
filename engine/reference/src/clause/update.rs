//! `SET`, `REMOVE`, `DELETE` and `FOREACH`. Each leaves its table as it is, and a null target alone.

use cydiff_model::{Detail, Error, ErrorKind, Function, Map, Name, Types, Value};
use cydiff_syntax::ast::{Clause, Expr, RemoveItem, SetItem};

use crate::Result;
use crate::open::{Evaluator, Point, Record, Table};
use crate::store::wrong_type;

impl Evaluator<'_> {
    /// ⟦SET i₁, …, iₙ⟧(T): each item, on each record, reads its operands and then writes.
    pub(super) fn set(&self, items: &[SetItem], table: Table) -> Result<Table> {
        let read = |item: &SetItem, record: &Record| self.operands(item, record);
        self.assign(items, table, read, |item, [target, map]| self.write(item, &target, &map))
    }

    /// An item's target, and what it writes there. A map is read off its entity at once.
    fn operands(&self, item: &SetItem, record: &Record) -> Result<[Value; 2]> {
        let term = |expr| self.term(expr, record);
        Ok(match item {
            SetItem::Property { target, key, value } => {
                [term(target)?, Map::from_iter([(key.clone(), term(value)?)]).into()]
            }
            SetItem::Extend { target, map } | SetItem::Replace { target, map } => {
                [term(target)?, self.lazily(self.entries(&term(map)?).map(Value::from))?]
            }
            SetItem::Labels { target, .. } => [term(target)?, Value::Null],
        })
    }

    /// `x:A` adds labels, `x = map` replaces all properties, and the other forms those in the map.
    fn write(&self, item: &SetItem, target: &Value, map: &Value) -> Result<()> {
        self.change(target, |entity| {
            if let SetItem::Labels { labels, .. } = item {
                return self.label(entity, labels, true);
            }
            // An engine may look at the target before the value, and so meet its error first.
            self.may(self.put(entity, Map::new()))?;
            let map = self.storable_map(map)?;
            if matches!(item, SetItem::Replace { .. }) {
                self.store_mut().properties_mut(entity)?.clear();
            }
            self.put(entity, map)
        })
    }

    /// `REMOVE x.key` is `SET x.key = null`, and `REMOVE x:A` takes the label away.
    pub(super) fn remove(&self, items: &[RemoveItem], record: &Record) -> Result<Table> {
        for item in items {
            let (RemoveItem::Property { target, .. } | RemoveItem::Labels { target, .. }) = item;
            self.must(self.change(&self.term(target, record)?, |entity| match item {
                RemoveItem::Property { key, .. } => {
                    self.put(entity, Map::from_iter([(key.clone(), Value::Null)]))
                }
                RemoveItem::Labels { labels, .. } => self.label(entity, labels, false),
            }))?;
        }
        Ok(Table::of(record.clone()))
    }

    /// A deleted node must be left with no relationships when the query ends. An engine may check
    /// that at once.
    pub(super) fn delete(
        &self,
        clause: &Clause,
        targets: &[Expr],
        detach: bool,
        table: Table,
    ) -> Result<Table> {
        let table = self.flat_map(clause, table, |record| {
            for target in targets {
                let target = self.term(target, record)?;
                self.must(self.look(&target).and_then(|it| self.delete_value(&it, detach)))?;
            }
            Ok(Table::of(record.clone()))
        })?;
        let ends = self.store_mut().check_ends();
        self.may(ends).map(|()| table)
    }

    fn delete_value(&self, value: &Value, detach: bool) -> Result<()> {
        let (nodes, relationships) = match value {
            Value::Null => return Ok(()),
            Value::Node(id) => (&[*id][..], &[][..]),
            Value::Relationship(id) => (&[][..], &[*id][..]),
            Value::Path(path) => (&path.nodes[..], &path.relationships[..]),
            other => return Err(wrong_type("a node, a relationship or a path", other.type_of())),
        };
        let mut store = self.store_mut();
        relationships.iter().for_each(|id| store.delete_relationship(*id));
        nodes.iter().try_for_each(|id| store.delete_node(*id, detach))
    }

    /// ⟦FOREACH (a IN e | body)⟧({u}) = {u}, once the body has run on (u, a : v) for each v ∈ ⟦e⟧(u).
    pub(super) fn foreach(
        &self,
        variable: &Name,
        list: &Expr,
        body: &[Clause],
        record: &Record,
    ) -> Result<Table> {
        let value = self.term(list, record)?;
        let items = match self.type_of(&value)? {
            Types::LIST => self.list(&value)?.as_table()?,
            Types::NULL => Table::empty(),
            _ => Table::of(value),
        };
        let records = items.map(|item| Ok(record.with(variable, item)))?;
        self.flat_map(body, records, |inner| self.clauses(body, inner))?;
        Ok(Table::of(record.clone()))
    }

    /// Neo4j leaves a deleted entity alone too.
    fn change(&self, target: &Value, change: impl FnOnce(&Value) -> Result<()>) -> Result<()> {
        match self.look(target)? {
            Value::Null => Ok(()),
            entity if self.store().has_deleted(&entity) => {
                self.disputed(Point::WriteToDeleted, [change(&entity), Ok(())])
            }
            entity => change(&entity),
        }
    }

    /// A null removes its key.
    fn put(&self, entity: &Value, changes: Map) -> Result<()> {
        let mut store = self.store_mut();
        let properties = store.properties_mut(entity)?;
        properties.extend(changes);
        properties.retain(|_, value| !value.is_null());
        Ok(())
    }

    fn label(&self, node: &Value, labels: &[Name], present: bool) -> Result<()> {
        let Value::Node(id) = node else { return Err(wrong_type("a node", node.type_of())) };
        let mut store = self.store_mut();
        let node = store.node_mut(*id)?;
        node.labels.retain(|label| !labels.contains(label));
        node.labels.extend(labels.iter().filter(|_| present).cloned());
        Ok(())
    }

    pub fn storable_map(&self, source: &Value) -> Result<Map> {
        let mut entries = self.entries(source)?;
        for (_, value) in entries.iter_mut() {
            *value = self.storable(std::mem::take(value))?;
        }
        Ok(entries)
    }

    /// A property is a scalar, or a list of non-null scalars of one type.
    fn storable(&self, value: Value) -> Result<Value> {
        let scalars = Types::BOOLEAN | Types::STRING | Types::TEMPORAL | Types::DURATION;
        let types = match self.type_of(&value)? {
            Types::NULL | Types::NUMBER => return Ok(value),
            Types::LIST => self.types_of(&self.list(&value)?.members()?)?,
            scalar => scalar,
        };
        if types == Types::NUMBER {
            return self.as_floats(&value);
        }
        if Types::NUMBER.contains(types) || scalars.iter().any(|scalar| scalar == types) {
            return Ok(value);
        }
        let message = format!("a property cannot hold {types}");
        Err(Error::runtime(ErrorKind::TypeError, Detail::InvalidPropertyType, message).into())
    }

    /// The types of a list's items, with 1 told from 1.0 if there are several.
    fn types_of(&self, items: &[Value]) -> Result<Types> {
        let exact_type = |item| match self.type_of(item)? {
            Types::NUMBER if items.len() == 1 => Ok(Types::FLOAT),
            Types::NUMBER => Ok(self.look(item)?.type_of()),
            other => Ok(other),
        };
        items.iter().map(exact_type).collect()
    }

    /// Integers that stand beside floats become floats.
    fn as_floats(&self, list: &Value) -> Result<Value> {
        let float = |item: &Value| self.call(Function::ToFloat, std::slice::from_ref(item));
        let floats = self.list(list)?.filter_map(|item| float(item).map(Some));
        self.disputed(Point::MixedNumbers, [floats, Ok(list.clone())])
    }
}
