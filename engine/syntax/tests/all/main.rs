//! The crate's integration tests, in one binary.

mod checks;
mod parsing;
mod round_trip;
mod trees;
mod unsupported;
mod uses;
