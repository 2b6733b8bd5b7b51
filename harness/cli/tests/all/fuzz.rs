//! `cydiff fuzz`, `shrink` and `faults`.

use std::collections::BTreeMap;
use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::support::{Folder, Ran, scenario};

const FAULTY: &str = "--engine faulty:optional-filter-outside";

fn files(report: &Value) -> Vec<&str> {
    let findings = report["findings"].as_array().unwrap();
    findings.iter().map(|finding| finding["file"].as_str().unwrap()).collect()
}

fn saved(folder: &Folder) -> BTreeMap<String, String> {
    let entries = fs::read_dir(folder.path("findings")).unwrap();
    let names = entries.map(|entry| format!("findings/{}", entry.unwrap().file_name().display()));
    names.map(|name| (name.clone(), folder.read(&name))).collect()
}

fn served(arguments: &str) -> String {
    format!("--engine \"exec:'{}' serve {arguments}\"", env!("CARGO_BIN_EXE_cydiff"))
}

#[test]
fn a_clean_campaign_passes_and_writes_nothing() {
    let folder = Folder::new();
    let report = folder.cydiff("fuzz --engine awkward --cases 50 --format json").exits(0).json();
    assert_eq!((&report["cases"], &report["diverged"]), (&50.into(), &0.into()));
    assert!(report["non_empty"].as_u64() > Some(0) && report["seconds"].is_f64());
    assert!(!folder.path("findings").exists());
}

#[test]
fn a_campaign_that_tested_nothing_does_not_pass() {
    let folder = Folder::new();
    folder.cydiff("fuzz --cases 0").exits(1).says("nothing was tested");
    folder.cydiff("fuzz --cases 1 --shard 2/2").exits(1);
    folder.cydiff("fuzz --time soon").exits(2);
    let lost = folder.cydiff("fuzz --engine exec:./missing --format json").exits(3).json();
    assert_eq!(lost["cases"], 0);
}

#[test]
fn findings_replay_and_later_runs_keep_them() {
    let folder = Folder::new();
    let fuzz = |more| folder.cydiff(&format!("fuzz {FAULTY} --cases 300 {more}")).exits(1);
    let report = fuzz("--format json").json();
    let first = saved(&folder);
    assert_eq!(first.keys().collect::<Vec<_>>(), files(&report));
    fuzz("").says("divergence 1 of 1: ").says("explained by: the WHERE").says("replay  cydiff run");
    assert_eq!(saved(&folder), first);
    fuzz("--seed 1");
    let both = saved(&folder);
    assert!(both.len() == 2 && first.iter().all(|(name, text)| both[name] == *text));
    assert_eq!(folder.cydiff(&format!("run findings {FAULTY} --format json")).counts(), [0, 2, 0]);
    folder.cydiff("run findings --engine awkward").exits(0);
}

#[test]
fn a_finding_names_the_dialect_that_it_needs() {
    let folder = Folder::new();
    let engine = "--engine-dialect opencypher";
    folder
        .cydiff(&format!("shrink --dialect formal {engine} 'UNWIND null AS x RETURN x'"))
        .exits(1);
    assert!(saved(&folder).values().all(|text| text.contains("@dialect:formal")));
    folder.cydiff(&format!("run findings {engine}")).exits(1);
    folder.cydiff("run findings").exits(0);
}

#[test]
fn a_ruling_that_the_probe_gives_in_to_is_still_one_finding() {
    let folder = Folder::new();
    let engine = served("--engine faulty:unwind-null-row");
    let report = folder.cydiff(&format!("fuzz {engine} --cases 40 --format json")).exits(1).json();
    assert_eq!((&report["cases"], files(&report).len()), (&40.into(), 1));
    assert_eq!(report["gaps"][0]["kind"], "ruling");
    folder.cydiff(&format!("run findings {engine}")).exits(1);
    folder.cydiff("run findings").exits(0);
}

#[test]
fn a_signal_ends_a_campaign_with_a_full_report() {
    let folder = Folder::new();
    let mut command = folder.command(&format!("fuzz {FAULTY} --time 1h --format json"));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut notes = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(notes.any(|line| line.unwrap().starts_with("found: ")));
    assert!(!saved(&folder).is_empty());
    let kill = format!("kill -TERM {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    let report = Ran::from(child.wait_with_output().unwrap()).exits(1).json();
    assert_eq!(report["interrupted"], true);
    assert!(files(&report).iter().all(|file| folder.path(file).exists()));
}

#[test]
fn shrink_takes_a_query_a_feature_or_an_artifact() {
    let folder = Folder::new();
    let shrink =
        |input: &str| folder.cydiff(&format!("shrink --engine faulty:in-ignores-null {input}"));
    folder.write("g.cypher", "CREATE (:A {k: 1}); CREATE (:B)");
    shrink("--graph g.cypher 'MATCH (a), (b) RETURN a.k IN [b.k, 7]'").exits(1).says("IN [null]");
    folder.feature("f.feature", &[scenario("s", "RETURN [3 IN [1, null, 2]]", "[null]")]);
    shrink("f.feature").exits(1).says("IN [null]");
    shrink("'RETURN 1'").exits(0).says("1 agreed");
    shrink("missing.feature").exits(2).says("missing.feature");
    folder.write("crash-0", [7; 300]).cydiff("shrink crash-0 --engine reference").exits(0);
}

#[test]
fn faults_are_listed_and_measured() {
    let folder = Folder::new();
    assert!(folder.cydiff("faults --list").exits(0).stdout.lines().count() >= 40);
    let measured = folder.cydiff("faults optional-filter-outside --seeds 1 --format json").exits(0);
    let needed = measured.json()["faults"][0]["cases"][0].as_u64().unwrap();
    folder.cydiff(&format!("fuzz {FAULTY} --seed 1 --cases {needed}")).exits(1).says(" 1 diverged");
    let fewer = format!("faults optional-filter-outside --seeds 1 --cases {}", needed - 1);
    folder.cydiff(&fewer).exits(1).says("1 missed");
}
