//! `cydiff.yaml` and `--engine`.

use std::path::Path;
use std::time::Duration;

use cydiff_engines::{Config, EngineSpec};

use crate::{assert_contains, configured, spec};

#[test]
fn an_entry_gives_its_settings_and_names_files_from_its_own_folder() {
    let yaml = "engines:\n  mine: {engine: 'bolt://db/a,b', dialect: mine.yaml, timeout: 2.5}";
    let config = Config::parse(yaml, Path::new("ci/cydiff.yaml")).unwrap();
    let spec = EngineSpec::parse("mine", &config).unwrap();
    assert_eq!(spec.dialect.as_deref().map(Path::new), Some(Path::new("ci/mine.yaml")));
    assert_eq!((spec.name(), spec.timeout, spec.jobs(8)), ("mine", Duration::from_millis(2500), 2));
}

#[test]
fn jobs_never_share_a_database() {
    assert_eq!(spec("bolt://db").jobs(8), 1);
    assert_eq!(spec("bolt://db/same,SAME").jobs(8), 1);
    assert_eq!(spec("falkordb://db").jobs(8), 8);
    let restarted = "engines: {a: {engine: 'falkordb://db', start: s, neutral: {restart: true}}}";
    assert_eq!(configured(restarted, "a").unwrap().jobs(8), 1);
}

#[test]
fn mistakes_are_named() {
    for (yaml, name, cause) in [
        ("engnes: {}", "reference", "did you mean `engines`"),
        ("engines:\n  a: {engine: reference, timout: 1s}", "a", "did you mean `timeout`"),
        ("engines:\n  a: {engine: reference, timeout: soon}", "a", "engines.a: a timeout is"),
        ("engines:\n  a: {engine: reference, start: ./server}", "a", "`start` is only for"),
        ("engines:\n  mine: {engine: reference}", "mien", "did you mean `mine`"),
        ("engines:\n  a: {engine: 'bolt://db', neutral: {restart: true}}", "a", "needs `start`"),
        ("engines:\n  a: {engine: reference, neutral: {prefixes: [' ']}}", "a", "is empty"),
        ("engines:\n  a: {engine: reference, neutral: {prefix: [x]}}", "a", "mean `prefixes`"),
        ("version: 2", "reference", "version is 2"),
        ("", "exec:python 'adapter.py", "unclosed quote"),
        ("", "exec:", "empty"),
        ("", "faulty:no-such-fault", "unknown fault"),
        ("", "http://db", "unknown scheme"),
        ("", "bolt://db:port", "invalid port"),
        ("", "falkordb://db/mine", "graphs of its own"),
    ] {
        assert_contains(&configured(yaml, name).unwrap_err(), cause);
    }
}

#[test]
fn a_password_in_an_address_is_refused_and_not_repeated() {
    for address in ["bolt://me:secret@db", "neo4j://me:secret@db", "falkordb://db?password=secret"]
    {
        let error = configured("", address).unwrap_err();
        assert!(error.contains("CYDIFF_PASSWORD") && !error.contains("secret"), "{error}");
    }
}
