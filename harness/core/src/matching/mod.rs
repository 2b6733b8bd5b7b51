//! Whether an engine's outcome is one of those that a run of the reference stands for.
//!
//! The graph and the table become relations: bags of rows that mention entities. The outcome fits
//! if one pairing of the entities, and one value for each open value, makes all of them equal.
//! None of this uses either evaluator's comparison.

mod assignment;
pub mod color;
mod fit;
mod search;
mod term;

use cydiff_model::{Graph, Value};
use cydiff_reference::{Open, Tie};
use itertools::Itertools;
use search::Search;
use term::{Encoder, Relation};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    Yes,
    No,
    /// The search was cut short.
    Undecided,
}

impl From<bool> for Fit {
    fn from(fits: bool) -> Self {
        if fits { Self::Yes } else { Self::No }
    }
}

/// A set of outcomes.
#[derive(Clone, Copy)]
pub struct Expected<'a> {
    pub ties: &'a [Tie<Vec<Value>>],
    pub ordered: bool,
    pub graph: &'a Graph,
    pub open: &'a [Open],
    pub ascending: &'a [Vec<usize>],
}

/// One outcome.
#[derive(Clone, Copy)]
pub struct Observed<'a> {
    pub rows: &'a [Vec<Value>],
    pub graph: &'a Graph,
    /// The significant digits of its floats, if they are cut.
    pub float_digits: Option<u8>,
}

impl<'a> Expected<'a> {
    /// This graph, and no rows.
    pub fn graph(graph: &'a Graph) -> Self {
        Self { ties: &[], ordered: false, graph, open: &[], ascending: &[] }
    }

    pub fn row_count(&self) -> usize {
        self.ties.iter().map(|tie| tie.keep).sum()
    }

    pub fn admits(self, observed: Observed) -> Fit {
        self.weigh(observed).0
    }

    /// With the steps that the search for a pairing took.
    pub fn weigh(self, observed: Observed) -> (Fit, u64) {
        let sizes = |graph: &Graph| (graph.nodes.len(), graph.relationships.len());
        if self.row_count() != observed.rows.len() || sizes(self.graph) != sizes(observed.graph) {
            return (Fit::No, 0);
        }
        if self.is_identical_to(observed) {
            return (Fit::Yes, 0);
        }
        let mut ours = Encoder::expected(self.graph, self.open);
        let mut theirs = Encoder::observed(observed.graph);
        let ties = self.ties.iter().map(|tie| Tie { rows: ours.rows(&tie.rows), keep: tie.keep });
        let table = Relation::table(ties.collect(), theirs.rows(observed.rows), self.ordered);
        let (entities, digits) =
            (self.graph.nodes.len() + self.graph.relationships.len(), observed.float_digits);
        // Most runs that do not fit fail on the table alone, and the graph is the larger part.
        let roughly =
            Search::new(&table, &ours.unknowns(self.ascending), entities, digits).solve_roughly();
        match roughly {
            (Fit::Yes, _) => {}
            (Fit::No, _) => return (Fit::No, 0),
            undecided => return undecided,
        }
        let of_graph = ours.graph().into_iter().zip(theirs.graph());
        let relations = of_graph.map(|(ours, theirs)| Relation::whole(ours, theirs)).chain(table);
        Search::new(&relations.collect_vec(), &ours.unknowns(self.ascending), entities, digits)
            .solve()
    }

    /// The common case: the same ids and the same choices.
    fn is_identical_to(self, observed: Observed) -> bool {
        let same_bag = |ours: Vec<&Vec<Value>>, theirs: &[Vec<Value>]| {
            ours.iter().copied().eq(theirs) || ours.into_iter().sorted().eq(theirs.iter().sorted())
        };
        let mut ties = self.ties.iter().map(|tie| &tie.rows[..tie.keep]);
        let mut rest = observed.rows;
        self.graph == observed.graph
            && match self.ordered {
                true => ties.all(|tie| {
                    rest.split_off(..tie.len()).is_some_and(|it| same_bag(tie.iter().collect(), it))
                }),
                false => same_bag(ties.flatten().collect(), rest),
            }
    }
}
