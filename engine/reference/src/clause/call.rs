//! `CALL`: procedures and subqueries.

use cydiff_model::{Field, Name, Stop, Types, Value};
use cydiff_syntax::ast::{ProcedureCall, Query};

use super::columns;
use crate::Result;
use crate::evaluator::Evaluator;
use crate::store::wrong_type;
use crate::table::{Record, Table};

impl Evaluator<'_> {
    /// ⟦CALL { Q }⟧({u}) = ⟦Q⟧({u}), or {u} if Q returns nothing.
    pub(super) fn subquery(&self, query: &Query, record: &Record) -> Result<Table> {
        let table = self.query(query, record)?;
        Ok(if columns(query).is_empty() { Table::of(record.clone()) } else { table })
    }

    /// The record, extended with each of the procedure's rows for these arguments.
    pub(super) fn procedure(&self, call: &ProcedureCall, record: &Record) -> Result<Table> {
        let aliases: Vec<&Name> =
            call.yields.iter().map(|it| &it.alias.as_ref().unwrap_or(&it.field).name).collect();
        let extended = self.yielded(call, record).and_then(|rows| {
            let records =
                rows.into_iter().map(|row| record.with_all(aliases.iter().copied().zip(row)));
            Ok(Table::bag(self.select(call.filter.as_ref(), records.collect())?))
        });
        self.or_failed(extended, record, aliases.iter().copied())
    }

    fn yielded(&self, call: &ProcedureCall, record: &Record) -> Result<Vec<Vec<Value>>> {
        let procedure = self.context.procedures.iter().find(|it| it.name == call.name);
        let procedure = procedure.ok_or(Stop::Impossible("an unknown procedure"))?;
        let arguments = call.arguments.iter().flatten().zip(&procedure.inputs);
        let arguments =
            arguments.map(|(argument, input)| coerce(self.value(argument, record)?, input));
        let arguments = arguments.collect::<Result<Vec<_>>>()?;
        if procedure.outputs.is_empty() {
            return Ok(vec![Vec::new()]);
        }
        let mut yielded = Vec::new();
        for (inputs, outputs) in
            procedure.rows.iter().filter_map(|row| row.split_at_checked(arguments.len()))
        {
            if self.all_equivalent(inputs, &arguments)? {
                let field =
                    |name| procedure.outputs.iter().zip(outputs).find(|(it, _)| it.name == name);
                let fields = call.yields.iter().filter_map(|it| field(it.field.name.clone()));
                yielded.push(fields.map(|(_, value)| value.clone()).collect());
            }
        }
        Ok(yielded)
    }
}

fn coerce(argument: Value, input: &Field) -> Result<Value> {
    match argument {
        _ if (input.types | Types::NULL).contains(argument.type_of()) => Ok(argument),
        Value::Integer(integer) if input.types.contains(Types::FLOAT) => {
            Ok((integer as f64).into())
        }
        _ => Err(wrong_type(&input.types.to_string(), &argument)),
    }
}
