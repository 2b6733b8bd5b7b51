//! `exec:` on an adapter that misbehaves.

use std::process::Command;
use std::time::Duration;

use cydiff_core::Failure;
use cydiff_model::Procedure;

use crate::{assert_contains, breakdown, open, run, spec, why_unreachable};

const MOCK: &str = "exec:sh tests/all/mock_adapter.sh";

#[test]
fn three_operations_are_enough() {
    let mut target = open(&spec(MOCK));
    assert_eq!(target.name(), "mock 1.0");
    let procedure = Procedure { name: "p".into(), inputs: vec![], outputs: vec![], rows: vec![] };
    assert!(matches!(target.declare(&procedure), Err(Failure::Unsupported(_))));
    for unoffered in [target.begin(), target.restart()] {
        assert!(matches!(unoffered, Err(Failure::Unsupported(_))));
    }
    target.tune(7);
    assert_eq!(run(&mut target, "RETURN 1 AS a").unwrap().rows, [[1.into()]]);
}

#[test]
fn an_empty_table_takes_its_columns_from_the_query() {
    let table = run(&mut open(&spec(MOCK)), "MATCH (n) RETURN n AS nothing").unwrap();
    assert_eq!(table.columns.join(","), "nothing");
}

#[test]
fn a_node_that_is_stored_in_itself_can_be_shown() {
    let table = run(&mut open(&spec(MOCK)), "itself").unwrap();
    assert_eq!(table.rows[0][0].show(&table.entities), "({x: ['<a stored NODE>']})");
}

#[test]
fn each_breakdown_is_described_and_reset_recovers() {
    let mut spec = spec(MOCK);
    spec.timeout = Duration::from_secs(120);
    let mut target = open(&spec);
    for (query, cause) in [
        ("crash", "exit status: 7"),
        ("crash", "4999\n5000\nlast words"),
        ("garble", "Segmentation fault"),
        ("misfit", "not one to `query`"),
        ("flood", "larger than 256 MiB"),
    ] {
        let described = breakdown(&mut target, query);
        assert!(described.len() < 2200);
        assert_contains(&described, cause);
        target.reset().unwrap();
        run(&mut target, "RETURN 1 AS a").unwrap();
    }
}

#[test]
fn a_hang_is_cut_short() {
    let mut spec = spec(MOCK);
    spec.timeout = Duration::from_millis(50);
    let mut target = open(&spec);
    assert_eq!(breakdown(&mut target, "hang"), "no answer within 50ms");
    target.reset().unwrap();
}

#[test]
fn a_program_that_is_no_adapter_is_unreachable() {
    for (command, cause) in [
        ("exec:./no-such-program", "cannot start `./no-such-program`"),
        ("exec:sh -c 'echo no module >&2'", "no module"),
        ("exec:cat", "a garbled reply"),
        (r#"exec:sh -c 'read _; echo {\"protocol\":2}'"#, "protocol 2"),
    ] {
        assert_contains(&why_unreachable(&spec(command)), cause);
    }
}

#[test]
fn neither_child_nor_grandchild_is_left_behind() {
    let mut target = open(&spec(MOCK));
    let ids = run(&mut target, "spawn").unwrap().rows.concat();
    let is_running = |id: &cydiff_model::Value| {
        let script = format!("kill -0 {id} && ! grep -qs ') Z' /proc/{id}/stat");
        Command::new("sh").args(["-c", &script]).output().unwrap().status.success()
    };
    assert!(ids.iter().all(is_running));
    drop(target);
    let are_gone = |_| {
        std::thread::sleep(Duration::from_millis(20));
        !ids.iter().any(is_running)
    };
    assert!((0..1000).any(are_gone));
}
