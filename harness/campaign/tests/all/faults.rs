//! Each planted fault has a witness.

use cydiff_campaign::Fault;
use cydiff_core::{Judge, Optimized, Verdict};
use cydiff_model::Dialect;
use itertools::Itertools;

use crate::{assert_replays, case, faulty, shrink};

#[test]
fn each_fault_has_its_own_name() {
    assert!(Fault::all().map(Fault::name).all_unique());
}

#[test]
fn a_fault_that_fits_by_chance_is_no_explanation() {
    // Sorting null first would keep the same row.
    let query = "MATCH (a) WITH * ORDER BY a.k DESC LIMIT 1 WHERE a.k > 0 RETURN 0 AS x";
    let finding = shrink(&case("CREATE (), ({k: 1})", query), &mut faulty("filter-before-paging"));
    assert_eq!(finding.unwrap().cause.explanation.unwrap(), "filter-before-paging");
}

#[test]
fn each_witness_shows_its_fault_and_is_explained() {
    for fault in Fault::all() {
        let (name, case) = (fault.name(), fault.witness());
        let right = Judge::default().check(&case, &mut Optimized::new(Dialect::default())).unwrap();
        assert_eq!(right.verdict, Verdict::Agree, "{name}");
        let finding = shrink(&case, &mut faulty(name)).unwrap_or_else(|| panic!("{name} agrees"));
        assert!(finding.explained_by.is_some(), "{name}: {finding:#?}");
        assert_replays(&finding, &mut faulty(name));
    }
}
