//! Faults in matching one `MATCH` clause's patterns.

use std::collections::BTreeSet;

use cydiff_syntax::ast::*;

use super::build::{fill, named, nodes, one_by_one, repeating};
use super::{Fault, Rewrite, fault};
use crate::tree::{Part, require};

pub(super) const FAULTS: &[Fault] = &[
    fault(
        "shared-relationship",
        "a relationship is matched twice in one pattern",
        Rewrite::Expand(match_hop_by_hop),
    ),
    fault(
        "parts-share-relationship",
        "a relationship is matched by two comma-separated parts",
        Rewrite::Expand(|clause| match clause {
            ClauseKind::Match(matching) if !matching.optional => {
                one_by_one(matching, matching.patterns.clone())
            }
            _ => None,
        }),
    ),
    fault(
        "self-loop-twice",
        "an undirected pattern matches a self-loop twice",
        Rewrite::Expand(repeat_self_loops),
    ),
    fault(
        "repeated-node-unchecked",
        "a node variable's second use in a MATCH matches any node",
        Rewrite::Match(forget_repeated_nodes),
    ),
    fault(
        "no-node-revisited",
        "a variable-length pattern never comes back to a node",
        Rewrite::Match(require_distinct_nodes),
    ),
    fault(
        "zero-length-skipped",
        "a variable-length pattern never matches zero relationships",
        Rewrite::Element(|element| {
            if let Element::Relationship(RelationshipPattern { length: Some(length), .. }) = element
            {
                length.min = length.min.max(1);
            }
        }),
    ),
    fault(
        "upper-bound-exclusive",
        "a variable-length pattern stops one short of its upper bound",
        Rewrite::Element(|element| {
            if let Element::Relationship(RelationshipPattern { length: Some(length), .. }) = element
            {
                length.max = length.max.map(|max| max - u64::from(max > length.min));
            }
        }),
    ),
    fault(
        "leftward-path-reversed",
        "a leftward pattern binds its path and its list of relationships backwards",
        Rewrite::Match(|matching| matching.patterns.iter_mut().for_each(turn_rightwards)),
    ),
    fault(
        "one-label-suffices",
        "a pattern with several labels matches a node that has any of them",
        Rewrite::Match(|matching| {
            for node in nodes(matching) {
                if let Some(LabelExpr::And(labels)) = &node.labels {
                    node.labels = Some(LabelExpr::Or(labels.clone()));
                }
            }
        }),
    ),
    fault(
        "first-type-only",
        "of a relationship's alternative types only the first matches",
        Rewrite::Element(|element| {
            if let Element::Relationship(relationship) = element
                && let Some(LabelExpr::Or(types)) = &relationship.labels
            {
                relationship.labels = types.first().cloned();
            }
        }),
    ),
    fault(
        "group-repeats-once",
        "a quantified group is not repeated beyond once or its lower bound",
        Rewrite::Element(|element| {
            if let Element::Group(Group { quantifier: Some(bounds), .. }) = element {
                bounds.max = Some(bounds.min.max(1).min(bounds.max.unwrap_or(u64::MAX)));
            }
        }),
    ),
    fault(
        "one-shortest-path",
        "of all the shortest paths only one is found",
        Rewrite::Pattern(|pattern| {
            pattern.selector = pattern.selector.take().map(|selector| match selector {
                Selector::ShortestGroups(count) => Selector::Shortest(count),
                Selector::AllShortestPaths => Selector::ShortestPath,
                other => other,
            });
        }),
    ),
];

/// Cuts each unnamed pattern at its inner nodes, and matches the pieces in clauses of their own.
fn match_hop_by_hop(clause: &ClauseKind) -> Option<Vec<Clause>> {
    let ClauseKind::Match(matching @ Match { optional: false, .. }) = clause else { return None };
    let [Pattern { variable: None, selector: None, elements, .. }] = &matching.patterns[..] else {
        return None;
    };
    let mut hops = vec![Pattern::default()];
    for (position, mut element) in elements.iter().cloned().enumerate() {
        let mut next = Vec::new();
        if let Element::Node(node) = &mut element
            && (2..elements.len() - 1).contains(&position)
        {
            named(&mut node.variable);
            let variable = node.variable.clone();
            next.push(Element::Node(NodePattern { variable, ..NodePattern::default() }));
        }
        hops.last_mut()?.elements.push(element);
        if !next.is_empty() {
            hops.push(Pattern { elements: next, ..Pattern::default() });
        }
    }
    one_by_one(matching, hops)
}

fn repeat_self_loops(clause: &ClauseKind) -> Option<Vec<Clause>> {
    let ClauseKind::Match(matching) = clause else { return None };
    let (mut matching, mut clauses) = (matching.clone(), Vec::new());
    for element in matching.patterns.iter_mut().flat_map(|pattern| &mut pattern.elements) {
        if let Element::Relationship(RelationshipPattern {
            variable,
            direction: Direction::Either,
            length: None,
            ..
        }) = element
        {
            let copies = "CASE WHEN startNode($0) = endNode($0) THEN [0, 0] ELSE [0] END";
            clauses.push(repeating(copies, named(variable)));
        }
    }
    clauses.insert(0, ClauseKind::Match(matching).into());
    Some(clauses)
}

fn forget_repeated_nodes(matching: &mut Match) {
    // Under a selector, a predicate may use only the pattern's own variables.
    if matching.patterns.iter().all(|pattern| pattern.selector.is_none()) {
        let mut seen = BTreeSet::new();
        for node in nodes(matching) {
            node.variable.take_if(|variable| !seen.insert(variable.name.clone()));
        }
    }
}

fn require_distinct_nodes(matching: &mut Match) {
    for pattern in &mut matching.patterns {
        let mut varies = false;
        pattern.each(|element: &mut Element| {
            varies |= matches!(element, Element::Relationship(step) if step.length.is_some());
        });
        if varies && pattern.elements.len() == 3 {
            let distinct =
                "all(one IN nodes($0) WHERE single(other IN nodes($0) WHERE one = other))";
            require(&mut matching.filter, fill(distinct, &[named(&mut pattern.variable)]));
        }
    }
}

fn turn_rightwards(pattern: &mut Pattern) {
    if let [_, Element::Relationship(step), _] = &mut pattern.elements[..]
        && step.direction == Direction::Left
    {
        step.direction = Direction::Right;
        pattern.elements.reverse();
    }
}
