//! Where an everyday query gets its rows: a scan, a look-up, a hop, a range or a list of maps.

use cydiff_model::{Feature, Function, Map, NodeId, Value};
use cydiff_syntax::ast::{
    BinaryOp, Bounds, ClauseKind, ComparisonOp, Direction, Element, Expr, ExprKind, LabelExpr,
    Match, NodePattern, Pattern, RelationshipPattern,
};

use super::Rows;
use crate::builder::Builder;
use crate::scope::Binding;
use crate::types::*;

type Source = (Vec<ClauseKind>, Rows);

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
            (2, is_small, Self::join),
            (2, is_small && self.has(Feature::PatternTuples), |it| Some(it.pair())),
            (1, unwinds && self.calls(Function::Range), |it| Some(it.numbers())),
            (if is_small { 6 } else { 1 }, unwinds && may_share, Self::driven_look_ups),
        ]);
        source.unwrap_or_else(|| self.scan())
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
    fn key_of(&mut self, node: Option<NodeId>) -> Expr {
        let value = self.main_value(node);
        ExprKind::Map(vec![(self.vocabulary.main_key.name.into(), self.spell(value))]).into()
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
    fn hops(&mut self) -> Source {
        let link = self.dice.among(self.graph.relationships.values());
        let start = link.map(|link| self.dice.one_of(&[link.source, link.source, link.target]));
        let (mut first, from) = self.plain_node(start, true);
        first.properties = self.maybe(if self.is_small() { 25 } else { 8 }, |it| it.key_of(start));
        self.estimate.multiply(self.estimate.nodes);
        let mut anchor = self.is_light(&first).then(|| from.clone());
        let mut elements = vec![Element::Node(first)];
        let (hop, next) = self.hop_from(&from, true);
        elements.extend(hop);
        if let Some(next) = next {
            if self.dice.chance(self.optional(30)) {
                elements.extend(self.hop_from(&next, true).0);
            }
            anchor = anchor.filter(|_| self.dice.chance(50)).or(Some(next));
        }
        let is_named = self.is_small() && self.uses(Feature::NamedPaths, self.optional(20));
        let variable = is_named.then(|| {
            let path = self.fresh(PATH);
            self.bind(path)
        });
        let mut filter = self.everyday_filter(40);
        if let Some(test) = self.maybe(10, |it| it.neighbour_test(anchor.as_ref()?)).flatten() {
            filter = Some(filter.into_iter().fold(test, |a, b| Expr::binary(BinaryOp::And, b, a)));
        }
        let patterns = vec![Pattern { variable, elements, ..Pattern::default() }];
        let clause = ClauseKind::Match(Match { optional: false, patterns, filter });
        (vec![clause], Rows { anchor, unique: None })
    }

    /// A relationship and the node after it, and that node's variable if it is no hub.
    pub(super) fn hop_from(
        &mut self,
        from: &Binding,
        may_bind: bool,
    ) -> ([Element; 2], Option<Binding>) {
        let here = |node: NodeId| from.witness == Some(Value::Node(node));
        let links =
            self.graph.relationships.iter().filter(|(_, it)| here(it.source) || here(it.target));
        let link = self.dice.among(links).map(|(&id, link)| (id, link.clone()));
        let (mut direction, to) = match &link {
            Some((_, link)) if here(link.source) => (Direction::Right, Some(link.target)),
            Some((_, link)) => (Direction::Left, Some(link.source)),
            None => (Direction::Right, None),
        };
        if self.uses(Feature::UndirectedRelationships, self.optional(24)) {
            direction = Direction::Either;
        }
        let length = self
            .is_small()
            .then(|| self.maybe(self.optional(28), |it| it.short_length(direction))?);
        let length = length.flatten();
        self.estimate.multiply(self.estimate.degree(direction));
        let witness = link.as_ref().map(|(id, _)| Value::Relationship(*id));
        let label = link.map_or_else(|| self.label(RELATIONSHIP), |(_, link)| link.label);
        let labels = self.dice.chance(75).then_some(LabelExpr::Label(label));
        let variable =
            (may_bind && length.is_none() && self.dice.chance(self.optional(55))).then(|| {
                let binding = self.fresh(RELATIONSHIP);
                self.bind(Binding { witness, may_be_null: false, ..binding })
            });
        let link =
            RelationshipPattern { variable, direction, labels, length, ..Default::default() };
        let is_named = may_bind && !self.dice.chance(if self.is_bare { 35 } else { 12 });
        let (node, binding) = self.plain_node(to, is_named);
        let next = (is_named && self.is_light(&node)).then_some(binding);
        ([Element::Relationship(link), Element::Node(node)], next)
    }

    /// `*1..2` and the like, if there is room for the rows.
    fn short_length(&mut self, direction: Direction) -> Option<Bounds> {
        let (min, max) = self.dice.one_of(&[(1, 2), (1, 3), (2, 2), (0, 1), (0, 2)]);
        let growth = self.estimate.paths(direction, Some(max), true);
        let is_known =
            self.has(Feature::VariableLength) && (min > 0 || self.has(Feature::ZeroLength));
        (is_known && self.estimate.fits(growth)).then_some(())?;
        self.estimate.multiply((growth / self.estimate.degree(direction)).max(1.0));
        Some(Bounds { min, max: Some(max) })
    }

    /// A node pattern that the witness matches, most often with a label.
    fn plain_node(&mut self, witness: Option<NodeId>, is_named: bool) -> (NodePattern, Binding) {
        let label = match witness {
            Some(node) => self.dice.among(self.graph.nodes[&node].labels.iter()).cloned(),
            None => Some(self.label(NODE)),
        };
        let labels = label.filter(|_| !self.dice.chance(25)).map(LabelExpr::Label);
        let witness = witness.map(Value::Node);
        let binding = Binding { witness, may_be_null: false, ..self.fresh(NODE) };
        let variable = is_named.then(|| self.bind(binding.clone()));
        (NodePattern { variable, labels, ..NodePattern::default() }, binding)
    }

    /// Whether a node that matches has only a few relationships.
    fn is_light(&self, node: &NodePattern) -> bool {
        self.large.as_ref().is_none_or(
            |large| matches!(&node.labels, Some(LabelExpr::Label(label)) if *label != large.hub),
        )
    }
}
