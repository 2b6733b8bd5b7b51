//! Standard output and error. Styles reach only a terminal, and only if `NO_COLOR` is unset.

use std::fmt::Display;
use std::io::{ErrorKind, Write};

use anstyle::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;

use crate::exit::{Fatal, Result};

pub const BOLD: Style = Style::new().bold();
pub const RED: Style = AnsiColor::Red.on_default();
pub const GREEN: Style = AnsiColor::Green.on_default();
pub const YELLOW: Style = AnsiColor::Yellow.on_default();

/// Stands for the escape of our own styles until they are printed. Unicode keeps it for such use.
const OWN_ESCAPE: char = '\u{FDD0}';

/// The text in a style, for [`print`] or [`note`].
pub fn paint(style: Style, text: impl Display) -> String {
    let own = |code: String| code.replace('\u{1b}', &OWN_ESCAPE.to_string());
    format!("{}{text}{}", own(format!("{style}")), own(format!("{style:#}")))
}

/// Spells out each control character, so that an engine's words cannot drive the terminal.
fn for_terminal(text: impl Display) -> String {
    let text = text.to_string();
    let mut shown = String::with_capacity(text.len());
    for (offset, character) in text.char_indices() {
        match character {
            OWN_ESCAPE if starts_style(&text[offset + OWN_ESCAPE.len_utf8()..]) => {
                shown.push('\u{1b}');
            }
            '\n' | '\t' => shown.push(character),
            _ if character.is_control() => shown.extend(character.escape_default()),
            _ => shown.push(character),
        }
    }
    shown
}

fn starts_style(text: &str) -> bool {
    let is_parameter = |next: char| next.is_ascii_digit() || next == ';';
    text.strip_prefix('[')
        .is_some_and(|rest| rest.trim_start_matches(is_parameter).starts_with('m'))
}

/// A bar on standard error, if that is a terminal. It is wiped when it is dropped.
pub fn progress_bar(length: u64, unit: &'static str) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len} {msg}");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(length).with_style(style).with_message(unit)
}

/// Prints a line for people. A reader that has left, as `head` does, is no error.
pub fn print(text: impl Display) -> Result<()> {
    write_line(anstream::stdout().lock(), for_terminal(text)).map(drop)
}

/// Prints a line for programs, untouched, and says whether anyone still reads.
pub fn print_raw(text: impl Display) -> Result<bool> {
    write_line(std::io::stdout().lock(), text)
}

/// Prints the one object of `--format json`.
pub fn print_json(object: &impl Serialize) -> Result<()> {
    print_raw(serde_json::to_string(object).map_err(Fatal::usage)?).map(drop)
}

/// Prints a line of progress or advice on standard error.
pub fn note(text: impl Display) {
    // There is nowhere left to report a failure of standard error.
    let _ = write_line(anstream::stderr().lock(), for_terminal(text));
}

pub fn warning(text: impl Display) {
    note(format_args!("{}: {text}", paint(YELLOW.bold(), "warning")));
}

pub fn error(text: impl Display) {
    note(format_args!("{}: {text}", paint(RED.bold(), "error")));
}

fn write_line(mut stream: impl Write, text: impl Display) -> Result<bool> {
    match stream.write_all(format!("{text}\n").as_bytes()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(Fatal::usage(format_args!("cannot write the output: {error}"))),
    }
}
