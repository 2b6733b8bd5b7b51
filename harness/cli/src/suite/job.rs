//! One job's targets, and the dialect that each scenario runs under.

use std::sync::{Arc, OnceLock};

use cydiff_core::{Failure, Target};
use cydiff_model::{Detail, Dialect};
use cydiff_scenario::{Halt, Scenario, Session, Step};
use cydiff_syntax::Context;
use cydiff_syntax::schema::SchemaStatement;

use super::select::Entry;
use crate::engine::Engine;
use crate::interrupt;

pub struct Job {
    /// Our own evaluators are opened once for each dialect, and other engines only once.
    targets: Vec<(Dialect, Box<dyn Target>)>,
    engine: Engine,
    shared: Arc<Shared>,
}

/// What any job learns of the engine.
#[derive(Default)]
pub struct Shared {
    /// What it calls itself.
    pub engine_name: OnceLock<String>,
    /// Why it is gone for good.
    pub lost: OnceLock<String>,
}

/// A scenario that has begun.
pub struct Play {
    session: Session,
    target: usize,
}

impl Job {
    pub fn new(mut engine: Engine, shared: Arc<Shared>) -> Self {
        engine.spec.unbounded = true;
        let dialect = engine.dialect.clone();
        let mut job = Self { targets: Vec::new(), engine, shared };
        if let Ok(first) = job.target(&dialect).map_err(|halt| job.noted(halt)) {
            job.shared.engine_name.get_or_init(|| job.targets[first].1.name().into());
        }
        job
    }

    pub fn begin(&mut self, entry: &Entry) -> Result<Play, Halt> {
        if entry.scenario.is_ignored() {
            return Err(Halt::Skipped("tagged @ignore".into()));
        }
        let is_ours = entry.scenario.tags.iter().any(|tag| tag == "built-in-engines");
        if is_ours && !self.engine.spec.is_built_in() {
            return Err(Halt::Skipped("only for cydiff's own evaluators".into()));
        }
        if interrupt::requested() || self.shared.lost.get().is_some() {
            return Err(Halt::Stopped);
        }
        let dialect = self.dialect(entry)?;
        let target = self.target(&dialect).map_err(|halt| self.noted(halt))?;
        let source = entry.source.clone();
        let graphs = move |name: &str| source.graph(name).map_err(|fatal| fatal.to_string());
        Ok(Play {
            session: Session::new(dialect, entry.scenario.tuning(), Box::new(graphs)),
            target,
        })
    }

    pub fn perform(&mut self, play: &mut Play, step: &Step) -> Result<(), Halt> {
        let (_, target) = &mut self.targets[play.target];
        play.session.perform(step, target.as_mut()).map_err(|halt| self.noted(halt))
    }

    pub fn clean_up(&mut self, play: &mut Play) {
        play.session.clean_up(self.targets[play.target].1.as_mut());
    }

    fn noted(&self, halt: Halt) -> Halt {
        if let Halt::Unreachable(cause) = &halt {
            self.shared.lost.get_or_init(|| cause.clone());
        }
        halt
    }

    /// A built-in dialect's tag sets the rulings, and leaves what the run knows of the engine.
    fn dialect(&self, entry: &Entry) -> Result<Dialect, Halt> {
        let mut dialect = self.engine.dialect.clone();
        let Some(name) = entry.scenario.dialect() else {
            return supported(&entry.scenario, dialect);
        };
        let Some(needed) = Dialect::built_in(name) else {
            let text = entry.source.beside(name).ok_or_else(|| {
                Halt::failed(format!("@dialect:{name} is neither built in nor beside this file"))
            })?;
            let text = text.map_err(|fatal| Halt::failed(fatal.to_string()))?;
            return Dialect::from_yaml(&text)
                .map_err(|error| Halt::failed(format!("{name}: {error}")));
        };
        if needed.rulings != dialect.rulings && !self.engine.spec.is_built_in() {
            return Err(Halt::Skipped(format!("needs the dialect {name}")));
        }
        dialect.rulings = needed.rulings;
        supported(&entry.scenario, dialect)
    }

    fn target(&mut self, judged_by: &Dialect) -> Result<usize, Halt> {
        let follows = if self.engine.spec.is_built_in() { judged_by } else { &self.engine.dialect };
        let follows = self.engine.own_dialect.as_ref().unwrap_or(follows);
        if let Some(open) = self.targets.iter().position(|(dialect, _)| dialect == follows) {
            return Ok(open);
        }
        let target = self.engine.spec.open(follows).map_err(|failure| match failure {
            Failure::Unreachable(cause) => Halt::Unreachable(cause),
            other => Halt::Unreachable(other.to_string()),
        })?;
        self.targets.push((follows.clone(), target));
        Ok(self.targets.len() - 1)
    }
}

impl Play {
    pub fn finish(&self) -> Result<(), Halt> {
        self.session.finish()
    }
}

/// Skips a scenario that uses what the run's dialect lacks.
fn supported(scenario: &Scenario, dialect: Dialect) -> Result<Dialect, Halt> {
    if dialect.lacks.is_empty()
        && dialect.lacks_functions.is_empty()
        && dialect.lacks_forms.is_empty()
    {
        return Ok(dialect);
    }
    for case in scenario.cases() {
        let context =
            Context { dialect: &dialect, parameters: &case.params, procedures: &case.procedures };
        // The session itself skips a schema statement that the dialect lacks.
        let statements = case.setup.iter().chain([&case.query]);
        let statements = statements.filter(|text| SchemaStatement::parse(text).is_none());
        let mut errors = statements.filter_map(|text| cydiff_syntax::compile(text, &context).err());
        if let Some(error) = errors.find(|error| error.detail == Detail::UnsupportedFeature) {
            return Err(Halt::Skipped(error.message));
        }
    }
    Ok(dialect)
}
