//! `cydiff init` and `cydiff gate`.

use std::sync::LazyLock;

use crate::misbehaving::engine;
use crate::support::{Folder, scenario};

const BASELINE: &str = "cydiff-baseline.yaml";

/// It fails on every `OPTIONAL`, which any few dozen cases hold.
static FAULTY: LazyLock<String> = LazyLock::new(|| engine("fails-in-its-own-words"));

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
    let folder = configured("cases: 40");
    let gate = |arguments: &str| folder.cydiff(&format!("gate --jobs 1 {arguments}"));
    gate("").exits(0).says("gate passed");
    let faulty = FAULTY.as_str();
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
}

/// A folder whose baseline knows that fault, each finding with a reason.
fn with_known_fault(gate: &str) -> Folder {
    let folder = configured(gate);
    folder.cydiff(&format!("gate {} --update-baseline", *FAULTY)).exits(0).says("added finding");
    folder.write(BASELINE, folder.read(BASELINE).replace("reason: ''", "reason: see 17"));
    folder
}

/// The flag for an adapter around our evaluator that calls `OPTIONAL` unsupported.
fn refusing(folder: &Folder) -> String {
    let script = r#"sed -u 's/.*OPTIONAL.*/{"op":"query","text":"RETURN gap","params":{}}/I' |
        "$1" serve |
        sed -u 's/.*`gap`.*/{"error":{"kind":"Unsupported","message":"no optional match"}}/'"#;
    folder.write("adapter.sh", script);
    format!("--engine \"exec:sh adapter.sh '{}'\"", env!("CARGO_BIN_EXE_cydiff"))
}

fn reconfigure(folder: &Folder, old: &str, new: &str) {
    folder.write("cydiff.yaml", folder.read("cydiff.yaml").replace(old, new));
}

#[test]
fn a_known_fault_is_not_new_among_more_cases_or_other_ones() {
    for (old, new) in [("cases: 40", "cases: 80"), ("seed: 1", "seed: 2")] {
        let folder = with_known_fault("seed: 1, cases: 40");
        reconfigure(&folder, old, new);
        let gate = |more: &str| folder.cydiff(&format!("gate {} {more}", *FAULTY));
        gate("--junit j.xml --out new").exits(0).says("only their causes tell");
        assert!(folder.read("j.xml").contains("known failure: see 17"));
        assert!(!folder.path("new").exists());
        for shard in 1..=2 {
            gate(&format!("--shard {shard}/2 --json {shard}.json")).exits(0);
        }
        folder.cydiff("merge 1.json 2.json").exits(0);
        gate("--update-baseline").exits(0).says("no known failure added or dropped");
        assert!(!folder.read(BASELINE).contains("reason: ''"));
        assert!(!gate("").exits(0).stdout.contains("note"));
    }
}

#[test]
fn a_finding_is_known_by_its_saved_case_whatever_another_release_called_it() {
    let folder = with_known_fault("seed: 1, cases: 40");
    reconfigure(&folder, "seed: 1", "seed: 2");
    let renamed = folder.read(BASELINE).replace("'unexpected-error: ", "'unexpected-error: once, ");
    assert!(renamed.contains("once, "));
    folder.write(BASELINE, renamed.replace("query: ", "query: RETURN 1 // "));
    folder.cydiff(&format!("gate {}", *FAULTY)).exits(0);
}

#[test]
fn an_update_among_other_cases_names_the_fault_that_it_takes_in_and_the_one_that_it_drops() {
    let folder = with_known_fault("seed: 1, cases: 40");
    reconfigure(&folder, "seed: 1", "seed: 2");
    let other = &format!("gate {}", engine("throws-on-desc"));
    folder.cydiff(other).exits(1).says("new finding").says("now passes: unexpected-error");
    let updated = folder.cydiff(&format!("{other} --update-baseline")).exits(0);
    updated.says("added finding: unexpected-error").says("now passes (reason: see 17)");
    assert!(!folder.read(BASELINE).contains("see 17"));
}

#[test]
fn what_did_not_run_does_not_pass() {
    let folder = with_known_fault("cases: 40");
    let ran = folder.cydiff(&format!("gate {}", refusing(&folder))).exits(1);
    assert!(!ran.says("known failure no longer runs").stdout.contains("now passes"));

    reconfigure(&folder, "cases: 40", "cases: 1, min_agreed: 0");
    folder
        .cydiff(&format!("gate {}", *FAULTY))
        .exits(0)
        .says("only 1 of the baseline's 40 cases ran");
    folder.cydiff(&format!("gate {} --update-baseline", *FAULTY)).exits(0);
    assert!(folder.read(BASELINE).contains("see 17"));
    folder.cydiff("gate").exits(1).says("known failure now passes");
}

#[test]
fn a_case_that_agreed_and_is_now_unsupported_is_a_regression() {
    let folder = configured("seed: 1, cases: 40");
    folder.cydiff("gate --update-baseline").exits(0);
    let lacking = |more: &str| folder.cydiff(&format!("gate {} {more}", refusing(&folder)));
    lacking("").exits(1).says("agreed and no longer do: unsupported: no optional match (case ");
    reconfigure(&folder, "seed: 1", "seed: 2");
    lacking("").exits(1).says("new gap");
    lacking("--update-baseline").exits(0).says("added new gap");
    lacking("").exits(0);
    folder.cydiff("gate").exits(0).says("that were unsupported now agree");
}

#[test]
fn a_narrower_dialect_does_not_hide_a_regression() {
    let folder = configured("cases: 0");
    let mut scenarios =
        vec![scenario("a", "RETURN 1", "1"), scenario("b", "RETURN true XOR true", "false")];
    folder.feature("f.feature", &scenarios).cydiff("gate --update-baseline").exits(0);
    scenarios.push(scenario("keeps the count", "RETURN 2", "2"));
    folder.feature("f.feature", &scenarios).write("d.yaml", "lacks: [xor]");
    let ran =
        folder.cydiff("gate --dialect d.yaml").exits(1).says("new gap: the dialect lacks xor");
    ran.says("regression: f.feature: b: passed, and is now skipped");
}

#[test]
fn a_renamed_scenario_keeps_its_reason() {
    let folder = configured("cases: 0");
    let named = |name| [scenario("good", "RETURN 1", "1"), scenario(name, "RETURN 1", "2")];
    folder
        .feature("f.feature", &named("old"))
        .cydiff("gate --update-baseline")
        .says("added failure");
    folder.write(BASELINE, folder.read(BASELINE).replace("reason: ''", "reason: see 17"));
    let ran = folder.feature("f.feature", &named("new")).cydiff("gate --update-baseline").exits(0);
    ran.says("renamed f.feature: old to f.feature: new");
    assert!(folder.read(BASELINE).contains("see 17"));
}
