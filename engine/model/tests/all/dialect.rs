use cydiff_model::{Dialect, Feature, Morphism, UnaliasedWith, UnwindNull};

#[test]
fn built_in_dialects_differ_and_survive_a_round_trip() {
    assert_eq!(Dialect::built_in("nonsense"), None);
    for name in Dialect::BUILT_IN {
        let dialect = Dialect::built_in(name).unwrap();
        assert_eq!(dialect == Dialect::default(), *name == "opencypher");
        assert_eq!(Dialect::from_yaml(&dialect.to_yaml()), Ok(dialect));
    }
}

#[test]
fn a_file_overrides_only_what_it_names() {
    let text = "\u{feff}extends: formal\r\nrulings:\r\n  unwind_null: no-rows\r\n  morphism: walks\r\n\
                lacks: [merge]\r\nlacks_functions: [TOUPPER, stdev]\r\ncomparison: {float_digits: 15}";
    let dialect = Dialect::from_yaml(text).unwrap();
    assert_eq!(dialect.rulings.unwind_null, UnwindNull::NoRows);
    assert_eq!(dialect.rulings.morphism, Morphism::Walks);
    assert_eq!(dialect.rulings.unaliased_with, UnaliasedWith::NamedByText);
    assert_eq!(dialect.lacks, [Feature::Merge].into());
    assert_eq!(dialect.lacks_functions, ["stDev".into(), "toUpper".into()].into());
    assert_eq!(Dialect::from_yaml(&dialect.to_yaml()), Ok(dialect));
}

#[test]
fn empty_files_and_sections_are_the_default() {
    for text in ["", "# nothing\n", "rulings:\nlacks:\nlacks_functions:\ncomparison:\n"] {
        assert_eq!(Dialect::from_yaml(text), Ok(Dialect::default()), "{text}");
    }
}

#[test]
fn a_mistake_gets_its_line_and_a_suggestion() {
    for (text, line, hint) in [
        ("version: 1\nrullings: {}", 2, "did you mean `rulings`?"),
        ("rulings:\n  paths: trails\n  unwind-null: one-row", 3, "did you mean `unwind_null`?"),
        ("rulings:\n  morphism: walk", 2, "did you mean `walks`?"),
        ("lacks:\n- merge\n- optionalmatch", 3, "did you mean `optional-match`?"),
        ("lacks_functions:\n- abs\n- toUper", 3, "did you mean `toUpper`?"),
        ("\nextends: neo4j", 2, "did you mean `neo4j-5`?"),
        ("version: 2", 1, "expected `1`"),
        ("lacks: []\nrulings: [", 2, "rulings"),
    ] {
        let error = Dialect::from_yaml(text).unwrap_err().to_string();
        assert!(error.starts_with(&format!("line {line}: ")) && error.contains(hint), "{error}");
    }
}
