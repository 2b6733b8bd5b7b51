//! Sequences that grow at their ends, and share their beginnings.

use std::iter;
use std::rc::Rc;

/// A copy, or a copy with one more item, takes constant time.
#[derive(Clone)]
pub struct Sequence<T>(Option<Rc<Link<T>>>);

struct Link<T> {
    item: T,
    length: usize,
    earlier: Sequence<T>,
}

impl<T: Copy + PartialEq> Sequence<T> {
    pub fn of(item: T) -> Self {
        Self::default().with(item)
    }

    pub fn with(&self, item: T) -> Self {
        Self(Some(Rc::new(Link { item, length: self.len() + 1, earlier: self.clone() })))
    }

    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |last| last.length)
    }

    pub fn first(&self) -> Option<T> {
        self.backwards().last()
    }

    pub fn last(&self) -> Option<T> {
        self.backwards().next()
    }

    pub fn contains(&self, item: T) -> bool {
        self.backwards().any(|it| it == item)
    }

    /// The items from this position on.
    pub fn since(&self, start: usize) -> Vec<T> {
        let mut items = Vec::with_capacity(self.len() - start);
        items.extend(self.backwards().take(self.len() - start));
        items.reverse();
        items
    }

    pub fn to_vec(&self) -> Vec<T> {
        self.since(0)
    }

    pub fn with_all(&self, items: impl IntoIterator<Item = T>) -> Self {
        items.into_iter().fold(self.clone(), |sequence, item| sequence.with(item))
    }

    fn backwards(&self) -> impl Iterator<Item = T> {
        iter::successors(self.0.as_deref(), |link| link.earlier.0.as_deref()).map(|link| link.item)
    }
}

impl<T> Default for Sequence<T> {
    fn default() -> Self {
        Self(None)
    }
}

/// A recursive drop would overflow the stack on a long path.
impl<T> Drop for Link<T> {
    fn drop(&mut self) {
        while let Some(mut unshared) = self.earlier.0.take().and_then(Rc::into_inner) {
            self.earlier = std::mem::take(&mut unshared.earlier);
        }
    }
}
