//! Running a campaign.

use std::collections::BTreeMap;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use cydiff_core::{Case, Doubt, Failure, Judge, Judgement, Target, Verdict};
use cydiff_generate::Generator;
use cydiff_model::Dialect;

use crate::examine::{Examiner, constructs};
use crate::ledger::{Done, Ledger, Stage, Task};
use crate::symptom::{Symptom, failure_gist};
use crate::triage::{Inquiry, Suspect};
use crate::{Finding, Options, Summary, Tally};

/// Room for deeply nested queries.
const STACK_BYTES: usize = 256 << 20;
/// How long shrinking may go on once the time is up.
const GRACE: Duration = Duration::from_secs(2);

/// Opens the engine, once for each job and on that job's thread.
pub type Open<'a> = dyn Fn() -> Result<Box<dyn Target>, Failure> + Sync + 'a;

/// Hears of a campaign as it goes. `()` ignores it all.
pub trait Observer: Send {
    /// After each case.
    fn progress(&mut self, _tally: &Tally, _findings: usize) {}

    /// A finding of a new cause, or a smaller one that takes the place of others. This is where to
    /// save it and to set its `file`.
    fn found(&mut self, _finding: &mut Finding, _replaced: &[Finding]) {}
}

impl Observer for () {}

/// Generated cases for one engine.
///
/// ```
/// use cydiff_campaign::{Campaign, Options};
/// use cydiff_core::Optimized;
/// use cydiff_model::Dialect;
///
/// let mut options = Options::default();
/// options.cases = Some(50);
/// let campaign = Campaign::new(Dialect::default(), options);
/// let summary = campaign.run(&|| Ok(Box::new(Optimized::new(Dialect::default()))), &mut ());
/// assert!(summary.passed(), "{:#?}", summary.findings);
/// ```
#[non_exhaustive]
pub struct Campaign<'a> {
    pub judge: Judge,
    pub generator: Generator,
    pub options: Options,
    /// What a saved scenario calls the judge's dialect, where it depends on it.
    pub dialect_name: Option<String>,
    /// Raising it ends the campaign at once, with a full summary.
    pub interrupt: Option<&'a AtomicBool>,
}

impl Campaign<'_> {
    pub fn new(dialect: Dialect, options: Options) -> Self {
        let generator = Generator::new(&dialect);
        Self { judge: Judge::new(dialect), generator, options, dialect_name: None, interrupt: None }
    }

    pub fn run(&self, open: &Open<'_>, observer: &mut dyn Observer) -> Summary {
        let run = Run {
            campaign: self,
            started: Instant::now(),
            ledger: Mutex::new(Ledger::new(&self.options, observer, self.empty_tally())),
            engine: OnceLock::new(),
            failure: OnceLock::new(),
        };
        thread::scope(|scope| {
            for _ in 0..self.options.jobs.max(1) {
                let job = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || run.job(open));
                if let Err(error) = job {
                    return run.fail(format!("cannot start a job: {error}"));
                }
            }
        });
        run.summary()
    }

    /// Shrinks a case, keeping the kind of its divergence. `None` unless it diverged.
    pub fn shrink(&self, case: &Case, judgement: &Judgement, target: &mut dyn Target) -> Option<Finding> {
        let examiner = Examiner { campaign: self, halted: &|| self.is_interrupted() };
        examiner.examine(case, judgement, None, target).map(|examined| examined.finding)
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.interrupt.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    fn empty_tally(&self) -> Tally {
        let constructs = self.options.coverage.then(|| self.generator.constructs());
        let coverage = constructs.into_iter().flatten().map(|name| (name.to_owned(), 0)).collect();
        Tally { coverage, open: self.options.count_open.then_some(0), ..Tally::default() }
    }

    /// The tally of one case.
    fn count(&self, case: &Case, judgement: &Judgement) -> Tally {
        let mut tally = Tally { cases: 1, non_empty: judgement.non_empty.into(), ..Tally::default() };
        match judgement.verdict {
            Verdict::Agree => tally.agreed = 1,
            Verdict::Diverge(_) => tally.diverged = 1,
            Verdict::Inconclusive(doubt) => {
                (tally.inconclusive, tally.doubts) = (1, BTreeMap::from([(doubt, 1)]));
                if let (Doubt::Unsupported, Err(failure)) = (doubt, &judgement.observed) {
                    tally.unsupported.insert(failure_gist(failure), 1);
                }
            }
        }
        if self.options.count_open {
            let is_open = self.judge.outcomes(case, 2).is_ok_and(|all| all.outcomes.len() > 1);
            tally.open = Some(is_open.into());
        }
        if self.options.coverage {
            let used = cydiff_generate::constructs(&case.query);
            tally.coverage = used.into_iter().map(|name| (name.to_owned(), 1)).collect();
        }
        tally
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
            let task = self.ledger.lock().unwrap_or_else(PoisonError::into_inner).exchange(done.take(), stage);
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
        let overtime = self.campaign.options.time.and_then(|time| self.started.elapsed().checked_sub(time));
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
        let Campaign { judge, generator, options, .. } = self.campaign;
        let number = options.shard.number(position);
        let case = generator.numbered(options.seed, number);
        let judgement = match judge.check(&case, target) {
            // A signal may reach the engine too, which is no fault of its own.
            Ok(Judgement { observed: Err(_), .. }) | Err(_) if self.campaign.is_interrupted() => None,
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
            let constructs = constructs(&case, judgement.expected.as_ref().map(|expected| &expected.graph));
            let predictions = BTreeMap::new();
            Box::new(Suspect { number, case, judgement, symptom, constructs, predictions, shrunk: None })
        });
        Done { position, tally, suspect }
    }

    fn inquire(&self, suspect: &mut Suspect, inquiry: Inquiry, target: &mut dyn Target) {
        let Suspect { number, case, judgement, .. } = &*suspect;
        match inquiry {
            Inquiry::Predict(explanation) => {
                let predicts = |observed| explanation.predicts(&self.campaign.judge, case, observed);
                let predicted = judgement.observed.as_ref().is_ok_and(predicts);
                suspect.predictions.insert(explanation.name(), predicted);
            }
            Inquiry::Shrink => {
                let examiner = Examiner { campaign: self.campaign, halted: &|| self.stage() == Stage::Halted };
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
