//! Named path predicates, as a least fixed point that is computed on demand.
//!
//! A recursive call gets the answers found so far, and its caller runs again whenever those grow.
//! Any other call is first solved to the end, so it may stand under a negation.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use cydiff_model::{Value, limits};

use super::{Batch, Column, Executor, relationship_ids};
use crate::budget::{Budget, Halt, Holdings, Result};
use crate::storage::{Entity, Id};

/// Where does a predicate lead from a node, entered from one side of its pattern?
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Question {
    pub predicate: usize,
    pub side: usize,
    pub start: Id,
    /// The maps that each relationship must agree with, or null.
    pub constraints: Value,
}

/// Each end, with the relationships that lead to it if paths are told apart.
type Answers = BTreeSet<(Id, Vec<Id>)>;

#[derive(Default)]
pub struct Solver {
    solved: BTreeMap<Question, Rc<Answers>>,
    /// The fixed points in progress; each waits for the next.
    open: Vec<FixedPoint>,
    holdings: Holdings,
}

#[derive(Default)]
struct FixedPoint {
    numbers: BTreeMap<Question, usize>,
    entries: Vec<Entry>,
    /// The latest goes first, which answers a callee before its caller runs again.
    stale: BTreeSet<usize>,
    running: usize,
}

struct Entry {
    question: Question,
    answers: Rc<Answers>,
    callers: BTreeSet<usize>,
}

impl FixedPoint {
    fn entry(&mut self, question: Question) -> &mut Entry {
        let number = *self.numbers.entry(question).or_insert_with_key(|question| {
            self.entries.push(Entry {
                question: question.clone(),
                answers: Rc::default(),
                callers: BTreeSet::new(),
            });
            self.stale.insert(self.entries.len() - 1);
            self.entries.len() - 1
        });
        &mut self.entries[number]
    }

    fn next(&mut self) -> Option<Question> {
        self.running = self.stale.pop_last()?;
        Some(self.entries[self.running].question.clone())
    }
}

impl Solver {
    fn innermost(&mut self) -> Result<&mut FixedPoint> {
        self.open.last_mut().ok_or_else(|| Halt::impossible("no fixed point is being computed"))
    }

    fn record(&mut self, mut found: Answers, budget: &Budget) -> Result {
        let point = self.innermost()?;
        let entry = &mut point.entries[point.running];
        found.retain(|answer| !entry.answers.contains(answer));
        let size = found.iter().map(|(_, relationships)| 2 + relationships.len() / 4).sum();
        if !found.is_empty() {
            Rc::make_mut(&mut entry.answers).extend(found);
            point.stale.extend(&entry.callers);
        }
        self.holdings.grow(size, budget)
    }
}

impl Executor<'_> {
    pub(super) fn answers(&self, question: Question, recursive: bool) -> Result<Rc<Answers>> {
        let mut solver = self.solver.borrow_mut();
        if let Some(answers) = solver.solved.get(&question) {
            return Ok(answers.clone());
        }
        if recursive {
            let point = solver.innermost()?;
            let caller = point.running;
            let entry = point.entry(question);
            entry.callers.insert(caller);
            return Ok(entry.answers.clone());
        }
        let mut point = FixedPoint::default();
        point.entry(question.clone());
        solver.open.push(point);
        drop(solver);

        let outcome = self.iterate();
        let mut solver = self.solver.borrow_mut();
        let entries = solver.open.pop().unwrap_or_default().entries;
        outcome?;
        solver.solved.extend(entries.into_iter().map(|entry| (entry.question, entry.answers)));
        Ok(solver.solved[&question].clone())
    }

    fn iterate(&self) -> Result {
        loop {
            let Some(question) = self.solver.borrow_mut().innermost()?.next() else {
                return Ok(());
            };
            let found = self.run_predicate(question)?;
            self.solver.borrow_mut().record(found, self.budget)?;
        }
    }

    fn run_predicate(&self, question: Question) -> Result<Answers> {
        let body = &self.environment.plan.predicates[question.predicate].bodies[question.side];
        let (mut input, mut answers) = (Batch::unit(), Answers::new());
        input.put(body.start, Column::Constant(Entity::Node.value(question.start)));
        input.put(body.constraints, Column::Constant(question.constraints));
        self.push(&body.pipeline.steps, input, &mut |found| {
            let lists = found.column(body.relationships)?;
            for (index, &end) in found.ids(body.end)?.iter().enumerate() {
                let mut relationships: Vec<_> = relationship_ids(&lists.get(index)).collect();
                if question.side == 1 {
                    relationships.reverse();
                }
                answers.insert((end, relationships));
            }
            Ok(limits::check_rows(answers.len())?)
        })?;
        Ok(answers)
    }
}
