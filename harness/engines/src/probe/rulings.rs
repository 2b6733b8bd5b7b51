//! Which rulings the engine follows, and how closely its answers can be compared.

use cydiff_core::{Divergence, Failure, Judge, Judgement, Outcome, Reference, Verdict};
use cydiff_model::{Dialect, ErrorKind, ErrorStrictness, Value};
use serde_yaml::Mapping;

use super::{GapKind, Halt, Held, Prober, Response, case, first_line};

/// A line of a dialect file's `rulings`, and queries of as many shapes as it bears on: one fault
/// may mimic a ruling in one shape, but hardly in all.
type Ruling = (&'static str, &'static [&'static str]);

const REPEATED_LIST: &[&str] = &["MATCH (a)-[r*1..2]-(b)-[r*1..2]-(c) RETURN a.k AS x, c.k AS y"];

/// Each allows what the default forbids.
const DEPARTURES: [Ruling; 10] = [
    (
        "morphism: walks",
        &[
            "MATCH (a)-[r]->(b)<-[s]-(c) RETURN r.k AS x, s.k AS y",
            "MATCH ()-[r]->(), ()-[s]->() RETURN r.k AS x, s.k AS y",
            "MATCH (a:C)-[*2..2]-(b) RETURN b.k AS x",
        ],
    ),
    (
        "map_equality: nulls-equal",
        &[
            "RETURN {a: null} = {a: null} AS x",
            "RETURN {a: 1, b: null} <> {a: 1, b: null} AS x",
            "RETURN null = null AS x, [null] = [null] AS y, {a: null} = {a: 1} AS z",
        ],
    ),
    (
        "unwind_null: one-row",
        &[
            "UNWIND null AS x RETURN x",
            "MATCH (a:A) UNWIND a.l AS x RETURN x",
            "UNWIND [] AS x RETURN x",
        ],
    ),
    (
        "unwind_non_list: static-error",
        &["UNWIND 1 AS x RETURN x", "UNWIND [1, 2] AS y UNWIND y AS x RETURN x"],
    ),
    (
        "repeated_relationship: no-rows",
        &[
            "MATCH (a)-[r]-(b)-[r]-(c) RETURN a.k AS x",
            "MATCH (a)-[r]->(), (b)-[r]->() RETURN a.k AS x",
        ],
    ),
    ("repeated_relationship_list: no-rows", REPEATED_LIST),
    ("repeated_relationship_list: reuse", REPEATED_LIST),
    ("unaliased_with: named-by-text", &["WITH 1 + 2 RETURN `1 + 2` AS x"]),
    ("standalone_paging: allowed", &["MATCH (a) ORDER BY a.k SKIP 1 LIMIT 1 RETURN a.k AS x"]),
    (
        "paths: reachability",
        &[
            "MATCH (a)-/[:T | :U]+/->(b) RETURN a.k AS x, b.k AS y",
            "MATCH (a)-/[:U | :V]/->(b) RETURN a.k AS x, b.k AS y",
            "MATCH (a)-/[:V | :U]/->(b) RETURN a.k AS x, b.k AS y",
            "MATCH (a:A)-/-+/->(b) RETURN b.k AS x",
            "MATCH (a:C)-/:T :T/-(b) RETURN b.k AS x",
        ],
    ),
];

const SET_ITEMS: &[&str] = &[
    "MATCH (a:A) SET a.k = 5, a.i = a.k RETURN a.i AS x",
    "MATCH ()-[r:U]->() SET r.i = 7, r.k = r.i RETURN r.k AS x",
    "MATCH (a:A), (b:B) SET a.k = b.k, b.k = a.k RETURN a.k AS x, b.k AS y",
];

/// Each picks an answer that the default allows, but that our evaluators do not give.
const PINS: [Ruling; 3] = [
    ("set_items: simultaneous", SET_ITEMS),
    ("set_items: by-variable", SET_ITEMS),
    (
        "disputed_values: neo4j",
        &[
            "RETURN {a: 5} < {b: null} AS x",
            "MATCH (a:A) RETURN 1 IN a.k AS x",
            "MATCH (a:A) RETURN substring('a', a.i) AS x, left('a', a.i) AS y",
            "MATCH (a:A) RETURN a.s + true AS x",
            "MATCH (a:A) RETURN stDev(a.i) AS x",
        ],
    ),
];

/// The dialect with one more line among its rulings.
fn with(dialect: &Dialect, ruling: &str) -> Option<Dialect> {
    let mut rulings = serde_yaml::to_value(dialect.rulings).ok()?;
    rulings.as_mapping_mut()?.extend(serde_yaml::from_str::<Mapping>(ruling).ok()?);
    let mut dialect = dialect.clone();
    dialect.rulings = serde_yaml::from_value(rulings).ok()?;
    Some(dialect)
}

/// One for each common kind of error.
const FAILING: &[&str] = &[
    "RETURN 1 +",
    "RETURN y AS x",
    "RETURN $missing AS x",
    "RETURN 1 / 0 AS x",
    "RETURN range(1, 2, 0) AS x",
    "MATCH (a:A) RETURN a.s - 1 AS x",
    "MATCH (a:A) DELETE a",
];

pub(super) fn probe(prober: &mut Prober) -> Result<(), Halt> {
    error_strictness(prober)?;
    DEPARTURES.into_iter().try_for_each(|ruling| prober.try_departure(ruling))?;
    PINS.into_iter().try_for_each(|ruling| prober.try_pin(ruling))
}

pub(super) fn float_digits(prober: &mut Prober) -> Result<(), Halt> {
    const SENT: f64 = 0.123_456_789_123_456_78;
    let query = format!("RETURN {SENT} AS x");
    if prober.found.dialect.comparison.float_digits.is_none()
        && let Response::Table(table) = prober.ask(&query)?
        && let [Value::Float(got)] = table.rows.concat()[..]
        && got != SENT
        && let Some(digits) = (1..17).find(|digits| format!("{SENT:.digits$}").parse() == Ok(got))
    {
        prober.found.dialect.comparison.float_digits = Some(digits as u8);
        prober.record(
            GapKind::Comparison,
            format!("float_digits: {digits}"),
            format!("{query} → {got}"),
        );
    }
    Ok(())
}

/// An engine's own failure is no other name for an error, and loosens nothing.
fn error_strictness(prober: &mut Prober) -> Result<(), Halt> {
    let mut dialect = prober.found.dialect.clone();
    let (failed, runs): (Vec<_>, _) =
        prober.judge(&dialect, FAILING)?.into_iter().partition(is_internal);
    for run in failed {
        prober.record_fault(GapKind::Fault, "errors", evidence(&run), run.0);
    }
    let is_misnamed = |dialect: &Dialect, run: &Run| {
        rejudged(dialect, run) == Verdict::Diverge(Divergence::WrongError)
    };
    let Some(run) = runs.iter().find(|run| is_misnamed(&dialect, run)) else { return Ok(()) };
    dialect.comparison.errors = Some(ErrorStrictness::Kind);
    let (strictness, name, run) = match runs.iter().find(|run| is_misnamed(&dialect, run)) {
        Some(run) => (ErrorStrictness::Any, "errors: any", run),
        None => (ErrorStrictness::Kind, "errors: kind", run),
    };
    prober.found.dialect.comparison.errors = Some(strictness);
    prober.record(GapKind::Comparison, name, evidence(run));
    Ok(())
}

type Run = (&'static str, Judgement);

fn is_internal((_, judgement): &Run) -> bool {
    let error = judgement.observed.as_ref().ok().and_then(|outcome| outcome.result.as_ref().err());
    error.is_some_and(|error| error.kind == ErrorKind::InternalError)
}

/// The verdict on the same outcome under another dialect.
fn rejudged(dialect: &Dialect, (query, judgement): &Run) -> Verdict {
    match &judgement.observed {
        Ok(outcome)
            if !matches!(
                judgement.verdict,
                Verdict::Inconclusive(_) | Verdict::Diverge(Divergence::WrongSetup)
            ) =>
        {
            Judge::new(dialect.clone()).verdict(&case(query), outcome)
        }
        _ => judgement.verdict,
    }
}

fn diverges(verdict: Verdict) -> bool {
    matches!(verdict, Verdict::Diverge(_))
}

fn evidence((query, judgement): &Run) -> String {
    let answer = match judgement.observed.as_ref().map(|outcome| &outcome.result) {
        Ok(Ok(table)) => match &table.rows.concat()[..] {
            [value] => value.to_string(),
            _ => format!("{} rows", table.rows.len()),
        },
        Ok(Err(error)) => format!("{}: {}", error.kind, first_line(&error.clone().into())),
        Err(failure) => first_line(failure),
    };
    format!("{query} → {answer}")
}

impl Prober<'_> {
    fn judge(&mut self, dialect: &Dialect, queries: &[&'static str]) -> Result<Vec<Run>, Halt> {
        self.graph = Held::Unknown;
        let (judge, mut runs) = (Judge::new(dialect.clone()), Vec::new());
        for query in queries {
            if self.found.gaps.iter().any(|gap| gap.name == *query) {
                continue;
            }
            let judgement = judge.check(&case(query), self.target).map_err(Halt::Unreachable)?;
            self.count_query()?;
            if let Err(failure @ Failure::Breakdown(_)) = &judgement.observed {
                self.record_breakdown(query, failure)?;
            }
            runs.push((*query, judgement));
        }
        Ok(runs)
    }

    /// Adopts the ruling if it explains a divergence, and no query tells against it.
    fn try_departure(&mut self, (name, queries): Ruling) -> Result<(), Halt> {
        let base = self.found.dialect.clone();
        let Some(dialect) = with(&base, name).filter(|it| *it != base) else { return Ok(()) };
        let runs = self.judge(&base, queries)?;
        let Some(run) = runs.iter().find(|(_, it)| diverges(it.verdict)) else { return Ok(()) };
        if rejudged(&dialect, run) != Verdict::Agree
            || runs.iter().any(|run| diverges(rejudged(&dialect, run)))
        {
            return Ok(());
        }
        self.found.dialect = dialect;
        // To accept more or less than the language is a gap; a different table is a finding.
        let gives_table = |outcome: &Outcome| outcome.result.is_ok();
        if run.1.expected.as_ref().is_some_and(gives_table)
            && run.1.observed.as_ref().is_ok_and(gives_table)
        {
            self.record_fault(GapKind::Ruling, name, evidence(run), run.0);
        } else {
            self.record(GapKind::Ruling, name, evidence(run));
        }
        Ok(())
    }

    /// Adopts the ruling if every query agrees with it, and some show that our answer is not given.
    fn try_pin(&mut self, (name, queries): Ruling) -> Result<(), Halt> {
        let base = &self.found.dialect;
        let Some(dialect) = with(base, name).filter(|it| it != base) else { return Ok(()) };
        let tells_from_ours = |query: &&str| {
            let ours =
                Judge::new(dialect.clone()).check(&case(query), &mut Reference::new(base.clone()));
            ours.is_ok_and(|judgement| diverges(judgement.verdict))
        };
        if !queries.iter().any(tells_from_ours) {
            return Ok(());
        }
        let mut shown = None;
        for query in queries {
            match self.judge(&dialect, &[query])?.pop() {
                Some(run) if run.1.verdict == Verdict::Agree => shown.get_or_insert(evidence(&run)),
                _ => return Ok(()),
            };
        }
        self.found.dialect = dialect;
        self.record(GapKind::Ruling, name, shown.unwrap_or_default());
        Ok(())
    }
}
