//! `cydiff generate`.

use serde_json::Value;

use crate::support::{Folder, scenario};

fn cases(folder: &Folder, arguments: &str) -> Vec<Value> {
    let ran = folder.cydiff(&format!("generate {arguments}")).exits(0);
    ran.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn a_seed_always_gives_the_same_lines() {
    let folder = Folder::new();
    let lines = cases(&folder, "--seed 7 --cases 200");
    assert_eq!(lines.len(), 200);
    assert_eq!(lines[..5], cases(&folder, "--seed 7 --cases 5"));
    assert_ne!(lines[..5], cases(&folder, "--seed 8 --cases 5"));
    for line in &lines {
        assert!(
            line["setup"].is_array() && line["query"].is_string() && line["params"].is_object()
        );
    }
    assert!(lines.iter().any(|line| !line["params"]["p0"].is_null()));
}

#[test]
fn procedures_come_only_when_asked_for() {
    let declares = |arguments| {
        cases(&Folder::new(), arguments).iter().any(|line| line["procedures"][0]["op"] == "declare")
    };
    assert!(!declares("--cases 500"));
    assert!(declares("--cases 500 --procedures"));
}

#[test]
fn a_feature_file_seeds_mutants() {
    let folder = Folder::new();
    folder.feature("mine.feature", &[scenario("one", "WITH 1 AS seed RETURN seed + 1", "2")]);
    let lines = cases(&folder, "--mutate mine.feature --cases 20");
    assert!(lines.iter().all(|line| line["query"].as_str().unwrap().contains("seed")));
}

#[test]
fn a_focus_that_the_dialect_lacks_is_refused() {
    let folder = Folder::new();
    folder.write("plain.yaml", "version: 1\nlacks: [path-patterns]\n");
    folder.cydiff("generate --dialect plain.yaml --focus path-patterns").exits(2).says("--focus");
}
