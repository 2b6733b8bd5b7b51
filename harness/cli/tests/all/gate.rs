//! `cydiff init` and `cydiff gate`.

use crate::support::{Folder, scenario};

const BASELINE: &str = "cydiff-baseline.yaml";

fn configured(gate: &str) -> Folder {
    let folder = Folder::new();
    folder.write(
        "cydiff.yaml",
        format!("gate: {{engine: optimized, features: [f.feature], {gate}}}"),
    );
    folder.feature("f.feature", &[scenario("good", "RETURN 1", "1")]);
    folder
}

#[test]
fn init_writes_a_file_that_the_gate_reads_and_never_overwrites_one() {
    let folder = Folder::new();
    folder.cydiff("gate").exits(2).says("cydiff init");
    folder.cydiff("init --engine 'exec:./absent \"a: #b\"'").exits(0);
    folder.cydiff("gate").exits(3).says("./absent");
    folder.cydiff("init").exits(2).says("is there already");
    folder.write("cydiff.yaml", folder.read("cydiff.yaml").replace("seed:", "sead:"));
    folder.cydiff("gate").exits(2).says("did you mean `seed`?");
}

#[test]
fn known_scenarios_pass_until_anything_changes() {
    let folder = configured("cases: 0");
    let with = |query, more: &[String]| {
        let scenarios = [scenario("good", "RETURN 1", "1"), scenario("bad", query, "2")];
        folder.feature("f.feature", &[&scenarios, more].concat()).cydiff("gate --junit j.xml")
    };
    with("RETURN 3", &[]).exits(1).says("new failure: f.feature: bad");
    folder.cydiff("gate --update-baseline").exits(0);
    let reasoned = folder.read(BASELINE).replace("reason: ''", "reason: off by one");
    folder.write(BASELINE, &reasoned).cydiff("gate --update-baseline").exits(0);
    assert!(reasoned.contains("off by one") && folder.read(BASELINE) == reasoned);

    with("RETURN 3", &[]).exits(0).says("excuses 1 scenario");
    assert!(folder.read("j.xml").contains(r#"<skipped message="known failure: off by one"/>"#));
    with("RETURN 4", &[]).exits(1).says("fails differently: f.feature: bad");
    with("RETURN 3", &[scenario("bad", "RETURN 3", "2")]).exits(1).says("new failure");
    with("RETURN 2", &[]).exits(1).says("known failure now passes");
    assert!(folder.read("j.xml").contains("<failure"));
    folder.feature("f.feature", &[scenario("good", "RETURN 1", "1")]);
    folder.cydiff("gate").exits(1).says("no longer runs").says("tested too little");
}

#[test]
fn a_gate_that_tested_too_little_is_red_whatever_the_baseline() {
    configured("cases: 0, min_passed: 2")
        .cydiff("gate --update-baseline")
        .exits(1)
        .says("min_passed is 2");
    configured("cases: 9, min_agreed: 10").cydiff("gate").exits(1).says("min_agreed is 10");
    let broken = configured("cases: 0");
    broken.write("f.feature", "Scenario: s").cydiff("gate --update-baseline").exits(2);
    assert!(!broken.path(BASELINE).exists());
}

#[test]
fn a_planted_fault_turns_the_gate_red_even_beside_a_known_one() {
    let folder = configured("cases: 120");
    let gate = |arguments: &str| folder.cydiff(&format!("gate --jobs 1 {arguments}"));
    gate("").exits(0).says("gate passed");
    let faulty = "--engine faulty:shared-relationship";
    gate(faulty).exits(1).says("new finding");
    gate(&format!("{faulty} --update-baseline")).exits(0);
    gate(faulty).exits(0).says("gate passed");
    gate("").exits(1).says("known failure now passes");

    // One more case that diverges is new, though its finding has a name that is known.
    let baseline = folder.read(BASELINE);
    let (before, cases) = baseline.rsplit_once("cases: ").unwrap();
    let fewer = cases.trim().split_once(' ').map_or("", |(_, others)| others);
    folder.write(BASELINE, format!("{before}cases: '{fewer}'"));
    gate(faulty).exits(1).says("new finding");

    folder.write(BASELINE, baseline.replace("seed 1", "seed 2"));
    gate(faulty).exits(1).says("stale baseline");
}
