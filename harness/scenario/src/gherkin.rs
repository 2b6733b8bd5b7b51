//! The reader of feature files.
//!
//! The `gherkin` crate loses TCK scenarios: it refuses `\'` in a cell, and takes `<= <rhs>` for a
//! placeholder. This one keeps unknown escapes, and fills in only the declared columns.

use cydiff_model::closest;

use crate::{Feature, Scenario, Step, action, cell};

/// A feature file's outlines and backgrounds may expand to this many bytes.
const MOST_EXPANDED_BYTES: usize = 256 << 20;

const KEYWORDS: [&str; 6] = ["Given", "When", "Then", "And", "But", "*"];

/// The media type of a doc string that is written with the escapes of a cell.
pub(crate) const ESCAPED: &str = "escaped";

/// Why a feature file cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {message}")]
#[non_exhaustive]
pub struct ParseError {
    /// From 1.
    pub line: usize,
    /// The cause.
    pub message: String,
}

type Result<T> = std::result::Result<T, ParseError>;

fn fail<T>(line: usize, message: impl Into<String>) -> Result<T> {
    Err(ParseError { line, message: message.into() })
}

/// Reads a feature file. A step's wording is not checked until it is played.
pub fn parse(text: &str) -> Result<Feature> {
    let text = text.trim_start_matches('\u{FEFF}');
    if text.trim().is_empty() {
        return fail(1, "the file is empty");
    }
    assemble(Reader { lines: (1..).zip(text.lines()) }.sections()?)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Heading {
    Feature,
    Rule,
    Background,
    Scenario,
    Outline,
    Examples,
}

/// A heading and what stands under it, up to the next one.
struct Section {
    heading: Heading,
    name: String,
    line: usize,
    tags: Vec<String>,
    steps: Vec<Step>,
    rows: Vec<(usize, Vec<String>)>,
}

fn heading(line: &str) -> Option<(Heading, &str)> {
    let (keyword, name) = line.split_once(':')?;
    let heading = match keyword.trim_end() {
        "Feature" | "Ability" | "Business Need" => Heading::Feature,
        "Rule" => Heading::Rule,
        "Background" => Heading::Background,
        "Scenario" | "Example" => Heading::Scenario,
        "Scenario Outline" | "Scenario outline" | "Scenario Template" => Heading::Outline,
        "Examples" | "Scenarios" => Heading::Examples,
        _ => return None,
    };
    Some((heading, name.trim()))
}

fn step(line: usize, text: &str) -> Option<Step> {
    let (keyword, text) = text.split_once(char::is_whitespace)?;
    let step =
        || Step { keyword: keyword.into(), text: text.trim().into(), line, ..Step::default() };
    KEYWORDS.contains(&keyword).then(step)
}

/// Whether a line would be a step, had it the right keyword. Prose such as "Needs an empty graph"
/// is told from it by having neither a word like a keyword nor a colon.
fn is_misspelt_step(text: &str) -> bool {
    let (first, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    let unspaced = KEYWORDS.iter().find_map(|keyword| text.strip_prefix(keyword));
    let is_like_a_keyword = closest(first, KEYWORDS).is_some();
    unspaced.is_some_and(|rest| action::is_known(rest.trim_start_matches(':').trim()))
        || (action::is_known(rest.trim()) && (is_like_a_keyword || text.contains(':')))
        || (action::is_known(text) && text.contains(':'))
}

fn tags(line: usize, text: &str) -> Result<Vec<String>> {
    let spaced = text.replace('@', " @");
    let words = spaced.split_whitespace().take_while(|word| !word.starts_with('#'));
    let tag = |word: &str| match word.strip_prefix('@') {
        Some(tag) if tag.strip_prefix("tuning:").is_some_and(|n| n.parse::<u64>().is_err()) => {
            fail(line, format!("`{word}` needs a whole number"))
        }
        Some(tag) => Ok(tag.to_owned()),
        None => fail(line, format!("`{word}` is not a tag: a tag starts with @")),
    };
    words.map(tag).collect()
}

fn row(line: usize, text: &str, first: Option<&Vec<String>>) -> Result<Vec<String>> {
    let Some(cells) = cell::split_row(text) else { return fail(line, "a row must end with |") };
    match first.map(Vec::len) {
        Some(width) if width != cells.len() => fail(
            line,
            format!(
                "this row has {} cells, and its table's first has {width} (write a | in a cell as \\|)",
                cells.len()
            ),
        ),
        _ => Ok(cells),
    }
}

struct Reader<Lines> {
    lines: Lines,
}

impl<'a, Lines: Iterator<Item = (usize, &'a str)>> Reader<Lines> {
    fn sections(mut self) -> Result<Vec<Section>> {
        let (mut sections, mut waiting_tags) = (Vec::new(), Vec::new());
        while let Some((line, whole)) = self.lines.next() {
            let text = whole.trim();
            if text.is_empty() || text.starts_with('#') {
                continue;
            } else if text.starts_with('@') {
                waiting_tags.extend(tags(line, text)?);
            } else if let Some((heading, name)) = heading(text) {
                let (name, tags) = (name.into(), std::mem::take(&mut waiting_tags));
                sections.push(Section { heading, name, line, tags, steps: vec![], rows: vec![] });
            } else {
                match sections.last_mut() {
                    None => return fail(line, "expected `Feature:`"),
                    Some(_) if !waiting_tags.is_empty() => {
                        return fail(
                            line,
                            "expected `Scenario:` or another heading after the tags",
                        );
                    }
                    Some(section) => self.content(section, line, whole)?,
                }
            }
        }
        Ok(sections)
    }

    /// A line under a heading: a row, a doc string, a step or a description.
    fn content(&mut self, section: &mut Section, line: usize, whole: &str) -> Result<()> {
        let text = whole.trim();
        let takes_steps =
            matches!(section.heading, Heading::Background | Heading::Scenario | Heading::Outline);
        let is_description = section.steps.is_empty() && section.rows.is_empty();
        let fence = ["\"\"\"", "```"].into_iter().find(|fence| text.starts_with(fence));
        match (section.steps.last_mut(), fence, step(line, text)) {
            (Some(step), ..) if text.starts_with('|') => {
                step.table.push(row(line, text, step.table.first())?);
            }
            _ if text.starts_with('|') && section.heading == Heading::Examples => {
                let first = section.rows.first().map(|(_, cells)| cells);
                section.rows.push((line, row(line, text, first)?));
            }
            (Some(step), Some(fence), _) if step.doc_string.is_none() => {
                step.doc_string = Some(self.doc_string(line, whole, fence)?);
            }
            (Some(_), Some(_), _) => return fail(line, "a step takes only one doc string"),
            (.., Some(step)) if takes_steps => section.steps.push(step),
            // Otherwise a misspelt heading would turn its whole scenario into a description.
            (.., Some(step)) if action::is_known(&step.text) => {
                return fail(line, "this step is not under a `Scenario:` or a `Background:`");
            }
            _ if takes_steps && (fence.is_some() || text.starts_with('|')) => {
                return fail(line, "a table or a doc string must follow a step");
            }
            _ if is_misspelt_step(text) => {
                return fail(
                    line,
                    "a step starts with `Given`, `When`, `Then`, `And`, `But` or `*`",
                );
            }
            _ if is_description => {}
            _ => return fail(line, "expected a step, a table's row or a heading"),
        }
        Ok(())
    }

    fn doc_string(&mut self, line: usize, opening: &str, fence: &str) -> Result<String> {
        let indent = opening.chars().take_while(|character| character.is_whitespace()).count();
        let media_type = opening.trim()[fence.len()..].trim();
        if let Some(text) = media_type.strip_suffix(fence) {
            return Ok(text.into());
        }
        let mut lines = Vec::new();
        for (_, text) in self.lines.by_ref() {
            if text.trim() == fence {
                let text = lines.join("\n");
                let escaped_fence: String = fence.chars().flat_map(|mark| ['\\', mark]).collect();
                return Ok(match media_type {
                    ESCAPED => cell::unescape(&text),
                    _ => text.replace(&escaped_fence, fence),
                });
            }
            let margin = text.chars().take(indent).take_while(|space| space.is_whitespace());
            lines.push(&text[margin.map(char::len_utf8).sum()..]);
        }
        fail(line, format!("this doc string has no closing {fence} on a line of its own"))
    }
}

/// The tags and the background that a feature or a rule gives to its scenarios.
#[derive(Clone, Default)]
struct Scope {
    tags: Vec<String>,
    background: Vec<Step>,
}

fn assemble(sections: Vec<Section>) -> Result<Feature> {
    let mut sections = sections.into_iter().peekable();
    let Some(first) = sections.next() else { return Ok(Feature::default()) };
    if first.heading != Heading::Feature {
        return fail(first.line, "expected `Feature:`");
    }
    let mut outer = Scope { tags: first.tags, background: Vec::new() };
    let mut rule: Option<Scope> = None;
    let mut expansion = Expansion { scenarios: Vec::new(), room: MOST_EXPANDED_BYTES };
    let mut previous = Heading::Feature;
    while let Some(section) = sections.next() {
        let (heading, line) = (section.heading, section.line);
        match heading {
            Heading::Feature => return fail(line, "a file holds only one `Feature:`"),
            Heading::Examples => return fail(line, "`Examples:` must follow a scenario"),
            Heading::Rule => rule.insert(outer.clone()).tags.extend(section.tags),
            Heading::Background if matches!(previous, Heading::Feature | Heading::Rule) => {
                rule.as_mut().unwrap_or(&mut outer).background.extend(section.steps);
            }
            Heading::Background => {
                return fail(line, "`Background:` must come first in its feature or rule");
            }
            Heading::Scenario | Heading::Outline => {
                let next = || sections.next_if(|next| next.heading == Heading::Examples);
                let examples: Vec<_> = std::iter::from_fn(next).collect();
                expansion.add(rule.as_ref().unwrap_or(&outer), &section, &examples)?;
            }
        }
        previous = heading;
    }
    Ok(Feature { name: first.name, scenarios: expansion.scenarios })
}

struct Expansion {
    scenarios: Vec<Scenario>,
    /// The bytes that they may still take.
    room: usize,
}

/// An example's values, by the names of their columns.
type Example<'a> = [(&'a String, &'a String)];

impl Expansion {
    fn add(&mut self, scope: &Scope, section: &Section, examples: &[Section]) -> Result<()> {
        if section.heading == Heading::Scenario && examples.is_empty() {
            let scenario = self.scenario(scope, section, &[])?;
            self.scenarios.push(scenario);
            return Ok(());
        }
        let mut count = 0;
        for table in examples {
            let Some(((_, header), rows)) = table.rows.split_first() else { continue };
            for (line, cells) in rows {
                let example: Vec<_> = header.iter().zip(cells).collect();
                let mut scenario = self.scenario(scope, section, &example)?;
                scenario.tags.extend(table.tags.iter().cloned());
                count += 1;
                self.scenarios.push(Scenario { line: *line, example: Some(count), ..scenario });
            }
        }
        if count == 0 { fail(section.line, "this outline has no examples") } else { Ok(()) }
    }

    fn scenario(
        &mut self,
        scope: &Scope,
        section: &Section,
        example: &Example,
    ) -> Result<Scenario> {
        let own = section.steps.iter().map(|step| (step, example));
        let steps = scope.background.iter().map(|step| (step, &[][..])).chain(own);
        let steps = steps.map(|(step, example)| self.step(step, example)).collect::<Result<_>>()?;
        let tags = scope.tags.iter().chain(&section.tags);
        let tags = tags.map(|tag| self.fill(section.line, tag, &[])).collect::<Result<_>>()?;
        let name = self.fill(section.line, &section.name, example)?;
        Ok(Scenario { name, line: section.line, example: None, tags, steps })
    }

    fn step(&mut self, step: &Step, example: &Example) -> Result<Step> {
        let mut step = step.clone();
        let cells = step.table.iter_mut().flatten();
        for text in cells.chain(&mut step.doc_string).chain([&mut step.text]) {
            *text = self.fill(step.line, text, example)?;
        }
        Ok(step)
    }

    /// Replaces each `<column>` in one pass, so that a value is never taken for a placeholder.
    fn fill(&mut self, line: usize, text: &str, example: &Example) -> Result<String> {
        let (mut filled, mut rest) = (String::new(), text);
        while let Some((before, after)) = rest.split_once('<')
            && filled.len() <= self.room
        {
            let placeholder = example.iter().find_map(|(column, value)| {
                Some((value.as_str(), after.strip_prefix(column.as_str())?.strip_prefix('>')?))
            });
            let (value, after) = placeholder.unwrap_or(("<", after));
            filled.extend([before, value]);
            rest = after;
        }
        filled += rest;
        let Some(room) = self.room.checked_sub(filled.len() + size_of::<Step>()) else {
            let limit = MOST_EXPANDED_BYTES >> 20;
            return fail(line, format!("the file expands to more than {limit} MiB of scenarios"));
        };
        self.room = room;
        Ok(filled)
    }
}
