//! What the engine answers.

use cydiff_core::{Failure, Target};
use cydiff_model::{Detail, Error, ErrorKind, Name, Phase, Table, Value};
use serde::Serialize;
use serde::ser::{SerializeMap, Serializer};

use crate::fields::{Fields, wrong};
use crate::read::read;
use crate::{Json, Malformed, Request, VERSION};

// The kinds of error that say something about the engine, and nothing about the query.
const UNSUPPORTED: &str = "Unsupported";
const BUDGET_SPENT: &str = "BudgetSpent";
const INTERNAL_ERROR: &str = "InternalError";
const ADAPTER_ERROR: &str = "AdapterError";
const PROTOCOL_ERROR: &str = "ProtocolError";

/// One line from the engine.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reply {
    /// To `hello`.
    Hello(Hello),
    /// `{}`.
    Done,
    /// A query's result.
    Table(Table),
    /// `{"rows":[]}`, from an engine that names the columns only of a table that has rows.
    NoRows,
    /// An error, of the query or of the engine.
    Failed(Failure),
    /// The engine could not read the request.
    Refused(String),
}

/// What an engine says of itself.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hello {
    /// The [`VERSION`] that it speaks.
    pub protocol: i64,
    /// What reports call it. It may be empty.
    pub name: String,
    /// The engine's own version. It may be empty.
    pub version: String,
    /// The optional operations that the engine takes.
    pub ops: Vec<Name>,
}

impl Reply {
    /// Does what one line asks of the target. A line that is no request gets an error reply.
    pub fn answer(line: Vec<u8>, target: &mut dyn Target) -> Self {
        let request = Request::parse(&line);
        // It may be large, and the query needs the memory.
        drop(line);
        let reply = match request {
            Err(malformed) => return Self::Refused(malformed.0),
            Ok(Request::Hello) => Ok(Self::Hello(Hello {
                protocol: VERSION,
                name: target.name().into(),
                version: env!("CARGO_PKG_VERSION").into(),
                ops: ["declare", "transactions", "restart"].map(Name::from).into(),
            })),
            Ok(Request::Reset) => target.reset().map(|()| Self::Done),
            Ok(Request::Query { text, params }) => target.query(&text, &params).map(Self::Table),
            Ok(Request::Declare(procedure)) => target.declare(&procedure).map(|()| Self::Done),
            Ok(Request::Schema(_) | Request::Tables(_)) => Ok(Self::Done),
            Ok(Request::Begin) => target.begin().map(|()| Self::Done),
            Ok(Request::Commit) => target.commit().map(|()| Self::Done),
            Ok(Request::RollBack) => target.roll_back().map(|()| Self::Done),
            Ok(Request::Restart) => target.restart().map(|()| Self::Done),
        };
        reply.unwrap_or_else(Self::Failed)
    }

    /// Reads one line.
    pub fn parse(line: &[u8]) -> Result<Self, Malformed> {
        let (message, entities) = read(line)?;
        let fields = Fields::of(&message, "a reply")?;
        if let Some(error) = fields.get("error") {
            failure(Fields::of(error, "`error`")?)
        } else if fields.get("protocol").is_some() {
            hello(fields).map(Self::Hello)
        } else if fields.get("columns").or(fields.get("rows")).is_some() {
            fields.required("rows")?;
            if fields.get("columns").is_none() && fields.list("rows")?.is_empty() {
                return Ok(Self::NoRows);
            }
            fields.required("columns")?;
            let columns: Vec<_> = fields.strings("columns")?;
            Ok(Self::Table(Table { rows: fields.rows(columns.len())?, columns, entities }))
        } else if fields.is_empty() {
            Ok(Self::Done)
        } else {
            Err(Malformed("a reply must be {}, or hold `protocol`, `columns` or `error`".into()))
        }
    }
}

fn hello(fields: Fields) -> Result<Hello, Malformed> {
    let Value::Integer(protocol) = *fields.required("protocol")? else {
        return Err(wrong("protocol", "an integer"));
    };
    Ok(Hello {
        protocol,
        name: fields.optional_string("name")?.unwrap_or_default().into(),
        version: fields.optional_string("version")?.unwrap_or_default().into(),
        ops: fields.strings("ops")?,
    })
}

/// A kind, phase or detail that is absent, or is not the TCK's, is unknown.
fn failure(fields: Fields) -> Result<Reply, Malformed> {
    let part = |key| fields.optional_string(key).map(Option::unwrap_or_default);
    let (kind, mut message) = (part("kind")?, part("message")?.to_owned());
    Ok(Reply::Failed(match kind {
        PROTOCOL_ERROR => return Ok(Reply::Refused(message)),
        UNSUPPORTED => Failure::Unsupported(message),
        BUDGET_SPENT => Failure::BudgetSpent,
        INTERNAL_ERROR => Failure::Breakdown(message),
        ADAPTER_ERROR => Error::of_adapter(&message).into(),
        _ => {
            if !kind.is_empty() && kind.parse::<ErrorKind>().is_err() {
                message = format!("{kind}: {message}");
            }
            Failure::Error(Error {
                kind: kind.parse().unwrap_or(ErrorKind::Unknown),
                phase: part("phase")?.parse().unwrap_or(Phase::Unknown),
                detail: part("detail")?.parse().unwrap_or(Detail::Unknown),
                message,
                span: None,
            })
        }
    }))
}

#[derive(Serialize)]
struct ErrorJson {
    kind: String,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    phase: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    detail: Option<String>,
}

impl ErrorJson {
    fn plain(kind: &str, message: &str) -> Self {
        Self { kind: kind.into(), message: message.into(), phase: None, detail: None }
    }

    fn of(failure: &Failure) -> Self {
        match failure {
            Failure::Error(error) => Self {
                phase: (error.phase != Phase::Unknown).then(|| error.phase.to_string()),
                detail: (error.detail != Detail::Unknown).then(|| error.detail.to_string()),
                ..Self::plain(&error.kind.to_string(), &error.message)
            },
            Failure::Unsupported(what) => Self::plain(UNSUPPORTED, what),
            Failure::BudgetSpent => Self::plain(BUDGET_SPENT, &failure.to_string()),
            Failure::Breakdown(cause) => Self::plain(INTERNAL_ERROR, cause),
            _ => Self::plain(INTERNAL_ERROR, &failure.to_string()),
        }
    }
}

impl Serialize for Reply {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut message = out.serialize_map(None)?;
        match self {
            Self::Hello(hello) => {
                message.serialize_entry("protocol", &hello.protocol)?;
                message.serialize_entry("name", &hello.name)?;
                message.serialize_entry("version", &hello.version)?;
                message.serialize_entry("ops", &hello.ops)?;
            }
            Self::Done => {}
            Self::Table(table) => {
                message.serialize_entry("columns", &table.columns)?;
                message.serialize_entry("rows", &Json::rows(&table.rows, &table.entities))?;
            }
            Self::NoRows => message.serialize_entry("rows", &[(); 0][..])?,
            Self::Failed(failure) => message.serialize_entry("error", &ErrorJson::of(failure))?,
            Self::Refused(cause) => {
                message.serialize_entry("error", &ErrorJson::plain(PROTOCOL_ERROR, cause))?;
            }
        }
        message.end()
    }
}
