//! Scenarios in the format of the openCypher TCK: [`parse`] reads a feature file, a [`Session`]
//! plays its steps on a target, and a [`Draft`] writes a case as one. Nothing here does I/O.

#![warn(missing_docs)]

mod action;
mod cell;
mod compare;
mod diff;
mod draft;
mod effects;
mod feature;
mod gherkin;
mod notation;
mod record;
mod session;
mod signature;

pub use diff::{DiffLine, Shown, Side, diff, table_lines};
pub use draft::{Draft, Expected};
pub use feature::{Feature, Scenario, Step};
pub use gherkin::{ParseError, parse};
pub use notation::{NotationError, parse_parameter, parse_value};
pub use session::{GraphLoader, Halt, Mismatch, Session, play};
