//! `CALL`: subqueries and procedures.

use cydiff_model::{Feature, Field, Map, Procedure, Types, Value};
use cydiff_syntax::ast::{
    Clause, ClauseKind, Imports, Item, ProcedureCall, Projection, Query, Yield,
};

use super::Shape;
use crate::builder::Builder;
use crate::scope::Binding;
use crate::types::*;

const MOST_SUBQUERIES: usize = 3;

type Fields = &'static [(&'static str, Type)];

/// The name, inputs and outputs of each procedure that a case may declare.
const PROCEDURES: [(&str, Fields, Fields); 3] = [
    ("test.lookup", &[("input", INTEGER)], &[("amount", INTEGER), ("word", STRING)]),
    ("test.numbers", &[], &[("amount", INTEGER)]),
    ("test.nothing", &[("input", INTEGER)], &[]),
];

impl Builder<'_> {
    pub(super) fn reading_subquery(&mut self) -> Option<ClauseKind> {
        self.estimate.fits(2.0).then_some(())?;
        self.subquery(|it| it.query(&[6, 3, 1], Shape::Renamed, 18))
    }

    pub(super) fn updating_subquery(&mut self) -> Option<ClauseKind> {
        // Each run sees what the earlier ones made, so the graph can double with each row.
        self.estimate.has_few_rows().then_some(())?;
        let returns = self.dice.chance(40);
        let build = |it: &mut Self| {
            let mut clauses = it.maybe(60, |it| it.reads(&[5, 1])).unwrap_or_default();
            clauses.extend(it.updates());
            if returns || !clauses.last().is_some_and(|last| super::is_update(&last.kind)) {
                clauses.push(it.return_clause(Shape::Renamed).into());
            } else {
                it.scope.clear();
                it.estimate.load.rows = 1.0;
            }
            clauses.into()
        };
        self.subquery(build)
    }

    /// `CALL { … }` around a query that leaves its columns as the scope.
    fn subquery(&mut self, build: impl FnOnce(&mut Self) -> Query) -> Option<ClauseKind> {
        (self.subqueries < MOST_SUBQUERIES).then_some(())?;
        self.subqueries += 1;
        let outside = self.outside.len();
        self.outside.extend(self.scope.iter().map(|binding| binding.name.clone()));
        let (imports, leading, mut query, columns, rows) = self.locally(|it| {
            let ceiling = it.estimate.load.ceiling / it.estimate.load.rows;
            it.estimate.enter_subquery();
            it.estimate.load.ceiling = ceiling.max(it.estimate.load.runs);
            let (imports, leading) = it.import();
            let query = build(it);
            (imports, leading, query, std::mem::take(&mut it.scope), it.estimate.load.rows)
        });
        self.outside.truncate(outside);
        for branch in &mut query.branches {
            branch.splice(..0, leading.clone());
        }
        self.estimate.multiply(rows);
        self.scope.extend(columns.into_iter().filter(|column| !column.is_imported));
        Some(ClauseKind::Subquery { imports, query })
    }

    /// Narrows the scope to what a subquery imports. The other names are free inside it.
    fn import(&mut self) -> (Imports, Option<Clause>) {
        let style = if self.has(Feature::CallScope) { self.dice.count(&[5, 4, 1]) } else { 0 };
        if !self.has(Feature::CallScope) && !self.has(Feature::With) {
            self.scope.clear();
        }
        if style < 2 {
            self.scope.retain(|binding| !binding.is_hidden && !self.dice.chance(25));
        }
        let is_scoped = style > 0 || self.scope.is_empty() || !self.has(Feature::With);
        self.scope.iter_mut().for_each(|binding| binding.is_imported = is_scoped);
        let items = self.scope.iter().map(|binding| Item { expr: binding.expr(), alias: None });
        match style {
            0 if self.scope.is_empty() => (Imports::LeadingWith, None),
            _ if !is_scoped => {
                let projection = Projection { items: items.collect(), ..Projection::default() };
                (Imports::LeadingWith, Some(ClauseKind::With(projection).into()))
            }
            2 => (Imports::All, None),
            _ => (Imports::Listed(self.scope.iter().map(Binding::variable).collect()), None),
        }
    }

    /// Declares a procedure with a random table, and calls it with no `YIELD` so far.
    fn declared_call(&mut self) -> (ProcedureCall, Fields) {
        let (name, inputs, outputs) = PROCEDURES[self.dice.count(&[6, 3, 1])];
        if self.procedures.iter().all(|procedure| *procedure.name != *name) {
            let field = |&(name, of_type): &(&str, Type)| Field {
                name: name.into(),
                types: of_type.base | Types::NULL,
            };
            let rows = self
                .several(if outputs.is_empty() { &[1] } else { &[0, 0, 1, 2, 3, 3] }, |it| {
                    inputs.iter().chain(outputs).map(|&(_, of_type)| it.value(of_type)).collect()
                });
            let (inputs, outputs) =
                (inputs.iter().map(field).collect(), outputs.iter().map(field).collect());
            self.procedures.push(Procedure { name: name.into(), inputs, outputs, rows });
        }
        let arguments =
            inputs.iter().map(|&(_, of_type)| self.plainly(|it| it.expr(of_type))).collect();
        let arguments = Some(arguments);
        (
            ProcedureCall {
                name: name.into(),
                arguments,
                star: false,
                yields: Vec::new(),
                filter: None,
            },
            outputs,
        )
    }

    pub(super) fn procedure_call(&mut self) -> ClauseKind {
        let (mut call, outputs) = self.declared_call();
        for &(field, of_type) in outputs {
            if call.yields.is_empty() || self.dice.chance(60) {
                let binding = self.fresh(of_type);
                call.yields.push(Yield { field: field.into(), alias: Some(self.bind(binding)) });
            }
        }
        if !outputs.is_empty() {
            self.estimate.multiply(3.0);
            call.filter = self.maybe(25, Self::filter);
        }
        ClauseKind::Call(call)
    }

    /// A call that is the whole query. It may take its arguments from the parameters.
    pub(super) fn standalone_call(&mut self) -> ClauseKind {
        let (mut call, outputs) = self.declared_call();
        call.star = !outputs.is_empty() && self.dice.chance(40);
        if self.uses(Feature::Parameters, 40) {
            call.arguments = None;
            self.parameters = Map::from_iter([("input".into(), Value::Integer(1))]);
        }
        ClauseKind::Call(call)
    }
}
