//! Finding the declared indexes that the predicates of a pattern can use.

use cydiff_syntax::ast::{BinaryOp, ComparisonOp};
use itertools::Itertools;

use super::leaves::label_tests;
use super::optimize::Optimizer;
use super::{Condition, QueryGraph, Seek, Slot, Test};
use crate::bitset::Bitset;
use crate::expression::{Expr, Op};
use crate::storage::{Coverage, Entity, LabelTest, Symbol};

/// A way to find one node or relationship of a pattern.
pub struct Access {
    pub slot: Slot,
    pub seek: Seek,
    /// What must be bound first.
    pub reads: Bitset,
    /// The estimated share of the index that it reads.
    pub share: f64,
}

/// A condition, with the key that it is about and the predicate that implies it.
#[derive(Clone)]
struct Candidate<'g> {
    key: Symbol,
    condition: Condition,
    predicate: &'g Expr,
}

impl Optimizer<'_> {
    /// `own` are the slots that the graph binds.
    pub fn accesses(&self, graph: &QueryGraph, own: &Bitset) -> Vec<Access> {
        let mut accesses = Vec::new();
        let indexes = if self.rewrites.index_seek { self.store.indexes() } else { &[] };
        for (index, coverage) in indexes.iter().map(|index| &index.coverage).enumerate() {
            for slot in covered(graph, coverage) {
                let all = graph.predicates.iter().flat_map(|it| candidates(it, slot)).collect_vec();
                // One seek that can start the pattern, and one that uses what is matched before it.
                let is_free = |it: &&Candidate| {
                    !it.condition.value.reads().iter().any(|slot| own.contains(slot))
                };
                let free = all.iter().filter(is_free).cloned().collect_vec();
                let bound = (free.len() < all.len()).then_some(all);
                for offered in [free].iter().chain(&bound) {
                    accesses.extend(self.access(
                        graph,
                        slot,
                        index,
                        &choose(&coverage.keys, offered),
                    ));
                }
            }
        }
        accesses
    }

    fn access(
        &self,
        graph: &QueryGraph,
        slot: Slot,
        index: usize,
        chosen: &[&Candidate],
    ) -> Option<Access> {
        let mut reads = Bitset::default();
        chosen.iter().for_each(|it| it.condition.value.add_reads(&mut reads));
        let share = chosen.iter().map(|it| self.selectivity(it.predicate, graph)).product();
        let conditions = chosen.iter().map(|it| it.condition.clone()).collect();
        (!chosen.is_empty()).then_some(Access {
            slot,
            seek: Seek { index, conditions },
            reads,
            share,
        })
    }
}

/// The nodes or hops that must have the label or the type.
fn covered(graph: &QueryGraph, coverage: &Coverage) -> Vec<Slot> {
    let is_label =
        |test: &LabelTest| matches!(test, LabelTest::Is(it) if it.symbol == coverage.label);
    match coverage.entity {
        Entity::Node => {
            let nodes = graph.nodes.iter().copied();
            nodes.filter(|&node| label_tests(graph, node).any(is_label)).collect()
        }
        Entity::Relationship => {
            let hops = graph.links.iter().filter(|link| link.hop().is_some());
            hops.filter(|link| link.types().is_some_and(is_label))
                .map(|link| link.relationships)
                .collect()
        }
    }
}

/// Values for as many keys as have one, and then a prefix or bounds for the next.
fn choose<'c, 'g>(keys: &[Symbol], offered: &'c [Candidate<'g>]) -> Vec<&'c Candidate<'g>> {
    let mut chosen: Vec<&Candidate> = Vec::new();
    for &key in keys {
        let find = |test| offered.iter().find(|it| it.key == key && it.condition.test == test);
        // Two lists would multiply.
        let has_list = chosen.iter().any(|it| it.condition.test == Test::In);
        if let Some(given) = find(Test::Equal).or_else(|| find(Test::In).filter(|_| !has_list)) {
            chosen.push(given);
            continue;
        }
        match find(Test::Prefix) {
            Some(prefix) => chosen.push(prefix),
            None => chosen.extend([Test::AtLeast, Test::AtMost].into_iter().filter_map(find)),
        }
        break;
    }
    chosen
}

/// What a predicate implies about the properties of one entity.
fn candidates(predicate: &Expr, slot: Slot) -> Vec<Candidate<'_>> {
    let candidate = |property: &Expr, test, value: &Expr| {
        let Op::Property(key) = &property.op else { return None };
        let fits = property.operands[0].as_slot() == Some(slot) && !value.reads().contains(slot);
        let condition = || Condition { property: property.clone(), test, value: value.clone() };
        fits.then(|| Candidate { key: key.symbol, condition: condition(), predicate })
    };
    let comparisons = match (&predicate.op, &predicate.operands[..]) {
        (Op::Compare(op), _) => std::slice::from_ref(op),
        (Op::Chain(ops), _) => ops,
        (Op::Binary(BinaryOp::In), [item, list]) => {
            return Vec::from_iter(candidate(item, Test::In, list));
        }
        (Op::Binary(BinaryOp::StartsWith), [text, prefix]) => {
            return Vec::from_iter(candidate(text, Test::Prefix, prefix));
        }
        _ => &[],
    };
    let mut found = Vec::new();
    for (op, (left, right)) in comparisons.iter().zip(predicate.operands.iter().tuple_windows()) {
        let [of_left, of_right] = match op {
            ComparisonOp::Equal => [Test::Equal; 2],
            ComparisonOp::Less | ComparisonOp::LessOrEqual => [Test::AtMost, Test::AtLeast],
            ComparisonOp::Greater | ComparisonOp::GreaterOrEqual => [Test::AtLeast, Test::AtMost],
            ComparisonOp::NotEqual => continue,
        };
        found.extend(candidate(left, of_left, right));
        found.extend(candidate(right, of_right, left));
    }
    found
}
