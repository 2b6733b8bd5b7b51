//! Histories on an engine in another process.

use crate::support::Folder;

#[test]
fn a_fault_of_state_is_found_through_the_protocol_and_replays() {
    let (folder, binary) = (Folder::new(), env!("CARGO_BIN_EXE_cydiff"));
    let serve = format!("exec:'{binary}' serve --engine faulty:rollback-keeps-properties");
    let entry = serde_json::json!({"engines": {"mine": {"engine": serve}}});
    folder.write("cydiff.yaml", entry.to_string());
    let fuzz = "fuzz --engine mine --no-probe --focus histories --cases 150 --jobs 1 --format json";
    let finding = &folder.cydiff(fuzz).exits(1).json()["findings"][0];
    assert_eq!(finding["steps"][0], ":begin", "{finding:#}");
    let file = finding["file"].as_str().unwrap();
    folder.cydiff(&format!("run {file} --engine mine")).exits(1);
    folder.cydiff(&format!("run {file} --engine awkward")).exits(0);
}

#[test]
fn a_statement_that_should_change_no_answer_and_does_is_a_finding() {
    let folder = Folder::new();
    let entry = "{engine: optimized, neutral: {statements: ['MATCH (n) DETACH DELETE n']}}";
    folder.write(
        "cydiff.yaml",
        format!("engines:\n  mine: {entry}\ngate: {{features: [], min_passed: 0, cases: 200}}"),
    );
    for command in ["fuzz --focus histories --cases 20", "gate"] {
        let ran = folder.cydiff(&format!("{command} --engine mine --jobs 1"));
        ran.exits(1).says("neutral statement").says("graph   CREATE ()\n");
    }
}
