//! Which rulings the engine follows, and how closely its answers can be compared.

use cydiff_core::{Divergence, Failure, Judge, Judgement, Verdict};
use cydiff_model::{
    Dialect, ErrorStrictness, MapEquality, Morphism, Paths, RepeatedRelationshipList,
    StandalonePaging, UnaliasedWith, UnwindNonList, UnwindNull, Value,
};

use super::{Answer, Gap, GapKind, Halt, Prober, case, first_line};

struct Ruling {
    /// As in a dialect file.
    name: &'static str,
    apply: fn(&mut Dialect),
    /// The queries that it bears on.
    queries: &'static [&'static str],
}

const REPEATED_LIST: &[&str] = &["MATCH (a)-[r*1..2]-(b)-[r*1..2]-(c) RETURN a.k AS x, c.k AS y"];

const RULINGS: [Ruling; 9] = [
    Ruling {
        name: "morphism: walks",
        apply: |dialect| dialect.rulings.morphism = Morphism::Walks,
        queries: &[
            "MATCH (a)-[r]->(b)<-[s]-(c) RETURN r.k AS x, s.k AS y",
            "MATCH ()-[r]->(), ()-[s]->() RETURN r.k AS x, s.k AS y",
            "MATCH (a:C)-[*2..2]-(b) RETURN b.k AS x",
        ],
    },
    Ruling {
        name: "map_equality: nulls-equal",
        apply: |dialect| dialect.rulings.map_equality = MapEquality::NullsEqual,
        queries: &[
            "RETURN {a: null} = {a: null} AS x",
            "RETURN {a: 1, b: null} <> {a: 1, b: null} AS x",
        ],
    },
    Ruling {
        name: "unwind_null: one-row",
        apply: |dialect| dialect.rulings.unwind_null = UnwindNull::OneRow,
        queries: &["UNWIND null AS x RETURN x", "MATCH (a:A) UNWIND a.l AS x RETURN x"],
    },
    Ruling {
        name: "unwind_non_list: static-error",
        apply: |dialect| dialect.rulings.unwind_non_list = UnwindNonList::StaticError,
        queries: &["UNWIND 1 AS x RETURN x", "UNWIND [1, 2] AS y UNWIND y AS x RETURN x"],
    },
    Ruling {
        name: "repeated_relationship_list: no-rows",
        apply: |dialect| {
            dialect.rulings.repeated_relationship_list = RepeatedRelationshipList::NoRows
        },
        queries: REPEATED_LIST,
    },
    Ruling {
        name: "repeated_relationship_list: reuse",
        apply: |dialect| {
            dialect.rulings.repeated_relationship_list = RepeatedRelationshipList::Reuse
        },
        queries: REPEATED_LIST,
    },
    Ruling {
        name: "unaliased_with: named-by-text",
        apply: |dialect| dialect.rulings.unaliased_with = UnaliasedWith::NamedByText,
        queries: &["WITH 1 + 2 RETURN `1 + 2` AS x"],
    },
    Ruling {
        name: "standalone_paging: allowed",
        apply: |dialect| dialect.rulings.standalone_paging = StandalonePaging::Allowed,
        queries: &["MATCH (a) ORDER BY a.k SKIP 1 LIMIT 1 RETURN a.k AS x"],
    },
    Ruling {
        name: "paths: reachability",
        apply: |dialect| dialect.rulings.paths = Paths::Reachability,
        queries: &["MATCH (a)-/[:T | :U]+/->(b) RETURN a.k AS x, b.k AS y"],
    },
];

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
    float_digits(prober)?;
    error_strictness(prober)?;
    RULINGS.iter().try_for_each(|ruling| prober.try_ruling(ruling))
}

fn float_digits(prober: &mut Prober) -> Result<(), Halt> {
    const SENT: f64 = 0.123_456_789_123_456_78;
    let query = format!("RETURN {SENT} AS x");
    if prober.found.dialect.comparison.float_digits.is_none()
        && let Answer::Table(table) = prober.ask(&query)?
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

fn error_strictness(prober: &mut Prober) -> Result<(), Halt> {
    let misnamed =
        |(_, judgement): &Run| judgement.verdict == Verdict::Diverge(Divergence::WrongError);
    let mut dialect = prober.found.dialect.clone();
    let Some(run) = prober.judge(&dialect, FAILING)?.into_iter().find(misnamed) else {
        return Ok(());
    };
    dialect.comparison.errors = Some(ErrorStrictness::Kind);
    let (strictness, name) = match prober.judge(&dialect, FAILING)?.iter().any(misnamed) {
        true => (ErrorStrictness::Any, "errors: any"),
        false => (ErrorStrictness::Kind, "errors: kind"),
    };
    prober.found.dialect.comparison.errors = Some(strictness);
    prober.record(GapKind::Comparison, name, evidence(&run));
    Ok(())
}

type Run = (&'static str, Judgement);

fn diverges((_, judgement): &Run) -> bool {
    matches!(judgement.verdict, Verdict::Diverge(_))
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
        self.has_graph = false;
        let (judge, mut runs) = (Judge::new(dialect.clone()), Vec::new());
        for query in queries {
            if self.found.gaps.iter().any(|gap| gap.name == *query) {
                continue;
            }
            let judgement = judge.check(&case(query), self.target).map_err(Halt::Unreachable)?;
            if let Err(failure @ Failure::Breakdown(_)) = &judgement.observed {
                self.record_breakdown(query, failure)?;
            }
            runs.push((*query, judgement));
        }
        Ok(runs)
    }

    fn try_ruling(&mut self, ruling: &Ruling) -> Result<(), Halt> {
        let mut dialect = self.found.dialect.clone();
        let Some(run) = self.judge(&dialect, ruling.queries)?.into_iter().find(diverges) else {
            return Ok(());
        };
        (ruling.apply)(&mut dialect);
        let runs = self.judge(&dialect, ruling.queries)?;
        let agrees =
            |(query, judgement): &Run| *query == run.0 && judgement.verdict == Verdict::Agree;
        if runs.iter().any(agrees) && !runs.iter().any(diverges) {
            self.found.dialect = dialect;
            // To accept more or less than the language is a gap; a different table is a finding.
            let gives_table = |outcome: &cydiff_core::Outcome| outcome.result.is_ok();
            let is_wrong = run.1.expected.as_ref().is_some_and(gives_table)
                && run.1.observed.as_ref().is_ok_and(gives_table);
            self.found.gaps.push(Gap {
                kind: GapKind::Ruling,
                name: ruling.name.into(),
                evidence: evidence(&run),
                witness: is_wrong.then(|| case(run.0)),
            });
        }
        Ok(())
    }
}
