//! The order in which an update takes its rows. Only rows that can affect each other are permuted.

use std::collections::BTreeSet;
use std::slice;

use cydiff_model::{Name, Types, Value};
use cydiff_syntax::ast::{Clause, ClauseKind, Element, Expr, ExprKind, Merge, Variable};
use cydiff_syntax::visit::{self, Visit};
use hashbrown::HashMap;
use itertools::Itertools;

use super::footprint::{Footprint, actions, operands};
use super::rows::stacks;
use super::update::Update;
use super::{Clauses, Evaluator, Pending, Record, Table};
use crate::Result;
use crate::store::blurred;

/// What one row brings to an update.
struct Turn {
    record: Record,
    /// The values that the update takes from the record.
    inputs: Vec<Value>,
    /// The entities that it changes, and the pattern that it merges. `None` if they may be any.
    written: Option<BTreeSet<Value>>,
    /// The entities that it may read, if the update reads what it writes.
    read: Vec<Value>,
}

impl Evaluator<'_> {
    /// An order of the rows, for clauses that run on one row after another.
    pub(super) fn schedule(&self, clauses: Clauses, table: Table) -> Result<Vec<Record>> {
        let clause = match clauses {
            Clauses::One(clause) => clause,
            Clauses::Body(body) => {
                return self.schedule_update(body, self.open.arrange(table)?, true);
            }
        };
        match clause.kind {
            ClauseKind::Match(_) | ClauseKind::Unwind { .. } | ClauseKind::Call(_) => {
                self.open.rows(table, Record::signature)
            }
            ClauseKind::Delete { .. } => {
                self.schedule_update(slice::from_ref(clause), table, false)
            }
            _ => self.schedule_update(slice::from_ref(clause), table, true),
        }
    }

    fn schedule_update(
        &self,
        clauses: &[Clause],
        table: Table,
        checks_each_row: bool,
    ) -> Result<Vec<Record>> {
        let ties = self.open.ties(table, Record::signature)?;
        if !self.open.is_lazy() || ties.iter().all(|tie| tie.len() < 2) {
            return Ok(ties.into_iter().concat());
        }
        let update = Update::of(clauses);
        if update.merge.is_none() && update.footprint.commutes() {
            return Ok(match checks_each_row && update.footprint.strands {
                true => self.any_first(ties),
                false => ties.into_iter().concat(),
            });
        }
        let mut scheduled = Vec::new();
        for tie in ties {
            let turns = tie.into_iter().map(|record| self.turn(&update, record));
            for group in conflicting_groups(turns.collect::<Result<_>>()?) {
                scheduled
                    .extend(self.order_turns(&update, group)?.into_iter().map(|turn| turn.record));
            }
        }
        Ok(scheduled)
    }

    /// A `DELETE` that runs once for each row may check its nodes each time. If that can fail after
    /// some rows, it can after one of them alone, so all that matters is which comes first.
    fn any_first(&self, mut ties: Vec<Vec<Record>>) -> Vec<Record> {
        for tie in &mut ties {
            let first = self.open.pick(tie.len());
            tie.rotate_left(first);
        }
        ties.into_iter().concat()
    }

    /// Where rows only overwrite the same places, all that matters is which comes last.
    fn order_turns(&self, update: &Update, group: Vec<Turn>) -> Result<Vec<Turn>> {
        let targets = |turn: &Turn| {
            let targets = update.footprint.writes.iter().map(|write| variable(write.target));
            targets.map(|name| turn.record.get(name?).cloned()).collect::<Option<Vec<_>>>()
        };
        let overwrite = matches!(update.clauses, [Clause { kind: ClauseKind::Set(_), .. }])
            && !update.sees_itself
            && matches!(group.iter().map(targets).all_equal_value(), Ok(Some(_)));
        let inputs = |turn: &Turn| turn.inputs.clone();
        if overwrite {
            Ok(self.open.choose_last(group, inputs))
        } else {
            self.open.permute(group, inputs)
        }
    }

    fn turn(&self, update: &Update, record: Record) -> Result<Turn> {
        let mut inputs =
            Inputs { evaluator: self, update, record: &record, values: Ok(Vec::new()) };
        update.clauses.iter().for_each(|clause| inputs.visit_clause(clause));
        let mut inputs = inputs.values?;
        let mut read = Vec::new();
        if update.sees_itself {
            inputs.iter().for_each(|input| self.entities(input, &mut read));
        }
        if update.yields_by_order {
            inputs = record.signature().0;
        }
        Ok(Turn { written: self.written(update, &record)?, read, inputs, record })
    }

    fn written(&self, update: &Update, record: &Record) -> Result<Option<BTreeSet<Value>>> {
        if update.sees_itself && update.footprint.roams {
            return Ok(None);
        }
        let mut written = Vec::new();
        if let Some(merge) = update.merge {
            if !update.footprint.commutes() && self.may_find_own_entity(merge, record) {
                return Ok(None);
            }
            let Some(instance) = self.instance(merge, record)? else { return Ok(None) };
            written.push(instance);
        }
        for write in &update.footprint.writes {
            let Some(name) = variable(write.target) else { return Ok(None) };
            match record.get(name) {
                Some(target) => self.entities(target, &mut written),
                None if update.is_private(name, record) => {}
                None => return Ok(None),
            }
        }
        Ok(Some(written.into_iter().collect()))
    }

    /// Whether the actions use both what the pattern finds and an entity of that sort from the
    /// record. One row may then find what another holds.
    fn may_find_own_entity(&self, merge: &Merge, record: &Record) -> bool {
        let (mut held, mut found) = (Vec::new(), Types::empty());
        for name in action_variables(merge) {
            let mut elements = merge.pattern.elements.iter();
            match (record.get(&name), elements.find(|it| it.variables().contains(&name))) {
                (Some(value), _) => self.entities(value, &mut held),
                (None, Some(Element::Node(_))) => found |= Types::NODE,
                (None, Some(_)) => found |= Types::RELATIONSHIP,
                (None, None) => found |= Types::ENTITY,
            }
        }
        held.iter().any(|entity| found.contains(entity.type_of()))
    }

    /// A key that two rows share if one could match what the other's `MERGE` creates.
    fn instance(&self, merge: &Merge, record: &Record) -> Result<Option<Value>> {
        let mut parts = Vec::new();
        for element in &merge.pattern.elements {
            let (variable, properties) = match element {
                Element::Node(node) => (&node.variable, &node.properties),
                Element::Relationship(relationship) => (&None, &relationship.properties),
                _ => return Ok(None),
            };
            parts.extend(variable.as_ref().and_then(|it| record.get(&it.name)).cloned());
            if let Some(map) = properties {
                if map.variables().iter().any(|name| record.get(name).is_none()) {
                    return Ok(None);
                }
                parts.push(self.term(map, record)?);
            }
        }
        let parts: Option<Vec<_>> = parts.iter().map(blurred).collect();
        Ok(parts.map(|parts| parts.into_iter().sorted().collect()))
    }

    /// Every entity that a value holds, or may turn out to.
    fn entities(&self, value: &Value, found: &mut Vec<Value>) {
        let inside: Vec<Value> = match (value, self.open.pending(value)) {
            _ if Types::ENTITY.contains(value.type_of()) => return found.push(value.clone()),
            (Value::List(items), _) => items.to_vec(),
            (Value::Map(map), _) => map.values().cloned().collect(),
            (Value::Path(path), _) => ids(&path.nodes).chain(ids(&path.relationships)).collect(),
            (Value::Graphlet(part), _) => {
                ids(&part.nodes).chain(ids(&part.relationships)).collect()
            }
            (_, Some(Pending::List { items, .. })) => items.iter().flatten().cloned().collect(),
            (_, Some(Pending::OneOf { options, .. })) => options,
            (_, Some(Pending::Chosen(chosen))) => vec![chosen],
            _ => Vec::new(),
        };
        inside.iter().for_each(|part| self.entities(part, found));
    }
}

/// Gathers the values of the largest expressions that no turn can change.
struct Inputs<'e, 'a> {
    evaluator: &'e Evaluator<'a>,
    update: &'e Update<'e>,
    record: &'e Record,
    values: Result<Vec<Value>>,
}

impl<'q> Visit<'q> for Inputs<'_, '_> {
    fn visit_expr(&mut self, expr: &'q Expr) {
        let own = Footprint::of(|it| it.visit_expr(expr));
        let is_fixed = !own.roams && !own.sees(&self.update.footprint) && !expr.has_aggregate();
        if !is_fixed || expr.variables().iter().any(|name| self.record.get(name).is_none()) {
            return visit::walk_expr(self, expr);
        }
        match (self.evaluator.term(expr, self.record), &mut self.values) {
            (Ok(value), Ok(values)) => values.push(value),
            (Err(stop), _) => self.values = Err(stop),
            (_, Err(_)) => {}
        }
    }

    fn visit_variable(&mut self, variable: &'q Variable) {
        if let Ok(values) = &mut self.values {
            values.extend(self.record.get(&variable.name).cloned());
        }
    }
}

/// Groups the turns so that no two in different groups touch a place that either writes.
fn conflicting_groups(turns: Vec<Turn>) -> Vec<Vec<Turn>> {
    if turns.iter().any(|turn| turn.written.is_none()) {
        return vec![turns];
    }
    let mut writers = HashMap::new();
    for (index, turn) in turns.iter().enumerate() {
        writers.extend(turn.written.iter().flatten().map(|place| (place.clone(), index)));
    }
    let mut leaders: Vec<usize> = (0..turns.len()).collect();
    let leader = |leaders: &[usize], mut index: usize| {
        while leaders[index] != index {
            index = leaders[index];
        }
        index
    };
    for (index, turn) in turns.iter().enumerate() {
        for writer in
            turn.written.iter().flatten().chain(&turn.read).filter_map(|it| writers.get(it))
        {
            let (one, other) = (leader(&leaders, index), leader(&leaders, *writer));
            leaders[one.max(other)] = one.min(other);
        }
    }
    let led: Vec<_> = turns
        .into_iter()
        .enumerate()
        .map(|(index, turn)| (leader(&leaders, index), turn))
        .collect();
    let groups = stacks(led, |(leader, _)| *leader).into_iter();
    groups.map(|group| group.into_iter().rev().map(|(_, turn)| turn).collect()).collect()
}

fn action_variables(merge: &Merge) -> BTreeSet<Name> {
    actions(merge).flat_map(operands).flat_map(Expr::variables).collect()
}

fn variable(expr: &Expr) -> Option<&Name> {
    match &expr.kind {
        ExprKind::Variable(name) => Some(name),
        _ => None,
    }
}

fn ids<'i, Id: Copy + Into<Value> + 'i>(
    ids: impl IntoIterator<Item = &'i Id>,
) -> impl Iterator<Item = Value> {
    ids.into_iter().map(|id| (*id).into())
}
