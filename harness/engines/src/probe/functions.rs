//! Which functions and aggregators the engine has.

use cydiff_model::functions::Signature;
use cydiff_model::{Aggregator, Feature, Function, Types};
use strum::IntoEnumIterator;

use super::{GapKind, Halt, Prober, Response};

/// An argument for a parameter that takes one of these types. The first that fits is used.
const ARGUMENTS: [(Types, &str); 10] = [
    (Types::INTEGER, "1"),
    (Types::LIST, "[1, 2]"),
    (Types::STRING, "'a'"),
    (Types::NODE, "a"),
    (Types::RELATIONSHIP, "r"),
    (Types::PATH, "p"),
    (Types::MAP, "{k: 1}"),
    (Types::LOCAL_DATE_TIME, "localdatetime('2020-01-31T10:00')"),
    (Types::FLOAT, "0.5"),
    (Types::BOOLEAN, "true"),
];

pub(super) fn probe(prober: &mut Prober) -> Result<(), Halt> {
    for (name, signature) in functions() {
        let dialect = &prober.found.dialect;
        // The functions of a feature that is lacking would be that one gap many times over.
        let needs = |types, feature| {
            signature.result != Types::ANY
                && signature.result.intersects(types)
                && dialect.lacks.contains(&feature)
        };
        if dialect.lacks_functions.contains(name)
            || needs(Types::TEMPORAL | Types::DURATION, Feature::Temporal)
            || needs(Types::GRAPHLET, Feature::Graphlets)
        {
            continue;
        }
        let query = query(name, signature);
        match prober.ask(&query)? {
            Response::Refusal(evidence) => {
                prober.found.dialect.lacks_functions.insert(name.into());
                prober.record(GapKind::Function, name, evidence);
            }
            Response::Error(evidence) => {
                prober.record_fault(GapKind::Fault, name, evidence, &query)
            }
            Response::Table(_) | Response::Nothing => {}
        }
    }
    Ok(())
}

/// The function that a query of this probe calls.
pub(super) fn called_by(text: &str) -> Option<&'static str> {
    functions().find(|(name, signature)| query(name, *signature) == text).map(|(name, _)| name)
}

fn functions() -> impl Iterator<Item = (&'static str, Signature)> {
    let functions = Function::iter().map(|function| (function.name(), function.signature()));
    functions
        .chain(Aggregator::iter().map(|aggregator| (aggregator.name(), aggregator.signature())))
}

fn query(name: &str, signature: Signature) -> String {
    let argument = |types: &Types| {
        ARGUMENTS
            .iter()
            .find(|(sample, _)| types.contains(*sample))
            .map_or("null", |(_, text)| text)
    };
    let arguments: Vec<_> = match name {
        "exists" => vec!["a.k"],
        "coalesce" => vec!["a.k", "1"],
        "toBoolean" => vec!["'true'"],
        "split" => vec!["'a,b'", "','"],
        "duration" => vec!["'P1D'"],
        "percentileCont" | "percentileDisc" => vec!["a.k", "0.5"],
        _ if name.ends_with(".truncate") => vec!["'day'", argument(&Types::TEMPORAL)],
        _ => signature.parameters[..signature.required].iter().map(argument).collect(),
    };
    let path = if arguments.contains(&"p") { "p = " } else { "" };
    format!("MATCH {path}(a:A)-[r:T]->() RETURN {name}({}) AS x", arguments.join(", "))
}
