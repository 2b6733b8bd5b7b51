//! `cydiff run`.

use std::process::Stdio;

use crate::support::{Folder, Ran, repository, scenario};

#[test]
fn both_evaluators_pass_the_built_in_features_and_the_regressions() {
    let regressions = repository().join("corpus/regressions");
    for engine in ["reference", "optimized"] {
        let arguments = format!("run --engine {engine} --jobs 1");
        Folder::new().cydiff(&arguments).exits(0).says(" 0 failed, 0 skipped");
        let replay = Folder::new().command(&arguments).arg(&regressions).output().unwrap();
        Ran::from(replay).exits(0).says(" 0 failed, 0 skipped");
    }
}

fn mixed() -> Folder {
    let folder = Folder::new();
    folder.feature("f/good.feature", &[scenario("one", "RETURN 1", "1")]).feature(
        "f/deep/bad.feature",
        &[
            "@slow\n".into(),
            scenario("two", "RETURN 2", "2.0"),
            "@ignore\n".into(),
            scenario("x", "?", "1"),
        ],
    );
    folder
}

#[test]
fn a_failure_shows_its_place_and_a_diff_without_colour() {
    let ran = mixed().cydiff("run f").exits(1).says("1 passed, 1 failed, 1 skipped");
    let ran = ran.says("at      f/deep/bad.feature:3: two").says("1 skipped: tagged @ignore");
    assert!(!ran.says("  - expected | 2.0 |\n  + observed | 2   |").stdout.contains('\u{1b}'));
}

#[test]
fn failures_are_grouped_by_cause_the_worst_first_and_the_rest_are_shown_on_request() {
    let folder = Folder::new();
    let many = |name: &str, query: &str| -> Vec<_> {
        let numbered =
            |n| scenario(&format!("{name} {n}"), &query.replace('N', &format!("{n}")), "0");
        (1..=50).map(numbered).collect()
    };
    let errors = [many("refused", "return nope(N)"), many("divided", "return N / 0")].concat();
    folder.feature("a.feature", &errors).feature("b.feature", &many("wrong", "return N"));
    let run =
        |more: &str| folder.cydiff(&format!("run a.feature b.feature {more}")).exits(1).stdout;
    let text = run("--html h.html");
    let index: Vec<_> = text.lines().filter(|line| line.contains("50×")).collect();
    let expected = ["result wrong values in b.feature", "error division by zero", "refusal `nope`"];
    assert_eq!(index.len(), expected.len(), "{text}");
    for (line, expected) in index.iter().zip(expected) {
        let (class, title) = expected.split_once(' ').unwrap();
        assert!(line.contains(class) && line.contains(title), "{text}");
    }
    assert!(text.lines().count() < 40, "{text}");
    let in_full = |more| run(more).matches("failed: ").count();
    assert_eq!(["--show 2", "--show result,refusal", "--verbose"].map(in_full), [50, 100, 150]);
    assert_eq!(folder.read("h.html").matches("<a ").count(), 3);
}

#[test]
fn an_area_that_is_mostly_skipped_does_not_look_whole() {
    let ignored = format!("@ignore\n{}", scenario("s", "?", "1")).repeat(3);
    let folder = Folder::new();
    folder.feature("f.feature", &[scenario("s", "RETURN 1", "1"), ignored]);
    folder.cydiff("run f.feature --html -").exits(0).says("<td>f<td>1<td>0<td>3<td>25.0%");
}

#[test]
fn filters_choose_by_name_and_tag() {
    let folder = mixed();
    let counts = |filters: &str| {
        folder.cydiff(&format!("run f f/good.feature --format json {filters}")).counts()
    };
    assert_eq!(counts(""), [1, 1, 1]);
    assert_eq!(counts("--name GOOD"), [1, 0, 0]);
    assert_eq!(counts("--name one --name two"), [1, 1, 0]);
    assert_eq!(counts("--tags slow"), [0, 1, 0]);
    assert_eq!(counts("--tags 'not @slow' --name bad"), [0, 0, 1]);
}

#[test]
fn a_run_that_tested_nothing_fails() {
    let folder = mixed();
    folder.cydiff("run f --name nothing").exits(1).says("nothing was tested");
    folder.cydiff("run f --tags ignore").exits(1).says("nothing was tested");
    folder
        .write("empty/readme.txt", "")
        .cydiff("run empty")
        .exits(2)
        .says("holds no .feature file");
}

#[test]
fn a_bad_file_does_not_hide_the_others() {
    let ran =
        mixed().write("f/a.feature", "Feature: a\nExamples:").cydiff("run f gone --format json");
    assert_eq!(ran.counts(), [1, 1, 1]);
    ran.exits(2).says("error: f/a.feature: line 2: `Examples:` must follow").says("error: gone: ");
}

#[test]
fn a_named_graph_is_found_above_the_feature() {
    let steps = "Feature: f\nBackground:\nGiven the docks graph\n".to_owned();
    let folder = Folder::new();
    folder
        .write("t/features/a/f.feature", steps + &scenario("s", "MATCH (n) RETURN count(n)", "2"));
    folder.cydiff("run t").exits(1).says("no graph named docks");
    folder.write("t/graphs/docks/docks.cypher", "CREATE (); CREATE ();").cydiff("run t").exits(0);
}

#[test]
fn a_dialect_tag_sets_our_evaluators_and_skips_other_engines() {
    let folder = Folder::new();
    let count = |cell| scenario("s", "UNWIND null AS n RETURN count(*)", cell);
    let tagged = |dialect| format!("@dialect:{dialect}\n{}", count("1"));
    folder.feature("f.feature", &[count("0"), tagged("formal")]);
    assert_eq!(folder.cydiff("run f.feature --format json").counts(), [2, 0, 0]);
    let served =
        format!("run f.feature --engine \"exec:'{}' serve\"", env!("CARGO_BIN_EXE_cydiff"));
    folder.cydiff(&served).exits(0).says("1 skipped: needs the dialect formal");
    folder.write("d.yaml", "extends: formal").feature("g.feature", &[tagged("d.yaml")]);
    folder.cydiff("run g.feature").exits(0);
    folder.cydiff("run g.feature --engine-dialect opencypher").exits(1);
}

#[test]
fn what_the_dialect_lacks_is_skipped_and_counted() {
    let folder = Folder::new();
    let scenarios =
        [scenario("a", "RETURN 1", "1"), scenario("b", "RETURN true XOR true", "false")];
    folder.feature("f.feature", &scenarios).write("d.yaml", "lacks: [xor]");
    folder.cydiff("run f.feature --dialect d.yaml").exits(0).says("1 skipped: this dialect lacks");
}

#[test]
fn an_engine_that_cannot_start_gives_status_3() {
    let ran = mixed().cydiff("run f --engine exec:./absent --format json");
    assert_eq!(ran.exits(3).says("cannot be reached").counts(), [0, 0, 3]);
}

#[test]
fn every_report_is_written() {
    let folder = mixed();
    let files =
        "--junit r/j.xml --cucumber r/c.json --markdown r/m.md --html r/h.html --json r/r.json";
    let ran = folder.cydiff(&format!("run f {files} --bug-reports -")).exits(1);
    assert!(ran.stdout.starts_with("## wrong values: RETURN 2 AS x\n"), "{}", ran.stdout);
    assert!(folder.read("r/j.xml").contains(r#"tests="3" failures="1" errors="0" skipped="1""#));
    assert!(folder.read("r/c.json").contains(r#""status":"failed""#));
    assert!(folder.read("r/m.md").contains("| deep | 0 | 1 | 1 | 0.0% |"));
    assert!(folder.read("r/h.html").contains("<tr><td>good<td>1<td>0<td>0<td>100.0%"));
    folder.cydiff("merge r/r.json").exits(1).says("1 passed, 1 failed, 1 skipped");
    folder.cydiff("run f --html f").exits(2).says("is a folder");
}

#[test]
fn a_closed_pipe_changes_nothing() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let folder = mixed();
    let output = folder.command("run f").stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!(Ran::from(output).exits(1).stderr, "");
}

#[test]
fn the_built_in_features_raise_no_alarm_on_a_right_outside_engine() {
    let command = format!("run --engine \"exec:'{}' serve\"", env!("CARGO_BIN_EXE_cydiff"));
    Folder::new().cydiff(&command).exits(0).says("only for cydiff's own evaluators");
}
