use std::fs;

use cydiff_core::{Failure, Reference};
use cydiff_model::{Dialect, Map, Table};

use super::*;
use crate::Fuzzer;

/// The reference, but for the queries that hold a word.
struct Flawed {
    right: Reference,
    word: &'static str,
    instead: fn() -> Failure,
}

impl Target for Flawed {
    fn name(&self) -> &str {
        "flawed"
    }

    fn reset(&mut self) -> Result<(), Failure> {
        self.right.reset()
    }

    fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
        if text.contains(self.word) {
            Err((self.instead)())
        } else {
            self.right.query(text, params)
        }
    }
}

fn panicking_on(word: &'static str) -> Flawed {
    let instead = || panic!("the operator has lost its input rows");
    Flawed { right: Reference::new(Dialect::default()), word, instead }
}

fn input(number: u64) -> Vec<u8> {
    let next = |state: &u64| Some(state.wrapping_mul(6364136223846793005).wrapping_add(1));
    std::iter::successors(Some(number), next)
        .skip(2)
        .take(2000)
        .map(|it| (it >> 56) as u8)
        .collect()
}

fn run(folder: &Path, keeps_going: bool, engine: &mut Flawed) -> Result<Counts, String> {
    let mut session = Session::open("opencypher", folder.to_str(), keeps_going, engine)?;
    (0..80).try_for_each(|number| session.run(&input(number), engine).map(drop))?;
    Ok(session.counts)
}

#[test]
fn a_finding_ends_the_run_until_it_is_known_and_hides_no_other() {
    let scratch = tempfile::tempdir().unwrap();
    let (folder, engine) = (&scratch.path().join("findings"), &mut panicking_on("UNWIND"));
    let stopped = run(folder, false, engine).err().unwrap();
    assert!(stopped.contains("UNWIND") && !folder.exists(), "{stopped}");

    assert_eq!(run(folder, true, engine).unwrap().new, 1);
    assert_eq!(fs::read_dir(folder).unwrap().count(), 1);

    let again = run(folder, false, engine).unwrap();
    assert!(again.known > 1 && again.agreed > 20);
    let stopped = run(folder, false, &mut panicking_on("OPTIONAL")).err().unwrap();
    assert!(stopped.contains("OPTIONAL"), "{stopped}");
}

#[test]
fn a_run_that_tests_nothing_ends() {
    let engine = &mut Flawed { instead: || Failure::Unsupported("all".into()), ..panicking_on("") };
    let mut session = Session::open("opencypher", None, false, engine).unwrap();
    let stopped = (0..CASES_A_REPORT).try_for_each(|_| session.run(&[], engine).map(drop));
    assert!(stopped.unwrap_err().contains("1000 inconclusive"));
}

#[test]
fn a_file_that_cannot_be_read_is_named() {
    let (scratch, engine) = (tempfile::tempdir().unwrap(), &mut panicking_on("UNWIND"));
    fs::write(scratch.path().join("bad.feature"), "Scenario: with no feature").unwrap();
    assert!(run(scratch.path(), false, engine).err().unwrap().contains("bad.feature"));
    let missing = Session::open("absent.yaml", None, false, engine);
    assert!(missing.err().unwrap().starts_with("absent.yaml: "));
}

#[test]
fn an_input_is_kept_if_the_engine_is_right() {
    static FUZZER: Fuzzer = Fuzzer::new().dialect("neo4j-5");
    let engine = &mut Reference::new(Dialect::built_in("neo4j-5").unwrap());
    assert!(FUZZER.run(&input(1), engine));
}
