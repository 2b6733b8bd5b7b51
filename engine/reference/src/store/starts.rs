//! The nodes at which a path can start. A pattern is tried on every node; this leaves out only
//! those that it is sure to refuse, so that a look-up by key does not cost a scan.

use std::cell::OnceCell;

use cydiff_model::{Name, NodeId, Value};
use cydiff_syntax::ast::{
    Clause, ClauseKind, ComparisonOp, Element, Expr, ExprKind, Match, NodePattern, Statement,
};
use cydiff_syntax::visit::{self, Visit};
use itertools::Itertools;

use super::{SMALL, blurred};
use crate::Result;
use crate::open::{Evaluator, Record};

/// Each `n.key = value` that a `WHERE` demands of the first node of one of its patterns.
pub(super) type Equalities<'q> = OnceCell<Vec<Equality<'q>>>;

impl Evaluator<'_> {
    /// Every node that may satisfy the pattern, and perhaps others.
    pub fn starts(&self, pattern: &NodePattern, record: &Record) -> Result<Vec<NodeId>> {
        let starts = match pattern.variable.as_ref().and_then(|it| record.get(&it.name)) {
            Some(Value::Node(id)) => vec![*id],
            Some(Value::Null) => Vec::new(),
            _ => match self.demanded_property(pattern, record)? {
                Some((key, value)) => {
                    let store = self.store();
                    store.index.borrow_mut().nodes_with(&store.graph, &key, value)
                }
                None => self.store().graph.nodes.keys().copied().collect(),
            },
        };
        self.store().budget.acts(starts.len())?;
        Ok(starts)
    }

    /// The deleted node that a pattern names, if it asks nothing else of it.
    pub fn merely_deleted(&self, elements: &[Element], record: &Record) -> Result<Option<NodeId>> {
        let [
            Element::Node(NodePattern {
                variable,
                labels: None,
                properties: None,
                filter: None,
                ..
            }),
        ] = elements
        else {
            return Ok(None);
        };
        let bound = variable.as_ref().and_then(|it| record.get(&it.name));
        let bound = bound.filter(|_| !self.store().deleted.nodes.is_empty());
        Ok(match bound.map(|it| self.look(it)).transpose()? {
            Some(Value::Node(id)) if self.store().deleted.nodes.contains_key(&id) => Some(id),
            _ => None,
        })
    }

    /// A key, with the blurred value that a node must have under it.
    fn demanded_property(
        &self,
        pattern: &NodePattern,
        record: &Record,
    ) -> Result<Option<(Name, Value)>> {
        if self.store().graph.nodes.len() <= SMALL {
            return Ok(None);
        }
        let of_where = self.store().equalities.get_or_init(|| equalities(self.statement)).clone();
        let of_where = of_where.into_iter().filter(|(node, ..)| std::ptr::eq(*node, pattern));
        let of_map = match &pattern.properties {
            Some(Expr { kind: ExprKind::Map(entries), .. }) => &entries[..],
            _ => &[],
        };
        // Of two entries with one key, the later counts.
        let of_map = of_map.iter().rev().unique_by(|(key, _)| key).map(|(key, value)| (key, value));
        for (key, expr) in of_map.chain(of_where.map(|(_, key, value)| (key, value))) {
            if expr.variables().iter().all(|name| record.get(name).is_some())
                && let Some(value) = blurred(&self.term(expr, record)?)
            {
                return Ok(Some((key.clone(), value)));
            }
        }
        Ok(None)
    }
}

type Equality<'q> = (&'q NodePattern, &'q Name, &'q Expr);

fn equalities(statement: &Statement) -> Vec<Equality<'_>> {
    struct Found<'q>(Vec<Equality<'q>>);
    impl<'q> Visit<'q> for Found<'q> {
        fn visit_clause(&mut self, clause: &'q Clause) {
            if let ClauseKind::Match(Match { patterns, filter: Some(filter), .. }) = &clause.kind {
                for (pattern, conjunct) in patterns.iter().cartesian_product(filter.conjuncts()) {
                    if let Some(Element::Node(node)) = pattern.elements.first() {
                        self.0.extend(equality(node, conjunct));
                    }
                }
            }
            visit::walk_clause(self, clause);
        }
    }
    let mut found = Found(Vec::new());
    found.visit_statement(statement);
    found.0
}

fn equality<'q>(node: &'q NodePattern, conjunct: &'q Expr) -> Option<Equality<'q>> {
    let ExprKind::Comparison(left, rest) = &conjunct.kind else { return None };
    let [(ComparisonOp::Equal, right)] = &rest[..] else { return None };
    let variable = ExprKind::Variable(node.variable.as_ref()?.name.clone());
    [(&**left, right), (right, left)].into_iter().find_map(|(one, value)| match &one.kind {
        ExprKind::Property(owner, key) if owner.kind == variable => Some((node, key, value)),
        _ => None,
    })
}
