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
//! | `store` | The graph |
//! | `open` | What the language leaves open. The rules see only `open/vocabulary.rs` of it |

#![warn(missing_docs)]

mod budget;
mod clause;
mod expression;
mod open;
mod pattern;
mod sequence;
mod store;

pub use open::{Answer, Choices, Database, Mode, Natural, Open, Run, Settings, Tie, evaluate};

type Result<T> = std::result::Result<T, cydiff_model::Stop>;
