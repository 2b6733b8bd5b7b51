//! An example to copy: an engine's own `cargo test` calling the harness.

use cydiff_core::{Case, Failure, Judge, Optimized, Target, Verdict};
use cydiff_generate::Generator;
use cydiff_model::{Dialect, Map, Table};

/// Your engine goes here, in place of cydiff's optimized evaluator.
struct MyEngine(Optimized);

impl Target for MyEngine {
    fn name(&self) -> &str {
        "my-engine"
    }

    fn reset(&mut self) -> Result<(), Failure> {
        self.0.reset()
    }

    /// Describe the nodes and relationships of the rows in `Table::entities`.
    fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
        self.0.query(text, params)
    }
}

fn my_engine() -> MyEngine {
    MyEngine(Optimized::new(Dialect::default()))
}

#[test]
fn a_relationship_is_matched_once_in_a_pattern() -> Result<(), Failure> {
    let case =
        Case::new(vec!["CREATE ()-[:T]->()".into()], "MATCH ()--()--() RETURN count(*) AS n");
    assert_eq!(Judge::default().check(&case, &mut my_engine())?.verdict, Verdict::Agree);
    Ok(())
}

#[test]
fn generated_cases_give_allowed_outcomes() -> Result<(), Failure> {
    // List what your engine lacks in this dialect, or let `cydiff_engines::probe` find out.
    let dialect = Dialect::default();
    let (generator, judge, mut engine) =
        (Generator::new(&dialect), Judge::new(dialect), my_engine());
    let mut agreed = 0;
    for case in (0..200).map(|number| generator.numbered(1, number)) {
        let judgement = judge.check(&case, &mut engine)?;
        assert!(!matches!(judgement.verdict, Verdict::Diverge(_)), "{case:#?}\n{judgement:#?}");
        agreed += usize::from(judgement.verdict == Verdict::Agree);
    }
    assert!(agreed > 150, "only {agreed} cases reached a verdict");
    Ok(())
}
