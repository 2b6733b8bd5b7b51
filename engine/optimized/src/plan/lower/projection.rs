//! Lowering `WITH` and `RETURN`.

use cydiff_model::{Name, Value};
use cydiff_syntax::ast::{Item, Projection};

use super::{Lowering, Returned};
use crate::bitset::Bitset;
use crate::budget::{Halt, Result};
use crate::expression::Expr;
use crate::plan::{Grouping, Operator, Page, Pipeline, Slot, Sort};

/// Expressions that are still to be computed, and where each goes.
type Computed = Vec<(Slot, Expr)>;

impl Lowering<'_> {
    pub(super) fn projection(
        &mut self,
        projection: &Projection,
        pipeline: &mut Pipeline,
    ) -> Result<Returned> {
        let paging = &projection.paging;
        let page = Page {
            skip: self.optional(paging.skip.as_ref())?,
            limit: self.optional(paging.limit.as_ref())?,
        };
        let (plain, aggregating): (Vec<_>, Vec<_>) =
            projection.items.iter().partition(|item| !item.expr.has_aggregate());
        let computed = if projection.distinct || !aggregating.is_empty() {
            let stops = self.optimizer.rewrites.early_stop
                && aggregating.is_empty()
                && paging.order.is_empty();
            let enough = stops.then(|| constant_extent(&page)).flatten();
            self.grouping(&plain, &aggregating, enough, pipeline)?
        } else {
            self.items(&plain)?
        };
        let mut keys = Vec::new();
        for key in &paging.order {
            keys.push((self.expr(&key.expr)?, key.descending));
        }
        self.sort_and_page(computed, Sort { keys, page }, pipeline);
        self.filter(projection.filter.as_ref(), pipeline)?;

        let mut returned = Returned::new();
        for item in &projection.items {
            let slot = self.bound(item.alias.as_ref()).ok_or_else(no_alias)?;
            returned.push((alias(item)?.clone(), slot));
        }
        self.scope.clone_from(&self.outer);
        returned.iter().for_each(|(name, slot)| self.bind(name, *slot));
        Ok(returned)
    }

    /// Binds the aliases. An item that only renames a slot costs nothing.
    fn items(&mut self, items: &[&Item]) -> Result<Computed> {
        let mut computed = Computed::new();
        for (item, expr) in items.iter().zip(self.exprs(items.iter().map(|item| &item.expr))?) {
            match expr.as_slot() {
                Some(slot) => self.bind(alias(item)?, slot),
                None => computed.push((self.declare(item.alias.as_ref()), expr)),
            }
        }
        Ok(computed)
    }

    fn grouping(
        &mut self,
        keys: &[&Item],
        aggregating: &[&Item],
        enough: Option<usize>,
        pipeline: &mut Pipeline,
    ) -> Result<Computed> {
        let exprs = self.exprs(keys.iter().map(|item| &item.expr))?;
        let input = std::mem::replace(&mut self.scope, self.outer.clone());
        let keys = keys.iter().map(|item| self.declare(item.alias.as_ref())).zip(exprs).collect();
        let enclosing = self.grouping.replace((input, Vec::new()));
        let computed = self.items(aggregating)?;
        let (_, aggregations) =
            std::mem::replace(&mut self.grouping, enclosing).unwrap_or_default();
        for (item, aggregation) in
            aggregating.iter().flat_map(|item| aggregations.iter().map(move |each| (item, each)))
        {
            if self.bound(item.alias.as_ref()) == Some(aggregation.slot) {
                self.names.0[aggregation.slot as usize] = Some(alias(item)?.clone());
            }
        }
        pipeline.push(Operator::Aggregate(Grouping { keys, aggregations, enough }));
        Ok(computed)
    }

    fn sort_and_page(&self, computed: Computed, mut sort: Sort, pipeline: &mut Pipeline) {
        let rewrites = self.optimizer.rewrites;
        let mut sorted_by = Bitset::default();
        sort.keys.iter().for_each(|(key, _)| key.add_reads(&mut sorted_by));
        let may_wait = rewrites.late_projection && sort.page.limit.is_some();
        let (late, early) =
            computed.into_iter().partition(|(slot, _)| may_wait && !sorted_by.contains(*slot));

        pipeline.push(Operator::Project(early));
        let fused = rewrites.top_k && !sort.keys.is_empty();
        let page = if fused { Page::default() } else { std::mem::take(&mut sort.page) };
        if !sort.keys.is_empty() {
            pipeline.push(Operator::Sort(sort));
        }
        if page.exprs().next().is_some() {
            pipeline.push(Operator::Page(page));
        }
        pipeline.push(Operator::Project(late));
    }
}

fn alias(item: &Item) -> Result<&Name> {
    item.alias.as_ref().map(|alias| &alias.name).ok_or_else(no_alias)
}

fn no_alias() -> Halt {
    Halt::impossible("an item has no alias")
}

/// `SKIP` plus `LIMIT`, if both are known now.
fn constant_extent(page: &Page) -> Option<usize> {
    page.limit.as_ref()?;
    page.exprs().try_fold(0usize, |total, expr| match expr.as_constant()? {
        Value::Integer(count) => total.checked_add(usize::try_from(*count).ok()?),
        _ => None,
    })
}
