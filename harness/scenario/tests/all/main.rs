//! The tests of `cydiff-scenario`.

mod diff;
mod gherkin;
mod notation;
mod round_trip;
mod steps;
