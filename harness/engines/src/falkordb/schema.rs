//! FalkorDB's indexes and constraints. It builds both in the background, and a constraint is a
//! command of its own.

use cydiff_core::Failure;
use cydiff_model::{Map, Spelling, Value};
use cydiff_syntax::schema::{Definition, Entity, Kind, SchemaStatement};
use redis::cmd;

use super::FalkorDb;
use crate::no_answer;
use crate::process::poll;
use crate::server::Client;

impl FalkorDb {
    /// Waits until all that the procedure lists is built, and says whether any of it has failed.
    pub(super) fn await_all(&mut self, procedure: &str) -> Result<bool, Failure> {
        let (query, timeout) = (format!("CALL {procedure} YIELD status"), self.timeout());
        let has_failed = poll(timeout, || {
            let statuses = match self.run(&query, &Map::new()) {
                Ok(table) => table.rows.concat(),
                Err(failure) => return Some(Err(failure)),
            };
            let [built, failed] = ["OPERATIONAL", "FAILED"].map(Value::from);
            let is_over = statuses.iter().all(|status| [&built, &failed].contains(&status));
            is_over.then(|| Ok(statuses.contains(&failed)))
        });
        let late = || Failure::Breakdown(format!("{}: it is still building", no_answer(timeout)));
        has_failed.ok_or_else(late)?
    }

    pub(super) fn create_constraint(&mut self, constraint: &Definition) -> Result<(), Failure> {
        if constraint.kind == Kind::Unique {
            self.support(constraint)?;
        }
        self.command_constraint("CREATE", constraint)?;
        if !self.await_all("db.constraints()")? {
            return Ok(());
        }
        // One that has failed stays in the list.
        self.command_constraint("DROP", constraint)?;
        Err(constraint.unsatisfied().into())
    }

    /// Uniqueness needs an index on each key, which may be there already.
    fn support(
        &mut self,
        Definition { entity, label, keys, .. }: &Definition,
    ) -> Result<(), Failure> {
        for key in keys {
            let index = Definition::new(Kind::Index, *entity, label.clone(), vec![key.clone()]);
            let text = SchemaStatement::create(index).spelled(Spelling::Unnamed);
            match self.query(&text.unwrap_or_default(), &Map::new()) {
                Ok(_) | Err(Failure::Error(_)) => {}
                Err(failure) => return Err(failure),
            }
        }
        Ok(())
    }

    pub(super) fn command_constraint(
        &mut self,
        verb: &str,
        Definition { kind, entity, label, keys, .. }: &Definition,
    ) -> Result<(), Failure> {
        let kind = match kind {
            Kind::Unique => "UNIQUE",
            Kind::Exists => "MANDATORY",
            _ => return Err(Failure::Unsupported("a key constraint".into())),
        };
        let entity = if *entity == Entity::Node { "NODE" } else { "RELATIONSHIP" };
        let mut command = cmd("GRAPH.CONSTRAINT");
        command.arg(&[verb, &self.key, kind, entity, label, "PROPERTIES"]).arg(keys.len());
        command.arg(keys.iter().map(|key| &**key).collect::<Vec<_>>());
        let [reply] = self.call([command])?;
        reply.map(drop).map_err(|message| self.failure(message))
    }
}
