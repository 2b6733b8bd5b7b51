//! Random cases: a graph, a query over it and its parameters. Nothing here does I/O.
//!
//! ```
//! use cydiff_generate::{Focus, Generator};
//! use cydiff_model::Dialect;
//!
//! let generator = Generator::new(&Dialect::default()).focused(Focus::Reads);
//! assert_eq!(generator.numbered(7, 31), generator.numbered(7, 31));
//! ```

#![warn(missing_docs)]

mod builder;
mod clause;
mod coverage;
mod dice;
mod estimate;
mod expression;
mod graph;
mod history;
mod language;
mod large;
mod logic;
mod mutate;
mod pattern;
mod pool;
mod random;
mod redraw;
mod rejected;
mod scope;
mod spelling;
mod types;
mod value;
mod vocabulary;

use std::collections::BTreeSet;
use std::sync::Arc;

pub use arbitrary::Unstructured;
use builder::Builder;
pub use coverage::constructs;
use cydiff_core::{Case, NeutralSteps};
use cydiff_model::{Dialect, Feature};
use dice::Dice;
use language::{Language, UPDATES};
use large::{Large, Turn};
use mutate::Seed;
use random::Random;
use strum::{Display, EnumString, VariantNames};
pub use vocabulary::{Schema, schema};

/// Enough for the largest graph and a query on it.
const BYTES_A_CASE: usize = 6 << 10;

/// The kind of query to make.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Display, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Focus {
    /// The whole language.
    #[default]
    All,
    /// Queries that change nothing.
    Reads,
    /// Queries with an updating clause.
    Updates,
    /// Queries with a `-/…/-` pattern.
    PathPatterns,
    /// Queries with a static error, which an engine must reject.
    Rejected,
    /// Path queries that `cydiff-logic` can answer too. A campaign then compares all three.
    Logic,
    /// Cases of many statements, with indexes, constraints and transactions.
    Histories,
    /// Short queries on graphs of 2,000 to 200,000 nodes.
    Large,
}

impl Focus {
    /// Whether a dialect has such queries. If it has none, the generator makes ordinary reads.
    pub fn is_within(self, dialect: &Dialect) -> bool {
        let language = Language::of(dialect);
        match self {
            Self::Updates => language.updates(),
            Self::Histories => language.has(Feature::Create),
            Self::PathPatterns | Self::Logic => language.has(Feature::PathPatterns),
            Self::Large => language.builds_large_graphs(),
            _ => true,
        }
    }
}

/// Makes cases within a dialect.
#[derive(Clone, Debug)]
pub struct Generator {
    dialect: Dialect,
    language: Language,
    focus: Focus,
    seeds: Arc<[Seed]>,
    neutral: NeutralSteps,
}

impl Generator {
    /// Makes cases of the whole dialect.
    pub fn new(dialect: &Dialect) -> Self {
        let language = Language::of(dialect);
        Self {
            dialect: dialect.assured(),
            language,
            focus: Focus::All,
            seeds: Arc::default(),
            neutral: NeutralSteps::default(),
        }
    }

    /// Makes only one kind of query.
    pub fn focused(self, focus: Focus) -> Self {
        Self { focus, ..self }
    }

    /// Scatters these steps through its histories.
    pub fn scattering(self, neutral: NeutralSteps) -> Self {
        Self { neutral, ..self }
    }

    /// Mutates these cases rather than starting afresh; the focus then has no effect. `None` if
    /// no case has a query that is valid in the dialect.
    pub fn mutating(self, cases: Vec<Case>) -> Option<Self> {
        let seeds: Arc<[_]> =
            cases.into_iter().filter_map(|case| Seed::new(case, &self.dialect)).collect();
        (!seeds.is_empty()).then_some(Self { seeds, ..self })
    }

    /// Whether every case is one of [`Focus::Logic`].
    pub fn is_for_logic(&self) -> bool {
        self.focus == Focus::Logic
            && self.language.has(Feature::PathPatterns)
            && self.seeds.is_empty()
    }

    /// The case that these bytes stand for. Any bytes will do, even none.
    pub fn case(&self, bytes: &mut Unstructured) -> Case {
        self.case_on(None, bytes)
    }

    /// The case of these bytes, on a large graph if one is given. It says whether to update that.
    fn case_on(&self, large: Option<(Large, bool)>, bytes: &mut Unstructured) -> Case {
        let mut dice = Dice { bytes: std::mem::replace(bytes, Unstructured::new(&[])) };
        let tuning = if dice.chance(85) { dice.bytes.arbitrary::<u32>().unwrap_or(0) } else { 0 };
        let (mut case, dice) = match dice.among(self.seeds.iter()) {
            Some(seed) => (seed.mutant(&self.dialect, &mut dice), dice),
            None if self.is_for_logic() => (logic::case(&mut dice), dice),
            None if large.is_none() && self.wants_a_history(&mut dice) => {
                history::case(dice, self.language, &self.dialect, &self.neutral)
            }
            None => Builder::new(dice, self.language, self.focus).into_case(large),
        };
        *bytes = dice.bytes;
        case.tuning = tuning.into();
        case
    }

    fn wants_a_history(&self, dice: &mut Dice) -> bool {
        let is_due = self.focus == Focus::All && dice.chance(history::SHARE);
        self.language.has(Feature::Create) && (is_due || self.focus == Focus::Histories)
    }

    /// A campaign's case. It depends only on the seed and the number, on every platform.
    pub fn numbered(&self, seed: u64, number: u64) -> Case {
        let large = self.shared_graph(seed, number);
        redraw::avoiding(&self.dialect, seed, |seed| {
            let bytes = Random::of(seed, number).bytes(BYTES_A_CASE);
            self.case_on(large.clone(), &mut Unstructured::new(&bytes))
        })
    }

    /// The large graph that a case shares with those beside it, and whether it may update it.
    fn shared_graph(&self, seed: u64, number: u64) -> Option<(Large, bool)> {
        let turn = Turn::of(number, self.focus)
            .filter(|_| self.language.builds_large_graphs() && self.seeds.is_empty())?;
        let bytes = Random::of(!seed, turn.first).bytes(BYTES_A_CASE);
        let dice = &mut Dice { bytes: Unstructured::new(&bytes) };
        Some((Large::draw(&self.language, self.focus, dice), turn.may_update))
    }

    /// The names of the constructs that the dialect and the focus have, as [`constructs`] gives
    /// them.
    pub fn constructs(&self) -> BTreeSet<String> {
        let only_reads = matches!(self.focus, Focus::Reads | Focus::PathPatterns | Focus::Logic);
        let with_updates = [Feature::MergeActions, Feature::DetachDelete, Feature::Foreach];
        let updates = UPDATES.into_iter().chain(with_updates).filter(|_| only_reads);
        coverage::all(&self.language.without(updates))
    }
}
