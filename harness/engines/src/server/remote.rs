//! A target on a server: it guards the user's data, and recovers from breakdowns.

use std::sync::{Arc, PoisonError};
use std::time::Duration;

use cydiff_core::{Failure, Step, Target};
use cydiff_model::{Map, Spelling, Table};
use cydiff_syntax::schema::SchemaStatement;

use super::ownership::{foreign_data, share_a_graph};
use super::{Client, Endpoint, START_INTERRUPTED, Server, Socket};
use crate::patience::{Patience, abandoned};
use crate::properties::without_stored_entities;
use crate::{EngineSpec, cause, is_hang, locked, spelling};

/// What tidying up is given, even after an interrupt.
const TIDYING_TIME: Duration = Duration::from_secs(3);

pub(crate) struct Remote<C: Client> {
    server: Arc<Server>,
    endpoint: Endpoint,
    patience: Patience,
    warn: fn(&str),
    seat: usize,
    graph: String,
    name: String,
    /// None from a breakdown until the next `reset`.
    client: Option<C>,
    may_wipe_anything: bool,
    /// Whether the user says that the server keeps its data over a restart.
    persists: bool,
    spelling: Option<Spelling>,
    /// The steps since the last wipe.
    journal: Vec<Step>,
    /// Those before it, as a server that crashes may forget its last wipe.
    last_journal: Vec<Step>,
}

impl<C: Client> Remote<C> {
    pub fn open(
        spec: &EngineSpec,
        server: Arc<Server>,
        endpoint: &Endpoint,
        databases: &[String],
        spelling: Option<Spelling>,
    ) -> Result<Self, Failure> {
        let mut seats = locked(&server.seats);
        let seat = (0..seats.len()).find(|seat| !seats.contains_key(seat)).unwrap_or(seats.len());
        let graph = C::graph_name(seat, databases).ok_or_else(|| {
            Failure::Unreachable("each job needs a database of its own: bolt://HOST/one,two".into())
        })?;
        seats.insert(seat, None);
        drop(seats);
        let mut remote = Self {
            server: server.clone(),
            endpoint: endpoint.clone(),
            patience: spec.patience(),
            warn: spec.warn,
            seat,
            graph,
            name: spec.name().into(),
            client: None,
            may_wipe_anything: spec.allow_wipe || C::HAS_PRIVATE_GRAPHS,
            persists: spec.neutral().restart,
            spelling,
            journal: Vec::new(),
            last_journal: Vec::new(),
        };
        let _alone = server.floor.write().unwrap_or_else(PoisonError::into_inner);
        remote.reconnect()?;
        remote.patience.end_in(spec.time);
        remote.client.iter_mut().for_each(|client| client.socket().patience = remote.patience);
        Ok(remote)
    }

    fn dial(&self, graph: &str) -> Result<C, String> {
        let socket = Socket::connect(&self.endpoint, self.patience).map_err(|e| e.to_string())?;
        C::connect(socket, &self.server.login(), graph).map_err(cause)
    }

    /// A connection that has been seen to answer a query.
    fn connect(&self) -> Result<C, String> {
        self.server.connect(&self.endpoint, &self.patience, || {
            let mut client = self.dial(&self.graph)?;
            client.query("MATCH (n) RETURN 1 AS found LIMIT 1", &Map::new()).map_err(cause)?;
            Ok(client)
        })
    }

    /// Says why there is no connection, unless it is that the run is over.
    fn lost(&self, cause: String, failure: fn(String) -> Failure) -> Failure {
        if cause.contains(&abandoned().to_string()) || cause.contains(START_INTERRUPTED) {
            return abandoned();
        }
        failure(format!("{}: {}", self.endpoint, self.server.redact(cause)))
    }

    /// Makes a new connection and empties the graph, unless it holds someone's data. No other job
    /// may be running.
    fn reconnect(&mut self) -> Result<(), Failure> {
        self.client = None;
        let client = self.connect().and_then(|client| self.claim(client));
        let client = client.map_err(|cause| self.lost(cause, Failure::Unreachable))?;
        locked(&self.server.seats).insert(self.seat, Some(self.graph.clone()));
        self.name = client.agent().into();
        self.client = Some(client);
        self.turn_journal();
        Ok(())
    }

    fn claim(&self, mut client: C) -> Result<C, String> {
        client.check_database()?;
        if !self.may_wipe_anything {
            let statements = self.last_journal.iter().chain(&self.journal);
            if let Some(data) = foreign_data(&mut client, statements).map_err(cause)? {
                return Err(format!(
                    "the database is not empty: it holds {data} that this job did not make, and \
                     testing would wipe them: name an empty one, or pass --allow-wipe"
                ));
            }
        }
        if !C::HAS_PRIVATE_GRAPHS {
            self.check_apart(&mut client)?;
        }
        client.wipe().map_err(|failure| format!("cannot empty the graph: {}", cause(failure)))?;
        Ok(client)
    }

    /// A server may ignore the name of a database, or know it by two.
    fn check_apart(&self, client: &mut C) -> Result<(), String> {
        let mut seats = locked(&self.server.seats).clone();
        if seats.remove(&self.seat).flatten().is_some() {
            return Ok(());
        }
        for other in seats.values().flatten() {
            if share_a_graph(client, &mut self.dial(other)?).map_err(cause)? {
                return Err(format!(
                    "`{other}` and `{}` are the same database, and two jobs cannot share one",
                    self.graph
                ));
            }
        }
        Ok(())
    }

    fn turn_journal(&mut self) {
        if !self.journal.is_empty() {
            self.last_journal = std::mem::take(&mut self.journal);
        }
    }

    fn take(&mut self, step: &Step) -> Result<Table, Failure> {
        let (server, was_connected) = (self.server.clone(), self.client.is_some());
        let shared = server.floor.read().unwrap_or_else(PoisonError::into_inner);
        let result = self.attempt(step);
        drop(shared);
        let result = match result {
            Err(Failure::Breakdown(cause)) if was_connected => self.recover(cause),
            result => result,
        };
        if result == Err(abandoned()) {
            self.hang_up();
        }
        result
    }

    fn attempt(&mut self, step: &Step) -> Result<Table, Failure> {
        let Some(client) = &mut self.client else {
            return Err(Failure::Breakdown("it has not been reset since it broke down".into()));
        };
        self.journal.push(step.clone());
        self.server.turn_page();
        match step {
            Step::Query(text, params) => client.query(text, params).map(without_stored_entities),
            _ => client.control(step).map(|()| Table::default()),
        }
    }

    /// Another job's query may be what brought the server down, so the case runs again, alone.
    fn replay(&mut self) -> Result<Table, Failure> {
        let steps = self.journal.clone();
        self.reconnect()?;
        let mut result = Ok(Table::default());
        for step in steps {
            result = self.attempt(&step);
            if matches!(result, Err(Failure::Breakdown(_))) || self.is_out_of_step() {
                break;
            }
        }
        result
    }

    fn is_out_of_step(&self) -> bool {
        self.client.as_ref().is_some_and(|client| !client.is_in_step())
    }

    /// Drops a connection on which a query is unanswered, and says if the query may be running on.
    fn hang_up(&mut self) -> Option<String> {
        let advice = self.client.take_if(|client| !client.is_in_step())?.cancel().err()?;
        let query = self.journal.last().map(Step::to_string).unwrap_or_default();
        // A server that we started is stopped.
        self.server.start.is_none().then(|| {
            (self.warn)(&format!(
                "{} may still be running `{query:.200}`: {advice}",
                self.endpoint
            ));
            format!("\nthe server may still be running the query: {advice}")
        })
    }

    /// As `hang_up` after a hang. Any other cause shows that the query has ended.
    fn end_query(&mut self, cause: String) -> String {
        let runaway = is_hang(&cause).then(|| self.hang_up()).flatten();
        cause + &runaway.unwrap_or_default()
    }

    fn recover(&mut self, cause: String) -> Result<Table, Failure> {
        let server = self.server.clone();
        let _alone = server.floor.write().unwrap_or_else(PoisonError::into_inner);
        let mut is_sound = !self.is_out_of_step();
        let mut cause = self.end_query(cause);
        if locked(&server.seats).len() > 1 {
            match self.replay() {
                Err(Failure::Unreachable(_)) => is_sound = false,
                Err(Failure::Breakdown(again)) => {
                    is_sound = !self.is_out_of_step();
                    cause = self.end_query(again);
                }
                result => return result,
            }
        }
        // A server that stopped a query itself, and still answers, need not be restarted.
        if is_sound {
            return Err(Failure::Breakdown(cause));
        }
        self.client = None;
        Err(Failure::Breakdown(server.redact(server.post_mortem(cause))))
    }

    fn wipe(&mut self) -> Result<(), Failure> {
        let server = self.server.clone();
        let shared = server.floor.read().unwrap_or_else(PoisonError::into_inner);
        if self.client.as_mut().is_some_and(|client| client.wipe().is_ok()) {
            self.turn_journal();
            return Ok(());
        }
        drop(shared);
        let _alone = server.floor.write().unwrap_or_else(PoisonError::into_inner);
        self.reconnect()
    }
}

impl<C: Client> Target for Remote<C> {
    fn name(&self) -> &str {
        &self.name
    }

    fn reset(&mut self) -> Result<(), Failure> {
        if self.client.is_none() && self.patience.is_over() {
            return Err(abandoned());
        }
        self.wipe()
    }

    fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
        self.take(&Step::Query(text.into(), params.clone()))
    }

    fn schema(&mut self, statement: &SchemaStatement) -> Result<(), Failure> {
        if C::has_command_for(statement) {
            return self.take(&Step::Schema(statement.clone())).map(drop);
        }
        spelling::send(statement, self.spelling, self)
    }

    fn begin(&mut self) -> Result<(), Failure> {
        self.take(&Step::Begin).map(drop)
    }

    fn commit(&mut self) -> Result<(), Failure> {
        self.take(&Step::Commit).map(drop)
    }

    fn roll_back(&mut self) -> Result<(), Failure> {
        self.take(&Step::RollBack).map(drop)
    }

    fn restart(&mut self) -> Result<(), Failure> {
        if !self.persists || locked(&self.server.seats).len() > 1 {
            return Err(Failure::Unsupported("a restart".into()));
        }
        self.client = None;
        let client = self.server.stop().and_then(|()| self.connect());
        let failed = |cause| Failure::Breakdown(format!("on a restart: {cause}"));
        self.client = Some(client.map_err(|cause| self.lost(cause, failed))?);
        Ok(())
    }
}

impl<C: Client> Drop for Remote<C> {
    /// Leaves nothing on the server, so that the next run finds it empty.
    fn drop(&mut self) {
        self.patience.last_chance = TIDYING_TIME;
        if !self.journal.is_empty()
            && let Err(failure) = self.wipe()
            && self.server.start.is_none()
        {
            let graph = if self.graph.is_empty() { "the default database" } else { &self.graph };
            (self.warn)(&format!("the last case may be left in {graph}: {}", cause(failure)));
        }
        locked(&self.server.seats).remove(&self.seat);
    }
}
