//! `ANY k`, `SHORTEST k`, `SHORTEST k GROUPS`, `shortestPath` and `allShortestPaths`.

use std::collections::BTreeMap;

use cydiff_model::{Detail, Error, ErrorKind, Name, Stop};
use cydiff_syntax::ast::{Element, Pattern, Selector};
use itertools::Itertools;

use super::flat_map;
use super::walk::Walk;
use crate::Result;
use crate::evaluator::Evaluator;
use crate::table::{Table, Tie};

impl Evaluator<'_> {
    /// Selects among the pattern's own matches that have the same two ends. Only then does
    /// Cypher-morphism with the other patterns apply.
    pub(super) fn selective<'q>(
        &self,
        pattern: &'q Pattern,
        selector: &Selector,
        walk: Walk<'q>,
    ) -> Result<Vec<Walk<'q>>> {
        let alone = Walk { used: Vec::new(), ..walk.clone() };
        if selector.is_function() {
            self.speculate_on_common_ends(pattern, &alone)?;
        }
        let mut by_ends: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for found in self.discharge(self.path(pattern, alone)?, walk.owed.len())? {
            by_ends.entry((found.nodes.first().copied(), found.end())).or_default().push(found);
        }
        let only_cycles = |rivals: &[Walk]| rivals.iter().all(|it| it.len() > 0);
        by_ends.retain(|(start, end), rivals| {
            !(selector.is_function() && start == end && only_cycles(rivals))
                || self.open.keeps_cycles()
        });
        let is_compatible = |found: &Walk| found.used.iter().all(|id| self.may_use(*id, &walk));
        let selected = flat_map(by_ends.into_values(), |rivals| {
            let table = self.select_paths(selector, rivals)?;
            let may_wait = !walk.has_sequel && table.candidates().all(is_compatible);
            let ties = flat_map(table.ties, |tie| self.choose_paths(pattern, tie, may_wait))?;
            Ok(ties.into_iter().filter(is_compatible).collect())
        })?;
        let joined =
            |found: Walk<'q>| Walk { used: [&walk.used[..], &found.used].concat(), ..found };
        Ok(selected.into_iter().map(joined).collect())
    }

    /// Neo4j refuses to look for a shortest path from a node to itself.
    fn speculate_on_common_ends<'q>(&self, pattern: &'q Pattern, walk: &Walk<'q>) -> Result<()> {
        if let (Some(_), [Element::Node(first), .., Element::Node(last)]) =
            (&self.domains, &pattern.elements[..])
        {
            let common = flat_map(self.node(first, walk.clone())?, |walk| self.node(last, walk))?;
            if !common.is_empty() {
                let message = "the ends of a shortest path are the same node";
                self.open.allow(Error::runtime(ErrorKind::SemanticError, Detail::Unknown, message));
            }
        }
        Ok(())
    }

    fn select_paths<'q>(
        &self,
        selector: &Selector,
        rivals: Vec<Walk<'q>>,
    ) -> Result<Table<Walk<'q>>> {
        let by_length = |rivals: Vec<Walk<'q>>| {
            let groups = rivals.into_iter().into_group_map_by(Walk::len).into_iter();
            groups.sorted_by_key(|(length, _)| *length).map(|(_, walks)| walks)
        };
        let count = |count| {
            Ok::<_, Stop>(self.open.require(self.count(count, &Default::default()))?.unwrap_or(0))
        };
        let shortest =
            |rivals, paths| self.open.cut(Table::sequence(by_length(rivals).collect()), 0, paths);
        let shortest_groups =
            |rivals, groups| Table::sequence(by_length(rivals).take(groups).collect());
        Ok(match selector {
            Selector::Any(paths) => self.open.cut(Table::bag(rivals), 0, count(paths)?),
            Selector::Shortest(paths) => shortest(rivals, count(paths)?),
            Selector::ShortestGroups(groups) => shortest_groups(rivals, count(groups)?),
            Selector::ShortestPath => shortest(rivals, 1),
            Selector::AllShortestPaths => shortest_groups(rivals, 1),
            Selector::All => return Err(Stop::Impossible("a selector that is sugar")),
        })
    }

    /// Where the rivals differ in one variable only, the choice waits until a rule looks at it.
    fn choose_paths<'q>(
        &self,
        pattern: &Pattern,
        tie: Tie<Walk<'q>>,
        may_wait: bool,
    ) -> Result<Vec<Walk<'q>>> {
        let values = |name: &Name| {
            tie.rows.iter().filter_map(|walk| walk.record.get(name).cloned()).collect_vec()
        };
        let names = pattern.variables();
        let differing: Vec<_> =
            names.iter().filter(|name| !values(name).iter().all_equal()).collect();
        if let ([name], 1, true) = (&differing[..], tie.keep, may_wait)
            && tie.rows.iter().map(|walk| walk.record.failure).all_equal()
        {
            let record = tie.rows[0].record.with(name, self.open.one_of(values(name)));
            return Ok(vec![Walk { record, ..tie.rows[0].clone() }]);
        }
        self.open
            .kept(tie, |walk| (walk.record.signature(), (!may_wait).then(|| walk.used.clone())))
    }
}
