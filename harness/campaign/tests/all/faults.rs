//! Each planted fault has a witness.

use cydiff_campaign::Fault;
use cydiff_core::{Judge, Optimized, Verdict};
use cydiff_model::Dialect;
use itertools::Itertools;

use crate::{assert_replays, case, faulty, shrink};

fn witnesses() -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
    let lines = include_str!("witnesses.txt").lines().skip(1);
    lines.map(|line| line.split(" ; ").collect_tuple().unwrap())
}

#[test]
fn each_fault_has_its_own_name_and_a_witness() {
    let names = Fault::all().map(Fault::name).collect_vec();
    assert!(names.iter().all_unique());
    assert_eq!(witnesses().map(|(name, ..)| name).collect_vec(), names);
}

#[test]
fn each_witness_shows_its_fault_and_is_explained() {
    for (name, setup, query) in witnesses() {
        let case = case(setup, query);
        let right = Judge::default().check(&case, &mut Optimized::new(Dialect::default())).unwrap();
        assert_eq!(right.verdict, Verdict::Agree, "{name}");
        let finding = shrink(&case, &mut faulty(name)).unwrap_or_else(|| panic!("{name} agrees"));
        assert!(finding.explained_by.is_some(), "{name}: {finding:#?}");
        assert_replays(&finding, &mut faulty(name));
    }
}
