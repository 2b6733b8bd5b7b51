//! Prints expressions.

use std::fmt::{Display, Formatter, Result, from_fn};

use cydiff_model::Value;

use super::pattern::node_labels;
use super::sugar::{self, before_pipe, case_test};
use super::{after, commas, joined, name, parenthesized, when};
use crate::ast::*;

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let postfix = |target| operand(target, Level::Postfix);
        match &self.kind {
            ExprKind::Literal(Value::Integer(integer)) => integer.fmt(f),
            ExprKind::Literal(value) => value.fmt(f),
            ExprKind::Parameter(parameter) => write!(f, "${}", name(parameter)),
            ExprKind::Variable(variable) => name(variable).fmt(f),
            ExprKind::List(items) => {
                let items = items.iter().enumerate().map(|(position, item)| {
                    parenthesized(position == 0 && starts_like_comprehension(item), item)
                });
                write!(f, "[{}]", joined(items, ", "))
            }
            ExprKind::Map(entries) => {
                let entries = entries.iter().map(|(key, value)| entry(key, value));
                write!(f, "{{{}}}", joined(entries, ", "))
            }
            ExprKind::MapProjection(target, selectors) => {
                write!(f, "{} {{{}}}", postfix(target), commas(selectors))
            }
            ExprKind::Property(target, key) => write!(f, "{}.{}", postfix(target), name(key)),
            ExprKind::Index(target, index) => write!(f, "{}[{index}]", postfix(target)),
            ExprKind::Slice { list, from, to } => {
                write!(f, "{}[{}..{}]", postfix(list), after("", from), after("", to))
            }
            // A bare `|` could be taken for that of a comprehension.
            ExprKind::HasLabels(target, labels @ LabelExpr::Or(_)) => {
                write!(f, "{}:({labels})", postfix(target))
            }
            ExprKind::HasLabels(target, labels) => {
                write!(f, "{}:{}", postfix(target), node_labels(labels))
            }
            ExprKind::Unary(op, inner) => unary(f, *op, inner),
            ExprKind::Binary(op, left, right) => binary(f, *op, left, right),
            ExprKind::Comparison(first, rest) => comparison(f, first, rest),
            ExprKind::Case(case) => case.fmt(f),
            ExprKind::Function(function, arguments) => sugar::call(f, *function, arguments),
            ExprKind::Aggregate { aggregator, distinct, arguments } => {
                let (distinct, star) =
                    (when(*distinct, "DISTINCT "), when(arguments.is_empty(), "*"));
                write!(f, "{}({distinct}{star}{})", aggregator.name(), commas(arguments))
            }
            ExprKind::ListComprehension { source, filter, map } => {
                let filter = &filter.as_deref().map(before_pipe);
                write!(f, "[{source}{}{}]", after(" WHERE ", filter), after(" | ", map))
            }
            ExprKind::Quantified { quantifier, source, predicate } => {
                write!(f, "{quantifier}({source} WHERE {predicate})")
            }
            ExprKind::Reduce { accumulator, initial, source, step } => {
                write!(f, "reduce({accumulator} = {initial}, {source} | {step})")
            }
            ExprKind::Subquery(kind, query) => write!(f, "{kind} {{ {query} }}"),
            ExprKind::Pattern(pattern) => pattern.fmt(f),
            ExprKind::PatternComprehension { pattern, filter, map } => {
                let filter = &filter.as_deref().map(before_pipe);
                write!(f, "[{pattern}{} | {map}]", after(" WHERE ", filter))
            }
        }
    }
}

fn unary(f: &mut Formatter<'_>, op: UnaryOp, inner: &Expr) -> Result {
    match op {
        UnaryOp::Not => write!(f, "NOT {}", operand(inner, Level::Not)),
        UnaryOp::Minus => write!(f, "-{}", operand(inner, Level::Postfix)),
        UnaryOp::Plus => write!(f, "+{}", operand(inner, Level::Postfix)),
        UnaryOp::IsNull => write!(f, "{} IS NULL", operand(inner, Level::Sum)),
        UnaryOp::IsNotNull => write!(f, "{} IS NOT NULL", operand(inner, Level::Sum)),
    }
}

fn binary(f: &mut Formatter<'_>, op: BinaryOp, left: &Expr, right: &Expr) -> Result {
    // The grammar has no chains of predicates.
    let level = if op.level() == Level::Predicate { Level::Sum } else { op.level() };
    let like_pattern = op == BinaryOp::Subtract && ends_like_node(left, level);
    let left = parenthesized(like_pattern, operand(left, level));
    write!(f, "{left} {op} {}", operand(right, op.right_level()))
}

fn comparison(f: &mut Formatter<'_>, first: &Expr, rest: &[(ComparisonOp, Expr)]) -> Result {
    let mut left = first;
    for (op, right) in rest {
        let like_pattern = *op == ComparisonOp::Less && ends_like_node(left, Level::Predicate);
        write!(f, "{} {op} ", parenthesized(like_pattern, operand(left, Level::Predicate)))?;
        left = right;
    }
    operand(left, Level::Predicate).fmt(f)
}

/// An expression, in parentheses if it binds more loosely than its place requires.
pub(super) fn operand(expr: &Expr, required: Level) -> impl Display {
    parenthesized(level(expr) < required, expr)
}

pub(super) fn level(expr: &Expr) -> Level {
    match &expr.kind {
        ExprKind::Binary(op, ..) => op.level(),
        ExprKind::Function(function, arguments) => sugar::level(*function, arguments),
        ExprKind::Unary(UnaryOp::Not, _) => Level::Not,
        ExprKind::Pattern(pattern) if pattern.selector.is_none() => Level::Not,
        ExprKind::Comparison(..) => Level::Comparison,
        ExprKind::Unary(UnaryOp::IsNull | UnaryOp::IsNotNull, _) | ExprKind::HasLabels(..) => {
            Level::Predicate
        }
        ExprKind::Unary(..)
        | ExprKind::Literal(Value::Integer(_) | Value::Float(_))
        | ExprKind::Case(_) => Level::Sign,
        _ => Level::Postfix,
    }
}

/// Whether the operand's text ends in `(n:A)`, which a following `-` or `<` could make a pattern.
fn ends_like_node(expr: &Expr, required: Level) -> bool {
    match &expr.kind {
        kind if level(expr) < required => matches!(kind, ExprKind::HasLabels(..)),
        ExprKind::Binary(op, _, right) => ends_like_node(right, op.right_level()),
        ExprKind::Unary(UnaryOp::Minus | UnaryOp::Plus, inner) => {
            ends_like_node(inner, Level::Postfix)
        }
        _ => false,
    }
}

/// Whether the text may start with `x IN`.
fn starts_like_comprehension(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Binary(BinaryOp::In, left, _) => matches!(left.kind, ExprKind::Variable(_)),
        ExprKind::Binary(BinaryOp::And | BinaryOp::Or | BinaryOp::Xor, left, _)
        | ExprKind::Comparison(left, _) => starts_like_comprehension(left),
        _ => false,
    }
}

fn entry(key: &str, value: &Expr) -> impl Display {
    from_fn(move |f| write!(f, "{}: {value}", name(key)))
}

impl Display for Source {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{} IN {}", self.variable, before_pipe(&self.list))
    }
}

impl Display for MapSelector {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::All => f.write_str(".*"),
            Self::Property(key) => write!(f, ".{}", name(key)),
            Self::Entry(key, value) => entry(key, value).fmt(f),
            Self::Variable(variable) => variable.fmt(f),
        }
    }
}

impl Display for Case {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let (operand, otherwise) = (after(" ", &self.operand), after(" ELSE ", &self.otherwise));
        write!(f, "CASE{operand} {}{otherwise} END", joined(&self.arms, " "))
    }
}

impl Display for CaseArm {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "WHEN {} THEN {}", joined(self.when.iter().map(case_test), ", "), self.then)
    }
}

impl Display for Quantifier {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(match self {
            Self::All => "all",
            Self::Any => "any",
            Self::None => "none",
            Self::Single => "single",
        })
    }
}

impl Display for SubqueryKind {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(match self {
            Self::Exists => "EXISTS",
            Self::Count => "COUNT",
            Self::Collect => "COLLECT",
        })
    }
}
