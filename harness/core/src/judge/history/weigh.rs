//! The verdict on one query's outcome, where constraints are in force.
//!
//! A statement must fail if it would leave a constraint broken, though in a transaction the commit
//! may fail in its place. It may fail if it breaks one on its way: Neo4j checks uniqueness at each
//! write.

use cydiff_model::{Error, ErrorPattern};

use super::History;
use super::statement::only_graph;
use crate::constraint::{broken, may_clash};
use crate::judge::prepared::Prepared;
use crate::judge::search::Search;
use crate::matching::Fit;
use crate::writes::Writes;
use crate::{Divergence, Doubt, Judgement, Outcome, Verdict};

impl History<'_> {
    pub(super) fn weigh(&self, prepared: &Prepared, observed: Outcome) -> Judgement {
        let mut search = Search::new(prepared);
        let verdict = search.verdict(&observed);
        let mut judgement = search.judgement(verdict, Ok(observed));
        let (Ok(observed), true) = (&judgement.observed, self.is_constrained()) else {
            return judgement;
        };
        let may_wait = self.transaction.is_some();
        let mut culprit = None;
        match (&observed.result, verdict) {
            (Ok(_), Verdict::Agree) if !may_wait => {
                culprit = broken(&self.catalogue, &observed.graph);
                if culprit.is_some() {
                    judgement.verdict = Verdict::Diverge(Divergence::MissingError);
                }
            }
            (Err(error), _) if verdict != Verdict::Agree && self.is_of_a_constraint(error) => {
                let excuse = self.excuse(prepared, judgement.expected.as_ref());
                judgement.verdict = match excuse {
                    Some(Verdict::Agree) if prepared.is_unchanged(&observed.graph) == Fit::No => {
                        Verdict::Diverge(Divergence::WrongGraph)
                    }
                    excuse => excuse.unwrap_or(verdict),
                };
            }
            _ => {}
        }
        let natural = judgement.expected.as_ref().filter(|_| !may_wait);
        if let Some(constraint) = culprit.or_else(|| broken(&self.catalogue, &natural?.graph)) {
            let graph = prepared.graph.clone();
            judgement.expected = Some(Outcome { result: Err(constraint.violated()), graph });
        }
        judgement
    }

    fn is_of_a_constraint(&self, error: &Error) -> bool {
        let strictness = self.judge.dialect.comparison.errors;
        let admits = |ours: Error| ErrorPattern::of(&ours).admits(error, strictness);
        // Engines do not agree on which of the TCK's two kinds this is.
        self.catalogue.constraints().any(|it| admits(it.violated()) || admits(it.unsatisfied()))
    }

    /// The verdict on failing for a constraint; `None` if the statement surely breaks none.
    fn excuse(&self, prepared: &Prepared, natural: Option<&Outcome>) -> Option<Verdict> {
        let writes = Writes::of(&prepared.case.query);
        if prepared.query.is_err() || writes.is_empty() {
            return None;
        }
        let (natural, mut constraints) = (natural?, self.catalogue.constraints());
        let graphs = [prepared.graph, &natural.graph];
        // A statement that fails anyway may meet a constraint first.
        if natural.result.is_err()
            || graphs.iter().any(|graph| broken(&self.catalogue, graph).is_some())
            || constraints.clone().any(|constraint| may_clash(constraint, graphs))
        {
            return Some(Verdict::Agree);
        }
        let breaks = |other: &Outcome| broken(&self.catalogue, &other.graph).is_some();
        let is_plain = only_graph(prepared).is_some()
            && !constraints.any(|constraint| writes.may_break_in_passing(constraint));
        match prepared.graphs_after() {
            _ if is_plain => None,
            Ok(listed) if listed.outcomes.iter().any(breaks) => Some(Verdict::Agree),
            _ => Some(Verdict::Inconclusive(Doubt::TooManyChoices)),
        }
    }
}
