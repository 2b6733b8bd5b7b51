//! `falkordb://`: `GRAPH.QUERY` over the Redis protocol, which the `redis` crate reads and writes.

mod params;
mod values;

use std::hash::{BuildHasher, RandomState};

use cydiff_core::Failure;
use cydiff_model::{Detail, Error, ErrorKind, Map, Phase, Table};
use redis::{Cmd, Parser, Value as Resp, cmd};

use crate::no_answer;
use crate::server::{Client, Login, Socket, garbled};
use values::{Decoder, Names};

pub(crate) struct FalkorDb {
    socket: Socket,
    parser: Parser,
    key: String,
    agent: String,
    names: Names,
    is_in_step: bool,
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

    fn command(&self, text: &str) -> Cmd {
        let milliseconds = self.socket.timeout.as_millis() as u64;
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
            return Failure::Breakdown(no_answer(self.socket.timeout));
        }
        let (kind, phase, detail) = (ErrorKind::Unknown, Phase::Unknown, Detail::Unknown);
        Error { kind, phase, detail, message, span: None }.into()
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
    fn graph_name(seat: usize, _: &[String]) -> Option<String> {
        Some(format!("cydiff-{:016x}-{seat}", RandomState::new().hash_one(seat)))
    }

    fn connect(socket: Socket, login: &Login, key: &str) -> Result<Self, Failure> {
        let (parser, names, agent) = (Parser::new(), Names::default(), String::from("FalkorDB"));
        let mut client = Self { socket, parser, key: key.into(), agent, names, is_in_step: true };
        let [graphs] = client.call([cmd("GRAPH.LIST")])?;
        if let (Err(_), Some(password)) = (graphs, &login.password) {
            client.require(cmd("AUTH").arg(&login.user).arg(password).clone())?;
        }
        // It fails if the server wants a password, or has no graph module.
        client.require(cmd("GRAPH.LIST"))?;
        let [modules] = client.call([cmd("MODULE").arg("LIST").clone()])?;
        client.agent.extend(modules.ok().as_ref().and_then(version));
        Ok(client)
    }

    fn agent(&self) -> &str {
        &self.agent
    }

    fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
        let [reply] = self.call([self.command(&(params::header(params)? + text))])?;
        let reply = reply.map_err(|message| self.failure(message))?;
        if let Some(table) = Decoder::table(&reply, &self.names)? {
            return Ok(table);
        }
        self.fetch_names()?;
        Decoder::table(&reply, &self.names)?
            .ok_or_else(|| garbled("it has a label, type or key that the graph does not list"))
    }

    fn wipe(&mut self) -> Result<(), Failure> {
        self.names = Names::default();
        match self.call([cmd("GRAPH.DELETE").arg(&self.key).clone()])? {
            [Err(cause)] if !cause.contains("empty key") => Err(Failure::Breakdown(cause)),
            _ => Ok(()),
        }
    }

    fn is_in_step(&self) -> bool {
        self.is_in_step
    }
}
