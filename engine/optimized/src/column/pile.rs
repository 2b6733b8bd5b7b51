//! Joining the pieces of a column.

use std::sync::Arc;

use super::Column;

/// A column that is gathered batch by batch. It stays typed while its pieces are alike.
#[derive(Clone, Default)]
pub struct Pile {
    /// Each with its length.
    pieces: Vec<(Column, usize)>,
}

impl Pile {
    pub fn push(&mut self, piece: Column, len: usize) {
        if len == 0 {
            return;
        }
        match self.pieces.last_mut() {
            Some((last, held)) if last.is_like(&piece) => {
                last.append(piece);
                *held += len;
            }
            _ => self.pieces.push((piece, len)),
        }
    }

    pub fn absorb(&mut self, other: Self) {
        other.pieces.into_iter().for_each(|(piece, len)| self.push(piece, len));
    }

    /// Leaves it empty.
    pub fn drain(&mut self) -> Column {
        let mut pieces = std::mem::take(&mut self.pieces);
        if pieces.len() == 1 {
            return pieces.remove(0).0;
        }
        let values = pieces.iter().flat_map(|(piece, len)| (0..*len).map(|index| piece.get(index)));
        Vec::from_iter(values).into()
    }
}

impl Column {
    fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Constant(one), Self::Constant(other)) => one == other,
            (Self::Ids(one, _), Self::Ids(other, _)) => one == other,
            (Self::Coded(one, _), Self::Coded(other, _)) => Arc::ptr_eq(one, other),
            (Self::Partial(one, _), Self::Partial(other, _)) => one.is_like(other),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }

    /// Takes one that is like it.
    fn append(&mut self, other: Self) {
        match (self, other) {
            (Self::Ids(_, own), Self::Ids(_, more))
            | (Self::Coded(_, own), Self::Coded(_, more)) => {
                own.extend(more);
            }
            (Self::Integers(own), Self::Integers(more)) => own.extend(more),
            (Self::Floats(own), Self::Floats(more)) => own.extend(more),
            (Self::Truths(own), Self::Truths(more)) => own.extend(more),
            (Self::Values(own), Self::Values(more)) => own.extend(more),
            (Self::Partial(own, present), Self::Partial(more, also)) => {
                own.append(*more);
                present.extend(also);
            }
            _ => {}
        }
    }
}
