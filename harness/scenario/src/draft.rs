//! Writing a case as a feature file.

use std::fmt::{self, Display, Formatter};

use cydiff_core::{Case, Outcome, Step};
use cydiff_model::{ErrorPattern, Graph, Map, Procedure, Table, Value};
use itertools::Itertools;

use crate::effects::SideEffects;
use crate::gherkin::ESCAPED;
use crate::notation::write_parameter;
use crate::{Shown, action, cell, signature, table_lines};

const FENCE: &str = "\"\"\"";

/// What a scenario asserts.
#[derive(Clone, Copy, Debug)]
pub enum Expected<'a> {
    /// One outcome, in the steps that any runner of the TCK knows. These cannot tell a date from its
    /// string, nor two entities that look alike from each other.
    /// Of a history, only the last result is written so, and the judge is asked about the rest.
    Exactly {
        /// The graph before the query.
        before: &'a Graph,
        /// The result, and the graph afterwards.
        outcome: &'a Outcome,
        /// Whether the order of the rows counts.
        ordered: bool,
    },
    /// Any outcome that the judge accepts.
    Allowed,
}

/// A feature file with one scenario, which `Display` writes.
#[derive(Clone, Debug)]
pub struct Draft<'a> {
    title: String,
    case: &'a Case,
    expected: Expected<'a>,
    comments: Vec<String>,
    tags: Vec<String>,
}

impl<'a> Draft<'a> {
    /// A scenario, and a feature, with this title.
    pub fn new(title: impl Display, case: &'a Case, expected: Expected<'a>) -> Self {
        let title = one_line(&title.to_string());
        let draft = Self { title, case, expected, comments: Vec::new(), tags: Vec::new() };
        if case.tuning == 0 { draft } else { draft.tag(format!("tuning:{}", case.tuning)) }
    }

    /// Names a built-in dialect, or a file relative to the feature file.
    pub fn dialect(self, name: &str) -> Self {
        self.tag(format!("dialect:{name}"))
    }

    /// Adds a tag, given without its `@`. White space in it becomes `_`.
    pub fn tag(mut self, name: impl Display) -> Self {
        self.tags.push(format!("@{}", one_line(&name.to_string()).replace(' ', "_")));
        self
    }

    /// Adds lines to the comment at the top of the file.
    pub fn comment(mut self, text: impl Display) -> Self {
        let text = text.to_string();
        self.comments.extend(text.lines().map(|line| line.replace(char::is_control, " ")));
        self
    }

    fn given(&self, f: &mut Formatter) -> fmt::Result {
        match (self.case.is_history(), self.case.blind) {
            (false, _) => writeln!(f, "    Given an empty graph")?,
            (true, false) => writeln!(f, "    Given {}", action::HISTORY)?,
            (true, true) => writeln!(f, "    Given {}{}", action::HISTORY, action::BLIND)?,
        }
        self.case.procedures.iter().try_for_each(|declared| procedure(f, declared))?;
        for statement in &self.case.setup {
            doc_step(f, "And having executed:", statement)?;
        }
        self.case.steps.iter().try_for_each(|it| step(f, it))
    }
}

fn step(f: &mut Formatter, step: &Step) -> fmt::Result {
    let (words, text) = match step {
        Step::Query(text, params) => return query(f, text, params),
        Step::Schema(statement) => (action::SCHEMA, Some(statement.to_string())),
        Step::Neutral(text) => (action::NEUTRAL, Some(text.clone())),
        Step::Prefix(text) => (action::PREFIX, Some(text.clone())),
        Step::Begin => (action::BEGIN, None),
        Step::Commit => (action::COMMIT, None),
        Step::RollBack => (action::ROLL_BACK, None),
        Step::Restart => (action::RESTART, None),
        _ => ("an empty graph", None),
    };
    match text {
        Some(text) => doc_step(f, &format!("And {words}:"), &text),
        None => writeln!(f, "    And {words}"),
    }
}

fn query(f: &mut Formatter, text: &str, params: &Map) -> fmt::Result {
    if !params.is_empty() {
        let rows = params.iter().map(|(name, it)| vec![name.to_string(), write_parameter(it)]);
        table_step(f, "And parameters are:", rows)?;
    }
    doc_step(f, "When executing query:", text)
}

impl Display for Draft<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        for comment in &self.comments {
            writeln!(f, "{}", format!("# {comment}").trim_end())?;
        }
        writeln!(f, "Feature: {}\n", self.title)?;
        if !self.tags.is_empty() {
            writeln!(f, "  {}", self.tags.join(" "))?;
        }
        writeln!(f, "  Scenario: {}", self.title)?;
        self.given(f)?;
        query(f, &self.case.query, &self.case.params)?;
        let is_history = self.case.is_history();
        if is_history {
            writeln!(f, "    Then {}", action::JUDGED)?;
        }
        match self.expected {
            Expected::Allowed if is_history => Ok(()),
            Expected::Allowed => writeln!(f, "    Then {}", action::ALLOWED),
            Expected::Exactly { outcome: Outcome { result: Err(error), .. }, .. } => {
                let expected = ErrorPattern::of(error).to_string();
                writeln!(f, "    Then a {}", expected.replacen(" at ", " should be raised at ", 1))
            }
            Expected::Exactly {
                before,
                outcome: Outcome { result: Ok(table), graph },
                ordered,
            } => {
                result(f, table, ordered)?;
                if is_history { Ok(()) } else { changes(f, before, graph) }
            }
        }
    }
}

fn procedure(f: &mut Formatter, procedure: &Procedure) -> fmt::Result {
    let fields = procedure.inputs.iter().chain(&procedure.outputs);
    let header = fields.map(|field| field.name.to_string()).collect();
    let rows = procedure.rows.iter().map(|row| row.iter().map(write_parameter).collect());
    let step = format!("And there exists a procedure {}:", one_line(&signature::write(procedure)));
    table_step(f, &step, [header].into_iter().chain(rows))
}

fn result(f: &mut Formatter, table: &Table, ordered: bool) -> fmt::Result {
    if table.columns.is_empty() {
        return writeln!(f, "    Then the result should be empty");
    }
    let Shown { columns, rows, .. } = Shown::table(table);
    let order = if ordered { "in order" } else { "in any order" };
    table_step(
        f,
        &format!("Then the result should be, {order}:"),
        [columns].into_iter().chain(rows),
    )
}

/// The counts of side effects do not say what was written, so control queries read it back.
fn changes(f: &mut Formatter, before: &Graph, after: &Graph) -> fmt::Result {
    let effects = SideEffects::between(before, after);
    if before == after {
        return writeln!(f, "    And no side effects");
    } else if effects != SideEffects::default() && !effects.depend_on_ids() {
        table_step(f, "And the side effects should be:", effects.rows())?;
    }
    let mut control = |query, columns: &[&str], rows| {
        let columns = columns.iter().map(|&name| name.into()).collect();
        doc_step(f, "When executing control query:", query)?;
        result(f, &Table { columns, rows, entities: after.clone() }, false)
    };
    control("MATCH (n) RETURN n", &["n"], after.nodes.keys().map(|&id| vec![id.into()]).collect())?;
    if before.relationships.is_empty() && after.relationships.is_empty() {
        return Ok(());
    }
    let relationships = after.relationships.iter().map(|(&id, relationship)| -> Vec<Value> {
        vec![relationship.source.into(), id.into(), relationship.target.into()]
    });
    control("MATCH (a)-[r]->(b) RETURN a, r, b", &["a", "r", "b"], relationships.collect())
}

fn table_step(
    f: &mut Formatter,
    step: &str,
    rows: impl IntoIterator<Item = Vec<String>>,
) -> fmt::Result {
    writeln!(f, "    {step}")?;
    let escape = |row: Vec<String>| row.iter().map(|text| cell::escape(text)).collect();
    let rows = rows.into_iter().map(escape).collect_vec();
    table_lines(&rows).iter().try_for_each(|line| writeln!(f, "      {line}"))
}

/// Text that Gherkin's own escape would not bring back unchanged is written as a cell is.
fn doc_step(f: &mut Formatter, step: &str, text: &str) -> fmt::Result {
    let is_plain = !text.contains(FENCE)
        && !text.contains(r#"\"\"\""#)
        && !text.contains(|next: char| next.is_control() && !"\n\t".contains(next));
    let (media_type, text) = match is_plain {
        true => ("", text.to_owned()),
        false => (ESCAPED, cell::escape(text).replace('"', r"\u{22}")),
    };
    writeln!(f, "    {step}\n      {FENCE}{media_type}")?;
    for line in text.split('\n') {
        writeln!(f, "{}{line}", if line.is_empty() { "" } else { "      " })?;
    }
    writeln!(f, "      {FENCE}")
}

fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ").split_whitespace().join(" ")
}
