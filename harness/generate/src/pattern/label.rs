//! Label expressions, for nodes and for relationship types.

use cydiff_model::{Feature, Name, Value};
use cydiff_syntax::ast::LabelExpr;

use crate::builder::Builder;
use crate::types::*;

impl Builder<'_> {
    /// A label or a relationship type: now and then one that the graph may lack.
    pub fn label(&mut self, of_type: Type) -> Name {
        let names = match (of_type, self.dice.chance(8)) {
            (NODE, false) => self.vocabulary.labels,
            (NODE, true) => self.vocabulary.all_labels,
            (_, false) => self.vocabulary.relationship_types,
            (_, true) => self.vocabulary.all_relationship_types,
        };
        self.dice.one_of(names).into()
    }

    pub fn label_expr(&mut self, of_type: Type) -> LabelExpr {
        // Neo4j does not let `:A:B` stand in the same clause as `|`, `&`, `!` or `%` on a node.
        let is_new = self.has(Feature::LabelExpressions);
        let has_choice = if of_type == NODE { is_new } else { self.has(Feature::TypeAlternatives) };
        let has_several = of_type == NODE && self.has(Feature::MultipleLabels);
        let labels = self.apply_to(
            of_type,
            &[
                (14, true, |it, of_type| Some(LabelExpr::Label(it.label(of_type)))),
                (3, has_several && !is_new, |it, of_type| {
                    Some(LabelExpr::And(it.two_labels(of_type)))
                }),
                (4, has_choice, |it, of_type| Some(LabelExpr::Or(it.two_labels(of_type)))),
                (4, is_new, |it, of_type| Some(it.negated_label(of_type))),
                (1, is_new, |_, _| Some(LabelExpr::Wildcard)),
                (3, is_new && has_several, |it, of_type| {
                    Some(LabelExpr::And(vec![
                        LabelExpr::Label(it.label(of_type)),
                        it.negated_label(of_type),
                    ]))
                }),
            ],
        );
        labels.unwrap_or(LabelExpr::Wildcard)
    }

    pub fn two_labels(&mut self, of_type: Type) -> Vec<LabelExpr> {
        let first = self.label(of_type);
        let names = match of_type {
            NODE => self.vocabulary.all_labels,
            _ => self.vocabulary.all_relationship_types,
        };
        let is_repeated = self.dice.chance(8);
        let second = names.iter().copied().find(|name| (**name == *first) == is_repeated);
        [Some(first), second.map(Name::from)].into_iter().flatten().map(LabelExpr::Label).collect()
    }

    fn negated_label(&mut self, of_type: Type) -> LabelExpr {
        let inner = self.maybe(35, |it| it.deeper(|it| Some(it.label_expr(of_type)))).flatten();
        LabelExpr::Not(inner.unwrap_or_else(|| LabelExpr::Label(self.label(of_type))).into())
    }

    /// A label expression that the witness, if there is one, nearly always satisfies.
    pub fn labels_fitting(&mut self, of_type: Type, witness: Option<&Value>) -> Option<LabelExpr> {
        // A typed engine refuses a column that the table of the label lacks.
        let witness = witness.filter(|_| self.has_own_columns || !self.dice.chance(6));
        (0..3).find_map(|_| {
            let labels = self.label_expr(of_type);
            witness.is_none_or(|entity| self.satisfies(entity, &labels)).then_some(labels)
        })
    }

    fn satisfies(&self, entity: &Value, labels: &LabelExpr) -> bool {
        match (labels, entity) {
            (LabelExpr::Not(inner), _) => !self.satisfies(entity, inner),
            (LabelExpr::And(parts), _) => parts.iter().all(|part| self.satisfies(entity, part)),
            (LabelExpr::Or(parts), _) => parts.iter().any(|part| self.satisfies(entity, part)),
            (LabelExpr::Label(label), Value::Node(id)) => {
                self.graph.nodes[id].labels.contains(label)
            }
            (LabelExpr::Label(label), Value::Relationship(id)) => {
                self.graph.relationships[id].label == *label
            }
            (LabelExpr::Wildcard, Value::Node(id)) => !self.graph.nodes[id].labels.is_empty(),
            _ => true,
        }
    }
}
