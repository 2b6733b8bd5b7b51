//! What a statement may write, as far as its text shows.

use cydiff_model::Name;
use cydiff_syntax::ast::*;
use cydiff_syntax::schema::Definition;
use cydiff_syntax::visit::{Visit, walk_clause, walk_pattern};

#[derive(Default)]
pub struct Writes {
    creates: bool,
    deletes: bool,
    /// Whether it has a `DELETE` without `DETACH`.
    pub may_dangle: bool,
    edits: Vec<Edit>,
    /// The patterns that are not those of a `CREATE`.
    searches: isize,
}

/// One item of a `SET` or a `REMOVE`.
struct Edit {
    /// The key or the labels; `None` for a whole map.
    names: Option<Vec<Name>>,
    /// Whether every row writes the same.
    is_constant: bool,
}

impl Writes {
    /// A text that does not parse writes nothing.
    pub fn of(text: &str) -> Self {
        let mut writes = Self::default();
        cydiff_syntax::parse(text).iter().for_each(|statement| writes.visit_statement(statement));
        writes
    }

    pub fn is_empty(&self) -> bool {
        !self.creates && !self.deletes && self.edits.is_empty()
    }

    /// Whether it leaves every entity that was there before it as it was.
    pub fn only_adds(&self) -> bool {
        self.searches == 0 || (!self.deletes && self.edits.is_empty())
    }

    /// Whether it may break a constraint on its way, and yet keep it in the end.
    pub fn may_break_in_passing(&self, constraint: &Definition) -> bool {
        let is_covered = |name: &Name| *name == constraint.label || constraint.keys.contains(name);
        let matters = |edit: &&Edit| edit.names.as_ref().is_none_or(|it| it.iter().any(is_covered));
        match self.edits.iter().filter(matters).collect::<Vec<_>>()[..] {
            [] => self.creates && self.deletes,
            [edit] => !edit.is_constant || self.creates || self.deletes,
            _ => true,
        }
    }

    fn set(&mut self, item: &SetItem) {
        let (names, is_constant) = match item {
            SetItem::Property { key, value, .. } => (
                Some(vec![key.clone()]),
                matches!(value.kind, ExprKind::Literal(_) | ExprKind::Parameter(_)),
            ),
            SetItem::Labels { labels, .. } => (Some(labels.clone()), true),
            SetItem::Replace { .. } | SetItem::Extend { .. } => (None, false),
        };
        self.edits.push(Edit { names, is_constant });
    }

    fn remove(&mut self, item: &RemoveItem) {
        let names = match item {
            RemoveItem::Property { key, .. } => vec![key.clone()],
            RemoveItem::Labels { labels, .. } => labels.clone(),
        };
        self.edits.push(Edit { names: Some(names), is_constant: true });
    }
}

impl Visit<'_> for Writes {
    fn visit_clause(&mut self, clause: &Clause) {
        match &clause.kind {
            ClauseKind::Create(patterns) => {
                self.creates = true;
                self.searches -= patterns.len() as isize;
            }
            ClauseKind::Merge(Merge { on_create, on_match, .. }) => {
                self.creates = true;
                on_create.iter().chain(on_match).for_each(|item| self.set(item));
            }
            ClauseKind::Set(items) => items.iter().for_each(|item| self.set(item)),
            ClauseKind::Remove(items) => items.iter().for_each(|item| self.remove(item)),
            ClauseKind::Delete { detach, .. } => {
                self.deletes = true;
                self.may_dangle |= !detach;
            }
            _ => {}
        }
        walk_clause(self, clause);
    }

    fn visit_pattern(&mut self, pattern: &Pattern) {
        self.searches += 1;
        walk_pattern(self, pattern);
    }
}
