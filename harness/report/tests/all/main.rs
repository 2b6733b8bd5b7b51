//! Users' text stays text in every report.

use cydiff_campaign::Shard;
use cydiff_model::Dialect;
use cydiff_report::{Baseline, Gate, Report, ScenarioResult, Status};
use cydiff_scenario::{Mismatch, Shown, diff};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const PIECES: &[&str] = &[
    "'", "\"", "`", "```", "|", "\\", "\"\"\"", "<script>", "</pre>", "<!--", "]]>", "&amp;", "\n",
    "\r", "\t", " ", "# ", ": ", "- ", "é", "😀", "a",
];

fn text() -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(PIECES), 1..8).prop_map(|pieces| pieces.concat())
}

/// A failed scenario with this text in every place that holds a user's or an engine's.
fn report(text: &str) -> Report {
    let (mut shown, mut mismatch) = (Shown::default(), Mismatch::default());
    (shown.columns, shown.rows) = (vec![text.into()], vec![vec![text.into()]]);
    mismatch.diff = diff(&shown, &Shown::default(), true);
    (mismatch.summary, mismatch.setup) = (text.into(), vec![text.into()]);
    (mismatch.query, mismatch.message) = (Some(text.into()), Some(text.into()));
    let mut scenario = ScenarioResult::default();
    (scenario.name, scenario.file, scenario.area) = (text.into(), text.into(), text.into());
    scenario.status = Status::Failed(mismatch.into());
    let mut report = Report::new(text, Dialect::default(), Shard::default());
    report.add_scenarios([scenario]);
    report
}

/// The lines that start a heading, a table's row or a fence, outside any fence.
fn outline(markdown: &str) -> Vec<usize> {
    let mut fence = None;
    let marks = markdown.split(['\n', '\r']).filter_map(|line| {
        let ticks = line.trim_start().bytes().take_while(|&byte| byte == b'`').count();
        match fence {
            Some(open) => _ = fence.take_if(|_| ticks >= open),
            None if ticks >= 3 => fence = Some(ticks),
            None if line.starts_with(['#', '|']) => {
                assert!(!line.contains('<'), "{line}");
                return Some(line.replace(r"\\", "").replace(r"\|", "").matches('|').count());
            }
            None => {}
        }
        None
    });
    marks.collect()
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn junit_reads_back(text in text()) {
        let xml = report(&text).to_junit();
        let document = roxmltree::Document::parse(&xml).unwrap();
        let find = |tag| document.descendants().find(|node| node.has_tag_name(tag)).unwrap();
        prop_assert_eq!(find("testcase").attribute("name"), Some(&*text));
        prop_assert_eq!(find("failure").attribute("message"), Some(&*text));
        prop_assert!(find("failure").text().unwrap().replace("\n        ", "\n").contains(&text));
    }

    #[test]
    fn pages_keep_their_structure(text in text()) {
        let (hostile, harmless) = (report(&text), report("a"));
        let marks = |report: &Report| report.to_html().matches(['<', '>', '"']).collect::<String>();
        prop_assert_eq!(marks(&hostile), marks(&harmless));
        prop_assert_eq!(outline(&hostile.to_markdown()), outline(&harmless.to_markdown()));
        prop_assert_eq!(outline(&hostile.to_bug_reports()), outline(&harmless.to_bug_reports()));
    }

    #[test]
    fn results_and_baselines_read_back(text in text()) {
        let mut report = report(&text);
        let baseline = Baseline::default().updated(&report);
        prop_assert_eq!(Baseline::from_yaml(&baseline.to_yaml()), Ok(baseline.clone()));
        report.hold_against(Gate::new(baseline, 0, 0));
        prop_assert!(report.problems().all(|problem| problem.known.is_some()));
        prop_assert_eq!(Report::from_json(&report.to_json()), Ok(report));
    }
}

#[test]
fn what_xml_forbids_is_spelt_out() {
    let xml = report("\0\u{1b}\u{ffff}").to_junit();
    assert!(roxmltree::Document::parse(&xml).is_ok() && xml.contains(r"\u{0}\u{1b}\u{ffff}"));
}
