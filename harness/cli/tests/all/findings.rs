//! What `cydiff fuzz` does with its findings: the index, known ones, and a second opinion.

use serde_json::Value;

use crate::support::Folder;

const THREE: &str = "--engine faulty:set-null-ignored,optional-filter-outside,self-loop-twice";

fn served(engine: &str) -> String {
    format!("--engine \"exec:'{}' serve --engine {engine}\"", env!("CARGO_BIN_EXE_cydiff"))
}

fn findings(report: &Value) -> &[Value] {
    report["findings"].as_array().unwrap()
}

#[test]
fn the_index_has_the_worst_first_and_the_rest_is_shown_on_request() {
    let folder = Folder::new();
    folder.cydiff("show").exits(2).says("has found anything");
    let first = folder.cydiff(&format!("fuzz {THREE} --cases 1500")).exits(1);
    let line = |number| first.stdout.lines().find(|it| it.starts_with(&format!("  {number}  ")));
    assert!(line(1).unwrap().contains("data"), "{}", first.stdout);
    assert!(line(1).unwrap().contains("setting a property to null"));
    assert!(line(3).unwrap().contains("result") && line(4).is_none(), "{}", first.stdout);
    first.says("% of the engine's runs");

    let shown = folder.cydiff("show result").exits(0).says("divergence 3 of 3");
    assert!(!shown.stdout.contains("divergence 1 of 3"));
    folder.cydiff("show 9").exits(2).says("`9`");
}

#[test]
fn known_findings_are_avoided_and_not_reported_as_new() {
    let folder = Folder::new();
    let fuzz = |more| folder.cydiff(&format!("fuzz --cases 1000 --format json {more}")).exits(1);
    let plain = fuzz("--engine faulty:shared-relationship --out old").json();
    assert_eq!(plain["avoided"], 0);
    let both = "--engine faulty:shared-relationship,optional-filter-outside --seed 1 --known old";
    let steered = fuzz(both).json();
    assert!(steered["avoided"].as_u64() > Some(0) && steered["cases"] == 1000, "{steered}");
    let [new, known] = findings(&steered) else { panic!("{steered:#}") };
    assert_eq!((&new["known"], &known["known"]), (&false.into(), &true.into()));
    assert_eq!(new["cause"]["explanation"], "optional-filter-outside");
    assert_eq!(known["file"], findings(&plain)[0]["file"]);
    folder.cydiff("fuzz --known missing").exits(2).says("missing");
}

#[test]
fn a_baseline_names_known_findings_too() {
    let folder = Folder::new();
    let engine = "--engine faulty:shared-relationship";
    folder.write("cydiff.yaml", "version: 1\ngate: {features: [], min_passed: 0, cases: 500}");
    folder.cydiff(&format!("gate {engine} --update-baseline")).exits(0);
    let fuzz = format!("fuzz {engine} --cases 500 --known cydiff-baseline.yaml --format json");
    let report = folder.cydiff(&fuzz).exits(1).json();
    assert!(matches!(findings(&report), [only] if only["known"] == true), "{report:#}");
}

#[test]
fn a_second_engine_marks_each_finding() {
    let folder = Folder::new();
    let fault = "faulty:optional-filter-outside";
    for (other, opinion) in
        [("reference", "confirmed"), ("optimized", "regression"), (fault, "shared")]
    {
        let command = format!("fuzz --engine {fault} --cases 300 --against {other} --format json");
        let report = folder.cydiff(&command).exits(1).json();
        assert_eq!(findings(&report)[0]["second_opinion"]["verdict"], opinion);
    }
    folder.cydiff("fuzz --cases 1 --against exec:./missing").exits(3);
}

#[test]
fn a_guessed_ruling_makes_no_finding_that_a_right_engine_fails() {
    let folder = Folder::new();
    let engine = served("faulty:path-first-alternative");
    let command = format!("fuzz {engine} --focus path-patterns --cases 150 --format json");
    assert!(!findings(&folder.cydiff(&command).exits(1).json()).is_empty());
    folder.cydiff("run findings --engine optimized").exits(0);
    let replayed = folder.cydiff(&format!("run findings {engine} --format json"));
    assert_eq!(replayed.counts()[0], 0);
}
