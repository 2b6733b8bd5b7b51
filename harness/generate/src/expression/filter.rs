//! The conditions of `WHERE`. Most hold for the witness row, so that some row gets through.

use std::cmp::Ordering;

use cydiff_model::{Feature, Types, Value};
use cydiff_syntax::ast::{BinaryOp, ComparisonOp, Expr, ExprKind, UnaryOp};

use super::boolean::COMPARISONS;
use crate::builder::Builder;
use crate::scope::Binding;
use crate::types::*;

impl Builder<'_> {
    pub fn filter(&mut self) -> Expr {
        use Feature::*;
        let filter = self.apply(&[
            (48, true, Self::fact),
            (40, self.is_repetitive, |it| it.recall(BOOLEAN)),
            (self.if_terse(12, 3), true, |it| Some(it.constant_filter())),
            (5, true, |it| {
                let value = it.derived_from_variable()?;
                Some(it.tested(value))
            }),
            (16, true, |it| Some(it.truth())),
            (20, self.is_ill_typed, |it| it.mistyped(BOOLEAN)),
            (12, true, |it| it.joined(BinaryOp::And)),
            (12, true, |it| it.joined(BinaryOp::Or)),
            (2, self.has(Xor), |it| it.joined(BinaryOp::Xor)),
            (4, true, |it| Some(Expr::unary(UnaryOp::Not, it.truth()))),
            (2, true, |it| Some(Expr::unary(UnaryOp::IsNull, it.truth()))),
            (8, self.has(PatternPredicates), |it| it.perhaps_negated(Self::pattern_predicate)),
            (8, self.has(ExistsSubquery), |it| it.perhaps_negated(Self::exists)),
        ]);
        filter.unwrap_or_else(|| Expr::literal(true))
    }

    /// A planner may fold it away, and take more with it than it should.
    fn constant_filter(&mut self) -> Expr {
        match self.dice.count(self.if_terse(&[3, 4, 1, 3], &[6, 1, 1, 3])) {
            0 => self.spell(true.into()),
            1 => self.spell(false.into()),
            2 => self.spell(Value::Null),
            _ => Expr::compare(ComparisonOp::Equal, self.small(&[1, 1, 0]), self.small(&[1])),
        }
    }

    fn joined(&mut self, op: BinaryOp) -> Option<Expr> {
        self.deeper(|it| {
            let mut sides = [it.fact().unwrap_or_else(|| it.filter()), it.filter()];
            if it.dice.chance(50) {
                sides.reverse();
            }
            let [left, right] = sides;
            Some(Expr::binary(op, left, right))
        })
    }

    fn perhaps_negated(&mut self, build: fn(&mut Self) -> Option<Expr>) -> Option<Expr> {
        let test = self.deeper(build)?;
        Some(if self.dice.chance(35) { Expr::unary(UnaryOp::Not, test) } else { test })
    }

    /// A predicate on one variable.
    pub fn truth_about(&mut self, binding: &Binding) -> Expr {
        if self.dice.chance(25) {
            return self.condition();
        }
        let (subject, of_type) = self.aspect(binding);
        if self.dice.chance(12) {
            return Expr::unary(self.dice.one_of(&[UnaryOp::IsNotNull, UnaryOp::IsNull]), subject);
        }
        self.compared(subject, of_type, of_type)
    }

    /// The variable itself, or one of its properties if it has any.
    pub fn aspect(&mut self, binding: &Binding) -> (Expr, Type) {
        if KEYED.accepts(binding.of_type) && !self.dice.chance(12) {
            let key = self.own_key(binding).unwrap_or_else(|| self.key());
            return (binding.expr().property(key.name), key.of_type);
        }
        (binding.expr(), binding.of_type)
    }

    /// A predicate that holds for the witness row.
    fn fact(&mut self) -> Option<Expr> {
        let binding = self.binding_where(|binding| binding.witness.is_some())?;
        let fact = self.fact_about(&binding)?;
        Some(self.remember(fact, BOOLEAN))
    }

    pub fn fact_about(&mut self, binding: &Binding) -> Option<Expr> {
        let witness = binding.witness.as_ref()?;
        if binding.of_type == NODE
            && self.uses(Feature::LabelPredicates, 14)
            && let Some(labels) = self.labels_fitting(NODE, Some(witness))
        {
            return Some(ExprKind::HasLabels(binding.expr().into(), labels).into());
        }
        let (subject, of_type) = self.aspect(binding);
        let value = self.witness(&subject)?;
        if value.is_null() {
            return Some(Expr::unary(UnaryOp::IsNull, subject));
        }
        let is_constant =
            !of_type.is_graph_part() && of_type.base != Types::ANY || is_scalar(&value);
        self.apply_to(
            (&subject, &value, of_type),
            &[
                (10, is_constant, |it, (subject, value, of_type)| {
                    let other = if it.dice.chance(45) { it.value(of_type) } else { value.clone() };
                    let op = it.op_that_holds(value, &other)?;
                    Some(Expr::compare(op, subject.clone(), it.spell(other)))
                }),
                (2, is_constant, |it, (subject, value, of_type)| {
                    let other = it.value(of_type);
                    let op = it.op_that_holds(&other, value)?;
                    Some(Expr::compare(op, it.spell(other), subject.clone()))
                }),
                (8, true, |it, (subject, value, of_type)| {
                    let other = it.property(of_type).or_else(|| it.variable(of_type));
                    let other = other.filter(|other| other != subject)?;
                    let op = it.op_that_holds(value, &it.witness(&other)?)?;
                    Some(Expr::compare(op, subject.clone(), other))
                }),
                (3, is_constant, |it, (subject, value, of_type)| {
                    let mut items = it.several(&[1, 3, 2], |it| it.value(of_type));
                    items.insert(it.dice.between(0, items.len()), value.clone());
                    if it.dice.chance(25) {
                        items = it.padded(items, of_type);
                    }
                    Some(Expr::binary(BinaryOp::In, subject.clone(), it.spell(items.into())))
                }),
                (
                    8,
                    of_type == STRING && self.has(Feature::StringPredicates),
                    |it, (subject, ..)| it.string_predicate_on(subject.clone()),
                ),
                (2, is_constant || binding.may_be_null, |_, (subject, ..)| {
                    Some(Expr::unary(UnaryOp::IsNotNull, subject.clone()))
                }),
            ],
        )
    }

    fn op_that_holds(&mut self, left: &Value, right: &Value) -> Option<ComparisonOp> {
        use ComparisonOp::*;
        let Some(ordering) = ordering(left, right) else {
            return (!left.is_null() && !right.is_null()).then_some(if left == right {
                Equal
            } else {
                NotEqual
            });
        };
        self.dice.among(COMPARISONS.into_iter().filter(|op| match op {
            Equal => ordering.is_eq(),
            NotEqual => ordering.is_ne(),
            Less => ordering.is_lt(),
            LessOrEqual => ordering.is_le(),
            Greater => ordering.is_gt(),
            GreaterOrEqual => ordering.is_ge(),
        }))
    }
}

fn is_scalar(value: &Value) -> bool {
    (Types::NUMBER | Types::STRING | Types::BOOLEAN).contains(value.type_of())
}

/// Near enough to Cypher's: a wrong guess only costs a row.
fn ordering(left: &Value, right: &Value) -> Option<Ordering> {
    match (left, right) {
        (Value::Integer(left), Value::Float(right)) => (*left as f64).partial_cmp(right),
        (Value::Float(left), Value::Integer(right)) => left.partial_cmp(&(*right as f64)),
        (Value::Float(left), Value::Float(right)) => left.partial_cmp(right),
        (Value::Integer(_), Value::Integer(_))
        | (Value::String(_), Value::String(_))
        | (Value::Boolean(_), Value::Boolean(_)) => Some(left.cmp(right)),
        _ => None,
    }
}
