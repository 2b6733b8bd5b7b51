//! Points on which right engines differ. An engine is of one mind on each, so a run takes a side
//! once.

use cydiff_model::{DisputedValues, Function, Stop, Value};
use itertools::Itertools;

use super::Latitude;
use crate::Result;
use crate::evaluator::Evaluator;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Point {
    /// `stDev(null)`
    DeviationOfNothing,
    /// `'a' + true`
    StringPlusOther,
    /// `{a: 1} < {b: null}`
    MapWithNull,
    /// `CREATE ({k: [1, 2.5]})`
    MixedNumbers,
    /// `1 IN n.k`
    NonListAfterIn,
    /// `WHERE [1]`
    ListAsBoolean,
    /// `shortestPath((a)-[*]->(a))`
    ShortestCycle,
    Call(Function, &'static str),
    /// Whether the `SET` item at this address sees the writes of the one before it.
    SeesEarlierItem(usize),
    /// Whether it waits until that one has run on every row.
    WaitsForAllRows(usize),
    /// Whether the `SET` that starts with this item reads the graph as it was before.
    ReadsInputGraph(usize),
}

impl Latitude<'_> {
    /// The side that this run takes, of `0..among`.
    pub fn side(&self, point: Point, among: usize) -> usize {
        *self.sides.borrow_mut().entry(point).or_insert_with(|| self.pick(among))
    }

    /// The answer of this run's side. An error of another side may be raised too.
    fn take_side<T>(&self, point: Point, mut answers: Vec<Result<T>>) -> Result<T> {
        let answer = answers.swap_remove(self.side(point, answers.len()));
        for other in answers {
            self.attempt(other)?.ok();
        }
        answer
    }
}

impl Evaluator<'_> {
    /// Our answer or the other one, as far as the dialect leaves the point open.
    pub fn disputed<T>(&self, point: Point, ours: Result<T>, other: Result<T>) -> Result<T> {
        let answers = match (self.rulings.disputed_values, point) {
            (DisputedValues::Open, _) | (_, Point::ListAsBoolean) => vec![ours, other],
            (_, Point::MixedNumbers) => vec![ours],
            // Neo4j itself changed sides.
            (_, Point::DeviationOfNothing | Point::StringPlusOther) => vec![other, ours],
            _ => vec![other],
        };
        self.open.take_side(point, answers)
    }

    /// The value of a leaf function, which may be in dispute.
    pub fn leaf_value(&self, function: Function, arguments: &[Value]) -> Result<Value> {
        let Some(dispute) = function.dispute(arguments, self.clock, self.rulings.disputed_values)
        else {
            let value = function.apply(arguments, self.clock);
            return Ok(value.ok_or(Stop::Impossible("a function with no rule"))??);
        };
        let answers = dispute.answers.into_iter().map(|answer| Ok(answer?)).collect_vec();
        self.open.take_side(Point::Call(function, dispute.point), answers)
    }
}
