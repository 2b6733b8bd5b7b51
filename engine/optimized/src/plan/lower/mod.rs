//! From the syntax tree to operators: names become slots and symbols, and parameters constants.

mod chain;
mod expression;
mod pattern;
mod projection;
mod regular;
mod selector;
mod update;

use cydiff_model::{Name, Rulings, UnwindNull};
use cydiff_syntax::ast::{self, ClauseKind, Statement};
use cydiff_syntax::{Checked, Context};
use hashbrown::HashMap;

use super::combine::combine_rows;
use super::optimize::{Demand, Optimizer};
use super::{Aggregation, Call, Operator, Pipeline, Plan, Slot, Update};
use crate::Settings;
use crate::bitset::Bitset;
use crate::budget::{Halt, Result};
use crate::expression::{Expr, Names};
use crate::storage::{Store, Symbol, Token};

/// What each variable stands for: a slot, or the parts of a path.
type Scope = HashMap<Name, Expr>;

pub struct Lowering<'a> {
    statement: &'a Statement,
    context: &'a Context<'a>,
    optimizer: Optimizer<'a>,
    names: Names,
    new_names: HashMap<Name, Symbol>,
    scope: Scope,
    /// What a subquery sees throughout.
    outer: Scope,
    /// In an aggregating projection: the scope of its input, and the aggregates met so far.
    grouping: Option<(Scope, Vec<Aggregation>)>,
    never_null: Bitset,
    /// The named predicate that is being lowered.
    predicate: Option<usize>,
    calls: regular::Calls,
}

/// The rows that a query gives: an alias and a slot for each column, if it ends in `RETURN`.
type Returned = Vec<(Name, Slot)>;

impl<'a> Lowering<'a> {
    pub fn new(
        statement: &'a Statement,
        context: &'a Context,
        settings: &'a Settings,
        store: &'a Store,
    ) -> Self {
        Self {
            statement,
            context,
            optimizer: Optimizer::new(store, settings, statement),
            names: Names::default(),
            new_names: HashMap::new(),
            scope: Scope::new(),
            outer: Scope::new(),
            grouping: None,
            never_null: Bitset::default(),
            predicate: None,
            calls: regular::Calls::of(&statement.path_predicates),
        }
    }

    pub fn plan(mut self, query: &Checked) -> Result<Plan> {
        let predicates = self.named_predicates()?;
        let (mut pipeline, returned) = self.query(&query.statement.query)?;
        let slots = || returned.iter().map(|(_, slot)| *slot);
        self.optimizer.optimize(&mut pipeline, &mut Demand::rows_of(slots()))?;
        if self.optimizer.rewrites.combining {
            combine_rows(&mut pipeline);
        }
        let columns = query.columns.iter().cloned().zip(slots()).collect();
        let mut new_names: Vec<_> = self.new_names.into_iter().collect();
        new_names.sort_unstable_by_key(|(_, symbol)| *symbol);
        let new_names = new_names.into_iter().map(|(name, _)| name).collect();
        Ok(Plan { pipeline, columns, predicates, new_names, names: self.names })
    }

    fn rulings(&self) -> Rulings {
        self.context.dialect.rulings
    }

    fn next_slot(&self) -> Slot {
        self.names.0.len() as Slot
    }

    fn slot(&mut self, name: Option<&Name>) -> Slot {
        self.names.0.push(name.cloned());
        self.next_slot() - 1
    }

    /// A new slot, which the variable stands for from now on.
    fn declare(&mut self, variable: Option<&ast::Variable>) -> Slot {
        let slot = self.slot(variable.map(|variable| &variable.name));
        if let Some(variable) = variable {
            self.bind(&variable.name, slot);
        }
        slot
    }

    fn bind(&mut self, name: &Name, slot: Slot) {
        self.scope.insert(name.clone(), Expr::slot(slot));
    }

    fn bound(&self, variable: Option<&ast::Variable>) -> Option<Slot> {
        self.scope.get(&variable?.name)?.as_slot()
    }

    fn token(&mut self, name: &Name) -> Token {
        let store = self.optimizer.store;
        let next = store.next_symbol() + self.new_names.len() as Symbol;
        let symbol = store
            .symbol(name)
            .unwrap_or_else(|| *self.new_names.entry(name.clone()).or_insert(next));
        Token { name: name.clone(), symbol }
    }

    fn query(&mut self, query: &ast::Query) -> Result<(Pipeline, Returned)> {
        if let [only] = &query.branches[..] {
            return self.branch(only);
        }
        let (mut branches, mut united) = (Vec::new(), Returned::new());
        for clauses in &query.branches {
            let (mut branch, returned) = self.branch(clauses)?;
            if branches.is_empty() {
                united = returned
                    .iter()
                    .map(|(name, _)| (name.clone(), self.slot(Some(name))))
                    .collect();
            }
            let copies =
                united.iter().zip(returned).map(|((_, to), (_, from))| (*to, Expr::slot(from)));
            branch.push(Operator::Project(copies.collect()));
            branches.push(branch);
        }
        let mut pipeline = Pipeline::from([Operator::Union(branches)]);
        if query.distinct && !united.is_empty() {
            let keys = united.iter().map(|(_, slot)| (*slot, Expr::slot(*slot))).collect();
            pipeline.push(Operator::Aggregate(super::Grouping {
                keys,
                aggregations: Vec::new(),
                enough: None,
            }));
        }
        Ok((pipeline, united))
    }

    /// Clauses that see the present scope, and leave it as it is.
    fn branch(&mut self, clauses: &[ast::Clause]) -> Result<(Pipeline, Returned)> {
        let enclosing = std::mem::replace(&mut self.outer, self.scope.clone());
        let (mut pipeline, mut returned) = (Pipeline::default(), Returned::new());
        for clause in clauses {
            match &clause.kind {
                ClauseKind::Return(projection) => {
                    returned = self.projection(projection, &mut pipeline)?
                }
                other => self.clause(other, &mut pipeline)?,
            }
        }
        self.scope = std::mem::replace(&mut self.outer, enclosing);
        Ok((pipeline, returned))
    }

    fn clause(&mut self, clause: &ClauseKind, pipeline: &mut Pipeline) -> Result {
        match clause {
            ClauseKind::Match(clause) => self.match_clause(clause, pipeline)?,
            ClauseKind::Unwind { list, variable } => {
                let null_gives_row = self.rulings().unwind_null == UnwindNull::OneRow;
                let list = self.expr(list)?;
                pipeline.push(Operator::Unwind {
                    list,
                    slot: self.declare(Some(variable)),
                    null_gives_row,
                });
            }
            ClauseKind::With(projection) | ClauseKind::Return(projection) => {
                self.projection(projection, pipeline)?;
            }
            ClauseKind::Call(call) => self.call(call, pipeline)?,
            ClauseKind::Subquery { query, .. } => {
                let (body, returned) = self.query(query)?;
                returned.iter().for_each(|(name, slot)| self.bind(name, *slot));
                let unit = returned.is_empty();
                pipeline.push(if unit {
                    Operator::Update(Update::Each(body))
                } else {
                    Operator::Apply(body)
                });
            }
            update => pipeline.push(Operator::Update(self.update(update)?)),
        }
        Ok(())
    }

    fn call(&mut self, call: &ast::ProcedureCall, pipeline: &mut Pipeline) -> Result {
        let unknown = || Halt::impossible("a procedure or one of its outputs is unknown");
        let mut procedures = self.context.procedures.iter();
        let procedure =
            procedures.find(|procedure| procedure.name == call.name).ok_or_else(unknown)?;
        let arguments = self.exprs(call.arguments.iter().flatten())?;
        let mut yields = Vec::new();
        for item in &call.yields {
            let position =
                procedure.outputs.iter().position(|output| output.name == item.field.name);
            let slot = self.declare(Some(item.alias.as_ref().unwrap_or(&item.field)));
            yields.push((position.ok_or_else(unknown)?, slot));
        }
        pipeline.push(Operator::Call(Call { name: call.name.clone(), arguments, yields }));
        self.filter(call.filter.as_ref(), pipeline)
    }

    fn filter(&mut self, filter: Option<&ast::Expr>, pipeline: &mut Pipeline) -> Result {
        for predicate in self.conjuncts(filter)? {
            pipeline.push(Operator::Filter { predicate, tentative: false });
        }
        Ok(())
    }
}
