//! The state of one case in the making, and the tables of rules that extend it.

use cydiff_core::Case;
use cydiff_model::{Feature, Function, Graph, Map, Name, Procedure};
use cydiff_syntax::ast::PathPredicate;

use crate::Focus;
use crate::dice::Dice;
use crate::estimate::Estimate;
use crate::expression::Remembered;
use crate::graph::USUAL_ROWS;
use crate::language::Language;
use crate::large::Large;
use crate::pattern::Trail;
use crate::pool::Pool;
use crate::scope::Binding;
use crate::types::{FLOAT, INTEGER, STRING};
use crate::vocabulary::Vocabulary;

/// A weight, a precondition and a builder. The builder may still decline, by giving `None`.
pub type Rule<Build> = (usize, bool, Build);
type Build<B, T> = fn(&mut B) -> Option<T>;
type BuildFrom<B, A, T> = fn(&mut B, A) -> Option<T>;

/// The compound expressions and subqueries of one case, at most.
const FUEL: usize = 48;

pub struct Builder<'a> {
    pub dice: Dice<'a>,
    pub language: Language,
    pub focus: Focus,
    pub vocabulary: Vocabulary,
    /// Whether this case takes values from its pool of rare ones.
    pub is_extreme: bool,
    pub pool: Pool,
    /// Whether this case keeps many rows and leans to what leaves their order open.
    pub is_loose: bool,
    /// Whether this case has values whose wrong type shows only at run time.
    pub is_ill_typed: bool,
    /// Whether this case has long patterns and many clauses.
    pub is_sprawling: bool,
    /// Whether this case uses its expressions more than once.
    pub is_repetitive: bool,
    /// Whether the graph has keys that only some of a typed engine's tables have.
    pub has_own_columns: bool,
    /// Whether an everyday query leaves out most of what is optional.
    pub is_bare: bool,
    /// Whether what is being built is short, and takes rare rules nearly as often as common ones.
    pub is_terse: bool,
    pub remembered: Vec<Remembered>,
    /// If there is one, `graph` is only its miniature.
    pub large: Option<Large>,
    pub graph: Graph,
    pub parameters: Map,
    pub procedures: Vec<Procedure>,
    pub path_predicates: Vec<PathPredicate>,
    pub scope: Vec<Binding>,
    /// The names around a `CALL` subquery, which it must not return.
    pub outside: Vec<Name>,
    pub estimate: Estimate,
    pub trail: Trail,
    /// The percentage of variable references that take the newest variable that suits.
    pub recency: usize,
    /// The `DELETE` clauses so far.
    pub deletions: usize,
    /// The `CALL` subqueries so far.
    pub subqueries: usize,
    /// How many more levels the current expression may have.
    pub depth: usize,
    fuel: usize,
}

impl<'a> Builder<'a> {
    pub fn new(mut dice: Dice<'a>, language: Language, focus: Focus) -> Self {
        let language = language.swarm(focus, &mut dice);
        let is_extreme = dice.chance(28);
        let mut vocabulary = Vocabulary::draw(&language, &mut dice);
        if is_extreme && dice.chance(70) {
            vocabulary.favour(dice.one_of(&[STRING, INTEGER, STRING, FLOAT]));
        }
        Self {
            vocabulary,
            is_extreme,
            pool: if is_extreme { Pool::draw(&mut dice) } else { Pool::default() },
            is_sprawling: dice.chance(5),
            is_repetitive: dice.chance(25),
            has_own_columns: false,
            is_bare: dice.chance(45),
            is_terse: false,
            remembered: Vec::new(),
            large: None,
            is_loose: dice.chance(55),
            is_ill_typed: language.has(Feature::MixedTypes) && dice.chance(7),
            depth: dice.count(&[0, 5, 5, 1]),
            dice,
            language,
            focus,
            graph: Graph::default(),
            parameters: Map::new(),
            procedures: Vec::new(),
            path_predicates: Vec::new(),
            scope: Vec::new(),
            outside: Vec::new(),
            estimate: Estimate::default(),
            trail: Trail::default(),
            recency: 25,
            deletions: 0,
            subqueries: 0,
            fuel: FUEL,
        }
    }

    /// Builds the case, and gives back the bytes that are left. A large graph comes with whether
    /// the query may update it.
    pub fn into_case(mut self, large: Option<(Large, bool)>) -> (Case, Dice<'a>) {
        let mut case = match large.or_else(|| self.own_large_graph()) {
            Some((large, may_update)) => {
                let setup = self.adopt(large);
                let statement = self.everyday_query(may_update && self.language.updates()).into();
                Case::new(setup, self.spelled(&statement))
            }
            None => {
                let query = match self.focus {
                    Focus::Rejected => self.rejected_query(),
                    _ => {
                        let statement = self.statement();
                        self.spelled(&statement)
                    }
                };
                Case::new(self.graph.to_cypher().into_iter().collect(), query)
            }
        };
        (case.params, case.procedures) = (self.parameters, self.procedures);
        (case, self.dice)
    }

    /// Forgets the last statement and its parameters, so that another can be built with the same
    /// vocabulary, on this graph.
    pub fn start_over(&mut self, graph: Graph, is_updating: bool) {
        self.graph = graph;
        self.estimate_graph(is_updating, USUAL_ROWS);
        self.parameters.clear();
        self.scope.clear();
        self.remembered.clear();
        (self.deletions, self.subqueries, self.fuel) = (0, 0, FUEL);
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.language.has(feature)
    }

    pub fn calls(&self, function: Function) -> bool {
        self.language.calls(function)
    }

    /// Whether to use a feature here.
    pub fn uses(&mut self, feature: Feature, percent: usize) -> bool {
        self.has(feature) && self.dice.chance(percent)
    }

    pub fn maybe<T>(&mut self, percent: usize, build: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.dice.chance(percent).then(|| build(self))
    }

    /// As [`Self::maybe`], for something that drops rows.
    pub fn restriction<T>(
        &mut self,
        percent: usize,
        build: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        self.maybe(if self.is_loose { percent / 3 } else { percent }, build)
    }

    /// Builds as many things as [`Dice::count`] draws from the weights.
    pub fn several<T>(
        &mut self,
        weights: &[usize],
        mut build: impl FnMut(&mut Self) -> T,
    ) -> Vec<T> {
        (0..self.dice.count(weights)).map(|_| build(self)).collect()
    }

    /// Draws rules by weight, among those whose precondition holds, until one builds something.
    pub fn apply<T>(&mut self, rules: &[Rule<Build<Self, T>>]) -> Option<T> {
        self.try_rules(rules, |builder, build| build(builder))
    }

    /// As [`Self::apply`], for builders that take an argument.
    pub fn apply_to<A: Copy, T>(
        &mut self,
        argument: A,
        rules: &[Rule<BuildFrom<Self, A, T>>],
    ) -> Option<T> {
        self.try_rules(rules, |builder, build| build(builder, argument))
    }

    /// One of the options whose precondition holds, by weight.
    pub fn pick<T: Copy>(&mut self, options: &[Rule<T>]) -> Option<T> {
        self.try_rules(options, |_, option| Some(option))
    }

    fn try_rules<F: Copy, T>(
        &mut self,
        rules: &[Rule<F>],
        run: impl Fn(&mut Self, F) -> Option<T>,
    ) -> Option<T> {
        let mut declined = 0u64;
        loop {
            let is_terse = self.is_terse;
            let weights = rules.iter().enumerate().map(|(index, &(weight, applies, _))| {
                let weight = if is_terse { (4 * weight).isqrt() } else { weight };
                if applies && declined >> index & 1 == 0 { weight } else { 0 }
            });
            let index = self.dice.weighted(weights)?;
            if let Some(built) = run(self, rules[index].2) {
                return Some(built);
            }
            declined |= 1 << index;
        }
    }

    /// Builds one level further down, if there is room. All recursion goes through here.
    pub fn deeper<T>(&mut self, build: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.fuel = self.fuel.checked_sub(1)?;
        self.depth = self.depth.checked_sub(1)?;
        let built = build(self);
        self.depth += 1;
        built
    }

    /// Builds something like a shrunk bug report: few parts, any of them, and trivial operands.
    pub fn tersely<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        let was_terse = std::mem::replace(&mut self.is_terse, true);
        let built = build(self);
        self.is_terse = was_terse;
        built
    }

    pub fn if_terse<T>(&self, terse: T, usual: T) -> T {
        if self.is_terse { terse } else { usual }
    }

    pub fn without<T>(&mut self, features: &[Feature], build: impl FnOnce(&mut Self) -> T) -> T {
        let language = self.language;
        self.language = language.without(features.iter().copied());
        let built = build(self);
        self.language = language;
        built
    }

    /// Builds an expression that holds no pattern or subquery.
    pub fn plainly<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        use Feature::*;
        let subqueries = [ExistsSubquery, CountSubquery, CollectSubquery];
        let patterns = [PatternPredicates, PatternComprehension, ShortestPath];
        self.without([subqueries, patterns].as_flattened(), build)
    }
}
