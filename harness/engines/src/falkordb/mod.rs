//! `falkordb://`: `GRAPH.QUERY` over the Redis protocol, which the `redis` crate reads and writes.

mod params;
mod schema;
mod values;

use std::hash::{BuildHasher, RandomState};
use std::time::Duration;

use cydiff_core::{Failure, Step};
use cydiff_model::{Detail, Error, ErrorKind, Map, Phase, Table};
use cydiff_syntax::schema::{Definition, SchemaStatement};
use redis::{Cmd, Parser, Value as Resp, cmd};

use crate::server::{Client, Login, Socket, garbled};
use crate::{no_answer, spelling};
use values::{Decoder, Names};

pub(crate) struct FalkorDb {
    socket: Socket,
    parser: Parser,
    key: String,
    agent: String,
    names: Names,
    is_in_step: bool,
    limits: Limits,
}

/// The server's settings that bear on a query, where they are set.
#[derive(Default)]
struct Limits {
    rows: Option<u64>,
    longest_timeout: Option<u64>,
    default_timeout: Option<u64>,
}

impl FalkorDb {
    /// Sends the commands at once. Each gives a reply or the text of an error.
    fn call<const N: usize>(
        &mut self,
        commands: [Cmd; N],
    ) -> Result<[Result<Resp, String>; N], Failure> {
        if !std::mem::take(&mut self.is_in_step) {
            return Err(Failure::Unsupported("going on after a reply that was not read".into()));
        }
        self.socket.send(&commands.map(|command| command.get_packed_command()).concat())?;
        let mut replies = [const { Ok(Resp::Nil) }; N];
        for reply in &mut replies {
            *reply = match self.parser.parse_value(&mut self.socket) {
                Ok(Resp::ServerError(error)) => {
                    Err(format!("{} {}", error.code(), error.details().unwrap_or_default()))
                }
                Ok(reply) => Ok(reply),
                Err(error) if error.is_io_error() => return Err(self.socket.breakdown(error)),
                // A syntax error may quote half of a character, which the parser cannot pass.
                Err(error) if N == 1 && error.to_string().contains("utf-8") => {
                    self.parser = Parser::new();
                    Err("an error whose message is not UTF-8".into())
                }
                Err(error) if error.to_string().contains("recursion depth") => {
                    return Err(Failure::Unsupported("a value nested this deep".into()));
                }
                Err(error) => return Err(garbled(error)),
            };
        }
        self.is_in_step = true;
        Ok(replies)
    }

    /// Sends a command that must succeed.
    fn require(&mut self, command: Cmd) -> Result<Resp, Failure> {
        let [reply] = self.call([command])?;
        reply.map_err(Failure::Breakdown)
    }

    /// None if it is switched off, or the server does not tell.
    fn setting(&mut self, name: &str) -> Result<Option<u64>, Failure> {
        let [reply] = self.call([cmd("GRAPH.CONFIG").arg("GET").arg(name).clone()])?;
        Ok(match reply.as_ref().ok().and_then(Resp::as_sequence) {
            Some(&[_, Resp::Int(value @ 1..)]) => Some(value.cast_unsigned()),
            _ => None,
        })
    }

    /// The server refuses a query that asks for more than its own limit.
    fn timeout(&self) -> Duration {
        let longest = self.limits.longest_timeout.map_or(Duration::MAX, Duration::from_millis);
        self.socket.patience.timeout.min(longest)
    }

    fn run(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
        let [reply] = self.call([self.command(&(params::header(params)? + text))])?;
        let reply = reply.map_err(|message| self.failure(message))?;
        let table = self.decode(&reply)?;
        match self.limits.rows {
            Some(most) if table.rows.len() as u64 >= most => Err(Failure::Unsupported(format!(
                "a result that the server may have cut off at its RESULTSET_SIZE of {most} rows"
            ))),
            _ => Ok(table),
        }
    }

    fn decode(&mut self, reply: &Resp) -> Result<Table, Failure> {
        if let Some(table) = Decoder::table(reply, &self.names)? {
            return Ok(table);
        }
        self.fetch_names()?;
        Decoder::table(reply, &self.names)?
            .ok_or_else(|| garbled("it has a label, type or key that the graph does not list"))
    }

    fn command(&self, text: &str) -> Cmd {
        let milliseconds = self.timeout().as_millis() as u64;
        let mut command = cmd("GRAPH.QUERY");
        command.arg(&self.key).arg(text).arg("--compact").arg("TIMEOUT").arg(milliseconds);
        command
    }

    /// Labels, types and keys arrive as positions in three lists, which only grow until a wipe.
    fn fetch_names(&mut self) -> Result<(), Failure> {
        let procedures =
            ["CALL db.labels()", "CALL db.relationshipTypes()", "CALL db.propertyKeys()"];
        let replies = self.call(procedures.map(|procedure| self.command(procedure)))?;
        let [labels, types, keys] = replies.map(|reply| values::names(&reply.map_err(garbled)?));
        self.names = Names { labels: labels?, types: types?, keys: keys? };
        Ok(())
    }

    fn failure(&self, message: String) -> Failure {
        if message.contains("Query timed out") {
            return Failure::Breakdown(no_answer(self.timeout()));
        }
        let (kind, phase, detail) = (ErrorKind::Unknown, Phase::Unknown, Detail::Unknown);
        Error { kind, phase, detail, message, span: None }.unmasked().into()
    }
}

/// `MODULE LIST` gives each module as `name graph ver 41603 …`.
fn version(modules: &Resp) -> Option<String> {
    let modules = modules.as_sequence()?.iter().filter_map(Resp::as_sequence);
    modules.into_iter().find_map(|module| match module {
        [_, Resp::BulkString(name), _, Resp::Int(number), ..] if name == b"graph" => {
            Some(format!(" {}.{}.{}", number / 10_000, number / 100 % 100, number % 100))
        }
        _ => None,
    })
}

impl Client for FalkorDb {
    const HAS_PRIVATE_GRAPHS: bool = true;

    fn graph_name(seat: usize, _: &[String]) -> Option<String> {
        Some(format!("cydiff-{:016x}-{seat}", RandomState::new().hash_one(seat)))
    }

    fn connect(socket: Socket, login: &Login, key: &str) -> Result<Self, Failure> {
        let (parser, names, agent) = (Parser::new(), Names::default(), String::from("FalkorDB"));
        let (key, limits) = (key.into(), Limits::default());
        let mut client = Self { socket, parser, key, agent, names, is_in_step: true, limits };
        let [graphs] = client.call([cmd("GRAPH.LIST")])?;
        if let (Err(_), Some(password)) = (graphs, &login.password) {
            client.require(cmd("AUTH").arg(&login.user).arg(password).clone())?;
        }
        // It fails if the server wants a password, or has no graph module.
        client.require(cmd("GRAPH.LIST"))?;
        let [modules] = client.call([cmd("MODULE").arg("LIST").clone()])?;
        client.agent.extend(modules.ok().as_ref().and_then(version));
        client.limits = Limits {
            rows: client.setting("RESULTSET_SIZE")?,
            longest_timeout: client.setting("TIMEOUT_MAX")?,
            default_timeout: client.setting("TIMEOUT_DEFAULT")?,
        };
        Ok(client)
    }

    fn socket(&mut self) -> &mut Socket {
        &mut self.socket
    }

    fn agent(&self) -> &str {
        &self.agent
    }

    fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
        let table = self.run(text, params)?;
        if spelling::creates(text) {
            self.await_all("db.indexes()")?;
        }
        Ok(table)
    }

    fn has_command_for(statement: &SchemaStatement) -> bool {
        statement.definition().is_some_and(Definition::is_constraint)
    }

    fn control(&mut self, step: &Step) -> Result<(), Failure> {
        match step {
            Step::Schema(SchemaStatement::Create { definition, .. }) => {
                self.create_constraint(definition)
            }
            Step::Schema(SchemaStatement::Drop(definition)) => {
                self.command_constraint("DROP", definition)
            }
            _ => Err(Failure::Unsupported("transactions".into())),
        }
    }

    fn wipe(&mut self) -> Result<(), Failure> {
        self.names = Names::default();
        match self.call([cmd("GRAPH.DELETE").arg(&self.key).clone()])? {
            [Err(cause)] if !cause.contains("empty key") => Err(Failure::Breakdown(cause)),
            _ => Ok(()),
        }
    }

    fn cancel(&mut self) -> Result<(), &'static str> {
        Err(match self.limits.longest_timeout.or(self.limits.default_timeout) {
            Some(_) => "FalkorDB cannot be told to stop it",
            None => "FalkorDB stops a write only if its TIMEOUT_MAX or TIMEOUT_DEFAULT is set",
        })
    }

    fn is_in_step(&self) -> bool {
        self.is_in_step
    }
}
