//! The variables in scope, and new names.

use cydiff_model::{Map, Name, Types, Value};
use cydiff_syntax::ast::{Expr, ExprKind, Variable};

use crate::builder::Builder;
use crate::types::*;

#[derive(Clone, Debug)]
pub struct Binding {
    pub name: Name,
    pub of_type: Type,
    /// Its value in one row that the query is meant to keep. Patterns and filters are drawn to fit.
    pub witness: Option<Value>,
    pub may_be_null: bool,
    /// It belongs to the query around this subquery, so no projection drops or redefines it.
    pub is_imported: bool,
    /// Its name is taken, but it must not be used here.
    pub is_hidden: bool,
    /// A `DELETE` has named it.
    pub is_deleted: bool,
}

impl Binding {
    pub fn new(name: Name, of_type: Type) -> Self {
        Self {
            name,
            of_type,
            witness: None,
            may_be_null: true,
            is_imported: false,
            is_hidden: false,
            is_deleted: false,
        }
    }

    pub fn expr(&self) -> Expr {
        Expr::variable(self.name.clone())
    }

    pub fn variable(&self) -> Variable {
        self.name.clone().into()
    }
}

impl Builder<'_> {
    pub fn visible(&self) -> impl Iterator<Item = &Binding> + Clone {
        self.scope.iter().filter(|binding| !binding.is_hidden)
    }

    pub fn sees(&self, wanted: Type) -> bool {
        self.visible().any(|binding| wanted.accepts(binding.of_type))
    }

    /// A visible variable that suits. The newest is the likeliest, so that clauses build on each
    /// other.
    pub fn binding_where(&mut self, suits: impl Fn(&Binding) -> bool) -> Option<Binding> {
        let mut suitable = self.scope.iter().filter(|binding| !binding.is_hidden && suits(binding));
        let chosen = if self.dice.chance(self.recency) {
            suitable.next_back()
        } else {
            self.dice.among(suitable)
        };
        chosen.cloned()
    }

    pub fn binding(&mut self, wanted: Type) -> Option<Binding> {
        self.binding_where(|binding| wanted.accepts(binding.of_type))
    }

    pub fn variable(&mut self, wanted: Type) -> Option<Expr> {
        self.binding(wanted).as_ref().map(Binding::expr)
    }

    /// The first free name of a short list, so that a name that leaves the scope soon comes back.
    pub fn name_besides(&mut self, of_type: Type, is_taken: impl Fn(&str) -> bool) -> Name {
        let names: &[&str] = match of_type {
            _ if self.is_extreme && self.dice.chance(4) => &["é", "a b", "A"],
            NODE => &["a", "b", "c", "d", "n", "m"],
            RELATIONSHIP => &["r", "e", "q"],
            PATH => &["p", "o"],
            _ if of_type.is_list() => &["xs", "ys", "zs"],
            _ => &["x", "y", "z", "w"],
        };
        let is_free = |name: &str| !is_taken(name) && self.scope.iter().all(|it| *it.name != *name);
        if let Some(name) = names.iter().find(|name| is_free(name)) {
            return (*name).into();
        }
        let numbered = (1..).map(|number| format!("x{number}")).find(|name| is_free(name));
        numbered.unwrap_or_default().into()
    }

    /// A new variable, not yet in scope.
    pub fn fresh(&mut self, of_type: Type) -> Binding {
        Binding::new(self.name_besides(of_type, |_| false), of_type)
    }

    pub fn bind(&mut self, binding: Binding) -> Variable {
        let variable = binding.variable();
        self.scope.retain(|other| other.name != binding.name);
        self.scope.push(binding);
        variable
    }

    /// A pattern's new variable, which stays hidden until its clause's patterns are complete.
    pub fn bind_later(&mut self, of_type: Type) -> Variable {
        let binding = self.fresh(of_type);
        self.bind(Binding { is_hidden: true, may_be_null: false, ..binding })
    }

    /// Makes the variables from this index of the scope on visible.
    pub fn reveal(&mut self, first: usize) {
        self.scope[first..].iter_mut().for_each(|binding| binding.is_hidden = false);
    }

    /// Builds something whose variables and rows do not outlive it.
    pub fn locally<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        let (scope, load) = (self.scope.clone(), self.estimate.load);
        let built = build(self);
        (self.scope, self.estimate.load) = (scope, load);
        built
    }

    /// Builds something that nearly always uses the variable that was bound last.
    pub fn about_newest<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        let recency = std::mem::replace(&mut self.recency, 80);
        let built = build(self);
        self.recency = recency;
        built
    }

    /// Builds a subquery, which runs once for each row and keeps the variables around it.
    pub fn nested<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        self.locally(|builder| {
            builder.scope.iter_mut().for_each(|binding| binding.is_imported = true);
            builder.estimate.enter_subquery();
            build(builder)
        })
    }

    /// Ends the use of every variable that may hold a deleted entity, since reading one fails.
    pub fn hide_entities(&mut self) {
        for binding in &mut self.scope {
            binding.is_hidden |=
                binding.of_type.is_graph_part() || binding.of_type.base == Types::ANY;
        }
    }

    pub fn properties_of(&self, entity: &Value) -> Option<&Map> {
        match entity {
            Value::Node(id) => Some(&self.graph.nodes.get(id)?.properties),
            Value::Relationship(id) => Some(&self.graph.relationships.get(id)?.properties),
            _ => None,
        }
    }

    /// The value of a simple expression in the witness row.
    pub fn witness(&self, expr: &Expr) -> Option<Value> {
        match &expr.kind {
            ExprKind::Literal(value) => Some(value.clone()),
            ExprKind::Parameter(name) => self.parameters.get(name).cloned(),
            ExprKind::Variable(name) => {
                self.scope.iter().find(|it| it.name == *name)?.witness.clone()
            }
            ExprKind::Property(entity, key) => {
                Some(self.properties_of(&self.witness(entity)?)?.get(key).cloned().into())
            }
            ExprKind::List(items) => items.iter().map(|item| self.witness(item)).collect(),
            _ => None,
        }
    }
}
