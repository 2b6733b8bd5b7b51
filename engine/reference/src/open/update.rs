//! How the rows of an update can affect each other, as far as its text tells.

use cydiff_model::Name;
use cydiff_syntax::ast::{Clause, ClauseKind, Direction, Element, Merge};
use cydiff_syntax::visit::{self, Visit};

use super::Record;
use super::footprint::{Aspect, Footprint, actions};

pub struct Update<'q> {
    pub clauses: &'q [Clause],
    /// For a simple `MERGE`, that of its expressions and actions alone.
    pub footprint: Footprint<'q>,
    pub sees_itself: bool,
    /// A lone `MERGE` of a node or of one relationship, whose actions leave its pattern alone.
    pub merge: Option<&'q Merge>,
    /// Whether rows with the same inputs can yield different rows, by their turn.
    pub yields_by_order: bool,
}

impl<'q> Update<'q> {
    pub fn of(clauses: &'q [Clause]) -> Self {
        let mut footprint =
            Footprint::of(|it| clauses.iter().for_each(|clause| it.visit_clause(clause)));
        let mut simple = None;
        if let [Clause { kind: ClauseKind::Merge(merge), .. }] = clauses {
            let mut own = Footprint::of_items(actions(merge));
            own.creates = true;
            let pattern = Footprint::of(|it| {
                it.elements(&merge.pattern);
                it.visit_pattern(&merge.pattern);
            });
            if merge.pattern.elements.len() <= 3 && !pattern.sees(&own) {
                (footprint, simple) = (own, Some(merge));
            }
        }
        // Where no end is bound, an undirected pattern matches its own creation twice.
        let is_undirected = |merge: &Merge| matches!(&merge.pattern.elements[..], [_, Element::Relationship(it), _] if it.direction == Direction::Either);
        let yields = clauses
            .iter()
            .any(|it| matches!(it.kind, ClauseKind::Merge(_) | ClauseKind::Subquery { .. }));
        let yields_by_order = match clauses {
            // What a row creates may tell how many rows came before it.
            [Clause { kind: ClauseKind::Create(_), .. }] => footprint.sees(&footprint),
            _ => yields && simple.is_none_or(is_undirected),
        };
        // Deleting a node can take relationships that no row names.
        let deletes = footprint.writes.iter().any(|it| it.aspect == Aspect::Existence);
        footprint.roams |= deletes;
        let sees_itself = deletes || footprint.sees(&footprint);
        Self { clauses, footprint, sees_itself, merge: simple, yields_by_order }
    }

    /// Whether no row with another pattern instance can reach this unbound variable's entity.
    pub fn is_private(&self, name: &Name, record: &Record) -> bool {
        let is_bound =
            |element: &Element| element.variables().iter().any(|it| record.get(it).is_some());
        match self.merge.map(|merge| &merge.pattern.elements[..]) {
            Some([left, relationship, right]) => {
                relationship.variables().contains(name) && is_bound(left) && is_bound(right)
            }
            Some(_) => true,
            None => {
                self.footprint.created.contains(name)
                    && !self.footprint.roams
                    && self.is_creation_only()
            }
        }
    }

    /// Whether `CREATE` is all that binds a node inside the update.
    fn is_creation_only(&self) -> bool {
        struct Binders(bool);
        impl<'q> Visit<'q> for Binders {
            fn visit_clause(&mut self, clause: &'q Clause) {
                self.0 |= matches!(
                    clause.kind,
                    ClauseKind::Foreach { .. } | ClauseKind::With(_) | ClauseKind::Unwind { .. }
                );
                visit::walk_clause(self, clause);
            }
        }
        let mut binders = Binders(false);
        self.clauses.iter().for_each(|clause| binders.visit_clause(clause));
        !binders.0
    }
}
