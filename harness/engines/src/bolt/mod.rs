//! `bolt://`: Neo4j, Memgraph, ArcadeDB and others. The `boltr` crate reads and writes the
//! messages; its own client has no TLS.

mod arcade;
mod catalogue;
mod errors;
mod values;

use std::io::{BufReader, Read};
use std::time::Duration;

use boltr::BoltValue;
use boltr::message::decode::decode_server_message;
use boltr::message::encode::encode_client_message;
use boltr::message::{ClientMessage, ServerMessage};
use boltr::types::BoltDict;
use boltr::version::BOLT_MAGIC;
use bytes::BytesMut;
use cydiff_core::{Failure, Step};
use cydiff_model::{Map, Table};

use crate::server::{Client, Login, Socket, garbled};
use crate::{cause, empty_table, is_refusal, spelling};
use catalogue::{LISTINGS, Listing};

/// 5.4 down to 5.0, then 4.4 down to 4.0.
const VERSIONS: [u8; 16] = [0, 4, 4, 5, 0, 4, 4, 4, 0, 0, 0, 0, 0, 0, 0, 0];
const AGENT: &str = concat!("cydiff/", env!("CARGO_PKG_VERSION"));
/// Neo4j looks for transactions that are past their time-out every two seconds.
const NEO4J_GRACE: Duration = Duration::from_secs(3);
const MOST_BATCHES: usize = 10_000;

pub(crate) struct Bolt {
    socket: BufReader<Socket>,
    database: String,
    agent: String,
    /// The requests whose last reply has not come.
    pending: usize,
    /// The database that the last summary named.
    answering_database: Option<String>,
    /// The ways of listing the schema that the server has not refused.
    listings: Vec<Listing>,
    may_have_schema: bool,
    /// Until the server refuses `db.awaitIndexes`.
    builds_in_background: bool,
    is_in_transaction: bool,
    /// Only on ArcadeDB.
    types: Option<arcade::Types>,
}

/// The records, and then the metadata of a success or of a failure.
type Response = (Vec<Vec<BoltValue>>, Result<BoltDict, BoltDict>);

fn dict<const N: usize>(entries: [(&str, BoltValue); N]) -> BoltDict {
    entries.into_iter().map(|(key, value)| (key.into(), value)).collect()
}

fn text<'a>(metadata: &'a BoltDict, key: &str) -> &'a str {
    metadata.get(key).and_then(BoltValue::as_str).unwrap_or_default()
}

impl Bolt {
    fn send(&mut self, messages: &[ClientMessage]) -> Result<(), Failure> {
        let mut request = Vec::new();
        for message in messages {
            let mut bytes = BytesMut::new();
            encode_client_message(&mut bytes, message);
            for chunk in bytes.chunks(u16::MAX.into()).chain([&[][..]]) {
                request.extend((chunk.len() as u16).to_be_bytes());
                request.extend(chunk);
            }
        }
        self.pending += messages.len();
        self.socket.get_mut().send(&request)
    }

    fn fill(&mut self, buffer: &mut [u8]) -> Result<(), Failure> {
        self.socket.read_exact(buffer).map_err(|error| self.socket.get_ref().breakdown(error))
    }

    fn receive(&mut self) -> Result<ServerMessage, Failure> {
        let mut message = Vec::new();
        loop {
            let mut length = [0; 2];
            self.fill(&mut length)?;
            let start = message.len();
            match usize::from(u16::from_be_bytes(length)) {
                // An empty message only keeps the connection alive.
                0 if start > 0 => return decode_server_message(&message).map_err(garbled),
                length => message.resize(start + length, 0),
            }
            self.fill(&mut message[start..])?;
        }
    }

    fn response(&mut self) -> Result<Response, Failure> {
        let mut records = Vec::new();
        let summary = loop {
            match self.receive()? {
                ServerMessage::Record { data } => records.push(data),
                ServerMessage::Success { metadata } => break Ok(metadata),
                ServerMessage::Failure { metadata } => break Err(metadata),
                ServerMessage::Ignored => break Err(BoltDict::new()),
            }
        };
        self.pending = self.pending.saturating_sub(1);
        Ok((records, summary))
    }

    /// Sends a message that must succeed.
    fn require(&mut self, message: ClientMessage) -> Result<BoltDict, Failure> {
        self.send(&[message])?;
        let refused = |metadata: BoltDict| {
            Failure::Breakdown(format!(
                "{}: {}",
                text(&metadata, "code"),
                text(&metadata, "message")
            ))
        };
        self.response()?.1.map_err(refused)
    }

    fn greet(&mut self, login: &Login) -> Result<(), Failure> {
        self.socket.get_mut().send(&[&BOLT_MAGIC[..], &VERSIONS].concat())?;
        let mut version = [0; 4];
        self.fill(&mut version)?;
        let [0, 0, minor, major @ (4 | 5)] = version else {
            return Err(Failure::Breakdown("it does not speak Bolt 4.0 to 5.4".into()));
        };
        let auth = match login {
            Login { user: None, password: None, .. } => dict([("scheme", "none".into())]),
            Login { user, password, .. } => dict([
                ("scheme", "basic".into()),
                ("principal", user.as_deref().unwrap_or("neo4j").into()),
                ("credentials", password.as_deref().unwrap_or_default().into()),
            ]),
        };
        let mut extra = dict([
            ("user_agent", AGENT.into()),
            ("bolt_agent", BoltValue::Dict(dict([("product", AGENT.into())]))),
        ]);
        if major == 4 {
            extra.insert("patch_bolt".into(), BoltValue::List(vec!["utc".into()]));
        }
        let has_logon = (major, minor) >= (5, 1);
        if !has_logon {
            extra.extend(auth.clone());
        }
        self.agent = text(&self.require(ClientMessage::Hello { extra })?, "server").into();
        if has_logon {
            self.require(ClientMessage::Logon { auth })?;
        }
        Ok(())
    }

    /// After a failure the server ignores all but `RESET`, which also ends the transaction.
    fn recover_from(&mut self, metadata: &BoltDict) -> Failure {
        let timeout = self.socket.get_ref().patience.timeout;
        let failure = errors::failure(text(metadata, "code"), text(metadata, "message"), timeout);
        self.abort().err().unwrap_or(failure)
    }

    fn abort(&mut self) -> Result<(), Failure> {
        self.is_in_transaction = false;
        self.require(ClientMessage::Reset).map(drop)
    }

    fn in_our_database(&self) -> BoltDict {
        let database = Some(self.database.as_str()).filter(|name| !name.is_empty());
        database.map(|name| ("db".into(), name.into())).into_iter().collect()
    }

    fn await_indexes(&mut self) -> Result<(), Failure> {
        let seconds = self.socket.get_ref().patience.timeout.as_secs().max(1);
        match self.run(&format!("CALL db.awaitIndexes({seconds})"), &Map::new()) {
            Err(failure) if is_refusal(&failure) => self.builds_in_background = false,
            // The index was created all the same, and a query will show if it is wrong.
            Ok(_) | Err(Failure::Error(_)) => {}
            Err(failure) => return Err(failure),
        }
        Ok(())
    }

    fn run(&mut self, query: &str, params: &Map) -> Result<Table, Failure> {
        let milliseconds = self.socket.get_ref().patience.timeout.as_millis() as i64;
        let mut extra = BoltDict::new();
        if !self.is_in_transaction {
            extra = self.in_our_database();
            extra.insert("tx_timeout".into(), milliseconds.into());
        }
        let parameters = values::encode_map(params)?;
        let run = ClientMessage::Run { query: query.into(), parameters, extra };
        self.send(&[run, ClientMessage::pull_all()])?;
        let ((_, header), (records, footer)) = (self.response()?, self.response()?);
        match header.and_then(|header| Ok((header, footer?))) {
            Ok((header, footer)) => {
                let database = footer.get("db").or(header.get("db")).and_then(BoltValue::as_str);
                self.answering_database = database.map(String::from);
                match values::table(header.get("fields"), records)? {
                    table if table == Table::default() => Ok(empty_table(query, params)),
                    table => Ok(table),
                }
            }
            Err(metadata) => Err(self.recover_from(&metadata)),
        }
    }

    /// For a graph that the server has not the time or the memory to delete at once.
    fn delete_in_batches(&mut self) -> Result<(), Failure> {
        for _ in 0..MOST_BATCHES {
            self.run("MATCH (n) WITH n LIMIT 500 DETACH DELETE n", &Map::new())?;
            if self.run("MATCH (n) RETURN 1 AS found LIMIT 1", &Map::new())?.rows.is_empty() {
                return Ok(());
            }
        }
        Err(Failure::Breakdown(format!("nodes are left after {MOST_BATCHES} deletions")))
    }

    /// None unless the server is ArcadeDB.
    fn with_types<T>(&mut self, act: impl FnOnce(&mut arcade::Types, &mut Self) -> T) -> Option<T> {
        let mut types = self.types.take()?;
        let result = act(&mut types, self);
        self.types = Some(types);
        Some(result)
    }
}

impl Client for Bolt {
    const HAS_PRIVATE_GRAPHS: bool = false;

    fn graph_name(seat: usize, databases: &[String]) -> Option<String> {
        databases.get(seat).cloned().or_else(|| (seat == 0).then(String::new))
    }

    fn connect(socket: Socket, login: &Login, database: &str) -> Result<Self, Failure> {
        let mut bolt = Self {
            socket: BufReader::new(socket),
            database: database.into(),
            agent: String::new(),
            pending: 0,
            answering_database: None,
            listings: LISTINGS.into(),
            may_have_schema: true,
            builds_in_background: true,
            is_in_transaction: false,
            types: None,
        };
        bolt.greet(login)?;
        if bolt.agent.contains("ArcadeDB") {
            bolt.types = Some(arcade::Types::new(login));
        } else {
            bolt.socket.get_mut().grace = NEO4J_GRACE;
        }
        Ok(bolt)
    }

    fn check_database(&mut self) -> Result<(), String> {
        match self.other_database().map_err(cause)? {
            Some(other) => Err(format!("the server has no database `{}`: {other}", self.database)),
            None => Ok(()),
        }
    }

    fn socket(&mut self) -> &mut Socket {
        self.socket.get_mut()
    }

    fn agent(&self) -> &str {
        &self.agent
    }

    fn query(&mut self, query: &str, params: &Map) -> Result<Table, Failure> {
        let upper = query.to_ascii_uppercase();
        self.may_have_schema |= upper.contains("INDEX") || upper.contains("CONSTRAINT");
        let table = self.with_types(|types, bolt| types.run(bolt, query, params));
        let table = table.unwrap_or_else(|| self.run(query, params))?;
        if self.builds_in_background && !self.is_in_transaction && spelling::creates(query) {
            self.await_indexes()?;
        }
        Ok(table)
    }

    /// A transaction has no time-out of its own, which would count the judge's time too.
    fn control(&mut self, step: &Step) -> Result<(), Failure> {
        let message = match (step, self.is_in_transaction) {
            (Step::Begin, false) => ClientMessage::Begin { extra: self.in_our_database() },
            (Step::Commit, true) => ClientMessage::Commit,
            (Step::RollBack, true) => ClientMessage::Rollback,
            (Step::RollBack, false) => return Ok(()),
            // A server hangs up on a message that is out of place.
            _ => return Err(Failure::Unsupported(format!("`{step}` where it stands"))),
        };
        self.send(&[message])?;
        self.response()?.1.map_err(|metadata| self.recover_from(&metadata))?;
        self.is_in_transaction = *step == Step::Begin;
        Ok(())
    }

    fn has_schema(&mut self) -> Result<bool, Failure> {
        Ok(!self.drops()?.is_empty())
    }

    fn wipe(&mut self) -> Result<(), Failure> {
        if self.is_in_transaction {
            self.abort()?;
        }
        match self.run("MATCH (n) DETACH DELETE n", &Map::new()) {
            Err(_) if self.is_in_step() => self.delete_in_batches()?,
            deleted => drop(deleted?),
        }
        if std::mem::take(&mut self.may_have_schema) {
            self.drop_schema()?;
        }
        self.with_types(arcade::Types::after_wipe).unwrap_or(Ok(()))
    }

    /// `RESET` jumps the queue, and ends the query that is running.
    fn cancel(&mut self) -> Result<(), &'static str> {
        let socket = self.socket.get_mut();
        (socket.patience.timeout, socket.grace) = (Duration::ZERO, Duration::from_secs(1));
        let mut cancel = || {
            self.send(&[ClientMessage::Reset])?;
            (0..self.pending).try_for_each(|_| self.response().map(drop))
        };
        cancel().map_err(|_| "it heeded neither the time-out nor a RESET")
    }

    fn is_in_step(&self) -> bool {
        self.pending == 0
    }
}
