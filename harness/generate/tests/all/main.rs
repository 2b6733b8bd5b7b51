//! The generator's promises, checked on seeded samples.

mod grammar;
mod histories;
mod mutation;
mod reach;
mod seeds;
mod validity;

use cydiff_core::Case;
use cydiff_generate::Generator;
use cydiff_model::{Dialect, Error};
use cydiff_syntax::{Checked, Context};

fn sample(generator: &Generator, seed: u64, count: u64) -> impl Iterator<Item = Case> {
    (0..count).map(move |number| generator.numbered(seed, number))
}

fn compile(case: &Case, dialect: &Dialect) -> Result<Checked, Error> {
    let context = Context { dialect, parameters: &case.params, procedures: &case.procedures };
    cydiff_syntax::compile(&case.query, &context)
}

fn assert_valid(case: &Case, dialect: &Dialect) {
    if let Err(error) = compile(case, dialect) {
        panic!("{}\nin {dialect:?}", error.annotate(&case.query));
    }
}
