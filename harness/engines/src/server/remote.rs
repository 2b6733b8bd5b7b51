//! A target on a server: it guards the user's data, and recovers from breakdowns.

use std::sync::{Arc, PoisonError};
use std::time::Duration;

use cydiff_core::{Failure, Target};
use cydiff_model::{Map, Table};

use super::{Client, Endpoint, Server, Socket, locked};
use crate::EngineSpec;

const NOT_EMPTY: &str =
    "the database is not empty, and testing would wipe it: name an empty one, or pass --allow-wipe";

pub(crate) struct Remote<C: Client> {
    server: Arc<Server>,
    endpoint: Endpoint,
    timeout: Duration,
    seat: usize,
    graph: String,
    name: String,
    /// None from a breakdown until the next `reset`.
    client: Option<C>,
    /// Whether the graph is known to be ours to wipe.
    is_ours: bool,
    /// The statements since the last `reset`.
    journal: Vec<(String, Map)>,
}

impl<C: Client> Remote<C> {
    pub fn open(
        spec: &EngineSpec,
        server: Arc<Server>,
        endpoint: &Endpoint,
        databases: &[String],
    ) -> Result<Self, Failure> {
        let mut seats = locked(&server.seats);
        let seat = (0..seats.len()).find(|seat| !seats.contains(seat)).unwrap_or(seats.len());
        let graph = C::graph_name(seat, databases).ok_or_else(|| {
            Failure::Unreachable("each job needs a database of its own: bolt://HOST/one,two".into())
        })?;
        seats.insert(seat);
        drop(seats);
        let mut remote = Self {
            server,
            endpoint: endpoint.clone(),
            timeout: spec.timeout,
            seat,
            graph,
            name: spec.name().into(),
            client: None,
            is_ours: spec.allow_wipe,
            journal: Vec::new(),
        };
        remote.reset()?;
        Ok(remote)
    }

    /// Makes a new connection and empties the graph, unless it holds someone's data.
    fn reconnect(&mut self) -> Result<(), Failure> {
        self.client = None;
        let connect = || {
            let socket =
                Socket::connect(&self.endpoint, self.timeout).map_err(|e| e.to_string())?;
            let mut client =
                C::connect(socket, &self.server.login(), &self.graph).map_err(cause)?;
            let found = client.query("MATCH (n) RETURN 1 AS found LIMIT 1", &Map::new());
            Ok((client, !found.map_err(cause)?.rows.is_empty()))
        };
        let connected = self.server.connect(&self.endpoint, connect);
        let connected = connected.and_then(|(mut client, holds_data)| {
            if holds_data && !self.is_ours {
                return Err(NOT_EMPTY.into());
            }
            client
                .wipe()
                .map_err(|failure| format!("cannot empty the graph: {}", cause(failure)))?;
            Ok(client)
        });
        let client = connected.map_err(|cause| {
            Failure::Unreachable(format!("{}: {}", self.endpoint, self.server.redact(cause)))
        })?;
        self.name = client.agent().into();
        (self.client, self.is_ours) = (Some(client), true);
        Ok(())
    }

    fn attempt(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
        let Some(client) = &mut self.client else {
            return Err(Failure::Breakdown("it has not been reset since it broke down".into()));
        };
        client.query(text, params)
    }

    /// Another job's query may be what brought the server down, so the case runs again, alone.
    fn replay(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
        self.reconnect()?;
        for (text, params) in self.journal.clone() {
            if let Err(failure @ Failure::Breakdown(_)) = self.attempt(&text, &params) {
                return Err(failure);
            }
        }
        self.attempt(text, params)
    }

    fn recover(&mut self, cause: String, text: &str, params: &Map) -> Result<Table, Failure> {
        let server = self.server.clone();
        let _alone = server.floor.write().unwrap_or_else(PoisonError::into_inner);
        let has_company = locked(&server.seats).len() > 1;
        let cause = match has_company.then(|| self.replay(text, params)) {
            None | Some(Err(Failure::Unreachable(_))) => cause,
            Some(Err(Failure::Breakdown(cause))) => cause,
            Some(result) => return result,
        };
        // A server that stopped a query itself, and still answers, need not be restarted.
        if self.client.as_ref().is_some_and(C::is_in_step) {
            return Err(Failure::Breakdown(cause));
        }
        self.client = None;
        Err(Failure::Breakdown(server.redact(server.post_mortem(cause))))
    }
}

fn cause(failure: Failure) -> String {
    match failure {
        Failure::Breakdown(cause) | Failure::Unreachable(cause) => cause,
        Failure::Error(error) => error.message,
        other => other.to_string(),
    }
}

impl<C: Client> Target for Remote<C> {
    fn name(&self) -> &str {
        &self.name
    }

    fn reset(&mut self) -> Result<(), Failure> {
        self.journal.clear();
        let server = self.server.clone();
        let shared = server.floor.read().unwrap_or_else(PoisonError::into_inner);
        if self.client.as_mut().is_some_and(|client| client.wipe().is_ok()) {
            return Ok(());
        }
        drop(shared);
        let _alone = server.floor.write().unwrap_or_else(PoisonError::into_inner);
        self.reconnect()
    }

    fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
        let (server, was_connected) = (self.server.clone(), self.client.is_some());
        let shared = server.floor.read().unwrap_or_else(PoisonError::into_inner);
        let result = self.attempt(text, params);
        drop(shared);
        let result = match result {
            Err(Failure::Breakdown(cause)) if was_connected => self.recover(cause, text, params),
            result => result,
        };
        self.journal.push((text.into(), params.clone()));
        result
    }
}

impl<C: Client> Drop for Remote<C> {
    /// Leaves nothing on the server, so that the next run finds it empty.
    fn drop(&mut self) {
        if self.is_ours && !self.journal.is_empty() {
            let _ = self.reset();
        }
        locked(&self.server.seats).remove(&self.seat);
    }
}
