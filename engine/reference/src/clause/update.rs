//! `SET`, `REMOVE`, `DELETE` and `FOREACH`, and how any update takes its rows.

use cydiff_model::{Detail, Error, ErrorKind, Function, Map, Name, Types, Value};
use cydiff_syntax::ast::{Clause, ClauseKind, Expr, RemoveItem, SetItem};

use crate::Result;
use crate::evaluator::Evaluator;
use crate::open::Point;
use crate::store::wrong_type;
use crate::table::{Record, Table};

impl Evaluator<'_> {
    /// Applies a rule to one record after another. Each sees the writes of those before it.
    pub(super) fn in_turn(
        &self,
        clause: &Clause,
        table: Table,
        rule: impl Fn(&Record) -> Result<Table>,
    ) -> Result<Table> {
        Table::union(self.schedule(clause, table)?.iter().map(rule))
    }

    /// As [`Self::in_turn`]. A write always matters, so its errors must be raised.
    pub(super) fn write(
        &self,
        clause: &Clause,
        table: Table,
        rule: impl Fn(&Record) -> Result<Table>,
    ) -> Result<Table> {
        self.in_turn(clause, table, |record| {
            self.open.require(self.open.raise(record.failure))?;
            Ok(self.open.require(rule(record))?.unwrap_or(Table::bag(Vec::new())))
        })
    }

    /// Record by record, each batch of items computes its values and then writes them.
    pub(super) fn set(&self, items: &[SetItem], table: Table) -> Result<Table> {
        let clause = ClauseKind::Set(items.to_vec()).into();
        let records = self.schedule(&clause, table)?;
        for record in &records {
            self.open.require(self.open.raise(record.failure))?;
        }
        for batch in self.batches(items, &records) {
            let operands = batch.iter().map(|(item, record)| self.operands(item, record));
            for ((item, _), [target, value]) in
                batch.iter().zip(operands.collect::<Result<Vec<_>>>()?)
            {
                self.open.require(self.assign(item, &target, &value))?;
            }
        }
        Ok(Table::bag(records))
    }

    /// An item's target, and what it writes there. A map is read off its entity at once.
    fn operands(&self, item: &SetItem, record: &Record) -> Result<[Value; 2]> {
        let term = |expr| self.term(expr, record);
        Ok(match item {
            SetItem::Property { target, key, value } => {
                [term(target)?, Map::from_iter([(key.clone(), term(value)?)]).into()]
            }
            SetItem::Extend { target, map } | SetItem::Replace { target, map } => {
                let map = self.open.force(&term(map)?);
                let map = map.and_then(|map| Ok(self.store().properties(&map)?.clone().into()));
                [term(target)?, self.open.defer(map)?]
            }
            SetItem::Labels { target, .. } => [term(target)?, Value::Null],
        })
    }

    fn assign(&self, item: &SetItem, target: &Value, map: &Value) -> Result<()> {
        let entity = self.open.settle(target)?;
        if entity.is_null() {
            return Ok(());
        }
        if let SetItem::Labels { labels, .. } = item {
            return self.label(&entity, labels, true);
        }
        // An engine may look at the target before the value, and so meet its error first.
        let writable = self.store_mut().properties_mut(&entity).map(drop);
        self.open.attempt(writable)?.ok();
        let map = self.storable_map(map)?;
        if matches!(item, SetItem::Replace { .. }) {
            self.store_mut().properties_mut(&entity)?.clear();
        }
        self.put(&entity, map)
    }

    pub(super) fn remove(&self, items: &[RemoveItem], record: &Record) -> Result<Table> {
        self.each_item(items, record, |item| match item {
            RemoveItem::Property { target, key } => self.change(target, record, |entity| {
                self.put(entity, Map::from_iter([(key.clone(), Value::Null)]))
            }),
            RemoveItem::Labels { target, labels } => {
                self.change(target, record, |node| self.label(node, labels, false))
            }
        })
    }

    /// An engine may check for a node's remaining relationships now, or when the query ends.
    pub(super) fn delete(
        &self,
        clause: &Clause,
        targets: &[Expr],
        detach: bool,
        table: Table,
    ) -> Result<Table> {
        let table = self.write(clause, table, |record| {
            self.each_item(targets, record, |target| {
                self.change(target, record, |value| self.delete_value(value, detach))
            })
        })?;
        let checked = self.store().check_ends();
        self.open.attempt(checked).map(|_| table)
    }

    fn delete_value(&self, value: &Value, detach: bool) -> Result<()> {
        let mut store = self.store_mut();
        self.budget.acts(store.graph.relationships.len())?;
        match value {
            Value::Node(id) => store.delete_node(*id, detach),
            Value::Relationship(id) => store.delete_relationship(*id),
            Value::Path(path) => {
                path.relationships.iter().for_each(|id| store.delete_relationship(*id));
                path.nodes.iter().for_each(|id| store.delete_node(*id, detach));
            }
            other => return Err(wrong_type("a node, a relationship or a path", other)),
        }
        Ok(())
    }

    /// The body runs once for each item, and its variables stay inside it.
    pub(super) fn foreach(
        &self,
        variable: &Name,
        list: &Expr,
        body: &[Clause],
        record: &Record,
    ) -> Result<Table> {
        let items = match self.shape(list, record)? {
            Value::Null => Table::bag(Vec::new()),
            list => self.open.as_table(&list)?.unwrap_or(Table::of(list)),
        };
        let records = items.map(|item| Ok(record.with(variable, item)))?;
        for inner in self.schedule_all(body, self.open.arrange(records)?)? {
            self.clauses(body, &inner)?;
        }
        Ok(Table::of(record.clone()))
    }

    fn each_item<Item>(
        &self,
        items: &[Item],
        record: &Record,
        apply: impl Fn(&Item) -> Result<()>,
    ) -> Result<Table> {
        for item in items {
            self.open.require(apply(item))?;
        }
        Ok(Table::of(record.clone()))
    }

    /// Updating null does nothing.
    fn change(
        &self,
        target: &Expr,
        record: &Record,
        change: impl FnOnce(&Value) -> Result<()>,
    ) -> Result<()> {
        match self.value(target, record)? {
            Value::Null => Ok(()),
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
        let Value::Node(id) = node else { return Err(wrong_type("a node", node)) };
        let mut store = self.store_mut();
        let node = store.node_mut(*id)?;
        node.labels.retain(|label| !labels.contains(label));
        node.labels.extend(labels.iter().filter(|_| present).cloned());
        Ok(())
    }

    pub(super) fn storable_map(&self, source: &Value) -> Result<Map> {
        let map = self.store().properties(&self.open.force(source)?)?.clone();
        map.into_iter().map(|(key, value)| Ok((key, self.storable(&value)?))).collect()
    }

    /// A property is a scalar, or a list of non-null scalars of one type.
    fn storable(&self, value: &Value) -> Result<Value> {
        let value = self.open.shape(value)?;
        let items = self.open.members(&value)?.unwrap_or_else(|| vec![value.clone()]);
        let types: Types =
            items.iter().map(|item| self.open.type_of(item)).collect::<Result<_>>()?;
        let scalars = Types::BOOLEAN | Types::STRING | Types::TEMPORAL | Types::DURATION;
        let uniform = Types::NUMBER.contains(types) || scalars.iter().any(|it| it == types);
        if items.len() > 1 && Types::NUMBER.contains(types) {
            return self.storable_numbers(&value, &items);
        }
        if value.is_null() || uniform {
            return Ok(value);
        }
        let message = format!("a property cannot hold {types}");
        Err(Error::runtime(ErrorKind::TypeError, Detail::InvalidPropertyType, message).into())
    }

    /// Integers that stand beside floats become floats.
    fn storable_numbers(&self, list: &Value, items: &[Value]) -> Result<Value> {
        if self.open.exact_types(items)? != Types::NUMBER {
            return Ok(list.clone());
        }
        let float = |item: &Value| self.call(Function::ToFloat, vec![item.clone()]).map(Some);
        self.disputed(Point::MixedNumbers, self.open.filter_map(list, float), Ok(list.clone()))
    }
}
