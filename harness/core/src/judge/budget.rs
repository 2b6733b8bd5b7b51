//! When the judge gives up.

use cydiff_model::{Function, Graph, Value};
use cydiff_syntax::Checked;
use cydiff_syntax::ast::{Expr, ExprKind};
use cydiff_syntax::visit::{self, Visit};

/// A case is large from this size on: its entities, and the items of the ranges that it spells out.
pub const LARGE: u64 = 1_000;
/// A large case may take so many more steps for each of them, up to the largest size.
const STEPS_AN_ITEM: u64 = 60;
const LARGEST: u64 = 1_000_000;

/// When the judge gives up on a case. It counts steps, not seconds, so verdicts are repeatable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Budget {
    /// For one run of the reference.
    pub steps: u64,
    /// Runs under other choices.
    pub runs: usize,
    /// For all those runs together.
    pub total_steps: u64,
}

impl Default for Budget {
    /// For campaigns: a case takes a fraction of a second at worst.
    fn default() -> Self {
        Self { steps: 300_000, runs: 2_000, total_steps: 600_000 }
    }
}

impl Budget {
    /// For one case that somebody waits for: some seconds at worst.
    pub fn patient() -> Self {
        Self { steps: 30_000_000, runs: 100_000, total_steps: 60_000_000 }
    }

    /// With enough more for a query whose cost is linear in a large case.
    pub(crate) fn grown(self, query: &Checked, graph: &Graph) -> Self {
        let more = STEPS_AN_ITEM * large_size(query, size_of(graph));
        let (steps, total_steps) =
            (self.steps.saturating_add(more), self.total_steps.saturating_add(2 * more));
        Self { steps, total_steps, ..self }
    }
}

/// The size that a query on so many entities gets more steps for. Zero unless the case is large.
pub(crate) fn large_size(query: &Checked, entities: u64) -> u64 {
    let mut size = Size(entities);
    size.visit_statement(&query.statement);
    if size.0 < LARGE { 0 } else { size.0.min(LARGEST) }
}

pub fn size_of(graph: &Graph) -> u64 {
    (graph.nodes.len() + graph.relationships.len()) as u64
}

struct Size(u64);

impl Visit<'_> for Size {
    fn visit_expr(&mut self, expr: &Expr) {
        if let ExprKind::Function(Function::Range, bounds) = &expr.kind
            && let [from, to, ..] = &bounds[..]
            && let (ExprKind::Literal(Value::Integer(from)), ExprKind::Literal(Value::Integer(to))) =
                (&from.kind, &to.kind)
        {
            let items = from.abs_diff(*to);
            self.0 += if items <= LARGEST { items } else { 0 };
        }
        visit::walk_expr(self, expr);
    }
}
