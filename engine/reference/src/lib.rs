//! The semantics of Cypher, rule by rule, after *Formal Semantics of the Language Cypher*
//! (Francis et al., 2018). It is slow on purpose.
//!
//! A table is a bag of records, a clause is a function from tables to tables, and a query is the
//! composition of its clauses, applied to the unit table.
//!
//! | Folder | Chapter |
//! |---|---|
//! | `clause` | Queries, clauses, aggregation and updates |
//! | `pattern` | What satisfies a pattern |
//! | `expression` | Expressions, and the four ways to compare values |
//! | `open` | All that the language leaves open, kept out of the rules |

mod budget;
mod clause;
mod evaluator;
mod expression;
mod open;
mod pattern;
mod run;
mod store;
mod table;

pub use open::{Choices, Natural, Open};
pub use run::{Answer, Mode, Run, Settings, evaluate};
pub use table::Tie;

type Result<T> = std::result::Result<T, cydiff_model::Stop>;
