//! Procedures declared as a table, as the TCK declares them.

use crate::{Name, Types, Value};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    pub name: Name,
    pub types: Types,
}

/// A call yields the outputs of each row whose inputs are equivalent to its arguments. A
/// procedure with no outputs leaves the table as it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Procedure {
    /// With its namespace, as in `test.my.proc`.
    pub name: Name,
    pub inputs: Vec<Field>,
    pub outputs: Vec<Field>,
    /// The inputs, then the outputs.
    pub rows: Vec<Vec<Value>>,
}
