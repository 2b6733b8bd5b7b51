//! Finding the loose ends of a pattern, which can be counted instead of listed.

use super::optimize::Optimizer;
use super::{Hop, Leaves, Link, QueryGraph, Slot};
use crate::bitset::Bitset;
use crate::expression::{Expr, Op};
use crate::storage::LabelTest;

/// Leaves that may compete for the same relationships. `Count` has a formula for two families.
pub struct Rivals {
    pub families: Vec<Leaves>,
    pub links: Vec<Link>,
}

/// The graph without the leaves that nothing uses, and those leaves; or `None` if it has none.
pub fn prune(
    optimizer: &Optimizer,
    graph: &QueryGraph,
    used: &Bitset,
) -> Option<(QueryGraph, Vec<Rivals>)> {
    let (mut groups, mut removed, mut anchors) = (Vec::new(), Bitset::default(), Bitset::default());
    for link in graph.links.iter().rev() {
        let Some(hop) =
            link.hop().filter(|_| link.known.is_none() && !used.contains(link.relationships))
        else {
            continue;
        };
        let is_leaf = |node: Slot| {
            let ends = graph.links.iter().flat_map(|link| [link.from, link.to]);
            !used.contains(node)
                && !anchors.contains(node)
                && graph.nodes.contains(&node)
                && ends.filter(|end| *end == node).count() == 1
        };
        let (anchor, leaf, direction) = if is_leaf(link.to) {
            (link.from, link.to, hop.direction)
        } else if is_leaf(link.from) {
            (link.to, link.from, hop.direction.reversed())
        } else {
            continue;
        };
        let tests =
            label_tests(graph, leaf).filter(|test| !optimizer.implies(hop, direction, test));
        let tests: Vec<_> = tests.cloned().collect();
        let labels =
            if tests.len() > 1 { Some(LabelTest::And(tests)) } else { tests.into_iter().next() };
        let family =
            Leaves { anchor, hop: Hop { direction, types: hop.types.clone() }, labels, count: 1 };
        if place(family, link, &mut groups) {
            removed.extend([leaf, link.relationships]);
            anchors.insert(anchor);
        }
    }
    if groups.is_empty() {
        return None;
    }
    let stays =
        |predicate: &&Expr| label_test(predicate).is_none_or(|(node, _)| !removed.contains(node));
    let core = QueryGraph {
        nodes: graph.nodes.iter().copied().filter(|node| !removed.contains(*node)).collect(),
        links: graph
            .links
            .iter()
            .filter(|link| !removed.contains(link.relationships))
            .cloned()
            .collect(),
        predicates: graph.predicates.iter().filter(stays).cloned().collect(),
    };
    Some((core, groups))
}

/// Whether there was room for one more leaf.
fn place(leaf: Leaves, link: &Link, groups: &mut Vec<Rivals>) -> bool {
    let mut rivals =
        groups.iter_mut().filter(|group| group.links.iter().any(|other| other.may_clash(link)));
    match (rivals.next(), rivals.next()) {
        (None, _) => groups.push(Rivals { families: vec![leaf], links: vec![link.clone()] }),
        (Some(group), None) => {
            let alike = |family: &Leaves| {
                (family.anchor, &family.hop, &family.labels)
                    == (leaf.anchor, &leaf.hop, &leaf.labels)
            };
            match group.families.iter().position(alike) {
                Some(index) => group.families[index].count += 1,
                None if group.families.len() < 2 => group.families.push(leaf),
                None => return false,
            }
            group.links.push(link.clone());
        }
        (Some(_), Some(_)) => return false,
    }
    true
}

pub fn label_tests(graph: &QueryGraph, node: Slot) -> impl Iterator<Item = &LabelTest> {
    let tests = graph.predicates.iter().filter_map(label_test);
    tests.filter(move |(tested, _)| *tested == node).map(|(_, test)| test)
}

/// The slot and the test of a predicate such as `n:Label`.
pub fn label_test(predicate: &Expr) -> Option<(Slot, &LabelTest)> {
    let Op::HasLabels(test) = &predicate.op else { return None };
    Some((predicate.operands[0].as_slot()?, test))
}
