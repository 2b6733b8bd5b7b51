//! Sets of assignments, and the three operations that formulas need.

use std::collections::{BTreeSet, HashMap};

use cydiff_model::{Name, limits};
use itertools::Itertools;

use crate::Result;

/// A node's or a relationship's id. A variable is only ever of one of the two sorts.
pub type Element = u64;

/// The elements that one relation may hold, in all its rows together.
const ELEMENTS: usize = 10_000_000;

#[derive(Clone)]
pub struct Relation {
    /// No two are the same.
    pub variables: Vec<Name>,
    pub rows: BTreeSet<Vec<Element>>,
}

impl Relation {
    /// The one assignment of no variables.
    pub fn truth() -> Self {
        Self { variables: Vec::new(), rows: [Vec::new()].into() }
    }

    /// R(x, y, …). Where a variable is repeated, only the tuples that agree there count.
    pub fn atom(arguments: &[&Name], tuples: impl Iterator<Item = Vec<Element>>) -> Result<Self> {
        let first =
            |variable: &Name| arguments.iter().position(|other| *other == variable).unwrap_or(0);
        let agrees = |tuple: &Vec<_>| {
            arguments
                .iter()
                .zip(tuple)
                .all(|(variable, element)| tuple[first(variable)] == *element)
        };
        let variables = arguments.iter().copied().unique().cloned().collect_vec();
        let columns = arguments.iter().unique().map(|variable| first(variable)).collect_vec();
        Self::new(variables, tuples.filter(agrees).map(|tuple| pick(&tuple, &columns)))
    }

    pub fn new(variables: Vec<Name>, all: impl Iterator<Item = Vec<Element>>) -> Result<Self> {
        let mut rows = BTreeSet::new();
        for row in all {
            rows.insert(row);
            if rows.len() * variables.len() > ELEMENTS {
                return Err(limits::exceeded(
                    "values in a relation of the model checker",
                    ELEMENTS,
                ));
            }
        }
        Ok(Self { variables, rows })
    }

    /// Each row's values of these variables.
    pub fn values(&self, variables: &[&Name]) -> impl Iterator<Item = Vec<Element>> + use<'_> {
        let column = |variable: &&Name| self.variables.iter().position(|own| own == *variable);
        let columns = variables.iter().filter_map(column).collect_vec();
        self.rows.iter().map(move |row| pick(row, &columns))
    }

    /// The assignments that extend one of each.
    pub fn join(&self, other: &Self) -> Result<Self> {
        let (shared, added): (Vec<_>, Vec<_>) =
            other.variables.iter().partition(|variable| self.variables.contains(variable));
        let extensions: HashMap<_, Vec<_>> =
            other.values(&shared).zip(other.values(&added)).into_group_map();
        let rows = self.rows.iter().zip(self.values(&shared)).flat_map(|(row, key)| {
            extensions.get(&key).into_iter().flatten().map(|more| [&row[..], more].concat())
        });
        Self::new(self.variables.iter().chain(added.iter().copied()).cloned().collect(), rows)
    }

    /// Both must have the same variables, in any order.
    pub fn union(&self, other: &Self) -> Result<Self> {
        let rows =
            self.rows.iter().cloned().chain(other.values(&self.variables.iter().collect_vec()));
        Self::new(self.variables.clone(), rows)
    }

    pub fn without(&self, variable: &Name) -> Result<Self> {
        let kept = self.variables.iter().filter(|own| *own != variable).collect_vec();
        Self::new(kept.iter().copied().cloned().collect(), self.values(&kept))
    }
}

fn pick(row: &[Element], columns: &[usize]) -> Vec<Element> {
    columns.iter().map(|&column| row[column]).collect()
}
