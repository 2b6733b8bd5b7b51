//! The built-in scenarios, and those of other engines' faults, demand nothing that is open.

use std::fs;
use std::path::{Path, PathBuf};

use cydiff_core::{Awkward, Judge};
use cydiff_model::Dialect;
use cydiff_scenario::{Halt, Scenario, parse, play};

/// The awkward engine takes its rarest liberty on one seed in sixteen.
const SEEDS: u64 = 64;

fn entries(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { entries(&path) } else { vec![path] }).collect()
}

fn dialect(name: &str, file: &Path) -> Dialect {
    let read = |name| Dialect::from_yaml(&fs::read_to_string(file.with_file_name(name)).unwrap());
    Dialect::built_in(name).unwrap_or_else(|| read(name).unwrap())
}

fn has_one_outcome(scenario: &Scenario, judge: &Judge) -> bool {
    let cases = scenario.cases();
    let mut listed = cases.iter().map(|case| judge.outcomes(case, 2));
    !cases.is_empty()
        && listed.all(|all| all.is_ok_and(|all| all.complete && all.outcomes.len() == 1))
}

/// Plays each scenario of a folder on the awkward engine, in this dialect unless it names its own.
fn assert_no_seed_fails(folder: &str, default: &str) {
    let (mut passed, mut failed) = (0, Vec::new());
    let files = entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder));
    for file in files.iter().filter(|file| file.extension().is_some_and(|end| end == "feature")) {
        for scenario in parse(&fs::read_to_string(file).unwrap()).unwrap().scenarios {
            let dialect = dialect(scenario.dialect().unwrap_or(default), file);
            let is_closed = has_one_outcome(&scenario, &Judge::new(dialect.clone()));
            for seed in 0..if is_closed { 1 } else { SEEDS } {
                match play(&scenario, &dialect, &mut Awkward::new(dialect.clone(), seed)) {
                    Ok(()) => passed += 1,
                    Err(Halt::Failed(_)) => {
                        failed.push(format!(
                            "{}:{} on awkward:{seed}",
                            file.display(),
                            scenario.line
                        ));
                        break;
                    }
                    Err(_) => {}
                }
            }
        }
    }
    assert!(passed > 50 && failed.is_empty(), "{failed:#?}");
}

#[test]
fn they_pass_on_every_right_engine() {
    assert_no_seed_fails("features", "opencypher");
}

#[test]
fn no_fault_of_another_engine_is_an_allowed_answer_or_that_of_neo4j() {
    assert_no_seed_fails("corpus/engines", "opencypher");
    assert_no_seed_fails("corpus/engines", "neo4j-5");
}
