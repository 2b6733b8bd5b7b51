//! Running a plan. Batches of rows are pushed through streaming operators into a sink; a sink's
//! result feeds the next stretch of the pipeline. Writes wait for all the reads before them.

mod accumulate;
mod aggregate;
mod automaton;
mod batch;
mod combine;
mod count;
mod expand;
mod fixed_point;
mod items;
mod join;
mod key_set;
mod lookup;
mod marks;
mod numbering;
mod output;
mod page;
mod regular;
mod repeat;
mod scan;
mod select;
mod shortest;
mod sink;
mod sort;
mod stream;
mod sum;
mod update;
mod writer;

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

pub use accumulate::count_value;
pub use batch::{Batch, relationship_ids};
use cydiff_model::{DisputedValues, MapEquality, Rulings, Table};
use cydiff_syntax::Context;
use cydiff_syntax::ast::Direction;
pub use page::non_negative;

use crate::Settings;
use crate::budget::{Budget, Holdings, Result};
use crate::column::{Column, positions};
use crate::expression::{Rules, Tables};
use crate::plan::{Operator, Plan, Step};
use crate::settings::scramble;
use crate::storage::{LabelTest, Neighbours, Store};

/// Each streaming step calls the next, so this many bound the depth of the stack.
const DEEPEST_PIPELINE: usize = 100;

/// Takes the batches that an operator gives.
pub type Next<'a> = &'a mut dyn FnMut(Batch) -> Result;

/// What stays the same throughout a statement.
pub struct Environment<'a> {
    plan: &'a Plan,
    context: &'a Context<'a>,
    settings: &'a Settings,
    random_draws: AtomicU64,
}

/// Reads the graph on one thread. What it remembers is true only until the next write.
pub struct Executor<'a> {
    pub store: &'a Store,
    pub environment: &'a Environment<'a>,
    pub budget: &'a Budget,
    is_worker: bool,
    /// Whether a tentative predicate has met an error.
    doubted: Cell<bool>,
    /// Whether a repetition has been cut short by its horizon.
    truncated: Cell<bool>,
    join_tables: Memo<join::JoinTable>,
    pub tables: RefCell<Tables>,
    automata: Memo<automaton::Automaton>,
    solver: RefCell<fixed_point::Solver>,
}

/// What has been built for some operators, by their address in the plan.
struct Memo<T>(RefCell<BTreeMap<usize, Rc<T>>>);

impl<T> Memo<T> {
    fn new() -> Self {
        Self(RefCell::default())
    }

    fn get<K>(&self, operator: &K, build: impl FnOnce() -> Result<T>) -> Result<Rc<T>> {
        let address = std::ptr::from_ref(operator).addr();
        if let Some(built) = self.0.borrow().get(&address) {
            return Ok(built.clone());
        }
        let built = Rc::new(build()?);
        self.0.borrow_mut().insert(address, built.clone());
        Ok(built)
    }
}

pub fn execute(
    plan: &Plan,
    store: &mut Store,
    context: &Context,
    settings: &Settings,
) -> Result<Table> {
    if plan.pipeline.writes() {
        plan.new_names.iter().for_each(|name| _ = store.intern(name));
    }
    let seed = scramble(settings.clock.since_epoch.as_nanos() as u64);
    let environment = &Environment { plan, context, settings, random_draws: AtomicU64::new(seed) };
    let budget = &Budget::new(settings.steps);
    let batches =
        writer::Writer { store, environment, budget }.run(&plan.pipeline, Batch::unit())?;

    let mut table = Table {
        columns: plan.columns.iter().map(|(name, _)| name.clone()).collect(),
        ..Table::default()
    };
    let mut holdings = Holdings::default();
    for batch in batches.iter().filter(|_| !plan.columns.is_empty()) {
        let columns =
            plan.columns.iter().map(|(_, slot)| batch.column(*slot)).collect::<Result<Vec<_>>>()?;
        for index in 0..batch.len {
            let row: Vec<_> = columns.iter().map(|column| column.get(index)).collect();
            for value in &row {
                budget.spend_on(value)?;
                holdings.add(value, budget)?;
                store.describe(value, &mut table.entities);
            }
            table.rows.push(row);
        }
    }
    Ok(table)
}

impl Environment<'_> {
    /// From 0 up to 1. The clock seeds it, so that a run with a fixed clock can be repeated.
    pub fn random(&self) -> f64 {
        (scramble(self.random_draws.fetch_add(1, Ordering::Relaxed)) >> 11) as f64
            / (1u64 << 53) as f64
    }
}

impl<'a> Executor<'a> {
    fn new(store: &'a Store, environment: &'a Environment, budget: &'a Budget) -> Self {
        Self {
            store,
            environment,
            budget,
            is_worker: false,
            doubted: Cell::new(false),
            truncated: Cell::new(false),
            join_tables: Memo::new(),
            tables: RefCell::default(),
            automata: Memo::new(),
            solver: RefCell::default(),
        }
    }

    pub fn settings(&self) -> &'a Settings {
        self.environment.settings
    }

    pub fn rulings(&self) -> Rulings {
        self.environment.context.dialect.rulings
    }

    #[inline]
    pub fn rules(&self) -> Rules {
        let Rulings { map_equality, disputed_values, .. } = self.rulings();
        Rules {
            nulls_equal: map_equality == MapEquality::NullsEqual,
            as_neo4j: disputed_values == DisputedValues::Neo4j,
        }
    }

    fn neighbours<'t>(
        &'t self,
        direction: Direction,
        types: Option<&'t LabelTest>,
    ) -> Neighbours<'t> {
        self.store.neighbours(direction, types, self.settings())
    }

    /// Runs steps that do not write. If any of them gathers its rows, the input must be one row.
    pub fn run(&self, steps: &[Step], input: Batch, next: Next) -> Result {
        if !steps.iter().any(|step| step.operator.gathers()) {
            return self.push(steps, input, next);
        }
        let (rest, batches) = self.through_sinks(steps, vec![input.clone()], &input)?;
        batches.into_iter().try_for_each(|batch| self.push(rest, batch, next))
    }

    /// All the rows that the steps give, without weights. `outer` is a subquery's outer row.
    fn collect(&self, steps: &[Step], batches: Vec<Batch>, outer: &Batch) -> Result<Vec<Batch>> {
        let (rest, batches) = self.through_sinks(steps, batches, outer)?;
        Ok(self.fill(rest, batches, page::Buffer::default())?.batches)
    }

    /// Runs up to the last step that gathers its rows. Returns the steps that are left.
    fn through_sinks<'s>(
        &self,
        mut steps: &'s [Step],
        mut batches: Vec<Batch>,
        outer: &Batch,
    ) -> Result<(&'s [Step], Vec<Batch>)> {
        while let Some(position) = steps.iter().position(|step| step.operator.gathers()) {
            let (before, Step { operator, keep }) = (&steps[..position], &steps[position]);
            batches = match operator {
                Operator::Aggregate(grouping) => self
                    .fill(before, batches, aggregate::Groups::new(grouping))?
                    .finish(self, outer, keep)?,
                Operator::Sort(sort) => {
                    let sorter =
                        sort::Sorter::new(&sort.keys, self.window(&sort.page, outer)?, keep);
                    self.fill(before, batches, sorter)?.finish(self)
                }
                Operator::Combine(node) => {
                    self.fill(before, batches, combine::Weights::of(*node))?.finish(self)
                }
                Operator::Page(page) => {
                    self.fill(before, batches, page::Buffer::of(self.window(page, outer)?))?.batches
                }
                _ => batches,
            };
            steps = &steps[position + 1..];
        }
        Ok((steps, batches))
    }

    /// Pushes a batch through streaming steps.
    fn push(&self, steps: &[Step], batch: Batch, next: Next) -> Result {
        if batch.len == 0 {
            return Ok(());
        }
        self.budget.spend(batch.cost())?;
        if steps.len() > DEEPEST_PIPELINE {
            return self.push_in_stages(steps, batch, next);
        }
        match steps.split_first() {
            Some((step, rest)) => {
                self.stream(step, batch, &mut |output| self.push(rest, output, next))
            }
            None => next(batch),
        }
    }

    /// Holds the rows between stretches of a long pipeline, to spare the stack.
    fn push_in_stages(&self, steps: &[Step], batch: Batch, next: Next) -> Result {
        let mut stages = steps.chunks(DEEPEST_PIPELINE);
        let held = stages.try_fold(vec![batch], |batches, stage| {
            self.fill(stage, batches, page::Buffer::default()).map(|buffer| buffer.batches)
        })?;
        held.into_iter().try_for_each(next)
    }
}
