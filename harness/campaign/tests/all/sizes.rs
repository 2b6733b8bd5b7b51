//! Large graphs are shared among reads, and shrunk by their numbers.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use cydiff_campaign::{Campaign, Options};
use cydiff_core::{Failure, Optimized, Target};
use cydiff_model::{Dialect, Map, Table};

use crate::{assert_replays, case, faulty, shrink};

#[test]
fn a_size_is_bisected_and_its_finding_stays_short() {
    let mut large =
        case("UNWIND range(1, 1500) AS x CREATE (:A {k: x, i: x % 7})", "MATCH (a) DELETE a");
    large.setup.push("CREATE (:B)".into());
    let finding = shrink(&large, &mut faulty("update-of-one-batch")).unwrap();
    assert_eq!(finding.setup, ["UNWIND range(1, 1025) AS x CREATE (:A {k: x})"]);
    assert!(finding.scenario.lines().count() < 40, "{}", finding.scenario);
}

#[test]
fn a_range_in_the_query_is_bisected() {
    let long = case("", "UNWIND range(1, 100000) AS x RETURN count(*) AS n");
    let mut engine = faulty("count-misses-batch-ends");
    let finding = shrink(&long, &mut engine).unwrap();
    let sizes = ["range(1, 2048)", "range(0, 2047)"];
    assert!(sizes.iter().any(|size| finding.query.contains(size)), "{}", finding.query);
    assert_replays(&finding, &mut engine);
}

#[test]
fn a_graph_whose_size_does_not_matter_is_spelt_out() {
    let large = case("UNWIND range(1, 1500) AS x CREATE ({k: x})", "MATCH ({k: null}) RETURN 1");
    let finding = shrink(&large, &mut faulty("null-matches-all")).unwrap();
    assert_eq!(finding.setup, ["CREATE ()"]);
}

struct CountingResets(Optimized, Arc<AtomicUsize>);

impl Target for CountingResets {
    fn name(&self) -> &str {
        "counting"
    }

    fn reset(&mut self) -> Result<(), Failure> {
        self.1.fetch_add(1, Ordering::Relaxed);
        self.0.reset()
    }

    fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
        self.0.query(text, params)
    }
}

#[test]
fn reads_share_one_build_of_a_graph_and_updates_do_not() {
    let resets = |query: &str| {
        let mut options = Options::default();
        (options.cases, options.jobs) = (Some(6), 1);
        let mut campaign = Campaign::new(Dialect::default(), options);
        let given = case("UNWIND range(1, 50) AS x CREATE (:A {k: x})", query);
        campaign.witnesses = vec![given; 6];
        let resets = Arc::new(AtomicUsize::new(0));
        let engine = || CountingResets(Optimized::new(Dialect::default()), resets.clone());
        let summary = campaign.run(&|| Ok(Box::new(engine())), &mut ());
        assert_eq!(summary.tally.agreed, 6);
        resets.load(Ordering::Relaxed)
    };
    assert_eq!(resets("MATCH (a:A) RETURN count(*) AS n"), 1);
    assert_eq!(resets("MATCH (a:A) WHERE a.k < 5 DELETE a"), 6);
}
