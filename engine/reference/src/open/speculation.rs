//! Errors that only another order of evaluation meets.
//!
//! An engine may fold a constant that no row reaches, evaluate a branch that is not taken, or try
//! a predicate on rows that something else would have dropped. To find such errors, each predicate
//! is tried on every combination of values that its variables could have.

use std::collections::BTreeSet;

use cydiff_model::{ErrorKind, Name, Path, Stop, Value};
use cydiff_syntax::ast::{Case, Clause, ClauseKind, Element, Expr, ExprKind, Pattern, Source};
use cydiff_syntax::visit::{self, Visit};
use hashbrown::HashMap;
use itertools::Itertools;

use super::{Evaluator, Record, Table};
use crate::Result;

/// The most combinations on which one expression is tried.
const MOST_COMBINATIONS: usize = 4_000;

/// The values that each variable has had, or could have had.
#[derive(Default)]
pub struct Domains {
    values: HashMap<Name, BTreeSet<Value>>,
    /// The variables that are defined with no look at the graph.
    constants: BTreeSet<Name>,
    /// Set while a clause is surveyed, which covers its subqueries too.
    surveying: bool,
}

impl Evaluator<'_> {
    /// Meets the errors that a clause could raise on the graph as it now is.
    pub(super) fn speculate(&self, clause: &Clause, input: &Table) -> Result<()> {
        let Some(domains) = self.domains.as_ref().filter(|it| !it.borrow().surveying) else {
            return Ok(());
        };
        let mut survey =
            Survey { evaluator: self, domains: domains.take(), in_predicate: false, stop: None };
        domains.borrow_mut().surveying = true;
        for (name, value) in input.candidates().flat_map(Record::bindings) {
            survey.add(name, [value.clone()]);
        }
        // An expression tried out of turn obliges no engine to fail.
        let required = self.open.required.get();
        survey.clause_with_predicates(clause);
        self.open.required.set(required);
        *domains.borrow_mut() = survey.domains;
        survey.stop.map_or(Ok(()), Err)
    }

    /// Meets the errors of the branches that a `CASE` does not take.
    pub(super) fn speculate_on_branches(&self, case: &Case, record: &Record) -> Result<()> {
        if self.domains.is_some() {
            let operand = case.operand.as_ref().map(|it| self.term(it, record)).transpose()?;
            for arm in &case.arms {
                self.applies(arm, operand.as_ref(), record)?;
            }
            for branch in case.arms.iter().map(|arm| &arm.then).chain(&case.otherwise) {
                self.term(branch, record)?;
            }
        }
        Ok(())
    }
}

struct Survey<'e, 'a> {
    evaluator: &'e Evaluator<'a>,
    domains: Domains,
    in_predicate: bool,
    stop: Option<Stop>,
}

impl Survey<'_, '_> {
    fn clause_with_predicates(&mut self, clause: &Clause) {
        if matches!(clause.kind, ClauseKind::Match(_)) || self.domains.values.is_empty() {
            for predicate in &self.evaluator.statement.path_predicates {
                self.add(&predicate.name.name, self.short_paths());
                self.visit_pattern(&predicate.pattern);
                self.predicate(&predicate.filter);
            }
        }
        self.visit_clause(clause);
    }

    fn add(&mut self, name: &Name, values: impl IntoIterator<Item = Value>) {
        let values = Vec::from_iter(values);
        self.stop = self.stop.take().or(self.evaluator.open.budget.acts(2 * values.len()).err());
        self.domains.values.entry(name.clone()).or_default().extend(values);
    }

    /// The records that an expression could meet, over those of its variables that are known.
    fn combinations(&self, expr: &Expr) -> Vec<Record> {
        let names = expr.variables();
        let known: Vec<_> =
            names.iter().filter_map(|name| self.domains.values.get_key_value(name)).collect();
        let count = known.iter().map(|(_, values)| values.len()).fold(1, usize::saturating_mul);
        self.evaluator.open.note_unbounded(self.in_predicate && count > MOST_COMBINATIONS);
        let points =
            known.iter().map(|(_, values)| values.iter().cloned()).multi_cartesian_product();
        let records =
            points.map(|point| Record::default().with_all(known.iter().map(|it| it.0).zip(point)));
        records.take(MOST_COMBINATIONS).collect()
    }

    /// The values of an expression over its combinations. Its errors count where an engine can meet
    /// them: in a predicate, in a constant, or as a type error that none escapes.
    fn results(&mut self, expr: &Expr) -> Vec<Value> {
        let open = &self.evaluator.open;
        let known = open.failures.borrow().len();
        let (mut values, mut count) = (Vec::new(), 0);
        for record in self.combinations(expr) {
            count += 1;
            let value = self.evaluator.term(expr, &record);
            match value.and_then(|value| open.attempt(open.shape(&value))) {
                Ok(value) => values.extend(value),
                // A variable of a subquery or an aggregate is not bound out here.
                Err(Stop::Impossible(_)) => {}
                Err(stop) => self.stop = Some(stop),
            }
        }
        if !self.in_predicate && !self.is_constant(expr) {
            let is_certain = count > 0 && values.iter().all(Value::is_null);
            let met = open.failures.borrow_mut().split_off(known);
            let certain = met
                .into_iter()
                .filter(|it| is_certain && open.error(*it).kind == ErrorKind::TypeError);
            let certain: Vec<_> = certain.collect();
            open.failures.borrow_mut().extend(certain);
        }
        values
    }

    fn is_constant(&self, expr: &Expr) -> bool {
        let footprint = super::footprint::Footprint::of(|it| it.visit_expr(expr));
        !footprint.roams
            && !expr.has_aggregate()
            && expr.variables().is_subset(&self.domains.constants)
    }

    fn define(&mut self, name: &Name, expr: &Expr, unwound: bool) {
        let mut values = self.results(expr);
        if unwound {
            let items = |list: Value| self.evaluator.open.members(&list).unwrap_or(vec![list]);
            values = values.into_iter().flat_map(items).collect();
        }
        if self.is_constant(expr) {
            self.domains.constants.insert(name.clone());
        }
        self.add(name, values);
    }

    fn iterate(&mut self, source: &Source) {
        self.define(&source.variable.name, &source.list, true);
    }

    fn predicate(&mut self, predicate: &Option<Expr>) {
        let outer = std::mem::replace(&mut self.in_predicate, true);
        for conjunct in predicate.iter().flat_map(Expr::conjuncts) {
            self.visit_expr(conjunct);
            // A conjunct that is no boolean fails as a predicate, though not as a value.
            for value in self.results(conjunct) {
                let truth = self.evaluator.truth(&Expr::literal(value), &Record::default());
                self.stop = self.stop.take().or(truth.err());
            }
        }
        self.in_predicate = outer;
    }

    fn short_paths(&self) -> Vec<Value> {
        let store = self.evaluator.store();
        let empty = store
            .graph()
            .nodes
            .keys()
            .map(|id| Path { nodes: vec![*id], relationships: Vec::new() });
        let hops = store.graph().relationships.iter().flat_map(|(id, it)| {
            [[it.source, it.target], [it.target, it.source]]
                .map(|ends| Path { nodes: ends.to_vec(), relationships: vec![*id] })
        });
        empty.chain(hops).map(Value::from).collect()
    }

    /// A pattern's variable may be tried on any entity of its sort.
    fn bind(&mut self, elements: &[Element]) {
        for element in elements {
            let store = self.evaluator.store();
            let (variable, values): (_, Vec<Value>) = match element {
                Element::Node(node) => {
                    (&node.variable, store.graph().nodes.keys().map(|id| (*id).into()).collect())
                }
                Element::Relationship(it) => {
                    let ids = store.graph().relationships.keys().map(|id| Value::from(*id));
                    (
                        &it.variable,
                        ids.map(|id| if it.length.is_some() { vec![id].into() } else { id })
                            .collect(),
                    )
                }
                Element::Group(group) => {
                    self.bind(&group.elements);
                    (&group.variable, self.short_paths())
                }
                Element::Regular(..) => continue,
            };
            variable.iter().for_each(|it| self.add(&it.name, values.iter().cloned()));
        }
    }

    /// Outside a quantified group, its variables are lists.
    fn wrap(&mut self, group: &Element) {
        for name in group.variables() {
            let values = self.domains.values.remove(&name).unwrap_or_default().into_iter();
            self.add(
                &name,
                values.map(|it| if matches!(it, Value::List(_)) { it } else { vec![it].into() }),
            );
        }
    }

    /// Adds what the patterns match with no `WHERE`, for the sake of long paths and lists.
    fn add_matches(&mut self, patterns: &[Pattern]) {
        for pattern in patterns
            .iter()
            .filter(|it| it.variable.is_some() || it.elements.iter().any(is_flexible))
        {
            match self.evaluator.expand(std::slice::from_ref(pattern), &Record::default()) {
                Ok(matches) => matches
                    .candidates()
                    .flat_map(Record::bindings)
                    .for_each(|(name, value)| self.add(name, [value.clone()])),
                Err(Stop::Impossible(_)) => {}
                Err(stop) => self.stop = Some(stop),
            }
        }
    }
}

impl<'q> Visit<'q> for Survey<'_, '_> {
    fn visit_clause(&mut self, clause: &'q Clause) {
        match &clause.kind {
            ClauseKind::Match(it) => {
                it.patterns.iter().for_each(|pattern| self.bind(&pattern.elements));
                it.patterns.iter().for_each(|pattern| self.visit_pattern(pattern));
                if it.filter.is_some() {
                    self.add_matches(&it.patterns);
                }
                return self.predicate(&it.filter);
            }
            ClauseKind::Unwind { list, variable } | ClauseKind::Foreach { list, variable, .. } => {
                self.define(&variable.name, list, true);
            }
            ClauseKind::With(it) | ClauseKind::Return(it) => {
                for item in &it.items {
                    item.alias.iter().for_each(|alias| self.define(&alias.name, &item.expr, false));
                }
                self.predicate(&it.filter);
            }
            ClauseKind::Call(call) => self.predicate(&call.filter),
            _ => {}
        }
        visit::walk_clause(self, clause);
    }

    fn visit_pattern(&mut self, pattern: &'q Pattern) {
        self.bind(&pattern.elements);
        pattern.variable.iter().for_each(|path| self.add(&path.name, self.short_paths()));
        visit::walk_pattern(self, pattern);
    }

    fn visit_element(&mut self, element: &'q Element) {
        let outer = std::mem::replace(&mut self.in_predicate, true);
        visit::walk_element(self, element);
        self.in_predicate = outer;
        match element {
            Element::Node(node) => self.predicate(&node.filter),
            Element::Relationship(relationship) => self.predicate(&relationship.filter),
            Element::Group(group) => self.predicate(&group.filter),
            Element::Regular(..) => {}
        }
        if matches!(element, Element::Group(group) if group.quantifier.is_some()) {
            self.wrap(element);
        }
    }

    fn visit_expr(&mut self, expr: &'q Expr) {
        match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Parameter(_) => return,
            ExprKind::ListComprehension { source, .. }
            | ExprKind::Quantified { source, .. }
            | ExprKind::Reduce { source, .. } => self.iterate(source),
            _ => {}
        }
        if self.stop.is_none() && !matches!(expr.kind, ExprKind::Subquery(..)) {
            self.results(expr);
        }
        visit::walk_expr(self, expr);
    }
}

fn is_flexible(element: &Element) -> bool {
    match element {
        Element::Node(_) => false,
        Element::Relationship(relationship) => relationship.length.is_some(),
        Element::Group(_) | Element::Regular(..) => true,
    }
}
