//! What an update reads and writes, as far as its text tells.

use std::collections::BTreeSet;

use cydiff_model::{Function, Name};
use cydiff_syntax::ast::{
    Clause, ClauseKind, Element, Expr, ExprKind, MapSelector, Merge, Pattern, RemoveItem, SetItem,
};
use cydiff_syntax::visit::{self, Visit};

/// A part of an entity, or of the graph.
#[derive(Clone, Debug, PartialEq)]
pub enum Aspect {
    Property(Name),
    AllProperties,
    Labels,
    /// Which entities there are, as a pattern sees it.
    Additions,
    /// Deleting an entity takes all its other aspects with it.
    Existence,
}

impl Aspect {
    fn overlaps(&self, other: &Self) -> bool {
        use Aspect::{AllProperties, Existence, Property};
        self == other
            || matches!((self, other), (Existence, _) | (_, Existence))
            || matches!((self, other), (AllProperties, Property(_)) | (Property(_), AllProperties))
    }
}

pub struct Write<'q> {
    pub aspect: Aspect,
    pub target: &'q Expr,
    /// What it leaves there, if that is the same on every row.
    effect: Option<Effect<'q>>,
}

#[derive(PartialEq)]
enum Effect<'q> {
    Adds,
    Removes,
    Assigns(&'q Expr),
}

#[derive(Default)]
pub struct Footprint<'q> {
    pub reads: Vec<Aspect>,
    pub writes: Vec<Write<'q>>,
    pub creates: bool,
    /// Whether it may delete a node and leave its relationships.
    pub strands: bool,
    /// Whether it can reach entities that the record does not hold.
    pub roams: bool,
    /// The variables that `CREATE` patterns name.
    pub created: BTreeSet<Name>,
}

impl<'q> Footprint<'q> {
    pub fn of(survey: impl FnOnce(&mut Self)) -> Self {
        let mut footprint = Self::default();
        survey(&mut footprint);
        footprint
    }

    /// Whether this reads something that the other writes.
    pub fn sees(&self, other: &Self) -> bool {
        self.reads.iter().any(|read| {
            (other.creates && *read == Aspect::Additions)
                || other.writes.iter().any(|write| write.aspect.overlaps(read))
        })
    }

    /// Whether it matters which of the two comes first.
    pub fn interferes_with(&self, other: &Self) -> bool {
        let is_overwritten =
            |one: &Write| other.writes.iter().any(|it| it.aspect.overlaps(&one.aspect));
        self.sees(other) || other.sees(self) || self.writes.iter().any(is_overwritten)
    }

    /// Whether every order of the rows leaves the same graph.
    pub fn commutes(&self) -> bool {
        let agree = |one: &Write, other: &Write| {
            !one.aspect.overlaps(&other.aspect)
                || (one.aspect == other.aspect
                    && one.effect.is_some()
                    && one.effect == other.effect)
        };
        let deletes = self.writes.iter().any(|write| write.aspect == Aspect::Existence);
        let may_create_on_deleted = deletes && self.creates;
        !self.sees(self)
            && !may_create_on_deleted
            && self.writes.iter().all(|one| self.writes.iter().all(|other| agree(one, other)))
    }

    pub fn of_items(items: impl IntoIterator<Item = &'q SetItem>) -> Self {
        let mut footprint = Self::default();
        for item in items {
            footprint.set(item);
            operands(item).into_iter().for_each(|operand| footprint.visit_expr(operand));
        }
        footprint
    }

    /// What a pattern reads of the entities that it matches.
    pub fn elements(&mut self, pattern: &'q Pattern) {
        for element in &pattern.elements {
            let (labelled, properties) = match element {
                Element::Node(node) => (node.labels.is_some(), &node.properties),
                Element::Relationship(relationship) => (false, &relationship.properties),
                Element::Group(_) | Element::Regular(..) => continue,
            };
            self.reads.extend(labelled.then_some(Aspect::Labels));
            self.reads.extend(properties.iter().flat_map(keys));
        }
    }

    fn set(&mut self, item: &'q SetItem) {
        match item {
            SetItem::Property { target, key, value } => {
                let is_constant =
                    matches!(value.kind, ExprKind::Literal(_) | ExprKind::Parameter(_));
                self.write(
                    Aspect::Property(key.clone()),
                    target,
                    is_constant.then_some(Effect::Assigns(value)),
                );
            }
            SetItem::Labels { target, .. } => {
                self.write(Aspect::Labels, target, Some(Effect::Adds))
            }
            SetItem::Replace { target, map } => {
                self.copy(map);
                self.write(Aspect::AllProperties, target, None);
            }
            SetItem::Extend { target, map } => {
                self.copy(map);
                keys(map).into_iter().for_each(|aspect| self.write(aspect, target, None));
            }
        }
    }

    /// Anything but a literal map may be an entity, or may have other keys on each row.
    fn copy(&mut self, map: &Expr) {
        self.reads.extend((!matches!(map.kind, ExprKind::Map(_))).then_some(Aspect::AllProperties));
    }

    fn write(&mut self, aspect: Aspect, target: &'q Expr, effect: Option<Effect<'q>>) {
        self.writes.push(Write { aspect, target, effect });
    }

    fn search(&mut self) {
        self.roams = true;
        self.reads.extend([Aspect::Additions, Aspect::Labels, Aspect::AllProperties]);
    }
}

impl<'q> Visit<'q> for Footprint<'q> {
    fn visit_clause(&mut self, clause: &'q Clause) {
        match &clause.kind {
            ClauseKind::Match(_) => self.search(),
            ClauseKind::Create(patterns) => {
                self.creates = true;
                self.created.extend(patterns.iter().flat_map(Pattern::variables));
            }
            ClauseKind::Merge(merge) => {
                self.search();
                self.creates = true;
                actions(merge).for_each(|item| self.set(item));
            }
            ClauseKind::Set(items) => items.iter().for_each(|item| self.set(item)),
            ClauseKind::Remove(items) => items.iter().for_each(|item| match item {
                RemoveItem::Property { target, key } => {
                    self.write(Aspect::Property(key.clone()), target, Some(Effect::Removes));
                }
                RemoveItem::Labels { target, .. } => {
                    self.write(Aspect::Labels, target, Some(Effect::Removes))
                }
            }),
            ClauseKind::Delete { targets, detach } => {
                self.strands |= !detach;
                targets
                    .iter()
                    .for_each(|it| self.write(Aspect::Existence, it, Some(Effect::Removes)));
            }
            // All that these read or write is in the expressions and clauses inside them.
            ClauseKind::Unwind { .. }
            | ClauseKind::With(_)
            | ClauseKind::Return(_)
            | ClauseKind::Paging(_)
            | ClauseKind::Foreach { .. }
            | ClauseKind::Call(_)
            | ClauseKind::Subquery { .. } => {}
        }
        visit::walk_clause(self, clause);
    }

    fn visit_expr(&mut self, expr: &'q Expr) {
        match &expr.kind {
            ExprKind::Property(_, key) => self.reads.push(Aspect::Property(key.clone())),
            ExprKind::Index(_, index)
                if matches!(index.kind, ExprKind::Literal(cydiff_model::Value::Integer(_))) => {}
            ExprKind::Index(..) | ExprKind::Function(Function::Keys | Function::Properties, _) => {
                self.reads.push(Aspect::AllProperties);
            }
            ExprKind::MapProjection(_, selectors)
                if selectors.iter().any(|it| !matches!(it, MapSelector::Entry(..))) =>
            {
                self.reads.push(Aspect::AllProperties);
            }
            ExprKind::HasLabels(..) | ExprKind::Function(Function::Labels, _) => {
                self.reads.push(Aspect::Labels)
            }
            ExprKind::Function(Function::StartNode | Function::EndNode, _) => self.roams = true,
            ExprKind::Pattern(_) | ExprKind::PatternComprehension { .. } => self.search(),
            // These read the graph only through their parts.
            ExprKind::Literal(_)
            | ExprKind::Parameter(_)
            | ExprKind::Variable(_)
            | ExprKind::List(_)
            | ExprKind::Map(_)
            | ExprKind::MapProjection(..)
            | ExprKind::Slice { .. }
            | ExprKind::Unary(..)
            | ExprKind::Binary(..)
            | ExprKind::Comparison(..)
            | ExprKind::Case(_)
            | ExprKind::Function(..)
            | ExprKind::Aggregate { .. }
            | ExprKind::ListComprehension { .. }
            | ExprKind::Quantified { .. }
            | ExprKind::Reduce { .. }
            | ExprKind::Subquery(..) => {}
        }
        visit::walk_expr(self, expr);
    }
}

pub fn actions(merge: &Merge) -> impl Iterator<Item = &SetItem> {
    merge.on_create.iter().chain(&merge.on_match)
}

/// An item's target, and what it writes there.
pub fn operands(item: &SetItem) -> [&Expr; 2] {
    let (SetItem::Property { target, value, .. }
    | SetItem::Replace { target, map: value }
    | SetItem::Extend { target, map: value }
    | SetItem::Labels { target: value @ target, .. }) = item;
    [target, value]
}

fn keys(map: &Expr) -> Vec<Aspect> {
    match &map.kind {
        ExprKind::Map(entries) => {
            entries.iter().map(|(key, _)| Aspect::Property(key.clone())).collect()
        }
        _ => vec![Aspect::AllProperties],
    }
}
