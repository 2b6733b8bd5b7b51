//! Which variables are visible, and the unique name of each binding.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use cydiff_model::{Detail, Name, Span};

use super::types::Type;
use super::{Checker, Result, refuse, suggestion};
use crate::ast::{Expr, ExprKind, Variable};
use crate::visit::{VisitMut, walk_expr_mut};

/// The visible variables, by the names that the user wrote.
pub(super) type Scope = BTreeMap<Name, Binding>;

#[derive(Clone)]
pub(super) struct Binding {
    pub unique: Name,
    pub holds: Type,
    /// Whether it comes from outside the current subquery, so that no `WITH` drops it.
    pub outer: bool,
}

/// The names given out so far, each with the last number that was put after it.
#[derive(Default)]
pub(super) struct Names(HashMap<Name, u32>);

impl Names {
    pub fn reserve(&mut self, names: &BTreeSet<Name>) {
        self.0.extend(names.iter().map(|name| (name.clone(), 1)));
    }

    /// `x` the first time, then `x#2`, `x#3` and so on.
    pub fn fresh(&mut self, name: &Name) -> Name {
        let mut candidate = name.clone();
        while self.0.contains_key(&candidate) {
            let number = self.0.entry(name.clone()).or_default();
            *number += 1;
            candidate = format!("{name}#{number}").into();
        }
        self.0.insert(candidate.clone(), 1);
        candidate
    }
}

impl Checker<'_> {
    pub(super) fn lookup(&self, name: &Name, span: Span) -> Result<&Binding> {
        self.scope.get(name).map_or_else(|| self.undefined(name, span), Ok)
    }

    fn undefined<T>(&self, name: &Name, span: Span) -> Result<T> {
        let hint = if self.names.0.contains_key(name) {
            " here: its scope has ended, or it was not imported".into()
        } else {
            suggestion(name, self.scope.keys())
        };
        refuse(Detail::UndefinedVariable, span, format!("variable `{name}` is not defined{hint}"))
    }

    /// Gives a use of a variable its unique name.
    pub(super) fn resolve(&self, variable: &mut Variable) -> Result {
        variable.name = self.lookup(&variable.name, variable.span)?.unique.clone();
        Ok(())
    }

    /// Brings a name into scope, and gives the binding that this hides.
    pub(super) fn introduce(&mut self, name: &Name, holds: Type) -> Option<Binding> {
        let binding = Binding { unique: self.names.fresh(name), holds, outer: false };
        self.scope.insert(name.clone(), binding)
    }

    pub(super) fn require_unbound(&self, variable: &Variable) -> Result {
        let Variable { name, span } = variable;
        if self.scope.contains_key(name) {
            let message = format!("variable `{name}` is already bound; choose another name");
            return refuse(Detail::VariableAlreadyBound, *span, message);
        }
        Ok(())
    }

    /// Binds a variable that must be new, and gives it its unique name.
    pub(super) fn bind(&mut self, variable: &mut Variable, holds: Type) -> Result {
        self.require_unbound(variable)?;
        self.introduce(&variable.name, holds);
        self.resolve(variable)
    }

    /// Checks `body` with a variable that may hide another.
    pub(super) fn with_local<T>(
        &mut self,
        variable: &mut Variable,
        holds: Type,
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let name = variable.name.clone();
        let hidden = self.introduce(&name, holds);
        self.resolve(variable)?;
        let result = body(self);
        match hidden {
            Some(binding) => self.scope.insert(name, binding),
            None => self.scope.remove(&name),
        };
        result
    }

    /// Checks `body` in another scope, and then returns to this one.
    pub(super) fn in_scope<T>(&mut self, scope: Scope, body: impl FnOnce(&mut Self) -> T) -> T {
        let saved = std::mem::replace(&mut self.scope, scope);
        let result = body(self);
        self.scope = saved;
        result
    }

    /// The scope at the start of a subquery that sees these variables.
    pub(super) fn inherited(&self, sees: impl Fn(&Name) -> bool) -> Scope {
        let seen = self.scope.iter().filter(|(name, _)| sees(name));
        seen.map(|(name, binding)| (name.clone(), Binding { outer: true, ..binding.clone() }))
            .collect()
    }

    pub(super) fn unique_names(&self) -> BTreeSet<Name> {
        self.scope.values().map(|binding| binding.unique.clone()).collect()
    }
}

/// Calls a function on the name of every variable in an expression, bound or free.
pub(super) fn rename(expr: &mut Expr, change: impl FnMut(&mut Name)) {
    struct Renamer<F>(F);

    impl<F: FnMut(&mut Name)> VisitMut for Renamer<F> {
        fn visit_variable(&mut self, variable: &mut Variable) {
            self.0(&mut variable.name);
        }

        fn visit_expr(&mut self, expr: &mut Expr) {
            match &mut expr.kind {
                ExprKind::Variable(name) => self.0(name),
                _ => walk_expr_mut(self, expr),
            }
        }
    }

    Renamer(change).visit_expr(expr);
}
