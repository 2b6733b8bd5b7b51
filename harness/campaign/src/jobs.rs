//! The threads that run a campaign.

use std::collections::BTreeMap;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use cydiff_core::{Case, Failure, Judgement, Proceeding, Target};

use crate::backlog::Backlog;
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
            let backlog =
                campaign.options.overlap.then(|| Backlog::start(deep(), scope, Started::hear));
            let run = &run;
            let job = backlog
                .transpose()
                .and_then(|backlog| deep().spawn_scoped(scope, || run.job(open, backlog)));
            if let Err(error) = job {
                return run.fail(format!("cannot start a job: {error}"));
            }
        }
    });
    run.summary()
}

fn deep() -> thread::Builder {
    thread::Builder::new().stack_size(STACK_BYTES)
}

/// A case that the engine has run.
struct Started<'a> {
    position: u64,
    case: Case,
    proceeding: Result<Proceeding<'a>, Failure>,
}

impl Started<'_> {
    fn hear(self) -> Self {
        Self { proceeding: self.proceeding.map(|it| it.hear(&self.case)), ..self }
    }
}

struct Run<'a> {
    campaign: &'a Campaign<'a>,
    started: Instant,
    ledger: Mutex<Ledger<'a>>,
    engine: OnceLock<String>,
    /// What ended the campaign before its time.
    failure: OnceLock<String>,
}

impl<'a> Run<'a> {
    fn job(&self, open: &Open<'_>, backlog: Option<Backlog<Started<'a>>>) {
        let work = AssertUnwindSafe(|| match open() {
            Ok(mut target) => self.work(&mut *target, backlog),
            Err(failure) => self.fail(failure),
        });
        // The other jobs would wait for this one's case for ever.
        if let Err(payload) = panic::catch_unwind(work) {
            self.fail("a job panicked");
            panic::resume_unwind(payload);
        }
    }

    fn work(&self, target: &mut dyn Target, mut backlog: Option<Backlog<Started<'a>>>) {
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
                Task::Run(position) => {
                    let started = self.start_case(position, target);
                    let earliest = match &mut backlog {
                        Some(backlog) => backlog.exchange(started),
                        None => Some(started),
                    };
                    done = earliest.map(|started| self.finish_case(started, target));
                }
                Task::Inquire(position, mut suspect, inquiry) => {
                    self.inquire(&mut suspect, inquiry, target);
                    done = Some(Done { position, tally: Tally::default(), suspect: Some(suspect) });
                }
                _ if let Some(started) = backlog.as_mut().and_then(Backlog::wait) => {
                    done = Some(self.finish_case(started, target));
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

    fn start_case(&self, position: u64, target: &mut dyn Target) -> Started<'a> {
        let number = self.campaign.options.shard.number(position);
        let case = self.campaign.case(number);
        let proceeding = Proceeding::open(self.campaign.judge_of(number), &case, target);
        if let Err(failure) = &proceeding
            && !self.campaign.is_interrupted()
        {
            self.fail(failure);
        }
        Started { position, case, proceeding }
    }

    fn finish_case(&self, started: Started, target: &mut dyn Target) -> Done {
        let (Started { position, case, proceeding }, options) = (started, &self.campaign.options);
        let number = options.shard.number(position);
        let judgement = match proceeding.and_then(|it| it.close(&case, target)) {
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
        if options.list_cases {
            tally.list_undecided(number);
        }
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
            gaps: Vec::new(),
            findings: ledger.triage.findings,
        };
        summary.sort_findings();
        summary
    }
}
