//! The shape of a `MATCH`'s patterns: what may nest, and the removal of their sugar.

use std::mem::take;

use cydiff_model::{Detail, Span};

use super::scope::rename;
use super::{Checker, Result, refuse};
use crate::ast::*;

/// What a pattern must be as a whole, as it is written.
pub(super) fn check_whole(Pattern { selector, elements, span, .. }: &Pattern) -> Result {
    use Element::{Node, Regular, Relationship};
    let invalid = |message| refuse(Detail::InvalidRelationshipPattern, *span, message);
    match (selector, &elements[..]) {
        _ if may_be_empty(elements) => invalid("this pattern may match no node at all; add ()"),
        (
            Some(
                Selector::Any(count) | Selector::Shortest(count) | Selector::ShortestGroups(count),
            ),
            _,
        ) if *count == Expr::literal(0) => {
            refuse(Detail::NumberOutOfRange, count.span, "a selector must keep at least 1")
        }
        (
            _,
            [
                Node(_),
                Relationship(RelationshipPattern { quantifier: None, .. }) | Regular(..),
                Node(_),
            ],
        ) => Ok(()),
        (Some(selector), _) if selector.is_function() => {
            invalid("shortestPath takes one relationship between two nodes; write ANY SHORTEST")
        }
        _ => Ok(()),
    }
}

fn may_be_empty(elements: &[Element]) -> bool {
    let from_zero = |bounds: &Option<Bounds>| bounds.is_some_and(|bounds| bounds.min == 0);
    elements.iter().all(|element| match element {
        Element::Group(group) => from_zero(&group.quantifier) || may_be_empty(&group.elements),
        Element::Relationship(relationship) => from_zero(&relationship.quantifier),
        Element::Node(_) | Element::Regular(..) => false,
    })
}

/// Makes node patterns alternate with the other elements, and quantified relationships groups.
pub(super) fn normalize(elements: &mut Vec<Element>, quantified: bool, span: Span) -> Result {
    let is_node = |element: &Element| matches!(element, Element::Node(_));
    for element in take(elements) {
        let mut element = match element {
            Element::Relationship(mut relationship) if relationship.quantifier.is_some() => {
                let (quantifier, span) = (relationship.quantifier.take(), relationship.span);
                let elements = vec![Element::Relationship(relationship)];
                Element::Group(Group { elements, quantifier, span, ..Group::default() })
            }
            Element::Node(_) if elements.last().is_some_and(is_node) => {
                Element::Group(Group { elements: vec![element], span, ..Group::default() })
            }
            other => other,
        };
        check_nesting(&mut element, quantified, span)?;
        if !is_node(&element) && !elements.last().is_some_and(is_node) {
            elements.push(Element::Node(NodePattern::default()));
        }
        elements.push(element);
    }
    if !elements.last().is_some_and(is_node) {
        elements.push(Element::Node(NodePattern::default()));
    }
    Ok(())
}

fn check_nesting(element: &mut Element, quantified: bool, span: Span) -> Result {
    let invalid = |span, message| refuse(Detail::InvalidRelationshipPattern, span, message);
    match element {
        Element::Relationship(RelationshipPattern { length: Some(_), span, .. }) if quantified => {
            invalid(*span, "a variable-length relationship cannot also be quantified")
        }
        Element::Relationship(RelationshipPattern {
            length: Some(_), filter: Some(test), ..
        }) => invalid(test.span, "a variable-length relationship takes no WHERE; write -[…]-{1,}"),
        Element::Regular(..) if quantified => {
            invalid(span, "a quantified group cannot hold -/…/-; repeat inside the slashes")
        }
        Element::Group(Group { quantifier: Some(_), span, .. }) if quantified => {
            invalid(*span, "a quantified group cannot hold another quantifier")
        }
        Element::Group(Group {
            quantifier: Some(Bounds { min, max: Some(max) }), span, ..
        }) if *max < (*min).max(1) => {
            invalid(*span, "a quantifier's upper bound cannot be 0, or below its lower bound")
        }
        Element::Group(Group { elements, quantifier, span, .. }) => {
            normalize(elements, quantified || quantifier.is_some(), *span)?;
            if quantifier.is_some() && !holds(elements, |e| matches!(e, Element::Relationship(_))) {
                return invalid(*span, "a quantified group must hold a relationship");
            }
            Ok(())
        }
        _ => Ok(()),
    }
}

/// Whether some element, at any depth, passes a test.
pub(super) fn holds(elements: &[Element], test: fn(&Element) -> bool) -> bool {
    elements.iter().any(|element| match element {
        Element::Group(group) => holds(&group.elements, test),
        other => test(other),
    })
}

impl Checker<'_> {
    /// `shortestPath` and `allShortestPaths` give the shortest of the paths that pass the `WHERE`,
    /// so its conjuncts about a path move under that path's selector.
    pub(super) fn desugar_shortest_paths(&mut self, clause: &mut Match) {
        // From the last, so that a conjunct about two paths goes where both are known.
        for index in (0..clause.patterns.len()).rev() {
            if !clause.patterns[index].selector.as_ref().is_some_and(Selector::is_function) {
                continue;
            }
            let (inside, outside) = split_filter(clause, index);
            clause.filter = conjunction(outside);
            let pattern = &mut clause.patterns[index];

            if let Some(filter) = conjunction(inside) {
                self.filter_under_selector(pattern, filter);
            }
        }
    }

    fn filter_under_selector(&mut self, pattern: &mut Pattern, mut filter: Expr) {
        let variable = pattern.variable.as_ref().map(|path| {
            let inner = self.names.fresh(&path.name);
            rename(&mut filter, |name| {
                if *name == path.name {
                    *name = inner.clone();
                }
            });
            Variable { name: inner, span: path.span }
        });
        let (elements, filter) = (take(&mut pattern.elements), Some(filter));
        let group = Group { variable, elements, filter, quantifier: None, span: pattern.span };
        // The ends are named outside the group too, where an evaluator looks for its start.
        let outside = |element: Option<&Element>| match element {
            Some(Element::Node(NodePattern { variable, .. })) => {
                Element::Node(NodePattern { variable: variable.clone(), ..NodePattern::default() })
            }
            _ => Element::Node(NodePattern::default()),
        };
        let (first, last) = (outside(group.elements.first()), outside(group.elements.last()));
        pattern.elements = vec![first, Element::Group(group), last];
    }
}

/// The conjuncts of `WHERE`: those about one pattern's path that can be decided once that
/// pattern is matched, and the others.
fn split_filter(clause: &Match, index: usize) -> (Vec<Expr>, Vec<Expr>) {
    let (known, later) = clause.patterns.split_at(index + 1);
    let pattern = &known[index];
    let mut path: Vec<_> = pattern.variable.iter().map(|path| path.name.clone()).collect();
    let between = pattern.elements.iter().filter(|element| !matches!(element, Element::Node(_)));
    path.extend(between.flat_map(Element::variables));
    let known: Vec<_> = known.iter().flat_map(Pattern::variables).collect();
    let unknown: Vec<_> =
        later.iter().flat_map(Pattern::variables).filter(|name| !known.contains(name)).collect();
    let conjuncts = clause.filter.iter().flat_map(Expr::conjuncts).cloned();
    conjuncts.partition(|conjunct| {
        let used = conjunct.variables();
        path.iter().any(|name| used.contains(name))
            && !unknown.iter().any(|name| used.contains(name))
    })
}

pub(super) fn conjunction(conjuncts: Vec<Expr>) -> Option<Expr> {
    conjuncts.into_iter().reduce(|left, right| Expr::binary(BinaryOp::And, left, right))
}
