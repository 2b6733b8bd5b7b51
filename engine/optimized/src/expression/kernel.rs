//! Operators on typed columns, in tight loops. Each gives `None` for what it does not cover, and for
//! a failure: that is found again row by row, where it gets its message.

use std::borrow::Cow;
use std::sync::Arc;

use cydiff_model::{Function, Types, Value};
use cydiff_syntax::ast::{BinaryOp, ComparisonOp, UnaryOp};

use super::arithmetic::{on_floats, on_integers};
use super::logic::not;
use super::{Op, order};
use crate::column::{Code, Column, Dictionary, NULL_CODE, all};
use crate::storage::NULL;

pub fn kernel(op: &Op, operands: &[&Column], len: usize) -> Option<Column> {
    match (op, operands) {
        (Op::Unary(op @ (UnaryOp::IsNull | UnaryOp::IsNotNull)), [operand]) => {
            let wanted = *op == UnaryOp::IsNotNull;
            Some(operand.presence(len).map_or(Column::Constant(wanted.into()), |present| {
                Column::Truths(present.iter().map(|&present| Some(present == wanted)).collect())
            }))
        }
        (Op::Unary(UnaryOp::Not), [Column::Truths(truths)]) => {
            Some(Column::Truths(truths.iter().copied().map(not).collect()))
        }
        (Op::Function(Function::Id), [Column::Ids(_, ids)]) => {
            all(ids.iter().map(|&id| id != NULL))
                .then(|| Column::Integers(ids.iter().map(|&id| id.into()).collect()))
        }
        (Op::Compare(op), [Column::Ids(one, left), Column::Ids(other, right)]) => {
            let is_known = one == other && all(left.iter().chain(right).map(|&id| id != NULL));
            is_known.then(|| compare_sides(*op, &Side::each(left), &Side::each(right)))?
        }
        (Op::Compare(op), [Column::Coded(dictionary, codes), other]) => {
            compare_coded(*op, dictionary, codes, other)
        }
        _ if operands.iter().any(|operand| matches!(operand, Column::Partial(..))) => {
            on_partial_numbers(op, operands, len)
        }
        _ => on_numbers(op, operands),
    }
}

/// By code within one dictionary, and else by abbreviation.
fn compare_coded(
    op: ComparisonOp,
    dictionary: &Arc<Dictionary>,
    codes: &[Code],
    other: &Column,
) -> Option<Column> {
    let is_equality = matches!(op, ComparisonOp::Equal | ComparisonOp::NotEqual);
    let by_code = is_equality && dictionary.is_plain();
    let mut present: Vec<_> = codes.iter().map(|&code| code != NULL_CODE).collect();
    let (own, types) = match other {
        Column::Constant(value) if !value.is_null() => (
            by_code.then(|| Side::All(dictionary.find(value).unwrap_or(Code::MAX))),
            value.type_of(),
        ),
        Column::Coded(theirs, others) => {
            present.iter_mut().zip(others).for_each(|(it, &code)| *it &= code != NULL_CODE);
            let is_shared = by_code && Arc::ptr_eq(dictionary, theirs);
            (is_shared.then(|| Side::each(others)), theirs.types())
        }
        _ => return None,
    };
    let truths = match own {
        Some(others) => compare_sides(op, &Side::each(codes), &others),
        None if (types | dictionary.types()) == Types::STRING => {
            let sign = |(row, &code): (usize, &Code)| {
                let (left, right) = (dictionary.abbreviation(code), other.abbreviation(row));
                if left == right && !left.is_exact() {
                    return order(dictionary.value(code), &other.at(row)) as i8;
                }
                i8::from(left > right) - i8::from(left < right)
            };
            compare_sides(
                op,
                &Side::Each(codes.iter().enumerate().map(sign).collect()),
                &Side::All(0),
            )
        }
        None => None,
    };
    Some(truths?.masked(present))
}

/// Each operator on numbers gives null for null.
fn on_partial_numbers(op: &Op, operands: &[&Column], len: usize) -> Option<Column> {
    let (mut all_present, mut numbers) = (vec![true; len], operands.to_vec());
    for operand in &mut numbers {
        if let Column::Partial(inner, present) = operand {
            all_present.iter_mut().zip(present).for_each(|(all, present)| *all &= present);
            *operand = inner;
        }
    }
    Some(on_numbers(op, &numbers)?.masked(all_present))
}

fn on_numbers(op: &Op, operands: &[&Column]) -> Option<Column> {
    match (op, operands) {
        (Op::Compare(op), [left, right]) => match integers(left).zip(integers(right)) {
            Some((left, right)) => compare_sides(*op, &left, &right),
            None => compare_sides(*op, &exact_floats(left)?, &exact_floats(right)?),
        },
        (
            Op::Binary(BinaryOp::In),
            [Column::Integers(wanted), Column::Constant(Value::List(items))],
        ) => {
            let Column::Integers(mut items) = Column::of_numbers(items.iter())? else {
                return None;
            };
            items.sort_unstable();
            Some(Column::Truths(
                wanted.iter().map(|it| Some(items.binary_search(it).is_ok())).collect(),
            ))
        }
        (Op::Binary(op), [left, right]) => arithmetic(*op, left, right),
        (Op::Unary(UnaryOp::Minus), [Column::Floats(floats)]) => {
            Some(Column::Floats(floats.iter().map(|float| -float).collect()))
        }
        (Op::Unary(UnaryOp::Minus), [integers @ Column::Integers(_)]) => {
            arithmetic(BinaryOp::Subtract, &Column::Constant(0.into()), integers)
        }
        (Op::Function(function), [operand]) => numeric_function(*function, operand),
        _ => None,
    }
}

fn arithmetic(op: BinaryOp, left: &Column, right: &Column) -> Option<Column> {
    use BinaryOp::{Add, Divide, Modulo, Multiply, Power, Subtract};
    // A loop for each operator, so that none has to choose within it.
    macro_rules! for_operator {
        ($($operator:ident)|*, $left:expr, $right:expr, $combine:expr) => {
            match op {
                $($operator => pairwise($left, $right, |left, right| $combine($operator, left, right)),)*
                _ => None,
            }
        };
    }
    if let Some((left, right)) = integers(left).zip(integers(right)).filter(|_| op != Power) {
        let mut failed = false;
        let mut checked = |op, left, right| {
            let result = on_integers(op, left, right);
            failed |= result.is_none();
            result.unwrap_or_default()
        };
        let results =
            for_operator!(Add | Subtract | Multiply | Divide | Modulo, &left, &right, checked)?;
        return (!failed).then_some(Column::Integers(results));
    }
    let (left, right) = (floats(left)?, floats(right)?);
    for_operator!(Add | Subtract | Multiply | Divide | Modulo | Power, &left, &right, on_floats)
        .map(Column::Floats)
}

fn numeric_function(function: Function, operand: &Column) -> Option<Column> {
    match (function, operand) {
        (Function::ToInteger, Column::Integers(_)) => return Some(operand.clone()),
        (Function::Abs, Column::Integers(integers)) => {
            return integers
                .iter()
                .map(|it| it.checked_abs())
                .collect::<Option<_>>()
                .map(Column::Integers);
        }
        _ => {}
    }
    let Side::Each(floats) = floats(operand)? else { return None };
    let each = floats.iter().copied();
    // Beyond that, and for the root of a negative number, the result is in dispute.
    if !all(each.clone().map(|float| float.abs() < 9e18)) {
        return None;
    }
    Some(Column::Floats(match function {
        Function::ToInteger => return Some(Column::Integers(each.map(|it| it as i64).collect())),
        Function::ToFloat => each.collect(),
        Function::Abs => each.map(f64::abs).collect(),
        Function::Floor => each.map(f64::floor).collect(),
        Function::Ceil => each.map(f64::ceil).collect(),
        Function::Round => each.map(|it| it.floor() + f64::from(it - it.floor() >= 0.5)).collect(),
        Function::Sqrt if all(each.clone().map(|it| it >= 0.0)) => each.map(f64::sqrt).collect(),
        _ => return None,
    }))
}

/// One side of a typed operation.
enum Side<'a, T: Clone> {
    Each(Cow<'a, [T]>),
    All(T),
}

impl<'a, T: Clone> Side<'a, T> {
    fn each(items: &'a [T]) -> Self {
        Self::Each(Cow::Borrowed(items))
    }
}

fn integers(column: &Column) -> Option<Side<'_, i64>> {
    match column {
        Column::Integers(integers) => Some(Side::each(integers)),
        Column::Constant(Value::Integer(integer)) => Some(Side::All(*integer)),
        _ => None,
    }
}

fn floats(column: &Column) -> Option<Side<'_, f64>> {
    match column {
        Column::Floats(floats) => Some(Side::each(floats)),
        Column::Integers(integers) => {
            Some(Side::Each(integers.iter().map(|&it| it as f64).collect()))
        }
        Column::Constant(value) => super::float(value).map(Side::All),
        _ => None,
    }
}

/// Unless an integer would be rounded.
fn exact_floats(column: &Column) -> Option<Side<'_, f64>> {
    let is_exact = |integer: &i64| integer.unsigned_abs() <= 1 << 53;
    match integers(column) {
        Some(Side::Each(each)) if !all(each.iter().map(is_exact)) => None,
        Some(Side::All(integer)) if !is_exact(&integer) => None,
        _ => floats(column),
    }
}

#[inline]
fn pairwise<T: Copy, R>(
    left: &Side<T>,
    right: &Side<T>,
    mut combine: impl FnMut(T, T) -> R,
) -> Option<Vec<R>> {
    Some(match (left, right) {
        (Side::Each(left), Side::Each(right)) => {
            left.iter().zip(right.iter()).map(|(&left, &right)| combine(left, right)).collect()
        }
        (Side::Each(left), &Side::All(right)) => {
            left.iter().map(|&left| combine(left, right)).collect()
        }
        (&Side::All(left), Side::Each(right)) => {
            right.iter().map(|&right| combine(left, right)).collect()
        }
        (Side::All(_), Side::All(_)) => return None,
    })
}

fn compare_sides<T: Copy + PartialOrd>(
    op: ComparisonOp,
    left: &Side<T>,
    right: &Side<T>,
) -> Option<Column> {
    let truths = match op {
        ComparisonOp::Equal => pairwise(left, right, |left, right| Some(left == right)),
        ComparisonOp::NotEqual => pairwise(left, right, |left, right| Some(left != right)),
        ComparisonOp::Less => pairwise(left, right, |left, right| Some(left < right)),
        ComparisonOp::LessOrEqual => pairwise(left, right, |left, right| Some(left <= right)),
        ComparisonOp::Greater => return compare_sides(ComparisonOp::Less, right, left),
        ComparisonOp::GreaterOrEqual => {
            return compare_sides(ComparisonOp::LessOrEqual, right, left);
        }
    };
    truths.map(Column::Truths)
}
