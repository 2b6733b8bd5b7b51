//! Applying a rule that knows nothing of open values, with as few choices as will do.

use std::cmp::Ordering;

use cydiff_model::{Function, Value, limits};
use cydiff_syntax::ast::BinaryOp;
use itertools::Itertools;

use super::number::Slope;
use super::value::holds_open;
use super::{OpenState, Operation, Pending};
use crate::Result;

pub type PlainRule<'r> = &'r dyn Fn(&[Value]) -> Result<Value>;

impl OpenState<'_> {
    pub fn apply(
        &self,
        operation: Operation,
        operands: &[Value],
        rule: PlainRule,
    ) -> Result<Value> {
        let slope = match operation {
            Operation::Property => return self.across(&operands[0], rule),
            Operation::Is(order) => return self.stands(order, operands, rule),
            Operation::Sum | Operation::Mean | Operation::Deviation | Operation::Interpolation => {
                return self.rounded(operation, operands, rule);
            }
            Operation::Sign
            | Operation::Binary(BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply) => {
                Slope::Steady
            }
            Operation::Binary(BinaryOp::Divide) if !holds_open(&operands[1]) => Slope::Steady,
            Operation::Call(Function::Range) => {
                // It is the one function that makes much of little, so it pays first.
                self.budget.acts(items_of_range(operands))?;
                Slope::Any
            }
            Operation::Binary(_) | Operation::Call(_) => Slope::Any,
        };
        let result = self.on_settled(operands, slope, rule)?;
        self.weigh(&result, usize::MAX)?;
        Ok(result)
    }

    /// No choice is made where all the options of a value give one result.
    fn across(&self, value: &Value, rule: PlainRule) -> Result<Value> {
        let rule = |value: &Value| rule(std::slice::from_ref(value));
        match self.pending(value) {
            None => rule(value),
            Some(Pending::OneOf { options, .. }) => {
                match options.iter().map(rule).all_equal_value() {
                    Ok(Ok(result)) => Ok(result),
                    _ => rule(&self.force(value)?),
                }
            }
            Some(_) => rule(&self.force(value)?),
        }
    }

    fn stands(&self, order: Ordering, pair: &[Value], rule: PlainRule) -> Result<Value> {
        if !pair.iter().any(holds_open) {
            return rule(pair);
        }
        let (left, right) = (self.comparable(&pair[0])?, self.comparable(&pair[1])?);
        if order.is_eq() && self.surely_differ(&left, &right) {
            return Ok(false.into());
        }
        let is_open = holds_open(&left) || holds_open(&right);
        match is_open.then(|| self.compare_open(&left, &right)).transpose()?.flatten() {
            Some(found) => Ok((found == order).into()),
            None => rule(&[self.force(&left)?, self.force(&right)?]),
        }
    }

    fn on_settled(&self, operands: &[Value], slope: Slope, rule: PlainRule) -> Result<Value> {
        if !operands.iter().any(holds_open) {
            return rule(operands);
        }
        if let [only] = operands
            && let Some(Pending::OneOf { .. }) = self.pending(only)
        {
            return self.across(only, rule);
        }
        // Null in, null out, whatever another operand would have been.
        if operands.iter().any(Value::is_null) && self.failure_within(operands)?.is_some() {
            return Ok(Value::Null);
        }
        let settled = operands.iter().map(|operand| match self.pending(operand) {
            Some(Pending::Float(_)) => Ok(operand.clone()),
            _ => self.settle(operand),
        });
        self.over_intervals(&settled.collect::<Result<Vec<_>>>()?, slope, rule)
    }
}

/// 0 if the call will be refused anyway.
fn items_of_range(arguments: &[Value]) -> usize {
    let (from, to, step) = match *arguments {
        [Value::Integer(from), Value::Integer(to)] => (from, to, 1),
        [Value::Integer(from), Value::Integer(to), Value::Integer(step)] => (from, to, step),
        _ => return 0,
    };
    let items = (i128::from(to) - i128::from(from)).checked_div(step.into());
    let items = items.and_then(|items| usize::try_from(items).ok());
    items.filter(|items| *items < limits::LIST_ITEMS).unwrap_or(0)
}
