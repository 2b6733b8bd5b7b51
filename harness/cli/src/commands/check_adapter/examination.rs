//! One check's run on the engine, beside the reference.

use cydiff_core::{Failure, Reference, Target};
use cydiff_model::{Dialect, ErrorKind, Map, Table, Types, Value};

use super::checks::Check;
use super::{Checked, Mark};

/// Why a check did not pass.
pub enum Flaw {
    Wrong(String),
    /// The engine or the adapter turned a valid request down.
    Refused(String),
    /// It needs a check that did not pass, or an operation that is not offered.
    Untried(String),
    /// The engine cannot be started again.
    Lost(String),
}

pub type Tried<T = ()> = Result<T, Flaw>;

impl Flaw {
    pub fn of(request: &str, failure: Failure) -> Self {
        let cause = |words: &dyn std::fmt::Display| format!("`{request}` gave: {words}");
        match failure {
            Failure::Unreachable(cause) => Self::Lost(cause),
            Failure::Error(error) if error.kind == ErrorKind::InternalError => {
                Self::Wrong(cause(&error.message))
            }
            Failure::Error(error) => Self::Refused(cause(&error.message)),
            Failure::Unsupported(_) => Self::Refused(cause(&failure)),
            _ => Self::Wrong(cause(&failure)),
        }
    }
}

pub struct Examination<'a> {
    pub engine: &'a mut dyn Target,
    reference: Reference,
}

impl Examination<'_> {
    /// Runs a check on an empty graph, after those that are `done`.
    pub(super) fn run(check: &Check, engine: &mut dyn Target, done: &[Checked]) -> Tried {
        let is_unmet = |it: &&Checked| check.needs.contains(&it.name) && it.status != Mark::Passed;
        if let Some(unmet) = done.iter().find(is_unmet) {
            return Err(Flaw::Untried(format!("it needs the check of {}", unmet.name)));
        }
        let mut exam = Examination { engine, reference: Reference::new(Dialect::default()) };
        exam.reset()?;
        (check.run)(&mut exam)
    }

    pub fn reset(&mut self) -> Tried {
        self.reference = Reference::new(Dialect::default());
        self.engine.reset().map_err(|failure| Flaw::of("reset", failure))
    }

    /// Runs a statement on the engine alone.
    pub fn ask(&mut self, query: &str) -> Tried<Table> {
        self.engine.query(query, &Map::new()).map_err(|failure| Flaw::of(query, failure))
    }

    /// The engine must give the reference's table.
    pub fn agree(&mut self, query: &str) -> Tried {
        self.agree_with(query, &Map::new())
    }

    /// The engine must give back the value of this expression when it is passed as a parameter.
    pub fn echo(&mut self, expression: &str) -> Tried {
        let value = self.expect(&format!("RETURN {expression}"), &Map::new()).rows[0][0].clone();
        self.agree_with("RETURN $p AS v", &[("p".into(), value)].into_iter().collect())
    }

    fn agree_with(&mut self, query: &str, params: &Map) -> Tried {
        let observed = self.engine.query(query, params).map_err(|it| Flaw::of(query, it))?;
        let (observed, expected) = (shown(&observed), shown(&self.expect(query, params)));
        require(observed == expected, || {
            format!("`{query}`\ngave      {observed}\nexpected  {expected}")
        })
    }

    fn expect(&mut self, query: &str, params: &Map) -> Table {
        self.reference.query(query, params).expect("the checks' queries are valid")
    }
}

pub fn require(holds: bool, cause: impl FnOnce() -> String) -> Tried {
    if holds { Ok(()) } else { Err(Flaw::Wrong(cause())) }
}

/// One line that tells any two tables apart, but for the order of rows and for ids.
fn shown(table: &Table) -> String {
    let cell = |value: &Value| {
        let text = value.show(&table.entities);
        let is_spelled_as_string = matches!(value, Value::Temporal(_) | Value::Duration(_));
        match value.type_of() {
            of_type if is_spelled_as_string || of_type == Types::STRING => {
                format!("{of_type} {text}")
            }
            _ => text,
        }
    };
    let row =
        |row: &Vec<Value>| format!("| {} |", row.iter().map(cell).collect::<Vec<_>>().join(" | "));
    let mut rows: Vec<_> = table.rows.iter().map(row).collect();
    rows.sort();
    let rows = if rows.is_empty() { "no rows".into() } else { rows.join(" ") };
    format!("columns [{}], {rows}", table.columns.join(", "))
}
