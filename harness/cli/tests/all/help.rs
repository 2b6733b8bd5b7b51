//! `--help` and shell completions.

use crate::support::Folder;

#[test]
fn every_command_has_examples_and_completions() {
    let folder = Folder::new();
    let help = folder.cydiff("--help").exits(0).stdout;
    let completions = folder.cydiff("completions bash").exits(0).stdout;
    let lines = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let lines = lines.take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("   "));
    let commands: Vec<_> = lines.filter_map(|line| line.split_whitespace().next()).collect();
    assert!(commands.contains(&"gate"), "{help}");
    for command in commands.into_iter().filter(|command| *command != "help") {
        folder.cydiff(&format!("{command} --help")).exits(0).says("Example");
        assert!(completions.contains(&format!("cydiff,{command})")), "{command}");
    }
}
