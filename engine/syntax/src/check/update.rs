//! The clauses that change the graph.

use cydiff_model::{Detail, Name, Span, Types};

use super::matching::require_literal_map;
use super::query::is_update;
use super::types::KEYED;
use super::{Checker, Result, refuse};
use crate::ast::*;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Maker {
    Create,
    Merge,
}

impl Checker<'_> {
    pub(super) fn create(&mut self, patterns: &mut [Pattern]) -> Result {
        patterns.iter_mut().try_for_each(|pattern| self.made_pattern(pattern, Maker::Create))
    }

    pub(super) fn merge(&mut self, merge: &mut Merge) -> Result {
        self.made_pattern(&mut merge.pattern, Maker::Merge)?;
        self.set(&mut merge.on_create)?;
        self.set(&mut merge.on_match)
    }

    /// The nodes are made first and then the relationships, each seeing those before it.
    fn made_pattern(&mut self, pattern: &mut Pattern, maker: Maker) -> Result {
        while let [Element::Group(group)] = &mut pattern.elements[..]
            && let Group { variable: None, filter: None, quantifier: None, elements, .. } = group
        {
            pattern.elements = std::mem::take(elements);
        }
        require_plain(pattern)?;
        let alone = pattern.elements.len() == 1;
        for element in &mut pattern.elements {
            if let Element::Node(node) = element {
                self.made_node(node, alone, maker)?;
            }
        }
        for element in &mut pattern.elements {
            if let Element::Relationship(relationship) = element {
                self.made_relationship(relationship, maker)?;
            }
        }
        pattern.variable.iter_mut().try_for_each(|path| self.bind(path, Types::PATH.into()))
    }

    fn made_node(&mut self, node: &mut NodePattern, alone: bool, maker: Maker) -> Result {
        let NodePattern { variable, labels, properties, span, .. } = node;
        if let Some(variable) = variable
            && self.is_bound_as(variable, Types::NODE.into())?
        {
            if alone || labels.is_some() || properties.is_some() {
                let message = format!(
                    "`{}` is already bound, so it can only be the bare end of a relationship",
                    variable.name
                );
                return refuse(Detail::VariableAlreadyBound, variable.span, message);
            }
            return self.resolve(variable);
        }
        if let Some(labels) = labels {
            flatten(labels, *span)?;
        }
        self.made_properties(properties, maker)?;
        variable.iter_mut().try_for_each(|variable| self.bind(variable, Types::NODE.into()))
    }

    fn made_relationship(&mut self, pattern: &mut RelationshipPattern, maker: Maker) -> Result {
        let span = pattern.span;
        pattern.variable.iter().try_for_each(|variable| self.require_unbound(variable))?;
        if pattern.length.is_some() || pattern.quantifier.is_some() {
            let message = "a relationship of variable length cannot be created";
            return refuse(Detail::CreatingVarLength, span, message);
        }
        if !matches!(pattern.labels, Some(LabelExpr::Label(_))) {
            let message = "a new relationship needs exactly one type, as in -[:TYPE]->";
            return refuse(Detail::NoSingleRelationshipType, span, message);
        }
        if maker == Maker::Create && pattern.direction == Direction::Either {
            let message = "a new relationship needs exactly one arrow";
            return refuse(Detail::RequiresDirectedRelationship, span, message);
        }
        self.made_properties(&mut pattern.properties, maker)?;
        pattern.variable.iter_mut().try_for_each(|name| self.bind(name, Types::RELATIONSHIP.into()))
    }

    fn made_properties(&mut self, properties: &mut Option<Expr>, maker: Maker) -> Result {
        if maker == Maker::Merge {
            properties.iter().try_for_each(require_literal_map)?;
        }
        self.exprs(properties.as_mut_slice()).map(drop)
    }

    pub(super) fn set(&mut self, items: &mut [SetItem]) -> Result {
        for item in items {
            match item {
                SetItem::Property { target, value, .. } => {
                    self.expect(target, Types::ENTITY, "SET")?;
                    self.expr(value)?
                }
                SetItem::Replace { target, map } | SetItem::Extend { target, map } => {
                    self.expect(target, Types::ENTITY, "SET")?;
                    self.expect(map, KEYED, "setting several properties")?
                }
                SetItem::Labels { target, .. } => self.expect(target, Types::NODE, "a label")?,
            };
        }
        Ok(())
    }

    pub(super) fn remove(&mut self, items: &mut [RemoveItem]) -> Result {
        for item in items {
            match item {
                RemoveItem::Property { target, .. } => {
                    self.expect(target, Types::ENTITY, "REMOVE")?
                }
                RemoveItem::Labels { target, .. } => self.expect(target, Types::NODE, "a label")?,
            };
        }
        Ok(())
    }

    pub(super) fn delete(&mut self, targets: &mut [Expr]) -> Result {
        for target in targets {
            if matches!(target.kind, ExprKind::HasLabels(..)) {
                let message = "DELETE cannot take a label off; use REMOVE";
                return refuse(Detail::InvalidDelete, target.span, message);
            }
            self.expect(target, Types::ENTITY | Types::PATH, "DELETE")?;
        }
        Ok(())
    }

    pub(super) fn foreach(
        &mut self,
        variable: &mut Variable,
        list: &mut Expr,
        body: &mut [Clause],
    ) -> Result {
        let item = self.expr(list)?.item();
        if let Some(clause) = body.iter().find(|clause| !is_update(&clause.kind)) {
            let message = "FOREACH can hold only clauses that change the graph";
            return refuse(Detail::InvalidClauseComposition, clause.span, message);
        }
        self.in_scope(self.scope.clone(), |this| {
            this.with_local(variable, item, |this| {
                body.iter_mut().try_for_each(|clause| this.clause(clause))
            })
        })
    }
}

/// What is to be created is nodes and relationships in turn, with no predicate.
fn require_plain(pattern: &Pattern) -> Result {
    let fits = |(place, element): (usize, &Element)| match element {
        Element::Node(node) => place % 2 == 0 && node.filter.is_none(),
        Element::Relationship(relationship) => place % 2 == 1 && relationship.filter.is_none(),
        Element::Group(_) | Element::Regular(..) => false,
    };
    let Pattern { selector, elements, span, .. } = pattern;
    if selector.is_none() && elements.len() % 2 == 1 && elements.iter().enumerate().all(fits) {
        return Ok(());
    }
    let message = "CREATE and MERGE take only nodes and relationships in turn, with no WHERE";
    refuse(Detail::UnexpectedSyntax, *span, message)
}

/// Makes a new node's labels one `Label`, or one `And` of them.
fn flatten(labels: &mut LabelExpr, span: Span) -> Result {
    fn names(labels: &LabelExpr) -> Option<Vec<Name>> {
        match labels {
            LabelExpr::Label(name) => Some(vec![name.clone()]),
            LabelExpr::And(parts) => {
                Some(parts.iter().map(names).collect::<Option<Vec<_>>>()?.concat())
            }
            _ => None,
        }
    }
    let Some(names) = names(labels) else {
        let message = "a new node's labels can be joined only by `:` or `&`";
        return refuse(Detail::UnexpectedSyntax, span, message);
    };
    if names.len() > 1 {
        *labels = LabelExpr::And(names.into_iter().map(LabelExpr::Label).collect());
    }
    Ok(())
}
