//! Finding the cause of a crash in what a program wrote.

use crate::is_hang;

const TAIL_BYTES: usize = 1024;
const REPORT_LINES: usize = 12;
const LINE_CHARS: usize = 200;

/// What starts the report of a crash in Rust, Go, Java, C, C++ and Python's own runtime.
const OPENINGS: [&str; 12] = [
    "panicked at",
    "panic: ",
    "has overflowed its stack",
    "memory allocation of",
    "fatal error",
    "Fatal Python error",
    "FATAL ERROR",
    "Exception in thread",
    "terminate called",
    "Assertion ",
    "ASSERTION FAILED",
    "Sanitizer",
];

/// The cause, with the gist of the program's report on its first line and the top of the stack
/// below. With no report in `recent`, it is followed by the end of the whole `log`, or of
/// `recent` after a hang, which nothing earlier explains.
pub(crate) fn explain(cause: &str, log: &str, recent: &str) -> String {
    let [whole, lines] =
        [log, recent].map(|text| Vec::from_iter(text.lines().filter(|it| !it.trim().is_empty())));
    // Redis may crash as it tidies up after a reply, and never outlives its report.
    let Some((gist, report)) = redis(&whole).or_else(|| opened(&lines)).or_else(|| python(&lines))
    else {
        return match tail(if is_hang(cause) { recent } else { log }.trim_end()) {
            "" => cause.into(),
            tail => format!("{cause}\nits standard error ends:\n{tail}"),
        };
    };
    let report = report.iter().take(REPORT_LINES).map(|line| format!("\n{}", short(line)));
    format!("{cause}: {}{}", short(gist.trim()), report.collect::<String>())
}

type Report<'a> = (String, Vec<&'a str>);

fn opened<'a>(lines: &[&'a str]) -> Option<Report<'a>> {
    let start = lines.iter().position(|line| OPENINGS.iter().any(|it| line.contains(it)))?;
    let (first, rest) = lines[start..].split_first()?;
    // Rust and C++ give the message on the next line. Rust's first line also numbers the thread.
    Some(match (first.split_once("panicked at "), rest) {
        (Some((_, place)), [message, rest @ ..]) if place.ends_with(':') => {
            (format!("{message} (panicked at {})", place.trim_end_matches(':')), rest.into())
        }
        (_, [message, rest @ ..]) if message.trim_start().starts_with("what():") => {
            (message.trim_start()["what():".len()..].into(), [&[*first], rest].concat())
        }
        _ => ((*first).into(), rest.into()),
    })
}

/// A traceback has the innermost call last, and then the exception.
fn python<'a>(lines: &[&'a str]) -> Option<Report<'a>> {
    let start = lines.iter().rposition(|line| line.starts_with("Traceback (most recent call"))? + 1;
    let end = start + lines[start..].iter().position(|line| !line.starts_with(' '))?;
    Some((lines[end].into(), lines[start.max(end.saturating_sub(REPORT_LINES))..end].into()))
}

/// Redis follows the stack with pages of statistics and settings, and marks the thread that failed.
fn redis<'a>(lines: &[&'a str]) -> Option<Report<'a>> {
    let lines = &lines[lines.iter().position(|line| line.contains("BUG REPORT START"))? + 1..];
    let after =
        |is_it: fn(&str) -> bool| Some(&lines[lines.iter().position(|it| is_it(it))? + 1..]);
    let stack = after(|line| line.ends_with(" *")).or_else(|| after(|line| line == "Backtrace:"));
    let frames = stack.unwrap_or_default().iter().take_while(|line| line.contains("[0x"));
    let name = |frame: &&'a str| frame.rsplit('/').next().unwrap_or(frame);
    let place = after(|line| line == "EIP:").and_then(<[_]>::first).map(name);
    let place = place.map(|frame| frame.split("[0x").next().unwrap_or(frame));
    let said = |line: &&'a str| line.split_once(" # ").map(|(_, said)| said);
    let assertion = lines.iter().filter_map(said).find(|said| said.starts_with("==> "));
    let reason = assertion.or_else(|| lines.iter().find_map(said))?;
    let gist = place.map_or(reason.into(), |place| format!("in {place}: {reason}"));
    Some((gist, frames.map(name).collect()))
}

fn short(line: &str) -> &str {
    line.char_indices().nth(LINE_CHARS).map_or(line, |(end, _)| &line[..end])
}

/// The last whole lines, or else the end of the last.
fn tail(log: &str) -> &str {
    let Some(cut) = log.len().checked_sub(TAIL_BYTES) else { return log };
    let tail = &log[log.ceil_char_boundary(cut)..];
    tail.split_once('\n').map_or(tail, |(_, whole_lines)| whole_lines)
}

#[test]
fn the_first_line_holds_the_cause_whatever_follows_it() {
    let noise = "a-setting yes\n".repeat(500);
    for (report, gist, frame) in [
        (
            "thread 'main' (71) panicked at src/sort.rs:3:5:\nno such row\n  0: sort::run\n",
            "no such row (panicked at src/sort.rs:3:5)",
            "sort::run",
        ),
        (
            "Exception in thread \"main\" java.lang.StackOverflowError\n\tat a.B.c(B.java:1)\n",
            "Exception in thread \"main\" java.lang.StackOverflowError",
            "a.B.c",
        ),
        (
            "terminate called after throwing 'std::out_of_range'\n  what():  map::at\n",
            "map::at",
            "std::out_of_range",
        ),
        (
            "Traceback (most recent call last):\n  File \"a.py\", line 2\n    f()\nKeyError: 'é'\n",
            "KeyError: 'é'",
            "a.py",
        ),
        (
            "=== REDIS BUG REPORT START ===\n7:M 10:00 # Redis crashed by signal: 11\nEIP:\n\
             /lib/graph.so(Record_Get+0x1)[0x7f]\n8 idle\n/lib/c.so(wait)[0x1]\n\n9 pool *\n\
             /lib/graph.so(Op_Consume+0x2)[0x7e]\n\n10 idle\n",
            "in graph.so(Record_Get+0x1): Redis crashed by signal: 11",
            "Op_Consume",
        ),
    ] {
        let log = format!("started\n{report}{noise}");
        let explained = explain("it ended", &log, &log);
        assert_eq!(explained.lines().next(), Some(&*format!("it ended: {gist}")));
        assert!(explained.contains(frame) && explained.len() < 500, "{explained}");
    }
}

#[test]
fn a_hang_is_not_explained_by_what_came_before_it() {
    assert_eq!(explain("no answer within 1s", "started\n", ""), "no answer within 1s");
}

#[test]
fn a_report_that_redis_began_before_the_statement_is_found() {
    let log = "=== REDIS BUG REPORT START ===\n7:M 10:00 # Redis crashed by signal: 11\nthe end\n";
    assert_eq!(explain("it ended", log, "the end\n"), "it ended: Redis crashed by signal: 11");
}
