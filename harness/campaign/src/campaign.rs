//! A campaign: where its cases come from, and what is counted of each.

use std::collections::BTreeMap;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};

use cydiff_core::{Case, Doubt, Failure, Judge, Judgement, Target, Verdict};
use cydiff_generate::Generator;
use cydiff_model::Dialect;

use crate::examine::Examiner;
use crate::judges::Judges;
use crate::symptom::failure_gist;
use crate::three_way::ThreeWay;
use crate::{Finding, Options, Summary, Tally};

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
    /// Decides each case.
    pub judge: Judge,
    /// Where the rulings of `judge` are a probe's guess, the judge from before the guess. What it
    /// allows is no finding, and findings are saved as it would have them.
    pub base: Option<Judge>,
    /// Makes the cases.
    pub generator: Generator,
    /// Gives the case for a seed and a number, in place of the generator.
    pub source: Option<&'a (dyn Fn(u64, u64) -> Case + Sync)>,
    /// Cases that take the first numbers and are judged by `base`, or else by the default dialect: those that show
    /// where the campaign's own dialect has given in to the engine.
    pub witnesses: Vec<Case>,
    /// The cases of earlier findings, each with its file. Divergences with the same cause are counted
    /// with them, and [`Options::steer`] avoids them from the start.
    pub known_findings: Vec<(String, Case)>,
    /// What the campaign is asked to do.
    pub options: Options,
    /// What a saved scenario calls the judge's dialect, where it depends on it.
    pub dialect_name: Option<String>,
    /// Raising it ends the campaign at once, with a full summary.
    pub interrupt: Option<&'a AtomicBool>,
}

impl Campaign<'_> {
    /// A campaign that generates and judges in this dialect.
    pub fn new(dialect: Dialect, options: Options) -> Self {
        Self {
            generator: Generator::new(&dialect),
            judge: Judge::new(dialect),
            base: None,
            known_findings: Vec::new(),
            source: None,
            witnesses: Vec::new(),
            options,
            dialect_name: None,
            interrupt: None,
        }
    }

    /// Runs it to its end, on a target for each job.
    pub fn run(&self, open: &Open<'_>, observer: &mut dyn Observer) -> Summary {
        let three_way: &Open = &|| Ok(Box::new(ThreeWay::around(open()?)));
        crate::jobs::run(
            self,
            if self.generator.is_for_logic() { three_way } else { open },
            observer,
        )
    }

    /// Shrinks a case, keeping the kind of its divergence. `None` unless it diverged.
    pub fn shrink(
        &self,
        case: &Case,
        judgement: &Judgement,
        target: &mut dyn Target,
    ) -> Option<Finding> {
        let halted = || self.is_interrupted();
        let examined = Examiner::new(self, None, &halted).examine(case, judgement, target);
        examined.map(|examined| examined.finding)
    }

    /// The case with this number, from 0.
    pub fn case(&self, number: u64) -> Case {
        match (self.witness(number), self.source) {
            (Some(witness), _) => witness.clone(),
            (None, Some(source)) => source(self.options.seed, number),
            (None, None) => self.generator.numbered(self.options.seed, number),
        }
    }

    pub(crate) fn witness(&self, number: u64) -> Option<&Case> {
        self.witnesses.get(usize::try_from(number).ok()?)
    }

    pub(crate) fn judges(&self) -> Judges<'_> {
        Judges { first: &self.judge, base: self.base.as_ref() }
    }

    pub(crate) fn judges_of(&self, number: u64) -> Judges<'_> {
        static DEFAULT: LazyLock<Judge> = LazyLock::new(Judge::default);
        match self.witness(number) {
            Some(_) => Judges { first: self.base.as_ref().unwrap_or(&DEFAULT), base: None },
            None => self.judges(),
        }
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.interrupt.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    pub(crate) fn empty_tally(&self) -> Tally {
        let constructs = self.options.coverage.then(|| self.generator.constructs());
        let coverage = constructs.into_iter().flatten().map(|name| (name.to_owned(), 0)).collect();
        Tally { coverage, open: self.options.count_open.then_some(0), ..Tally::default() }
    }

    /// The tally of one case.
    pub(crate) fn count(&self, case: &Case, verdict: Verdict, judgement: &Judgement) -> Tally {
        let mut tally =
            Tally { cases: 1, non_empty: judgement.non_empty.into(), ..Tally::default() };
        match verdict {
            Verdict::Agree => tally.agreed = 1,
            Verdict::Diverge(_) => tally.diverged = 1,
            Verdict::Inconclusive(doubt) => {
                (tally.inconclusive, tally.doubts) = (1, BTreeMap::from([(doubt, 1)]));
                if let (Verdict::Inconclusive(Doubt::Unsupported), Err(failure)) =
                    (judgement.verdict, &judgement.observed)
                {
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
