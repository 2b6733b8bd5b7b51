//! The items of `WITH` and `RETURN`.

use cydiff_model::Name;
use cydiff_syntax::ast::{Expr, ExprKind, Item};

use crate::builder::Builder;
use crate::scope::Binding;
use crate::types::*;
use crate::value::null;

/// An item, with the variable that it gives to later clauses.
pub(super) struct Column {
    pub expr: Expr,
    pub binding: Binding,
    pub is_aggregate: bool,
}

impl Column {
    /// Whether it passes a variable on under its own name.
    pub fn is_kept(&self) -> bool {
        matches!(&self.expr.kind, ExprKind::Variable(name) if *name == self.binding.name)
    }

    pub fn into_item(self) -> Item {
        Item { alias: (!self.is_kept()).then(|| self.binding.variable()), expr: self.expr }
    }
}

/// The items so far, and which names are left for the next.
#[derive(Default)]
pub(super) struct Columns {
    pub list: Vec<Column>,
    pub barred: Vec<Name>,
    /// Whether an alias may take over the name of a variable in scope.
    pub may_shadow: bool,
}

impl Columns {
    fn is_taken(&self, name: &str) -> bool {
        let names = self.list.iter().map(|column| &column.binding.name);
        names.chain(&self.barred).any(|taken| **taken == *name)
    }

    pub fn has_aggregate(&self) -> bool {
        self.list.iter().any(|column| column.is_aggregate)
    }
}

impl Builder<'_> {
    pub(super) fn column(&self, expr: Expr, mut binding: Binding) -> Column {
        binding.witness = self.witness(&expr);
        if let ExprKind::Variable(name) = &expr.kind {
            binding.may_be_null = self.scope.iter().any(|it| it.name == *name && it.may_be_null);
        }
        Column { is_aggregate: expr.has_aggregate(), expr, binding }
    }

    pub(super) fn add_column(&mut self, columns: &mut Columns, (expr, of_type): (Expr, Type)) {
        let is_free = |it: &Binding| !it.is_imported && !columns.is_taken(&it.name);
        let is_same =
            |it: &Binding| matches!(&expr.kind, ExprKind::Variable(name) if *name == it.name);
        let reused = match self.scope.iter().find(|it| is_same(it) && is_free(it)) {
            _ if !columns.may_shadow => None,
            Some(kept) if !self.dice.chance(12) => Some(kept.name.clone()),
            _ if self.dice.chance(12) => self.binding_where(is_free).map(|it| it.name),
            _ => None,
        };
        let name =
            reused.unwrap_or_else(|| self.name_besides(of_type, |name| columns.is_taken(name)));
        columns.list.push(self.column(expr, Binding::new(name, of_type)));
    }

    /// Passes each of this query's own variables on, with a chance, whole or as a property.
    pub(super) fn add_variables(&mut self, columns: &mut Columns, percent: usize, whole: usize) {
        let own: Vec<_> = self.visible().filter(|it| !it.is_imported).cloned().collect();
        for binding in &own[own.len().saturating_sub(5)..] {
            if self.dice.chance(percent) {
                let is_whole = self.dice.chance(whole);
                let value =
                    if is_whole { (binding.expr(), binding.of_type) } else { self.aspect(binding) };
                self.add_column(columns, value);
            }
        }
    }

    /// Something worked out from the row.
    pub(super) fn computed(&mut self) -> (Expr, Type) {
        let traversal = match self.dice.count(&[94, 2, 4]) {
            0 => None,
            1 => self.deeper(Self::shortest_path_value).map(|path| (path, PATH)),
            _ => self.deeper(Self::neighbourhoods),
        };
        if let Some(traversal) = traversal {
            return traversal;
        }
        if let Some(derived) = self.maybe(14, Self::derived_from_variable).flatten() {
            return derived;
        }
        if let Some(truth) = self.maybe(5, Self::comparison_of_lookalikes).flatten() {
            return (truth, BOOLEAN);
        }
        let percent = if self.is_extreme { 18 } else { 1 };
        if let Some(truth) = self.maybe(percent, Self::comparison_of_neighbours).flatten() {
            return (truth, BOOLEAN);
        }
        let of_type = self.pick(&[
            (16, true, BOOLEAN),
            (3, self.sees(ENTITY), STRING.list()),
            (3, true, FLOAT),
        ]);
        let of_type = of_type.filter(|_| self.dice.chance(36)).unwrap_or_else(|| self.some_type());
        if self.dice.chance(self.if_terse(25, 15)) {
            return (self.leaf(of_type), of_type);
        }
        let expr = self.compound(of_type);
        let is_dull = expr.variables().is_empty() && self.sees(ANY) && self.dice.chance(50);
        if is_dull { (self.truth(), BOOLEAN) } else { (expr, of_type) }
    }

    /// A grouping key, or what `DISTINCT` compares: something with few values.
    pub(super) fn grouping_key(&mut self) -> (Expr, Type) {
        match self.binding(ANY).filter(|_| !self.dice.chance(20)) {
            _ if self.dice.chance(6) => (self.small(&[1, 0]), INTEGER),
            _ if self.is_terse && self.dice.chance(5) => (null(), INTEGER),
            Some(binding) if self.dice.chance(40) => (binding.expr(), binding.of_type),
            Some(binding) => self.aspect(&binding),
            None => self.computed(),
        }
    }
}
