//! The variables and aggregates that a tree uses.

use std::collections::BTreeSet;

use cydiff_model::Name;

use super::{Element, Expr, ExprKind, Pattern, Source, Variable};
use crate::visit::{Visit, walk_expr};

impl Expr {
    /// Whether this holds an aggregate, other than inside a subquery.
    pub fn has_aggregate(&self) -> bool {
        let mut search = AggregateSearch { found: false };
        search.visit_expr(self);
        search.found
    }

    /// The free variables.
    ///
    /// Whether a subquery or a pattern binds a name or refers to it depends on the scope outside,
    /// so every name mentioned in one is included. Intersect the result with that scope to be exact.
    pub fn variables(&self) -> BTreeSet<Name> {
        let mut variables = FreeVariables::default();
        variables.visit_expr(self);
        variables.free
    }
}

impl Pattern {
    /// The variables that name this path and its nodes, relationships and groups.
    pub fn variables(&self) -> BTreeSet<Name> {
        let own = self.variable.iter().map(|variable| variable.name.clone());
        own.chain(self.elements.iter().flat_map(Element::variables)).collect()
    }
}

impl Element {
    /// The variables that name this element and, in a group, the elements inside.
    pub fn variables(&self) -> BTreeSet<Name> {
        let (variable, inside) = match self {
            Self::Node(node) => (&node.variable, &[][..]),
            Self::Relationship(relationship) => (&relationship.variable, &[][..]),
            Self::Group(group) => (&group.variable, &group.elements[..]),
            Self::Regular(..) => (&None, &[][..]),
        };
        let own = variable.iter().map(|variable| variable.name.clone());
        own.chain(inside.iter().flat_map(Self::variables)).collect()
    }
}

struct AggregateSearch {
    found: bool,
}

impl Visit<'_> for AggregateSearch {
    fn visit_expr(&mut self, expr: &Expr) {
        match expr.kind {
            ExprKind::Aggregate { .. } => self.found = true,
            ExprKind::Subquery(..) => {}
            _ => walk_expr(self, expr),
        }
    }
}

#[derive(Default)]
struct FreeVariables<'a> {
    bound: Vec<&'a Name>,
    free: BTreeSet<Name>,
}

impl<'a> FreeVariables<'a> {
    fn mention(&mut self, name: &Name) {
        if !self.bound.contains(&name) {
            self.free.insert(name.clone());
        }
    }

    fn iteration(
        &mut self,
        source: &'a Source,
        accumulator: Option<&'a Variable>,
        body: impl IntoIterator<Item = &'a Box<Expr>>,
    ) {
        self.visit_expr(&source.list);
        let outer = self.bound.len();
        self.bound.push(&source.variable.name);
        self.bound.extend(accumulator.map(|variable| &variable.name));
        body.into_iter().for_each(|expr| self.visit_expr(expr));
        self.bound.truncate(outer);
    }
}

impl<'a> Visit<'a> for FreeVariables<'a> {
    fn visit_variable(&mut self, variable: &'a Variable) {
        self.mention(&variable.name);
    }

    fn visit_expr(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Variable(name) => self.mention(name),
            ExprKind::ListComprehension { source, filter, map } => {
                self.iteration(source, None, filter.iter().chain(map));
            }
            ExprKind::Quantified { source, predicate, .. } => {
                self.iteration(source, None, [predicate]);
            }
            ExprKind::Reduce { accumulator, initial, source, step } => {
                self.visit_expr(initial);
                self.iteration(source, Some(accumulator), [step]);
            }
            _ => walk_expr(self, expr),
        }
    }
}
