//! The operators that handle each batch as it comes.

use cydiff_model::{Types, Value};
use itertools::Itertools;

use super::output::Output;
use super::sink::Share;
use super::{Batch, Column, Executor, Next, positions, relationship_ids};
use crate::bitset::Bitset;
use crate::budget::{Halt, Result};
use crate::expression::{Expr, Row, equivalent, expected};
use crate::plan::{Call, LinkKind, Operator, Pipeline, Slot, Step};
use crate::storage::{Entity, Id};

impl Executor<'_> {
    pub(super) fn stream(
        &self,
        step @ Step { operator, keep }: &Step,
        batch: Batch,
        next: Next,
    ) -> Result {
        match operator {
            Operator::Verify { slot, of_type } => next(self.verify(*slot, *of_type, batch, keep)?),
            Operator::Scan(_) | Operator::Relationships(_) | Operator::Lookup(_) => {
                self.find(step, &batch, Share::WHOLE, next)
            }
            Operator::Traverse(link) if let LinkKind::Hop(hop) = &link.kind => {
                self.expand(link, hop, &batch, keep, next)
            }
            Operator::Intersect(links) => self.intersect(links, &batch, keep, next),
            Operator::Count { families, used } => next(self.count(families, used, batch, keep)?),
            Operator::Unique { slot, others } => next(unique(*slot, others, batch, keep)?),
            Operator::Filter { predicate, tentative } => {
                next(self.filter(predicate, *tentative, batch, keep)?)
            }
            Operator::Recheck(predicates) => next(self.recheck(predicates, batch)?.keeping(keep)),
            Operator::Project(items) => next(self.project(items, batch, keep)?),
            Operator::Optional { body, origin } => self.optional(body, *origin, batch, keep, next),
            Operator::Apply(body) => self.for_each_row(body, &batch, next),
            Operator::Union(branches) => {
                branches.iter().try_for_each(|branch| self.for_each_row(branch, &batch, next))
            }
            _ => {
                let mut output = Output::new(self, &batch, keep, next);
                self.row_by_row(operator, &batch, &mut output)?;
                output.flush()
            }
        }
    }

    /// The operators that can start a pattern, and whose results threads can share.
    pub(super) fn find(&self, step: &Step, batch: &Batch, share: Share, next: Next) -> Result {
        let keep = &step.keep;
        match &step.operator {
            Operator::Scan(scan) => self.scan(scan, batch, keep, share, next),
            Operator::Relationships(scan) => {
                self.scan_relationships(scan, batch, keep, share, next)
            }
            Operator::Lookup(lookup) => self.lookup(lookup, batch, keep, share, next),
            _ => Err(Halt::impossible("an operator cannot start a pattern")),
        }
    }

    fn row_by_row(&self, operator: &Operator, batch: &Batch, output: &mut Output) -> Result {
        match operator {
            Operator::Ends { relationship, node } => self.ends(*relationship, *node, batch, output),
            Operator::Unwind { list, slot, null_gives_row } => {
                self.unwind(list, *slot, *null_gives_row, batch, output)
            }
            Operator::Call(call) => self.call(call, batch, output),
            Operator::Traverse(link) => match &link.kind {
                LinkKind::Repeat(repeat) => self.repeat(link, repeat, batch, output),
                LinkKind::Regular(regular) => self.regular(link, regular, batch, output),
                LinkKind::Select(select) => self.select(link, select, batch, output),
                LinkKind::Hop(_) => Err(Halt::impossible("a hop is not expanded")),
            },
            _ => Err(Halt::impossible("an operator cannot stream")),
        }
    }

    pub fn all_alive(&self, entity: Entity, ids: &[Id]) -> bool {
        let (alive, end) = (self.store.alive(entity), self.store.end(entity));
        if alive.count == end as usize {
            ids.iter().fold(true, |all, &id| all & (id < end))
        } else {
            ids.iter().all(|&id| alive.ids.contains(id))
        }
    }

    fn verify(&self, slot: Slot, of_type: Types, batch: Batch, keep: &Bitset) -> Result<Batch> {
        let column = batch.column(slot)?;
        if let Column::Ids(entity, ids) = column
            && entity.value(0).type_of() == of_type
            && self.all_alive(*entity, ids)
        {
            return Ok(batch.keeping(keep));
        }
        let passes: Vec<_> = (0..batch.len)
            .map(|index| self.may_match(&column.get(index), of_type))
            .try_collect()?;
        Ok(batch.select(passes.iter().copied(), keep))
    }

    fn may_match(&self, value: &Value, of_type: Types) -> Result<bool> {
        match value {
            Value::Null => Ok(false),
            _ if value.type_of() != of_type => Err(expected(&of_type.to_string(), value).into()),
            Value::List(items) => {
                self.budget.spend(items.len())?;
                items.iter().try_fold(true, |all, item| {
                    Ok(self.may_match(item, Types::RELATIONSHIP)? && all)
                })
            }
            _ => Ok(Entity::of(value)
                .is_some_and(|(entity, id)| self.store.alive(entity).ids.contains(id))),
        }
    }

    fn filter(
        &self,
        predicate: &Expr,
        tentative: bool,
        batch: Batch,
        keep: &Bitset,
    ) -> Result<Batch> {
        match self.truths(predicate, &batch) {
            Ok(truths) => Ok(batch.select(truths.iter().map(|truth| *truth == Some(true)), keep)),
            Err(halt) if tentative && halt.is_error() => {
                self.doubted.set(true);
                Ok(batch)
            }
            Err(halt) => Err(halt),
        }
    }

    fn recheck(&self, predicates: &[Expr], mut batch: Batch) -> Result<Batch> {
        for predicate in predicates {
            if self.doubted.get() && batch.len > 0 {
                let kept = positions(
                    self.truths(predicate, &batch)?.iter().map(|truth| *truth == Some(true)),
                );
                let weights = batch
                    .weights
                    .as_ref()
                    .map(|_| kept.iter().map(|&row| batch.weight(row as usize)).collect());
                batch = batch.spread(&kept);
                batch.weights = weights;
            }
        }
        Ok(batch)
    }

    fn project(&self, items: &[(Slot, Expr)], batch: Batch, keep: &Bitset) -> Result<Batch> {
        let mut columns = Vec::with_capacity(items.len());
        for (slot, expr) in items {
            columns.push((*slot, self.column(expr, &batch)?.into_owned()));
        }
        let mut batch = batch;
        columns.into_iter().for_each(|(slot, column)| batch.put(slot, column));
        Ok(batch.keeping(keep))
    }

    fn optional(
        &self,
        body: &Pipeline,
        origin: Slot,
        batch: Batch,
        keep: &Bitset,
        next: Next,
    ) -> Result {
        let mut unmatched = vec![true; batch.len];
        self.push(&body.steps, batch.clone().numbered(origin), &mut |found| {
            found.origins(origin)?.iter().for_each(|&row| unmatched[row as usize] = false);
            next(found.keeping(keep))
        })?;
        let mut padded = batch.select(unmatched.iter().copied(), keep);
        for slot in keep.iter() {
            if padded.find(slot).is_none() {
                padded.put(slot, Column::Constant(Value::Null));
            }
        }
        next(padded)
    }

    fn for_each_row(&self, body: &Pipeline, batch: &Batch, next: Next) -> Result {
        (0..batch.len).try_for_each(|index| {
            self.run(&body.steps, batch.row(index), &mut |mut found| {
                if batch.weight(index) > 1 {
                    let scaled = (0..found.len)
                        .map(|row| found.weight(row).saturating_mul(batch.weight(index)));
                    found.weights = Some(scaled.collect());
                }
                next(found)
            })
        })
    }

    fn ends(&self, relationship: Slot, node: Slot, batch: &Batch, output: &mut Output) -> Result {
        for (index, &relationship) in batch.ids(relationship)?.iter().enumerate() {
            for end in self.store.ends(relationship).into_iter().dedup() {
                output.set(node, Entity::Node.value(end))?;
                output.end_row(index)?;
            }
        }
        Ok(())
    }

    fn unwind(
        &self,
        list: &Expr,
        slot: Slot,
        null_gives_row: bool,
        batch: &Batch,
        output: &mut Output,
    ) -> Result {
        for index in 0..batch.len {
            let list = self.evaluate(list, &mut Row::new(batch, index))?;
            let items = match &list {
                Value::List(items) => items,
                Value::Null if !null_gives_row => &[][..],
                single => std::slice::from_ref(single),
            };
            for item in items {
                output.set(slot, item.clone())?;
                output.end_row(index)?;
            }
        }
        Ok(())
    }

    fn call(&self, call: &Call, batch: &Batch, output: &mut Output) -> Result {
        let mut procedures = self.environment.context.procedures.iter();
        let procedure = procedures.find(|procedure| procedure.name == call.name);
        let procedure = procedure.ok_or_else(|| Halt::impossible("a procedure is unknown"))?;
        for index in 0..batch.len {
            let arguments = self.evaluate_all(&call.arguments, &mut Row::new(batch, index))?;
            for (argument, input) in arguments.iter().zip(&procedure.inputs) {
                let widened =
                    if input.types.contains(Types::FLOAT) { Types::INTEGER } else { Types::NULL };
                if !(input.types | widened | Types::NULL).contains(argument.type_of()) {
                    return Err(expected(&input.types.to_string(), argument).into());
                }
            }
            if procedure.outputs.is_empty() {
                output.end_row(index)?;
                continue;
            }
            self.budget.spend(procedure.rows.len())?;
            for row in &procedure.rows {
                if row.iter().zip(&arguments).all(|(input, argument)| equivalent(input, argument)) {
                    for &(position, slot) in &call.yields {
                        output.set(
                            slot,
                            row.get(arguments.len() + position).cloned().unwrap_or_default(),
                        )?;
                    }
                    output.end_row(index)?;
                }
            }
        }
        Ok(())
    }
}

fn unique(slot: Slot, others: &[Slot], batch: Batch, keep: &Bitset) -> Result<Batch> {
    let mut passes = vec![true; batch.len];
    for &other in others {
        match (batch.column(slot)?, batch.column(other)?) {
            (Column::Ids(_, own), Column::Ids(_, other)) => {
                passes
                    .iter_mut()
                    .zip(own.iter().zip(other))
                    .for_each(|(pass, (own, other))| *pass &= own != other);
            }
            (own, other) => {
                for (index, pass) in passes.iter_mut().enumerate() {
                    let (own, other) = (own.get(index), other.get(index));
                    *pass &=
                        relationship_ids(&own).all(|id| !relationship_ids(&other).contains(&id));
                }
            }
        }
    }
    Ok(batch.select(passes.iter().copied(), keep))
}
