//! Lowering expressions.

use std::sync::Arc;

use cydiff_model::{Aggregator, Map, Value, limits};
use cydiff_syntax::ast::{self, ExprKind, LabelExpr, MapSelector, SubqueryKind};

use super::Lowering;
use crate::budget::{Halt, Result};
use crate::expression::{Expr, Op, Rules, Subquery, binary, float, unary};
use crate::plan::optimize::Demand;
use crate::plan::{Aggregation, Operator, Pipeline, Slot};
use crate::storage::LabelTest;

impl Lowering<'_> {
    pub(super) fn exprs<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e ast::Expr>,
    ) -> Result<Vec<Expr>> {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    pub(super) fn optional(&mut self, expr: Option<&ast::Expr>) -> Result<Option<Expr>> {
        expr.map(|expr| self.expr(expr)).transpose()
    }

    pub(super) fn conjuncts(&mut self, filter: Option<&ast::Expr>) -> Result<Vec<Expr>> {
        self.exprs(filter.into_iter().flat_map(ast::Expr::conjuncts))
    }

    fn or_default(&mut self, expr: Option<&ast::Expr>, default: impl Into<Value>) -> Result<Expr> {
        Ok(self.optional(expr)?.unwrap_or_else(|| Expr::constant(default)))
    }

    pub(super) fn expr(&mut self, expr: &ast::Expr) -> Result<Expr> {
        let unbound = || Halt::impossible("a variable or a parameter is unbound");
        let (op, operands) = match &expr.kind {
            ExprKind::Literal(value) => return Ok(Expr::constant(value.clone())),
            ExprKind::Parameter(name) => {
                return Ok(Expr::constant(
                    self.context.parameters.get(name).ok_or_else(unbound)?.clone(),
                ));
            }
            ExprKind::Variable(name) => return self.scope.get(name).cloned().ok_or_else(unbound),
            ExprKind::List(items) => (Op::List, self.exprs(items)?),
            ExprKind::Map(entries) => {
                let keys = entries.iter().map(|(key, _)| key.clone()).collect();
                (Op::Map(keys), self.exprs(entries.iter().map(|(_, value)| value))?)
            }
            ExprKind::MapProjection(source, selectors) => self.map_projection(source, selectors)?,
            ExprKind::Property(subject, key) => {
                (Op::Property(self.token(key)), vec![self.expr(subject)?])
            }
            ExprKind::Index(subject, index) => (Op::Index, self.exprs([&**subject, index])?),
            ExprKind::Slice { list, from, to } => {
                let list = self.expr(list)?;
                let from = self.or_default(from.as_deref(), 0)?;
                (Op::Slice, vec![list, from, self.or_default(to.as_deref(), i64::MAX)?])
            }
            ExprKind::HasLabels(subject, labels) => {
                (Op::HasLabels(self.labels(labels)), vec![self.expr(subject)?])
            }
            ExprKind::Unary(op, operand) => (Op::Unary(*op), vec![self.expr(operand)?]),
            ExprKind::Binary(op, left, right) => {
                (Op::Binary(*op), vec![self.expr(left)?, self.expr(right)?])
            }
            ExprKind::Comparison(first, rest) => {
                let op = match &rest[..] {
                    [(op, _)] => Op::Compare(*op),
                    _ => Op::Chain(rest.iter().map(|(op, _)| *op).collect()),
                };
                (op, self.exprs([&**first].into_iter().chain(rest.iter().map(|(_, next)| next)))?)
            }
            ExprKind::Case(case) => self.case(case)?,
            ExprKind::Function(function, arguments) => {
                (Op::Function(*function), self.exprs(arguments)?)
            }
            ExprKind::Aggregate { aggregator, distinct, arguments } => {
                return self.aggregate(*aggregator, *distinct, arguments);
            }
            ExprKind::ListComprehension { source, filter, map } => {
                let (list, item) = self.source(source)?;
                let filter = self.or_default(filter.as_deref(), true)?;
                let result = self.optional(map.as_deref())?.unwrap_or(Expr::slot(item));
                (Op::Comprehension(item), vec![list, filter, result])
            }
            ExprKind::Quantified { quantifier, source, predicate } => {
                let (list, item) = self.source(source)?;
                (Op::Quantified(*quantifier, item), vec![list, self.expr(predicate)?])
            }
            ExprKind::Reduce { accumulator, initial, source, step } => {
                let initial = self.expr(initial)?;
                let (list, item) = self.source(source)?;
                let accumulator = self.declare(Some(accumulator));
                (Op::Reduce { accumulator, item }, vec![list, initial, self.expr(step)?])
            }
            ExprKind::Subquery(kind, query) => {
                (Op::Subquery(self.subquery(*kind, query)?), Vec::new())
            }
            ExprKind::Pattern(_) | ExprKind::PatternComprehension { .. } => {
                return Err(Halt::impossible("a pattern is left in an expression"));
            }
        };
        let expr = Expr::new(op, operands);
        let folded = self.optimizer.rewrites.folding.then(|| fold(&expr)).flatten();
        Ok(folded.map_or(expr, Expr::constant))
    }

    fn source(&mut self, source: &ast::Source) -> Result<(Expr, Slot)> {
        Ok((self.expr(&source.list)?, self.declare(Some(&source.variable))))
    }

    pub(super) fn labels(&mut self, labels: &LabelExpr) -> LabelTest {
        match labels {
            LabelExpr::Label(name) => LabelTest::Is(self.token(name)),
            LabelExpr::Wildcard => LabelTest::Wildcard,
            LabelExpr::Not(labels) => LabelTest::Not(Box::new(self.labels(labels))),
            LabelExpr::And(all) => {
                LabelTest::And(all.iter().map(|labels| self.labels(labels)).collect())
            }
            LabelExpr::Or(any) => {
                LabelTest::Or(any.iter().map(|labels| self.labels(labels)).collect())
            }
        }
    }

    fn case(&mut self, case: &ast::Case) -> Result<(Op, Vec<Expr>)> {
        let has_operand = case.operand.is_some();
        let mut operands = self.exprs(&case.operand)?;
        for arm in &case.arms {
            let tests = self.exprs(&arm.when)?;
            if has_operand {
                operands.push(Expr::new(Op::List, tests));
            } else {
                operands.extend(tests);
            }
            operands.push(self.expr(&arm.then)?);
        }
        operands.extend(self.exprs(&case.otherwise)?);
        Ok((Op::Case { has_operand }, operands))
    }

    fn map_projection(
        &mut self,
        source: &ast::Expr,
        selectors: &[MapSelector],
    ) -> Result<(Op, Vec<Expr>)> {
        let (source, subject) = (self.expr(source)?, self.slot(None));
        let (mut keys, mut values) = (Vec::new(), Vec::new());
        for selector in selectors {
            let (key, value) = match selector {
                MapSelector::All => continue,
                MapSelector::Property(key) => {
                    (key, Expr::new(Op::Property(self.token(key)), [Expr::slot(subject)]))
                }
                MapSelector::Entry(key, value) => (key, self.expr(value)?),
                MapSelector::Variable(_) => {
                    return Err(Halt::impossible("a map projection has sugar"));
                }
            };
            keys.push(key.clone());
            values.push(value);
        }
        let all = selectors.contains(&MapSelector::All);
        Ok((Op::MapProjection { subject, all }, vec![source, Expr::new(Op::Map(keys), values)]))
    }

    /// Adds an aggregate to the grouping, and stands for its result.
    fn aggregate(
        &mut self,
        aggregator: Aggregator,
        distinct: bool,
        arguments: &[ast::Expr],
    ) -> Result<Expr> {
        let (input, mut aggregations) =
            self.grouping.take().ok_or_else(|| Halt::impossible("an aggregate is out of place"))?;
        let output = std::mem::replace(&mut self.scope, input);
        let mut arguments = self.exprs(arguments)?;
        if aggregator == Aggregator::Count && !distinct {
            // `count(n)` is then `count(*)`, and may leave `n` unused.
            arguments.retain(|argument| {
                !argument.as_slot().is_some_and(|slot| self.never_null.contains(slot))
            });
        }
        let slot = self.slot(None);
        aggregations.push(Aggregation { slot, aggregator, distinct, arguments });
        self.grouping = Some((std::mem::replace(&mut self.scope, output), aggregations));
        Ok(Expr::slot(slot))
    }

    fn subquery(&mut self, kind: SubqueryKind, query: &ast::Query) -> Result<Arc<Subquery>> {
        let (mut body, returned) = self.query(query)?;
        let result =
            returned.first().filter(|_| kind == SubqueryKind::Collect).map(|(_, slot)| *slot);
        let origin = self.slot(None);
        let mut demand = Demand::rows_of(result.into_iter().chain([origin]));
        demand.duplicates = kind != SubqueryKind::Exists;
        self.optimizer.optimize(&mut body, &mut demand)?;
        demand.slots.remove(origin);
        let origin =
            (self.optimizer.rewrites.semi_join && suits_batches(kind, &body)).then_some(origin);
        Ok(Arc::new(Subquery { kind, body, reads: demand.slots, result, origin }))
    }
}

/// An `EXISTS` that may find many rows is better off alone, where it stops at the first.
fn suits_batches(kind: SubqueryKind, body: &Pipeline) -> bool {
    let mut expansions = 0;
    for step in &body.steps {
        expansions += match &step.operator {
            Operator::Traverse(link) if link.hop().is_some() => usize::from(!link.closes),
            Operator::Intersect(_) | Operator::Lookup(_) => 1,
            Operator::Traverse(_)
            | Operator::Scan(_)
            | Operator::Relationships(_)
            | Operator::Unwind { .. } => 2,
            Operator::Verify { .. }
            | Operator::Ends { .. }
            | Operator::Count { .. }
            | Operator::Unique { .. }
            | Operator::Filter { .. }
            | Operator::Recheck(_)
            | Operator::Project(_) => 0,
            _ => return false,
        };
    }
    kind == SubqueryKind::Count || kind == SubqueryKind::Exists && expansions <= 1
}

/// The value of an expression over constants, where that is cheap and raises no error.
fn fold(expr: &Expr) -> Option<Value> {
    if !expr.operands.iter().all(|operand| operand.as_constant().is_some()) {
        return None;
    }
    let mut values = expr.operands.iter().filter_map(Expr::as_constant).cloned();
    match &expr.op {
        Op::List => limits::check_value(values.collect()).ok(),
        Op::Map(keys) => {
            limits::check_value(keys.iter().cloned().zip(values).collect::<Map>().into()).ok()
        }
        Op::Unary(op) => unary(*op, &values.next()?).ok(),
        Op::Binary(op) => {
            let mut numbers = values.filter(|value| float(value).is_some());
            binary(*op, &numbers.next()?, &numbers.next()?, Rules::default()).ok()
        }
        _ => None,
    }
}
