//! Procedures declared as a table, as the TCK declares them.

use crate::{Name, Types, Value};

/// An input or an output of a procedure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    /// The parameter that an implicit call takes, or the name that `YIELD` takes.
    pub name: Name,
    /// The values that it may hold.
    pub types: Types,
}

/// A call yields the outputs of each row whose inputs are equivalent to its arguments. A
/// procedure with no outputs leaves the table as it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Procedure {
    /// With its namespace, as in `test.my.proc`.
    pub name: Name,
    /// Its arguments, in order.
    pub inputs: Vec<Field>,
    /// The columns that it yields.
    pub outputs: Vec<Field>,
    /// The inputs, then the outputs.
    pub rows: Vec<Vec<Value>>,
}
