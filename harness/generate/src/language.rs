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

/// Each set has a bit for each variant of its enum.
#[derive(Clone, Copy, Debug)]
pub struct Language {
    features: u128,
    functions: u128,
    aggregators: u128,
    pub rulings: Rulings,
}

impl Language {
    pub fn of(dialect: &Dialect) -> Self {
        let lacked = || dialect.lacks_functions.iter();
        let functions = lacked().filter_map(|name| Function::named(name));
        let aggregators = lacked().filter_map(|name| Aggregator::named(name));
        let language = Self {
            features: !bits(dialect.lacks.iter().map(|&feature| feature as u32)),
            functions: !bits(functions.map(|function| function as u32)),
            aggregators: !bits(aggregators.map(|aggregator| aggregator as u32)),
            rulings: dialect.rulings,
        };
        // A graph with a cycle has endless walks.
        let is_endless = dialect.rulings.morphism == Morphism::Walks;
        language.without(is_endless.then_some(Feature::UnboundedLength))
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.features >> feature as u32 & 1 == 1
    }

    pub fn calls(&self, function: Function) -> bool {
        self.functions >> function as u32 & 1 == 1
    }

    pub fn aggregates(&self, aggregator: Aggregator) -> bool {
        self.has(Feature::Aggregation) && self.aggregators >> aggregator as u32 & 1 == 1
    }

    pub fn updates(&self) -> bool {
        UPDATES.iter().any(|&feature| self.has(feature))
    }

    pub fn without(self, features: impl IntoIterator<Item = Feature>) -> Self {
        let dropped = bits(features.into_iter().map(|feature| feature as u32));
        Self { features: self.features & !dropped, ..self }
    }

    /// A random subset. A case with few features uses each more heavily, and a frequent fault in
    /// one feature leaves the cases without it free to find others.
    pub fn swarm(self, focus: Focus, dice: &mut Dice) -> Self {
        self.without(Feature::iter().filter(|&feature| !dice.chance(popularity(feature, focus))))
    }
}

fn bits(positions: impl Iterator<Item = u32>) -> u128 {
    positions.fold(0, |set, position| set | 1 << position)
}

/// The percentage of cases in which a feature is switched on.
fn popularity(feature: Feature, focus: Focus) -> usize {
    use Feature::*;
    match feature {
        PathPatterns if focus == Focus::PathPatterns => 100,
        _ if focus == Focus::Updates && UPDATES.contains(&feature) => 100,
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
