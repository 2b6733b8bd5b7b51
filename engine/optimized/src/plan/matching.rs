//! From a query graph to operators.

use cydiff_model::Value;
use cydiff_syntax::ast::{BinaryOp, UnaryOp};

use super::leaves::{Rivals, label_test, prune};
use super::optimize::{Demand, Optimizer};
use super::order::{Move, Order, Probe, Search};
use super::{
    Link, Lookup, Method, Operator, Paths, Pipeline, QueryGraph, RelationshipScan, Scan, Slot,
};
use crate::bitset::Bitset;
use crate::budget::{Halt, Result};
use crate::expression::{Expr, Op};

impl Optimizer<'_> {
    pub fn plan_match(&self, mut graph: QueryGraph, demand: &Demand) -> Result<Pipeline> {
        let used = used_slots(&graph, demand);
        if self.rewrites.breadth_first && !demand.duplicates {
            search_for_ends(&mut graph, &used);
        }
        if self.rewrites.girth {
            self.mark_hops_apart(&mut graph);
        }
        let hops = graph.links.iter().filter(|link| link.hop().is_some());
        let inspected: Bitset =
            hops.map(|link| link.relationships).filter(|slot| used.contains(*slot)).collect();
        let mut whole = Search::new(self, &graph);
        whole.inspected.clone_from(&inspected);
        let listed = whole.best();
        if let Some((core, groups)) =
            self.rewrites.counting.then(|| prune(self, &graph, &used)).flatten()
        {
            let mut search = Search::new(self, &core);
            search.inspected = inspected;
            search.anchors =
                groups.iter().flat_map(|it| &it.families).map(|it| it.anchor).collect();
            let order = search.best();
            // A leaf may have been the best place to start.
            if order.cost <= 2.0 * listed.cost + 100.0 {
                return Builder::new(self, &search).build(&order, groups);
            }
        }
        Builder::new(self, &whole).build(&listed, Vec::new())
    }
}

/// The slots that are wanted for more than their labels and their place in the pattern.
fn used_slots(graph: &QueryGraph, demand: &Demand) -> Bitset {
    let mut used = demand.slots.clone();
    graph.links.iter().for_each(|link| used.add_all(&link.requires));
    for predicate in &graph.predicates {
        if label_test(predicate).is_none_or(|(slot, _)| !graph.nodes.contains(&slot)) {
            predicate.add_reads(&mut used);
        }
    }
    used
}

/// Where duplicates do not count and a path is not looked at, one for each pair of ends will do.
fn search_for_ends(graph: &mut QueryGraph, used: &Bitset) {
    for index in 0..graph.links.len() {
        let link = &graph.links[index];
        let alone = !link.binds().any(|slot| used.contains(slot))
            && !graph.links.iter().any(|other| other.may_clash(link));
        if alone && let Some(repeat) = graph.links[index].searchable() {
            repeat.paths = Paths::OneShortest;
        }
    }
}

struct Builder<'a> {
    optimizer: &'a Optimizer<'a>,
    search: &'a Search<'a>,
    pipeline: Pipeline,
    /// The predicates that no operator tests yet.
    pending: Vec<usize>,
    tentative: Vec<Expr>,
    followed: Vec<&'a Link>,
}

impl<'a> Builder<'a> {
    fn new(optimizer: &'a Optimizer, search: &'a Search) -> Self {
        let predicates = &search.graph.predicates;
        let mut pending: Vec<_> = (0..predicates.len()).collect();
        pending.sort_by_key(|&index| predicates[index].has_subquery());
        Self {
            optimizer,
            search,
            pipeline: Pipeline::default(),
            pending,
            tentative: Vec::new(),
            followed: Vec::new(),
        }
    }

    fn build(mut self, order: &Order<'a>, mut groups: Vec<Rivals>) -> Result<Pipeline> {
        if order.unbound.iter().next().is_some() {
            return Err(Halt::impossible("the parts of a pattern wait for each other"));
        }
        let (mut done, mut moves) = (self.search.start(), order.moves.iter().copied().peekable());
        while let Some(next) = moves.next() {
            self.push_down(&done);
            self.count_leaves(&mut groups, &done);
            let parallel =
                done.moves.is_empty() && order.cost >= self.optimizer.settings.thread_threshold;
            let seek = |access: Option<usize>| Some(self.search.accesses[access?].seek.clone());
            let operator = match next {
                Move::Scan { node, label, access } => {
                    self.pending.retain(|index| label.is_none_or(|(tested, _)| tested != *index));
                    let label = label.map(|(_, label)| label.clone());
                    Operator::Scan(Scan { node, label, seek: seek(access), parallel })
                }
                Move::Relationships { link, access } => {
                    let (link, seek) = (self.search.graph.links[link].clone(), seek(access));
                    Operator::Relationships(Box::new(RelationshipScan { link, seek, parallel }))
                }
                Move::Lookup(probe) => self.lookup(probe, &done, parallel),
                Move::Ends { node, relationship } => Operator::Ends { relationship, node },
                Move::Follow { link, reversed } => {
                    Operator::Traverse(self.oriented(link, reversed, &done))
                }
            };
            let mut made = vec![next];
            let operator = match (operator, moves.peek()) {
                (Operator::Traverse(first), Some(&Move::Follow { link, .. }))
                    if let Some(second) = self.meeting(&first, link, &done) =>
                {
                    made.extend(moves.next());
                    Operator::Intersect(Box::new([first, second]))
                }
                (operator, _) => operator,
            };
            self.pipeline.push(operator);
            for next in made {
                done = self.search.after(next, done);
                self.drop_implied_labels(next);
                self.keep_unique(next);
            }
        }
        if !groups.is_empty() {
            self.push_down(&done);
        }
        self.count_leaves(&mut groups, &done);
        Ok(self.finish())
    }

    /// Counts the leaves whose anchors and rivals are all bound.
    fn count_leaves(&mut self, groups: &mut Vec<Rivals>, done: &Order) {
        let rivals = |group: &Rivals| -> Vec<_> {
            let clashes = |other: &&Link| group.links.iter().any(|link| link.may_clash(other));
            self.search.graph.links.iter().filter(clashes).map(|link| link.relationships).collect()
        };
        let is_ready = |group: &mut Rivals| {
            let anchors = group.families.iter().map(|family| family.anchor);
            !anchors.chain(rivals(group)).any(|slot| done.unbound.contains(slot))
        };
        for group in groups.extract_if(.., is_ready) {
            self.pipeline.push(Operator::Count { used: rivals(&group), families: group.families });
        }
    }

    fn finish(mut self) -> Pipeline {
        for index in self.pending {
            let predicate = self.search.graph.predicates[index].clone();
            self.pipeline.push(Operator::Filter { predicate, tentative: false });
        }
        if !self.tentative.is_empty() {
            self.pipeline.push(Operator::Recheck(self.tentative));
        }
        self.pipeline
    }

    fn push_down(&mut self, done: &Order) {
        let (enabled, search) = (self.optimizer.rewrites.push_down, self.search);
        let ready: Vec<_> =
            self.pending.extract_if(.., |index| enabled && search.is_ready(*index, done)).collect();
        for index in ready {
            let predicate = search.graph.predicates[index].clone();
            let tentative = self.note_if_tentative(&predicate);
            self.pipeline.push(Operator::Filter { predicate, tentative });
        }
    }

    fn note_if_tentative(&mut self, predicate: &Expr) -> bool {
        let tentative = !is_safe_test(predicate, self.search.graph);
        self.tentative.extend(tentative.then(|| predicate.clone()));
        tentative
    }

    /// Those of the ends of a hop that has just been matched.
    fn drop_implied_labels(&mut self, made: Move) {
        let (Move::Follow { link, .. } | Move::Relationships { link, .. }) = made else { return };
        let (graph, optimizer) = (self.search.graph, self.optimizer);
        let link = &graph.links[link];
        let Some(hop) = link.hop() else { return };
        let ends = [(link.to, link.heading(hop)), (link.from, link.heading(hop).reversed())];
        self.pending.retain(|&index| {
            let Some((node, test)) = label_test(&graph.predicates[index]) else { return true };
            !ends
                .iter()
                .any(|&(end, direction)| end == node && optimizer.implies(hop, direction, test))
        });
    }

    /// The nodes for the table of a hash join. It takes over the tests of them that cannot fail,
    /// unless the join can: it then gives all nodes.
    fn join_source(&mut self, node: Slot, may_fail: bool) -> Pipeline {
        let (graph, rarest) = (self.search.graph, self.search.rarest_label(node));
        let label = rarest.map(|(_, label)| label.clone());
        let mut source =
            Pipeline::from([Operator::Scan(Scan { node, label, seek: None, parallel: false })]);
        let may_move = self.optimizer.rewrites.push_down && !may_fail;
        let is_own = |index: &mut usize| {
            let predicate = &graph.predicates[*index];
            may_move && is_safe_test(predicate, graph) && predicate.reads().iter().eq([node])
        };
        for index in self.pending.extract_if(.., is_own) {
            if rarest.is_none_or(|(scanned, _)| scanned != index) {
                let predicate = graph.predicates[index].clone();
                source.push(Operator::Filter { predicate, tentative: false });
            }
        }
        source
    }

    fn lookup(&mut self, probe: Probe, done: &Order, parallel: bool) -> Operator {
        let predicate = &self.search.graph.predicates[probe.predicate];
        self.pending.retain(|index| *index != probe.predicate);
        let may_fail = self.note_if_tentative(predicate);
        let method = match probe.indexed {
            Some(property) if !self.search.repays_a_table(&probe, done) => Method::Seek {
                property: property.clone(),
                list: matches!(predicate.op, Op::Binary(_)),
            },
            _ => Method::HashJoin(self.join_source(probe.node, may_fail)),
        };
        Operator::Lookup(Lookup {
            node: probe.node,
            own: probe.own.clone(),
            key: probe.key.clone(),
            method,
            parallel,
        })
    }

    fn oriented(&self, link: usize, reversed: bool, done: &Order) -> Link {
        let link = self.search.graph.links[link].clone();
        let link = if reversed { link.flipped() } else { link };
        Link { closes: !done.unbound.contains(link.to), ..link }
    }

    /// Another hop from a bound node to the one that `first` binds, if that link is one.
    fn meeting(&self, first: &Link, link: usize, done: &Order) -> Option<Link> {
        let second = self.oriented(link, self.search.graph.links[link].from == first.to, done);
        let meets = !first.closes && second.to == first.to && !done.unbound.contains(second.from);
        (self.optimizer.rewrites.intersection && meets && first.hop().and(second.hop()).is_some())
            .then_some(second)
    }

    fn keep_unique(&mut self, made: Move) {
        let (Move::Follow { link, .. } | Move::Relationships { link, .. }) = made else { return };
        let link = &self.search.graph.links[link];
        let rivals = self.followed.iter().filter(|other| other.may_clash(link));
        let others: Vec<_> = rivals.map(|other| other.relationships).collect();
        if !others.is_empty() {
            self.pipeline.push(Operator::Unique { slot: link.relationships, others });
        }
        self.followed.push(link);
    }
}

/// Whether an expression surely gives a truth value, and raises no error.
pub fn is_safe_test(expr: &Expr, graph: &QueryGraph) -> bool {
    let values = || expr.operands.iter().all(|operand| is_safe_value(operand, graph));
    match &expr.op {
        Op::Compare(_)
        | Op::Chain(_)
        | Op::Unary(UnaryOp::IsNull | UnaryOp::IsNotNull)
        | Op::Binary(BinaryOp::StartsWith | BinaryOp::EndsWith | BinaryOp::Contains) => values(),
        Op::Binary(BinaryOp::In) => {
            values() && matches!(expr.operands[1].as_constant(), Some(Value::List(_)))
        }
        Op::Unary(UnaryOp::Not) | Op::Binary(BinaryOp::And | BinaryOp::Or | BinaryOp::Xor) => {
            expr.operands.iter().all(|operand| is_safe_test(operand, graph))
        }
        Op::HasLabels(_) => is_matched(&expr.operands[0], graph),
        _ => false,
    }
}

fn is_safe_value(expr: &Expr, graph: &QueryGraph) -> bool {
    match &expr.op {
        Op::Constant(_) | Op::Slot(_) => true,
        Op::Property(_) => is_matched(&expr.operands[0], graph),
        _ => is_safe_test(expr, graph),
    }
}

/// Whether it is a node or a relationship of the pattern, and so not deleted.
fn is_matched(expr: &Expr, graph: &QueryGraph) -> bool {
    expr.as_slot().is_some_and(|slot| {
        let binds = |link: &Link| link.hop().is_some() && link.relationships == slot;
        graph.has_node(slot) || graph.links.iter().any(binds)
    })
}
