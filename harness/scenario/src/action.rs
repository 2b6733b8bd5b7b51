//! What a step asks for, in the wordings of all TCK releases and of vendors' copies.

use std::sync::LazyLock;

use cydiff_core::Step as Control;
use cydiff_model::{ErrorPattern, Graph, Map, Phase, Procedure, Table, Value, closest};
use cydiff_syntax::schema::SchemaStatement;
use regex::{Captures, Regex};

use crate::compare::Order;
use crate::effects::SideEffects;
use crate::{Step, parse_parameter, parse_value, signature};

#[derive(Debug)]
pub enum Action {
    EmptyGraph,
    NamedGraph(String),
    Setup(String),
    Parameters(Map),
    Procedure(Procedure),
    Query(String),
    ControlQuery(String),
    /// A step of a history that is no query.
    Control(Control),
    /// The steps from here on are gathered, until `JudgeHistory` runs them.
    History {
        blind: bool,
    },
    JudgeHistory,
    Expect(Expectation),
}

#[derive(Debug)]
pub enum Expectation {
    Rows(Table, Order),
    NoRows,
    Error(ErrorPattern),
    SideEffects(SideEffects),
    /// Whatever the judge accepts.
    Allowed,
}

type Result<T = Action> = std::result::Result<T, String>;

struct Wording {
    /// Today's form, which is suggested for a step that is nearly it.
    example: &'static str,
    pattern: Regex,
    takes: Takes,
    read: fn(&Captures, &Step) -> Result,
}

/// What may stand under a step. Anything else would go unchecked, so it is refused.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Takes {
    Nothing,
    DocString,
    Table,
}

pub const ALLOWED: &str = "the outcome should be one that the language allows";
pub const HISTORY: &str = "a history";
pub const BLIND: &str = " in which the graph is not read back";
pub const JUDGED: &str = "each step should do what the language allows";
pub const SCHEMA: &str = "the schema is changed by";
pub const BEGIN: &str = "a transaction begins";
pub const COMMIT: &str = "the transaction is committed";
pub const ROLL_BACK: &str = "the transaction is rolled back";
pub const NEUTRAL: &str = "running what changes no answer";
pub const PREFIX: &str = "the next query has the prefix";
pub const RESTART: &str = "the engine is restarted";

static WORDINGS: LazyLock<Vec<Wording>> = LazyLock::new(|| {
    use Takes::{DocString, Nothing, Table};
    let wording = |example, pattern: &str, takes, read| {
        let pattern = format!(r"(?is)^(?:{})\s*:?$", pattern.replace(' ', r"\s+"));
        let pattern = Regex::new(&pattern).expect("the wordings are valid patterns");
        Wording { example, pattern, takes, read }
    };
    let on_its_line = |start: &str| format!(r"(?:{start})(?:\s*:\s*(?<query>.*))?");
    vec![
        wording("an empty graph", "(?:an empty|the empty|any) graph", Nothing, |_, _| {
            Ok(Action::EmptyGraph)
        }),
        wording(
            "the NAME graph",
            r#"the (?<name>\S+) graph|graph ["']?(?<quoted>[^"']+)["']?"#,
            Nothing,
            |words, _| {
                let name = word(words, "name").or(word(words, "quoted")).unwrap_or_default();
                Ok(Action::NamedGraph(name.trim_matches(['"', '\'']).into()))
            },
        ),
        wording(
            "having executed:",
            &on_its_line("(?:after )?having executed"),
            DocString,
            |words, step| query(words, step).map(Action::Setup),
        ),
        wording("parameters are:", "(?:the )?parameter(?:s| values) are", Table, parameters),
        wording(
            "executing query:",
            &on_its_line("(?:executing|running) (?:the )?query"),
            DocString,
            |words, step| query(words, step).map(Action::Query),
        ),
        wording(
            "executing control query:",
            &on_its_line("(?:executing|running) (?:the )?control query"),
            DocString,
            |words, step| query(words, step).map(Action::ControlQuery),
        ),
        wording(
            "there exists a procedure NAME() :: ():",
            r"there exists a procedure (?<signature>.*(?:\)|VOID))",
            Table,
            |words, step| signature::read(&words["signature"], &step.table).map(Action::Procedure),
        ),
        wording("the result should be empty", "the result should be empty", Nothing, |_, _| {
            Ok(Action::Expect(Expectation::NoRows))
        }),
        wording(
            "the result should be, in any order:",
            r"the result should be(?:,? in any order|,? (?<ordered>in order))?(?<lists>,? \(?ignoring element order for lists\)?)?",
            Table,
            rows,
        ),
        wording(
            "a SyntaxError should be raised at compile time: *",
            r"an? (?<kind>\w+) should be raised(?: at (?<phase>compile time|run\s*time|any time))?(?:\s*:\s*(?:(?<detail>\w+)|.*))?",
            Nothing,
            error,
        ),
        wording("no side effects", "no side effects", Nothing, |_, _| {
            Ok(Action::Expect(Expectation::SideEffects(SideEffects::default())))
        }),
        wording("the side effects should be:", "the side effects should be", Table, |_, step| {
            SideEffects::read(table(step)?).map(Expectation::SideEffects).map(Action::Expect)
        }),
        wording(ALLOWED, ALLOWED, Nothing, |_, _| Ok(Action::Expect(Expectation::Allowed))),
        wording(HISTORY, &format!("{HISTORY}(?<blind>{BLIND})?"), Nothing, |words, _| {
            Ok(Action::History { blind: word(words, "blind").is_some() })
        }),
        wording(JUDGED, JUDGED, Nothing, |_, _| Ok(Action::JudgeHistory)),
        wording(SCHEMA, &on_its_line(SCHEMA), DocString, schema),
        wording(BEGIN, BEGIN, Nothing, |_, _| Ok(Action::Control(Control::Begin))),
        wording(COMMIT, COMMIT, Nothing, |_, _| Ok(Action::Control(Control::Commit))),
        wording(ROLL_BACK, ROLL_BACK, Nothing, |_, _| Ok(Action::Control(Control::RollBack))),
        wording(RESTART, RESTART, Nothing, |_, _| Ok(Action::Control(Control::Restart))),
        wording(NEUTRAL, &on_its_line(NEUTRAL), DocString, |words, step| {
            query(words, step).map(Control::Neutral).map(Action::Control)
        }),
        wording(PREFIX, &on_its_line(PREFIX), DocString, |words, step| {
            query(words, step).map(Control::Prefix).map(Action::Control)
        }),
    ]
});

pub fn is_known(text: &str) -> bool {
    WORDINGS.iter().any(|wording| wording.pattern.is_match(text))
}

impl Action {
    /// The step's keyword does not matter.
    pub fn read(step: &Step) -> Result {
        let (wording, words) = WORDINGS
            .iter()
            .find_map(|wording| Some((wording, wording.pattern.captures(&step.text)?)))
            .ok_or_else(|| unknown(&step.text))?;
        if step.doc_string.is_some() && wording.takes != Takes::DocString {
            return Err("this step takes no doc string".into());
        }
        if !step.table.is_empty() && wording.takes != Takes::Table {
            return Err("this step takes no table".into());
        }
        (wording.read)(&words, step)
    }
}

fn unknown(text: &str) -> String {
    match closest(text, WORDINGS.iter().map(|wording| wording.example)) {
        Some(example) => format!("unknown step `{text}`; did you mean `{example}`?"),
        None => format!("unknown step `{text}`"),
    }
}

fn word<'a>(words: &Captures<'a>, name: &str) -> Option<&'a str> {
    words.name(name).map(|found| found.as_str()).filter(|word| !word.is_empty())
}

fn query(words: &Captures, step: &Step) -> Result<String> {
    match (word(words, "query"), step.doc_string.as_deref()) {
        (Some(query), None) | (None, Some(query)) => Ok(query.into()),
        (None, None) => Err("this step needs a query, in a doc string or after its colon".into()),
        (Some(_), Some(_)) => Err("this step has a query on its line and a doc string too".into()),
    }
}

fn table(step: &Step) -> Result<&[Vec<String>]> {
    if step.table.is_empty() { Err("this step needs a table".into()) } else { Ok(&step.table) }
}

fn parameters(_: &Captures, step: &Step) -> Result {
    let parameter = |row: &Vec<String>| match &row[..] {
        [name, value] => Ok((name.as_str().into(), parse_parameter(value)?)),
        _ => Err("a parameter's row has two cells: its name and its value".to_owned()),
    };
    step.table.iter().map(parameter).collect::<Result<_>>().map(Action::Parameters)
}

fn rows(words: &Captures, step: &Step) -> Result {
    let (header, body) = table(step)?.split_at(1);
    let mut entities = Graph::default();
    let row = |cells: &Vec<String>| -> Result<Vec<Value>> {
        cells.iter().map(|cell| Ok(parse_value(cell, &mut entities)?)).collect()
    };
    let rows = body.iter().map(row).collect::<Result<_>>()?;
    let columns = header[0].iter().map(|name| name.as_str().into()).collect();
    let order = Order {
        of_rows: word(words, "ordered").is_some(),
        of_lists: word(words, "lists").is_none(),
    };
    Ok(Action::Expect(Expectation::Rows(Table { columns, rows, entities }, order)))
}

fn error(words: &Captures, _: &Step) -> Result {
    let kind = word(words, "kind").filter(|kind| !kind.eq_ignore_ascii_case("error"));
    let phase = word(words, "phase").map(str::to_lowercase).and_then(|phase| match &phase[..3] {
        "com" => Some(Phase::CompileTime),
        "run" => Some(Phase::Runtime),
        _ => None,
    });
    // Some suites give an engine's message here, which is no detail that another could report.
    let detail = word(words, "detail").map(Into::into);
    Ok(Action::Expect(Expectation::Error(ErrorPattern::new(kind.map(Into::into), phase, detail))))
}

fn schema(words: &Captures, step: &Step) -> Result {
    let text = query(words, step)?;
    let statement = SchemaStatement::parse(&text)
        .ok_or("this step needs a statement that creates or drops an index or a constraint")?;
    Ok(Action::Control(Control::Schema(statement.map_err(|error| error.annotate(&text))?)))
}
