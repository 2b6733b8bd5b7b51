//! `bolt://` on a server that holds a few facts, and answers as Neo4j would or as it is told to.

use std::io::{self, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread;
use std::time::Duration;

use boltr::BoltValue;
use boltr::message::decode::decode_client_message;
use boltr::message::encode::encode_server_message;
use boltr::message::{ClientMessage, ServerMessage};
use boltr::types::{BoltDict, BoltNode};
use cydiff_core::Failure;
use cydiff_engines::EngineSpec;
use cydiff_model::{Detail, Dialect, Error, ErrorKind, ErrorPattern, Spelling};
use cydiff_syntax::schema::SchemaStatement;

use crate::{assert_contains, breakdown, open, run, spec, why_unreachable};

/// Its one database is `main`, whichever is asked for.
#[derive(Default)]
struct Database {
    /// The label of each node.
    nodes: Vec<String>,
    indexes: Vec<String>,
    /// Whether a summary names the database.
    tells_its_name: bool,
    /// Queries with these words are syntax errors.
    refused: Vec<&'static str>,
    /// Each query, and the name of each other message.
    log: Vec<String>,
}

struct Server(u16, Arc<Mutex<Database>>);

impl Server {
    fn of(database: Database) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self(listener.local_addr().unwrap().port(), Arc::new(database.into()));
        let database = server.1.clone();
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let database = database.clone();
                thread::spawn(move || converse(stream, &database));
            }
        });
        server
    }

    fn spec(&self, path: &str) -> EngineSpec {
        spec(&format!("bolt://127.0.0.1:{}{path}", self.0))
    }

    fn database(&self) -> MutexGuard<'_, Database> {
        self.1.lock().unwrap()
    }

    fn take_log(&self) -> Vec<String> {
        std::mem::take(&mut self.database().log)
    }
}

fn dict(entries: &[(&str, BoltValue)]) -> BoltDict {
    entries.iter().map(|(key, value)| ((*key).into(), value.clone())).collect()
}

fn converse(mut stream: TcpStream, database: &Mutex<Database>) -> io::Result<()> {
    stream.set_nodelay(true)?;
    stream.read_exact(&mut [0; 20])?;
    stream.write_all(&[0, 0, 4, 5])?;
    let (mut rows, mut has_failed) = (Vec::new(), false);
    loop {
        let mut length = [0; 2];
        stream.read_exact(&mut length)?;
        let mut bytes = vec![0; usize::from(u16::from_be_bytes(length)) + 2];
        stream.read_exact(&mut bytes)?;
        let message = decode_client_message(&bytes[..bytes.len() - 2]).unwrap();
        let mut database = database.lock().unwrap();
        let success = |entries: &[_]| ServerMessage::Success { metadata: dict(entries) };
        let replies = match message {
            ClientMessage::Run { query, .. } if query.contains("hang up") => return Ok(()),
            ClientMessage::Pull { .. } if has_failed => vec![ServerMessage::Ignored],
            ClientMessage::Pull { .. } => {
                let name = Vec::from_iter(database.tells_its_name.then(|| ("db", "main".into())));
                let records = rows.drain(..).map(|it| ServerMessage::Record { data: vec![it] });
                records.chain([success(&name)]).collect()
            }
            ClientMessage::Run { query, .. } => vec![match database.run(&query) {
                Ok(found) => {
                    rows = found;
                    success(&[("fields", BoltValue::List(vec!["name".into()]))])
                }
                Err((code, message)) => {
                    has_failed = true;
                    let metadata = dict(&[("code", code.into()), ("message", message.into())]);
                    ServerMessage::Failure { metadata }
                }
            }],
            other => {
                has_failed = false;
                database.log.push(other.to_string());
                vec![success(&[])]
            }
        };
        for reply in replies {
            let mut bytes = bytes::BytesMut::new();
            encode_server_message(&mut bytes, &reply);
            stream.write_all(&[&(bytes.len() as u16).to_be_bytes(), &*bytes, &[0, 0]].concat())?;
        }
    }
}

impl Database {
    /// One column, or a status code and a message. `fail CODE MESSAGE` gives those.
    fn run<'a>(&mut self, query: &'a str) -> Result<Vec<BoltValue>, (&'a str, &'a str)> {
        self.log.push(query.into());
        if query.ends_with("INFO") || self.refused.iter().any(|words| query.contains(words)) {
            return Err(("Neo.ClientError.Statement.SyntaxError", "Invalid input"));
        }
        let node = |label: &String| {
            let (labels, properties) = (vec![label.clone()], BoltDict::new());
            BoltValue::Node(BoltNode { id: 0, labels, properties, element_id: "0".into() })
        };
        match query.splitn(4, ' ').collect::<Vec<_>>()[..] {
            ["fail", code, ..] => return Err((code, query.splitn(3, ' ').last().unwrap())),
            ["SHOW", "INDEXES"] => {
                return Ok(self.indexes.iter().map(|it| (**it).into()).collect());
            }
            ["CREATE", "INDEX", name, _] => self.indexes.push(name.into()),
            ["DROP", "INDEX", name] => self.indexes.retain(|it| it != name),
            ["CREATE", pattern, ..] => {
                self.nodes.push(pattern.trim_matches(['(', ':', ')']).into())
            }
            _ if query.ends_with("DELETE n") => self.nodes.clear(),
            ["MATCH", "(n)" | "(n", ..] => return Ok(self.nodes.iter().map(node).collect()),
            _ => {}
        }
        Ok(Vec::new())
    }
}

fn names(names: &[&str]) -> Vec<String> {
    names.iter().map(|name| (*name).into()).collect()
}

#[test]
fn a_database_with_nodes_or_only_an_index_is_left_alone() {
    for (nodes, indexes) in [(names(&["Precious"]), vec![]), (vec![], names(&["theirs"]))] {
        let server = Server::of(Database { nodes, indexes, ..Database::default() });
        let held = || server.1.lock().map(|it| it.nodes.len() + it.indexes.len()).unwrap();
        let mut spec = server.spec("");
        assert_contains(&why_unreachable(&spec), "--allow-wipe");
        assert_eq!(held(), 1);
        spec.allow_wipe = true;
        drop(open(&spec));
        assert_eq!(held(), 0);
    }
}

#[test]
fn a_graph_that_cannot_be_deleted_at_once_goes_in_batches() {
    let server = Server::of(Database { refused: vec!["(n) DETACH"], ..Database::default() });
    let mut target = open(&server.spec(""));
    run(&mut target, "CREATE (:Ours)").unwrap();
    target.reset().unwrap();
    assert!(server.database().nodes.is_empty());
}

#[test]
fn after_a_reconnection_only_our_own_nodes_are_wiped() {
    let server = Server::of(Database::default());
    let mut target = open(&server.spec(""));
    run(&mut target, "CREATE (:Ours)").unwrap();
    breakdown(&mut target, "hang up");
    target.reset().unwrap();
    assert!(server.database().nodes.is_empty());

    run(&mut target, "CREATE (:Ours)").unwrap();
    breakdown(&mut target, "hang up");
    server.database().nodes = names(&["Precious"]);
    assert_contains(&target.reset().unwrap_err().to_string(), "not empty");
    drop(target);
    assert_eq!(server.database().nodes, ["Precious"]);
}

#[test]
fn a_database_that_answers_for_another_is_not_wiped() {
    let nodes = names(&["Precious"]);
    let server = Server::of(Database { nodes, tells_its_name: true, ..Database::default() });
    let mut spec = server.spec("/scratch");
    spec.allow_wipe = true;
    assert_contains(&why_unreachable(&spec), "`main` answers in its place");
    assert_eq!(server.database().nodes, ["Precious"]);
}

#[test]
fn two_names_of_one_database_do_not_make_two_jobs() {
    let spec = Server::of(Database::default()).spec("/one,two");
    let _first = open(&spec);
    assert_contains(&why_unreachable(&spec), "are the same database");
}

#[test]
fn a_servers_own_failure_passes_for_no_error() {
    let mut spec = Server::of(Database::default()).spec("");
    spec.timeout = Duration::from_secs(60);
    let mut target = open(&spec);
    let any_error = ErrorPattern::new(None, None, None);
    let kind = ErrorKind::ConstraintVerificationFailed;
    let connected = ErrorPattern::of(&Error::runtime(kind, Detail::DeleteConnectedNode, ""));
    for (failure, expected, passes) in [
        ("Neo.DatabaseError.General.UnknownError no such page", &any_error, false),
        ("Neo.TransientError.General.OutOfMemoryError no room", &any_error, false),
        ("Neo.ClientError.Statement.TypeError NullPointerException", &any_error, false),
        ("Neo.ClientError.Statement.TypeError no list", &any_error, true),
        ("Memgraph.ClientError.MemgraphError.MemgraphError no list", &any_error, true),
        ("Neo.DatabaseError.Schema.ConstraintCreationFailed two have it", &any_error, true),
        ("Neo.DatabaseError.General.UnknownError DeleteConnectedNode: it has", &connected, true),
        ("Neo.DatabaseError.General.UnknownError TypeError: no map", &any_error, true),
        ("Neo.DatabaseError.General.UnknownError TypeError: no map", &connected, false),
        (
            "Neo.DatabaseError.General.UnknownError TypeError: NullPointerException",
            &any_error,
            false,
        ),
        ("Neo.ClientError.Schema.ConstraintValidationFailed it has", &connected, true),
    ] {
        let Err(Failure::Error(error)) = run(&mut target, &format!("fail {failure}")) else {
            panic!("{failure} is no error");
        };
        assert_eq!(expected.admits(&error, None), passes, "{failure}");
    }
    for time_out in [
        "Memgraph.TransientError.MemgraphError.MemgraphError Transaction was asked to abort",
        "Neo.ClientError.Transaction.TransactionTimedOutClientConfiguration terminated",
    ] {
        assert_eq!(breakdown(&mut target, &format!("fail {time_out}")), "no answer within 1m");
    }
}

#[test]
fn a_transaction_ends_with_a_failure_or_a_reset() {
    let server = Server::of(Database::default());
    let mut target = open(&server.spec(""));
    server.take_log();
    target.begin().and_then(|()| target.commit()).unwrap();
    target.begin().and_then(|()| target.roll_back()).unwrap();
    assert_eq!(server.take_log(), ["BEGIN", "COMMIT", "BEGIN", "ROLLBACK"]);

    target.begin().unwrap();
    run(&mut target, "fail Neo.ClientError.Statement.TypeError no").unwrap_err();
    target.roll_back().unwrap();
    assert_eq!(server.take_log()[2..], ["RESET"]);

    target.begin().and_then(|()| target.reset()).unwrap();
    assert_eq!(server.take_log()[..3], ["BEGIN", "RESET", "MATCH (n) DETACH DELETE n"]);
}

#[test]
fn an_index_is_spelt_as_the_server_takes_it_and_is_awaited() {
    let index = SchemaStatement::parse("CREATE INDEX ON :A(k)").unwrap().unwrap();
    let queries = |server: &Server, spelling| {
        let mut dialect = Dialect::default();
        dialect.schema_spelling = spelling;
        let mut target = server.spec("").open(&dialect).unwrap();
        server.take_log();
        target.schema(&index).unwrap();
        server.take_log().into_iter().filter(|it| it != "RESET").collect::<Vec<_>>()
    };
    let named = "CREATE INDEX index_A_k FOR (n:A) ON (n.k)";
    let (old, wait) = ("CREATE INDEX ON :A(k)", "CALL db.awaitIndexes(10)");
    let neo4j = Server::of(Database::default());
    assert_eq!(queries(&neo4j, None), [named, wait]);
    assert!(neo4j.database().indexes.is_empty());
    let memgraph = || Server::of(Database { refused: vec!["FOR", "CALL"], ..Database::default() });
    assert_eq!(queries(&memgraph(), None), [named, "CREATE INDEX FOR (n:A) ON (n.k)", old, wait]);
    assert_eq!(queries(&memgraph(), Some(Spelling::Memgraph)), [old, wait]);
}
