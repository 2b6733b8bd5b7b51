//! Other ways to write a query. One on which the engine is right says where its fault lies, and two
//! findings that the same one mends have a cause in common.

use std::collections::BTreeMap;

use cydiff_core::{Case, Judge, Judgement, Target, Verdict};
use cydiff_model::{Span, Value};
use cydiff_syntax::ast::*;
use itertools::{Itertools, chain};

use crate::Class::UnexpectedError;
use crate::explain::compile;
use crate::judges::Judges;
use crate::symptom::Symptom;
use crate::tree::{Part, Site, operands, parts_of, projection_of, require};

const MORE_THAN_ANY_ROWS: i64 = 1_000_000_000;

pub(crate) struct Workaround {
    pub name: &'static str,
    /// What the user is to do.
    pub advice: &'static str,
    /// What must be wrong if it helps. `None` for one that merely changes the engine's plan, and
    /// so may help against many faults.
    pub symptom: Option<&'static str>,
    rewrite: Rewrite,
}

/// Texts to put into a query, each with the part that it replaces.
type Edits = Vec<(Span, String)>;

enum Rewrite {
    /// For what the tree does not hold.
    Text(fn(&Case, &Judge) -> Option<Edits>),
    Tree(fn(&mut Statement)),
}

const WORKAROUNDS: &[Workaround] = &[
    Workaround {
        name: "unchained",
        advice: "join the comparisons with AND",
        symptom: Some("a chain of comparisons is misread"),
        rewrite: Rewrite::Tree(|statement| statement.each(unchain)),
    },
    Workaround {
        name: "named-relationships",
        advice: "name each relationship and use the name",
        symptom: Some("a relationship that nothing uses is matched wrongly"),
        rewrite: Rewrite::Tree(use_relationships),
    },
    Workaround {
        name: "skip-all",
        advice: "skip all the rows in place of LIMIT 0",
        symptom: Some("LIMIT 0 does not just drop the rows"),
        rewrite: Rewrite::Tree(|statement| statement.each(skip_all)),
    },
    Workaround {
        name: "one-item-a-clause",
        advice: "give each item of SET or REMOVE its own clause",
        symptom: None,
        rewrite: Rewrite::Tree(|statement| statement.each(split_items)),
    },
    Workaround {
        name: "no-property-maps",
        advice: "move the pattern's properties to WHERE",
        symptom: None,
        rewrite: Rewrite::Tree(properties_to_filters),
    },
    Workaround {
        name: "with-between",
        advice: "put WITH * between the clauses",
        symptom: None,
        rewrite: Rewrite::Tree(|statement| statement.each(separate)),
    },
    // Those that edit the text come last, since printing a tree would undo them.
    Workaround {
        name: "decimal-integers",
        advice: "write integers in decimal",
        symptom: Some("an octal or hexadecimal integer is misread"),
        rewrite: Rewrite::Text(decimal_integers),
    },
    Workaround {
        name: "unique-names",
        advice: "do not use a variable's name again",
        symptom: Some("two variables of one name are mixed up"),
        rewrite: Rewrite::Text(unique_names),
    },
    Workaround {
        name: "parentheses",
        advice: "put each operand in parentheses",
        symptom: Some("operators have the wrong precedence"),
        rewrite: Rewrite::Text(parentheses),
    },
];

impl Workaround {
    pub fn all() -> impl Iterator<Item = &'static Self> {
        WORKAROUNDS.iter()
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        Self::all().find(|workaround| workaround.name == name)
    }

    pub fn changes_the_plan(&self) -> bool {
        matches!(self.rewrite, Rewrite::Tree(_))
    }

    /// The case with its query rewritten, unless that changes nothing or makes it invalid.
    pub fn apply(&self, case: &Case, judge: &Judge) -> Option<Case> {
        let mut rewritten = Some(case).filter(|case| !case.is_history())?.clone();
        match self.rewrite {
            Rewrite::Text(edits) => {
                let edits = edits(case, judge)?.into_iter();
                for (span, text) in edits.sorted_by_key(|(span, _)| span.start).rev() {
                    let place = span.start as usize..span.end as usize;
                    rewritten.query.get(place.clone())?;
                    rewritten.query.replace_range(place, &text);
                }
            }
            Rewrite::Tree(change) => {
                let mut statement = cydiff_syntax::parse(&case.query).ok()?;
                let before = statement.clone();
                change(&mut statement);
                rewritten.query = (statement != before).then(|| statement.to_string())?;
            }
        }
        (rewritten.query != case.query && compile(&judge.dialect, &rewritten).is_ok())
            .then_some(rewritten)
    }

    /// Whether the rewritten case may give what the first was to give, and the engine is right on it.
    /// A second fault may lie behind the first, so a new spelling has also helped if it only turns
    /// one false error into another: it leaves the plan as it was.
    pub fn has_helped(
        &self,
        rewritten: &Case,
        first: &Judgement,
        judges: Judges,
        target: &mut dyn Target,
    ) -> bool {
        let means_the_same = |expected| judges.first.verdict(rewritten, expected) == Verdict::Agree;
        let false_error =
            |judgement| Symptom::of(judgement).filter(|it| it.class == UnexpectedError);
        let Ok(second) = judges.check(rewritten, target) else { return false };
        let errors = false_error(first).zip(false_error(&second));
        let has_another_error = errors.is_some_and(|(before, after)| before.gist != after.gist);
        (second.verdict == Verdict::Agree || has_another_error && !self.changes_the_plan())
            && first.expected.as_ref().is_some_and(means_the_same)
    }
}

fn parentheses(case: &Case, _: &Judge) -> Option<Edits> {
    let is_operator = |expr: &Expr| {
        matches!(expr.kind, ExprKind::Unary(..) | ExprKind::Binary(..) | ExprKind::Comparison(..))
    };
    let is_signed = |expr: &Expr| text_at(case, expr.span).is_some_and(|it| it.starts_with('-'));
    let mut insertions = Vec::new();
    cydiff_syntax::parse(&case.query).ok()?.each(|expr: &mut Expr| {
        let inner = if is_operator(expr) { operands(expr) } else { Vec::new() };
        for Expr { span, .. } in inner.iter().filter(|it| is_operator(it) || is_signed(it)) {
            insertions.extend([(at(span.start), "(".into()), (at(span.end), ")".into())]);
        }
    });
    Some(insertions)
}

/// The checks give each binding a name of its own, such as `x#2`. What they add themselves,
/// such as `#item`, stands nowhere in the text.
fn unique_names(case: &Case, judge: &Judge) -> Option<Edits> {
    let mut suffixes = BTreeMap::new();
    compile(&judge.dialect, case).ok()?.statement.top_down(|site| {
        if let Site::Variable(Variable { name, span })
        | Site::Expr(Expr { kind: ExprKind::Variable(name), span }) = site
            && let Some((written, serial)) = name.rsplit_once('#')
            && !written.is_empty()
            && text_at(case, *span) == Some(written)
        {
            suffixes.entry(span.end).or_insert(format!("_{serial}"));
        }
    });
    Some(suffixes.into_iter().map(|(offset, suffix)| (at(offset), suffix)).collect())
}

fn decimal_integers(case: &Case, _: &Judge) -> Option<Edits> {
    let mut edits = Vec::new();
    cydiff_syntax::parse(&case.query).ok()?.each(|expr: &mut Expr| {
        if let ExprKind::Literal(Value::Integer(integer)) = expr.kind
            && text_at(case, expr.span).is_some_and(|it| it.contains(['x', 'X', 'o']))
        {
            edits.push((expr.span, integer.to_string()));
        }
    });
    Some(edits)
}

fn at(offset: u32) -> Span {
    Span { start: offset, end: offset }
}

fn text_at(case: &Case, span: Span) -> Option<&str> {
    case.query.get(span.start as usize..span.end as usize)
}

fn unchain(expr: &mut Expr) {
    if let ExprKind::Comparison(first, rest) = &expr.kind {
        let lefts = chain([&**first], rest.iter().map(|(_, operand)| operand));
        let links = lefts
            .zip(rest)
            .map(|(left, (op, right))| Expr::compare(*op, left.clone(), right.clone()));
        if let Some(all) = links.reduce(|all, next| Expr::binary(BinaryOp::And, all, next)) {
            *expr = all;
        }
    }
}

/// Visits each node and relationship that stands directly in a `MATCH`, with its `WHERE` and a
/// name that it may take.
fn each_matched(
    statement: &mut Statement,
    mut visit: impl FnMut(&mut Element, &mut Option<Expr>, Variable),
) {
    let mut serials = 0..;
    statement.each(|clause: &mut Clause| {
        if let ClauseKind::Match(Match { patterns, filter, .. }) = &mut clause.kind {
            let elements = patterns.iter_mut().flat_map(|pattern| &mut pattern.elements);
            for (element, serial) in elements.zip(&mut serials) {
                visit(element, filter, format!("named{serial}").into());
            }
        }
    });
}

fn use_relationships(statement: &mut Statement) {
    each_matched(statement, |element, filter, spare| {
        if let Element::Relationship(RelationshipPattern { variable, .. }) = element {
            let name = variable.get_or_insert(spare).name.clone();
            require(filter, Expr::unary(UnaryOp::IsNotNull, Expr::variable(name)));
        }
    });
}

fn properties_to_filters(statement: &mut Statement) {
    each_matched(statement, |element, filter, spare| {
        if let Some(parts) = parts_of(element)
            && let Some(Expr { kind: ExprKind::Map(entries), .. }) = parts.properties.clone()
        {
            let owner = Expr::variable(parts.variable.get_or_insert(spare).name.clone());
            *parts.properties = None;
            for (key, value) in entries {
                require(
                    filter,
                    Expr::compare(ComparisonOp::Equal, owner.clone().property(key), value),
                );
            }
        }
    });
}

fn skip_all(clause: &mut Clause) {
    let is_zero = |limit: &mut Expr| limit.kind == ExprKind::Literal(0.into());
    if let Some(Projection { paging, .. }) = projection_of(clause)
        && paging.limit.take_if(is_zero).is_some()
    {
        paging.skip = Some(ExprKind::Literal(MORE_THAN_ANY_ROWS.into()).into());
    }
}

fn split_items(clauses: &mut Vec<Clause>) {
    let split = |clause: Clause| -> Vec<Clause> {
        match clause.kind {
            ClauseKind::Set(all) => {
                all.into_iter().map(|it| ClauseKind::Set(vec![it]).into()).collect()
            }
            ClauseKind::Remove(all) => {
                all.into_iter().map(|it| ClauseKind::Remove(vec![it]).into()).collect()
            }
            _ => vec![clause],
        }
    };
    *clauses = clauses.drain(..).flat_map(split).collect();
}

/// Also before the `WHERE` of a `WITH`.
fn separate(clauses: &mut Vec<Clause>) {
    let pass_on =
        |filter| ClauseKind::With(Projection { star: true, filter, ..Default::default() });
    let (mut scope, count) = (Default::default(), clauses.len());
    for (position, mut clause) in std::mem::take(clauses).into_iter().enumerate() {
        crate::tree::bind(&clause, &mut scope);
        let is_followed = position + 1 < count && !scope.is_empty();
        let filter =
            projection_of(&mut clause).filter(|_| is_followed).and_then(|it| it.filter.take());
        clauses.push(clause);
        clauses.extend(is_followed.then(|| pass_on(filter).into()));
    }
}
