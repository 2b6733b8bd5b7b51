//! The features that a statement uses, and whether a dialect has them.

use std::collections::{BTreeMap, BTreeSet};

use cydiff_model::{Aggregator, Detail, Dialect, Feature, Function, Span};

use super::{Result, refuse};
use crate::ast::*;
use crate::visit::{Visit, walk_clause, walk_element, walk_expr, walk_pattern, walk_query};

/// The features that a statement shows as it is written, before its sugar is removed.
pub fn features(statement: &Statement) -> BTreeSet<Feature> {
    Uses::of(statement).features.into_keys().collect()
}

pub(super) fn features_of_clause(clause: &Clause) -> BTreeSet<Feature> {
    let mut uses = Uses::default();
    uses.visit_clause(clause);
    uses.features.into_keys().collect()
}

pub(super) fn check_support(statement: &Statement, dialect: &Dialect) -> Result {
    super::forms::check_forms(statement, dialect)?;
    if dialect.lacks.is_empty() && dialect.lacks_functions.is_empty() {
        return Ok(());
    }
    let Uses { features, functions, .. } = Uses::of(statement);
    let lacks = |span: &Span, what| {
        refuse(Detail::UnsupportedFeature, *span, format!("this dialect lacks {what}"))
    };
    if let Some((feature, span)) = features.iter().find(|(used, _)| dialect.lacks.contains(used)) {
        return lacks(span, format!("the feature `{feature}`"));
    }
    match functions.iter().find(|(name, _)| dialect.lacks_functions.contains(**name)) {
        Some((name, span)) => lacks(span, format!("the function {name}()")),
        None => Ok(()),
    }
}

/// The first place where each feature and function is used.
#[derive(Default)]
struct Uses {
    features: BTreeMap<Feature, Span>,
    functions: BTreeMap<&'static str, Span>,
    /// The node that is being visited.
    span: Span,
}

impl Uses {
    fn of(statement: &Statement) -> Self {
        let mut uses = Self::default();
        if let Some(first) = statement.path_predicates.first() {
            uses.features.insert(Feature::PathPatterns, first.name.span);
        }
        uses.visit_statement(statement);
        uses
    }

    fn add(&mut self, feature: Feature) {
        self.features.entry(feature).or_insert(self.span);
    }

    fn add_if(&mut self, used: bool, feature: Feature) {
        if used {
            self.add(feature);
        }
    }

    fn projection(&mut self, projection: &Projection) {
        self.add_if(projection.distinct, Feature::Distinct);
        self.add_if(projection.star, Feature::StarProjection);
        self.paging(&projection.paging);
    }

    fn paging(&mut self, paging: &Paging) {
        self.add_if(!paging.order.is_empty(), Feature::OrderBy);
        self.add_if(paging.skip.is_some() || paging.limit.is_some(), Feature::SkipLimit);
    }

    fn set(&mut self, items: &[SetItem]) {
        for item in items {
            self.add(match item {
                _ if item.by_key().is_some() => Feature::DynamicProperties,
                SetItem::Property { .. } => Feature::SetProperty,
                SetItem::Replace { .. } | SetItem::Extend { .. } => Feature::SetMap,
                SetItem::Labels { .. } => Feature::SetLabels,
            });
        }
    }

    /// Labels joined by `:` and types joined by `|` are older than label expressions.
    fn labels(&mut self, labels: &LabelExpr, of_relationship: bool) {
        let plain = |parts: &[LabelExpr]| parts.iter().all(|p| matches!(p, LabelExpr::Label(_)));
        self.add(match labels {
            LabelExpr::Label(_) => return,
            LabelExpr::And(parts) if plain(parts) && !of_relationship => Feature::MultipleLabels,
            LabelExpr::Or(parts) if plain(parts) && of_relationship => Feature::TypeAlternatives,
            _ => Feature::LabelExpressions,
        });
    }

    fn relationship(&mut self, relationship: &RelationshipPattern) {
        let RelationshipPattern { variable, direction, labels, length, quantifier, .. } =
            relationship;
        self.add_if(*direction == Direction::Either, Feature::UndirectedRelationships);
        self.add_if(length.is_some(), Feature::VariableLength);
        self.add_if(length.is_some() && variable.is_some(), Feature::RelationshipLists);
        self.add_if(quantifier.is_some(), Feature::QuantifiedPaths);
        labels.iter().for_each(|labels| self.labels(labels, true));
        length.iter().chain(quantifier).for_each(|bounds| self.bounds(*bounds));
    }

    fn bounds(&mut self, bounds: Bounds) {
        self.add_if(bounds.min == 0, Feature::ZeroLength);
        self.add_if(bounds.max.is_none(), Feature::UnboundedLength);
    }

    /// The braces of a pattern are no map value.
    fn element_predicates(&mut self, properties: &Option<Expr>, filter: &Option<Expr>) {
        self.add_if(filter.is_some(), Feature::InlineWhere);
        match properties {
            Some(map @ Expr { kind: ExprKind::Map(_), .. }) => walk_expr(self, map),
            Some(other) => self.visit_expr(other),
            None => {}
        }
        filter.iter().for_each(|filter| self.visit_expr(filter));
    }
}

impl Visit<'_> for Uses {
    fn visit_query(&mut self, query: &Query) {
        if let Some(clause) = query.branches.get(1).and_then(|branch| branch.first()) {
            self.span = clause.span;
            self.add(Feature::Union);
        }
        walk_query(self, query);
    }

    fn visit_clause(&mut self, clause: &Clause) {
        self.span = clause.span;
        let sugar = clause.kind.sugar();
        if let Some(sugar) = sugar {
            self.add(sugar_feature(sugar));
        }
        match &clause.kind {
            ClauseKind::With(_) if sugar.is_some() => {}
            ClauseKind::Match(Match { optional, patterns, .. }) => {
                self.add_if(*optional, Feature::OptionalMatch);
                self.add_if(patterns.len() > 1, Feature::PatternTuples);
            }
            ClauseKind::Unwind { .. } => self.add(Feature::Unwind),
            ClauseKind::With(projection) => {
                self.add(Feature::With);
                self.projection(projection);
            }
            ClauseKind::Return(projection) => self.projection(projection),
            ClauseKind::Paging(paging) => self.paging(paging),
            ClauseKind::Create(_) => self.add(Feature::Create),
            ClauseKind::Merge(Merge { on_create, on_match, .. }) => {
                self.add(Feature::Merge);
                self.add_if(on_create.len() + on_match.len() > 0, Feature::MergeActions);
                self.set(on_create);
                self.set(on_match);
            }
            ClauseKind::Set(items) => self.set(items),
            ClauseKind::Remove(_) => self.add(Feature::Remove),
            ClauseKind::Delete { detach: false, .. } => self.add(Feature::Delete),
            ClauseKind::Delete { detach: true, .. } => self.add(Feature::DetachDelete),
            ClauseKind::Foreach { .. } => self.add(Feature::Foreach),
            ClauseKind::Call(_) => self.add(Feature::Procedures),
            ClauseKind::Subquery { imports, .. } => {
                self.add(Feature::CallSubquery);
                self.add_if(*imports != Imports::LeadingWith, Feature::CallScope);
            }
        }
        walk_clause(self, clause);
    }

    fn visit_pattern(&mut self, pattern: &Pattern) {
        self.span = pattern.span;
        self.add_if(pattern.variable.is_some(), Feature::NamedPaths);
        match pattern.selector {
            Some(Selector::ShortestPath | Selector::AllShortestPaths) => {
                self.add(Feature::ShortestPath);
            }
            Some(_) => self.add(Feature::PathSelectors),
            None => {}
        }
        walk_pattern(self, pattern);
    }

    fn visit_element(&mut self, element: &Element) {
        match element {
            Element::Node(node) => {
                self.span = node.span;
                node.labels.iter().for_each(|labels| self.labels(labels, false));
                return self.element_predicates(&node.properties, &node.filter);
            }
            Element::Relationship(relationship) => {
                self.span = relationship.span;
                self.relationship(relationship);
                return self.element_predicates(&relationship.properties, &relationship.filter);
            }
            Element::Group(group) => {
                self.span = group.span;
                self.add(Feature::QuantifiedPaths);
                self.add_if(group.variable.is_some(), Feature::NamedPaths);
                group.quantifier.iter().for_each(|bounds| self.bounds(*bounds));
            }
            Element::Regular(..) => self.add(Feature::PathPatterns),
        }
        walk_element(self, element);
    }

    fn visit_expr(&mut self, expr: &Expr) {
        self.span = expr.span;
        if let Some(feature) = expression_feature(&expr.kind) {
            self.add(feature);
        }
        match &expr.kind {
            ExprKind::HasLabels(_, labels) => self.labels(labels, false),
            ExprKind::Case(case) => {
                self.add_if(
                    case.arms.iter().any(|arm| arm.when.len() > 1),
                    Feature::CaseAlternatives,
                );
                self.add_if(case.is_extended(), Feature::ExtendedCase);
            }
            ExprKind::Function(function, _) => {
                self.functions.entry(function.name()).or_insert(expr.span);
            }
            ExprKind::Aggregate { aggregator, distinct, .. } => {
                use Aggregator::{GraphletIntersection, GraphletUnion};
                self.functions.entry(aggregator.name()).or_insert(expr.span);
                self.add_if(*distinct, Feature::Distinct);
                let on_graphlets = matches!(aggregator, GraphletUnion | GraphletIntersection);
                self.add_if(on_graphlets, Feature::Graphlets);
            }
            _ => {}
        }
        walk_expr(self, expr);
    }
}

fn expression_feature(kind: &ExprKind) -> Option<Feature> {
    use BinaryOp::{Contains, EndsWith, StartsWith};
    Some(match kind {
        ExprKind::Parameter(_) => Feature::Parameters,
        ExprKind::Map(_) => Feature::Maps,
        ExprKind::MapProjection(..) => Feature::MapProjection,
        ExprKind::Index(..) => Feature::DynamicAccess,
        ExprKind::Slice { .. } => Feature::Slices,
        ExprKind::HasLabels(..) => Feature::LabelPredicates,
        ExprKind::Binary(BinaryOp::Xor, ..) => Feature::Xor,
        ExprKind::Binary(BinaryOp::Power, ..) => Feature::Power,
        ExprKind::Binary(BinaryOp::Matches, ..) => Feature::Regex,
        ExprKind::Binary(StartsWith | EndsWith | Contains, ..) => Feature::StringPredicates,
        ExprKind::Comparison(_, rest) if rest.len() > 1 => Feature::ComparisonChains,
        ExprKind::Case(_) => Feature::Case,
        ExprKind::Function(function, arguments) => call_feature(*function, arguments)?,
        ExprKind::Aggregate { .. } => Feature::Aggregation,
        ExprKind::ListComprehension { .. } => Feature::ListComprehension,
        ExprKind::Quantified { .. } => Feature::Quantifiers,
        ExprKind::Reduce { .. } => Feature::Reduce,
        ExprKind::Subquery(SubqueryKind::Exists, _) => Feature::ExistsSubquery,
        ExprKind::Subquery(SubqueryKind::Count, _) => Feature::CountSubquery,
        ExprKind::Subquery(SubqueryKind::Collect, _) => Feature::CollectSubquery,
        ExprKind::Pattern(pattern) if pattern.selector.is_none() => Feature::PatternPredicates,
        ExprKind::PatternComprehension { .. } => Feature::PatternComprehension,
        _ => return None,
    })
}

fn call_feature(function: Function, arguments: &[Expr]) -> Option<Feature> {
    use Function::*;
    Some(match (function, arguments) {
        (GraphletUnion | GraphletIntersection, _) => Feature::Graphlets,
        (Exists, [argument]) if !matches!(argument.kind, ExprKind::Pattern(_)) => {
            Feature::PropertyExistence
        }
        (IsTyped | IsNotTyped, _) => Feature::TypePredicates,
        (IsNormalized | IsNotNormalized, _) => Feature::NormalizationPredicates,
        (Concatenate, _) => Feature::Concatenation,
        (Round, [_, _, ..]) => Feature::RoundPrecision,
        (LTrim | RTrim, [_, _]) => Feature::TrimCharacters,
        (TrimFrom, _) => Feature::TrimFrom,
        (Split, [_, Expr { kind: ExprKind::List(_), .. }]) => Feature::SplitDelimiters,
        _ => return None,
    })
}

fn sugar_feature(sugar: Sugar) -> Feature {
    match sugar {
        Sugar::Finish => Feature::Finish,
        Sugar::Insert(_) => Feature::Insert,
        Sugar::OptionalCall => Feature::OptionalCall,
        Sugar::Let(_) => Feature::Let,
        Sugar::Filter(_) => Feature::Filter,
        Sugar::RemoveKeys(_) => Feature::DynamicProperties,
    }
}
