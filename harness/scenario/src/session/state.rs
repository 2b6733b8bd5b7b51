//! The steps about indexes, constraints and transactions, and whole histories.

use cydiff_core::{Failure, Step, Target, Verdict};
use cydiff_model::Table;
use cydiff_syntax::schema::SchemaStatement;

use super::expect::divergent;
use super::{Halt, Run, Session, Subject};

impl Session {
    /// Undoes what an engine's `reset` may keep: an open transaction, indexes and constraints.
    /// Call it after the last step that is played, whether or not that passed.
    pub fn clean_up(&mut self, target: &mut dyn Target) {
        // What cannot be undone is left to the next `reset`.
        if std::mem::take(&mut self.is_in_transaction) {
            let _ = target.roll_back();
        }
        for statement in std::mem::take(&mut self.catalogue).drops() {
            let _ = target.schema(&statement);
        }
    }

    /// Takes a step that is no query. Its error is for the next step to expect.
    pub(super) fn control(&mut self, step: Step, target: &mut dyn Target) -> Result<(), Halt> {
        self.needs(&step)?;
        let (subject, done) = match &step {
            Step::Schema(statement) => (Subject::Schema, target.schema(statement)),
            Step::Begin => (Subject::Begin, target.begin()),
            Step::Commit => (Subject::End, target.commit()),
            Step::RollBack => (Subject::End, target.roll_back()),
            _ => return Err(Halt::failed("this step must follow `Given a history`")),
        };
        let result = match done {
            Ok(()) => Ok(Table::default()),
            Err(Failure::Error(error)) => Err(error),
            Err(Failure::Unsupported(_)) => return Err(refusal(&step)),
            Err(failure) => return Err(Halt::after("the step", "", &failure)),
        };
        match (&step, &result) {
            (Step::Schema(statement), Ok(_)) => self.note(statement),
            (Step::Schema(_), Err(_)) => self.abort(target),
            (Step::Begin, Ok(_)) => self.is_in_transaction = true,
            (Step::Begin, Err(_)) => {}
            _ => self.is_in_transaction = false,
        }
        let mut case = self.record.given.clone();
        case.query = step.to_string();
        self.record.given.steps.push(step);
        self.last = Some(Run { case, result, subject, excused: false });
        Ok(())
    }

    /// Skips the scenario if the statement is about a kind of schema that the dialect lacks.
    pub(super) fn send(
        &mut self,
        text: &str,
        target: &mut dyn Target,
    ) -> Result<Result<Table, Failure>, Halt> {
        let statement = SchemaStatement::parse(text).and_then(Result::ok);
        statement.iter().try_for_each(|it| self.needs(&Step::Schema(it.clone())))?;
        let result = target.query(text, &self.record.given.params);
        match &result {
            Ok(_) => statement.iter().for_each(|statement| self.note(statement)),
            Err(Failure::Error(_)) => self.abort(target),
            Err(_) => {}
        }
        Ok(result)
    }

    /// A failed statement ends its transaction, on every engine alike.
    fn abort(&mut self, target: &mut dyn Target) {
        if std::mem::take(&mut self.is_in_transaction) {
            let _ = target.roll_back();
        }
    }

    fn note(&mut self, statement: &SchemaStatement) {
        if let Ok(after) = self.catalogue.after(statement) {
            self.catalogue = after;
        }
    }

    fn needs(&self, step: &Step) -> Result<(), Halt> {
        match step.feature().filter(|feature| self.judge.dialect.lacks.contains(feature)) {
            Some(feature) => Err(Halt::Skipped(format!("the dialect lacks `{feature}`"))),
            None => Ok(()),
        }
    }

    /// Runs and judges the steps that were gathered.
    pub(super) fn judge_history(&mut self, target: &mut dyn Target) -> Result<(), Halt> {
        if !self.record.is_gathering {
            return Err(Halt::failed("this step must follow `Given a history`"));
        }
        let mut case = self.record.end_history();
        case.steps.iter().try_for_each(|step| self.needs(step))?;
        self.clean_up(target);
        let checked = self.judge.check(&case, target);
        let judgement = checked.map_err(|failure| Halt::after("the history", "", &failure))?;
        if let Some(position) = judgement.step.filter(|position| *position < case.steps.len()) {
            (case.query, case.params) = match case.steps.split_off(position).swap_remove(0) {
                Step::Query(text, params) => (text, params),
                other => (other.to_string(), Default::default()),
            };
        }
        let observed = judgement.observed.as_ref().map(|outcome| outcome.result.clone());
        let result = observed.unwrap_or(Ok(Table::default()));
        let query = case.query.clone();
        self.last = Some(Run { case, result, subject: Subject::ControlQuery, excused: true });
        (self.asserted, self.graphs_around) = (true, None);
        match (judgement.verdict, &judgement.observed) {
            (Verdict::Diverge(divergence), Ok(observed)) => {
                let expected = judgement.expected.as_ref().map(|outcome| (outcome, false));
                Err(divergent(divergence, &query, expected, observed))
            }
            (Verdict::Diverge(_), Err(failure)) => Err(Halt::after("the query", &query, failure)),
            (Verdict::Inconclusive(doubt), _) => {
                Err(Halt::Skipped(format!("inconclusive: {doubt}")))
            }
            (Verdict::Agree, _) => {
                let gap = judgement.refused.iter().find(|step| step.feature().is_some());
                gap.map_or(Ok(()), |step| Err(refusal(step)))
            }
        }
    }
}

fn refusal(step: &Step) -> Halt {
    let what = step.feature().map_or("a step".into(), |feature| format!("`{feature}`"));
    Halt::Skipped(format!("the engine refuses {what}"))
}
