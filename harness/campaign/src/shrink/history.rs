//! Shrinks a history: first it drops steps, and then it edits each statement that is left.
//!
//! The other passes know only a case's query. So that they can edit any statement, the history is
//! split after it, and put together again for each run.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use cydiff_core::{Case, Failure, Judgement, Reference, Step, Target};
use cydiff_model::{Dialect, Graph, Map};
use cydiff_syntax::ast::{Expr, ExprKind};
use cydiff_syntax::schema::SchemaStatement;
use itertools::chain;

use super::{Draft, RUN_COST, Shrinker, changed, fewer};
use crate::Class;
use crate::explain::compile;
use crate::history::{all_steps, alone, cut, with_steps};
use crate::tree::Part;

/// How many of the cases before a crash are tried with it.
const EARLIER_CASES: [u64; 4] = [1, 8, 64, 256];

/// So many earlier cases in a candidate cost as much of the effort as its own run.
const CASES_PER_RUN: u64 = 10;

/// What is set aside while one statement of a history is edited.
pub(super) struct Split {
    /// The statement as it was. Others with this text get the same edits, for a cache's sake.
    text: String,
    later: Vec<Step>,
    blind: bool,
}

impl Split {
    pub fn joined(&self, start: &Case) -> Case {
        let edit = |step| match step {
            Step::Query(text, params) if text == self.text => {
                Step::Query(start.query.clone(), used(&start.query, params))
            }
            other => other,
        };
        let steps = chain(all_steps(start), self.later.clone()).map(edit);
        with_steps(&changed(start, |case| case.blind = self.blind), steps.collect())
    }
}

impl Shrinker<'_> {
    /// Says whether a history is left. If not, the case is one query, and is still to be shrunk.
    pub(super) fn shrink_history(&mut self) -> bool {
        let has_schema = self.best.case.setup.iter().any(|it| SchemaStatement::parse(it).is_some());
        if has_schema {
            self.adopt_whole(without_setup(&self.best.case));
        }
        while self.best.case.is_history() && !self.is_spent() {
            self.lenient = self.examiner.number.is_some();
            self.drop_steps();
            let before = self.best.case.clone();
            if before.is_history() {
                self.each_statement(Self::descend);
            }
            if self.best.case == before {
                break;
            }
        }
        self.lenient = false;
        if self.best.case.is_history() {
            self.each_statement(Self::tidy_names);
        }
        self.best.case.is_history()
    }

    /// Whether the case diverges again. A crash may need the cases before it for that.
    pub(super) fn repeats(&mut self) -> bool {
        let case = self.best.case.clone();
        if self.symptom.class != Class::Breakdown || self.symptom.is_hang {
            return self.adopt_whole(case);
        }
        (self.examiner.keep_engine)(true);
        // The first run may meet what other cases left, and the second follows a restart.
        let has_repeated = self.adopt_whole(case.clone());
        let is_sure = has_repeated && self.adopt_whole(case.clone())
            || EARLIER_CASES.iter().any(|count| self.crashes_after(&case, *count));
        (self.examiner.keep_engine)(self.best.case.steps.contains(&Step::Reset));
        is_sure || has_repeated
    }

    fn crashes_after(&mut self, case: &Case, count: u64) -> bool {
        let Some(number) = self.examiner.number else { return false };
        let campaign = self.examiner.campaign;
        let stride = campaign.options.shard.count();
        let earlier = (1..=count).rev().filter_map(|back| number.checked_sub(back * stride));
        let cases = earlier.map(|number| campaign.case(number)).chain([case.clone()]);
        let steps = cases.flat_map(|it| chain([Step::Reset], all_steps(&without_setup(&it))));
        let long = with_steps(&without_setup(case), steps.skip(1).collect());
        long.steps.contains(&Step::Reset) && self.adopt_whole(long)
    }

    fn drop_steps(&mut self) {
        loop {
            let case = self.best.case.clone();
            let ended = cut(&case, &self.judgement);
            let steps = all_steps(&case);
            let dialect = &self.judge.dialect;
            let mut smaller = chain!(
                [ended.clone()],
                alone(&ended, &self.judgement),
                [changed(&case, |case| case.blind = false)],
                fewer(&steps).map(|rest| with_steps(&case, rest)),
                (1..steps.len()).rev().flat_map(|length| folded(&case, length, dialect)),
                [true, false].map(|first| with_one_key(&case, first)),
            )
            .filter(|candidate| extent(candidate) < extent(&case));
            let mut is_taken = |candidate: Case| {
                self.is_spent() || self.tried.insert(key(&candidate)) && self.adopt_whole(candidate)
            };
            if !smaller.any(&mut is_taken) || self.is_spent() || !self.best.case.is_history() {
                return;
            }
        }
    }

    /// Takes a case with another last query, if it still diverges.
    fn adopt_whole(&mut self, case: Case) -> bool {
        let own = compile(&self.judge.dialect, &case).err().map(|error| error.detail);
        let usual = std::mem::replace(&mut self.static_error, own);
        let is_taken = self.adopt(Draft::new(case, None));
        if !is_taken {
            self.static_error = usual;
        }
        is_taken
    }

    /// From the last, since what it no longer reads need not be written.
    fn each_statement(&mut self, edit: impl Fn(&mut Self)) {
        for position in (0..=self.best.case.steps.len()).rev() {
            let case = self.best.case.clone();
            let mut steps = all_steps(&case);
            let later = steps.split_off(steps.len().min(position + 1));
            let Some(Step::Query(text, _)) = steps.last().cloned() else { continue };
            self.split = Some(Split { text, later, blind: case.blind });
            self.look_at(with_steps(&case, steps));
            self.normalize();
            edit(self);
            let whole = cut(&self.whole(&self.best.case), &self.judgement);
            self.split = None;
            self.look_at(whole);
        }
    }

    fn look_at(&mut self, case: Case) {
        self.static_error = compile(&self.judge.dialect, &case).err().map(|error| error.detail);
        (self.best, self.prints) = (Draft::new(case, self.best.graph.take()), false);
    }

    /// The case to run for a candidate.
    pub(super) fn whole(&self, case: &Case) -> Case {
        self.split.as_ref().map_or_else(|| case.clone(), |split| split.joined(case))
    }

    /// Where earlier cases bring on a crash, so may earlier candidates. The crash ends their hold
    /// on the engine, so it counts only if it comes a second time.
    pub(super) fn check(&mut self, case: &Case) -> Result<Judgement, Failure> {
        let resets =
            |case: &Case| case.steps.iter().filter(|it| **it == Step::Reset).count() as u64;
        self.effort = self.effort.saturating_sub(resets(case) * RUN_COST / CASES_PER_RUN);
        let judgement = self.examiner.judges.check(case, self.target)?;
        let follows_others = resets(case) + resets(&self.whole(&self.best.case)) > 0;
        match judgement.observed {
            Err(Failure::Breakdown(_)) if follows_others => {
                self.examiner.judges.check(case, self.target)
            }
            _ => Ok(judgement),
        }
    }
}

/// Tells a case from those that were tried.
pub(super) fn key(case: &Case) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(format!("{case:?}"))
}

/// What dropping steps lowers.
fn extent(case: &Case) -> impl Ord + use<> {
    let keys = case.steps.iter().filter_map(|step| match step {
        Step::Schema(statement) => Some(statement.definition()?.keys.len()),
        _ => None,
    });
    let steps = case.steps.len();
    (steps > 0, steps + case.setup.len(), steps, case.blind, keys.sum::<usize>())
}

/// With the statements of the set-up as its first steps.
fn without_setup(case: &Case) -> Case {
    let step = |text: &String| match SchemaStatement::parse(text) {
        Some(Ok(statement)) => Step::Schema(statement),
        _ => Step::Query(text.clone(), Map::new()),
    };
    changed(case, |case| {
        case.steps =
            case.setup.drain(..).map(|text| step(&text)).chain(case.steps.drain(..)).collect();
    })
}

/// With one `CREATE` for all that the first steps write: before their schema statements, or after.
fn folded(case: &Case, length: usize, dialect: &Dialect) -> Vec<Case> {
    let mut start = all_steps(case);
    let rest = start.split_off(length);
    let Some(graph) = graph_after(&case.setup, &start, dialect) else { return Vec::new() };
    start.retain(|step| matches!(step, Step::Schema(_)));
    let build = |setup: Option<String>, data: Option<String>| {
        let data = data.map(|text| Step::Query(text, Map::new()));
        let case = changed(case, |case| case.setup = setup.into_iter().collect());
        with_steps(&case, chain!(start.clone(), data, rest.clone()).collect())
    };
    vec![build(graph.to_cypher(), None), build(None, graph.to_cypher())]
}

/// `None` inside a transaction, or among earlier cases.
fn graph_after(setup: &[String], steps: &[Step], dialect: &Dialect) -> Option<Graph> {
    let (mut reference, mut is_inside) = (Reference::new(dialect.clone()), false);
    setup.iter().try_for_each(|text| reference.query(text, &Map::new()).map(drop)).ok()?;
    for step in steps {
        let done = match step {
            Step::Query(text, params) => reference.query(text, params).map(drop),
            Step::Schema(statement) => reference.schema(statement),
            Step::Begin => reference.begin().inspect(|()| is_inside = true),
            Step::Commit => reference.commit().inspect(|()| is_inside = false),
            Step::RollBack => reference.roll_back().inspect(|()| is_inside = false),
            Step::Reset => return None,
            _ => Ok(()),
        };
        is_inside &= done.is_ok();
    }
    reference.graph().ok().filter(|_| !is_inside)
}

/// With each composite index or constraint on its first key alone, or on its last.
fn with_one_key(case: &Case, first: bool) -> Case {
    changed(case, |case| {
        for step in &mut case.steps {
            if let Step::Schema(
                SchemaStatement::Create { definition, .. } | SchemaStatement::Drop(definition),
            ) = step
            {
                let keys = &mut definition.keys;
                *keys =
                    if first { keys.first() } else { keys.last() }.into_iter().cloned().collect();
            }
        }
    })
}

/// The parameters that a text has. Some engines refuse any other.
fn used(text: &str, mut params: Map) -> Map {
    if let Ok(mut statement) = cydiff_syntax::parse(text) {
        let mut names = Vec::new();
        statement.each(|expr: &mut Expr| {
            if let ExprKind::Parameter(name) = &expr.kind {
                names.push(name.clone());
            }
        });
        params.retain(|name, _| names.contains(name));
    }
    params
}
