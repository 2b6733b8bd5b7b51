//! The constructs that a case uses, and how much there is of it.

use std::collections::BTreeSet;

use cydiff_core::Case;
use cydiff_model::{Graph, Map, Value};
use cydiff_syntax::ast::*;
use itertools::Itertools;

use crate::history;
use crate::tree::{Part, Site, aggregates};

/// Past these sizes an engine may take another path: a batch, a hash set or a string on the heap.
const MANY_ENTITIES: usize = 100;
const MANY_ITEMS: usize = 8;
const MANY_BYTES: usize = 8;

pub(crate) type Constructs = BTreeSet<&'static str>;

/// Those of a case's steps, query and parameters, and of its graph if that is given.
pub(crate) fn constructs(case: &Case, graph: Option<&Graph>) -> Constructs {
    let mut profile = Profile::of_data(graph.unwrap_or(&Graph::default()), &case.params);
    for (text, params) in history::queries(case) {
        profile.entries(params);
        if let Ok(mut statement) = cydiff_syntax::parse(text) {
            statement.top_down(|site| profile.site(site));
        }
    }
    profile.constructs.extend(history::constructs(case));
    profile.constructs
}

/// That of a case's query.
pub(crate) fn weight(case: &Case) -> usize {
    cydiff_syntax::parse(&case.query).map_or(0, |mut statement| Profile::of(&mut statement).weight)
}

/// The shrinker lowers the weight; triage compares the constructs.
#[derive(Clone, Debug, Default)]
pub(crate) struct Profile {
    pub weight: usize,
    /// Without those that only carry data to the place of a fault, such as `WITH` and `RETURN`.
    pub constructs: Constructs,
}

impl Profile {
    pub fn of(part: &mut impl Part) -> Self {
        let mut profile = Self::default();
        part.top_down(|site| profile.site(site));
        profile
    }

    pub fn of_data(graph: &Graph, params: &Map) -> Self {
        let mut profile = Self::default();
        for node in graph.nodes.values() {
            profile.weight += 2 + node.labels.len();
            profile.entries(&node.properties);
        }
        for relationship in graph.relationships.values() {
            profile.weight += 3;
            profile.note_if(relationship.source == relationship.target, "self-loop");
            profile.entries(&relationship.properties);
        }
        let ends = graph.relationships.values().map(|it| (it.source, it.target));
        profile.mark_if(!ends.into_iter().all_unique(), "parallel relationships");
        profile
            .mark_if(graph.nodes.len() + graph.relationships.len() > MANY_ENTITIES, "large graph");
        profile.entries(params);
        profile
    }

    fn note(&mut self, construct: &'static str) {
        self.weight += 3;
        self.constructs.insert(construct);
    }

    fn note_if(&mut self, present: bool, construct: &'static str) {
        if present {
            self.note(construct);
        }
    }

    /// A construct that adds no weight of its own.
    fn mark_if(&mut self, present: bool, construct: &'static str) {
        self.constructs.extend(present.then_some(construct));
    }

    fn site(&mut self, site: Site<'_>) {
        self.weight += 1;
        match site {
            Site::Statement(statement) => {
                self.note_if(!statement.path_predicates.is_empty(), "PATH PATTERN");
            }
            Site::Query(query) => {
                let union = if query.distinct { "UNION" } else { "UNION ALL" };
                let is_optional = query.branches.last().is_some_and(Vec::is_empty);
                self.note_if(is_optional, "OPTIONAL CALL");
                self.note_if(query.branches.len() > 1 + usize::from(is_optional), union);
            }
            Site::Clause(clause) => self.clause(&clause.kind),
            Site::Pattern(pattern) => self.pattern(pattern),
            Site::Element(element) => self.element(element),
            Site::Path(path) => self.path(path),
            Site::Expr(expr) => self.expr(&expr.kind),
            Site::Labels(labels) => self.labels(labels),
            Site::Clauses(clauses) => {
                let is_match = |it: &&Clause| matches!(it.kind, ClauseKind::Match(_));
                self.mark_if(clauses.iter().filter(is_match).count() > 1, "several MATCH");
            }
            Site::Variable(_) => {}
        }
    }

    fn clause(&mut self, clause: &ClauseKind) {
        self.weight += 3;
        match clause {
            ClauseKind::Match(matching) => {
                self.note_if(matching.optional, "OPTIONAL MATCH");
                self.note_if(matching.patterns.len() > 1, "several patterns");
                self.mark_if(matching.filter.is_some(), "WHERE");
            }
            ClauseKind::Unwind { list, .. } => {
                self.note_if(matches!(list.kind, ExprKind::Literal(_)), "UNWIND of no list");
            }
            ClauseKind::With(projection) | ClauseKind::Return(projection) => {
                self.projection(projection);
            }
            ClauseKind::Paging(paging) => self.paging(paging),
            ClauseKind::Create(_) => self.note("CREATE"),
            ClauseKind::Merge(merge) => {
                self.note("MERGE");
                self.note_if(!merge.on_create.is_empty(), "ON CREATE");
                self.note_if(!merge.on_match.is_empty(), "ON MATCH");
                merge.on_create.iter().chain(&merge.on_match).for_each(|item| self.set(item));
            }
            ClauseKind::Set(items) => items.iter().for_each(|item| self.set(item)),
            ClauseKind::Remove(items) => items.iter().for_each(|item| self.remove(item)),
            ClauseKind::Delete { detach, .. } => {
                self.note("DELETE");
                self.note_if(*detach, "DETACH");
            }
            ClauseKind::Foreach { .. } => self.note("FOREACH"),
            ClauseKind::Call(_) => self.note("procedure"),
            ClauseKind::Subquery { .. } => self.note("CALL {}"),
        }
    }

    fn set(&mut self, item: &SetItem) {
        match item {
            SetItem::Property { .. } => self.note("SET property"),
            SetItem::Replace { .. } => self.note("SET ="),
            SetItem::Extend { .. } => self.note("SET +="),
            SetItem::Labels { labels, .. } => labels.iter().for_each(|_| self.note("SET label")),
        }
    }

    fn remove(&mut self, item: &RemoveItem) {
        self.note("REMOVE");
        if let RemoveItem::Labels { labels, .. } = item {
            self.weight += labels.len();
        }
    }

    fn projection(&mut self, projection: &Projection) {
        self.weight += 3 * usize::from(projection.star);
        self.note_if(*projection == Projection::default(), "FINISH");
        self.note_if(projection.distinct, "DISTINCT");
        self.mark_if(projection.filter.is_some(), "WHERE");
        let has_key =
            projection.star || projection.items.iter().any(|key| !key.expr.has_aggregate());
        self.note_if(has_key && aggregates(projection), "grouping");
        self.paging(&projection.paging);
    }

    fn paging(&mut self, paging: &Paging) {
        self.weight += paging.order.iter().filter(|key| key.descending).count();
        self.note_if(!paging.order.is_empty(), "ORDER BY");
        self.note_if(paging.order.len() > 1, "several sort keys");
        self.note_if(paging.skip.is_some(), "SKIP");
        self.note_if(paging.limit.is_some(), "LIMIT");
    }

    fn pattern(&mut self, pattern: &Pattern) {
        self.note_if(pattern.elements.is_empty(), "INSERT");
        let is_hop = |element: &&Element| !matches!(element, Element::Node(_));
        self.note_if(pattern.elements.iter().filter(is_hop).count() > 1, "several hops");
        self.note_if(pattern.variable.is_some(), "named path");
        let mut names = pattern.elements.iter().filter_map(|element| match element {
            Element::Node(node) => Some(&node.variable.as_ref()?.name),
            _ => None,
        });
        self.mark_if(!names.all_unique(), "cycle");
        match pattern.selector {
            Some(Selector::ShortestPath | Selector::Shortest(_)) => self.note("shortest"),
            Some(Selector::AllShortestPaths | Selector::ShortestGroups(_)) => {
                self.note("all shortest")
            }
            Some(Selector::Any(_) | Selector::All) => self.note("selector"),
            None => {}
        }
    }

    fn element(&mut self, element: &Element) {
        match element {
            Element::Node(node) => self.predicates(&node.properties, &node.filter),
            Element::Relationship(relationship) => {
                self.note("relationship");
                self.direction(relationship.direction);
                self.predicates(&relationship.properties, &relationship.filter);
                self.bounds(relationship.length, "variable length");
                self.bounds(relationship.quantifier, "quantified path");
            }
            Element::Group(group) => self.bounds(group.quantifier, "quantified path"),
            Element::Regular(direction, _) => {
                self.note("path pattern");
                self.direction(*direction);
            }
        }
    }

    fn predicates(&mut self, properties: &Option<Expr>, filter: &Option<Expr>) {
        self.note_if(properties.is_some(), "property map");
        self.weight += 3 * usize::from(filter.is_some());
    }

    fn direction(&mut self, direction: Direction) {
        self.weight += usize::from(direction == Direction::Left);
        self.note_if(direction == Direction::Either, "undirected");
    }

    fn bounds(&mut self, bounds: Option<Bounds>, construct: &'static str) {
        let Some(bounds) = bounds else { return };
        self.note(construct);
        self.note_if(bounds.min == 0, "zero length");
    }

    fn labels(&mut self, labels: &LabelExpr) {
        self.weight += 1;
        match labels {
            LabelExpr::Label(_) => self.mark_if(true, "label"),
            LabelExpr::Wildcard => self.note(":%"),
            LabelExpr::Not(operand) => {
                self.note(":!");
                self.labels(operand);
            }
            LabelExpr::And(operands) | LabelExpr::Or(operands) => {
                self.note(if matches!(labels, LabelExpr::And(_)) { ":&" } else { ":|" });
                operands.iter().for_each(|operand| self.labels(operand));
            }
        }
    }

    fn path(&mut self, path: &PathExpr) {
        match path {
            PathExpr::Any => {}
            PathExpr::Type(_) => self.weight += 1,
            PathExpr::Node { .. } => self.note("path node test"),
            PathExpr::Reference(_) => self.weight += 2,
            PathExpr::Sequence(_) => self.note("path sequence"),
            PathExpr::Alternative(_) => self.note("path alternative"),
            PathExpr::Repeat { .. } => self.note("path repetition"),
            PathExpr::Directed(..) => self.note("path direction"),
            PathExpr::Constrained(..) => self.note("path properties"),
        }
    }

    fn expr(&mut self, expr: &ExprKind) {
        match expr {
            ExprKind::Literal(value) => self.value(value),
            ExprKind::Variable(_) => self.weight += 1,
            ExprKind::List(items) => {
                self.weight += 1;
                self.mark_if(items.len() > MANY_ITEMS, "long list");
            }
            ExprKind::Property(..) | ExprKind::HasLabels(..) => self.weight += 3,
            ExprKind::Parameter(_) => self.note("parameter"),
            ExprKind::Map(_) => self.note("map"),
            ExprKind::MapProjection(_, selectors) => {
                self.weight += selectors.len();
                self.note("map projection");
            }
            ExprKind::Index(..) => self.note("index"),
            ExprKind::Slice { .. } => self.note("slice"),
            ExprKind::Unary(op, _) => self.note(unary_name(*op)),
            ExprKind::Binary(op, ..) => self.note(binary_name(*op)),
            ExprKind::Comparison(_, rest) => rest.iter().for_each(|(op, _)| self.comparison(*op)),
            ExprKind::Case(_) => self.note("CASE"),
            ExprKind::Function(function, _) => self.note(function.name()),
            ExprKind::Aggregate { aggregator, distinct, arguments } => {
                self.note("aggregate");
                self.note_if(*distinct, "DISTINCT aggregate");
                self.note_if(!arguments.is_empty(), aggregator.name());
            }
            ExprKind::ListComprehension { .. } => self.note("list comprehension"),
            ExprKind::Quantified { .. } => self.note("list predicate"),
            ExprKind::Reduce { .. } => self.note("reduce"),
            ExprKind::Subquery(..)
            | ExprKind::Pattern(_)
            | ExprKind::PatternComprehension { .. } => {
                self.note("subquery");
            }
        }
    }

    fn comparison(&mut self, op: ComparisonOp) {
        let is_equality = matches!(op, ComparisonOp::Equal | ComparisonOp::NotEqual);
        self.note(if is_equality { "=" } else { "<" });
    }

    fn entries(&mut self, map: &Map) {
        for value in map.values() {
            self.weight += 1;
            self.value(value);
        }
    }

    fn value(&mut self, value: &Value) {
        match value {
            Value::Null => self.note("null"),
            Value::Boolean(_) => {}
            Value::Integer(integer) => {
                self.note_if(i32::try_from(*integer).is_err(), "large integer");
            }
            Value::Float(float) => {
                self.note("float");
                self.note_if(!float.is_finite(), "non-finite float");
            }
            Value::String(text) => {
                self.weight += 1;
                self.note_if(!text.is_ascii(), "non-ASCII text");
                self.mark_if(text.len() > MANY_BYTES, "long text");
            }
            Value::List(items) => {
                self.weight += 1 + items.len();
                self.mark_if(items.len() > MANY_ITEMS, "long list");
                items.iter().for_each(|item| self.value(item));
            }
            Value::Map(map) => {
                self.note("map");
                self.entries(map);
            }
            _ => self.note("temporal value"),
        }
    }
}

fn unary_name(op: UnaryOp) -> &'static str {
    match op {
        UnaryOp::Not => "NOT",
        UnaryOp::Minus => "unary -",
        UnaryOp::Plus => "unary +",
        UnaryOp::IsNull | UnaryOp::IsNotNull => "IS NULL",
    }
}

fn binary_name(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Or => "OR",
        BinaryOp::Xor => "XOR",
        BinaryOp::And => "AND",
        BinaryOp::In => "IN",
        BinaryOp::StartsWith => "STARTS WITH",
        BinaryOp::EndsWith => "ENDS WITH",
        BinaryOp::Contains => "CONTAINS",
        BinaryOp::Matches => "=~",
        BinaryOp::Add => "+",
        BinaryOp::Subtract => "-",
        BinaryOp::Multiply => "*",
        BinaryOp::Divide => "/",
        BinaryOp::Modulo => "%",
        BinaryOp::Power => "^",
    }
}
