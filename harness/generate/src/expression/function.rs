//! Calls of the functions that take any value of their parameters' types.

use cydiff_model::{Feature, Function, Types};
use cydiff_syntax::ast::Expr;

use super::Typed;
use crate::builder::Builder;
use crate::types::*;

/// Functions that share their parameters and their result, with the weight of each.
struct Family {
    weight: usize,
    functions: &'static [Function],
    parameters: &'static [Type],
    result: Type,
}

const fn family(
    weight: usize,
    functions: &'static [Function],
    parameters: &'static [Type],
    result: Type,
) -> Family {
    Family { weight, functions, parameters, result }
}

const TEMPORAL: Type = Type { base: Types::TEMPORAL, depth: 0 };

/// Where a parameter has several types, each call picks one.
const FAMILIES: &[Family] = {
    use Function::*;
    &[
        family(4, &[ToBoolean], &[STRING.or(BOOLEAN).or(INTEGER)], BOOLEAN),
        family(4, &[ToInteger], &[NUMBER.or(STRING).or(BOOLEAN)], INTEGER),
        family(3, &[Abs], &[INTEGER], INTEGER),
        family(2, &[Sign], &[NUMBER], INTEGER),
        family(3, &[Size], &[STRING], INTEGER),
        family(20, &[Length], &[PATH], INTEGER),
        family(6, &[ToFloat], &[NUMBER.or(STRING)], FLOAT),
        family(3, &[Abs], &[FLOAT], FLOAT),
        family(3, &[Abs], &[NUMBER], NUMBER),
        family(3, &[Ceil, Floor, Round, Sqrt], &[NUMBER], FLOAT),
        family(1, &[Exp, Log, Log10, Degrees, Radians, Haversin], &[NUMBER], FLOAT),
        family(1, &[Sin, Cos, Tan, Cot, Asin, Acos, Atan], &[NUMBER], FLOAT),
        family(1, &[Atan2], &[NUMBER, NUMBER], FLOAT),
        family(1, &[E, Pi], &[], FLOAT),
        family(8, &[ToString], &[NUMBER.or(BOOLEAN).or(STRING).or(TEMPORAL).or(DURATION)], STRING),
        family(2, &[Trim, LTrim, RTrim, ToLower, ToUpper, Reverse], &[STRING], STRING),
        family(3, &[Replace], &[STRING, STRING, STRING], STRING),
        family(12, &[Type], &[RELATIONSHIP], STRING),
        family(3, &[Split], &[STRING, STRING], STRING.list()),
        family(6, &[Labels], &[NODE], STRING.list()),
        family(6, &[Keys], &[KEYED], STRING.list()),
        family(6, &[Properties], &[KEYED], MAP),
        family(6, &[StartNode, EndNode], &[RELATIONSHIP], NODE),
        family(6, &[Nodes], &[PATH.or(GRAPHLET)], NODE.list()),
        family(6, &[Relationships], &[PATH.or(GRAPHLET)], RELATIONSHIP.list()),
        family(6, &[GraphletUnion, GraphletIntersection], &[GRAPH_PART, GRAPH_PART], GRAPHLET),
        family(2, &[DurationBetween, DurationInSeconds], &[TEMPORAL, TEMPORAL], DURATION),
        family(2, &[DurationInMonths, DurationInDays], &[TEMPORAL, TEMPORAL], DURATION),
    ]
};

/// These give NaN or an infinity for some small arguments.
const PARTIAL: [Function; 7] = {
    use Function::*;
    [Sqrt, Exp, Log, Log10, Cot, Asin, Acos]
};

impl Builder<'_> {
    pub(super) fn call(&mut self, wanted: Type) -> Option<Expr> {
        let weights: [usize; FAMILIES.len()] =
            std::array::from_fn(|index| self.weight(&FAMILIES[index], wanted));
        let family = &FAMILIES[self.dice.weighted(weights.into_iter())?];
        let function = self.member_of(family)?;
        let arguments = family.parameters.iter().map(|&parameter| self.argument(parameter));
        Some(Expr::call(function, arguments.collect::<Option<_>>()?))
    }

    /// A call whose first argument is given.
    pub(super) fn function_of(&mut self, (value, of_type): &Typed) -> Option<Typed> {
        let weights = FAMILIES.iter().map(|family| {
            let takes_it = family.parameters.first().is_some_and(|first| first.accepts(*of_type));
            if takes_it && self.language.has_type(family.result) { family.weight } else { 0 }
        });
        let family = &FAMILIES[self.dice.weighted(weights)?];
        let function = self.member_of(family)?;
        let others = family.parameters[1..].iter().map(|&parameter| self.argument(parameter));
        let arguments = [Some(value.clone())].into_iter().chain(others).collect::<Option<_>>()?;
        Some((Expr::call(function, arguments), family.result))
    }

    fn member_of(&mut self, family: &Family) -> Option<Function> {
        let function = self.dice.one_of(family.functions);
        let is_finite = self.has(Feature::NonFiniteFloats) || !PARTIAL.contains(&function);
        (self.calls(function) && is_finite).then_some(function)
    }

    fn weight(&self, family: &Family, wanted: Type) -> usize {
        let is_possible = wanted.accepts(family.result)
            && self.language.has_type(family.result)
            && family.parameters.iter().all(|&it| self.offered(it).next().is_some());
        if is_possible { family.weight * family.functions.len() } else { 0 }
    }

    /// The single types within `parameter` that an expression can have here.
    fn offered(&self, parameter: Type) -> impl Iterator<Item = Type> {
        let types = parameter.base.iter().map(|base| Type { base, depth: 0 });
        types.filter(|&it| self.language.has_type(it) && (!it.is_graph_part() || self.sees(it)))
    }

    /// An expression of one of a parameter's types.
    pub fn argument(&mut self, parameter: Type) -> Option<Expr> {
        let offered: Vec<_> = self.offered(parameter).collect();
        let of_type = self.dice.among(offered.into_iter())?;
        Some(self.expr(of_type))
    }
}
