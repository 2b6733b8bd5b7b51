//! Printing and then parsing gives the same tree.

use cydiff_syntax::{parse, split_script};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::trees::Choices;

fn config() -> ProptestConfig {
    let (rng_seed, failure_persistence) = (RngSeed::Fixed(1), None);
    let default = ProptestConfig::default();
    ProptestConfig { cases: default.cases * 20, rng_seed, failure_persistence, ..default }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn any_tree_survives(choices in vec(any::<u8>(), 0..300)) {
        let statement = Choices::new(&choices).statement();
        let text = statement.to_string();
        let parsed = parse(&text).map_err(|error| TestCaseError::fail(error.annotate(&text)))?;
        prop_assert!(parsed == statement, "{text}\nis read as\n{parsed}");
        prop_assert_eq!(split_script(&text), [(0, &*text)]);
    }

    #[test]
    fn damaged_text_is_refused_or_survives(choices in vec(any::<u8>(), 0..100), cut: (u16, u8)) {
        let mut text: Vec<_> = Choices::new(&choices).statement().to_string().chars().collect();
        let start = usize::from(cut.0) % text.len();
        text.drain(start..text.len().min(start + usize::from(cut.1 % 8)));
        let text = String::from_iter(text);
        match parse(&text) {
            Ok(statement) => prop_assert!(parse(&statement.to_string()) == Ok(statement), "{text}"),
            Err(error) => prop_assert!(error.span.unwrap().start as usize <= text.len()),
        }
    }
}
