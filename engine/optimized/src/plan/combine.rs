//! Where a chain of hops forgets all but the node that it has reached, the rows at each node can be
//! combined into one. Each further hop then costs one pass over the graph, however many paths there are.

use itertools::Itertools;

use super::{Operator, Pipeline, Slot, Step};

/// For a statement's own pipeline: a nested one may be given several outer rows at once.
pub fn combine_rows(pipeline: &mut Pipeline) {
    let (mut has_hopped, mut position) = (false, 0);
    while let Some(step) = pipeline.steps.get(position) {
        let (is_hop, gathers) = (
            matches!(step.operator, Operator::Traverse(_) | Operator::Relationships(_)),
            step.operator.gathers(),
        );
        if has_hopped && let Some(node) = combinable(&pipeline.steps[position - 1..]) {
            let keep = pipeline.steps[position - 1].keep.clone();
            pipeline.steps.insert(position, Step { operator: Operator::Combine(node), keep });
            position += 1;
        }
        has_hopped = is_hop || has_hopped && !gathers;
        position += 1;
    }
}

/// The node, if it is all that the first step hands to a hop, and an aggregate wants every row.
fn combinable(steps: &[Step]) -> Option<Slot> {
    let [before, Step { operator: Operator::Traverse(link), .. }, rest @ ..] = steps else {
        return None;
    };
    // A recheck must be on the thread of the early test, so no rows may be gathered between them.
    let end = rest.iter().map(|step| &step.operator).find(|operator| {
        operator.gathers() || operator.writes() || matches!(operator, Operator::Recheck(_))
    });
    let wants_all = matches!(end, Some(Operator::Aggregate(grouping)) if grouping.enough.is_none());
    before.keep.iter().exactly_one().ok().filter(|&node| node == link.from && wants_all)
}
