//! A run that is told to stop.

use std::fs::File;
use std::process::{Command, Stdio};

use crate::support::{Folder, Ran, scenario};

#[test]
fn a_signal_ends_an_endless_run_with_a_full_report() {
    let endless =
        "UNWIND range(1, 99999) AS a RETURN sum(reduce(s = 0, b IN range(1, 999999) | s + a % b))";
    for signal in ["-INT", "-TERM"] {
        let folder = Folder::new();
        let waits = scenario("endless", endless, "0")
            .replace("    When", "    Given the g graph\n    When");
        folder.feature("f.feature", &[scenario("first", "RETURN 1", "1"), waits]);
        // Opening this pipe shows that the run has come to its second scenario.
        assert!(Command::new("mkfifo").arg(folder.path("g.cypher")).status().unwrap().success());
        let mut command = folder.command("run f.feature --jobs 1 --format json --junit j.xml");
        let child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        File::create(folder.path("g.cypher")).unwrap();
        let kill = format!("kill {signal} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        let ran =
            Ran::from(child.wait_with_output().unwrap()).exits(1).says("the run was interrupted");
        assert_eq!(ran.counts(), [1, 0, 1]);
        assert!(folder.read("j.xml").ends_with("</testsuites>\n"));
    }
}

/// It never answers a query. It opens the pipe `asked` to show that one has come.
const SILENT: &str = r#"while read -r line; do case $line in
    *'"hello"'*) echo '{"protocol":1}' ;;
    *'"reset"'*) echo '{}' ;;
    *) : > asked; sleep 9999 ;;
esac; done"#;

#[test]
fn neither_a_signal_nor_the_end_of_the_time_waits_for_a_statement() {
    let engine = "--engine 'exec:sh adapter.sh' --timeout 2h";
    for (command, cause) in [("probe", "was not probed"), ("fuzz --no-probe -j1", "interrupted")] {
        let folder = Folder::new();
        folder.write("adapter.sh", SILENT);
        assert!(Command::new("mkfifo").arg(folder.path("asked")).status().unwrap().success());
        let mut command = folder.command(&format!("{command} {engine} --time 2h"));
        let child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        File::open(folder.path("asked")).unwrap();
        let kill = format!("kill {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        Ran::from(child.wait_with_output().unwrap()).exits(1).says(cause);
    }
    let folder = Folder::new();
    folder.write("adapter.sh", SILENT);
    folder.cydiff(&format!("probe {engine} --time 1ms")).exits(1).says("was not probed");
}
