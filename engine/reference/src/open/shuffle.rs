//! An order of some items that is chosen position by position.

use cydiff_model::{Span, Value};
use itertools::Itertools;

use super::OpenState;
use super::rows::kinds;
use crate::Result;

/// An order of some items that is still being chosen. Lists derived item by item share it.
pub struct Shuffle {
    /// The item at each position.
    order: Vec<usize>,
    /// Positions with the same tie may exchange their items. A chosen position has none.
    ties: Vec<Option<usize>>,
    /// A number for each item, which identical items share.
    kinds: Vec<usize>,
    clause: Span,
}

impl Shuffle {
    /// Items that share a place may come in any order.
    pub fn new(places: Vec<usize>, items: &[Value], clause: Span) -> Self {
        let (order, ties) = ((0..items.len()).collect(), places.into_iter().map(Some).collect());
        Self { order, ties, kinds: kinds(items, |item| item), clause }
    }

    /// Identical items can give different results, through `rand()` or an open list.
    pub fn tell_apart(&mut self, derived: &[Option<Value>]) {
        let finer: Vec<_> = self.kinds.iter().zip(derived).collect();
        self.kinds = kinds(&finer, |pair| *pair);
    }

    /// A list's items, in runs whose order is open.
    pub fn ties(&self, items: &[Option<Value>]) -> Vec<Vec<Value>> {
        let present = self
            .order
            .iter()
            .zip(&self.ties)
            .filter_map(|(&item, tie)| Some((*tie, items[item].clone()?)));
        let mut ties: Vec<Vec<Value>> = Vec::new();
        let mut last = None;
        for (tie, item) in present {
            match ties.last_mut() {
                Some(run) if tie.is_some() && tie == last => run.push(item),
                _ => ties.push(vec![item]),
            }
            last = tie;
        }
        ties
    }

    /// Whether a chosen position splits a tie, which [`Self::ties`] cannot express.
    pub fn is_split(&self) -> bool {
        !self.ties.iter().dedup().flatten().all_unique()
    }
}

impl OpenState<'_> {
    /// Chooses the item at a position, and returns it.
    pub fn fix(&self, shuffle: usize, position: usize) -> Result<usize> {
        let mut shuffles = self.shuffles.borrow_mut();
        let Shuffle { order, ties, kinds, clause } = &mut shuffles[shuffle];
        if ties[position].is_some() {
            self.budget.acts(order.len())?;
            let tied =
                (position..order.len()).chain(0..position).filter(|&it| ties[it] == ties[position]);
            let options: Vec<_> = tied.unique_by(|&it| kinds[order[it]]).collect();
            order.swap(position, options[self.pick_for(*clause, options.len())]);
            ties[position] = None;
        }
        Ok(order[position])
    }

    /// Chooses the item at every position, and returns them.
    pub fn fix_all(&self, shuffle: usize) -> Result<Vec<usize>> {
        let mut shuffles = self.shuffles.borrow_mut();
        let Shuffle { order, ties, kinds, clause } = &mut shuffles[shuffle];
        let open = (0..order.len()).filter(|&it| ties[it].is_some()).collect_vec();
        for positions in open.chunk_by(|&one, &next| ties[one] == ties[next]) {
            let items = positions.iter().map(|&position| order[position]).collect();
            let chosen = self.permute_for(*clause, items, |&item| kinds[item])?;
            positions.iter().zip(chosen).for_each(|(&position, item)| order[position] = item);
        }
        ties.fill(None);
        Ok(order.clone())
    }
}
