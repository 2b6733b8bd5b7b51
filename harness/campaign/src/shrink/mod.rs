//! Shrinks a case's query, graph and parameters together, for as long as it keeps its symptom.
//!
//! Each pass proposes candidates. One replaces the best case so far if it is smaller, as valid, and
//! diverges in the same way. Only the last of these tests runs the engine.

mod avoid;
mod clauses;
mod data;
mod evaluate;
mod expressions;
mod history;
mod passes;
mod patterns;
mod size;
mod text;

use std::collections::HashSet;

pub(crate) use avoid::without_construct;
use cydiff_core::{Case, Failure, Judge, Judgement, Outcomes, Target};
use cydiff_model::{Detail, Graph};
use cydiff_syntax::ast::Statement;
pub(crate) use evaluate::graph_of;
pub(crate) use size::{is_computed, is_large};

use crate::Class;
use crate::examine::Examiner;
use crate::explain::{compile, is_portable};
use crate::profile::Profile;
use crate::symptom::Symptom;

/// What a run of the engine costs of the effort. Refusing a candidate without one costs 1.
const RUN_COST: u64 = 50;
/// A crash costs a restart, and a hang a time-out.
const CRASH_COST: u64 = 8 * RUN_COST;
const HANG_COST: u64 = 100 * RUN_COST;

/// A case, with what the passes edit.
#[derive(Clone)]
struct Draft {
    case: Case,
    /// `None` if the query does not parse.
    statement: Option<Statement>,
    /// `None` if the set-up must stay as it was written.
    graph: Option<Graph>,
    has_null: bool,
    size: Size,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Size {
    query: usize,
    data: usize,
    length: usize,
    /// Among equals, any fixed order makes different cases end alike.
    text: String,
}

impl Draft {
    fn new(case: Case, graph: Option<Graph>) -> Self {
        let mut statement = cydiff_syntax::parse(&case.query).ok();
        let of_query = statement.as_mut().map(Profile::of).unwrap_or_default();
        let of_data = Profile::of_data(graph.as_ref().unwrap_or(&Graph::default()), &case.params);
        let query = of_query.weight;
        let nulls = [&of_query, &of_data].iter().any(|it| it.constructs.contains("null"));
        let data = of_data.weight + case.procedures.len() + usize::from(case.tuning != 0);
        let mut text = case.query.clone();
        text.extend(
            case.setup.iter().cloned().chain(case.params.values().map(ToString::to_string)),
        );
        Self {
            case,
            statement,
            graph,
            has_null: nulls,
            size: Size { query, data, length: text.len(), text },
        }
    }
}

pub(crate) struct Shrinker<'a> {
    judge: &'a Judge,
    target: &'a mut dyn Target,
    examiner: &'a Examiner<'a>,
    best: Draft,
    judgement: Judgement,
    symptom: Symptom,
    /// Whether a candidate may be wrong in another way than the first, within the same class.
    lenient: bool,
    /// The static error of a query that the engine should have rejected.
    static_error: Option<Detail>,
    /// Whether the divergence survives printing the query, so that its tree can be edited.
    prints: bool,
    tried: HashSet<u64>,
    effort: u64,
    /// Whether candidates come from the values that the query computes.
    is_folding: bool,
    /// The rest of the history, while one of its statements is edited.
    split: Option<history::Split>,
    unreachable: Option<Failure>,
}

/// The smallest case that was reached.
pub(crate) struct Shrunk {
    pub case: Case,
    pub judgement: Judgement,
    pub symptom: Symptom,
    pub repeatable: bool,
    /// Whether the divergence survives printing the query.
    pub prints: bool,
    /// The engine's end, if that cut the shrinking short.
    pub unreachable: Option<Failure>,
}

impl<'a> Shrinker<'a> {
    /// `None` unless the case diverged.
    pub fn new(
        examiner: &'a Examiner<'a>,
        target: &'a mut dyn Target,
        (case, judgement): (&Case, &Judgement),
    ) -> Option<Self> {
        let judge = examiner.judges.first;
        Some(Self {
            judge,
            target,
            examiner,
            best: Draft::new(case.clone(), None),
            judgement: judgement.clone(),
            symptom: Symptom::of(judgement)?,
            lenient: false,
            static_error: compile(&judge.dialect, case).err().map(|error| error.detail),
            prints: false,
            tried: HashSet::new(),
            effort: examiner.most_runs.saturating_mul(RUN_COST),
            is_folding: false,
            split: None,
            unreachable: None,
        })
    }

    /// In a campaign, a wrong answer may in the end become another kind of wrong answer, so
    /// that a wrong filter and a wrong count with one cause end as the same case.
    pub fn shrink(mut self) -> Shrunk {
        let repeatable = self.is_spent() || self.repeats() || self.is_spent();
        if repeatable && !self.shrink_history() {
            self.lenient =
                self.examiner.number.is_some() && self.symptom.class == Class::Unsupported;
            self.normalize();
            self.descend();
            if self.examiner.number.is_some() && self.symptom.gist.is_none() {
                self.lenient = true;
                self.descend();
            }
            self.tidy_names();
        }
        (self.examiner.keep_engine)(false);
        let Self { best, judgement, symptom, prints, unreachable, .. } = self;
        Shrunk { case: best.case, judgement, symptom, repeatable, prints, unreachable }
    }

    fn is_spent(&self) -> bool {
        self.effort < RUN_COST || self.unreachable.is_some() || (self.examiner.halted)()
    }

    /// Takes the first candidate that is smaller and still diverges, and says whether there was one.
    fn try_any(&mut self, candidates: impl IntoIterator<Item = Draft>) -> bool {
        for draft in candidates {
            if self.is_spent() {
                break;
            }
            self.effort -= 1;
            let key = history::key(&self.whole(&draft.case));
            // Engines have many faults with null, so one that the case never held would lead to those.
            let adds_null = draft.has_null && !self.best.has_null && !self.is_folding;
            if draft.size < self.best.size && !adds_null && !self.tried.contains(&key) {
                match self.run(&draft) {
                    Some(found) if self.accepts(&found.1) => {
                        let whole = self.whole(&draft.case);
                        if !(self.examiner.is_known)(&whole, &found.0, self.target) {
                            return self.take(draft, found);
                        }
                        self.tried.insert(key);
                    }
                    // The lenient round may want it yet.
                    Some((_, symptom)) if symptom.is_akin(&self.symptom) => {}
                    _ => _ = self.tried.insert(key),
                }
            }
        }
        false
    }

    /// Takes a candidate of any size if it still diverges.
    fn adopt(&mut self, draft: Draft) -> bool {
        let found = self.run(&draft).filter(|(_, symptom)| self.accepts(symptom));
        found.is_some_and(|found| self.take(draft, found))
    }

    fn accepts(&self, symptom: &Symptom) -> bool {
        let symptom = Symptom { is_of_state: self.symptom.is_of_state, ..symptom.clone() };
        let is_close = symptom.is_akin(&self.symptom) || symptom.is_refused_like(&self.symptom);
        symptom == self.symptom || self.lenient && is_close
    }

    fn take(&mut self, draft: Draft, (judgement, symptom): (Judgement, Symptom)) -> bool {
        (self.best, self.judgement, self.symptom) = (draft, judgement, symptom);
        true
    }

    /// How a candidate diverges, if it is as valid as the first case and does.
    fn run(&mut self, draft: &Draft) -> Option<(Judgement, Symptom)> {
        let static_error =
            compile(&self.judge.dialect, &draft.case).err().map(|error| error.detail);
        if self.is_spent() || static_error != self.static_error {
            return None;
        }
        // A maintainer would close a finding whose query Neo4j refuses.
        let dialect = &self.judge.dialect;
        if static_error.is_none()
            && !is_portable(dialect, &draft.case)
            && is_portable(dialect, &self.best.case)
        {
            return None;
        }
        let whole = self.whole(&draft.case);
        if self.symptom.class == Class::MissingError && may_succeed(self.judge, &whole) {
            return None;
        }
        let checked = self.check(&whole);
        let judgement = checked.map_err(|failure| self.unreachable = Some(failure)).ok()?;
        self.effort = self.effort.saturating_sub(match &judgement.observed {
            Err(Failure::Breakdown(message)) if message.contains("no answer within") => HANG_COST,
            Err(Failure::Breakdown(_)) => CRASH_COST,
            _ => RUN_COST,
        });
        Symptom::of(&judgement).map(|symptom| (judgement, symptom))
    }
}

/// Then no error can be missing, and the engine need not be asked.
fn may_succeed(judge: &Judge, case: &Case) -> bool {
    let succeeds = |all: Outcomes| all.outcomes.iter().any(|it| it.result.is_ok());
    !case.is_history() && judge.outcomes(case, 1).is_ok_and(succeeds)
}

/// A copy with one change.
fn changed<T: Clone>(original: &T, change: impl FnOnce(&mut T)) -> T {
    let mut copy = original.clone();
    change(&mut copy);
    copy
}

/// The ranges to try removing from a list: all of it, its halves, its quarters, and so on.
fn cuts(length: usize) -> impl Iterator<Item = std::ops::Range<usize>> {
    let halve = |width: &usize| (*width > 1).then(|| width.div_ceil(2));
    let widths = std::iter::successors((length > 0).then_some(length), halve);
    widths.flat_map(move |width| {
        (0..length).step_by(width).map(move |start| start..length.min(start + width))
    })
}

/// A list with each of its `cuts` removed.
fn fewer<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    cuts(items.len()).map(|cut| [&items[..cut.start], &items[cut.end..]].concat())
}

/// As `fewer`, leaving at least one item.
fn some_of<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    fewer(items).skip(1)
}

/// A part of a case that knows its own simpler forms, the boldest first.
trait Simplify: Sized {
    fn simpler(&self) -> Vec<Self>;
}
