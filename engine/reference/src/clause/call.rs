//! `CALL`: procedures and subqueries.

use cydiff_model::{Field, Procedure, Stop, Types, Value};
use cydiff_syntax::ast::{ProcedureCall, Query};

use super::columns;
use crate::Result;
use crate::open::{Evaluator, Record, Table};
use crate::store::wrong_type;

impl Evaluator<'_> {
    /// ⟦CALL { Q }⟧({u}) = ⟦Q⟧({u}), or {u} if Q returns nothing.
    pub(super) fn subquery(&self, query: &Query, record: &Record) -> Result<Table> {
        let table = self.query(query, record)?;
        Ok(if columns(query).is_empty() { Table::of(record.clone()) } else { table })
    }

    /// ⟦CALL p(e) YIELD f AS a WHERE e′⟧({u}) = ⟦WHERE e′⟧({ (u, a : row.f) | row ∈ p(⟦e⟧(u)) })
    pub(super) fn procedure(&self, call: &ProcedureCall, record: &Record) -> Result<Table> {
        let procedure = self.context.procedures.iter().find(|it| it.name == call.name);
        let procedure = procedure.ok_or(Stop::Impossible("an unknown procedure"))?;
        let arguments = call.arguments.iter().flatten().zip(&procedure.inputs);
        let arguments = arguments.map(|(it, input)| self.coerce(self.term(it, record)?, input));
        let rows = self.rows_of(procedure, &arguments.collect::<Result<Vec<_>>>()?)?;
        let extended = rows.iter().map(|row| {
            record.with_all(call.yields.iter().map(|it| {
                (&it.alias.as_ref().unwrap_or(&it.field).name, row.value(&it.field.name))
            }))
        });
        self.r#where(&call.filter, Table::bag(extended.collect()))
    }

    /// p(v): the outputs of the rows whose inputs are equivalent to v. With no outputs, one row.
    fn rows_of(&self, procedure: &Procedure, arguments: &[Value]) -> Result<Vec<Record>> {
        if procedure.outputs.is_empty() {
            return Ok(vec![Record::default()]);
        }
        let mut rows = Vec::new();
        for (inputs, outputs) in
            procedure.rows.iter().filter_map(|row| row.split_at_checked(arguments.len()))
        {
            if self.all_equivalent(inputs, arguments)? {
                let fields = procedure.outputs.iter().map(|field| &field.name);
                rows.push(Record::default().with_all(fields.zip(outputs.iter().cloned())));
            }
        }
        Ok(rows)
    }

    fn coerce(&self, argument: Value, input: &Field) -> Result<Value> {
        match self.look(&argument)? {
            value if (input.types | Types::NULL).contains(value.type_of()) => Ok(value),
            Value::Integer(integer) if input.types.contains(Types::FLOAT) => {
                Ok((integer as f64).into())
            }
            other => Err(wrong_type(&input.types.to_string(), other.type_of())),
        }
    }
}
