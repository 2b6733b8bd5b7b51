//! Which items of a `SET`, on which rows, compute their values before any of them is written.

use cydiff_model::{Name, SetItems, Value};
use cydiff_syntax::ast::{Clause, ClauseKind, Expr, ExprKind, SetItem};
use cydiff_syntax::visit::{self, Visit};
use itertools::Itertools;

use super::footprint::{Footprint, operands};
use super::{Evaluator, Point, Record, Table};
use crate::Result;

type Batch<'a> = Vec<(&'a SetItem, &'a Record)>;

impl Evaluator<'_> {
    /// An order of the records. A write always matters, so their doubts must be raised.
    pub(super) fn schedule_assignments(
        &self,
        items: &[SetItem],
        table: Table,
    ) -> Result<Vec<Record>> {
        let table = self.open.arrange(table)?;
        let records = if table.candidates().count() < 2 {
            table.into_rows()
        } else {
            self.schedule((&Clause::from(ClauseKind::Set(items.to_vec()))).into(), table)?
        };
        for record in &records {
            self.must(self.open.raise(record.failure))?;
        }
        Ok(records)
    }

    /// Every item on every record, in batches that run one after another.
    pub(super) fn batches<'a>(
        &self,
        items: &'a [SetItem],
        records: &'a [Record],
    ) -> Vec<Batch<'a>> {
        let has_many_rows = records.len() > 1;
        if has_many_rows && self.reads_input_graph(items, records) {
            let all = records.iter().cartesian_product(items);
            return vec![all.map(|(record, item)| (item, record)).collect()];
        }
        // Each pass goes over all the records, and holds runs of items.
        let mut passes: Vec<Vec<Vec<&SetItem>>> = Vec::new();
        for (index, item) in items.iter().enumerate() {
            let (earlier, later) = items.split_at(index);
            match passes.last_mut() {
                Some(pass) if !self.sees_earlier_item(earlier, later) => {
                    pass.last_mut().into_iter().for_each(|run| run.push(item));
                }
                Some(pass) if !(has_many_rows && self.waits_for_all_rows(earlier, later)) => {
                    pass.push(vec![item]);
                }
                _ => passes.push(vec![vec![item]]),
            }
        }
        let runs = passes.iter().flat_map(|pass| records.iter().cartesian_product(pass));
        runs.map(|(record, run)| run.iter().map(|item| (*item, record)).collect()).collect()
    }

    /// Increments that meet on one entity see the earlier rows, so that none is lost. An item that
    /// also reads its key off another entity is no mere increment.
    fn reads_input_graph(&self, items: &[SetItem], records: &[Record]) -> bool {
        let footprint = Footprint::of_items(items);
        let reads_own_target = |item: &&SetItem| {
            let [target, value] = operands(item).map(|operand| operand.variables());
            let own = Footprint::of_items([*item]);
            own.sees(&own) && !target.is_disjoint(&value) && !reads_key_elsewhere(item)
        };
        let increments = items.iter().filter(reads_own_target).collect_vec();
        matches!(self.rulings.set_items, SetItems::Open | SetItems::Simultaneous)
            && footprint.sees(&footprint)
            && (increments.is_empty() || items.len() > 1 && are_apart(&increments, records))
            && self.open.side(Point::ReadsInputGraph(address(items)), 2) == 1
    }

    fn sees_earlier_item(&self, earlier: &[SetItem], later: &[SetItem]) -> bool {
        match self.rulings.set_items {
            SetItems::Sequential => true,
            SetItems::Simultaneous => false,
            SetItems::ByVariable if share_variable(&earlier[earlier.len() - 1], &later[0]) => false,
            _ => {
                !Footprint::of_items(later).sees(&Footprint::of_items(earlier))
                    || self.open.side(Point::SeesEarlierItem(address(later)), 2) == 0
            }
        }
    }

    fn waits_for_all_rows(&self, earlier: &[SetItem], later: &[SetItem]) -> bool {
        self.rulings.set_items != SetItems::Sequential
            && Footprint::of_items(later).interferes_with(&Footprint::of_items(earlier))
            && self.open.side(Point::WaitsForAllRows(address(later)), 2) == 1
    }
}

/// Whether each of the items, on each of the records, writes to an entity of its own.
fn are_apart(items: &[&SetItem], records: &[Record]) -> bool {
    let targets = items.iter().cartesian_product(records).map(|(item, record)| {
        let ExprKind::Variable(name) = &operands(item)[0].kind else { return None };
        record.get(name).filter(|it| matches!(it, Value::Node(_) | Value::Relationship(_)))
    });
    targets.collect::<Option<Vec<_>>>().is_some_and(|targets| targets.iter().all_unique())
}

fn reads_key_elsewhere(item: &SetItem) -> bool {
    struct Owners<'q>(&'q Name, Vec<&'q Expr>);
    impl<'q> Visit<'q> for Owners<'q> {
        fn visit_expr(&mut self, expr: &'q Expr) {
            if let ExprKind::Property(owner, key) = &expr.kind
                && key == self.0
            {
                self.1.push(owner);
            }
            visit::walk_expr(self, expr);
        }
    }
    let SetItem::Property { target, key, value } = item else { return false };
    let mut owners = Owners(key, Vec::new());
    owners.visit_expr(value);
    owners.1.iter().any(|owner| owner.variables() != target.variables())
}

fn share_variable(one: &SetItem, other: &SetItem) -> bool {
    match (one, other) {
        (SetItem::Property { target, .. }, SetItem::Property { target: other, .. }) => {
            matches!(target.kind, ExprKind::Variable(_)) && target == other
        }
        _ => false,
    }
}

fn address(items: &[SetItem]) -> usize {
    items.as_ptr().addr()
}
