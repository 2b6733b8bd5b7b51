//! Editing syntax trees with closures, for the planted faults and the shrinker.

use std::collections::BTreeSet;
use std::mem;

use cydiff_model::Name;
use cydiff_syntax::ast::*;
use cydiff_syntax::visit::{self, VisitMut};

/// A place in a tree. A pattern's property map is no `Expr` site, though its values are.
pub(crate) enum Site<'a> {
    Statement(&'a mut Statement),
    Query(&'a mut Query),
    Clauses(&'a mut Vec<Clause>),
    Clause(&'a mut Clause),
    Pattern(&'a mut Pattern),
    Element(&'a mut Element),
    Path(&'a mut PathExpr),
    Expr(&'a mut Expr),
    Labels(&'a mut LabelExpr),
    Variable(&'a mut Variable),
}

/// A kind of node of the tree.
pub(crate) trait Part: Clone {
    fn at(site: Site<'_>) -> Option<&mut Self>;

    fn accept(&mut self, walker: &mut Walker<'_>);

    /// Visits each site, a parent before its children.
    fn top_down(&mut self, mut visit: impl FnMut(Site<'_>)) {
        self.accept(&mut Walker { visit: &mut visit, parent_first: true, properties_next: false });
    }

    /// Changes each part of one kind, children first, so that what is put in is not visited.
    fn each<T: Part>(&mut self, mut change: impl FnMut(&mut T)) {
        let mut visit = |site: Site<'_>| T::at(site).into_iter().for_each(&mut change);
        self.accept(&mut Walker { visit: &mut visit, parent_first: false, properties_next: false });
    }

    /// Visits each mention of a variable, where it is bound and where it is used.
    fn each_name(&mut self, mut visit: impl FnMut(&mut Name)) {
        self.top_down(|site| match site {
            Site::Variable(Variable { name, .. })
            | Site::Expr(Expr { kind: ExprKind::Variable(name), .. }) => visit(name),
            _ => {}
        });
    }

    /// Every variable that is mentioned.
    fn names(&self) -> BTreeSet<Name> {
        let mut names = BTreeSet::new();
        self.clone().each_name(|name| _ = names.insert(name.clone()));
        names
    }

    fn rename(&mut self, from: &Name, to: &Name) {
        self.each_name(|name| {
            if name == from {
                *name = to.clone();
            }
        });
    }

    /// Puts an expression in the place of a variable, wherever an expression may stand.
    fn substitute(&mut self, name: &str, value: &Expr) {
        self.each(|expr: &mut Expr| {
            if variable_of(expr).is_some_and(|used| **used == *name) {
                *expr = value.clone();
            }
        });
    }
}

macro_rules! parts {
    ($($Type:ty => $Variant:ident, $hook:ident;)*) => {$(
        impl Part for $Type {
            fn at(site: Site<'_>) -> Option<&mut Self> {
                if let Site::$Variant(part) = site { Some(part) } else { None }
            }

            fn accept(&mut self, walker: &mut Walker<'_>) {
                walker.$hook(self);
            }
        }
    )*};
}

parts! {
    Statement => Statement, visit_statement;
    Query => Query, visit_query;
    Vec<Clause> => Clauses, visit_clauses;
    Clause => Clause, visit_clause;
    Pattern => Pattern, visit_pattern;
    Element => Element, visit_element;
    PathExpr => Path, visit_path_expr;
    Expr => Expr, visit_expr;
    LabelExpr => Labels, visit_labels;
}

pub(crate) struct Walker<'a> {
    visit: &'a mut dyn FnMut(Site<'_>),
    parent_first: bool,
    /// Whether the next expression is a pattern's property map.
    properties_next: bool,
}

impl Walker<'_> {
    fn around<T>(
        &mut self,
        part: &mut T,
        site: fn(&mut T) -> Site<'_>,
        walk: fn(&mut Self, &mut T),
    ) {
        if self.parent_first {
            (self.visit)(site(part));
        }
        walk(self, part);
        if !self.parent_first {
            (self.visit)(site(part));
        }
    }

    fn visit_clauses(&mut self, clauses: &mut Vec<Clause>) {
        let walk = |walker: &mut Self, clauses: &mut Vec<Clause>| {
            clauses.iter_mut().for_each(|clause| walker.visit_clause(clause));
        };
        self.around(clauses, |part| Site::Clauses(part), walk);
    }

    fn walk_query(&mut self, query: &mut Query) {
        query.branches.iter_mut().for_each(|branch| self.visit_clauses(branch));
    }

    fn walk_clause(&mut self, clause: &mut Clause) {
        let ClauseKind::Foreach { variable, list, body } = &mut clause.kind else {
            return visit::walk_clause_mut(self, clause);
        };
        self.visit_expr(list);
        self.visit_variable(variable);
        self.visit_clauses(body);
    }

    fn walk_element(&mut self, element: &mut Element) {
        self.properties_next = parts_of(element).is_some_and(|parts| parts.properties.is_some());
        visit::walk_element_mut(self, element);
    }

    fn walk_path(&mut self, path: &mut PathExpr) {
        if let PathExpr::Constrained(body, properties) = path {
            self.visit_path_expr(body);
            return visit::walk_expr_mut(self, properties);
        }
        self.properties_next = matches!(path, PathExpr::Node { properties: Some(_), .. });
        visit::walk_path_expr_mut(self, path);
    }
}

impl VisitMut for Walker<'_> {
    fn visit_statement(&mut self, statement: &mut Statement) {
        self.around(statement, |part| Site::Statement(part), visit::walk_statement_mut);
    }

    fn visit_query(&mut self, query: &mut Query) {
        self.around(query, |part| Site::Query(part), Self::walk_query);
    }

    fn visit_clause(&mut self, clause: &mut Clause) {
        self.around(clause, |part| Site::Clause(part), Self::walk_clause);
    }

    fn visit_pattern(&mut self, pattern: &mut Pattern) {
        self.around(pattern, |part| Site::Pattern(part), visit::walk_pattern_mut);
    }

    fn visit_element(&mut self, element: &mut Element) {
        self.around(element, |part| Site::Element(part), Self::walk_element);
    }

    fn visit_path_expr(&mut self, path: &mut PathExpr) {
        self.around(path, |part| Site::Path(part), Self::walk_path);
    }

    fn visit_expr(&mut self, expr: &mut Expr) {
        if mem::take(&mut self.properties_next) && matches!(expr.kind, ExprKind::Map(_)) {
            return visit::walk_expr_mut(self, expr);
        }
        self.around(expr, |part| Site::Expr(part), visit::walk_expr_mut);
    }

    fn visit_labels(&mut self, labels: &mut LabelExpr) {
        (self.visit)(Site::Labels(labels));
    }

    fn visit_variable(&mut self, variable: &mut Variable) {
        (self.visit)(Site::Variable(variable));
    }
}

/// Visits the expressions directly below one, in the order of their evaluation.
pub(crate) fn each_operand(expr: &mut Expr, visit: impl FnMut(&mut Expr)) {
    struct Operands<F>(F);
    impl<F: FnMut(&mut Expr)> VisitMut for Operands<F> {
        fn visit_expr(&mut self, expr: &mut Expr) {
            self.0(expr);
        }
    }
    visit::walk_expr_mut(&mut Operands(visit), expr);
}

pub(crate) fn operands(expr: &Expr) -> Vec<Expr> {
    let mut operands = Vec::new();
    each_operand(&mut expr.clone(), |operand| operands.push(operand.clone()));
    operands
}

/// What node patterns and relationship patterns have in common.
pub(crate) struct ElementParts<'a> {
    pub variable: &'a mut Option<Variable>,
    pub labels: &'a mut Option<LabelExpr>,
    pub properties: &'a mut Option<Expr>,
    pub filter: &'a mut Option<Expr>,
}

pub(crate) fn parts_of(element: &mut Element) -> Option<ElementParts<'_>> {
    match element {
        Element::Node(NodePattern { variable, labels, properties, filter, .. })
        | Element::Relationship(RelationshipPattern {
            variable, labels, properties, filter, ..
        }) => Some(ElementParts { variable, labels, properties, filter }),
        Element::Group(_) | Element::Regular(..) => None,
    }
}

pub(crate) fn variable_of(expr: &Expr) -> Option<&Name> {
    if let ExprKind::Variable(name) = &expr.kind { Some(name) } else { None }
}

pub(crate) fn projection_of(clause: &mut Clause) -> Option<&mut Projection> {
    match &mut clause.kind {
        ClauseKind::With(projection) | ClauseKind::Return(projection) => Some(projection),
        _ => None,
    }
}

pub(crate) fn aggregates(projection: &Projection) -> bool {
    projection.items.iter().any(|item| item.expr.has_aggregate())
}

/// The name under which an item is passed on, if it has one.
pub(crate) fn name_of(item: &Item) -> Option<&Name> {
    item.alias.as_ref().map(|alias| &alias.name).or(variable_of(&item.expr))
}

/// The variables in scope after a clause, given those before it. Imports are not looked at.
pub(crate) fn bind(clause: &Clause, scope: &mut BTreeSet<Name>) {
    let of_patterns = |patterns: &[Pattern]| -> Vec<Name> {
        patterns.iter().flat_map(|pattern| pattern.variables()).collect()
    };
    match &clause.kind {
        ClauseKind::Match(Match { patterns, .. }) | ClauseKind::Create(patterns) => {
            scope.extend(of_patterns(patterns));
        }
        ClauseKind::Merge(merge) => scope.extend(merge.pattern.variables()),
        ClauseKind::Unwind { variable, .. } => scope.extend([variable.name.clone()]),
        ClauseKind::With(projection) | ClauseKind::Return(projection) => {
            scope.retain(|_| projection.star);
            scope.extend(projection.items.iter().filter_map(name_of).cloned());
        }
        ClauseKind::Call(call) => {
            let yielded = call.yields.iter().map(|item| item.alias.as_ref().unwrap_or(&item.field));
            scope.extend(yielded.map(|variable| variable.name.clone()));
        }
        ClauseKind::Subquery { query, .. } => {
            if let Some(ClauseKind::Return(returned)) =
                query.branches.iter().flatten().last().map(|last| &last.kind)
            {
                scope.extend(returned.items.iter().filter_map(name_of).cloned());
            }
        }
        _ => {}
    }
}

pub(crate) fn matching(patterns: Vec<Pattern>, filter: Option<Expr>) -> Clause {
    ClauseKind::Match(Match { optional: false, patterns, filter }).into()
}

/// Adds a conjunct to a `WHERE`.
pub(crate) fn require(filter: &mut Option<Expr>, conjunct: Expr) {
    *filter = Some(match filter.take() {
        Some(earlier) => Expr::binary(BinaryOp::And, earlier, conjunct),
        None => conjunct,
    });
}
