//! `bolt://`: Neo4j, Memgraph, ArcadeDB and others. The `boltr` crate reads and writes the
//! messages; its own client has no TLS.

mod values;

use std::io::{BufReader, Read};

use boltr::BoltValue;
use boltr::message::decode::decode_server_message;
use boltr::message::encode::encode_client_message;
use boltr::message::{ClientMessage, ServerMessage};
use boltr::types::BoltDict;
use boltr::version::BOLT_MAGIC;
use bytes::BytesMut;
use cydiff_core::Failure;
use cydiff_model::{Detail, Error, ErrorKind, Map, Phase, Table};

use crate::server::{Client, Login, Socket, garbled};
use crate::{empty_table, no_answer};

/// 5.4 down to 5.0, then 4.4 down to 4.0.
const VERSIONS: [u8; 16] = [0, 4, 4, 5, 0, 4, 4, 4, 0, 0, 0, 0, 0, 0, 0, 0];
const AGENT: &str = concat!("cydiff/", env!("CARGO_PKG_VERSION"));

pub(crate) struct Bolt {
    socket: BufReader<Socket>,
    database: String,
    agent: String,
    /// The requests whose last reply has not come.
    pending: usize,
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
        self.pending -= 1;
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
            Login { user: None, password: None } => dict([("scheme", "none".into())]),
            Login { user, password } => dict([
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

    /// The last part of a status code, as in `Neo.ClientError.Statement.TypeError`, is its kind.
    fn failure(&self, metadata: &BoltDict) -> Failure {
        let (code, message) = (text(metadata, "code"), text(metadata, "message"));
        let title = code.rsplit('.').next().unwrap_or_default();
        if title.contains("TimedOut") {
            return Failure::Breakdown(no_answer(self.socket.get_ref().timeout));
        }
        let (kind, message) = match title.parse() {
            Ok(kind) => (kind, message.into()),
            Err(_) => (ErrorKind::Unknown, format!("{title}: {message}")),
        };
        Error { kind, phase: Phase::Unknown, detail: Detail::Unknown, message, span: None }.into()
    }
}

impl Client for Bolt {
    fn graph_name(seat: usize, databases: &[String]) -> Option<String> {
        databases.get(seat).cloned().or_else(|| (seat == 0).then(String::new))
    }

    fn connect(socket: Socket, login: &Login, database: &str) -> Result<Self, Failure> {
        let (socket, database) = (BufReader::new(socket), database.into());
        let mut bolt = Self { socket, database, agent: String::new(), pending: 0 };
        bolt.greet(login)?;
        Ok(bolt)
    }

    fn agent(&self) -> &str {
        &self.agent
    }

    fn query(&mut self, query: &str, params: &Map) -> Result<Table, Failure> {
        let milliseconds = self.socket.get_ref().timeout.as_millis() as i64;
        let mut extra = dict([("tx_timeout", milliseconds.into())]);
        if !self.database.is_empty() {
            extra.insert("db".into(), self.database.as_str().into());
        }
        let parameters = values::encode_map(params)?;
        let run = ClientMessage::Run { query: query.into(), parameters, extra };
        self.send(&[run, ClientMessage::pull_all()])?;
        let ((_, header), (records, footer)) = (self.response()?, self.response()?);
        match header.and_then(|header| footer.map(|_| header)) {
            Ok(header) => match values::table(header.get("fields"), records)? {
                table if table == Table::default() => Ok(empty_table(query, params)),
                table => Ok(table),
            },
            Err(metadata) => {
                self.require(ClientMessage::Reset)?;
                Err(self.failure(&metadata))
            }
        }
    }

    fn wipe(&mut self) -> Result<(), Failure> {
        self.query("MATCH (n) DETACH DELETE n", &Map::new()).map(drop)
    }

    fn is_in_step(&self) -> bool {
        self.pending == 0
    }
}
