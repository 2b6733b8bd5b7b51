//! `exec:`: an engine in a child process, which speaks the protocol.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{ChildStdin, ChildStdout};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread;
use std::time::{Duration, Instant};

use cydiff_core::{Failure, Target};
use cydiff_model::limits::REPLY_BYTES;
use cydiff_model::{Error, Map, Name, Procedure, Spelling, Table, Types};
use cydiff_protocol::{Hello, Reply, Request, Schema, VERSION, read_value};
use cydiff_syntax::schema::SchemaStatement;
use serde::de::IgnoredAny;

use crate::patience::{GLANCE, Patience, abandoned};
use crate::process::{Process, Program};
use crate::properties::without_stored_entities;
use crate::{EngineSpec, empty_table, no_answer, spelling, too_large};

/// An interpreter or a virtual machine may take longer to start than any query may take to run.
const LEAST_START_TIME: Duration = Duration::from_secs(10);

pub(crate) struct Exec {
    program: Program,
    patience: Patience,
    name: String,
    spelling: Option<Spelling>,
    /// The optional operations that its `hello` listed.
    ops: Vec<Name>,
    /// None from a breakdown until the next `reset`.
    session: Option<Session>,
}

struct Session {
    process: Process,
    requests: Sender<Vec<u8>>,
    replies: Receiver<Vec<u8>>,
}

impl Exec {
    pub fn open(
        program: Program,
        spec: &EngineSpec,
        spelling: Option<Spelling>,
    ) -> Result<Self, Failure> {
        let (name, patience) = (program.words[0].clone(), spec.patience());
        let mut exec = Self { program, patience, name, spelling, ops: Vec::new(), session: None };
        exec.launch()?;
        exec.patience.end_in(spec.time);
        Ok(exec)
    }

    fn launch(&mut self) -> Result<(), Failure> {
        self.start().map_err(|failure| self.restate(failure, Failure::Unreachable))
    }

    /// Starts the program, greets it and has it make its first graph.
    fn start(&mut self) -> Result<(), Failure> {
        let (process, input, output) = self.program.converse().map_err(Failure::Unreachable)?;
        let ((requests, outbox), (inbox, replies)) = (channel(), channel());
        // A pipe has no time-out, so a thread does the waiting.
        thread::Builder::new()
            .spawn(move || relay(&outbox, input, output, &inbox))
            .map_err(|error| Failure::Unreachable(format!("cannot start a thread: {error}")))?;
        self.session = Some(Session { process, requests, replies });

        let timeout = self.patience.timeout.max(LEAST_START_TIME);
        match self.ask(&Request::Hello, timeout)? {
            Reply::Hello(hello) => self.meet(&hello, timeout)?,
            _ => return Err(self.misfit(&Request::Hello)),
        }
        self.tell(&Request::Reset, timeout)
    }

    fn meet(&mut self, hello: &Hello, timeout: Duration) -> Result<(), Failure> {
        if hello.protocol != VERSION {
            let cause =
                format!("it speaks protocol {}; this cydiff speaks {VERSION}", hello.protocol);
            return Err(self.break_off(&cause));
        }
        if !hello.name.is_empty() {
            self.name = format!("{} {}", hello.name, hello.version).trim_end().into();
        }
        self.ops.clone_from(&hello.ops);
        if self.offers("schema") {
            self.tell(&Request::Schema(schema()), timeout)?;
        }
        if self.offers("schema") && self.offers("tables") {
            let tables = cydiff_generate::schema().tables.into_iter();
            let names = |keys: Vec<&str>| keys.into_iter().map(Name::from).collect();
            let tables = tables.map(|(table, keys)| (table.into(), names(keys)));
            self.tell(&Request::Tables(tables.collect()), timeout)?;
        }
        Ok(())
    }

    fn offers(&self, op: &str) -> bool {
        self.ops.iter().any(|offered| &**offered == op)
    }

    fn control_transaction(&mut self, request: &Request) -> Result<(), Failure> {
        if !self.offers("transactions") {
            return Err(Failure::Unsupported("transactions".into()));
        }
        self.tell(request, self.patience.timeout)
    }

    /// Sends a request whose reply is `{}`.
    fn tell(&mut self, request: &Request, timeout: Duration) -> Result<(), Failure> {
        match self.ask(request, timeout)? {
            Reply::Done => Ok(()),
            _ => Err(self.misfit(request)),
        }
    }

    fn ask(&mut self, request: &Request, timeout: Duration) -> Result<Reply, Failure> {
        let mut line =
            serde_json::to_vec(request).map_err(|error| Failure::Unsupported(error.to_string()))?;
        line.push(b'\n');
        let Some(session) = &mut self.session else {
            return Err(Failure::Breakdown("it has not been reset since it broke down".into()));
        };
        session.process.turn_page();
        // If the relay has ended, receiving says so.
        let _ = session.requests.send(line);
        let Some(reply) = session.await_reply(timeout, &self.patience) else {
            self.session = None;
            return Err(abandoned());
        };
        let cause = match reply {
            Ok(line) if line.len() > REPLY_BYTES => too_large(),
            Ok(line) => match Reply::parse(&line) {
                Ok(Reply::Failed(Failure::Breakdown(cause))) => cause,
                Ok(Reply::Failed(Failure::Error(error))) => return Err(error.unmasked().into()),
                Ok(Reply::Failed(failure)) => return Err(failure),
                Ok(Reply::Refused(cause)) => format!("it refused the request: {cause}"),
                Ok(reply) => return Ok(reply),
                // The line is whole, so the conversation is still in step.
                Err(malformed) if has_malformed_value(&line) => {
                    let cause = format!("a malformed value: {malformed}: {}", excerpt(&line));
                    return Err(Error::internal(cause).into());
                }
                Err(malformed) => format!("a garbled reply: {malformed}: {}", excerpt(&line)),
            },
            Err(RecvTimeoutError::Timeout) => no_answer(timeout),
            Err(RecvTimeoutError::Disconnected) => match session.process.await_exit() {
                Some(status) => format!("it ended with {status}"),
                None => "it closed its standard input or output".into(),
            },
        };
        Err(self.break_off(&cause))
    }

    fn misfit(&mut self, request: &Request) -> Failure {
        self.break_off(&format!("a garbled reply: it is not one to `{}`", request.op()))
    }

    /// After a breakdown the conversation is out of step, so the process goes.
    fn break_off(&mut self, cause: &str) -> Failure {
        let session = self.session.take();
        Failure::Breakdown(
            session.map_or(cause.into(), |session| session.process.post_mortem(cause)),
        )
    }

    /// Any failure of `hello` or `reset` is the end of the process.
    fn restate(&mut self, failure: Failure, wrap: impl Fn(String) -> Failure) -> Failure {
        match failure {
            _ if failure == abandoned() => failure,
            Failure::Breakdown(cause) | Failure::Unreachable(cause) => wrap(cause),
            other => {
                let breakdown = self.break_off(&crate::cause(other));
                wrap(crate::cause(breakdown))
            }
        }
    }
}

impl Session {
    /// None if the wait was given up.
    fn await_reply(
        &self,
        timeout: Duration,
        patience: &Patience,
    ) -> Option<Result<Vec<u8>, RecvTimeoutError>> {
        let sent = Instant::now();
        while !patience.gives_up(sent) {
            match self.replies.recv_timeout(GLANCE.min(timeout.saturating_sub(sent.elapsed()))) {
                Err(RecvTimeoutError::Timeout) if sent.elapsed() < timeout => {}
                reply => return Some(reply),
            }
        }
        None
    }
}

/// Ends when either side hangs up.
fn relay(
    requests: &Receiver<Vec<u8>>,
    mut input: ChildStdin,
    output: ChildStdout,
    replies: &Sender<Vec<u8>>,
) -> Option<()> {
    let mut output = BufReader::new(output);
    loop {
        input.write_all(&requests.recv().ok()?).ok()?;
        let (mut line, mut bounded) = (Vec::new(), output.by_ref().take(REPLY_BYTES as u64 + 1));
        while line.trim_ascii().is_empty() {
            line.clear();
            bounded.read_until(b'\n', &mut line).ok().filter(|length| *length > 0)?;
        }
        replies.send(line).ok()?;
    }
}

/// Whether the line is a table in JSON, of which some part is no value of ours.
fn has_malformed_value(line: &[u8]) -> bool {
    let fields = serde_json::from_slice::<BTreeMap<String, IgnoredAny>>(line);
    fields.is_ok_and(|fields| fields.contains_key("rows"))
        && str::from_utf8(line).is_ok_and(|json| read_value(json).is_err())
}

fn excerpt(line: &[u8]) -> String {
    format!("{:?}", String::from_utf8_lossy(line[..line.len().min(120)].trim_ascii()))
}

impl Target for Exec {
    fn name(&self) -> &str {
        &self.name
    }

    fn reset(&mut self) -> Result<(), Failure> {
        match self.session {
            Some(_) => self.tell(&Request::Reset, self.patience.timeout).map_err(|failure| {
                self.restate(failure, |cause| Failure::Breakdown(format!("on `reset`: {cause}")))
            }),
            None if self.patience.is_over() => Err(abandoned()),
            None => self.launch(),
        }
    }

    fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
        let request = Request::Query { text: text.into(), params: params.clone() };
        match self.ask(&request, self.patience.timeout)? {
            Reply::Table(table) => Ok(without_stored_entities(table)),
            Reply::NoRows => Ok(empty_table(text, params)),
            _ => Err(self.misfit(&request)),
        }
    }

    fn declare(&mut self, procedure: &Procedure) -> Result<(), Failure> {
        if !self.offers("declare") {
            return Err(Failure::Unsupported("declaring a procedure".into()));
        }
        self.tell(&Request::Declare(procedure.clone()), self.patience.timeout)
    }

    fn schema(&mut self, statement: &SchemaStatement) -> Result<(), Failure> {
        spelling::send(statement, self.spelling, self)
    }

    fn begin(&mut self) -> Result<(), Failure> {
        self.control_transaction(&Request::Begin)
    }

    fn commit(&mut self) -> Result<(), Failure> {
        self.control_transaction(&Request::Commit)
    }

    fn roll_back(&mut self) -> Result<(), Failure> {
        self.control_transaction(&Request::RollBack)
    }

    fn restart(&mut self) -> Result<(), Failure> {
        if !self.offers("restart") {
            return Err(Failure::Unsupported("a restart".into()));
        }
        self.tell(&Request::Restart, self.patience.timeout.max(LEAST_START_TIME))
    }
}

impl Drop for Exec {
    /// The end of its input tells the program to finish, and it is given a moment to.
    fn drop(&mut self) {
        if let Some(Session { mut process, requests, .. }) = self.session.take() {
            drop(requests);
            process.await_exit();
        }
    }
}

fn schema() -> Schema {
    let schema = cydiff_generate::schema();
    let type_name = |types: Types| match types {
        Types::LIST => "LIST<INTEGER>".into(),
        other => other.to_string().into(),
    };
    Schema {
        labels: schema.labels.into_iter().map(Name::from).collect(),
        types: schema.relationship_types.into_iter().map(Name::from).collect(),
        properties: schema.keys.into_iter().map(|(key, of)| (key.into(), type_name(of))).collect(),
    }
}
