//! `--shard` and `cydiff merge`.

use serde_json::Value;

use crate::support::{Folder, scenario};

fn with_features() -> Folder {
    let folder = Folder::new();
    let scenarios: Vec<_> =
        (1..=7).map(|n| scenario("s", &format!("RETURN {n} % 3 > 0"), "true")).collect();
    folder.feature("f.feature", &scenarios);
    folder
}

/// The whole result, and that of three shards merged.
fn whole_and_merged(folder: &Folder, command: &str, status: i32) -> [Value; 2] {
    for shard in 1..=3 {
        folder.cydiff(&format!("{command} --jobs 1 --shard {shard}/3 --json {shard}.json"));
    }
    [format!("{command} --jobs 2"), "merge 3.json 1.json 2.json".into()]
        .map(|command| folder.cydiff(&format!("{command} --format json")).exits(status).json())
}

#[test]
fn shards_split_the_scenarios_exactly() {
    let [whole, merged] =
        whole_and_merged(&with_features(), "run f.feature", 1).map(|mut report| {
            let scenarios = report["scenarios"].as_array_mut().unwrap();
            scenarios.iter_mut().for_each(|scenario| _ = scenario["seconds"].take());
            report["seconds"].take();
            report
        });
    assert_eq!((&whole["passed"], &whole["failed"]), (&5.into(), &2.into()));
    assert_eq!(whole, merged);
}

#[test]
fn shards_split_the_cases_exactly_and_their_findings_are_grouped_again() {
    let command = "fuzz --engine faulty:shared-relationship --cases 500 --seed 1 --no-explain";
    let [whole, merged] = whole_and_merged(&Folder::new(), command, 1);
    for field in ["cases", "agreed", "diverged", "inconclusive", "non_empty"] {
        assert_eq!(whole[field], merged[field], "{field}");
    }
    let ids: Vec<_> =
        merged["findings"].as_array().unwrap().iter().map(|found| &found["id"]).collect();
    assert!(!ids.is_empty() && ids.windows(2).all(|pair| pair[0] != pair[1]), "{ids:?}");
}

#[test]
fn the_totals_of_a_sharded_gate_are_checked_when_it_is_merged() {
    for (least, status) in [(5, 0), (6, 1)] {
        let folder = with_features();
        let gate = format!(
            "gate: {{engine: reference, features: [f.feature], cases: 12, min_passed: {least}}}"
        );
        folder.write("cydiff.yaml", gate).cydiff("gate --update-baseline");
        folder.cydiff("gate --shard 1/3").exits(0);
        let [whole, merged] = whole_and_merged(&folder, "gate", status);
        assert_eq!(whole["gate"], merged["gate"]);
    }
}

#[test]
fn a_missing_repeated_or_foreign_shard_is_refused() {
    let folder = with_features();
    for (file, arguments) in [
        ("1", "run f.feature --shard 1/2"),
        ("2", "run f.feature --shard 2/2"),
        ("engine", "run f.feature --shard 2/2 --engine reference"),
        ("filter", "run f.feature --shard 2/2 --name repeat"),
        ("fuzz", "fuzz --cases 2 --shard 2/2"),
    ] {
        folder.cydiff(&format!("{arguments} --json {file}"));
    }
    for (files, refusal) in [
        ("1", "shard 2/2 is missing"),
        ("2", "shard 1/2 is missing"),
        ("1 2 2", "shard 2/2 is given twice"),
        ("1 engine", "its engine differs"),
        ("1 filter", "its set of scenarios differs"),
        ("1 fuzz", "its command differs"),
        ("1 f.feature", "f.feature: not a result"),
    ] {
        folder.cydiff(&format!("merge {files}")).exits(2).says(refusal);
    }
}
