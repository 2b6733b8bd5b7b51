//! A campaign: where its cases come from, and what is counted of each.

use std::collections::BTreeMap;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};

use cydiff_core::{Case, Doubt, Failure, Judge, Judgement, Target, Verdict};
use cydiff_generate::Generator;
use cydiff_model::Dialect;

use crate::examine::Examiner;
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
    pub judge: Judge,
    pub generator: Generator,
    /// Gives the case for a seed and a number, in place of the generator.
    pub source: Option<&'a (dyn Fn(u64, u64) -> Case + Sync)>,
    /// Cases that take the first numbers and are judged by the default dialect: those that show
    /// where the campaign's own dialect has given in to the engine.
    pub witnesses: Vec<Case>,
    pub options: Options,
    /// What a saved scenario calls the judge's dialect, where it depends on it.
    pub dialect_name: Option<String>,
    /// Raising it ends the campaign at once, with a full summary.
    pub interrupt: Option<&'a AtomicBool>,
}

impl Campaign<'_> {
    pub fn new(dialect: Dialect, options: Options) -> Self {
        Self {
            generator: Generator::new(&dialect),
            judge: Judge::new(dialect),
            source: None,
            witnesses: Vec::new(),
            options,
            dialect_name: None,
            interrupt: None,
        }
    }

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
        let examiner =
            Examiner { campaign: self, judge: &self.judge, halted: &|| self.is_interrupted() };
        examiner.examine(case, judgement, None, target).map(|examined| examined.finding)
    }

    /// The case with this number, from 0.
    pub fn case(&self, number: u64) -> Case {
        match (self.witness(number), self.source) {
            (Some(witness), _) => witness.clone(),
            (None, Some(source)) => source(self.options.seed, number),
            (None, None) => self.generator.numbered(self.options.seed, number),
        }
    }

    fn witness(&self, number: u64) -> Option<&Case> {
        self.witnesses.get(usize::try_from(number).ok()?)
    }

    pub(crate) fn judge_of(&self, number: u64) -> &Judge {
        static DEFAULT: LazyLock<Judge> = LazyLock::new(Judge::default);
        if self.witness(number).is_some() { &DEFAULT } else { &self.judge }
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
    pub(crate) fn count(&self, case: &Case, judgement: &Judgement) -> Tally {
        let mut tally =
            Tally { cases: 1, non_empty: judgement.non_empty.into(), ..Tally::default() };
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
