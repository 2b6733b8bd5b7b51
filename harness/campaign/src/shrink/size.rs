//! Shrinking a case whose size comes from a number, as in `UNWIND range(1, 2100)`.
//!
//! Such a graph would take thousands of lines to spell out, so its statements stay, and their
//! numbers are bisected.

use cydiff_core::Case;
use cydiff_model::{Function, Graph, Name, Value};
use cydiff_syntax::ast::*;

use super::passes::at;
use super::{Draft, Shrinker, changed, fewer};
use crate::tree::{Part, Site, parts_of, projection_of};

/// A graph with more nodes and relationships is too large to edit one by one.
const MOST_SPELT_OUT: usize = 300;
/// The other passes deal with smaller numbers.
const LEAST_BISECTED: u64 = 32;

pub(crate) fn is_large(graph: &Graph) -> bool {
    graph.nodes.len() + graph.relationships.len() > MOST_SPELT_OUT
}

/// Whether a number makes the graph, so that it can be large though its set-up is short.
pub(crate) fn is_computed(setup: &[String]) -> bool {
    setup.iter().any(|statement| statement.to_ascii_lowercase().contains("range("))
}

/// A statement of a case: one of its set-up, or else its query.
type Place = Option<usize>;

/// The next number to try, between the nearest known to be right and the nearest known to be wrong.
type Search = fn(tries: u32, right: i64, wrong: i64) -> Option<i64>;

/// A run takes the longer the larger its graph, so this begins with next to nothing, goes on to just
/// past a batch, and then doubles.
fn roughly(tries: u32, right: i64, wrong: i64) -> Option<i64> {
    let step = if tries == 0 { 3 } else { 1100 << tries.saturating_sub(2).min(40) };
    (right.abs_diff(wrong) > step).then(|| right + step as i64 * if wrong > right { 1 } else { -1 })
}

/// The first try settles a number that has been bisected before.
fn exactly(tries: u32, right: i64, wrong: i64) -> Option<i64> {
    let nearer = if wrong > right { wrong - 1 } else { wrong + 1 };
    (right.abs_diff(wrong) > 1).then(|| if tries == 0 { nearer } else { wrong.midpoint(right) })
}

impl Shrinker<'_> {
    /// This comes before all other passes, to make their runs quick.
    pub(super) fn cut_size(&mut self) {
        self.search_sizes(roughly);
        if self.has_computed_graph() {
            self.edit_case(|case| {
                fewer(&case.setup).map(|rest| changed(case, |case| case.setup = rest)).collect()
            });
            self.edit_case(with_fewer_properties);
        }
    }

    pub(super) fn bisect_size(&mut self) {
        self.cut_size();
        self.search_sizes(exactly);
    }

    pub(super) fn has_computed_graph(&self) -> bool {
        self.best.graph.is_none() && is_computed(&self.best.case.setup)
    }

    fn search_sizes(&mut self, search: Search) {
        let statements = if self.has_computed_graph() { self.best.case.setup.len() } else { 0 };
        for place in (0..statements).map(Some).chain([None]) {
            let Ok(mut statement) = cydiff_syntax::parse(text(&mut self.best.case, place)) else {
                continue;
            };
            let mut spans = Vec::new();
            each_size(&mut statement, |size, goal| {
                spans.push(goal.map_or(Some(0), |it| self.integer(it)).zip(self.integer(size)));
            });
            for (position, span) in spans.into_iter().enumerate() {
                if let Some(span) =
                    span.filter(|(goal, size)| goal.abs_diff(*size) > LEAST_BISECTED)
                {
                    self.move_number(place, &mut statement, position, span, search);
                }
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

    /// Moves one number towards its goal while the case still diverges, and leaves it so in the
    /// statement.
    fn move_number(
        &mut self,
        place: Place,
        statement: &mut Statement,
        position: usize,
        (mut right, mut wrong): (i64, i64),
        search: Search,
    ) {
        for tries in 0.. {
            let Some(number) = search(tries, right, wrong).filter(|_| !self.is_spent()) else {
                return;
            };
            let candidate = changed(statement, |statement| {
                let mut positions = 0..;
                each_size(statement, |size, _| {
                    if positions.next() == Some(position) {
                        *size = Expr::literal(number);
                    }
                });
            });
            let case = changed(&self.best.case, |it| *text(it, place) = candidate.to_string());
            if self.adopt(Draft::new(case, self.best.graph.clone())) {
                (wrong, *statement) = (number, candidate);
            } else {
                right = number;
            }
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

fn entries_of(element: &mut Element) -> Option<&mut Vec<(Name, Expr)>> {
    match &mut parts_of(element)?.properties.as_mut()?.kind {
        ExprKind::Map(entries) => Some(entries),
        _ => None,
    }
}
