//! The crate's integration tests, in one binary.

mod parsing;
mod round_trip;
mod trees;
mod uses;
