//! The part of the language that a case may use.

use cydiff_model::{Aggregator, Dialect, Feature, Function, Morphism, Rulings};
use strum::IntoEnumIterator;

use crate::Focus;
use crate::dice::Dice;

pub const UPDATES: [Feature; 7] = [
    Feature::Create,
    Feature::Merge,
    Feature::SetProperty,
    Feature::SetMap,
    Feature::SetLabels,
    Feature::Remove,
    Feature::Delete,
];

/// As many places as a plain enum of this size can have variants, however it grows.
const fn room_for<Enum>() -> usize {
    1 << (8 * size_of::<Enum>())
}

#[derive(Clone, Copy, Debug)]
pub struct Language {
    features: [bool; room_for::<Feature>()],
    functions: [bool; room_for::<Function>()],
    aggregators: [bool; room_for::<Aggregator>()],
    pub rulings: Rulings,
}

impl Language {
    pub fn of(dialect: &Dialect) -> Self {
        let dialect = &dialect.assured();
        let mut language = Self {
            features: [true; _],
            functions: [true; _],
            aggregators: [true; _],
            rulings: dialect.rulings,
        };
        for name in &dialect.lacks_functions {
            if let Some(function) = Function::named(name) {
                language.functions[function as usize] = false;
            }
            if let Some(aggregator) = Aggregator::named(name) {
                language.aggregators[aggregator as usize] = false;
            }
        }
        let language = language.without(dialect.lacks.iter().copied());
        // A graph with a cycle has endless walks.
        let is_endless = dialect.rulings.morphism == Morphism::Walks;
        language.without(is_endless.then_some(Feature::UnboundedLength))
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.features[feature as usize]
    }

    pub fn calls(&self, function: Function) -> bool {
        self.functions[function as usize]
    }

    pub fn aggregates(&self, aggregator: Aggregator) -> bool {
        self.has(Feature::Aggregation) && self.aggregators[aggregator as usize]
    }

    /// Whether it has every feature of another.
    pub fn includes(&self, other: &Self) -> bool {
        Feature::iter().all(|feature| self.has(feature) || !other.has(feature))
    }

    pub fn updates(&self) -> bool {
        UPDATES.iter().any(|&feature| self.has(feature))
    }

    pub fn without(mut self, features: impl IntoIterator<Item = Feature>) -> Self {
        features.into_iter().for_each(|feature| self.features[feature as usize] = false);
        self
    }

    /// A random subset. A case with few features uses each more heavily, and a frequent fault in
    /// one feature leaves the cases without it free to find others.
    pub fn swarm(self, focus: Focus, dice: &mut Dice) -> Self {
        self.without(Feature::iter().filter(|&feature| !dice.chance(popularity(feature, focus))))
    }
}

/// The percentage of cases in which a feature is switched on.
fn popularity(feature: Feature, focus: Focus) -> usize {
    use Feature::*;
    match feature {
        PathPatterns if focus == Focus::PathPatterns => 100,
        _ if focus == Focus::Updates && UPDATES.contains(&feature) => 100,
        _ if feature.is_of_histories() => 100,
        Unwind | Create if focus == Focus::Large => 100,
        Procedures => 8,
        Temporal | Graphlets => 10,
        PathPatterns => 13,
        LabelExpressions | QuantifiedPaths | PathSelectors => 35,
        Parameters | InlineWhere => 50,
        MixedTypes => 65,
        With | Schemaless | Aggregation | SkipLimit => 95,
        _ => 80,
    }
}
