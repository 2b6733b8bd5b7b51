//! Planted faults of state: in caches, indexes, storage and transactions. No single query on a new
//! graph shows one.
//!
//! To add one, write a [`Flaw`] or pick one, and put a row in the table of its topic.

mod caches;
mod indexes;
mod storage;

use cydiff_core::{Failure, Reference, Target};
use cydiff_model::{Dialect, Graph, Map, Procedure, Table};
use cydiff_syntax::schema::{Catalogue, SchemaStatement};

/// One way to keep state wrongly, which `--engine faulty:NAME` plants around the reference.
#[derive(Debug)]
pub struct StateFault {
    name: &'static str,
    symptom: &'static str,
    flaw: fn() -> Box<dyn Flaw>,
}

const fn fault(
    name: &'static str,
    symptom: &'static str,
    flaw: fn() -> Box<dyn Flaw>,
) -> StateFault {
    StateFault { name, symptom, flaw }
}

impl StateFault {
    /// Every one, by topic.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        [caches::FAULTS, indexes::FAULTS, storage::FAULTS].into_iter().flatten()
    }

    /// The one of this name.
    pub fn named(name: &str) -> Option<&'static Self> {
        Self::all().find(|fault| fault.name == name)
    }

    /// What follows `faulty:`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What goes wrong, in a few words.
    pub fn symptom(&self) -> &'static str {
        self.symptom
    }

    /// An engine with this fault. Its graph is read back by queries, as an outside engine's is.
    pub fn plant(&'static self, dialect: Dialect) -> impl Target + use<> {
        let reference = Reference::new(dialect.clone());
        let engine = Engine { reference, dialect, catalogue: Catalogue::default(), begun: None };
        Flawed { name: format!("faulty:{}", self.name), fault: self, flaw: (self.flaw)(), engine }
    }
}

/// A structure that an engine keeps beside its graph, and keeps wrongly.
trait Flaw {
    fn query(&mut self, engine: &mut Engine, text: &str, params: &Map) -> Result<Table, Failure> {
        engine.reference.query(text, params)
    }

    /// Hears of a change once it is made.
    fn notice(&mut self, _event: Event, _before: &Graph, _engine: &mut Engine) {}
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Event {
    Write,
    Schema,
    Commit,
    RollBack,
}

/// The part that is right.
struct Engine {
    reference: Reference,
    dialect: Dialect,
    catalogue: Catalogue,
    /// The graph at the start of the open transaction.
    begun: Option<Graph>,
}

impl Engine {
    fn graph(&mut self) -> Graph {
        self.reference.graph().unwrap_or_default()
    }

    /// Runs a statement on another graph, with no constraints, and gives the graph that it leaves.
    fn run_on(&self, graph: Graph, text: &str, params: &Map) -> Result<(Table, Graph), Failure> {
        let mut other = Reference::new(self.dialect.clone());
        other.corrupt(graph);
        Ok((other.query(text, params)?, other.graph()?))
    }

    /// Answers a read from a view of the graph. A write goes to the graph itself.
    fn read_from(&mut self, view: Graph, text: &str, params: &Map) -> Result<Table, Failure> {
        let before = self.graph();
        let table = self.reference.query(text, params)?;
        if view == before || table.columns.is_empty() || self.graph() != before {
            return Ok(table);
        }
        let (mut table, _) = self.run_on(view, text, params)?;
        // An entity is fetched from the graph, wherever its id came from.
        for (id, node) in &mut table.entities.nodes {
            before.nodes.get(id).into_iter().for_each(|stored| node.clone_from(stored));
        }
        Ok(table)
    }
}

struct Flawed {
    name: String,
    fault: &'static StateFault,
    flaw: Box<dyn Flaw>,
    engine: Engine,
}

impl Flawed {
    /// Tells the flaw of the event if it happens, and of a rollback if a failure brings one.
    fn act<T>(
        &mut self,
        event: Event,
        act: impl FnOnce(&mut dyn Flaw, &mut Engine) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let before = self.engine.graph();
        let result = act(&mut *self.flaw, &mut self.engine);
        let ends = result.is_err() || matches!(event, Event::Commit | Event::RollBack);
        let has_ended = self.engine.begun.take_if(|_| ends).is_some();
        match (&result, event) {
            (Err(_), _) if has_ended => {
                self.engine.reference.roll_back()?;
                self.flaw.notice(Event::RollBack, &before, &mut self.engine);
            }
            (Err(_), _) => {}
            (Ok(_), Event::Write) if self.engine.graph() == before => {}
            (Ok(_), Event::RollBack) if !has_ended => {}
            (Ok(_), _) => self.flaw.notice(event, &before, &mut self.engine),
        }
        result
    }
}

impl Target for Flawed {
    fn name(&self) -> &str {
        &self.name
    }

    fn reset(&mut self) -> Result<(), Failure> {
        self.flaw = (self.fault.flaw)();
        (self.engine.catalogue, self.engine.begun) = Default::default();
        self.engine.reference.reset()
    }

    fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
        match SchemaStatement::parse(text) {
            Some(statement) => self.schema(&statement?).map(|()| Table::default()),
            None => self.act(Event::Write, |flaw, engine| flaw.query(engine, text, params)),
        }
    }

    fn declare(&mut self, procedure: &Procedure) -> Result<(), Failure> {
        self.engine.reference.declare(procedure)
    }

    fn schema(&mut self, statement: &SchemaStatement) -> Result<(), Failure> {
        self.act(Event::Schema, |_, engine| {
            engine.reference.schema(statement)?;
            engine.catalogue = engine.catalogue.after(statement)?;
            Ok(())
        })
    }

    fn begin(&mut self) -> Result<(), Failure> {
        self.engine.reference.begin()?;
        self.engine.begun = Some(self.engine.graph());
        Ok(())
    }

    fn commit(&mut self) -> Result<(), Failure> {
        self.act(Event::Commit, |_, engine| engine.reference.commit())
    }

    fn roll_back(&mut self) -> Result<(), Failure> {
        self.act(Event::RollBack, |_, engine| engine.reference.roll_back())
    }

    fn restart(&mut self) -> Result<(), Failure> {
        self.roll_back()
    }
}
