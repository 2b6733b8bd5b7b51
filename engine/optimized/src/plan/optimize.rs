//! The backward pass: it works out what each step must keep, drops what nothing uses, and has each
//! `MATCH` planned for just what is wanted of it.

use cydiff_model::{Aggregator, Function};
use cydiff_syntax::ast::{self, ClauseKind, ExprKind, Statement};
use cydiff_syntax::visit::{Visit, walk_clause, walk_expr};

use super::fuse::fuse_matches;
use super::{
    Change, Grouping, Link, LinkKind, Method, Operator, Pipeline, Seek, Slot, Step, Update,
};
use crate::Settings;
use crate::bitset::Bitset;
use crate::budget::Result;
use crate::expression::Expr;
use crate::settings::Rewrites;
use crate::storage::Store;

pub struct Optimizer<'a> {
    pub store: &'a Store,
    pub settings: &'a Settings,
    pub rewrites: Rewrites,
    /// Whether the statement calls `rand()`, so that equal rows may fare differently.
    random: bool,
}

/// What later steps want of a table.
#[derive(Clone)]
pub struct Demand {
    pub slots: Bitset,
    /// Whether it matters how often a row occurs.
    pub duplicates: bool,
}

impl Demand {
    pub fn rows_of(slots: impl IntoIterator<Item = Slot>) -> Self {
        Self { slots: slots.into_iter().collect(), duplicates: true }
    }

    fn read<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) {
        exprs.into_iter().for_each(|expr| expr.add_reads(&mut self.slots));
    }

    /// Goes back over the binding of some slots, and then over the use of others.
    fn exchange(
        &mut self,
        bound: impl IntoIterator<Item = Slot>,
        used: impl IntoIterator<Item = Slot>,
    ) {
        for slot in bound {
            self.slots.remove(slot);
        }
        self.slots.extend(used);
    }
}

impl<'a> Optimizer<'a> {
    pub fn new(store: &'a Store, settings: &'a Settings, statement: &Statement) -> Self {
        let mut effects = Effects::default();
        effects.visit_statement(statement);
        let (mut rewrites, random) = (settings.rewrites, effects.random);
        // The graph that is planned for must be the one that is matched.
        rewrites.girth &= !effects.creates;
        rewrites.implied_labels &= !effects.creates && !effects.removes;
        if random {
            // Each of these changes how often an expression is evaluated.
            rewrites = Rewrites {
                push_down: false,
                index_seek: false,
                hash_join: false,
                counting: false,
                combining: false,
                fusion: false,
                ..rewrites
            };
        }
        Self { store, settings, rewrites, random }
    }

    /// Turns the demand on the pipeline's output into the demand on its input.
    pub fn optimize(&self, pipeline: &mut Pipeline, demand: &mut Demand) -> Result {
        let mut pending = std::mem::take(&mut pipeline.steps);
        if self.rewrites.fusion {
            pending = fuse_matches(pending);
        }
        while let Some(Step { mut operator, .. }) = pending.pop() {
            demand.duplicates |= self.random;
            if let Operator::Match(graph) = operator {
                pending.extend(self.plan_match(graph, demand)?.steps);
                continue;
            }
            if let Operator::Project(items) = &mut operator {
                items.retain(|(slot, _)| {
                    demand.slots.contains(*slot) || !self.rewrites.late_projection
                });
                if items.is_empty() {
                    continue;
                }
            }
            let keep = demand.slots.clone();
            self.go_back(&mut operator, demand)?;
            pipeline.steps.push(Step { operator, keep });
        }
        pipeline.steps.reverse();
        Ok(())
    }

    fn go_back(&self, operator: &mut Operator, demand: &mut Demand) -> Result {
        match operator {
            Operator::Match(_) | Operator::Combine(_) => {}
            Operator::Verify { slot, .. } => demand.exchange([], [*slot]),
            Operator::Scan(scan) => {
                demand.exchange([scan.node], []);
                demand.read(scan.seek.iter().flat_map(Seek::values));
            }
            Operator::Relationships(scan) => {
                demand.exchange([scan.link.from, scan.link.to, scan.link.relationships], []);
                demand.read(scan.seek.iter().flat_map(Seek::values));
            }
            Operator::Lookup(lookup) => {
                demand.exchange([lookup.node], []);
                demand.read([&lookup.key]);
                if let Method::HashJoin(source) = &mut lookup.method {
                    self.optimize(source, &mut Demand::rows_of([lookup.node]))?;
                }
            }
            Operator::Ends { relationship, node } => demand.exchange([*node], [*relationship]),
            Operator::Traverse(link) => self.link(link, demand)?,
            Operator::Intersect(links) => {
                links.iter_mut().try_for_each(|link| self.link(link, demand))?
            }
            Operator::Count { families, used } => {
                demand.exchange(
                    [],
                    families.iter().map(|family| family.anchor).chain(used.iter().copied()),
                );
            }
            Operator::Unique { slot, others } => {
                demand.exchange([], others.iter().copied().chain([*slot]))
            }
            Operator::Filter { predicate, .. } => demand.read([&*predicate]),
            Operator::Recheck(predicates) => demand.read(&*predicates),
            Operator::Project(items) => {
                demand.exchange(items.iter().map(|(slot, _)| *slot), []);
                demand.read(items.iter().map(|(_, expr)| expr));
            }
            Operator::Unwind { list, slot, .. } => {
                demand.exchange([*slot], []);
                demand.read([&*list]);
            }
            Operator::Call(call) => {
                demand.exchange(call.yields.iter().map(|(_, slot)| *slot), []);
                demand.read(&call.arguments);
            }
            Operator::Optional { body, origin } => {
                demand.slots.insert(*origin);
                self.optimize(body, demand)?;
                demand.slots.remove(*origin);
            }
            Operator::Apply(body) => self.alternatives([body], demand)?,
            Operator::Union(branches) => self.alternatives(branches, demand)?,
            Operator::Aggregate(grouping) => aggregate(grouping, demand),
            Operator::Sort(sort) => {
                demand.read(sort.keys.iter().map(|(key, _)| key).chain(sort.page.exprs()));
                demand.duplicates |= sort.page.exprs().next().is_some();
            }
            Operator::Page(_) => demand.duplicates = true,
            Operator::Update(update) => self.update(update, demand)?,
        }
        Ok(())
    }

    /// Pipelines that each take the same input and give the same slots.
    fn alternatives<'p>(
        &self,
        pipelines: impl IntoIterator<Item = &'p mut Pipeline>,
        demand: &mut Demand,
    ) -> Result {
        let after = demand.clone();
        demand.slots = Bitset::default();
        for pipeline in pipelines {
            let mut own = after.clone();
            self.optimize(pipeline, &mut own)?;
            demand.slots.add_all(&own.slots);
            demand.duplicates |= own.duplicates;
        }
        Ok(())
    }

    fn link(&self, link: &mut Link, demand: &mut Demand) -> Result {
        match &mut link.kind {
            LinkKind::Repeat(repeat) => {
                repeat.exports.retain(|(slot, _)| demand.slots.contains(*slot))
            }
            LinkKind::Select(select) => {
                if let Operator::Match(graph) = &mut select.body.steps[0].operator {
                    // Another part of the `MATCH` may have declared the end that is still open.
                    graph.nodes.retain(|node| ![link.from, link.to].contains(node));
                    graph.nodes.extend((!link.closes).then_some(link.to));
                }
                select.interior.retain(|slot| demand.slots.contains(*slot));
                let wanted = select.interior.iter().copied().chain([link.to, link.relationships]);
                self.optimize(&mut select.body, &mut Demand::rows_of(wanted))?;
            }
            LinkKind::Hop(_) | LinkKind::Regular(_) => {}
        }
        let used = link.requires.iter().chain([link.from]).chain(link.closes.then_some(link.to));
        demand.exchange(link.binds().chain([link.to]), used);
        Ok(())
    }

    fn update(&self, update: &mut Update, demand: &mut Demand) -> Result {
        demand.duplicates = true;
        match update {
            Update::Create { creations, .. } => {
                for creation in creations.iter().rev() {
                    demand.exchange([creation.slot], creation.ends.into_iter().flatten());
                    demand.read(&creation.properties);
                }
            }
            Update::Set(assignments) => {
                for assignment in assignments {
                    demand.read([&assignment.target]);
                    if let Change::Property(_, value) | Change::Properties { map: value, .. } =
                        &assignment.change
                    {
                        demand.read([value]);
                    }
                }
            }
            Update::Delete { targets, .. } => demand.read(&*targets),
            Update::Merge { find, on_match, on_create } => {
                let mut created = demand.clone();
                self.optimize(on_create, &mut created)?;
                self.optimize(on_match, demand)?;
                self.optimize(find, demand)?;
                demand.slots.add_all(&created.slots);
            }
            Update::Each(body) => {
                let mut own = Demand::rows_of([]);
                self.optimize(body, &mut own)?;
                demand.slots.add_all(&own.slots);
            }
        }
        Ok(())
    }
}

/// A subquery's outer slots stay in demand, since they pass through.
fn aggregate(grouping: &Grouping, demand: &mut Demand) {
    let Grouping { keys, aggregations, .. } = grouping;
    demand.exchange(
        keys.iter().map(|(slot, _)| *slot).chain(aggregations.iter().map(|each| each.slot)),
        [],
    );
    demand.read(
        keys.iter().map(|(_, key)| key).chain(aggregations.iter().flat_map(|each| &each.arguments)),
    );
    demand.duplicates = aggregations.iter().any(|each| {
        !each.distinct && !matches!(each.aggregator, Aggregator::Min | Aggregator::Max)
    });
}

/// What in a statement rules some rewrites out.
#[derive(Default)]
struct Effects {
    random: bool,
    creates: bool,
    removes: bool,
}

impl Visit<'_> for Effects {
    fn visit_clause(&mut self, clause: &ast::Clause) {
        self.creates |= matches!(clause.kind, ClauseKind::Create(_) | ClauseKind::Merge(_));
        self.removes |= matches!(clause.kind, ClauseKind::Remove(_) | ClauseKind::Delete { .. });
        walk_clause(self, clause);
    }

    fn visit_expr(&mut self, expr: &ast::Expr) {
        self.random |= matches!(expr.kind, ExprKind::Function(Function::Rand, _));
        walk_expr(self, expr);
    }
}
