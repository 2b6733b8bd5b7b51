//! The order in which the shrinker tries things.

use cydiff_core::Case;
use cydiff_model::{Feature, Graph};
use cydiff_syntax::ast::*;

use super::evaluate::Evaluator;
use super::{Draft, Shrinker, Simplify, changed, clauses, data, fewer, graph_of, size, text};
use crate::tree::Part;

impl Shrinker<'_> {
    /// Moves to the printed query and to one `CREATE`, where the divergence survives that.
    pub(super) fn normalize(&mut self) {
        self.cut_size();
        self.spell_graph_out();
        if let Some(statement) = &self.best.statement {
            let printed = with_query(&self.best, statement);
            self.prints = printed.case == self.best.case || self.adopt(printed);
        }
    }

    fn spell_graph_out(&mut self) {
        let is_computed = size::is_computed(&self.best.case.setup);
        let graph = graph_of(&self.judge.dialect, &self.best.case);
        if let Some(graph) = graph.filter(|graph| !(is_computed && size::is_large(graph))) {
            self.adopt(with_graph(&self.best, graph));
        }
    }

    /// Goes back to the cheap passes whenever a dear one has opened a way.
    pub(super) fn descend(&mut self) {
        let stages =
            [Self::drop_parts, Self::simplify_query, Self::restructure, Self::simplify_data];
        loop {
            let before = self.best.size.clone();
            let is_stuck = stages.iter().all(|stage| {
                stage(self);
                self.best.size.query == before.query
            });
            if is_stuck && self.best.size == before || self.is_spent() {
                return;
            }
        }
    }

    pub(super) fn tidy_names(&mut self) {
        let Some(statement) = self.best.statement.clone().filter(|_| self.prints) else { return };
        for statement in [text::with_named_columns(&statement), statement] {
            let tidy = with_query(&self.best, text::with_short_names(&statement));
            // A run is kept in reserve for this.
            self.effort = self.effort.max(super::RUN_COST);
            if tidy.case == self.best.case || self.adopt(tidy) {
                return;
            }
        }
    }

    fn drop_parts(&mut self) {
        self.try_any([with_case(&self.best, |case| case.tuning = 0)]);
        // Many errors need no graph, and each run is far quicker without one.
        self.try_any([with_graph(&self.best, Graph::default())]);
        self.edit_parts::<Statement>();
        self.edit_parts::<Query>();
        self.edit_parts::<Vec<Clause>>();
        self.edit_graph(data::smaller_graphs);
        self.edit_parts::<Clause>();
    }

    fn simplify_query(&mut self) {
        self.edit_parts::<Pattern>();
        self.edit_parts::<Element>();
        self.edit_graph(data::barer_graphs);
        self.edit_parts::<PathExpr>();
        self.edit_parts::<LabelExpr>();
        self.edit_parts::<Expr>();
        if !self.prints {
            let original = self.best.statement.clone();
            self.edit_case(|case| {
                let shorter = text::with_fewer_words(&case.query)
                    .filter(|query| text::adds_no_name(query, original.as_ref()));
                shorter.map(|query| changed(case, |case| case.query = query)).collect()
            });
        }
    }

    /// The passes that need the values that the query computes.
    fn restructure(&mut self) {
        let Some(statement) = self.best.statement.clone().filter(|_| self.prints) else { return };
        let best = self.best.clone();
        let evaluator = Evaluator::new(&self.judge.dialect, &best.case);
        let as_draft = |statement| with_query(&best, statement);
        let as_setup = |(graph, statement)| with_query(&with_graph(&best, graph), statement);
        self.is_folding = true;
        let _ = self
            .try_any(data::with_parameters_inlined(&statement, &best.case.params).map(as_draft))
            || self.try_any(clauses::lifted(&statement).map(as_draft))
            || best.graph.is_some()
                && self.try_any({
                    let made = evaluator.updates_as_setup(&statement);
                    made.filter(|(graph, _)| !size::is_large(graph)).map(as_setup)
                })
            || self.try_any(evaluator.folded(&statement).map(as_draft));
        self.is_folding = false;
    }

    fn simplify_data(&mut self) {
        self.edit_case(|case| {
            let params = data::simpler_maps(&case.params).into_iter();
            let params = params.map(|params| changed(case, |case| case.params = params));
            let procedures = fewer(&case.procedures);
            params
                .chain(procedures.map(|rest| changed(case, |case| case.procedures = rest)))
                .collect()
        });
        self.bisect_size();
        if self.has_computed_graph() {
            self.spell_graph_out();
        }
        if self.best.graph.is_none() {
            self.edit_case(|case| {
                fewer(&case.setup).map(|rest| changed(case, |case| case.setup = rest)).collect()
            });
        }
        self.edit_graph(data::reshaped_graphs);
        self.edit_graph(data::graphs_with_simpler_values);
    }

    pub(super) fn edit_case(&mut self, candidates: impl Fn(&Case) -> Vec<Case>) {
        loop {
            let graph = self.best.graph.clone();
            let cases = candidates(&self.best.case).into_iter();
            if !self.try_any(cases.map(|case| Draft::new(case, graph.clone()))) {
                return;
            }
        }
    }

    /// After a success it goes on from the same place in the new graph's candidates.
    fn edit_graph(&mut self, candidates: fn(&Graph) -> data::Graphs<'_>) {
        let needs_labels = self.judge.dialect.lacks.contains(&Feature::Schemaless);
        let fits = |graph: &Graph| {
            !needs_labels || graph.nodes.values().all(|node| node.labels.len() == 1)
        };
        let mut passed: usize = 0;
        while let Some(graph) = self.best.graph.clone() {
            let best = self.best.clone();
            let rest = candidates(&graph).skip(passed).inspect(|_| passed += 1);
            if !self.try_any(rest.filter(fits).map(|graph| with_graph(&best, graph))) {
                return;
            }
            passed = passed.saturating_sub(2);
        }
    }

    /// Simplifies each part of one kind in turn, parents first.
    fn edit_parts<T: Part + Simplify>(&mut self) {
        let mut position = 0;
        while let Some(mut statement) = self.best.statement.clone().filter(|_| self.prints) {
            let Some(simpler) = at(&mut statement, position, |part: &mut T| part.simpler()) else {
                return;
            };
            let best = self.best.clone();
            let put = |new| {
                changed(&statement, |statement| _ = at(statement, position, |part| *part = new))
            };
            if !self.try_any(simpler.into_iter().map(|new| with_query(&best, put(new)))) {
                position += 1;
            }
            if self.is_spent() {
                return;
            }
        }
    }
}

/// Visits the part of one kind that has this position, counting parents first.
pub(super) fn at<T: Part, R>(
    root: &mut impl Part,
    position: usize,
    visit: impl FnOnce(&mut T) -> R,
) -> Option<R> {
    let (mut positions, mut visit, mut result) = (0.., Some(visit), None);
    root.top_down(|site| {
        if let Some(part) = T::at(site)
            && positions.next() == Some(position)
        {
            result = visit.take().map(|visit| visit(part));
        }
    });
    result
}

fn with_case(draft: &Draft, change: impl FnOnce(&mut Case)) -> Draft {
    Draft::new(changed(&draft.case, change), draft.graph.clone())
}

fn with_query(draft: &Draft, query: impl ToString) -> Draft {
    with_case(draft, |case| case.query = query.to_string())
}

fn with_graph(draft: &Draft, graph: Graph) -> Draft {
    let case = changed(&draft.case, |case| case.setup = graph.to_cypher().into_iter().collect());
    Draft::new(case, Some(graph))
}
