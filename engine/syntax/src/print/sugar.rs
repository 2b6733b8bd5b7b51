//! Prints the newer clauses and operators, which the tree holds as older forms.

use std::fmt::{Display, Formatter, Result, from_fn};

use cydiff_model::functions::type_text;
use cydiff_model::{Function, Value};

use super::expression::operand;
use super::pattern::inserted;
use super::{after, commas, joined, when};
use crate::ast::*;

pub(super) fn clause(f: &mut Formatter<'_>, kind: &ClauseKind, sugar: Sugar) -> Result {
    match sugar {
        Sugar::Finish => f.write_str("FINISH"),
        Sugar::Insert(patterns) => {
            write!(f, "INSERT {}", joined(patterns.iter().map(inserted), ", "))
        }
        Sugar::Filter(test) => write!(f, "FILTER {test}"),
        Sugar::Let(items) => write!(f, "LET {}", joined(items.iter().map(definition), ", ")),
        Sugar::RemoveKeys(items) => {
            let keys = items.iter().filter_map(SetItem::by_key);
            write!(f, "REMOVE {}", joined(keys.map(|(target, key)| keyed(target, &key[0])), ", "))
        }
        Sugar::OptionalCall => {
            let mut call = kind.clone();
            if let ClauseKind::Subquery { query, .. } = &mut call {
                query.branches.pop();
            }
            write!(f, "OPTIONAL {}", Clause::from(call))
        }
    }
}

fn definition(item: &Item) -> impl Display {
    from_fn(move |f| write!(f, "{} = {}", after("", &item.alias), item.expr))
}

pub(super) fn keyed(target: &Expr, key: &Expr) -> impl Display {
    from_fn(move |f| write!(f, "{}[{key}]", operand(target, Level::Postfix)))
}

/// A call, or the operator that is held as one.
pub(super) fn call(f: &mut Formatter<'_>, function: Function, arguments: &[Expr]) -> Result {
    use Function::*;
    let not = when(matches!(function, IsNotTyped | IsNotNormalized), "NOT ");
    match (function, arguments) {
        (Sugar, _) => commas(arguments).fmt(f),
        (Concatenate, [left, right]) => {
            write!(f, "{} || {}", operand(left, Level::Sum), operand(right, Level::Product))
        }
        (IsTyped | IsNotTyped, [left, Expr { kind: ExprKind::Literal(union), .. }])
            if let Some(union) = type_text(union) =>
        {
            // Not every version of Neo4j takes `WHEN IS ::`.
            let typed = if left.is_case_operand() { "TYPED" } else { "::" };
            write!(f, "{} IS {not}{typed} {union}", operand(left, Level::Sum))
        }
        (IsNormalized | IsNotNormalized, [left, form]) if let Some(form) = word(form) => {
            let form = from_fn(|f| if form == "NFC" { Ok(()) } else { write!(f, "{form} ") });
            write!(f, "{} IS {not}{form}NORMALIZED", operand(left, Level::Sum))
        }
        (Normalize, [text, form]) if let Some(form) = word(form) => {
            write!(f, "normalize({text}, {form})")
        }
        (TrimFrom, [ends, text, character @ ..]) if let Some(ends) = word(ends) => {
            write!(f, "trim({ends}{} FROM {text})", after(" ", &character.first()))
        }
        _ => write!(f, "{}({})", function.name(), commas(arguments)),
    }
}

/// The keyword that a string literal stands for.
fn word(expr: &Expr) -> Option<&str> {
    let ExprKind::Literal(Value::String(text)) = &expr.kind else { return None };
    text.bytes().all(|byte| byte.is_ascii_uppercase()).then_some(text)
}

pub(super) fn level(function: Function, arguments: &[Expr]) -> Level {
    use Function::*;
    match (function, arguments) {
        (Sugar, [marked]) => super::expression::level(marked),
        (Concatenate, _) => Level::Sum,
        (IsNormalized | IsNotNormalized, _) => Level::Predicate,
        // What follows a type could be read as more of it, so any operator encloses the test.
        (IsTyped | IsNotTyped, _) => Level::Or,
        _ => Level::Postfix,
    }
}

/// An expression before the `|` of a comprehension, which must not be read as joining types.
pub(super) fn before_pipe(expr: &Expr) -> impl Display {
    let is_typed =
        matches!(expr.kind, ExprKind::Function(Function::IsTyped | Function::IsNotTyped, _));
    super::parenthesized(is_typed, expr)
}

/// What follows `WHEN`. The operand of the `CASE` prints as nothing, which leaves a space.
pub(super) fn case_test(test: &Expr) -> impl Display {
    from_fn(move |f| {
        if test.tests_case_operand() {
            f.write_str(test.to_string().trim_start())
        } else {
            test.fmt(f)
        }
    })
}
