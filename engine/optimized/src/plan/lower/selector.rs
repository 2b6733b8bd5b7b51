//! Lowering a pattern under `ANY`, `SHORTEST` or `SHORTEST … GROUPS` to one link between its ends.

use cydiff_model::Function;
use cydiff_syntax::ast::{self, Selector};

use super::Lowering;
use super::chain::Chain;
use super::pattern::{Matching, Placed};
use crate::bitset::Bitset;
use crate::budget::{Halt, Result};
use crate::execute::non_negative;
use crate::expression::{Expr, Op};
use crate::plan::{Link, LinkKind, Operator, Paths, QueryGraph, Select, Slot};

impl Lowering<'_> {
    pub(super) fn selected(
        &mut self,
        selector: &Selector,
        chain: &Chain,
        matching: &mut Matching,
    ) -> Result<Placed> {
        let (count, groups) = match selector {
            // The shortest are as good as any, and let the search end soonest.
            Selector::Any(count) | Selector::Shortest(count) => (self.count(count)?, false),
            Selector::ShortestGroups(count) => (self.count(count)?, true),
            Selector::ShortestPath => (1, false),
            Selector::AllShortestPaths => (1, true),
            Selector::All => return Err(Halt::impossible("a selector has sugar")),
        };
        let horizon = self.slot(Some(&"horizon".into()));
        let outer = std::mem::take(&mut matching.graph);
        matching.horizon = Some(horizon);
        let placed = self.declare_chain(chain, matching)?;
        self.constrain_chain(chain, &placed, matching)?;
        matching.horizon = None;
        let mut inner = std::mem::replace(&mut matching.graph, outer);

        // The choice is made for each pair of ends, so what concerns only the ends can move out.
        let ends = placed.ends();
        let within = |slot: &Slot| *slot > horizon && !ends.contains(slot);
        let only_ends = |predicate: &mut Expr| !predicate.reads().iter().any(|slot| within(&slot));
        matching.graph.predicates.extend(inner.predicates.extract_if(.., only_ends));
        matching.graph.nodes.extend(inner.nodes.iter().filter(|node| ends.contains(node)));

        let searchable = self.optimizer.rewrites.breadth_first && count == 1;
        let link = match searchable.then(|| breadth_first(&inner, groups)).flatten() {
            Some(link) => link,
            None => {
                let requires = uses(&inner)
                    .iter()
                    .filter(|slot| *slot < horizon && !ends.contains(slot))
                    .collect();
                let bound =
                    inner.nodes.iter().copied().chain(inner.links.iter().flat_map(Link::binds));
                let interior = bound.filter(within).collect();
                let relationships = self.slot(None);
                let all = Expr::new(Op::Function(Function::Relationships), [placed.whole_path()]);
                let body =
                    [Operator::Match(inner), Operator::Project(vec![(relationships, all)])].into();
                let kind =
                    LinkKind::Select(Box::new(Select { body, horizon, interior, count, groups }));
                Link { from: ends[0], to: ends[1], requires, ..self.new_link(relationships, kind) }
            }
        };
        matching.graph.links.push(link);
        Ok(placed)
    }

    /// A count that is a literal or a parameter.
    pub(super) fn count(&mut self, count: &ast::Expr) -> Result<u64> {
        non_negative(
            self.expr(count)?
                .as_constant()
                .ok_or_else(|| Halt::impossible("a count is not constant"))?,
        )
    }
}

/// The pattern's one link, if a breadth-first search alone can make the choice.
fn breadth_first(graph: &QueryGraph, all: bool) -> Option<Link> {
    let ([link], []) = (&graph.links[..], &graph.predicates[..]) else { return None };
    let mut link = link.clone();
    let repeat = link.searchable()?;
    repeat.paths = if all { Paths::AllShortest } else { Paths::OneShortest };
    let horizon = repeat.horizon.take()?;
    link.requires.remove(horizon);
    Some(link)
}

fn uses(graph: &QueryGraph) -> Bitset {
    let mut slots = Bitset::default();
    graph.predicates.iter().for_each(|predicate| predicate.add_reads(&mut slots));
    for link in &graph.links {
        slots.extend([link.from, link.to]);
        slots.add_all(&link.requires);
    }
    slots
}
