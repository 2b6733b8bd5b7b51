//! The forms of features that a statement uses.

use std::collections::BTreeMap;

use cydiff_model::{Detail, Dialect, Form, Span, Value};

use super::{Result, refuse};
use crate::ast::*;
use crate::visit::{Visit, walk_clause, walk_element, walk_expr, walk_pattern, walk_query};

/// The forms that a statement shows as it is written, each with the first place where it does.
pub fn forms(statement: &Statement) -> BTreeMap<Form, Span> {
    let mut uses = Uses::default();
    uses.visit_statement(statement);
    uses.forms
}

pub(super) fn check_forms(statement: &Statement, dialect: &Dialect) -> Result {
    let used = if dialect.lacks_forms.is_empty() { BTreeMap::new() } else { forms(statement) };
    match used.into_iter().find(|(form, _)| dialect.lacks_forms.contains(form)) {
        Some((form, span)) => refuse(
            Detail::UnsupportedFeature,
            span,
            format!("this dialect lacks the form `{form}`"),
        ),
        None => Ok(()),
    }
}

#[derive(Default)]
struct Uses {
    forms: BTreeMap<Form, Span>,
    /// The node that is being visited.
    span: Span,
}

impl Uses {
    fn add(&mut self, form: Form) {
        self.forms.entry(form).or_insert(self.span);
    }

    fn add_if(&mut self, used: bool, form: Form) {
        if used {
            self.add(form);
        }
    }

    fn paging(&mut self, paging: &Paging) {
        self.add_if(paging.order.iter().any(|key| key.descending), Form::Descending);
        self.add_if(paging.skip.is_some(), Form::Skip);
        self.add_if(paging.limit.is_some(), Form::Limit);
    }

    fn set(&mut self, items: &[SetItem]) {
        for item in items {
            self.add_if(matches!(item, SetItem::Replace { .. }), Form::SetReplace);
            self.add_if(matches!(item, SetItem::Extend { .. }), Form::SetExtend);
        }
    }

    /// `|` between relationship types is a feature of its own.
    fn labels(&mut self, labels: &LabelExpr, of_relationship: bool) {
        match labels {
            LabelExpr::Label(_) => {}
            LabelExpr::Wildcard => self.add(Form::LabelWildcard),
            LabelExpr::Not(inner) => {
                self.add(Form::LabelNot);
                self.labels(inner, of_relationship);
            }
            LabelExpr::And(parts) | LabelExpr::Or(parts) => {
                self.add_if(matches!(labels, LabelExpr::Or(_)) && !of_relationship, Form::LabelOr);
                parts.iter().for_each(|part| self.labels(part, of_relationship));
            }
        }
    }
}

impl Visit<'_> for Uses {
    fn visit_query(&mut self, query: &Query) {
        if let Some(clause) = query.branches.get(1).and_then(|branch| branch.first()) {
            self.span = clause.span;
            self.add(if query.distinct { Form::UnionDistinct } else { Form::UnionAll });
        }
        walk_query(self, query);
    }

    fn visit_clause(&mut self, clause: &Clause) {
        self.span = clause.span;
        match &clause.kind {
            ClauseKind::With(projection) | ClauseKind::Return(projection) => {
                self.add_if(projection.distinct, Form::DistinctRows);
                self.paging(&projection.paging);
            }
            ClauseKind::Paging(paging) => self.paging(paging),
            ClauseKind::Merge(Merge { pattern, on_create, on_match }) => {
                self.add_if(pattern.elements.len() > 1, Form::MergeRelationship);
                self.add_if(!on_create.is_empty(), Form::OnCreate);
                self.add_if(!on_match.is_empty(), Form::OnMatch);
                self.set(on_create);
                self.set(on_match);
            }
            ClauseKind::Set(items) => self.set(items),
            ClauseKind::Remove(items) => items.iter().for_each(|item| {
                self.add(match item {
                    RemoveItem::Property { .. } => Form::RemoveProperty,
                    RemoveItem::Labels { .. } => Form::RemoveLabels,
                });
            }),
            _ => {}
        }
        walk_clause(self, clause);
    }

    fn visit_pattern(&mut self, pattern: &Pattern) {
        self.span = pattern.span;
        if let Some(selector) = &pattern.selector {
            self.add(match selector {
                Selector::Any(_) => Form::SelectAny,
                Selector::All => Form::SelectAll,
                Selector::Shortest(_) => Form::SelectShortest,
                Selector::ShortestGroups(_) => Form::SelectGroups,
                Selector::ShortestPath => Form::OneShortestPath,
                Selector::AllShortestPaths => Form::AllShortestPaths,
            });
        }
        walk_pattern(self, pattern);
    }

    fn visit_element(&mut self, element: &Element) {
        match element {
            Element::Node(node) => {
                self.add_if(node.filter.is_some(), Form::WhereInNode);
                node.labels.iter().for_each(|labels| self.labels(labels, false));
            }
            Element::Relationship(relationship) => {
                self.add_if(relationship.filter.is_some(), Form::WhereInRelationship);
                self.add_if(relationship.quantifier.is_some(), Form::QuantifiedRelationship);
                relationship.labels.iter().for_each(|labels| self.labels(labels, true));
            }
            Element::Group(_) => self.add(Form::PathGroup),
            Element::Regular(..) => {}
        }
        walk_element(self, element);
    }

    fn visit_expr(&mut self, expr: &Expr) {
        self.span = expr.span;
        match &expr.kind {
            ExprKind::HasLabels(_, labels) => self.labels(labels, false),
            ExprKind::ListComprehension { filter, map, .. } => {
                self.add_if(filter.is_some(), Form::ComprehensionFilter);
                self.add_if(map.is_some(), Form::ComprehensionMap);
            }
            kind => expression_form(kind).into_iter().for_each(|form| self.add(form)),
        }
        walk_expr(self, expr);
    }
}

fn expression_form(kind: &ExprKind) -> Option<Form> {
    use Form::*;
    Some(match kind {
        ExprKind::Aggregate { distinct: true, .. } => DistinctAggregate,
        ExprKind::Binary(BinaryOp::StartsWith, ..) => StartsWith,
        ExprKind::Binary(BinaryOp::EndsWith, ..) => EndsWith,
        ExprKind::Binary(BinaryOp::Contains, ..) => Contains,
        ExprKind::Map(entries) if entries.is_empty() => EmptyMap,
        ExprKind::Index(_, index) if matches!(index.kind, ExprKind::Literal(Value::String(_))) => {
            StringSubscript
        }
        ExprKind::Slice { from, to, .. } if from.is_none() || to.is_none() => OpenSlice,
        ExprKind::Case(case) if case.operand.is_some() => SimpleCase,
        ExprKind::Case(_) => SearchedCase,
        ExprKind::Quantified { quantifier, .. } => match quantifier {
            Quantifier::All => QuantifierAll,
            Quantifier::Any => QuantifierAny,
            Quantifier::None => QuantifierNone,
            Quantifier::Single => QuantifierSingle,
        },
        ExprKind::MapProjection(_, selectors) if selectors.contains(&MapSelector::All) => {
            ProjectAllProperties
        }
        ExprKind::Subquery(SubqueryKind::Exists, query) => {
            body_form(query, [ExistsPattern, ExistsMatch, ExistsQuery])
        }
        ExprKind::Subquery(SubqueryKind::Count, query) => {
            body_form(query, [CountPattern, CountMatch, CountQuery])
        }
        _ => return None,
    })
}

/// A bare pattern is parsed as a `MATCH` whose keyword takes no room.
fn body_form(query: &Query, [bare, one_match, other]: [Form; 3]) -> Form {
    let [branch] = &query.branches[..] else { return other };
    let [Clause { kind: ClauseKind::Match(body), span }] = &branch[..] else { return other };
    match body.patterns.first() {
        _ if body.optional => other,
        Some(first) if span.end > 0 && first.span.start == span.start => bare,
        _ => one_match,
    }
}
