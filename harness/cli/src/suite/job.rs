//! One job's targets, and the dialect that each scenario runs under.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use cydiff_core::{Failure, Target};
use cydiff_model::Dialect;
use cydiff_scenario::{Halt, Session, Step};

use super::select::Entry;
use crate::engine::Engine;
use crate::interrupt;

pub struct Job {
    /// Our own evaluators are opened once for each dialect, and other engines only once.
    targets: Vec<(Dialect, Box<dyn Target>)>,
    engine: Engine,
    /// Whether any job has found the engine gone.
    lost: Arc<AtomicBool>,
}

/// A scenario that has begun.
pub struct Play {
    session: Session,
    target: usize,
}

impl Job {
    pub fn new(engine: Engine, lost: Arc<AtomicBool>) -> Self {
        Self { targets: Vec::new(), engine, lost }
    }

    pub fn begin(&mut self, entry: &Entry) -> Result<Play, Halt> {
        if entry.scenario.is_ignored() {
            return Err(Halt::Skipped("tagged @ignore".into()));
        }
        if interrupt::requested() || self.lost.load(Ordering::Relaxed) {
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

    fn noted(&self, halt: Halt) -> Halt {
        self.lost.fetch_or(matches!(halt, Halt::Unreachable(_)), Ordering::Relaxed);
        halt
    }

    /// A built-in dialect's tag sets the rulings, and leaves what the run knows of the engine.
    fn dialect(&self, entry: &Entry) -> Result<Dialect, Halt> {
        let mut dialect = self.engine.dialect.clone();
        let Some(name) = entry.scenario.dialect() else { return Ok(dialect) };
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
        Ok(dialect)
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
