//! Shrinking a case whose size comes from a number, as in `UNWIND range(1, 2100)`.
//!
//! Such a graph would take thousands of lines to spell out, so its statements stay, and their
//! numbers are bisected.

use cydiff_core::Case;
use cydiff_model::{Function, Graph, Value};
use cydiff_syntax::ast::*;

use super::passes::at;
use super::{Draft, Shrinker, changed, fewer};
use crate::tree::{Part, Site, parts_of, projection_of};

/// A graph with more nodes and relationships is too large to edit one by one.
const MOST_SPELT_OUT: usize = 300;
/// The other passes deal with smaller numbers.
const LEAST_BISECTED: i64 = 32;

pub(super) fn is_large(graph: &Graph) -> bool {
    graph.nodes.len() + graph.relationships.len() > MOST_SPELT_OUT
}

/// Whether a number makes the graph, so that it can be large though its set-up is short.
pub(crate) fn is_computed(setup: &[String]) -> bool {
    setup.iter().any(|statement| statement.to_ascii_lowercase().contains("range("))
}

/// A statement of a case: one of its set-up, or else its query.
type Place = Option<usize>;

impl Shrinker<'_> {
    /// Each run takes the longer the larger the graph is, so this comes before all other passes.
    pub(super) fn shrink_size(&mut self) {
        if self.best.graph.is_none() && is_computed(&self.best.case.setup) {
            self.edit_case(|case| {
                fewer(&case.setup).map(|rest| changed(case, |case| case.setup = rest)).collect()
            });
            (0..self.best.case.setup.len()).for_each(|index| self.bisect_all(Some(index)));
            self.edit_case(with_fewer_properties);
        }
        if self.prints {
            self.bisect_all(None);
        }
    }

    fn bisect_all(&mut self, place: Place) {
        let Ok(mut statement) = cydiff_syntax::parse(text(&mut self.best.case, place)) else {
            return;
        };
        for position in 0.. {
            let mut numbers = Vec::new();
            each_size(&mut statement, |size, goal| {
                numbers.push(self.integer(size).zip(goal.map_or(Some(0), |it| self.integer(it))));
            });
            match numbers.get(position) {
                Some(&Some((from, to))) => self.bisect(place, &mut statement, position, (from, to)),
                Some(None) => {}
                None => return,
            }
        }
    }

    fn integer(&self, expr: &Expr) -> Option<i64> {
        let value = match &expr.kind {
            ExprKind::Parameter(name) => self.best.case.params.get(name)?,
            ExprKind::Literal(value) => value,
            _ => return None,
        };
        if let Value::Integer(integer) = value { Some(*integer) } else { None }
    }

    /// Moves one number as near to its goal as it can go, and leaves it so in the statement.
    fn bisect(
        &mut self,
        place: Place,
        statement: &mut Statement,
        position: usize,
        (mut wrong, goal): (i64, i64),
    ) {
        if wrong.abs_diff(goal) < LEAST_BISECTED.unsigned_abs() {
            return;
        }
        let with = |number: i64| {
            changed(statement, |statement| {
                let mut positions = 0..;
                each_size(statement, |size, _| {
                    if positions.next() == Some(position) {
                        *size = Expr::literal(number);
                    }
                });
            })
        };
        // Most divergences need no size at all, and most of the rest need just what they have.
        let (mut right, mut kept) = (goal, None);
        let mut first_tries = [goal, wrong - (wrong - goal).signum()].into_iter();
        while wrong.abs_diff(right) > 1 && !self.is_spent() {
            let number = first_tries.next().unwrap_or_else(|| wrong.midpoint(right));
            let candidate = with(number);
            let case = changed(&self.best.case, |it| *text(it, place) = candidate.to_string());
            if self.adopt(Draft::new(case, self.best.graph.clone())) {
                (wrong, kept) = (number, Some(candidate));
            } else {
                right = number;
            }
        }
        if let Some(kept) = kept {
            *statement = kept;
        }
    }
}

fn text(case: &mut Case, place: Place) -> &mut String {
    match place {
        Some(index) => &mut case.setup[index],
        None => &mut case.query,
    }
}

/// Visits each end of a `range` with its other end, and each `SKIP` and `LIMIT`, whose goal is 0.
fn each_size(statement: &mut Statement, mut visit: impl FnMut(&mut Expr, Option<&Expr>)) {
    statement.top_down(|site| match site {
        Site::Expr(Expr { kind: ExprKind::Function(Function::Range, arguments), .. }) => {
            if let [first, last] = &mut arguments[..] {
                visit(last, Some(first));
            }
        }
        Site::Clause(clause) => {
            if let Some(Projection { paging, .. }) = projection_of(clause) {
                paging.skip.iter_mut().chain(&mut paging.limit).for_each(|it| visit(it, None));
            }
        }
        _ => {}
    });
}

/// Without some properties of what the set-up creates. The first stays, since the judge pairs
/// thousands of nodes quickly only if they differ.
fn with_fewer_properties(case: &Case) -> Vec<Case> {
    let mut cases = Vec::new();
    for (index, written) in case.setup.iter().enumerate() {
        let Ok(mut statement) = cydiff_syntax::parse(written) else { continue };
        for position in 0.. {
            let Some(entries) = at(&mut statement, position, |it| entries_of(it).cloned()) else {
                break;
            };
            let Some([first, others @ ..]) = entries.as_deref() else { continue };
            for rest in fewer(others) {
                let kept = [std::slice::from_ref(first), &rest].concat();
                let barer = changed(&statement, |statement| {
                    at(statement, position, |it| entries_of(it).map(|entries| *entries = kept));
                });
                cases.push(changed(case, |case| case.setup[index] = barer.to_string()));
            }
        }
    }
    cases
}

fn entries_of(element: &mut Element) -> Option<&mut Vec<(cydiff_model::Name, Expr)>> {
    match &mut parts_of(element)?.properties.as_mut()?.kind {
        ExprKind::Map(entries) => Some(entries),
        _ => None,
    }
}
