//! One line that says what is wrong.

use cydiff_core::Divergence;
use cydiff_scenario::Shown;
use itertools::Itertools;

use crate::workaround::Workaround;
use crate::{Class, Finding, history};

const LONGEST_VALUE: usize = 36;
const LONGEST_MESSAGE: usize = 70;
const LONGEST_QUERY: usize = 120;

/// What is wrong, and then the query. `change` tells how the two graphs differ afterwards.
pub(crate) fn of(finding: &Finding, change: Option<String>) -> String {
    let Finding { cause, expected, observed, .. } = finding;
    let explained = finding.explained_by.as_deref().and_then(|it| it.split(" (as under").next());
    let mended = cause.telling_workaround().and_then(Workaround::named).and_then(|it| it.symptom);
    let message = observed.error.as_deref().map(|error| cut(error, LONGEST_MESSAGE));
    let due = || format!("{} is due", cause.gist.as_deref().unwrap_or("an error"));
    let what = match (explained.or(mended), message, finding.kind) {
        (_, Some(_), _) if cause.class == Class::Breakdown => {
            let error = observed.error.as_deref().unwrap_or_default();
            cut(&cause_of_crash(error), LONGEST_MESSAGE)
        }
        _ if cause.is_after_an_error() => "a query that fails keeps its writes".into(),
        (Some(symptom), ..) if cause.class != Class::Unsupported => symptom.into(),
        (_, Some(message), Divergence::WrongSetup) => format!("the set-up fails with “{message}”"),
        (_, Some(message), Divergence::WrongError) => format!("“{message}” where {}", due()),
        (_, Some(message), kind) if kind != Divergence::WrongGraph => format!("“{message}”"),
        (.., Divergence::MissingError) => format!("no error where {}", due()),
        (.., Divergence::WrongGraph | Divergence::WrongSetup) => {
            change.unwrap_or_else(|| finding.kind.to_string())
        }
        (.., Divergence::WrongOrder) => "the rows come in the wrong order".into(),
        _ => difference(expected, observed, finding.ordered).unwrap_or(finding.kind.to_string()),
    };
    let statement = match finding.kind {
        Divergence::WrongSetup => finding.setup.last().unwrap_or(&finding.query),
        _ => &finding.query,
    };
    let course = match history::course(&cause.constructs).join(", ") {
        _ if !cause.constructs.contains(history::HISTORY) => String::new(),
        course if course.is_empty() => " (in a history)".into(),
        course => format!(" (in a history: {course})"),
    };
    format!("{what}{course}: {}", cut(&statement.split_whitespace().join(" "), LONGEST_QUERY))
}

/// Without how cydiff came to notice it, as in `the connection was lost; the server ended with…`.
fn cause_of_crash(error: &str) -> String {
    let line = error.lines().next().unwrap_or_default();
    let line = line.trim_start_matches("the engine broke down: ");
    let cause = line.split_once(" ended with ").map_or(line, |(_, rest)| rest);
    let signal =
        cause.strip_prefix("signal: ").and_then(|it| it.split_once('(')?.1.split_once(')'));
    match signal {
        // Redis gives the place, and then the signal again.
        Some((name, rest)) if let Some(place) = rest.strip_prefix(": in ") => {
            format!("{name} in {}", place.split(": ").next().unwrap_or(place))
        }
        Some((name, rest)) => format!("{name}{rest}"),
        None => cause.into(),
    }
}

/// Such as `null in place of false`.
fn difference(expected: &Shown, observed: &Shown, ordered: bool) -> Option<String> {
    if expected.columns != observed.columns {
        let [ours, theirs] = [expected, observed].map(|it| format!("({})", it.columns.join(", ")));
        return Some(format!("the columns {}", in_place_of(&theirs, &ours)));
    }
    if expected.rows.len() != observed.rows.len() {
        return Some(format!(
            "{} in place of {}",
            counted(observed.rows.len(), "row"),
            expected.rows.len()
        ));
    }
    let (mut ours, mut theirs) = (expected.rows.iter().collect_vec(), Vec::new());
    for row in &observed.rows {
        match ours.iter().position(|it| *it == row).filter(|_| !ordered) {
            Some(position) => drop(ours.remove(position)),
            None => theirs.push(row),
        }
    }
    let mut cells = ours.into_iter().flatten().zip(theirs.into_iter().flatten());
    cells.find(|(ours, theirs)| ours != theirs).map(|(ours, theirs)| in_place_of(theirs, ours))
}

/// Long values are cut so that their first difference shows.
pub(crate) fn in_place_of(theirs: &str, ours: &str) -> String {
    let common = theirs.chars().zip(ours.chars()).take_while(|(one, other)| one == other).count();
    let [theirs, ours] = [theirs, ours].map(|text| match common < LONGEST_VALUE {
        true => cut(text, LONGEST_VALUE),
        false => {
            let rest: String = text.chars().skip(common - LONGEST_VALUE / 3).collect();
            format!("…{}", cut(&rest, LONGEST_VALUE))
        }
    });
    format!("{theirs} in place of {ours}")
}

pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The start of a text's first line.
fn cut(text: &str, longest: usize) -> String {
    let line = text.trim_start().lines().next().unwrap_or_default();
    match line.char_indices().nth(longest) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::{cause_of_crash, in_place_of};

    #[test]
    fn a_crash_is_named_by_its_signal_and_its_place() {
        for (status, cause) in [
            ("signal: 11 (SIGSEGV): in e.so(get+0x1): it crashed", "SIGSEGV in e.so(get+0x1)"),
            ("signal: 6 (SIGABRT): map::at", "SIGABRT: map::at"),
            ("exit status: 101: no such row", "exit status: 101: no such row"),
        ] {
            assert_eq!(cause_of_crash(&format!("it ended with {status}\nframes")), cause);
        }
    }

    #[test]
    fn long_values_show_their_difference() {
        let [theirs, ours] = ["1", "2"].map(|last| format!("[{}{last}]", "0, ".repeat(50)));
        assert_eq!(in_place_of(&theirs, &ours), "…0, 0, 0, 0, 1] in place of …0, 0, 0, 0, 2]");
    }
}
