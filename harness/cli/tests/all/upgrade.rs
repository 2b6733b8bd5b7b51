//! What the first release stored. It wrote the files in `released/`, on the engine of `QUIRKS`;
//! only the reasons were filled in.

use std::collections::BTreeSet;
use std::fs;

use crate::misbehaving::engine;
use crate::support::{Folder, repository};

const BASELINE: &str = "cydiff-baseline.yaml";
const QUIRKS: &str = "ignores-distinct,ignores-optional,throws-on-desc";

fn released() -> Folder {
    let (folder, samples) = (Folder::new(), repository().join("harness/cli/tests/released"));
    for entry in walkdir::WalkDir::new(&samples).into_iter().flatten() {
        if let (Ok(name), Ok(bytes)) = (entry.path().strip_prefix(&samples), fs::read(entry.path()))
        {
            folder.write(name.to_str().unwrap(), bytes);
        }
    }
    folder
}

fn reasons(baseline: &str) -> BTreeSet<String> {
    let reason = regex::Regex::new(r"ticket \d+").unwrap();
    reason.find_iter(baseline).map(|found| found.as_str().into()).collect()
}

#[test]
fn its_baseline_keeps_every_reason_and_excuses_no_other_fault() {
    for has_findings in [true, false] {
        let folder = released();
        if !has_findings {
            fs::remove_dir_all(folder.path("findings")).unwrap();
        }
        let before = reasons(&folder.read(BASELINE));
        assert!(before.len() > 4);
        let gate = |quirks: &str, more: &str| {
            folder.cydiff(&format!("gate --jobs 1 --out new {} {more}", engine(quirks)))
        };
        let worse =
            gate(&format!("{QUIRKS},throws-as-a-syntax-error"), "").exits(1).says("new finding");
        worse.says("NullPointerException");
        let updated = gate(QUIRKS, "--update-baseline").exits(0);
        assert!(
            !has_findings || !updated.stderr.contains("no case shows it"),
            "{}",
            updated.stderr
        );
        assert_eq!(reasons(&folder.read(BASELINE)), before);
        gate(QUIRKS, "").exits(0);
    }
}

#[test]
fn its_results_give_the_same_verdicts() {
    let folder = released();
    folder.cydiff("merge gate.json --html r.html --junit r.xml").exits(0).says("gate passed");
    assert!(folder.read("r.xml").contains("known failure: ticket 1"));
    folder.cydiff("merge run.json --html r.html").exits(1).says("1 passed, 2 failed");
}
