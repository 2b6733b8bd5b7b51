//! The steps that assert something of the last result.

use std::cmp::Ordering;

use cydiff_core::{Divergence, Outcome, Target, Verdict};
use cydiff_model::{ErrorPattern, Graph, Table};

use super::{Halt, Run, Session, Subject, cannot_read, read_graph};
use crate::action::Expectation;
use crate::compare::{Order, canonical};
use crate::effects::SideEffects;
use crate::{Shown, diff};

impl Session {
    pub(super) fn expect(
        &mut self,
        expectation: &Expectation,
        target: &mut dyn Target,
    ) -> Result<(), Halt> {
        let run = self.last.as_ref().ok_or_else(|| Halt::failed("no query has been executed"))?;
        match expectation {
            Expectation::Rows(expected, order) => {
                self.expect_rows(expected, run.table()?, *order)?
            }
            Expectation::NoRows => {
                let table = run.table()?;
                let empty = Table { columns: table.columns.clone(), ..Table::default() };
                self.expect_rows(&empty, table, Order { of_rows: false, of_lists: true })?;
            }
            Expectation::SideEffects(expected) => return self.expect_effects(*expected),
            Expectation::Error(expected) => self.expect_error(expected, run)?,
            Expectation::Allowed
                if !matches!(run.subject, Subject::Query | Subject::ControlQuery) =>
            {
                return Err(Halt::failed("this step is judged only after `Given a history`"));
            }
            Expectation::Allowed => self.expect_allowed(run, target)?,
        }
        self.last.iter_mut().for_each(|run| run.excused = true);
        self.asserted = true;
        Ok(())
    }

    fn expect_rows(&self, expected: &Table, observed: &Table, order: Order) -> Result<(), Halt> {
        let form = |table, order| canonical(table, order, self.judge.dialect.comparison);
        let (wanted, found) = (form(expected, order), form(observed, order));
        let as_bag = Order { of_rows: false, ..order };
        let summary = match found.rows.len().cmp(&wanted.rows.len()) {
            _ if wanted == found => return Ok(()),
            _ if wanted.columns != found.columns => "wrong columns",
            Ordering::Greater => "extra rows",
            Ordering::Less => "missing rows",
            _ if form(expected, as_bag) == form(observed, as_bag) => "wrong order",
            _ => "wrong values",
        };
        Err(Halt::with(summary, None, diff(&wanted, &found, true)))
    }

    fn expect_effects(&mut self, expected: SideEffects) -> Result<(), Halt> {
        let around = self.graphs_around.as_ref();
        let around =
            around.ok_or_else(|| Halt::failed("only a control query has been executed"))?;
        let graphs = around.as_ref().map_err(cannot_read)?;
        same_effects("wrong side effects", expected, graphs)?;
        self.asserted = true;
        Ok(())
    }

    fn expect_error(&self, expected: &ErrorPattern, run: &Run) -> Result<(), Halt> {
        let fail = |summary, message, observed| {
            Err(Halt::with(summary, message, diff(&Shown::error(expected), &observed, false)))
        };
        match (&run.result, &self.graphs_around) {
            (Ok(table), _) => fail("missing error", None, Shown::table(table)),
            (Err(error), _) if !expected.admits(error, self.judge.dialect.comparison.errors) => {
                let message = error.annotate(&run.case.query);
                fail("wrong error", Some(message), Shown::error(ErrorPattern::of(error)))
            }
            (_, Some(Ok(graphs))) if run.subject == Subject::Query => {
                same_effects("the failed query changed the graph", SideEffects::default(), graphs)
            }
            _ => Ok(()),
        }
    }

    fn expect_allowed(&self, run: &Run, target: &mut dyn Target) -> Result<(), Halt> {
        let graph = read_graph(target)?.map_err(|failure| cannot_read(&failure))?;
        let observed = Outcome { result: run.result.clone(), graph };
        let divergence = match self.judge.verdict(&run.case, &observed) {
            Verdict::Agree => return Ok(()),
            Verdict::Inconclusive(doubt) => {
                return Err(Halt::Skipped(format!("inconclusive: {doubt}")));
            }
            Verdict::Diverge(divergence) => divergence,
        };
        let allowed = self.judge.outcomes(&run.case, 1).ok();
        let expected = allowed.as_ref().and_then(|it| Some((it.outcomes.first()?, it.ordered)));
        Err(divergent(divergence, &run.case.query, expected, &observed))
    }
}

/// `expected` is an allowed outcome, and whether the order of its rows counts.
pub(super) fn divergent(
    divergence: Divergence,
    query: &str,
    expected: Option<(&Outcome, bool)>,
    observed: &Outcome,
) -> Halt {
    // The engine's own words stay out of the diff, which must not vary from run to run.
    let show = |outcome: &Outcome| {
        let shown = match &outcome.result {
            Ok(table) => Shown::table(table),
            Err(error) => Shown::error(ErrorPattern::of(error)),
        };
        match divergence {
            Divergence::WrongGraph | Divergence::WrongSetup => shown.with_graph(&outcome.graph),
            _ => shown,
        }
    };
    let lines = expected.map(|(expected, ordered)| {
        diff(&show(expected), &show(observed), ordered || divergence == Divergence::WrongOrder)
    });
    let message = observed.result.as_ref().err().map(|error| error.annotate(query));
    Halt::with(divergence.to_string(), message, lines.unwrap_or_default())
}

fn same_effects(summary: &str, expected: SideEffects, graphs: &[Graph; 2]) -> Result<(), Halt> {
    let observed = SideEffects::between(&graphs[0], &graphs[1]);
    if observed == expected {
        return Ok(());
    }
    let show = |effects: SideEffects| {
        let columns = vec!["side effect".into(), "count".into()];
        Shown { columns, rows: effects.rows(), ..Shown::default() }
    };
    let hint = "the engine seems to reuse ids, so that an entity that was deleted and one that was \
                created look like one that stayed";
    let message = observed.may_be_with_reused_ids(expected).then(|| hint.into());
    Err(Halt::with(summary, message, diff(&show(expected), &show(observed), true)))
}
