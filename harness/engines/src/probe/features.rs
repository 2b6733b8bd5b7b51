//! Which features the engine accepts.

use cydiff_core::Failure;
use cydiff_model::{Feature, Form, Procedure, Table, Types, Value};
use strum::IntoEnumIterator;

use super::queries::queries;
use super::{GapKind, Halt, Held, Prober, Response, expected, first_line};

/// The kinds of value that an engine may be unable to hold. It then has no way to refuse a query
/// as such, and fails in its own words or gives another value.
const OF_VALUES: [Feature; 5] = [
    Feature::Schemaless,
    Feature::MixedTypes,
    Feature::ListProperties,
    Feature::NonFiniteFloats,
    Feature::Temporal,
];

/// More arguments for an older function. An engine without them complains of their number or type,
/// which is its way to say that it has no such function.
const OVERLOADS: [Feature; 3] =
    [Feature::RoundPrecision, Feature::TrimCharacters, Feature::SplitDelimiters];

/// Most cases would fail on what the engine cannot hold, so it is switched off. But unless the
/// engine refuses it, that is reported once as a finding.
pub(super) fn probe_values(prober: &mut Prober) -> Result<(), Halt> {
    for feature in OF_VALUES {
        for query in queries(feature) {
            if prober.found.dialect.lacks.contains(&feature) {
                break;
            }
            match prober.ask(query)? {
                Response::Refusal(evidence) => prober.record(GapKind::Feature, feature, evidence),
                Response::Error(evidence) if wants_a_schema(feature, query, &evidence) => {
                    prober.record(GapKind::Feature, feature, evidence);
                }
                Response::Error(evidence) => {
                    prober.record_fault(GapKind::Feature, feature, evidence, query);
                }
                Response::Table(table) if lacks_the_type(feature, query, &table) => {
                    prober.answers.retain(|(asked, _)| asked != query);
                    let evidence = format!("{query} → a value of another type");
                    prober.record_fault(GapKind::Feature, feature, evidence, query);
                }
                Response::Table(_) | Response::Nothing => continue,
            }
            prober.found.dialect.lacks.insert(feature);
        }
    }
    Ok(())
}

fn wants_a_schema(feature: Feature, query: &str, evidence: &str) -> bool {
    let said = evidence.trim_start_matches(query).to_lowercase();
    let words = ["undeclared", "schema", "label", "table"];
    feature == Feature::Schemaless && words.iter().any(|word| said.contains(word))
}

/// An engine with no dates or no NaN may give a string or a null.
fn lacks_the_type(feature: Feature, query: &str, table: &Table) -> bool {
    let types =
        |table: &Table| -> Vec<Types> { table.rows.iter().flatten().map(Value::type_of).collect() };
    matches!(feature, Feature::Temporal | Feature::NonFiniteFloats)
        && expected(query).is_ok_and(|expected| types(&expected) != types(table))
}

pub(super) fn probe(prober: &mut Prober) -> Result<(), Halt> {
    for feature in Feature::iter().filter(|feature| !OF_VALUES.contains(feature)) {
        if !prober.found.dialect.lacks.contains(&feature) {
            probe_feature(prober, feature)?;
        }
    }
    probe_procedures(prober)
}

/// The forms of a feature that a query shows.
pub(super) fn forms(feature: Feature, query: &str) -> Vec<Form> {
    let forms = cydiff_syntax::parse(query).map(|statement| cydiff_syntax::forms(&statement));
    forms.unwrap_or_default().into_keys().filter(|form| form.feature() == feature).collect()
}

fn probe_feature(prober: &mut Prober, feature: Feature) -> Result<(), Halt> {
    let (mut refused, mut failed, mut accepts_some) = (Vec::new(), Vec::new(), false);
    for query in queries(feature) {
        match prober.ask(query)? {
            Response::Refusal(evidence) => refused.push((forms(feature, query), evidence)),
            Response::Error(evidence) if OVERLOADS.contains(&feature) => {
                refused.push((Vec::new(), evidence));
            }
            Response::Error(evidence) => failed.push((query, evidence)),
            Response::Table(_) => accepts_some = true,
            Response::Nothing => {}
        }
    }
    // An engine that refuses a feature outright may have other words for some of its forms.
    if accepts_some || refused.is_empty() {
        for (query, evidence) in failed {
            prober.record_fault(GapKind::Fault, feature, evidence, query);
        }
    }
    // A query that shows no form is the feature at its plainest.
    if let Some((_, evidence)) = refused.iter().find(|(forms, _)| forms.is_empty() || !accepts_some)
    {
        prober.found.dialect.lacks.insert(feature);
        prober.record(GapKind::Feature, feature, evidence.clone());
        return Ok(());
    }
    for (forms, evidence) in refused {
        for form in forms {
            if prober.found.dialect.lacks_forms.insert(form) {
                prober.record(GapKind::Form, form, evidence.clone());
            }
        }
    }
    Ok(())
}

fn probe_procedures(prober: &mut Prober) -> Result<(), Halt> {
    let (inputs, outputs, rows) = Default::default();
    match prober.target.declare(&Procedure { name: "test.probe".into(), inputs, outputs, rows }) {
        Err(failure @ Failure::Unreachable(_)) => return Err(Halt::Unreachable(failure)),
        Err(failure)
            if crate::is_refusal(&failure)
                && prober.found.dialect.lacks.insert(Feature::Procedures) =>
        {
            prober.record(GapKind::Feature, Feature::Procedures, first_line(&failure));
        }
        _ => {}
    }
    prober.graph = Held::Unknown;
    Ok(())
}
