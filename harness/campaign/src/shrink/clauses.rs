//! Simpler statements, queries and clauses.

use std::collections::BTreeSet;

use cydiff_model::{Name, Value};
use cydiff_syntax::ast::*;
use itertools::{Itertools, chain};

use super::{Simplify, changed, fewer, some_of};
use crate::tree::{Part, Site, bind, matching, name_of, operands, projection_of, variable_of};

impl Simplify for Statement {
    fn simpler(&self) -> Vec<Self> {
        let predicates = &self.path_predicates;
        let unfiltered = (0..predicates.len())
            .map(|position| changed(predicates, |all| all[position].filter = None));
        let keeping = |path_predicates| Self { path_predicates, query: self.query.clone() };
        chain(fewer(predicates), unfiltered).map(keeping).collect()
    }
}

impl Simplify for Query {
    fn simpler(&self) -> Vec<Self> {
        let of =
            |branches: Vec<_>| Self { distinct: self.distinct && branches.len() > 1, branches };
        let narrower = (0..self.branches[0].last().map_or(0, width)).map(|column| {
            changed(self, |query| {
                query.branches.iter_mut().for_each(|branch| drop_column(branch, column))
            })
        });
        let all = Self { distinct: false, ..self.clone() };
        let unions = chain(narrower, [all]).filter(|_| self.branches.len() > 1);
        some_of(&self.branches).map(of).chain(unions).collect()
    }
}

fn width(clause: &Clause) -> usize {
    if let ClauseKind::Return(projection) = &clause.kind { projection.items.len() } else { 0 }
}

fn drop_column(branch: &mut [Clause], column: usize) {
    if let Some(returned) = branch.last_mut().and_then(projection_of)
        && column < returned.items.len()
    {
        returned.items.remove(column);
    }
}

impl Simplify for Vec<Clause> {
    fn simpler(&self) -> Vec<Self> {
        let splice = |position: usize, inner: &[Clause]| {
            [&self[..position], inner, &self[position + 1..]].concat()
        };
        let positions = 0..self.len();
        chain!(
            (0..self.len()).flat_map(|length| endings(&self[..length])),
            some_of(self),
            positions.clone().flat_map(|position| without_binder(self, position)),
            positions.flat_map(|position| {
                unwrapped(&self[position]).into_iter().map(move |inner| splice(position, &inner))
            }),
        )
        .collect()
    }
}

/// The ways to end a query after these clauses.
fn endings(clauses: &[Clause]) -> Vec<Vec<Clause>> {
    let Some((last, earlier)) = clauses.split_last() else {
        return vec![vec![returning(Expr::literal(0))]];
    };
    let star = ClauseKind::Return(Projection { star: true, ..Projection::default() }).into();
    let mut endings = vec![clauses.to_vec()];
    if let ClauseKind::With(projection) = &last.kind {
        let returned = ClauseKind::Return(Projection { filter: None, ..projection.clone() });
        endings.push(then(earlier, returned.into()));
    }
    endings.extend([returning(Expr::literal(0)), star].map(|last| then(clauses, last)));
    endings
}

pub(super) fn then(clauses: &[Clause], last: Clause) -> Vec<Clause> {
    clauses.iter().cloned().chain([last]).collect()
}

pub(super) fn returning(expr: Expr) -> Clause {
    let items = vec![Item { expr, alias: None }];
    ClauseKind::Return(Projection { items, ..Projection::default() }).into()
}

/// Drops a clause, and gives the later ones something else for each variable that it bound.
fn without_binder(clauses: &[Clause], position: usize) -> Vec<Vec<Clause>> {
    let (before, clause, after) =
        (&clauses[..position], &clauses[position], clauses[position + 1..].to_vec());
    let mut scope = BTreeSet::new();
    before.iter().for_each(|clause| bind(clause, &mut scope));
    let bound = &changed(&scope, |scope| bind(clause, scope)) - &scope;
    let used = &bound & &after.names();
    let all_as = |value: Expr| used.iter().map(|name| (name.clone(), value.clone())).collect_vec();
    let own = match &clause.kind {
        ClauseKind::Unwind { list, .. } => operands(list).into_iter().map(all_as).collect(),
        ClauseKind::With(projection) => {
            let definition = |item: &Item| Some((name_of(item)?.clone(), item.expr.clone()));
            vec![projection.items.iter().filter_map(definition).collect()]
        }
        _ => Vec::new(),
    };
    let others = scope.iter().cloned().map(Expr::variable);
    let others = chain([Expr::literal(Value::Null)], others).map(all_as);
    let replace = |values: Vec<(Name, Expr)>| {
        let mut after = after.clone();
        values.iter().for_each(|(name, value)| replace_variable(&mut after, name, value));
        [before, &after].concat()
    };
    chain(own, others).filter(|_| !used.is_empty()).map(replace).collect()
}

fn replace_variable(clauses: &mut Vec<Clause>, name: &Name, value: &Expr) {
    if let Some(other) = variable_of(value) {
        return clauses.rename(name, other);
    }
    clauses.each(|clause: &mut Clause| {
        let items = projection_of(clause).into_iter().flat_map(|projection| &mut projection.items);
        for item in items.filter(|item| variable_of(&item.expr) == Some(name)) {
            item.alias.get_or_insert(name.clone().into());
        }
    });
    clauses.substitute(name, value);
}

/// The clauses that can stand for one that holds others.
fn unwrapped(clause: &Clause) -> Vec<Vec<Clause>> {
    match &clause.kind {
        ClauseKind::Subquery { query, .. } => {
            let inline = |branch: &Vec<Clause>| {
                let mut branch = branch.clone();
                if let Some(Clause { kind, .. }) = branch.last_mut()
                    && let ClauseKind::Return(returned) = kind
                {
                    *kind = ClauseKind::With(returned.clone());
                }
                branch
            };
            query.branches.iter().map(inline).collect()
        }
        ClauseKind::Foreach { variable, list, body } => {
            let unwind = ClauseKind::Unwind { list: list.clone(), variable: variable.clone() };
            vec![body.clone(), [&[unwind.into()], &body[..]].concat()]
        }
        ClauseKind::Merge(merge) => {
            let create = ClauseKind::Create(vec![merge.pattern.clone()]).into();
            let read = matching(vec![merge.pattern.clone()], None);
            let acting = |first: &Clause, items: &Vec<SetItem>| {
                let set = (!items.is_empty()).then(|| ClauseKind::Set(items.clone()).into());
                chain([first.clone()], set).collect()
            };
            vec![acting(&read, &merge.on_match), acting(&create, &merge.on_create)]
        }
        _ => Vec::new(),
    }
}

impl Simplify for Clause {
    fn simpler(&self) -> Vec<Self> {
        self.kind.simpler().into_iter().map(Self::from).collect()
    }
}

impl Simplify for ClauseKind {
    fn simpler(&self) -> Vec<Self> {
        match self {
            Self::Match(matching) => matching.simpler().into_iter().map(Self::Match).collect(),
            Self::With(projection) => projection.simpler().into_iter().map(Self::With).collect(),
            Self::Return(projection) => {
                projection.simpler().into_iter().map(Self::Return).collect()
            }
            Self::Paging(paging) => paging.simpler().into_iter().map(Self::Paging).collect(),
            Self::Create(patterns) => some_of(patterns).map(Self::Create).collect(),
            Self::Merge(merge) => chain(
                fewer(&merge.on_create).map(|on_create| Merge { on_create, ..merge.clone() }),
                fewer(&merge.on_match).map(|on_match| Merge { on_match, ..merge.clone() }),
            )
            .map(Self::Merge)
            .collect(),
            Self::Set(items) => some_of(items).map(Self::Set).collect(),
            Self::Remove(items) => some_of(items).map(Self::Remove).collect(),
            Self::Delete { detach, targets } => some_of(targets)
                .map(|targets| Self::Delete { detach: *detach, targets })
                .chain([Self::Delete { detach: false, targets: targets.clone() }])
                .collect(),
            Self::Call(call) => some_of(&call.yields)
                .map(|yields| ProcedureCall { yields, ..call.clone() })
                .chain([ProcedureCall { filter: None, ..call.clone() }])
                .map(Self::Call)
                .collect(),
            Self::Subquery { imports: Imports::Listed(listed), query } => fewer(listed)
                .map(|rest| Self::Subquery { imports: Imports::Listed(rest), query: query.clone() })
                .collect(),
            Self::Subquery { .. } | Self::Unwind { .. } | Self::Foreach { .. } => Vec::new(),
        }
    }
}

impl Simplify for Match {
    fn simpler(&self) -> Vec<Self> {
        chain!(
            [Self { filter: None, ..self.clone() }, Self { optional: false, ..self.clone() }],
            some_of(&self.patterns).map(|patterns| Self { patterns, ..self.clone() }),
        )
        .collect()
    }
}

impl Simplify for Projection {
    fn simpler(&self) -> Vec<Self> {
        let of = |items| Self { items, ..self.clone() };
        let only = |expr| Self { star: false, ..of(vec![Item { expr, alias: None }]) };
        let single = self.items.iter().map(|item| Self { star: false, ..of(vec![item.clone()]) });
        let unaliased = (0..self.items.len())
            .map(|position| changed(self, |projection| unalias(projection, position)));
        chain!(
            [Self { filter: None, ..self.clone() }],
            self.paging.simpler().into_iter().map(|paging| Self { paging, ..self.clone() }),
            [Self { distinct: false, ..self.clone() }, only(Expr::literal(0))],
            single,
            fewer(&self.items).map(of),
            [Self { star: false, ..self.clone() }],
            unaliased,
        )
        .collect()
    }
}

fn unalias(projection: &mut Projection, position: usize) {
    let Item { expr, alias } = &mut projection.items[position];
    if let Some(alias) = alias.take() {
        projection.paging.order.iter_mut().for_each(|key| key.expr.substitute(&alias.name, expr));
    }
}

impl Simplify for Paging {
    fn simpler(&self) -> Vec<Self> {
        let ascending = (0..self.order.len())
            .map(|position| changed(&self.order, |order| order[position].descending = false));
        chain!(
            [
                Self::default(),
                Self { skip: None, ..self.clone() },
                Self { limit: None, ..self.clone() }
            ],
            chain(fewer(&self.order), ascending).map(|order| Self { order, ..self.clone() }),
        )
        .collect()
    }
}

/// The clauses after which the expressions of the one at `position` may be in scope.
pub(super) fn contexts(clauses: &[Clause], position: usize) -> Vec<Vec<Clause>> {
    let before = &clauses[..position];
    let opened = match clauses[position].kind.clone() {
        ClauseKind::Match(matching) => ClauseKind::Match(Match { filter: None, ..matching }),
        ClauseKind::With(projection) | ClauseKind::Return(projection) => {
            ClauseKind::With(Projection { filter: None, paging: Paging::default(), ..projection })
        }
        _ => return vec![before.to_vec()],
    };
    vec![before.to_vec(), then(before, opened.into())]
}

pub(super) fn with_clauses(statement: &Statement, clauses: Vec<Clause>) -> Statement {
    Statement { path_predicates: statement.path_predicates.clone(), query: clauses.into() }
}

/// Statements that return one inner expression, subquery or pattern, and drop all after it.
pub(super) fn lifted(statement: &Statement) -> impl Iterator<Item = Statement> {
    let branches = statement.query.branches.iter();
    let places =
        branches.flat_map(|clauses| (0..clauses.len()).map(move |position| (clauses, position)));
    let lifted = places.flat_map(|(clauses, position)| {
        let contexts = chain([Vec::new()], contexts(clauses, position)).collect_vec();
        let tails = tails(&clauses[position]).into_iter().cartesian_product(contexts);
        tails.map(|(tail, context)| [context, tail].concat())
    });
    lifted.map(|clauses| with_clauses(statement, clauses))
}

/// The ends of queries that show what one part of a clause gives.
fn tails(clause: &Clause) -> Vec<Vec<Clause>> {
    let mut tails = Vec::new();
    clause.clone().top_down(|site| match site {
        Site::Expr(Expr { kind: ExprKind::Literal(_), .. }) => {}
        Site::Expr(expr) => tails.push(vec![returning(expr.clone())]),
        Site::Clauses(inner) => tails.extend(endings(inner)),
        Site::Pattern(pattern) => tails.extend(endings(&[matching(vec![pattern.clone()], None)])),
        _ => {}
    });
    tails
}
