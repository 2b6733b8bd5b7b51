//! Finding and shrinking what no single query shows.

use cydiff_campaign::{Campaign, Finding, Options, StateFault};
use cydiff_core::{Case, Failure, Step, Target};
use cydiff_generate::Focus;
use cydiff_model::{Dialect, Map};
use itertools::Itertools;

use crate::{assert_replays, case, faulty, shrink, tampered};

fn statements(finding: &Finding) -> Vec<&String> {
    let all = finding.setup.iter().chain(&finding.steps).chain([&finding.query]);
    all.filter(|text| !text.starts_with(':')).collect()
}

#[test]
fn each_fault_of_state_is_found_and_shrunk_to_a_short_history_that_replays() {
    let mut options = Options::default();
    options.cases = Some(4000);
    let mut campaign = Campaign::new(Dialect::default(), options);
    campaign.generator = campaign.generator.focused(Focus::Histories);
    let faults = StateFault::all().collect_vec();
    for (fault, needed) in faults.iter().zip(campaign.cases_to_find_in_state(&faults)) {
        let case =
            campaign.case(needed.unwrap_or_else(|| panic!("{} is missed", fault.name())) - 1);
        let mut engine = fault.plant(Dialect::default());
        let finding = shrink(&case, &mut engine).unwrap();
        assert!(!finding.steps.is_empty(), "{}", finding.scenario);
        assert!(statements(&finding).len() <= 5, "{}", finding.scenario);
        assert_replays(&finding, &mut engine);
    }
}

#[test]
fn a_history_that_its_fault_does_not_need_becomes_one_query() {
    let mut history = case("CREATE ()", "RETURN 1 AS later");
    let steps = ["MATCH (n) SET n.k = 1", "RETURN [1, null] = [1, null] AS x"];
    history.steps = steps.map(|text| Step::Query(text.into(), Map::new())).into();
    let finding = shrink(&history, &mut faulty("null-items-equal")).unwrap();
    assert_eq!(statements(&finding).len(), 1, "{}", finding.scenario);
    assert_eq!(finding.cause.explanation.unwrap(), "null-items-equal");
}

#[test]
fn a_set_up_with_an_index_is_shrunk_as_a_history() {
    let setup =
        ["CREATE (:B)", "CREATE INDEX ON :A(k)", "CREATE (:A {k: 1})", "MATCH (n:A) SET n.k = 2"];
    let case = Case::new(setup.map(String::from).into(), "MATCH (n:A {k: 2}) RETURN n.k AS k");
    let mut engine = StateFault::named("index-stale-after-set").unwrap().plant(Dialect::default());
    let finding = shrink(&case, &mut engine).unwrap();
    assert_eq!(statements(&finding).len(), 4, "{}", finding.scenario);
    assert_replays(&finding, &mut engine);
}

#[test]
fn a_blind_history_does_not_blame_a_read_for_a_plain_fault_of_a_write() {
    let mut history = case("CREATE ({k: 1})", "MATCH (n) RETURN n.k AS k");
    history.steps = vec![Step::Query("MATCH (a) SET a = {m: 2}".into(), Map::new())];
    history.blind = true;
    let (source, mut options) = (|_, _| history.clone(), Options::default());
    (options.cases, options.shrink_runs) = (Some(1), 0);
    let mut campaign = Campaign::new(Dialect::default(), options);
    campaign.source = Some(&source);
    let findings = campaign.run(&|| Ok(Box::new(faulty("set-map-keeps-rest"))), &mut ()).findings;
    assert_eq!(statements(&findings[0]), ["CREATE ({k: 1})", "MATCH (a) SET a = {m: 2}"]);
}

/// One statement damages it, through any reset, and another then brings it down.
fn fragile() -> Box<dyn Target> {
    let mut is_damaged = false;
    Box::new(tampered(move |text: &str, result| {
        is_damaged |= text.contains("sign(");
        let crashes = text.contains("abs(") && std::mem::take(&mut is_damaged);
        if crashes { Err(Failure::Breakdown("it died".into())) } else { result }
    }))
}

#[test]
fn a_crash_that_does_not_repeat_alone_is_shrunk_with_the_cases_before_it() {
    let source = |_, number| match number % 20 {
        3 => case("CREATE ()", "MATCH (n) RETURN sign(2) + 1 AS x"),
        9 => case("CREATE ()", "MATCH (n) RETURN abs(2) + 1 AS x"),
        _ => case("CREATE ()", "MATCH (n) RETURN 1 AS x"),
    };
    let mut options = Options::default();
    options.cases = Some(100);
    let mut campaign = Campaign::new(Dialect::default(), options);
    campaign.source = Some(&source);
    let findings = campaign.run(&|| Ok(fragile()), &mut ()).findings;
    let [finding] = &findings[..] else { panic!("{findings:#?}") };
    assert_eq!(statements(finding), ["RETURN sign(0) AS a", "RETURN abs(0) AS a"]);
    assert_replays(finding, fragile().as_mut());
}
