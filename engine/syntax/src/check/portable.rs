//! The shapes of clauses and patterns that openCypher allows and Neo4j refuses.
//!
//! The types that Neo4j refuses are found by the checker itself, in its strict mode.

use cydiff_model::{Detail, Error, Feature, Span};

use super::Result;
use super::features::features_of_clause;
use super::query::is_update;
use super::shape::holds;
use crate::ast::*;
use crate::visit::{Visit, walk_clause, walk_element, walk_expr, walk_pattern, walk_query};

pub(super) fn check_shapes(statement: &Statement) -> Result {
    let mut shapes = Shapes(Ok(()));
    shapes.visit_statement(statement);
    shapes.0
}

pub(super) fn unportable(span: Span, what: &str) -> Error {
    Error::syntax(Detail::UnexpectedSyntax, span, format!("Neo4j refuses {what}"))
}

/// The first refusal.
struct Shapes(Result);

impl Shapes {
    fn refuse_if(&mut self, found: bool, span: Span, what: &str) {
        if found && self.0.is_ok() {
            self.0 = Err(unportable(span, what));
        }
    }

    fn match_clause(&mut self, patterns: &[Pattern], span: Span) {
        let has = |test| patterns.iter().any(|pattern| holds(&pattern.elements, test));
        let is_mixed = has(is_starred) && patterns.iter().any(|it| is_quantified(&it.elements));
        self.refuse_if(is_mixed, span, "`-[*]-` and a quantifier in one MATCH");
        let selects = |pattern: &Pattern| {
            pattern.selector.as_ref().is_some_and(|it| *it != Selector::All && !it.is_function())
        };
        let is_shared = patterns.len() > 1 && patterns.iter().any(selects);
        self.refuse_if(is_shared, span, "a selector beside another pattern");
    }

    /// A relationship stands between two nodes, and of two other neighbours one is quantified.
    fn sequence(&mut self, elements: &[Element], span: Span) {
        let is_node = |element: Option<&Element>| matches!(element, Some(Element::Node(_)));
        let is_link = |it: &Element| matches!(it, Element::Relationship(_) | Element::Regular(..));
        let repeats = |it: &Element| matches!(it, Element::Group(it) if it.quantifier.is_some());
        for (place, element) in elements.iter().enumerate() {
            let (before, after) = (elements[..place].last(), elements.get(place + 1));
            let is_loose = is_link(element) && !(is_node(before) && is_node(after));
            self.refuse_if(is_loose, span, "a relationship without a node pattern at each end");
            let may_touch = |it: &Element| is_link(it) || repeats(it);
            let is_juxtaposed = !may_touch(element) && after.is_some_and(|it| !may_touch(it));
            self.refuse_if(
                is_juxtaposed,
                span,
                "patterns side by side, neither of them quantified",
            );
        }
    }

    fn shortest_path(&mut self, elements: &[Element]) {
        if let [_, Element::Relationship(link), _] = elements {
            let is_long = link.length.is_some_and(|bounds| bounds.min > 1);
            self.refuse_if(is_long, link.span, "a lower bound above 1 in shortestPath");
            self.refuse_if(link.properties.is_some(), link.span, "properties in shortestPath");
            self.refuse_if(link.filter.is_some(), link.span, "WHERE in shortestPath");
        }
    }
}

impl Visit<'_> for Shapes {
    fn visit_query(&mut self, query: &Query) {
        for pair in query.branches.iter().flat_map(|clauses| clauses.windows(2)) {
            use ClauseKind::{Call, Match, Subquery, Unwind};
            let reads =
                matches!(pair[1].kind, Match(_) | Unwind { .. } | Call(_) | Subquery { .. });
            let what = "a reading clause after an update, with no WITH between";
            self.refuse_if(reads && is_update(&pair[0].kind), pair[1].span, what);
        }
        walk_query(self, query);
    }

    fn visit_clause(&mut self, clause: &Clause) {
        if let ClauseKind::Match(Match { patterns, .. }) = &clause.kind {
            self.match_clause(patterns, clause.span);
        }
        if !matches!(clause.kind, ClauseKind::Subquery { .. } | ClauseKind::Foreach { .. }) {
            let used = features_of_clause(clause);
            let is_mixed = [Feature::MultipleLabels, Feature::LabelExpressions];
            let is_mixed = is_mixed.iter().all(|feature| used.contains(feature));
            self.refuse_if(is_mixed, clause.span, "`:A:B` and a label expression in one clause");
        }
        walk_clause(self, clause);
    }

    fn visit_pattern(&mut self, pattern: &Pattern) {
        let Pattern { selector, elements, span, .. } = pattern;
        self.sequence(elements, *span);
        let is_whole = selector.is_some() && elements.len() == 1;
        let inside = match elements.first() {
            Some(Element::Group(group)) if is_whole && group.quantifier.is_none() => {
                &group.elements
            }
            _ => elements,
        };
        self.refuse_if(names_a_part(inside), *span, "a name for a part of a path");
        match selector {
            Some(Selector::ShortestPath | Selector::AllShortestPaths) => {
                self.shortest_path(elements)
            }
            Some(
                Selector::Any(count) | Selector::Shortest(count) | Selector::ShortestGroups(count),
            ) => {
                let is_parameter = matches!(count.kind, ExprKind::Parameter(_));
                self.refuse_if(is_parameter, count.span, "a parameter as a number of paths");
            }
            Some(Selector::All) | None => {}
        }
        walk_pattern(self, pattern);
    }

    fn visit_element(&mut self, element: &Element) {
        match element {
            Element::Group(group) => self.sequence(&group.elements, group.span),
            Element::Relationship(RelationshipPattern {
                length: Some(_),
                labels: Some(labels),
                span,
                ..
            }) => self.refuse_if(!is_choice(labels), *span, "a label expression in `-[*]-`"),
            _ => {}
        }
        walk_element(self, element);
    }

    fn visit_expr(&mut self, expr: &Expr) {
        if let ExprKind::Pattern(pattern) = &expr.kind
            && pattern.selector.is_some()
        {
            let is_anonymous =
                |it: &Element| matches!(it, Element::Node(it) if it.variable.is_none());
            let what = "shortestPath as a value, unless both of its ends are variables";
            self.refuse_if(pattern.elements.iter().any(is_anonymous), expr.span, what);
        }
        walk_expr(self, expr);
    }
}

fn is_starred(element: &Element) -> bool {
    matches!(element, Element::Relationship(link) if link.length.is_some())
}

fn is_quantified(elements: &[Element]) -> bool {
    elements.iter().any(|element| match element {
        Element::Relationship(link) => link.quantifier.is_some(),
        Element::Group(group) => group.quantifier.is_some() || is_quantified(&group.elements),
        _ => false,
    })
}

fn names_a_part(elements: &[Element]) -> bool {
    elements.iter().any(|element| {
        matches!(element, Element::Group(it) if it.variable.is_some() || names_a_part(&it.elements))
    })
}

/// `:T` or `:T|U`
fn is_choice(labels: &LabelExpr) -> bool {
    match labels {
        LabelExpr::Label(_) => true,
        LabelExpr::Or(parts) => parts.iter().all(is_choice),
        _ => false,
    }
}
