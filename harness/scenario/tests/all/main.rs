//! The tests of `cydiff-scenario`.

mod built_in;
mod diff;
mod gherkin;
mod histories;
mod notation;
mod round_trip;
mod steps;
