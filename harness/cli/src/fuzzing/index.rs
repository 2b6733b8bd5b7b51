//! A list of problems that fits on a screen: the first few in full, and then a line each.

use cydiff_report::listed_in_index;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::describe::printable;
use crate::output::{BOLD, paint};

/// Unasked, so many entries are shown in full, and together they take so many lines.
const MOST_IN_FULL: usize = 3;
const MOST_FULL_LINES: usize = 24;
/// Unasked, the index has so many lines, each of so many characters.
const MOST_LINES: usize = 40;
const LONGEST_TITLE: usize = 130;

/// Which problems to show in full.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Output")]
pub struct ShowOptions {
    /// Show these in full: numbers or classes from the index, such as 4,7 or crash
    #[arg(long, value_name = "N|CLASS", value_delimiter = ',')]
    pub show: Vec<String>,

    /// Show everything in full
    #[arg(long, short)]
    pub verbose: bool,

    /// Whether `cydiff show` can give the findings afterwards.
    #[arg(skip)]
    pub is_kept: bool,
}

/// One problem. Its number is its place in the list, from 1.
#[derive(Serialize, Deserialize)]
pub struct Entry {
    /// One word, which `--show` takes.
    pub class: String,
    /// How often it was met.
    pub count: u64,
    pub title: String,
    /// All that there is to say of it, ready to print.
    pub full: String,
}

impl ShowOptions {
    /// The entries that were asked for or else the first few, and then the index. `how` tells the
    /// reader how to ask for more.
    pub fn blocks(&self, entries: &[Entry], how: &str) -> Vec<String> {
        let mut blocks = self.in_full(entries);
        if entries.len() > 1 || blocks.len() < entries.len() {
            let hint = (blocks.len() < entries.len()).then(|| how.to_owned());
            blocks.push(self.index(entries).into_iter().chain(hint).join("\n") + "\n");
        }
        blocks.extend(self.complaints(entries));
        blocks
    }

    /// One for each word of `--show` that names no entry.
    pub fn complaints(&self, entries: &[Entry]) -> impl Iterator<Item = String> {
        let idle =
            self.show.iter().filter(move |word| !(1..).zip(entries).any(|it| names(word, it)));
        idle.map(|word| format!("nothing has the number or class `{word}`"))
    }

    /// The full texts, without the index.
    pub fn in_full(&self, entries: &[Entry]) -> Vec<String> {
        if self.verbose || !self.show.is_empty() {
            let is_asked = |entry: &(usize, &Entry)| {
                self.verbose || self.show.iter().any(|word| names(word, *entry))
            };
            return (1..).zip(entries).filter(is_asked).map(|(_, it)| it.full.clone()).collect();
        }
        let mut lines = 0;
        let fitting = entries.iter().take(MOST_IN_FULL).enumerate().take_while(|(place, entry)| {
            lines += entry.full.lines().count() + 1;
            lines <= MOST_FULL_LINES || *place == 0
        });
        fitting.map(|(_, entry)| entry.full.clone()).collect()
    }

    fn index(&self, entries: &[Entry]) -> Vec<String> {
        let most = if self.verbose { entries.len() } else { MOST_LINES.min(entries.len()) };
        let is_listed = listed_in_index(entries.iter().map(|entry| &*entry.class), most);
        let (listed, rest): (Vec<_>, Vec<_>) =
            (1..).zip(entries).partition(|(number, _)| is_listed[number - 1]);
        let width = listed.iter().map(|(_, entry)| entry.class.len()).max().unwrap_or(0);
        let line = |(number, Entry { class, count, title, .. }): (usize, &Entry)| {
            format!(
                "{number:>3}  {} {count:>5}×  {}",
                paint(BOLD, format!("{class:width$}")),
                cut(title)
            )
        };
        let mut lines = listed.into_iter().map(line).collect_vec();
        if !rest.is_empty() {
            let classes = rest.iter().map(|(_, entry)| &entry.class).dedup_with_count();
            let classes = classes.map(|(count, class)| format!("{count} {class}")).join(", ");
            lines.push(format!("     and {} more: {classes}", rest.len()));
        }
        lines
    }
}

fn names(word: &str, (number, entry): (usize, &Entry)) -> bool {
    word == entry.class || word.parse() == Ok(number)
}

/// A text as one line that a wide terminal can hold.
pub fn cut(text: &str) -> String {
    let line = printable(&text.split_whitespace().join(" "));
    match line.char_indices().nth(LONGEST_TITLE) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}
