//! The order in which to match a query graph: greedy from each promising start, and the cheapest
//! of those.

use cydiff_syntax::ast::{BinaryOp, ComparisonOp};

use super::optimize::Optimizer;
use super::{QueryGraph, Slot};
use crate::bitset::Bitset;
use crate::expression::{Expr, Op};
use crate::settings::scramble;
use crate::storage::{LabelTest, Token};

const STARTS_TRIED: usize = 4;
const PROBES_A_NODE: usize = 8;

/// A larger graph is matched in the order written, which takes no search.
const LARGEST_SEARCHED: usize = 64;

#[derive(Clone, Copy, Debug)]
pub enum Move<'g> {
    /// The label comes with the predicate that asks for it.
    Scan {
        node: Slot,
        label: Option<(usize, &'g Token)>,
    },
    Lookup(Probe<'g>),
    Ends {
        node: Slot,
        relationship: Slot,
    },
    Follow {
        link: usize,
        reversed: bool,
    },
}

/// A predicate by which a node can be looked up, once the key is known.
#[derive(Clone, Copy, Debug)]
pub struct Probe<'g> {
    pub node: Slot,
    pub predicate: usize,
    pub own: &'g Expr,
    pub key: &'g Expr,
    /// The property, if its index can be used.
    pub indexed: Option<&'g Token>,
}

pub struct Search<'g> {
    optimizer: &'g Optimizer<'g>,
    pub graph: &'g QueryGraph,
    /// For each predicate: the slots of this graph that it waits for, and the share that it keeps.
    predicates: Vec<(Vec<Slot>, f64)>,
    probes: Vec<Probe<'g>>,
}

#[derive(Clone)]
pub struct Order<'g> {
    pub moves: Vec<Move<'g>>,
    pub unbound: Bitset,
    pub rows: f64,
    pub cost: f64,
}

/// What a move costs and gives, for each row that it takes.
#[derive(Clone, Copy)]
struct Estimate {
    work: f64,
    rows: f64,
}

impl<'g> Search<'g> {
    pub fn new(optimizer: &'g Optimizer, graph: &'g QueryGraph) -> Self {
        let mut search = Self { optimizer, graph, predicates: Vec::new(), probes: Vec::new() };
        let own = search.start().unbound;
        for (index, predicate) in graph.predicates.iter().enumerate() {
            let awaited = predicate.reads().iter().filter(|slot| own.contains(*slot)).collect();
            search.predicates.push((awaited, optimizer.selectivity(predicate)));
            match (&predicate.op, &predicate.operands[..]) {
                (Op::Compare(ComparisonOp::Equal), [left, right]) => {
                    search.add_probe(index, left, right, true);
                    search.add_probe(index, right, left, true);
                }
                (Op::Binary(BinaryOp::In), [item, list]) => {
                    search.add_probe(index, item, list, false)
                }
                _ => {}
            }
        }
        search
    }

    fn add_probe(&mut self, predicate: usize, own: &'g Expr, key: &'g Expr, may_join: bool) {
        let Ok(node) = itertools::Itertools::exactly_one(own.reads().iter()).map_err(drop) else {
            return;
        };
        let rewrites = self.optimizer.rewrites;
        let indexed = match &own.op {
            Op::Property(token) if rewrites.index_seek && own.operands[0].as_slot().is_some() => {
                Some(token)
            }
            _ => None,
        };
        let joins = || {
            may_join
                && rewrites.hash_join
                && !own.has_subquery()
                && key.reads().iter().next().is_some()
        };
        let has_room =
            self.probes.iter().filter(|probe| probe.node == node).count() < PROBES_A_NODE;
        if has_room && self.graph.nodes.contains(&node) && (indexed.is_some() || joins()) {
            self.probes.push(Probe { node, predicate, own, key, indexed });
        }
    }

    pub fn start(&self) -> Order<'g> {
        let bound_by_links = self.graph.links.iter().flat_map(|link| link.binds());
        let unbound = self.graph.nodes.iter().copied().chain(bound_by_links).collect();
        Order { moves: Vec::new(), unbound, rows: 1.0, cost: 0.0 }
    }

    pub fn is_ready(&self, predicate: usize, order: &Order) -> bool {
        !self.predicates[predicate].0.iter().any(|slot| order.unbound.contains(*slot))
    }

    pub fn best(&self) -> Order<'g> {
        let size = self.graph.nodes.len() + self.graph.links.len();
        if !self.optimizer.rewrites.join_order || size > LARGEST_SEARCHED {
            return self.complete(self.start(), |order| self.as_written(order));
        }
        let start = self.start();
        let cheapest = |order: &Order<'g>| self.cheapest(self.moves(order), order);
        let mut firsts: Vec<_> =
            self.moves(&start).map(|first| (self.score(first, &start), first)).collect();
        firsts.sort_by(|(one, _), (other, _)| one.total_cmp(other));
        let orders = firsts.into_iter().take(STARTS_TRIED).map(|(_, first)| {
            let mut order = start.clone();
            self.make(first, &mut order);
            self.complete(order, cheapest)
        });
        orders.min_by(|one, other| one.cost.total_cmp(&other.cost)).unwrap_or_else(|| self.start())
    }

    fn complete(
        &self,
        mut order: Order<'g>,
        choose: impl Fn(&Order<'g>) -> Option<Move<'g>>,
    ) -> Order<'g> {
        while let Some(next) = choose(&order) {
            self.make(next, &mut order);
        }
        order
    }

    fn as_written(&self, order: &Order<'g>) -> Option<Move<'g>> {
        self.follows(order).next().or_else(|| {
            let node = *self.graph.nodes.iter().find(|node| order.unbound.contains(**node))?;
            self.cheapest(self.starts(node, order), order)
        })
    }

    fn cheapest(&self, moves: impl Iterator<Item = Move<'g>>, order: &Order) -> Option<Move<'g>> {
        let scored = moves.map(|next| (self.score(next, order), next));
        scored.min_by(|(one, _), (other, _)| one.total_cmp(other)).map(|(_, next)| next)
    }

    fn moves(&self, order: &Order) -> impl Iterator<Item = Move<'g>> {
        let nodes = self.graph.nodes.iter().filter(|node| order.unbound.contains(**node));
        self.follows(order).chain(nodes.flat_map(|&node| self.starts(node, order)))
    }

    fn follows(&self, order: &Order) -> impl Iterator<Item = Move<'g>> {
        let unbound = |slot| order.unbound.contains(slot);
        self.graph.links.iter().enumerate().filter_map(move |(index, link)| {
            let reversed = unbound(link.from);
            let (from, to) = if reversed { (link.to, link.from) } else { (link.from, link.to) };
            // A node inside a selected pattern is for that pattern alone to bind.
            let may_bind = || !unbound(to) || self.graph.nodes.contains(&to);
            let ready =
                unbound(link.relationships) && !unbound(from) && !link.requires.iter().any(unbound);
            (ready && may_bind()).then_some(Move::Follow { link: index, reversed })
        })
    }

    fn starts(&self, node: Slot, order: &Order) -> impl Iterator<Item = Move<'g>> {
        let known = |slot| !order.unbound.contains(slot);
        let probes = self
            .probes
            .iter()
            .filter(move |probe| probe.node == node && probe.key.reads().iter().all(known));
        let ends = self.graph.links.iter().filter_map(move |link| {
            let relationship = link.hop().and(link.known).filter(|slot| known(*slot))?;
            [link.from, link.to].contains(&node).then_some(Move::Ends { node, relationship })
        });
        probes
            .copied()
            .map(Move::Lookup)
            .chain(ends)
            .chain([Move::Scan { node, label: self.rarest_label(node) }])
    }

    pub fn rarest_label(&self, node: Slot) -> Option<(usize, &'g Token)> {
        let labels = self.graph.predicates.iter().enumerate().filter_map(|(index, predicate)| {
            match &predicate.op {
                Op::HasLabels(LabelTest::Is(label))
                    if predicate.operands[0].as_slot() == Some(node) =>
                {
                    Some((index, label))
                }
                _ => None,
            }
        });
        labels.min_by_key(|(_, label)| self.optimizer.store.label_count(label.symbol))
    }

    /// The slots that a move binds.
    fn binds(&self, next: Move) -> impl Iterator<Item = Slot> {
        let (node, link) = match next {
            Move::Scan { node, .. }
            | Move::Lookup(Probe { node, .. })
            | Move::Ends { node, .. } => (node, None),
            Move::Follow { link, reversed } => {
                let link = &self.graph.links[link];
                (if reversed { link.from } else { link.to }, Some(link))
            }
        };
        link.into_iter().flat_map(|link| link.binds()).chain([node])
    }

    fn estimate(&self, next: Move, order: &Order) -> Estimate {
        let nodes = self.optimizer.nodes_with(None);
        let (work, rows) = match next {
            Move::Scan { label, .. } => {
                (self.optimizer.nodes_with(label.map(|(_, label)| label)), nodes)
            }
            Move::Lookup(probe) => {
                let building =
                    if probe.indexed.is_some() { 0.0 } else { nodes / order.rows.max(2.0) };
                // Even in an empty graph it beats a scan, for the statement may be filling it.
                (building + nodes * self.predicates[probe.predicate].1 / 2.0, nodes)
            }
            Move::Ends { .. } => (0.5, 1.0),
            Move::Follow { link, reversed } => {
                let link = &self.graph.links[link];
                let fan_out = self.optimizer.fan_out(link);
                match (
                    order.unbound.contains(if reversed { link.from } else { link.to }),
                    link.hop(),
                ) {
                    (true, _) => (fan_out, fan_out),
                    (false, Some(_)) => (fan_out.min(1.0) / 2.0, fan_out / nodes),
                    (false, None) => (fan_out / 2.0, fan_out / nodes),
                }
            }
        };
        let binds = |slot: &Slot| self.binds(next).any(|bound| bound == *slot);
        let tested = self.predicates.iter().filter(|(awaited, _)| {
            let mut missing =
                awaited.iter().filter(|slot| order.unbound.contains(**slot)).peekable();
            missing.peek().is_some() && missing.all(binds)
        });
        let skew = self.skew(next);
        Estimate {
            work: work * skew,
            rows: tested.fold(rows * skew, |rows, (_, share)| rows * share),
        }
    }

    fn skew(&self, next: Move) -> f64 {
        match self.optimizer.settings.noise {
            0 => 1.0,
            noise => {
                let seed =
                    self.binds(next).fold(noise, |seed, slot| scramble(seed ^ u64::from(slot)));
                [0.1, 0.3, 1.0, 3.0, 10.0][(seed % 5) as usize]
            }
        }
    }

    fn score(&self, next: Move, order: &Order) -> f64 {
        let estimate = self.estimate(next, order);
        estimate.work + estimate.rows
    }

    fn make(&self, next: Move<'g>, order: &mut Order<'g>) {
        let estimate = self.estimate(next, order);
        order.cost += order.rows * (estimate.work + estimate.rows);
        order.rows *= estimate.rows;
        self.record(next, order);
    }

    pub fn record(&self, next: Move<'g>, order: &mut Order<'g>) {
        for slot in self.binds(next) {
            order.unbound.remove(slot);
        }
        order.moves.push(next);
    }
}
