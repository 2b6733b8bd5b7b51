//! The order in which to match a query graph: a beam search by estimated cost, which is the wider
//! the more there is to gain.

use cydiff_syntax::ast::{BinaryOp, ComparisonOp};

use itertools::Itertools;

use super::estimate::LabelFit;
use super::leaves::label_test;
use super::optimize::Optimizer;
use super::seek::Access;
use super::{Link, LinkKind, QueryGraph, Slot};
use crate::bitset::Bitset;
use crate::expression::{Expr, Op};
use crate::settings::scramble;
use crate::storage::{LabelTest, Token};

const NARROWEST_BEAM: usize = 3;
const WIDEST_BEAM: usize = 128;
/// The cost of an order that repays one more place in the beam.
const COST_A_WIDTH: f64 = 100_000.0;
const PROBES_A_NODE: usize = 8;
/// The work of reading an entry of a declared index. It is set low, for whoever declares an index
/// expects it to be used.
const ENTRY_WORK: f64 = 0.25;
/// The work of reading a relationship in the order of ids, against 1 for following it from a node.
const SCANNED_WORK: f64 = 0.5;
/// How much more work a relationship is that is followed from a node and then looked at.
const SCATTERED_WORK: f64 = 4.0;
/// The work of one seek in a hash index, against 1 for putting a node in the table of a join.
const SEEK_WORK: f64 = 8.0;

/// A larger graph is matched in the order written, which takes no search.
pub const LARGEST_SEARCHED: usize = 64;

#[derive(Clone, Copy, Debug)]
pub enum Move<'g> {
    /// The label comes with the predicate that asks for it.
    Scan {
        node: Slot,
        label: Option<(usize, &'g Token)>,
        /// Its position among the search's accesses.
        access: Option<usize>,
    },
    Relationships {
        link: usize,
        access: Option<usize>,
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
    /// Whether a hash join can serve it.
    pub joins: bool,
}

pub struct Search<'g> {
    optimizer: &'g Optimizer<'g>,
    pub graph: &'g QueryGraph,
    /// For each predicate: the slots of this graph that it waits for, and the share that it keeps.
    predicates: Vec<(Vec<Slot>, f64)>,
    probes: Vec<Probe<'g>>,
    pub accesses: Vec<Access>,
    /// For each link.
    label_fits: Vec<LabelFit>,
    /// The nodes at which leaves are counted, once for each row that gets so far.
    pub anchors: Vec<Slot>,
    /// The relationships that are wanted for more than their place in the pattern.
    pub inspected: Bitset,
}

#[derive(Clone)]
pub struct Order<'g> {
    pub moves: Vec<Move<'g>>,
    pub unbound: Bitset,
    pub rows: f64,
    pub cost: f64,
    /// The node that the last move reached, and how many rows that move made of one. Rows come in
    /// runs of that length, in which all earlier slots stay the same.
    latest: Option<Slot>,
    run: f64,
}

/// What a move costs and gives, for each row that it takes.
#[derive(Clone, Copy)]
struct Estimate {
    work: f64,
    rows: f64,
}

impl Estimate {
    fn cost(self) -> f64 {
        self.work + self.rows
    }
}

impl<'g> Search<'g> {
    pub fn new(optimizer: &'g Optimizer, graph: &'g QueryGraph) -> Self {
        let label_fits = graph.links.iter().map(|link| optimizer.label_fit(link, graph)).collect();
        let mut search = Self {
            optimizer,
            graph,
            predicates: Vec::new(),
            probes: Vec::new(),
            accesses: Vec::new(),
            inspected: Bitset::default(),
            label_fits,
            anchors: Vec::new(),
        };
        let own = search.start().unbound;
        search.accesses = optimizer.accesses(graph, &own);
        for (index, predicate) in graph.predicates.iter().enumerate() {
            let awaited = predicate.reads().iter().filter(|slot| own.contains(*slot)).collect();
            search.predicates.push((awaited, optimizer.selectivity(predicate, graph)));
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
        let Ok(node) = own.reads().iter().exactly_one().map_err(drop) else {
            return;
        };
        let rewrites = self.optimizer.rewrites;
        let indexed = match &own.op {
            Op::Property(token) if rewrites.index_seek && own.operands[0].as_slot().is_some() => {
                Some(token)
            }
            _ => None,
        };
        let joins = may_join
            && rewrites.hash_join
            && !own.has_subquery()
            && key.reads().iter().next().is_some();
        let has_room =
            self.probes.iter().filter(|probe| probe.node == node).count() < PROBES_A_NODE;
        if has_room && self.graph.nodes.contains(&node) && (indexed.is_some() || joins) {
            self.probes.push(Probe { node, predicate, own, key, indexed, joins });
        }
    }

    pub fn start(&self) -> Order<'g> {
        let bound_by_links = self.graph.links.iter().flat_map(|link| link.binds());
        let unbound = self.graph.nodes.iter().copied().chain(bound_by_links).collect();
        Order { moves: Vec::new(), unbound, rows: 1.0, cost: 0.0, latest: None, run: 1.0 }
    }

    /// Whether a hash table for a probe takes no more work than the seeks that it saves.
    pub fn repays_a_table(&self, probe: &Probe, order: &Order) -> bool {
        let seeks = SEEK_WORK * (order.rows - 1.0) / self.optimizer.nodes_with(None);
        probe.joins && seeks.max(order.rows * self.predicates[probe.predicate].1) >= 1.0
    }

    pub fn is_ready(&self, predicate: usize, order: &Order) -> bool {
        !self.predicates[predicate].0.iter().any(|slot| order.unbound.contains(*slot))
    }

    pub fn best(&self) -> Order<'g> {
        let rough = self.rough();
        let width = WIDEST_BEAM.min((rough.cost / COST_A_WIDTH) as usize);
        if width > NARROWEST_BEAM && self.is_searched() {
            self.beam(width, Some(rough))
        } else {
            rough
        }
    }

    /// A fair order, found quickly.
    pub fn rough(&self) -> Order<'g> {
        if self.is_searched() { self.beam(NARROWEST_BEAM, None) } else { self.as_written() }
    }

    fn is_searched(&self) -> bool {
        let size = self.graph.nodes.len() + self.graph.links.len();
        self.optimizer.rewrites.join_order && size <= LARGEST_SEARCHED
    }

    /// Makes one more move at a time, from the cheapest orders that bind different slots.
    fn beam(&self, width: usize, mut best: Option<Order<'g>>) -> Order<'g> {
        let mut beam = vec![self.start()];
        while !beam.is_empty() {
            let mut longer = Vec::new();
            for order in beam {
                if best.as_ref().is_some_and(|best| best.cost <= order.cost) {
                    break;
                }
                let before = longer.len();
                longer.extend(self.moves(&order).map(|next| self.after(next, order.clone())));
                if longer.len() == before {
                    best = Some(order);
                }
            }
            longer.sort_by(|one, other| one.cost.total_cmp(&other.cost));
            let runs_matter = self.inspected.iter().next().is_some();
            let state = |it: &Order| (it.unbound.clone(), it.latest.filter(|_| runs_matter));
            beam = longer.into_iter().unique_by(state).take(width).collect();
        }
        best.unwrap_or_else(|| self.start())
    }

    fn as_written(&self) -> Order<'g> {
        let choose = |order: &Order<'g>| {
            self.follows(order).next().or_else(|| {
                let node = *self.graph.nodes.iter().find(|node| order.unbound.contains(**node))?;
                let cost = |next: &Move| self.estimate(*next, order).cost();
                self.starts(node, order).min_by(|one, other| cost(one).total_cmp(&cost(other)))
            })
        };
        let mut order = self.start();
        while let Some(next) = choose(&order) {
            order = self.after(next, order);
        }
        order
    }

    /// While a hop can be followed, a scan would only multiply the rows.
    fn moves(&self, order: &Order) -> impl Iterator<Item = Move<'g>> {
        let is_hop = |next| matches!(next, Move::Follow { link, .. } if self.graph.links[link].hop().is_some());
        let may_scan = !self.follows(order).any(is_hop);
        let nodes = self.graph.nodes.iter().filter(|node| order.unbound.contains(**node));
        let starts = nodes.flat_map(|&node| self.starts(node, order));
        self.follows(order).chain(starts.filter(move |next| {
            may_scan
                || !matches!(
                    next,
                    Move::Scan { access: None, .. } | Move::Relationships { access: None, .. }
                )
        }))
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
        let seeks = move |slot| {
            let accesses = self.accesses.iter();
            accesses.positions(move |it| it.slot == slot && it.reads.iter().all(known)).map(Some)
        };
        let scans = seeks(node).chain([None]).map(move |access| {
            let indexes = self.optimizer.store.indexes();
            let indexed = access.map(|it| indexes[self.accesses[it].seek.index].coverage.label);
            let label = match indexed {
                Some(symbol) => self.labels(node).find(|(_, label)| label.symbol == symbol),
                None => self.rarest_label(node),
            };
            Move::Scan { node, label, access }
        });
        let is_open = move |end| !known(end) && self.graph.nodes.contains(&end);
        let hops = self.graph.links.iter().enumerate().filter(move |(_, link)| {
            let is_plain = link.hop().is_some() && link.known.is_none();
            link.from == node && link.to != node && is_open(link.to) && is_plain
        });
        let relationship_scans = hops.flat_map(move |(position, link)| {
            let accesses = seeks(link.relationships).chain(self.may_scan(link).then_some(None));
            accesses.map(move |access| Move::Relationships { link: position, access })
        });
        probes.copied().map(Move::Lookup).chain(ends).chain(scans).chain(relationship_scans)
    }

    /// A scan of relationships gives their ends in no order, which slows the hops that follow it,
    /// and most of all those that close a cycle.
    fn may_scan(&self, link: &Link) -> bool {
        let QueryGraph { nodes, links, .. } = self.graph;
        let pays = links.len() == 1 || self.inspected.contains(link.relationships);
        self.optimizer.rewrites.relationship_scan && pays && links.len() < nodes.len()
    }

    /// The single labels that a node must have, each with the predicate that asks for it.
    fn labels(&self, node: Slot) -> impl Iterator<Item = (usize, &'g Token)> {
        let tests = self.graph.predicates.iter().map(label_test).enumerate();
        tests.filter_map(move |(index, test)| match test? {
            (tested, LabelTest::Is(label)) if tested == node => Some((index, label)),
            _ => None,
        })
    }

    pub fn rarest_label(&self, node: Slot) -> Option<(usize, &'g Token)> {
        self.labels(node).min_by_key(|(_, label)| self.optimizer.store.label_count(label.symbol))
    }

    /// The slots that a move binds.
    fn binds(&self, next: Move) -> impl Iterator<Item = Slot> {
        let (node, other, link) = match next {
            Move::Scan { node, .. }
            | Move::Lookup(Probe { node, .. })
            | Move::Ends { node, .. } => (node, None, None),
            Move::Relationships { link, .. } => {
                let link = &self.graph.links[link];
                (link.to, Some(link.from), Some(link))
            }
            Move::Follow { link, reversed } => {
                let link = &self.graph.links[link];
                (if reversed { link.from } else { link.to }, None, Some(link))
            }
        };
        link.into_iter().flat_map(|link| link.binds()).chain(other).chain([node])
    }

    fn estimate(&self, next: Move, order: &Order) -> Estimate {
        let nodes = self.optimizer.nodes_with(None);
        let sought = |access: usize| ENTRY_WORK * self.accesses[access].share;
        let (work, rows) = match next {
            Move::Scan { label, access, .. } => {
                let members = self.optimizer.nodes_with(label.map(|(_, label)| label));
                (members * access.map_or(1.0, sought), nodes)
            }
            Move::Relationships { link, access } => {
                let members = nodes * self.optimizer.fan_out(&self.graph.links[link]);
                (
                    members * access.map_or(SCANNED_WORK, sought),
                    members * self.label_fits[link].affinity,
                )
            }
            Move::Lookup(probe) => {
                // Even in an empty graph it beats a scan, for the statement may be filling it.
                let found = nodes * self.predicates[probe.predicate].1 / 2.0;
                if probe.indexed.is_some() && !self.repays_a_table(&probe, order) {
                    (found, nodes)
                } else {
                    // A table holds only the nodes that pass their own tests.
                    let own =
                        self.predicates.iter().filter(|(awaited, _)| *awaited == [probe.node]);
                    let found = own.fold(found, |found, (_, share)| found * share);
                    (nodes / order.rows.max(2.0) + found, nodes)
                }
            }
            Move::Ends { .. } => (0.5, 1.0),
            Move::Follow { link: position, reversed } => {
                let (link, fit) = (&self.graph.links[position], self.label_fits[position]);
                let (to, side) = if reversed { (link.from, 0) } else { (link.to, 1) };
                let rows = self.optimizer.fan_out(link) * fit.affinity;
                let work = rows * fit.shares[side];
                match link.kind {
                    _ if order.unbound.contains(to) => {
                        let from = if reversed { link.to } else { link.from };
                        (work * self.scattering(link, from, order), rows)
                    }
                    LinkKind::Hop(_) => (work.min(1.0) / 2.0, rows / nodes),
                    // It stops once it has the paths to this one end.
                    LinkKind::Select(_) => (work / nodes, rows / nodes),
                    _ => (work / 2.0, rows / nodes),
                }
            }
        };
        let binds = |slot: &Slot| self.binds(next).any(|bound| bound == *slot);
        let tested = self.predicates.iter().filter(|(awaited, _)| {
            let mut missing =
                awaited.iter().filter(|slot| order.unbound.contains(**slot)).peekable();
            missing.peek().is_some() && missing.all(binds)
        });
        let rows = tested.fold(rows, |rows, (_, share)| rows * share);
        let counted = self.anchors.iter().filter(|it| order.unbound.contains(**it) && binds(it));
        let skew = self.skew(next);
        Estimate { work: (work + rows * counted.count() as f64) * skew, rows: rows * skew }
    }

    /// The properties of a node's relationships lie far apart, but stay in the cache throughout a
    /// run of rows that have that node.
    fn scattering(&self, link: &Link, from: Slot, order: &Order) -> f64 {
        match order.latest {
            _ if !self.inspected.contains(link.relationships) => 1.0,
            Some(latest) if latest != from => 1.0 + (SCATTERED_WORK - 1.0) / order.run.max(1.0),
            _ => SCATTERED_WORK,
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

    pub fn after(&self, next: Move<'g>, mut order: Order<'g>) -> Order<'g> {
        let estimate = self.estimate(next, &order);
        order.cost += order.rows * estimate.cost();
        order.rows *= estimate.rows;
        for slot in self.binds(next) {
            order.unbound.remove(slot);
        }
        order.latest = self.binds(next).last();
        order.run = if let Move::Follow { .. } = next { estimate.rows } else { 1.0 };
        order.moves.push(next);
        order
    }
}
