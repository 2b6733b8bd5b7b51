//! Where an everyday query gets its rows: a scan, a look-up, a hop, a path or some values.

use cydiff_model::{Feature, Function, Map, NodeId, Value};
use cydiff_syntax::ast::{
    BinaryOp, ClauseKind, ComparisonOp, Element, Expr, ExprKind, Match, NodePattern, Pattern,
};

use super::Rows;
use crate::builder::Builder;
use crate::scope::Binding;
use crate::types::*;

pub(super) type Source = (Vec<ClauseKind>, Rows);

pub(super) fn matching(optional: bool, elements: Vec<Element>, filter: Option<Expr>) -> ClauseKind {
    let patterns = vec![Pattern { elements, ..Pattern::default() }];
    ClauseKind::Match(Match { optional, patterns, filter })
}

impl Builder<'_> {
    pub(super) fn everyday_source(&mut self, is_updating: bool) -> Source {
        let (is_small, unwinds) = (self.is_small(), self.has(Feature::Unwind));
        let has_graph = self.large.as_ref().is_none_or(|large| large.has_graph());
        // The rows of a large update must not meet on one entity.
        let may_share = has_graph && (is_small || !is_updating);
        let source = self.apply(&[
            (10, has_graph, |it| Some(it.scan())),
            (if is_small { 4 } else { 1 }, has_graph, |it| Some(it.look_up_by(None))),
            (12, may_share, |it| Some(it.hops())),
            (4, is_small, Self::routes),
            (
                12,
                !is_small && may_share && self.has(Feature::VariableLength),
                Self::routes_along_chain,
            ),
            (2, is_small, Self::join),
            (3, is_small && unwinds, |it| Some((vec![it.unwind()?], Rows::default()))),
            (2, is_small && self.has(Feature::With), |it| Some(it.constants())),
            (2, is_small && self.has(Feature::PatternTuples), |it| Some(it.pair())),
            (1, unwinds && self.calls(Function::Range), |it| Some(it.numbers())),
            (if is_small { 6 } else { 1 }, unwinds && may_share, Self::driven_look_ups),
        ]);
        let (mut clauses, rows) = source.unwrap_or_else(|| self.scan());
        if let [ClauseKind::Match(only)] = &mut clauses[..]
            && is_small
            && self.uses(Feature::OptionalMatch, 5)
        {
            only.optional = true;
            self.scope.iter_mut().for_each(|binding| binding.may_be_null = true);
        }
        (clauses, rows)
    }

    pub(super) fn scan(&mut self) -> Source {
        let node = self.dice.among(self.graph.nodes.keys().copied());
        let (pattern, binding) = self.plain_node(node, true);
        self.estimate.multiply(self.estimate.nodes);
        let unique = Some(binding.expr().property(self.vocabulary.main_key.name));
        let rows = Rows { anchor: Some(binding), unique };
        (vec![matching(false, vec![Element::Node(pattern)], self.everyday_filter(40))], rows)
    }

    /// The node with a given main key, by its pattern or by `WHERE`.
    fn look_up_by(&mut self, value: Option<Expr>) -> Source {
        let (node, key) =
            (self.dice.among(self.graph.nodes.keys().copied()), self.vocabulary.main_key);
        let value = value.unwrap_or_else(|| {
            let known = self.main_value(node);
            self.spell(known)
        });
        let (mut pattern, binding) = self.plain_node(node, true);
        let mut filter = None;
        if self.dice.chance(35) {
            filter =
                Some(Expr::compare(ComparisonOp::Equal, binding.expr().property(key.name), value));
        } else {
            pattern.properties = Some(ExprKind::Map(vec![(key.name.into(), value)]).into());
        }
        self.estimate.multiply(1.5);
        let rows = Rows { anchor: Some(binding), unique: None };
        (vec![matching(false, vec![Element::Node(pattern)], filter)], rows)
    }

    fn main_value(&mut self, node: Option<NodeId>) -> Value {
        let key = self.vocabulary.main_key.name;
        let known = node.and_then(|node| self.graph.nodes[&node].properties.get(key).cloned());
        known.unwrap_or_else(|| self.storable_value(INTEGER))
    }

    /// A scan, and a look-up by what it finds.
    fn join(&mut self) -> Option<Source> {
        let (mut clauses, _) = self.scan();
        let value = self.property(INTEGER)?;
        let (second, rows) = self.look_up_by(Some(value));
        clauses.extend(second);
        Some((clauses, rows))
    }

    /// Two nodes that nothing connects, as before a relationship is made between them.
    fn pair(&mut self) -> Source {
        let patterns = [(); 2].map(|()| {
            let node = self.dice.among(self.graph.nodes.keys().copied());
            let (mut pattern, _) = self.plain_node(node, true);
            pattern.properties = self.maybe(30, |it| it.key_of(node));
            self.estimate.multiply(self.estimate.nodes);
            Pattern { elements: vec![Element::Node(pattern)], ..Pattern::default() }
        });
        let filter = match self.dice.chance(50) {
            true => self.plain_tests(Some(BinaryOp::And)),
            false => self.everyday_filter(40),
        };
        let rows = Rows { anchor: self.binding(NODE), unique: None };
        (
            vec![ClauseKind::Match(Match { optional: false, patterns: patterns.into(), filter })],
            rows,
        )
    }

    /// `{k: 1}`, with the node's own main key.
    pub(super) fn key_of(&mut self, node: Option<NodeId>) -> Expr {
        let value = self.main_value(node);
        ExprKind::Map(vec![(self.vocabulary.main_key.name.into(), self.spell(value))]).into()
    }

    /// `WITH [1, 2] AS xs`
    fn constants(&mut self) -> Source {
        let values = self.several(&[0, 3, 1], |it| {
            let scalar = it.scalar_type();
            let of_type = it.pick(&[
                (3, true, scalar),
                (3, true, scalar.list()),
                (1, true, scalar.list().list()),
                (2, it.has(Feature::Maps), MAP),
                (1, it.has(Feature::Maps), MAP.list()),
            ]);
            let of_type = of_type.unwrap_or(scalar);
            (it.constant(of_type), of_type)
        });
        (vec![ClauseKind::With(self.project(values))], Rows::default())
    }

    fn numbers(&mut self) -> Source {
        let size = self.large.as_ref().map(|large| large.size);
        let size = size.unwrap_or_else(|| self.dice.one_of(&[3, 2, 4]));
        let ends = vec![self.small(&[1, 0]), self.spell(size.into())];
        let binding =
            Binding { may_be_null: false, witness: Some((size / 2).into()), ..self.fresh(INTEGER) };
        self.estimate.multiply(size as f64);
        let rows = Rows { anchor: None, unique: Some(binding.expr()) };
        let list = Expr::call(Function::Range, ends);
        (vec![ClauseKind::Unwind { list, variable: self.bind(binding) }], rows)
    }

    /// A batch of keys or of maps, and up to two look-ups for each.
    fn driven_look_ups(&mut self) -> Option<Source> {
        let has_maps = self.uses(Feature::Maps, 75);
        let items = self.several(&[0, 2, 5, 4], |it| {
            let node = it.dice.among(it.graph.nodes.keys().copied());
            let key =
                if it.dice.chance(20) { it.storable_value(INTEGER) } else { it.main_value(node) };
            if has_maps { it.row_with(key).into() } else { key }
        });
        self.estimate.multiply(items.len() as f64);
        let is_parameter = self.uses(Feature::Parameters, 60);
        let list =
            if is_parameter { self.parameter(items.into()) } else { self.spell(items.into()) };
        let binding =
            Binding { may_be_null: false, ..self.fresh(if has_maps { MAP } else { INTEGER }) };
        let mut clauses = vec![ClauseKind::Unwind { list, variable: self.bind(binding.clone()) }];
        let mut rows = Rows::default();
        for _ in 0..self.dice.count(&[3, 6, 3]) {
            let value = if has_maps { self.field_of(&binding, INTEGER)? } else { binding.expr() };
            let (found, last) = self.look_up_by(Some(value));
            clauses.extend(found);
            rows = last;
        }
        Some((clauses, rows))
    }

    /// A map with every key, as an application would send it.
    fn row_with(&mut self, main: Value) -> Map {
        let mut row = Map::new();
        for key in self.vocabulary.keys.clone() {
            let value = self.maybe(88, |it| it.storable_value(key.of_type));
            row.insert(key.name.into(), value.into());
        }
        row.insert(self.vocabulary.main_key.name.into(), main);
        row
    }

    fn field_of(&mut self, map: &Binding, wanted: Type) -> Option<Expr> {
        let key =
            self.dice.among(self.vocabulary.keys.iter().filter(|key| key.of_type == wanted))?;
        Some(map.expr().property(key.name))
    }

    /// One hop or two, from every node or from one with a given key.
    pub(super) fn hops(&mut self) -> Source {
        let link = self.dice.among(self.graph.relationships.values());
        let start = link.map(|link| self.dice.one_of(&[link.source, link.source, link.target]));
        let (mut first, from) = self.plain_node(start, true);
        first.properties = self.maybe(if self.is_small() { 25 } else { 8 }, |it| it.key_of(start));
        self.estimate.multiply(self.estimate.nodes);
        let mut anchor = self.is_light(&first).then(|| from.clone());
        let mut elements = vec![Element::Node(first)];
        let (hop, next) = self.hop_from(&from, true, 28);
        elements.extend(hop);
        if let Some(next) = next {
            if self.dice.chance(self.optional(30)) {
                elements.extend(self.hop_from(&next, true, 28).0);
            }
            anchor = anchor.filter(|_| self.dice.chance(50)).or(Some(next));
        }
        let mut patterns = vec![self.perhaps_named(elements)];
        while self.is_small()
            && patterns.len() < 3
            && self.uses(Feature::PatternTuples, self.optional(24))
        {
            let Some(part) = self.further_part() else { break };
            patterns.insert(self.dice.between(0, patterns.len()), part);
        }
        let mut filter = self.everyday_filter(40);
        if let Some(test) = self.maybe(10, |it| it.neighbour_test(anchor.as_ref()?)).flatten() {
            filter = Some(filter.into_iter().fold(test, |a, b| Expr::binary(BinaryOp::And, b, a)));
        }
        let clause = ClauseKind::Match(Match { optional: false, patterns, filter });
        (vec![clause], Rows { anchor, unique: None })
    }

    /// One more part of a `MATCH`: a hop from one of its nodes, or that node again with a label.
    fn further_part(&mut self) -> Option<Pattern> {
        let node = self.binding(NODE)?;
        if !self.dice.chance(25) && self.estimate.fits(self.estimate.degree(Default::default())) {
            let elements = self.pattern_from(&node, true);
            return Some(self.perhaps_named(elements));
        }
        let labels = self.labels_fitting(NODE, node.witness.as_ref());
        let lone = NodePattern { variable: Some(node.variable()), labels, ..Default::default() };
        Some(self.perhaps_named(vec![Element::Node(lone)]))
    }

    pub(super) fn perhaps_named(&mut self, elements: Vec<Element>) -> Pattern {
        let is_named = self.is_small() && self.uses(Feature::NamedPaths, self.optional(20));
        let variable = is_named.then(|| {
            let path = self.fresh(PATH);
            self.bind(path)
        });
        Pattern { variable, elements, ..Pattern::default() }
    }
}
