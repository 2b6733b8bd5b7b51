//! Points on which right engines differ. An engine is of one mind on each, so a run takes a side
//! once.

use cydiff_model::{DisputedValues, Function};

use super::OpenState;
use crate::Result;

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
    /// `1 IN n.k`, and `any(x IN n.k WHERE …)`
    NonListAfterIn,
    /// `WHERE [1]`
    ListAsBoolean,
    /// `shortestPath((a)-[*]->(a))`
    ShortestCycle,
    /// `sum` past the integers: no source says whether it fails or is a float, and engines differ.
    SumOverflow,
    /// `{a: 1} < {a: 'b'}`
    IncomparableEntries,
    /// `[0.0 / 0] < [1]`
    NanInList,
    /// `duration('P1D') <= duration('P1D')`
    EqualDurations,
    /// `DELETE n RETURN keys(n)`
    KeysOfDeleted,
    /// `DELETE n SET n.k = 1`
    WriteToDeleted,
    /// `DELETE n WITH n MATCH (n)`
    MatchOfDeleted,
    Call(Function, &'static str),
    /// Whether the `SET` item at this address sees the writes of the one before it.
    SeesEarlierItem(usize),
    /// Whether it waits until that one has run on every row.
    WaitsForAllRows(usize),
    /// Whether the `SET` that starts with this item reads the graph as it was before.
    ReadsInputGraph(usize),
}

impl OpenState<'_> {
    /// The side that this run takes, of `0..among`.
    pub fn side(&self, point: Point, among: usize) -> usize {
        *self.sides.borrow_mut().entry(point).or_insert_with(|| self.pick(among))
    }

    /// The answer of this run's side. An error of another side may be raised too.
    pub fn take_side<T>(&self, point: Point, mut answers: Vec<Result<T>>) -> Result<T> {
        let answer = answers.swap_remove(self.side(point, answers.len()));
        for other in answers {
            self.attempt(other)?.ok();
        }
        answer
    }
}

impl Point {
    /// Of our answer and Neo4j's, those that the dialect allows, with its own first.
    pub(super) fn allowed<T>(self, mut answers: Vec<T>, ruling: DisputedValues) -> Vec<T> {
        match self {
            _ if ruling == DisputedValues::Open => {}
            Self::MixedNumbers => answers.truncate(1),
            Self::MapWithNull | Self::NonListAfterIn => drop(answers.remove(0)),
            // Neo4j itself changed sides.
            Self::DeviationOfNothing | Self::StringPlusOther => answers.reverse(),
            Self::ListAsBoolean
            | Self::ShortestCycle
            | Self::SumOverflow
            | Self::IncomparableEntries
            | Self::NanInList
            | Self::EqualDurations
            | Self::KeysOfDeleted
            | Self::WriteToDeleted
            | Self::MatchOfDeleted
            | Self::Call(..)
            | Self::SeesEarlierItem(_)
            | Self::WaitsForAllRows(_)
            | Self::ReadsInputGraph(_) => {}
        }
        answers
    }
}
