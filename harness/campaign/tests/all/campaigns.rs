//! Whole campaigns: their counts, their grouping, their shards and their ends.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use cydiff_campaign::{Campaign, Class, Fault, MergeError, Observer, Options, Summary, Tally};
use cydiff_core::{Doubt, Failure, Optimized, Target};
use cydiff_model::{Dialect, Table};
use itertools::Itertools;

use crate::{assert_replays, case, faulty, tampered};

fn campaign<'a>(cases: u64, change: impl FnOnce(&mut Options)) -> Campaign<'a> {
    let mut options = Options::default();
    options.cases = Some(cases);
    change(&mut options);
    Campaign::new(Dialect::default(), options)
}

fn run<T: Target + 'static>(campaign: &Campaign, open: impl Fn() -> T + Sync) -> Summary {
    let mut summary = campaign.run(&|| Ok(Box::new(open())), &mut ());
    (summary.seconds, summary.shrink_seconds) = (0.0, 0.0);
    summary
}

fn with_faults(names: &'static [&str]) -> Optimized {
    let rewrite =
        |query: &mut _| names.iter().for_each(|name| Fault::named(name).unwrap().rewrite(query));
    Optimized::new(Dialect::default()).with_rewrite("several".to_owned(), Box::new(rewrite))
}

const SEVERAL: &[&str] = &["self-loop-twice", "optional-filter-outside", "count-counts-null"];

#[test]
fn any_number_of_jobs_gives_the_same_summary() {
    for explain in [true, false] {
        let with_jobs = |jobs, overlap| {
            let campaign = campaign(400, |options| {
                (options.jobs, options.overlap, options.explain) = (jobs, overlap, explain);
            });
            run(&campaign, || with_faults(SEVERAL))
        };
        let summary = with_jobs(1, false);
        assert_eq!(with_jobs(4, explain), summary);
        assert_eq!(with_jobs(1, true), summary);
        let Tally { cases, agreed, diverged, inconclusive, .. } = summary.tally;
        assert_eq!((cases, agreed + diverged + inconclusive), (400, 400));
        assert_eq!(summary.findings.iter().map(|finding| finding.hits).sum::<u64>(), diverged);
        assert!(diverged > 0 && !summary.passed());
        summary.findings.iter().for_each(|found| assert_replays(found, &mut with_faults(SEVERAL)));
    }
}

#[test]
fn shards_merge_into_the_whole() {
    let shard = |shard: &str, seed| {
        let campaign = campaign(301, |options| {
            (options.shard, options.seed, options.list_cases) =
                (shard.parse().unwrap(), seed, true);
        });
        run(&campaign, || faulty("optional-filter-outside"))
    };
    let (whole, shards) = (shard("1/1", 0), ["2/3", "1/3", "3/3"].map(|text| shard(text, 0)));
    let stored = serde_json::to_string(&shards).unwrap();
    let merged = Summary::merge(serde_json::from_str(&stored).unwrap()).unwrap();
    let counts = |Summary { tally, .. }: &Summary| {
        (tally.cases, tally.agreed, tally.diverged, tally.non_empty)
    };
    let groups = |summary: &Summary| {
        summary.findings.iter().map(|found| (found.id.clone(), found.cases.clone())).collect_vec()
    };
    assert_eq!((counts(&merged), groups(&merged)), (counts(&whole), groups(&whole)));
    assert!(!merged.findings.is_empty());

    let [second, first, _] = shards;
    let with =
        |third| Summary::merge([first.clone(), second.clone()].into_iter().chain(third).collect());
    assert_eq!(with(None), Err(MergeError::Missing { index: 3, count: 3 }));
    assert_eq!(with(Some(first.clone())), Err(MergeError::Repeated(first.shard)));
    assert!(matches!(with(Some(shard("3/3", 1))), Err(MergeError::Foreign { field: "seed", .. })));
}

#[test]
fn a_frequent_fault_neither_eats_the_time_nor_hides_a_rare_one() {
    let source = |_, number| match number {
        700 => case("", "RETURN 1 IN [null, 2], true XOR false"),
        _ => case("", &format!("UNWIND [{number}] AS x RETURN x < 0 XOR null")),
    };
    for explain in [true, false] {
        let mut campaign = campaign(1000, |options| options.explain = explain);
        campaign.source = Some(&source);
        let summary = run(&campaign, || with_faults(&["xor-null-is-false", "in-ignores-null"]));
        assert_eq!(summary.findings.iter().map(|found| found.hits).collect_vec(), [999, 1]);
        assert!(summary.tally.shrink_runs < 2500, "{:?}", summary.tally);
    }
}

#[test]
fn known_cases_are_counted_but_not_grouped() {
    let open = || faulty("optional-filter-outside");
    let first = run(&campaign(200, |options| options.list_cases = true), open);
    let known = first.findings.iter().flat_map(|found| found.cases.clone());
    let again = campaign(200, |options| options.known = known.collect());
    let summary = run(&again, open);
    assert!(summary.findings.is_empty() && !summary.tally.known_diverged.is_empty());
    assert_eq!(summary.tally.known_diverged, again.options.known);
}

#[test]
fn a_lost_engine_keeps_what_was_found() {
    static QUERIES: AtomicU32 = AtomicU32::new(0);
    let summary = run(&campaign(10_000, |options| options.jobs = 2), || {
        tampered(|text, answer| match QUERIES.fetch_add(1, Ordering::Relaxed) {
            500.. => Err(Failure::Unreachable("gone".into())),
            _ if text.contains("UNWIND") => Ok(Table::default()),
            _ => answer,
        })
    });
    assert!(summary.unreachable.unwrap().contains("gone"));
    assert!(summary.tally.cases < 500 && !summary.findings.is_empty());
}

#[test]
fn an_engine_that_supports_nothing_does_not_pass() {
    let refuse = |_: &str, _| Err(Failure::Unsupported("queries".into()));
    let summary = run(&campaign(20, |_| ()), || tampered(refuse));
    assert_eq!(summary.tally.doubts[&Doubt::Unsupported], 20);
    assert!(!summary.passed() && summary.findings.is_empty());
}

#[test]
fn divergences_that_do_not_repeat_are_one_finding() {
    let source = |_, number| case("", &format!("RETURN {number} + 1"));
    let mut campaign = campaign(40, |_| ());
    campaign.source = Some(&source);
    let summary = run(&campaign, || {
        let mut seen = std::collections::BTreeSet::new();
        tampered(move |text, answer| {
            if seen.insert(text.to_owned()) && text.contains('7') {
                Err(Failure::Breakdown("dropped".into()))
            } else {
                answer
            }
        })
    });
    let [finding] = &summary.findings[..] else { panic!("{summary:#?}") };
    assert!(!finding.repeatable && finding.hits > 1 && finding.cause.class == Class::Breakdown);
}

#[test]
fn an_interrupt_ends_an_endless_campaign() {
    struct StopAt<'a>(u64, &'a AtomicBool);
    impl Observer for StopAt<'_> {
        fn progress(&mut self, tally: &Tally, _: usize) {
            self.1.store(tally.cases >= self.0, Ordering::Relaxed);
        }
    }
    let flag = AtomicBool::new(false);
    let mut campaign = campaign(0, |options| {
        (options.cases, options.coverage, options.count_open) = (None, true, true);
    });
    campaign.interrupt = Some(&flag);
    let open = || Ok(Box::new(Optimized::new(Dialect::default())) as Box<dyn Target>);
    let Summary { tally, interrupted, .. } = campaign.run(&open, &mut StopAt(100, &flag));
    assert!(interrupted && (100..=101).contains(&tally.cases));
    assert!(tally.open > Some(0) && tally.coverage.values().any(|&count| count > 50));
}
