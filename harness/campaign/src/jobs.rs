//! The threads that run a campaign. Each job runs cases, and the first also does the triage.

use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::AtomicBool;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use cydiff_core::{Case, Doubt, Failure, Judgement, Proceeding, Target, Verdict};

use crate::backlog::Backlog;
use crate::history::narrowed;
use crate::ledger::{CaseResult, Ledger, Task};
use crate::profile::{Constructs, constructs};
use crate::queue::Suspect;
use crate::ration::Ration;
use crate::schedule::{self, Triaged};
use crate::sharing::Held;
use crate::shrink::is_computed;
use crate::symptom::Symptom;
use crate::{Campaign, Observer, Open, Summary, Tally};

/// Room for deeply nested queries.
const STACK_BYTES: usize = 256 << 20;
/// How long shrinking may go on once the time is up.
const GRACE: Duration = Duration::from_secs(2);
/// How long a job sleeps when it must wait for another.
pub(crate) const PAUSE: Duration = Duration::from_millis(2);

pub(crate) fn run(campaign: &Campaign, open: &Open<'_>, observer: &mut dyn Observer) -> Summary {
    let shared = Shared {
        campaign,
        started: Instant::now(),
        ledger: Mutex::new(Ledger::new(&campaign.options, observer, campaign.empty_tally())),
        is_engine_kept: AtomicBool::new(false),
        engine: OnceLock::new(),
        failure: OnceLock::new(),
        triaged: OnceLock::new(),
    };
    thread::scope(|scope| {
        for job in 0..campaign.options.jobs.max(1) {
            let backlog =
                campaign.options.overlap.then(|| Backlog::start(deep(), scope, Started::judged));
            let shared = &shared;
            let spawned = backlog.transpose().and_then(|backlog| {
                deep().spawn_scoped(scope, move || {
                    Job { shared, backlog, held: Held::default(), ration: Ration::default() }
                        .run(open, job == 0)
                })
            });
            if let Err(error) = spawned {
                return shared.fail(format!("cannot start a job: {error}"));
            }
        }
    });
    shared.summary()
}

fn deep() -> thread::Builder {
    thread::Builder::new().stack_size(STACK_BYTES)
}

/// How far the campaign has come towards its end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stage {
    Running,
    /// The time is up: no case is started, but shrinking goes on.
    Closing,
    Halted,
}

/// What all the jobs of a campaign see.
pub(crate) struct Shared<'a> {
    pub campaign: &'a Campaign<'a>,
    pub started: Instant,
    ledger: Mutex<Ledger<'a>>,
    /// Whether the triage must have the engine to itself.
    pub is_engine_kept: AtomicBool,
    engine: OnceLock<String>,
    /// What ended the campaign before its time.
    failure: OnceLock<String>,
    triaged: OnceLock<Triaged>,
}

impl<'a> Shared<'a> {
    pub fn ledger(&self) -> MutexGuard<'_, Ledger<'a>> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn stage(&self) -> Stage {
        let overtime =
            self.campaign.options.time.and_then(|time| self.started.elapsed().checked_sub(time));
        match overtime {
            _ if self.campaign.is_interrupted() || self.failure.get().is_some() => Stage::Halted,
            Some(overtime) if overtime >= GRACE => Stage::Halted,
            Some(_) => Stage::Closing,
            None => Stage::Running,
        }
    }

    pub fn fail(&self, failure: impl ToString) {
        self.failure.get_or_init(|| failure.to_string());
    }

    fn summary(self) -> Summary {
        let Campaign { judge, options, .. } = self.campaign;
        // The first job did not reach its engine, but the divergences of the others count.
        let triaged =
            self.triaged.get().cloned().unwrap_or_else(|| schedule::without_engine(&self));
        let (refusals, findings) =
            triaged.findings.into_iter().partition(|found| options.is_gap(found.cause.class));
        let mut summary = Summary {
            version: Summary::VERSION,
            cydiff: env!("CARGO_PKG_VERSION").into(),
            engine: self.engine.into_inner().unwrap_or_default(),
            dialect: judge.dialect.clone(),
            seed: options.seed,
            planned: options.cases,
            shard: options.shard,
            tally: self.ledger.into_inner().unwrap_or_else(PoisonError::into_inner).tally,
            seconds: self.started.elapsed().as_secs_f64(),
            shrink_seconds: triaged.time.as_secs_f64() / options.jobs.max(1) as f64,
            interrupted: self.campaign.is_interrupted(),
            unreachable: self.failure.into_inner(),
            findings,
            refusals,
            ..Summary::default()
        };
        summary.sort_findings();
        summary
    }
}

/// A case that the engine has run.
struct Started<'a> {
    position: u64,
    case: Case,
    /// Those of its query and parameters, if the campaign is steering.
    constructs: Option<Constructs>,
    proceeding: Result<Proceeding<'a>, Failure>,
}

impl Started<'_> {
    fn judged(self) -> Self {
        Self { proceeding: self.proceeding.map(|it| it.hear(&self.case)), ..self }
    }
}

/// What a job did when it was asked to go on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Progress {
    Worked,
    MustWait,
    Finished,
}

pub(crate) struct Job<'s, 'a> {
    pub shared: &'s Shared<'a>,
    backlog: Option<Backlog<Started<'a>>>,
    pub held: Held,
    ration: Ration,
}

impl<'a> Job<'_, 'a> {
    fn run(mut self, open: &Open<'_>, does_triage: bool) {
        let shared = self.shared;
        let work = AssertUnwindSafe(|| match open() {
            Ok(mut target) => self.work(&mut *target, does_triage),
            Err(failure) => shared.fail(failure),
        });
        if let Err(payload) = panic::catch_unwind(work) {
            shared.fail("a job panicked");
            // The first job would wait for this one's cases for ever.
            shared.ledger().give_up();
            panic::resume_unwind(payload);
        }
    }

    fn work(&mut self, target: &mut dyn Target, does_triage: bool) {
        self.shared.engine.get_or_init(|| target.name().to_owned());
        if does_triage {
            self.shared.triaged.get_or_init(|| schedule::run(self, target));
        }
        loop {
            match self.advance(target) {
                Progress::Worked => {}
                Progress::MustWait => thread::sleep(PAUSE),
                Progress::Finished => return,
            }
        }
    }

    /// Starts a case, or ends one that was started.
    pub fn advance(&mut self, target: &mut dyn Target) -> Progress {
        let is_running = self.shared.stage() == Stage::Running;
        let task = self.shared.ledger().next_task(is_running);
        let earliest = match task {
            Task::Run(position) => match (self.start(position, target), &mut self.backlog) {
                (Some(started), Some(backlog)) => backlog.exchange(started),
                (started, _) => started,
            },
            _ if let Some(started) = self.backlog.as_mut().and_then(Backlog::wait) => Some(started),
            Task::Wait => return Progress::MustWait,
            Task::Finish => return Progress::Finished,
        };
        if let Some(started) = earliest {
            let result = self.finish(started, target);
            self.shared.ledger().record(result);
        }
        Progress::Worked
    }

    /// `None` if the campaign steers away from the case.
    fn start(&mut self, position: u64, target: &mut dyn Target) -> Option<Started<'a>> {
        let (shared, campaign) = (self.shared, self.shared.campaign);
        let number = campaign.options.shard.number(position);
        let case = campaign.case(number);
        let may_steer = campaign.witness(number).is_none() && !shared.ledger().steering.is_idle();
        let constructs = may_steer.then(|| constructs(&case, None));
        let is_known =
            constructs.as_ref().is_some_and(|it| shared.ledger().steering.avoids(position, it));
        let is_rationed =
            campaign.options.steer && campaign.options.time.is_some() && is_computed(&case.setup);
        if is_known || is_rationed && !self.ration.admits_large(shared.started.elapsed()) {
            let tally = Tally { avoided: 1, too_large: u64::from(!is_known), ..Tally::default() };
            shared.ledger().record(CaseResult { position, tally, suspect: None });
            return None;
        }
        let proceeding = self.held.open(campaign.judges_of(number).first, &case, target);
        if !is_rationed {
            self.ration.ran_small(shared.started.elapsed());
        }
        if let Err(failure) = &proceeding
            && !campaign.is_interrupted()
        {
            shared.fail(failure);
        }
        Some(Started { position, case, constructs, proceeding })
    }

    fn finish(&mut self, started: Started, target: &mut dyn Target) -> CaseResult {
        let Started { position, case, constructs, proceeding } = started;
        let (campaign, options) = (self.shared.campaign, &self.shared.campaign.options);
        let number = options.shard.number(position);
        let judgement = match proceeding.and_then(|it| it.close(&case, target)) {
            // A signal may reach the engine too, which is no fault of its own.
            Ok(Judgement { observed: Err(_), .. }) | Err(_) if campaign.is_interrupted() => None,
            checked => checked.map_err(|failure| self.shared.fail(failure)).ok(),
        };
        let Some(mut judgement) = judgement else {
            return CaseResult { position, tally: Tally::default(), suspect: None };
        };
        if matches!(judgement.verdict, Verdict::Diverge(_)) {
            self.held.forget();
        }
        judgement.verdict = campaign.judges_of(number).on_appeal(&case, &judgement, target);
        let (case, judgement) = narrowed((case, judgement), campaign.judges_of(number), target);
        let mut symptom = Symptom::of(&judgement);
        if let Some(constructs) = constructs {
            self.shared.ledger().steering.observe(&constructs, symptom.as_ref());
        }
        let is_gap = symptom.as_ref().is_some_and(|it| options.is_gap(it.class));
        let verdict =
            if is_gap { Verdict::Inconclusive(Doubt::Unsupported) } else { judgement.verdict };
        let mut tally = campaign.count(&case, verdict, &judgement);
        if options.list_cases {
            tally.list_undecided(number);
        }
        if symptom.take_if(|_| options.known.contains(&number)).is_some() && !is_gap {
            tally.known_diverged.insert(number);
        }
        let is_witness = campaign.witness(number).is_some();
        let suspect = symptom.map(|symptom| Suspect {
            is_witness,
            ..Suspect::new(number, case, judgement, symptom)
        });
        CaseResult { position, tally, suspect }
    }
}
