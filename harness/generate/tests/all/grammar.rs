//! The generator is held to the parser and the checks, rather than to a list of its own.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use cydiff_generate::Generator;
use cydiff_model::{Dialect, Form, Map};
use cydiff_syntax::ast::*;
use cydiff_syntax::visit::{Visit, walk_clause, walk_expr, walk_query};
use cydiff_syntax::{Context, check_portable, forms, parse};
use strum::IntoEnumIterator;

use crate::sample;

/// The queries of about a minute's campaign on a fast engine.
pub static QUERIES: LazyLock<Vec<String>> = LazyLock::new(|| {
    sample(&Generator::new(&Dialect::default()), 1, 40_000).map(|case| case.query).collect()
});

static TREES: LazyLock<Vec<Statement>> =
    LazyLock::new(|| QUERIES.iter().map(|query| parse(query).unwrap()).collect());

fn words(text: &str) -> impl Iterator<Item = String> {
    text.split(|it: char| !it.is_ascii_alphabetic()).map(str::to_ascii_uppercase)
}

/// The keywords that the parser's source names, and the words in capitals that it quotes.
fn words_of_the_parser() -> BTreeSet<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../engine/syntax/src/parse");
    let mut found = BTreeSet::new();
    for entry in fs::read_dir(folder).unwrap() {
        let source = fs::read_to_string(entry.unwrap().path()).unwrap();
        found.extend(source.split("K::").skip(1).filter_map(|rest| words(rest).next()));
        let is_phrase = |it: &&str| it.bytes().all(|it| it.is_ascii_uppercase() || it == b' ');
        found.extend(source.split('"').filter(is_phrase).flat_map(words));
    }
    found.retain(|word| word.len() > 1);
    found
}

#[test]
fn every_word_and_form_that_the_parser_knows_is_generated() {
    let mut missing = words_of_the_parser();
    assert!(missing.len() > 100, "{missing:?}");
    // The rarest words may take more cases, which are made only if they are needed.
    let generator = Generator::new(&Dialect::default());
    let more = sample(&generator, 2, 200_000).map(|case| case.query);
    for query in QUERIES.iter().cloned().chain(more) {
        words(&query).for_each(|word| _ = missing.remove(&word));
        if missing.is_empty() {
            break;
        }
    }
    assert_eq!(missing, BTreeSet::new());
    let reached: BTreeSet<_> = TREES.iter().flat_map(|tree| forms(tree).into_keys()).collect();
    assert_eq!(Vec::from_iter(Form::iter().filter(|form| !reached.contains(form))), []);
}

/// Which clauses follow each other, and which clause or expression holds which.
#[derive(Default)]
struct Combinations {
    found: BTreeSet<Vec<String>>,
    holder: Option<String>,
}

fn variant(of: &impl std::fmt::Debug) -> String {
    /// Stops a `Debug` at the end of its first word.
    struct FirstWord(String);
    impl std::fmt::Write for FirstWord {
        fn write_str(&mut self, text: &str) -> std::fmt::Result {
            self.0 += text;
            Err(std::fmt::Error)
        }
    }
    let mut word = FirstWord(String::new());
    let _ = std::fmt::write(&mut word, format_args!("{of:?}"));
    word.0
}

fn kind_of_clause(clause: &Clause) -> String {
    match &clause.kind {
        ClauseKind::Match(it) if it.optional => "OptionalMatch".into(),
        ClauseKind::With(it) if it.items.iter().any(|it| it.expr.has_aggregate()) => "Group".into(),
        ClauseKind::With(it) if it.paging.limit.is_some() => "Page".into(),
        ClauseKind::Subquery { .. } => "CallSubquery".into(),
        other => variant(other),
    }
}

fn kind_of_expr(expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Unary(op, _) => variant(op),
        ExprKind::Binary(op, ..) => variant(op),
        ExprKind::Subquery(kind, _) => variant(kind),
        other => variant(other),
    }
}

impl Combinations {
    fn of<'a>(statements: impl IntoIterator<Item = &'a Statement>) -> BTreeSet<Vec<String>> {
        let mut combinations = Self::default();
        statements.into_iter().for_each(|statement| combinations.visit_statement(statement));
        combinations.found
    }

    fn inside(&mut self, kind: String, walk: impl FnOnce(&mut Self)) {
        let outer = self.holder.replace(kind.clone());
        self.found.extend(outer.clone().map(|outer| vec!["holds".into(), outer, kind]));
        walk(self);
        self.holder = outer;
    }
}

impl Visit<'_> for Combinations {
    fn visit_query(&mut self, query: &Query) {
        for clauses in &query.branches {
            let kinds: Vec<_> = clauses.iter().map(kind_of_clause).collect();
            for (name, length) in [("pairs", 2), ("triples", 3)] {
                self.found.extend(kinds.windows(length).map(|it| [&[name.into()], it].concat()));
            }
        }
        walk_query(self, query);
    }

    fn visit_clause(&mut self, clause: &Clause) {
        self.inside(kind_of_clause(clause), |it| walk_clause(it, clause));
    }

    fn visit_expr(&mut self, expr: &Expr) {
        self.inside(kind_of_expr(expr), |it| walk_expr(it, expr));
    }
}

/// In these, `#` stands for a number that makes a new name, and `_` for any expression.
#[rustfmt::skip]
const CLAUSES: [&str; 13] = [
    "MATCH (a)-->(n# {k: _})", "OPTIONAL MATCH (a)-->(n#) WHERE _", "UNWIND _ AS x#",
    "WITH *, _ AS x#", "WITH a, count(_) AS x#", "WITH * ORDER BY _ LIMIT 1",
    "CALL { RETURN _ AS x# }", "CREATE ({k: _})", "MERGE ({k: _})", "SET a.k = _", "REMOVE a.k",
    "DELETE a", "FOREACH (x# IN _ | SET a.k = 1)",
];
const HOLDERS: [&str; 5] = [
    "CALL (a) { @ RETURN 1 AS y }",
    "FOREACH (y IN [1] | @)",
    "WITH EXISTS { @ RETURN 1 AS y } AS z",
    "WITH COUNT { @ RETURN 1 AS y } AS z",
    "WITH COLLECT { @ RETURN 1 AS y } AS z",
];
#[rustfmt::skip]
const EXPRESSIONS: [&str; 36] = [
    "1", "$p", "v", "[_]", "{k: _}", "a {k: _}", "_.k", "_[_]", "_[_.._]", "a:A", "NOT _", "-_",
    "_ IS NULL", "_ IS NOT NULL", "_ OR _", "_ XOR _", "_ AND _", "_ IN _", "_ STARTS WITH _",
    "_ ENDS WITH _", "_ CONTAINS _", "_ + _", "_ - _", "_ * _", "_ / _", "_ % _", "_ < _",
    "CASE _ WHEN _ THEN _ END", "coalesce(_, _)", "[y IN _ | _]", "any(y IN _ WHERE _)",
    "reduce(t = _, y IN _ | _)", "EXISTS { (a)-->() }", "COUNT { (a)-->() }",
    "COLLECT { RETURN 1 AS y }", "[(a)-->() | _]",
];

/// The combinations in those of some small queries that the static checks accept.
fn possible() -> BTreeSet<Vec<String>> {
    let clause = |index: usize, place: usize| CLAUSES[index].replace('#', &place.to_string());
    let all = || 0..CLAUSES.len();
    let triples = all().flat_map(|a| all().flat_map(move |b| all().map(move |c| [a, b, c])));
    let sequences = triples.map(|[a, b, c]| [clause(a, 1), clause(b, 2), clause(c, 3)].join(" "));
    let held = HOLDERS.iter().flat_map(|outer| all().map(|it| outer.replace('@', &clause(it, 1))));
    let places =
        all().map(|it| clause(it, 1)).chain(EXPRESSIONS.map(|it| format!("WITH {it} AS z")));
    let fed = places
        .flat_map(|outer| EXPRESSIONS.map(|inner| outer.replacen('_', &format!("({inner})"), 1)));
    let dialect = Dialect::default();
    let parameters = Map::from_iter([("p".into(), 1.into())]);
    let context = Context { dialect: &dialect, parameters: &parameters, procedures: &[] };
    let queries = sequences.chain(held).chain(fed).map(|middle| {
        format!("MATCH (a) WITH a, a.k AS v {} RETURN 1 AS one", middle.replace('_', "a.k"))
    });
    let valid = queries.filter(|query| check_portable(query, &context).is_ok());
    Combinations::of(&Vec::from_iter(valid.map(|query| parse(&query).unwrap())))
}

/// With `--nocapture` it prints the figures, and what is missing.
#[test]
fn most_pairs_and_triples_that_the_checks_accept_are_generated() {
    let generated = Combinations::of(&*TREES);
    let mut counts = BTreeMap::<_, (usize, usize)>::new();
    for combination in possible() {
        let (reached, all) = counts.entry(combination[0].clone()).or_default();
        *all += 1;
        *reached += usize::from(generated.contains(&combination));
        if !generated.contains(&combination) {
            println!("missing {}", combination.join(" "));
        }
    }
    println!("{counts:?}");
    for (name, percent) in [("pairs", 97), ("triples", 72), ("holds", 72)] {
        let (reached, all) = counts[name];
        assert!(all > 100 && reached * 100 >= all * percent, "{name}: {reached} of {all}");
    }
}
