//! Adjacent `MATCH` clauses become one query graph, so that the order of joins is chosen for all.

use cydiff_model::Types;

use super::matching::is_safe_test;
use super::{Operator, QueryGraph, Step};

pub fn fuse_matches(steps: Vec<Step>) -> Vec<Step> {
    let mut done = Vec::with_capacity(steps.len());
    for mut step in steps {
        if let Operator::Match(graph) = &mut step.operator
            && is_plain(graph)
            && let Some(position) = fusable(&done)
            && let Some(Operator::Match(earlier)) =
                done.drain(position..).next().map(|it| it.operator)
        {
            *graph = fused(earlier, std::mem::take(graph));
        }
        done.push(step);
    }
    done
}

/// Where the last `MATCH` is, if it cannot fail and nothing after it changes a row.
fn fusable(steps: &[Step]) -> Option<usize> {
    let position = steps.iter().rposition(|step| match &step.operator {
        Operator::Project(items) => !items.is_empty(),
        other => !matches!(other, Operator::Verify { .. }),
    })?;
    let Operator::Match(graph) = &steps[position].operator else { return None };

    let is_verified = |step: &Step| match &step.operator {
        Operator::Verify { slot, of_type } => *of_type == Types::NODE && graph.has_node(*slot),
        _ => true,
    };
    let is_safe = graph.predicates.iter().all(|predicate| is_safe_test(predicate, graph));
    (is_plain(graph) && is_safe && steps[position..].iter().all(is_verified)).then_some(position)
}

fn is_plain(graph: &QueryGraph) -> bool {
    graph.links.len() + graph.nodes.len() < super::order::LARGEST_SEARCHED / 2
        && graph.links.iter().all(|link| link.hop().is_some() && link.known.is_none())
}

/// Cypher-morphism does not reach from one `MATCH` to another.
fn fused(mut earlier: QueryGraph, mut later: QueryGraph) -> QueryGraph {
    for one in &mut earlier.links {
        later.links.iter_mut().for_each(|other| one.set_apart(other));
    }
    earlier.nodes.extend(later.nodes);
    earlier.links.extend(later.links);
    earlier.predicates.extend(later.predicates);
    earlier
}
