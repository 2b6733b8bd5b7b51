//! `CALL` of a procedure.

use cydiff_model::{Detail, Error, ErrorKind, Field, Procedure, Span, Types};

use super::expression::wrong_count;
use super::types::Type;
use super::{Checker, Result, refuse, suggestion};
use crate::ast::*;
use crate::unsupported;

impl<'a> Checker<'a> {
    /// A call that is the whole query may take its arguments from the parameters, and returns its
    /// outputs.
    pub(super) fn complete_standalone_call(&self, clauses: &mut Vec<Clause>) -> Result {
        let [Clause { kind: ClauseKind::Call(call), span }] = &mut clauses[..] else {
            return Ok(());
        };
        let span = *span;
        let procedure = self.procedure(call, span)?;
        let parameter =
            |input: &Field| Expr { kind: ExprKind::Parameter(input.name.clone()), span };
        call.arguments.get_or_insert_with(|| procedure.inputs.iter().map(parameter).collect());
        if std::mem::take(&mut call.star) || call.yields.is_empty() {
            let fields = procedure.outputs.iter().map(|output| output.name.clone().into());
            call.yields = fields.map(|field| Yield { field, alias: None }).collect();
        }
        let names = call.yields.iter().map(|one| &one.alias.as_ref().unwrap_or(&one.field).name);
        let items: Vec<_> =
            names.map(|name| Item { expr: Expr::variable(name.clone()), alias: None }).collect();
        if !items.is_empty() {
            let kind = ClauseKind::Return(Projection { items, ..Projection::default() });
            clauses.push(Clause { kind, span });
        }
        Ok(())
    }

    pub(super) fn procedure_call(&mut self, call: &mut ProcedureCall, span: Span) -> Result {
        let procedure = self.procedure(call, span)?;
        if call.star {
            let message = "YIELD * is only for a CALL that is the whole query; list the fields";
            return refuse(Detail::UnexpectedSyntax, span, message);
        }
        if call.arguments.is_none() && !procedure.inputs.is_empty() {
            let message = "inside a query, a procedure needs its arguments in parentheses";
            return refuse(Detail::InvalidArgumentPassingMode, span, message);
        }
        self.procedure_arguments(procedure, call.arguments.get_or_insert_default(), span)?;
        for Yield { field, alias } in &mut call.yields {
            let outputs = &procedure.outputs;
            let Some(output) = outputs.iter().find(|output| output.name == field.name) else {
                let hint = suggestion(&field.name, outputs.iter().map(|output| &output.name));
                let message = format!("{}() yields no `{}`{hint}", procedure.name, field.name);
                return refuse(Detail::UndefinedVariable, field.span, message);
            };
            let kinds = output.types - Types::NULL;
            let holds =
                if kinds.is_empty() { Type::ANY } else { Type::from(kinds).widened().into() };
            self.bind(alias.get_or_insert_with(|| field.clone()), holds)?;
        }
        self.filter(call.filter.as_mut())
    }

    fn procedure_arguments(
        &mut self,
        Procedure { name, inputs, .. }: &Procedure,
        arguments: &mut [Expr],
        span: Span,
    ) -> Result {
        let found = self.exprs(arguments)?;
        if found.len() != inputs.len() {
            return wrong_count(name, &inputs.len().to_string(), found.len(), span);
        }
        for ((found, argument), input) in found.iter().zip(arguments).zip(inputs) {
            let user = format_args!("`{}` of {name}()", input.name);
            found.require(Type::from(input.types).widened(), argument.span, user)?;
        }
        Ok(())
    }

    fn procedure(&self, call: &ProcedureCall, span: Span) -> Result<&'a Procedure> {
        let procedures = self.context.procedures;
        procedures.iter().find(|procedure| procedure.name == call.name).ok_or_else(|| {
            if let Some(error) = unsupported::procedure(&call.name, span) {
                return error;
            }
            let hint = suggestion(&call.name, procedures.iter().map(|procedure| &procedure.name));
            let message = format!("there is no procedure `{}`{hint}", call.name);
            let error = Error::syntax(Detail::ProcedureNotFound, span, message);
            Error { kind: ErrorKind::ProcedureError, ..error }
        })
    }
}
