//! The threads that run a campaign.

use std::collections::BTreeMap;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use cydiff_core::{Judgement, Target};

use crate::examine::{Examiner, constructs};
use crate::ledger::{Done, Ledger, Stage, Task};
use crate::symptom::Symptom;
use crate::triage::{Inquiry, Suspect};
use crate::{Campaign, Observer, Open, Summary, Tally};

/// Room for deeply nested queries.
const STACK_BYTES: usize = 256 << 20;
/// How long shrinking may go on once the time is up.
const GRACE: Duration = Duration::from_secs(2);

pub(crate) fn run(campaign: &Campaign, open: &Open<'_>, observer: &mut dyn Observer) -> Summary {
    let run = Run {
        campaign,
        started: Instant::now(),
        ledger: Mutex::new(Ledger::new(&campaign.options, observer, campaign.empty_tally())),
        engine: OnceLock::new(),
        failure: OnceLock::new(),
    };
    thread::scope(|scope| {
        for _ in 0..campaign.options.jobs.max(1) {
            let job = thread::Builder::new()
                .stack_size(STACK_BYTES)
                .spawn_scoped(scope, || run.job(open));
            if let Err(error) = job {
                return run.fail(format!("cannot start a job: {error}"));
            }
        }
    });
    run.summary()
}

struct Run<'a> {
    campaign: &'a Campaign<'a>,
    started: Instant,
    ledger: Mutex<Ledger<'a>>,
    engine: OnceLock<String>,
    /// What ended the campaign before its time.
    failure: OnceLock<String>,
}

impl Run<'_> {
    fn job(&self, open: &Open<'_>) {
        let work = AssertUnwindSafe(|| match open() {
            Ok(mut target) => self.work(&mut *target),
            Err(failure) => self.fail(failure),
        });
        // The other jobs would wait for this one's case for ever.
        if let Err(payload) = panic::catch_unwind(work) {
            self.fail("a job panicked");
            panic::resume_unwind(payload);
        }
    }

    fn work(&self, target: &mut dyn Target) {
        self.engine.get_or_init(|| target.name().to_owned());
        let mut done = None;
        loop {
            let stage = self.stage();
            let task = self
                .ledger
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .exchange(done.take(), stage);
            match task {
                Task::Run(position) => done = Some(self.run_case(position, target)),
                Task::Inquire(position, mut suspect, inquiry) => {
                    self.inquire(&mut suspect, inquiry, target);
                    done = Some(Done { position, tally: Tally::default(), suspect: Some(suspect) });
                }
                Task::Wait => thread::sleep(Duration::from_millis(2)),
                Task::Finish => return,
            }
        }
    }

    fn stage(&self) -> Stage {
        let overtime =
            self.campaign.options.time.and_then(|time| self.started.elapsed().checked_sub(time));
        match overtime {
            _ if self.campaign.is_interrupted() || self.failure.get().is_some() => Stage::Halted,
            Some(overtime) if overtime >= GRACE => Stage::Halted,
            Some(_) => Stage::Closing,
            None => Stage::Running,
        }
    }

    fn fail(&self, failure: impl ToString) {
        self.failure.get_or_init(|| failure.to_string());
    }

    fn run_case(&self, position: u64, target: &mut dyn Target) -> Done {
        let options = &self.campaign.options;
        let number = options.shard.number(position);
        let case = self.campaign.case(number);
        let judgement = match self.campaign.judge_of(number).check(&case, target) {
            // A signal may reach the engine too, which is no fault of its own.
            Ok(Judgement { observed: Err(_), .. }) | Err(_) if self.campaign.is_interrupted() => {
                None
            }
            checked => checked.map_err(|failure| self.fail(failure)).ok(),
        };
        let Some(judgement) = judgement else {
            return Done { position, tally: Tally::default(), suspect: None };
        };
        let mut tally = self.campaign.count(&case, &judgement);
        let mut symptom = Symptom::of(&judgement);
        if symptom.take_if(|_| options.known.contains(&number)).is_some() {
            tally.known_diverged.insert(number);
        }
        let suspect = symptom.map(|symptom| {
            let constructs =
                constructs(&case, judgement.expected.as_ref().map(|expected| &expected.graph));
            let predictions = BTreeMap::new();
            Box::new(Suspect {
                number,
                case,
                judgement,
                symptom,
                constructs,
                predictions,
                shrunk: None,
            })
        });
        Done { position, tally, suspect }
    }

    fn inquire(&self, suspect: &mut Suspect, inquiry: Inquiry, target: &mut dyn Target) {
        let Suspect { number, case, judgement, .. } = &*suspect;
        let judge = self.campaign.judge_of(*number);
        match inquiry {
            Inquiry::Predict(explanation) => {
                let predicts = |observed| explanation.predicts(judge, case, observed);
                let predicted = judgement.observed.as_ref().is_ok_and(predicts);
                suspect.predictions.insert(explanation.name(), predicted);
            }
            Inquiry::Shrink => {
                let examiner = Examiner {
                    campaign: self.campaign,
                    judge,
                    halted: &|| self.stage() == Stage::Halted,
                };
                let examined = examiner.examine(case, judgement, Some(*number), target);
                let examined = examined.expect("a suspect has diverged");
                examined.unreachable.into_iter().for_each(|failure| self.fail(failure));
                suspect.shrunk = Some((examined.finding, examined.runs));
            }
        }
    }

    fn summary(self) -> Summary {
        let Campaign { judge, options, .. } = self.campaign;
        let ledger = self.ledger.into_inner().unwrap_or_else(PoisonError::into_inner);
        let mut summary = Summary {
            version: Summary::VERSION,
            cydiff: env!("CARGO_PKG_VERSION").into(),
            engine: self.engine.into_inner().unwrap_or_default(),
            dialect: judge.dialect.clone(),
            generator: String::new(),
            seed: options.seed,
            planned: options.cases,
            shard: options.shard,
            tally: ledger.tally,
            seconds: self.started.elapsed().as_secs_f64(),
            interrupted: self.campaign.is_interrupted(),
            unreachable: self.failure.into_inner(),
            findings: ledger.triage.findings,
        };
        summary.sort_findings();
        summary
    }
}
