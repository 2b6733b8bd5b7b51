//! Simpler expressions.

use cydiff_model::{Aggregator, Value};
use cydiff_syntax::ast::*;
use itertools::chain;

use super::{Simplify, changed, fewer, some_of};
use crate::tree::{Part, operands, projection_of};

impl Simplify for Expr {
    fn simpler(&self) -> Vec<Self> {
        let constants = [0.into(), true.into(), false.into(), Value::Null].map(Self::literal);
        let inner = operands(self);
        let deeper: Vec<Self> = inner.iter().flat_map(operands).collect();
        let own = own_forms(&self.kind).into_iter().map(Self::from);
        chain!(
            inner,
            constants,
            [ExprKind::List(Vec::new()).into()],
            deeper,
            own,
            unrolled(&self.kind)
        )
        .collect()
    }
}

/// The expression for a value, if it has one.
pub(super) fn written(value: &Value) -> Option<Expr> {
    let mut statement = cydiff_syntax::parse(&format!("RETURN {value}")).ok()?;
    Some(projection_of(statement.query.branches[0].first_mut()?)?.items.pop()?.expr)
}

/// The same kind of expression with less in it.
fn own_forms(expr: &ExprKind) -> Vec<ExprKind> {
    match expr.clone() {
        ExprKind::Literal(value) => value.simpler().into_iter().map(ExprKind::Literal).collect(),
        ExprKind::List(items) => some_of(&items).map(ExprKind::List).collect(),
        ExprKind::Map(entries) => fewer(&entries).map(ExprKind::Map).collect(),
        ExprKind::MapProjection(target, selectors) => {
            some_of(&selectors).map(|rest| ExprKind::MapProjection(target.clone(), rest)).collect()
        }
        ExprKind::Slice { list, from, to } => vec![
            ExprKind::Slice { list: list.clone(), from: None, to },
            ExprKind::Slice { list, from, to: None },
        ],
        ExprKind::Comparison(first, rest) => {
            let lefts = chain([&*first], rest.iter().map(|(_, operand)| operand));
            let links = lefts.zip(&rest).flat_map(|(left, (op, right))| {
                let ops = [*op, ComparisonOp::Less, ComparisonOp::Equal];
                ops.map(|op| Expr::compare(op, left.clone(), right.clone()).kind)
            });
            links.collect()
        }
        ExprKind::Case(case) => {
            simpler_cases(&case).map(|case| ExprKind::Case(case.into())).collect()
        }
        ExprKind::Function(function, arguments) => {
            fewer(&arguments).map(|rest| ExprKind::Function(function, rest)).collect()
        }
        ExprKind::Aggregate { aggregator, distinct, arguments } => {
            let first = arguments.iter().take(1).cloned().collect();
            let count = |distinct, arguments| ExprKind::Aggregate {
                aggregator: Aggregator::Count,
                distinct,
                arguments,
            };
            let plain = ExprKind::Aggregate { aggregator, distinct: false, arguments };
            vec![count(false, Vec::new()), plain, count(distinct, first)]
        }
        ExprKind::ListComprehension { source, filter, map } => vec![
            ExprKind::ListComprehension { source: source.clone(), filter: None, map },
            ExprKind::ListComprehension { source, filter, map: None },
        ],
        ExprKind::PatternComprehension { pattern, map, .. } => {
            vec![ExprKind::PatternComprehension { pattern, filter: None, map }]
        }
        _ => Vec::new(),
    }
}

fn simpler_cases(case: &Case) -> impl Iterator<Item = Case> {
    let single = case.arms.iter().enumerate().flat_map(move |(position, arm)| {
        some_of(&arm.when).map(move |when| changed(case, |case| case.arms[position].when = when))
    });
    let shorter = some_of(&case.arms).map(|arms| Case { arms, ..case.clone() });
    chain!(shorter, [Case { otherwise: None, ..case.clone() }], single)
}

/// The body of an iteration, for one item of its list.
fn unrolled(expr: &ExprKind) -> Vec<Expr> {
    let (source, bodies) = match expr.clone() {
        ExprKind::ListComprehension { source, filter, map } => {
            (source, chain(filter, map).map(|body| *body).collect())
        }
        ExprKind::Quantified { source, predicate, .. } => (source, vec![*predicate]),
        ExprKind::Reduce { accumulator, initial, source, mut step } => {
            step.substitute(&accumulator.name, &initial);
            (source, vec![*step])
        }
        _ => return Vec::new(),
    };
    let items = operands(&source.list);
    let for_item = |(body, item): (&Expr, &Expr)| {
        changed(body, |body| body.substitute(&source.variable.name, item))
    };
    itertools::iproduct!(&bodies, &items).map(for_item).collect()
}
