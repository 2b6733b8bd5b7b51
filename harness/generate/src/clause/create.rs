//! `CREATE` and `MERGE`.

use cydiff_model::{Feature, Function, Name};
use cydiff_syntax::ast::{
    ClauseKind, Direction, Element, Expr, ExprKind, LabelExpr, Merge, NodePattern, Pattern,
    RelationshipPattern, Variable,
};

use crate::builder::Builder;
use crate::scope::Binding;
use crate::types::*;
use crate::vocabulary::Key;

#[derive(Clone, Copy, PartialEq)]
enum Verb {
    Create,
    Merge,
}

impl Builder<'_> {
    pub(super) fn create(&mut self) -> ClauseKind {
        let first_own = self.scope.len();
        let mut patterns = vec![self.new_pattern(Verb::Create, first_own)];
        if self.uses(Feature::PatternTuples, 18) {
            patterns.push(self.new_pattern(Verb::Create, first_own));
        }
        self.reveal(first_own);
        ClauseKind::Create(patterns)
    }

    pub(super) fn merge(&mut self) -> ClauseKind {
        let first_own = self.scope.len();
        let pattern = self.new_pattern(Verb::Merge, first_own);
        self.reveal(first_own);
        self.estimate.multiply(1.5);
        let [on_create, on_match] = [(); 2].map(|()| {
            let is_due = self.uses(Feature::MergeActions, 40);
            is_due.then(|| self.plainly(Self::set_items)).flatten().unwrap_or_default()
        });
        ClauseKind::Merge(Merge { pattern, on_create, on_match })
    }

    fn new_pattern(&mut self, verb: Verb, first_own: usize) -> Pattern {
        let links = self.dice.count(if self.sees(NODE) { &[8, 12, 2] } else { &[12, 6, 1] });
        let mut elements = vec![self.node_to_make(verb, links > 0, first_own)];
        for _ in 0..links {
            elements.extend([
                self.relationship_to_make(verb),
                self.node_to_make(verb, true, first_own),
            ]);
        }
        let variable = self.uses(Feature::NamedPaths, 8).then(|| self.bind_later(PATH));
        Pattern { variable, elements, ..Pattern::default() }
    }

    fn node_to_make(&mut self, verb: Verb, is_linked: bool, first_own: usize) -> Element {
        // A relationship on a null node is an error.
        let may_fail = self.dice.chance(6);
        let usable = self.scope.iter().enumerate().filter(|&(index, it)| {
            it.of_type == NODE
                && (index >= first_own || !it.is_hidden)
                && (may_fail || !it.may_be_null)
        });
        let bound = self.dice.among(usable).map(|(_, binding)| Binding::variable(binding));
        if let Some(variable) = bound.filter(|_| is_linked && self.dice.chance(68)) {
            return Element::Node(NodePattern {
                variable: Some(variable),
                ..NodePattern::default()
            });
        }
        self.estimate.create(1, 0);
        let mut labels: Vec<_> = self.new_labels().into_iter().map(LabelExpr::Label).collect();
        // Neo4j does not let `:A:B` stand beside a label expression.
        let is_single = labels.len() < 2 || self.has(Feature::LabelExpressions);
        Element::Node(NodePattern {
            labels: if is_single { labels.pop() } else { Some(LabelExpr::And(labels)) },
            properties: self.properties_to_make(verb, self.if_terse(&[9, 7, 1], &[4, 10, 2])),
            variable: self.variable_to_make(NODE, 75),
            ..NodePattern::default()
        })
    }

    fn relationship_to_make(&mut self, verb: Verb) -> Element {
        self.estimate.create(0, 1);
        let direction = match verb {
            Verb::Merge if self.uses(Feature::UndirectedRelationships, 25) => Direction::Either,
            _ => self.dice.one_of(&[Direction::Right, Direction::Right, Direction::Left]),
        };
        Element::Relationship(RelationshipPattern {
            direction,
            labels: Some(LabelExpr::Label(self.new_relationship_type())),
            properties: self.properties_to_make(verb, &[10, 6, 1]),
            variable: self.variable_to_make(RELATIONSHIP, 50),
            ..RelationshipPattern::default()
        })
    }

    fn variable_to_make(&mut self, of_type: Type, percent: usize) -> Option<Variable> {
        self.maybe(percent, |it| it.bind_later(of_type))
    }

    fn properties_to_make(&mut self, verb: Verb, weights: &[usize]) -> Option<Expr> {
        if verb == Verb::Create && self.uses(Feature::Parameters, 8) {
            return Some(self.properties_parameter());
        }
        if verb == Verb::Create
            && let Some(node) = self.maybe(5, |it| it.binding(NODE)).flatten()
            && let Some((degree, INTEGER)) = self.anonymous_neighbours(&node)
        {
            return Some(
                ExprKind::Map(vec![(self.vocabulary.main_key.name.into(), degree)]).into(),
            );
        }
        let value = if verb == Verb::Create { Self::stored } else { Self::merged };
        let entries: Vec<(Name, Expr)> = self.plainly(|it| it.stored_entries(weights, value));
        (!entries.is_empty()).then(|| ExprKind::Map(entries).into())
    }

    /// A value to merge on, which seldom is null, since that is an error.
    fn merged(&mut self, key: Key) -> Expr {
        let is_plain = !key.of_type.is_list() && key.of_type != ANY;
        let value = self.apply_to(
            key,
            &[
                (12, true, |it, key| {
                    let known =
                        it.graph.nodes.values().filter_map(|node| node.properties.get(key.name));
                    let known = it.dice.among(known).cloned().filter(|_| it.dice.chance(60));
                    let value = known.unwrap_or_else(|| it.storable_value(key.of_type));
                    Some(it.spell(value))
                }),
                (24, is_plain, |it, key| {
                    let binding =
                        it.binding_where(|it| key.of_type.accepts(it.of_type) && !it.may_be_null);
                    binding.as_ref().map(Binding::expr)
                }),
                (30, is_plain, |it, key| Some(it.variable(MAP)?.property(key.name))),
                (7, is_plain && self.calls(Function::Coalesce), |it, key| {
                    let (value, fallback) = (it.expr(key.of_type), it.storable_value(key.of_type));
                    Some(Expr::call(Function::Coalesce, vec![value, it.spell(fallback)]))
                }),
                (8, is_plain, Self::derived_for),
                (4, is_plain, |it, key| Some(it.variable(ENTITY)?.property(key.name))),
                (2, true, |it, key| Some(it.stored(key))),
            ],
        );
        value.unwrap_or_else(|| self.stored(key))
    }
}
