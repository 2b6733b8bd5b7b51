//! A short campaign on the optimized evaluator. It is a program of its own, so that `cargo mutants`
//! can rebuild it quickly and use it as the only test.

use cydiff_core::{Judge, Optimized, Verdict};
use cydiff_generate::Generator;
use cydiff_model::Dialect;

/// `$CYDIFF_CASES` sets their number.
#[test]
fn the_optimized_evaluator_never_diverges() {
    let cases = std::env::var("CYDIFF_CASES").map_or(1000, |count| count.parse().unwrap());
    let mut agreed = 0;
    // Most cases go to the default dialect, and the rest to each of the others in turn.
    let rounds = Dialect::BUILT_IN.iter().flat_map(|other| ["opencypher", other]);
    let mut sides: Vec<_> = rounds
        .map(|name| Dialect::built_in(name).unwrap())
        .map(|it| (Generator::new(&it), Optimized::new(it.clone()), Judge::new(it)))
        .collect();
    for number in 0..cases {
        let side = number as usize % sides.len();
        let (generator, engine, judge) = &mut sides[side];
        let case = generator.numbered(1, number);
        let verdict = judge.check(&case, engine).unwrap().verdict;
        assert!(!matches!(verdict, Verdict::Diverge(_)), "case {number}: {verdict:?}\n{case:#?}");
        agreed += u64::from(verdict == Verdict::Agree);
    }
    assert!(agreed * 100 >= cases * 99, "only {agreed} of {cases} cases agreed");
}
