//! Wrong optimizations across clauses, and faults in the scope of subqueries.

use std::collections::BTreeSet;

use cydiff_model::{Name, Value};
use cydiff_syntax::ast::*;

use super::build::{
    each_in_scope, fresh, is_separable, keeping, named, nodes, one_by_one, passing, repeating,
};
use super::{Fault, Rewrite, fault};
use crate::tree::{Part, aggregates, bind, matching, name_of, projection_of, require, variable_of};

pub(super) const FAULTS: &[Fault] = &[
    fault(
        "matches-fused",
        "two MATCH clauses in a row cannot use the same relationship",
        Rewrite::Clauses(fuse_matches),
    ),
    fault(
        "diamond-counted-once",
        "an aggregate sees one match for each binding of the named variables",
        Rewrite::Statement(|statement| {
            statement.query.branches.iter_mut().for_each(count_bindings)
        }),
    ),
    fault(
        "closing-hop-once",
        "parallel relationships that close a cycle count as one",
        Rewrite::Match(|matching| {
            close_with_exists(matching);
        }),
    ),
    fault(
        "bound-labels-ignored",
        "the labels on a node that an earlier clause bound are not checked",
        Rewrite::Statement(|statement| each_in_scope(statement, drop_bound_labels)),
    ),
    fault(
        "optional-parts-apart",
        "each comma-separated part of an OPTIONAL MATCH is optional by itself",
        Rewrite::Expand(|clause| match clause {
            ClauseKind::Match(matching) if matching.optional => {
                one_by_one(matching, matching.patterns.clone())
            }
            _ => None,
        }),
    ),
    fault(
        "optional-filter-outside",
        "the WHERE of an OPTIONAL MATCH drops rows instead of padding them",
        Rewrite::Expand(|clause| {
            let ClauseKind::Match(optional @ Match { optional: true, .. }) = clause else {
                return None;
            };
            let unfiltered = ClauseKind::Match(Match { filter: None, ..optional.clone() });
            Some(vec![unfiltered.into(), keeping(optional.filter.clone()?)])
        }),
    ),
    fault(
        "filter-into-optional",
        "the WHERE of a WITH moves into the OPTIONAL MATCH before it",
        Rewrite::Pair(push_into_optional),
    ),
    fault(
        "optional-lost-to-aggregate",
        "an aggregate does not see the padded rows of an OPTIONAL MATCH",
        Rewrite::Pair(|clause, next| {
            if let ClauseKind::Match(matching) = &mut clause.kind {
                matching.optional &= !projection_of(next).is_some_and(|next| aggregates(next));
            }
        }),
    ),
    fault(
        "unwound-node-lost",
        "a MATCH that expands from an unwound node finds nothing",
        Rewrite::Pair(|clause, next| {
            if let ClauseKind::Unwind { variable, .. } = &clause.kind
                && let ClauseKind::Match(matching) = &mut next.kind
                && nodes(matching).any(|node| node.variable.as_ref() == Some(variable))
            {
                matching.filter = Some(Expr::literal(false));
            }
        }),
    ),
    fault(
        "exists-as-join",
        "a filter on a pattern repeats the row for each match",
        Rewrite::Expand(join_exists),
    ),
    fault(
        "item-not-bound",
        "a pattern inside a list comprehension does not start from the current item",
        Rewrite::Expr(unbind_item),
    ),
    fault(
        "outer-value-null",
        "a subquery's WHERE reads an outer variable that is not in its pattern as null",
        Rewrite::Expr(hide_outer_values),
    ),
    fault(
        "shadow-leaks",
        "a list variable that shadows another reads the outer one",
        Rewrite::Statement(|statement| each_in_scope(statement, read_shadowed)),
    ),
];

fn fuse_matches(clauses: &mut Vec<Clause>) {
    let is_plain = |matching: &Match| {
        !matching.optional && matching.patterns.iter().all(|pattern| pattern.selector.is_none())
    };
    clauses.dedup_by(|next, clause| match (&mut clause.kind, &mut next.kind) {
        (ClauseKind::Match(first), ClauseKind::Match(second))
            if is_plain(first) && is_plain(second) && is_separable_from(first, second) =>
        {
            first.patterns.append(&mut second.patterns);
            second.filter.take().into_iter().for_each(|filter| require(&mut first.filter, filter));
            true
        }
        _ => false,
    });
}

/// Whether the two share nothing but plain nodes, as the parts of one `MATCH` must.
fn is_separable_from(first: &Match, second: &Match) -> bool {
    let own = |matching: &Match| -> BTreeSet<Name> {
        matching.patterns.iter().flat_map(Pattern::variables).collect()
    };
    let mut shared = &own(first) & &own(second);
    for variable in nodes(&mut first.clone()).filter_map(|node| node.variable.as_ref()) {
        shared.remove(&variable.name);
    }
    let patterns = [&first.patterns[..], &second.patterns].concat();
    shared.is_empty() && is_separable(&Match { optional: false, patterns, filter: None })
}

fn count_bindings(branch: &mut Vec<Clause>) {
    if let [first @ Clause { kind: ClauseKind::Match(_), .. }, next, ..] = &mut branch[..]
        && projection_of(next).is_some_and(|next| aggregates(next))
    {
        let mut scope = BTreeSet::new();
        bind(first, &mut scope);
        let mut items = passing(scope);
        items.push(Item { expr: Expr::literal(0), alias: Some(fresh()) });
        let distinct = Projection { distinct: true, items, ..Projection::default() };
        branch.insert(1, ClauseKind::With(distinct).into());
    }
}

/// Turns a last, anonymous hop to a node that is already matched into a test that it exists.
fn close_with_exists(clause: &mut Match) -> Option<()> {
    let mut open = clause.clone();
    let last = open.patterns.last_mut()?;
    let [.., Element::Node(from), Element::Relationship(step), Element::Node(to)] =
        &mut last.elements[..]
    else {
        return None;
    };
    named(&mut from.variable);
    let (start, end) = (from.variable.clone(), to.variable.clone()?);
    if step.variable.is_some() || last.variable.is_some() || last.selector.is_some() {
        return None;
    }
    let mut elements = last.elements.split_off(last.elements.len() - 2);
    elements.insert(0, Element::Node(NodePattern { variable: start, ..NodePattern::default() }));
    let hop = vec![matching(vec![Pattern { elements, ..Pattern::default() }], None)];
    require(
        &mut open.filter,
        ExprKind::Subquery(SubqueryKind::Exists, Box::new(hop.into())).into(),
    );
    let closes = nodes(&mut open).any(|node| node.variable.as_ref() == Some(&end));
    closes.then(|| *clause = open)
}

fn drop_bound_labels(clause: &mut Clause, scope: &BTreeSet<Name>) {
    let ClauseKind::Match(matching) = &mut clause.kind else { return };
    for node in nodes(matching) {
        if node.variable.as_ref().is_some_and(|variable| scope.contains(&variable.name)) {
            node.labels = None;
        }
    }
}

fn push_into_optional(clause: &mut Clause, next: &mut Clause) {
    if let ClauseKind::Match(matching @ Match { optional: true, .. }) = &mut clause.kind
        && let ClauseKind::With(with) = &mut next.kind
        && let Some(filter) = take_filter_over_input(with)
    {
        require(&mut matching.filter, filter);
    }
}

/// Takes the filter off a projection that does not aggregate, in terms of its input.
pub(super) fn take_filter_over_input(projection: &mut Projection) -> Option<Expr> {
    let mut filter = projection.filter.clone().filter(|_| !aggregates(projection))?;
    for item in &projection.items {
        let alias = name_of(item)?;
        match variable_of(&item.expr) {
            Some(input) => filter.rename(alias, input),
            None if is_in_pattern(&mut filter, alias) => return None,
            None => filter.substitute(alias, &item.expr),
        }
    }
    projection.filter = None;
    Some(filter)
}

fn is_in_pattern(expr: &mut Expr, name: &Name) -> bool {
    let mut found = false;
    expr.each(|pattern: &mut Pattern| found |= pattern.variables().contains(name));
    found
}

fn join_exists(clause: &ClauseKind) -> Option<Vec<Clause>> {
    let ClauseKind::Match(Match { optional: false, filter: Some(filter), .. }) = clause else {
        return None;
    };
    let count = filter.conjuncts().into_iter().find_map(|conjunct| match &conjunct.kind {
        ExprKind::Subquery(SubqueryKind::Exists, query) => {
            Some(ExprKind::Subquery(SubqueryKind::Count, query.clone()).into())
        }
        _ => None,
    })?;
    Some(vec![clause.clone().into(), repeating("range(1, $0)", count)])
}

/// The variable that an expression takes from a list, and the expressions that see it.
fn iteration(expr: &mut Expr) -> Option<(Name, Vec<&mut Expr>)> {
    let (source, body): (_, Vec<&mut Expr>) = match &mut expr.kind {
        ExprKind::ListComprehension { source, filter, map } => {
            (source, filter.iter_mut().chain(map).map(|expr| &mut **expr).collect())
        }
        ExprKind::Quantified { source, predicate: body, .. }
        | ExprKind::Reduce { source, step: body, .. } => (source, vec![body]),
        _ => return None,
    };
    Some((source.variable.name.clone(), body))
}

fn unbind_item(expr: &mut Expr) {
    let Some((item, body)) = iteration(expr) else { return };
    for expr in body {
        expr.each(|element: &mut Element| {
            if let Element::Node(node) = element {
                node.variable.take_if(|variable| variable.name == item);
            }
        });
    }
}

fn hide_outer_values(expr: &mut Expr) {
    if !matches!(expr.kind, ExprKind::Subquery(..)) {
        return;
    }
    let outer = expr.variables();
    expr.each(|clause: &mut Clause| {
        let ClauseKind::Match(Match { patterns, filter: Some(filter), .. }) = &mut clause.kind
        else {
            return;
        };
        filter.each(|used: &mut Expr| {
            if let Some(name) = variable_of(used)
                && outer.contains(name)
                && !patterns.iter().any(|pattern| pattern.variables().contains(name))
            {
                *used = Expr::literal(Value::Null);
            }
        });
    });
}

fn read_shadowed(clause: &mut Clause, scope: &BTreeSet<Name>) {
    // Once rows are grouped, the variables before the clause are out of reach.
    if projection_of(clause).is_some_and(|grouping| grouping.distinct || aggregates(grouping)) {
        return;
    }
    let written = |name: &str| name.split('#').next().map(str::to_owned);
    clause.each(|expr: &mut Expr| {
        let Some((item, body)) = iteration(expr) else { return };
        if let Some(outer) = scope.iter().find(|outer| written(outer) == written(&item)) {
            body.into_iter()
                .for_each(|expr| expr.substitute(&item, &Expr::variable(outer.clone())));
        }
    });
}
