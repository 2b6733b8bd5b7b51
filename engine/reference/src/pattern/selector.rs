//! `ANY k`, `SHORTEST k`, `SHORTEST k GROUPS`, `shortestPath` and `allShortestPaths`.

use std::collections::BTreeMap;

use cydiff_model::Stop;
use cydiff_syntax::ast::{Pattern, Selector};
use itertools::Itertools;

use super::walk::Walk;
use crate::Result;
use crate::open::{Evaluator, Point, Record, Table};
use crate::sequence::Sequence;

impl Evaluator<'_> {
    /// Selects among the pattern's own matches that have the same two ends. Only then does
    /// Cypher-morphism with the other patterns apply.
    pub(super) fn selective<'q>(
        &self,
        pattern: &'q Pattern,
        selector: &Selector,
        walk: Walk<'q>,
    ) -> Result<Vec<Walk<'q>>> {
        let alone = Walk { used: Sequence::default(), ..walk.clone() };
        let mut by_ends: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for found in self.discharge(self.path(pattern, alone)?, walk.owed.len())? {
            by_ends.entry((found.nodes.first(), found.end())).or_default().push(found);
        }
        let is_compatible =
            |found: &Walk| Ok(found.used.to_vec().iter().all(|id| self.may_use(*id, &walk)).into());
        let joined =
            |found: Walk<'q>| Walk { used: walk.used.with_all(found.used.to_vec()), ..found };
        self.gather(by_ends.into_values(), |paths| {
            let selected = self.filter(self.select(selector, paths)?, is_compatible)?;
            Ok(selected.into_rows().into_iter().map(joined))
        })
    }

    /// What a selector keeps of the paths between two nodes.
    fn select<'q>(&self, selector: &Selector, paths: Vec<Walk<'q>>) -> Result<Table<Walk<'q>>> {
        let is_cycle = |walk: &Walk| walk.len() > 0 && walk.nodes.first() == walk.nodes.last();
        if selector.is_function()
            && paths.iter().all(is_cycle)
            && !self.disputed(Point::ShortestCycle, [Ok(true), Ok(false)])?
        {
            return Ok(Table::empty());
        }
        let count = |k| Ok::<_, Stop>(self.must(self.count(k, &Record::default()))?.unwrap_or(0));
        let shortest = |paths, k| self.window(Table::sequence(by_length(paths).collect()), 0, k);
        let shortest_groups = |paths, k| Ok(Table::sequence(by_length(paths).take(k).collect()));
        match selector {
            Selector::Any(k) => self.window(Table::bag(paths), 0, count(k)?),
            Selector::Shortest(k) => shortest(paths, count(k)?),
            Selector::ShortestGroups(k) => shortest_groups(paths, count(k)?),
            Selector::ShortestPath => shortest(paths, 1),
            Selector::AllShortestPaths => shortest_groups(paths, 1),
            Selector::All => Err(Stop::Impossible("a selector that is sugar")),
        }
    }
}

/// The paths of each length, shortest first.
fn by_length<'q>(paths: Vec<Walk<'q>>) -> impl Iterator<Item = Vec<Walk<'q>>> {
    let groups = paths.into_iter().into_group_map_by(Walk::len).into_iter();
    groups.sorted_by_key(|(length, _)| *length).map(|(_, paths)| paths)
}
