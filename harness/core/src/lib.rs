//! The heart of cydiff: a [`Case`] runs on a [`Target`] and gives an [`Outcome`], on which the
//! [`Judge`] passes a [`Verdict`]. Nothing here does I/O.

#![warn(missing_docs)]

mod builtin;
mod case;
mod compiled;
mod constraint;
mod judge;
mod matching;
mod natural;
mod target;
mod verdict;
mod writes;

pub use builtin::{Awkward, Optimized, Reference};
pub use case::{Case, NeutralSteps, Outcome, Step};
pub use judge::{Budget, Judge, Outcomes, Proceeding};
pub use target::{Failure, Target};
pub use verdict::{Divergence, Doubt, Judgement, Verdict};
