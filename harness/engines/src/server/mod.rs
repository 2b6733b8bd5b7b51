//! Engines that are reached over the network: what Bolt and FalkorDB have in common.

mod ownership;
mod remote;
mod socket;

use std::collections::BTreeMap;
use std::sync::{Mutex, RwLock};
use std::time::Duration;

use cydiff_core::{Failure, Step};
use cydiff_model::{Map, Table};
use cydiff_syntax::schema::SchemaStatement;

use crate::locked;
use crate::patience::Patience;
use crate::process::{Process, Program, poll};
pub(crate) use remote::Remote;
pub(crate) use socket::{Endpoint, Socket};

const START_TIME: Duration = Duration::from_secs(120);
/// For a server to save its data before a restart, and to stop when nothing is to be saved.
const SAVING_TIME: Duration = Duration::from_secs(60);
const STOPPING_TIME: Duration = Duration::from_secs(5);
const START_INTERRUPTED: &str = "`start` was interrupted";

/// A connection to one graph.
pub(crate) trait Client: Sized {
    /// Whether a graph's name is made up, so that nobody else's data can be in it.
    const HAS_PRIVATE_GRAPHS: bool;

    /// The name of the graph that the job in this seat has to itself, if there is one for it.
    fn graph_name(seat: usize, databases: &[String]) -> Option<String>;
    fn connect(socket: Socket, login: &Login, graph: &str) -> Result<Self, Failure>;
    /// Fails if another graph answers than the one that was asked for.
    fn check_database(&mut self) -> Result<(), String> {
        Ok(())
    }
    fn socket(&mut self) -> &mut Socket;
    /// The engine's name and version.
    fn agent(&self) -> &str;
    /// An index that the statement creates is in effect when it returns.
    fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure>;
    /// Whether the statement is for `control`, since the engine has no query for it.
    fn has_command_for(_: &SchemaStatement) -> bool {
        false
    }
    /// Takes a step that is no query.
    fn control(&mut self, step: &Step) -> Result<(), Failure>;
    /// Whether there is an index or a constraint.
    fn has_schema(&mut self) -> Result<bool, Failure> {
        Ok(false)
    }
    /// Ends any transaction, and removes the data, the indexes and the constraints.
    fn wipe(&mut self) -> Result<(), Failure>;
    /// Asks the server to stop the query that has not been answered. If it may still be running,
    /// gives advice.
    fn cancel(&mut self) -> Result<(), &'static str>;
    /// Whether every request so far has had its whole reply.
    fn is_in_step(&self) -> bool;
}

/// It has no `Debug`, so that it cannot be printed by mistake.
pub(crate) struct Login {
    pub user: Option<String>,
    pub password: Option<String>,
    /// Where ArcadeDB takes SQL.
    pub http: Option<Endpoint>,
}

/// What the jobs that use one server share.
#[derive(Debug)]
pub(crate) struct Server {
    start: Option<Program>,
    http: Option<Endpoint>,
    user_variable: String,
    password_variable: String,
    process: Mutex<Option<Process>>,
    /// One for each open target, with the name of its graph once it is known to be its own.
    seats: Mutex<BTreeMap<usize, Option<String>>>,
    /// Held for reading by each statement, and for writing by a job that must be alone.
    floor: RwLock<()>,
}

impl Server {
    pub fn new(
        start: Option<Program>,
        http: Option<Endpoint>,
        user_variable: &str,
        password_variable: &str,
    ) -> Self {
        Self {
            start,
            http,
            user_variable: user_variable.into(),
            password_variable: password_variable.into(),
            process: Mutex::default(),
            seats: Mutex::default(),
            floor: RwLock::default(),
        }
    }

    fn login(&self) -> Login {
        let read = |variable| std::env::var(variable).ok().filter(|value| !value.is_empty());
        let (user, password) = (read(&self.user_variable), read(&self.password_variable));
        Login { user, password, http: self.http.clone() }
    }

    /// Takes the password out of a text that the server wrote.
    fn redact(&self, text: String) -> String {
        self.login().password.into_iter().fold(text, |text, secret| text.replace(&secret, "***"))
    }

    /// Connects, first starting the server if it is ours and is not running.
    fn connect<T>(
        &self,
        endpoint: &Endpoint,
        patience: &Patience,
        connect: impl Fn() -> Result<T, String>,
    ) -> Result<T, String> {
        let Some(program) = &self.start else { return connect() };
        let mut running = locked(&self.process);
        if running.as_mut().is_some_and(|process| process.status().is_none())
            && let Ok(connection) = connect()
        {
            return Ok(connection);
        }
        *running = None;
        // Testing a stale server, or wiping a stranger's, would be worse than stopping.
        if poll(Duration::from_secs(1), || (!endpoint.is_listening()).then_some(())).is_none() {
            return Err("the port is in use before `start` has run: stop that server".into());
        }
        let mut process = program.serve()?;
        let ready = poll(START_TIME, || match process.status() {
            Some(status) => Some(Err(format!("`start` ended with {status}"))),
            None if patience.is_over() => Some(Err(START_INTERRUPTED.into())),
            None => endpoint.is_listening().then_some(Ok(())),
        });
        let ready =
            ready.unwrap_or_else(|| Err(format!("`start` gave {}", crate::no_answer(START_TIME))));
        // A server may listen a little before it can serve.
        let attempt = || Some(connect()).filter(|result| result.is_ok() || patience.is_over());
        let patiently = || poll(START_TIME / 4, attempt).unwrap_or_else(&connect);
        match ready.and_then(|()| patiently()) {
            Ok(connection) => {
                *running = Some(process);
                Ok(connection)
            }
            Err(cause) => Err(process.post_mortem(&cause)),
        }
    }

    /// Has the server save its data and stop. The next connection starts it again.
    fn stop(&self) -> Result<(), String> {
        let Some(mut process) = locked(&self.process).take() else { return Ok(()) };
        if process.stop(SAVING_TIME) {
            return Ok(());
        }
        Err(process.post_mortem(&format!("{}, when asked to stop", crate::no_answer(SAVING_TIME))))
    }

    fn turn_page(&self) {
        locked(&self.process).iter().for_each(Process::turn_page);
    }

    /// Ends the server if it is ours, as it may still be busy, and adds its last words.
    fn post_mortem(&self, cause: String) -> String {
        let Some(mut process) = locked(&self.process).take() else { return cause };
        match process.await_exit() {
            Some(status) => {
                process.post_mortem(&format!("{cause}; the server ended with {status}"))
            }
            None => process.post_mortem(&cause),
        }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        if let Some(mut process) = locked(&self.process).take() {
            process.stop(STOPPING_TIME);
        }
    }
}

pub(crate) fn garbled(cause: impl std::fmt::Display) -> Failure {
    Failure::Breakdown(format!("a garbled reply: {cause}"))
}
