//! Divergences that only follow from an earlier one.
//!
//! A row too many can end as an error in `sum`, a missing error in `DELETE` or an extra node. Then
//! the query is already wrong before its last clause, and that is what to report.

use std::collections::BTreeSet;

use cydiff_core::{Case, Judgement, Target};
use cydiff_model::Name;
use cydiff_syntax::ast::*;

use crate::Class;
use crate::explain::is_portable;
use crate::judges::Judges;
use crate::profile::weight;
use crate::symptom::Symptom;
use crate::tree::bind;

/// A shrunk query has few clauses; one that was not shrunk to its end is not worth more runs.
const MOST_CLAUSES: usize = 4;

/// The shortest start of a shrunk query that gives a wrong answer by itself.
pub(crate) fn wrong_start(
    (case, symptom): (&Case, &Symptom),
    judges: Judges,
    target: &mut dyn Target,
) -> Option<(Case, Judgement)> {
    let may_follow = symptom.class.may_join(Class::WrongAnswer) && !case.is_history();
    let starts = starts(case).filter(|_| may_follow && symptom.class != Class::WrongSetup)?;
    let is_step =
        |start: &Case| symptom.class != Class::WrongAnswer || weight(start) < weight(case);
    let mut starts = starts
        .into_iter()
        .filter(|start| is_step(start) && is_portable(&judges.first.dialect, start));
    starts.find_map(|start| {
        let judgement = judges.check(&start, target).ok()?;
        let is_wrong = Symptom::of(&judgement)?.class == Class::WrongAnswer;
        is_wrong.then_some((start, judgement))
    })
}

/// The query cut before each clause, returning what is then in scope.
fn starts(case: &Case) -> Option<Vec<Case>> {
    let statement = cydiff_syntax::parse(&case.query).ok()?;
    let [clauses] = &statement.query.branches[..] else { return None };
    let mut scope = BTreeSet::new();
    let cut = |length: usize| {
        bind(&clauses[length - 1], &mut scope);
        let (mut statement, mut start) = (statement.clone(), case.clone());
        statement.query.branches[0].splice(length.., [returning(&scope)]);
        start.query = statement.to_string();
        start
    };
    (clauses.len() <= MOST_CLAUSES).then(|| (1..clauses.len()).map(cut).collect())
}

fn returning(scope: &BTreeSet<Name>) -> Clause {
    let variable = |name: &Name| Item { expr: Expr::variable(name.clone()), alias: None };
    let mut items: Vec<_> = scope.iter().map(variable).collect();
    if items.is_empty() {
        items.push(Item { expr: Expr::literal(0), alias: Some(String::from("a").into()) });
    }
    ClauseKind::Return(Projection { items, ..Projection::default() }).into()
}
