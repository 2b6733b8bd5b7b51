//! Expressions as text, for `explain`.

use cydiff_model::{Name, Value, quote_name};
use cydiff_syntax::ast::UnaryOp;
use itertools::Itertools;

use super::{Expr, Op};
use crate::plan::Slot;
use crate::storage::LabelTest;

/// The variable that each slot was made for, if any.
#[derive(Debug, Default)]
pub struct Names(pub Vec<Option<Name>>);

impl Names {
    pub fn slot(&self, slot: Slot) -> String {
        self.0[slot as usize].as_ref().map_or_else(|| format!("_{slot}"), ToString::to_string)
    }

    pub fn list<'a>(&self, exprs: impl IntoIterator<Item = &'a Expr>) -> String {
        exprs.into_iter().map(|expr| self.expr(expr)).join(", ")
    }

    pub fn expr(&self, expr: &Expr) -> String {
        let plain = |index: usize| self.expr(&expr.operands[index]);
        let nested = |index: usize| match expr.operands[index].op {
            Op::Binary(_) | Op::Compare(_) | Op::Chain(_) | Op::Unary(_) => {
                format!("({})", plain(index))
            }
            _ => plain(index),
        };
        let all = || self.list(&expr.operands);
        let source = |item: &Slot| format!("{} IN {}", self.slot(*item), plain(0));
        match &expr.op {
            Op::Constant(Value::List(items)) if items.len() > 10 => {
                format!("[{} items]", items.len())
            }
            Op::Constant(value) => value.to_string(),
            Op::Slot(slot) => self.slot(*slot),
            Op::List => format!("[{}]", all()),
            Op::Map(keys) => {
                let entry =
                    |(index, key): (_, &Name)| format!("{}: {}", quote_name(key), plain(index));
                format!("{{{}}}", keys.iter().enumerate().map(entry).join(", "))
            }
            Op::MapProjection { subject, all } => {
                let star = if *all { ".* and " } else { "" };
                format!("project({} AS {}, {star}{})", plain(0), self.slot(*subject), plain(1))
            }
            Op::Property(key) => format!("{}.{}", nested(0), quote_name(&key.name)),
            Op::Index => format!("{}[{}]", nested(0), plain(1)),
            Op::Slice => format!("{}[{}..{}]", nested(0), plain(1), plain(2)),
            Op::HasLabels(test) => format!("{}:{}", nested(0), show_labels(test)),
            Op::Unary(UnaryOp::Not) => format!("NOT {}", nested(0)),
            Op::Unary(UnaryOp::Minus) => format!("-{}", nested(0)),
            Op::Unary(UnaryOp::Plus) => format!("+{}", nested(0)),
            Op::Unary(UnaryOp::IsNull) => format!("{} IS NULL", nested(0)),
            Op::Unary(UnaryOp::IsNotNull) => format!("{} IS NOT NULL", nested(0)),
            Op::Binary(op) => format!("{} {op} {}", nested(0), nested(1)),
            Op::Compare(op) => format!("{} {op} {}", nested(0), nested(1)),
            Op::Chain(ops) => {
                let signs = ops.iter().map(ToString::to_string);
                (0..=ops.len()).map(nested).interleave(signs).join(" ")
            }
            Op::Case { .. } => format!("case({})", all()),
            Op::Function(function) => format!("{}({})", function.name(), all()),
            Op::Comprehension(item) => {
                format!("[{} WHERE {} | {}]", source(item), plain(1), plain(2))
            }
            Op::Quantified(quantifier, item) => {
                let name = format!("{quantifier:?}").to_lowercase();
                format!("{name}({} WHERE {})", source(item), plain(1))
            }
            Op::Reduce { accumulator, item } => {
                let accumulator = self.slot(*accumulator);
                format!("reduce({accumulator} = {}, {} | {})", plain(1), source(item), plain(2))
            }
            Op::Subquery(subquery) => {
                let kind = format!("{:?}", subquery.kind).to_uppercase();
                format!("{kind} {{{}}}", self.nested(&subquery.body))
            }
            Op::Path => format!("path({})", all()),
            Op::Agrees => format!("agrees({})", all()),
        }
    }
}

pub fn show_labels(test: &LabelTest) -> String {
    match test {
        LabelTest::Is(token) => quote_name(&token.name).to_string(),
        LabelTest::Wildcard => "%".into(),
        LabelTest::Not(test) => format!("!{}", show_labels(test)),
        LabelTest::And(tests) => format!("({})", tests.iter().map(show_labels).join("&")),
        LabelTest::Or(tests) => format!("({})", tests.iter().map(show_labels).join("|")),
    }
}
