//! One query of a history: it is sent and judged, and the record goes on from what it left.

use cydiff_model::{Detail, Error, ErrorKind, Graph, Map, Table, Value};

use super::control::succeeds;
use super::{Going, History, error_as_outcome};
use crate::constraint::is_distinct;
use crate::judge::prepared::Prepared;
use crate::writes::Writes;
use crate::{Case, Divergence, Doubt, Failure, Judgement, Outcome, Step, Verdict};

impl History<'_> {
    pub(super) fn statement(
        &mut self,
        text: &str,
        params: &Map,
        is_last: bool,
    ) -> Going<Judgement> {
        let mut alone = Case::new(Vec::new(), text);
        (alone.params, alone.procedures) = (params.clone(), self.case.procedures.clone());
        let result = self.send(text, params)?;
        let before = self.graph.clone();
        let prepared = Prepared::new(self.judge, &alone, &before);
        let may_skip_reading = self.case.blind && !is_last;
        let table = match result {
            Ok(table) => table,
            Err(error) => return self.failed(&prepared, error, may_skip_reading),
        };
        let writes = Writes::of(text);
        if let Some(judgement) = self.put_off_error(&prepared, &writes)? {
            return Ok(judgement);
        }
        let unread = may_skip_reading.then(|| self.unread(&prepared, &writes, &table)).flatten();
        let judgement = match unread {
            Some(judgement) => judgement,
            None => {
                let graph = self.target.graph()?;
                self.weigh(&prepared, Outcome { result: Ok(table), graph })
            }
        };
        let judgement = self.admit(judgement)?;
        if !writes.is_empty() {
            self.go_on(&prepared, &judgement)?;
        }
        // An engine that checks at the commit may hold anything in its unique index until then.
        if !self.catalogue.constraints().all(|constraint| is_distinct(constraint, &self.graph)) {
            self.commit()?;
        }
        Ok(judgement)
    }

    /// A statement that fails under a prefix is sent again without it, since the engine may have no
    /// such mode for it. In a transaction that cannot be done, so a prefix is left out there.
    fn send(&mut self, text: &str, params: &Map) -> Result<Result<Table, Error>, Failure> {
        let Some(prefix) = self.prefix.take().filter(|_| self.transaction.is_none()) else {
            return error_as_outcome(self.target.query(text, params));
        };
        match error_as_outcome(self.target.query(&format!("{prefix} {text}"), params))? {
            Err(error) if error.kind != ErrorKind::InternalError => {}
            answer => return Ok(answer),
        }
        let answer = error_as_outcome(self.target.query(text, params))?;
        self.refused.extend(answer.is_ok().then(|| Step::Prefix(prefix.into())));
        Ok(answer)
    }

    /// Neo4j ends a transaction whose statement fails, and others keep it. A rollback brings both
    /// to the same graph.
    fn failed(&mut self, prepared: &Prepared, error: Error, unread: bool) -> Going<Judgement> {
        let outcome = Outcome { result: Err(error.clone()), graph: self.graph.clone() };
        let judgement = self.admit(self.weigh(prepared, outcome))?;
        if let Some(before) = self.transaction.take() {
            succeeds(self.target.roll_back())?;
            self.graph = before;
        }
        if !unread {
            self.confirm(Err(error), Divergence::WrongGraph)?;
        }
        Ok(judgement)
    }

    /// Neo4j notices a deleted node with relationships only at the commit. No graph stands for the
    /// time between, so the transaction is committed at once. `None` if it has raised nothing.
    fn put_off_error(&mut self, prepared: &Prepared, writes: &Writes) -> Going<Option<Judgement>> {
        if self.transaction.is_none() || !writes.may_dangle {
            return Ok(None);
        }
        let kind = ErrorKind::ConstraintVerificationFailed;
        let result = Err(Error::runtime(kind, Detail::DeleteConnectedNode, "raised at the commit"));
        let judgement = self.weigh(prepared, Outcome { result, graph: self.graph.clone() });
        if let Verdict::Diverge(_) = judgement.verdict {
            return Ok(None);
        }
        let (Err(_), before) = self.try_commit()? else { return Ok(None) };
        self.graph = before;
        self.admit(judgement).map(Some)
    }

    /// Admits a table without the graph, if the statement can leave only one, and the table does not
    /// need the engine's ids.
    fn unread(&mut self, prepared: &Prepared, writes: &Writes, table: &Table) -> Option<Judgement> {
        let graph = if writes.is_empty() { Some(self.graph.clone()) } else { only_graph(prepared) };
        self.has_chosen |= graph.is_none();
        let (graph, Graph { nodes, relationships }) = (graph?, &table.entities);
        let has_our_ids = nodes.iter().all(|(id, node)| graph.nodes.get(id) == Some(node))
            && relationships.iter().all(|(id, it)| graph.relationships.get(id) == Some(it));
        let outcome = has_our_ids.then(|| Outcome { result: Ok(table.clone()), graph })?;
        Some(self.weigh(prepared, outcome)).filter(|judgement| judgement.verdict == Verdict::Agree)
    }

    /// Takes over the graph that the engine really has, so that its choices stay made.
    fn go_on(&mut self, prepared: &Prepared, judgement: &Judgement) -> Going {
        let (Some(expected), Ok(observed)) = (&judgement.expected, &judgement.observed) else {
            return Ok(());
        };
        // Where floats come back cut, the engine holds other values than it shows.
        let digits = self.judge.dialect.comparison.float_digits;
        let is_cut = |it: &Outcome| digits.is_some_and(|digits| has_long_float(&it.graph, digits));
        let graph = match is_cut(expected) || is_cut(observed) {
            true => only_graph(prepared),
            false => Some(observed.graph.clone()),
        };
        let Some(graph) = graph else {
            let verdict = Verdict::Inconclusive(Doubt::UnboundedChoice);
            return self.admit(Judgement { verdict, runs: 0, ..judgement.clone() }).map(drop);
        };
        self.graph = graph;
        Ok(())
    }
}

/// The graph that a statement leaves, if it is sure to succeed and to leave that one.
pub(super) fn only_graph(prepared: &Prepared) -> Option<Graph> {
    let listed = prepared.graphs_after().ok().filter(|listed| listed.complete)?;
    match <[Outcome; 1]>::try_from(listed.outcomes) {
        Ok([Outcome { result: Ok(_), graph }]) => Some(graph),
        _ => None,
    }
}

/// Whether a float needs all of so many digits, or more.
fn has_long_float(graph: &Graph, digits: u8) -> bool {
    fn is_long(value: &Value, places: usize) -> bool {
        match value {
            Value::Float(it) => it.is_finite() && format!("{it:.places$e}").parse() != Ok(*it),
            Value::List(items) => items.iter().any(|item| is_long(item, places)),
            _ => false,
        }
    }
    let of_nodes = graph.nodes.values().map(|node| &node.properties);
    let maps = of_nodes.chain(graph.relationships.values().map(|it| &it.properties));
    maps.flat_map(Map::values).any(|value| is_long(value, usize::from(digits).saturating_sub(3)))
}
