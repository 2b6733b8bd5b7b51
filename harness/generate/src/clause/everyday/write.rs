//! What an everyday query writes.

use cydiff_model::Feature;
use cydiff_syntax::ast::{
    BinaryOp, ClauseKind, Element, Expr, ExprKind, LabelExpr, Merge, NodePattern, Pattern,
};

use super::Rows;
use crate::builder::Builder;
use crate::types::*;

impl Builder<'_> {
    pub(super) fn everyday_writes(&mut self, rows: &Rows) -> Vec<ClauseKind> {
        use Feature::*;
        let Some(large) = &self.large else {
            return self.small_writes();
        };
        // Each MERGE looks through the graph, so it needs a small one.
        let may_merge = !large.has_graph() && self.has(Merge);
        let merge = rows.unique.clone().filter(|_| may_merge && self.dice.chance(50));
        if let Some(number) = merge {
            return vec![self.merge_into_groups(number)];
        }
        let write = self.without(&[Merge, Foreach, CallSubquery], |it| it.plainly(Self::update));
        write.into_iter().collect()
    }

    /// Any updates, and perhaps more that build on them from behind a `WITH`.
    fn small_writes(&mut self) -> Vec<ClauseKind> {
        let mut clauses = self.updates();
        if self.sees(ANY) && self.uses(Feature::With, 20) {
            clauses.push(ClauseKind::With(self.project_all(None)).into());
            clauses.extend(self.about_newest(Self::updates));
        }
        clauses.into_iter().map(|clause| clause.kind).collect()
    }

    /// `MERGE (a:A {k: x % 7})`: a later batch must find what an earlier one has made.
    fn merge_into_groups(&mut self, number: Expr) -> ClauseKind {
        let (op, by) = self.dice.one_of(&[(BinaryOp::Modulo, 7), (BinaryOp::Divide, 1000)]);
        let entry =
            (self.vocabulary.main_key.name.into(), Expr::binary(op, number, Expr::literal(by)));
        let binding = self.fresh(NODE);
        let node = NodePattern {
            variable: Some(self.bind(binding)),
            labels: Some(LabelExpr::Label(self.label(NODE))),
            properties: Some(ExprKind::Map(vec![entry]).into()),
            ..NodePattern::default()
        };
        let pattern = Pattern { elements: vec![Element::Node(node)], ..Pattern::default() };
        ClauseKind::Merge(Merge { pattern, on_create: Vec::new(), on_match: Vec::new() })
    }
}
