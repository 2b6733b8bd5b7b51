//! Lowering `MATCH` to a query graph. Variables are declared first, since a predicate may use any.

use cydiff_model::{Morphism, Name, Paths as PathRuling, RepeatedRelationshipList, Types};
use cydiff_syntax::ast::{self, Bounds, Element, ExprKind, Quantifier};
use itertools::Itertools;

use super::Lowering;
use super::chain::Chain;
use crate::bitset::Bitset;
use crate::budget::{Halt, Result};
use crate::expression::{Expr, Op};
use crate::plan::{Hop, Link, LinkKind, Operator, Paths, Pipeline, QueryGraph, Repeat, Slot};
use crate::storage::LabelTest;

/// One `MATCH`, as it is being lowered.
#[derive(Default)]
pub struct Matching {
    /// Lower slots were bound before it.
    pub first_slot: Slot,
    pub graph: QueryGraph,
    /// The earlier variables that it reuses, and the type that each must have.
    pub reused: Vec<(Slot, Types)>,
    pub paths: Vec<Name>,
    /// Under a selector: the slot of its horizon.
    pub horizon: Option<Slot>,
    /// In a named predicate: the slot of its caller's constraints.
    pub constraints: Option<Slot>,
    /// The slots of its last pattern.
    pub last: Placed,
}

/// The slots of a chain's runs and links.
#[derive(Clone, Default)]
pub struct Placed {
    pub nodes: Vec<Slot>,
    pub relationships: Vec<Slot>,
}

impl Placed {
    pub fn ends(&self) -> [Slot; 2] {
        [self.nodes[0], self.nodes[self.nodes.len() - 1]]
    }

    pub fn path(&self, links: std::ops::Range<usize>) -> Expr {
        let parts =
            [self.nodes[links.start]].into_iter().chain(self.relationships[links].iter().copied());
        Expr::new(Op::Path, parts.map(Expr::slot).collect_vec())
    }

    pub fn whole_path(&self) -> Expr {
        self.path(0..self.relationships.len())
    }
}

impl Matching {
    pub fn finish(self, lowering: &mut Lowering, pipeline: &mut Pipeline) {
        for (slot, of_type) in self.reused.into_iter().unique() {
            pipeline.push(Operator::Verify { slot, of_type });
        }
        pipeline.push(Operator::Match(self.graph));
        let paths = self.paths.iter().filter_map(|name| {
            let slot = lowering.slot(Some(name));
            Some((slot, lowering.scope.insert(name.clone(), Expr::slot(slot))?))
        });
        pipeline.push(Operator::Project(paths.collect()));
    }

    fn reuse(&mut self, slot: Slot, of_type: Types) {
        if slot < self.first_slot {
            self.reused.push((slot, of_type));
        }
    }
}

impl Lowering<'_> {
    pub(super) fn match_clause(&mut self, clause: &ast::Match, pipeline: &mut Pipeline) -> Result {
        let matching = self.matching(&clause.patterns, clause.filter.as_ref())?;
        if clause.optional {
            let mut body = Pipeline::default();
            matching.finish(self, &mut body);
            pipeline.push(Operator::Optional { body, origin: self.slot(None) });
        } else {
            let graph = &matching.graph;
            let relationships = graph.links.iter().map(|link| link.relationships);
            self.never_null.extend(graph.nodes.iter().copied().chain(relationships));
            matching.finish(self, pipeline);
        }
        Ok(())
    }

    pub(super) fn matching(
        &mut self,
        patterns: &[ast::Pattern],
        filter: Option<&ast::Expr>,
    ) -> Result<Matching> {
        let mut matching = Matching { first_slot: self.next_slot(), ..Matching::default() };
        self.add_patterns(patterns, &mut matching)?;
        matching.graph.predicates.extend(self.conjuncts(filter)?);
        Ok(matching)
    }

    pub(super) fn add_patterns(
        &mut self,
        patterns: &[ast::Pattern],
        matching: &mut Matching,
    ) -> Result {
        let mut declared = Vec::new();
        for pattern in patterns {
            let chain = Chain::of(pattern.variable.as_ref(), &pattern.elements, None);
            if let Some(selector) = &pattern.selector {
                matching.last = self.selected(selector, &chain, matching)?;
            } else {
                matching.last = self.declare_chain(&chain, matching)?;
                declared.push((chain, matching.last.clone()));
            }
        }
        declared
            .iter()
            .try_for_each(|(chain, placed)| self.constrain_chain(chain, placed, matching))
    }

    pub(super) fn declare_chain(
        &mut self,
        chain: &Chain,
        matching: &mut Matching,
    ) -> Result<Placed> {
        let mut placed = Placed {
            nodes: vec![self.declare_run(&chain.runs[0], matching)],
            relationships: Vec::new(),
        };
        for (index, element) in chain.links.iter().enumerate() {
            self.name_paths(chain, &placed, matching);
            let mut link = self.link(element, matching)?;
            (link.from, link.to) =
                (placed.nodes[index], self.declare_run(&chain.runs[index + 1], matching));
            placed.nodes.push(link.to);
            placed.relationships.push(link.relationships);
            matching.graph.links.push(link);
        }
        self.name_paths(chain, &placed, matching);
        Ok(placed)
    }

    /// Binds the variables of the paths that end where the chain has got to.
    fn name_paths(&mut self, chain: &Chain, placed: &Placed, matching: &mut Matching) {
        for (variable, links) in
            chain.paths.iter().filter(|(_, links)| links.end == placed.relationships.len())
        {
            self.scope.insert(variable.name.clone(), placed.path(links.clone()));
            matching.paths.push(variable.name.clone());
        }
    }

    fn declare_run(&mut self, run: &[&ast::NodePattern], matching: &mut Matching) -> Slot {
        let variables = || run.iter().filter_map(|node| node.variable.as_ref());
        let slot =
            variables().find_map(|variable| self.bound(Some(variable))).unwrap_or_else(|| {
                matching.graph.nodes.push(self.next_slot());
                self.declare(variables().next())
            });
        for variable in variables() {
            let known = self.bound(Some(variable)).unwrap_or(slot);
            self.bind(&variable.name, known);
            matching.reuse(known, Types::NODE);
            if known != slot {
                matching.graph.predicates.push(Expr::equal(Expr::slot(slot), Expr::slot(known)));
            }
        }
        slot
    }

    /// Inside a named predicate, `paths: reachability` lets any relationship repeat.
    fn walks_freely(&self, matching: &Matching) -> bool {
        matching.constraints.is_some() && self.rulings().paths == PathRuling::Reachability
    }

    /// A link whose ends are yet to be filled in.
    pub(super) fn new_link(&self, relationships: Slot, kind: LinkKind) -> Link {
        let unique = self.rulings().morphism == Morphism::Trails;
        Link {
            from: 0,
            to: 0,
            reversed: false,
            closes: false,
            relationships,
            known: None,
            unique,
            apart: Bitset::default(),
            requires: Bitset::default(),
            kind,
        }
    }

    fn link(&mut self, element: &Element, matching: &mut Matching) -> Result<Link> {
        let mut link = match element {
            Element::Relationship(pattern)
                if self.walks_freely(matching) && is_plain_repetition(pattern) =>
            {
                self.repetition_as_regular(pattern, matching)?
            }
            Element::Relationship(pattern) => self.relationship(pattern, matching),
            Element::Group(group @ ast::Group { quantifier: Some(bounds), .. }) => {
                self.group(group, *bounds, matching)?
            }
            Element::Regular(direction, path) => self.regular(*direction, path, matching)?,
            _ => return Err(Halt::impossible("an element is no link")),
        };
        link.unique &= !self.walks_freely(matching);
        if let LinkKind::Repeat(repeat) = &mut link.kind {
            repeat.horizon = matching.horizon;
            link.requires.extend(matching.horizon);
        }
        Ok(link)
    }

    fn relationship(
        &mut self,
        pattern: &ast::RelationshipPattern,
        matching: &mut Matching,
    ) -> Link {
        let hop = Hop {
            direction: pattern.direction,
            types: pattern.labels.as_ref().map(|labels| self.labels(labels)),
        };
        let known = self.bound(pattern.variable.as_ref());
        let slot = self.declare(pattern.variable.as_ref().filter(|_| known.is_none()));
        let mut link = Link { known, ..self.new_link(slot, LinkKind::Hop(hop.clone())) };
        let Some(bounds) = pattern.length else {
            if let Some(known) = known {
                matching.reuse(known, Types::RELATIONSHIP);
                matching.graph.predicates.push(Expr::equal(Expr::slot(slot), Expr::slot(known)));
            }
            return link;
        };
        if let Some(known) = known {
            let repeated =
                known >= matching.first_slot || matching.reused.contains(&(known, Types::LIST));
            link.unique &= !(repeated
                && self.rulings().repeated_relationship_list == RepeatedRelationshipList::Reuse);
            link.requires.insert(known);
            matching.reuse(known, Types::LIST);
        }
        let slots = (0..3).map(|_| self.slot(None)).collect();
        Link {
            kind: LinkKind::Repeat(Box::new(repeat(vec![hop], slots, bounds, link.unique))),
            ..link
        }
    }

    fn group(
        &mut self,
        group: &ast::Group,
        bounds: Bounds,
        matching: &mut Matching,
    ) -> Result<Link> {
        let chain = Chain::of(group.variable.as_ref(), &group.elements, group.filter.as_ref());
        let outside = self.scope.clone();
        let mut body = Matching { first_slot: self.next_slot(), ..Matching::default() };
        let placed = self.declare_chain(&chain, &mut body)?;
        self.constrain_chain(&chain, &placed, &mut body)?;
        body.reused.iter().for_each(|&(slot, of_type)| matching.reuse(slot, of_type));
        let hops =
            body.graph.links.iter().map(|link| link.hop().cloned()).collect::<Option<Vec<_>>>();
        let hops = hops
            .filter(|hops| !hops.is_empty())
            .ok_or_else(|| Halt::impossible("a group cannot repeat"))?;

        // Each place needs a slot of its own, even where a variable stands twice.
        let (mut slots, mut filters) = (Vec::new(), body.graph.predicates);
        for &slot in placed.nodes.iter().interleave(&placed.relationships) {
            if slot < body.first_slot || slots.contains(&slot) {
                slots.push(self.slot(None));
                filters.insert(0, Expr::equal(Expr::slot(slot), Expr::slot(self.next_slot() - 1)));
            } else {
                slots.push(slot);
            }
        }
        let mut requires = Bitset::default();
        filters.iter().for_each(|filter| filter.add_reads(&mut requires));
        let requires = requires.iter().filter(|&slot| slot < body.first_slot).collect();

        let inside = std::mem::replace(&mut self.scope, outside);
        let mut exports = Vec::new();
        for (name, item) in inside.into_iter().sorted_by(|(one, _), (other, _)| one.cmp(other)) {
            if !self.scope.contains_key(&name) {
                exports.push((self.declare(Some(&name.into())), item));
            }
        }
        let trail = self.rulings().morphism == Morphism::Trails;
        let kind = LinkKind::Repeat(Box::new(Repeat {
            filters,
            exports,
            ..repeat(hops, slots, bounds, trail)
        }));
        let relationships = self.slot(None);
        Ok(Link { requires, ..self.new_link(relationships, kind) })
    }

    /// Adds the predicates of a chain whose variables have been declared.
    pub(super) fn constrain_chain(
        &mut self,
        chain: &Chain,
        placed: &Placed,
        matching: &mut Matching,
    ) -> Result {
        let mut predicates = Vec::new();
        for (run, &slot) in chain.runs.iter().zip(&placed.nodes) {
            for node in run {
                let tests = match node.labels.as_ref().map(|labels| self.labels(labels)) {
                    Some(LabelTest::And(tests)) => tests,
                    other => Vec::from_iter(other),
                };
                predicates.extend(
                    tests
                        .into_iter()
                        .map(|test| Expr::new(Op::HasLabels(test), [Expr::slot(slot)])),
                );
                predicates.extend(self.property_tests(slot, node.properties.as_ref())?);
                predicates.extend(self.conjuncts(node.filter.as_ref())?);
            }
        }
        for (element, &slot) in chain.links.iter().zip(&placed.relationships) {
            if let Element::Relationship(pattern) = element {
                predicates.extend(self.relationship_tests(pattern, slot, matching)?);
                predicates.extend(self.conjuncts(pattern.filter.as_ref())?);
            }
        }
        for filter in &chain.filters {
            predicates.extend(self.conjuncts(Some(filter))?);
        }
        matching.graph.predicates.extend(predicates);
        Ok(())
    }

    /// A repetition takes the tests that it can apply as it goes; the rest are returned.
    fn relationship_tests(
        &mut self,
        pattern: &ast::RelationshipPattern,
        slot: Slot,
        matching: &mut Matching,
    ) -> Result<Vec<Expr>> {
        let properties = pattern.properties.as_ref();
        if pattern.length.is_none() {
            return self.property_tests(slot, properties);
        }
        let link = matching.graph.links.iter_mut().find(|link| link.relationships == slot);
        let Some(Link { kind: LinkKind::Repeat(repeat), requires, .. }) = link else {
            return Ok(Vec::new());
        };
        let (item, mut afterwards) = (repeat.slots[1], Vec::new());
        for test in self.property_tests(item, properties)? {
            let reads = test.operands[1].reads();
            if reads.iter().all(|slot| slot < matching.first_slot) {
                requires.add_all(&reads);
                repeat.filters.push(test);
            } else {
                afterwards.push(Expr::new(
                    Op::Quantified(Quantifier::All, item),
                    [Expr::slot(slot), test],
                ));
            }
        }
        Ok(afterwards)
    }

    fn property_tests(&mut self, slot: Slot, properties: Option<&ast::Expr>) -> Result<Vec<Expr>> {
        let entries = match properties.map(|map| &map.kind) {
            None => return Ok(Vec::new()),
            Some(ExprKind::Map(entries)) => entries,
            Some(_) => return Err(Halt::impossible("a pattern's properties are no map literal")),
        };
        let mut tests = Vec::new();
        for (index, (key, value)) in entries.iter().enumerate() {
            if entries[index + 1..].iter().all(|(later, _)| later != key) {
                let property = Expr::new(Op::Property(self.token(key)), [Expr::slot(slot)]);
                tests.push(Expr::equal(property, self.expr(value)?));
            }
        }
        Ok(tests)
    }
}

fn is_plain_repetition(pattern: &ast::RelationshipPattern) -> bool {
    let constant = pattern.properties.as_ref().is_none_or(|map| map.variables().is_empty());
    pattern.length.is_some() && pattern.variable.is_none() && constant
}

fn repeat(hops: Vec<Hop>, slots: Vec<Slot>, bounds: Bounds, trail: bool) -> Repeat {
    let (filters, exports) = (Vec::new(), Vec::new());
    Repeat { hops, slots, filters, exports, bounds, trail, horizon: None, paths: Paths::All }
}
