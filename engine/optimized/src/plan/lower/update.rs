//! Lowering the clauses that write.

use cydiff_model::{Name, SetItems, Value};
use cydiff_syntax::ast::{
    self, ClauseKind, Direction, Element, ExprKind, LabelExpr, RemoveItem, SetItem,
};

use super::Lowering;
use crate::budget::{Halt, Result};
use crate::expression::{Expr, Op};
use crate::plan::{Assignment, Change, Creation, Operator, Pipeline, Slot, Update};
use crate::storage::Token;

impl Lowering<'_> {
    pub(super) fn update(&mut self, clause: &ClauseKind) -> Result<Update> {
        Ok(match clause {
            ClauseKind::Create(patterns) => self.create(patterns, false)?,
            ClauseKind::Merge(merge) => self.merge(merge)?,
            ClauseKind::Set(items) => self.set(items)?,
            ClauseKind::Remove(items) => {
                Update::Set(items.iter().map(|item| self.removal(item)).collect::<Result<_>>()?)
            }
            ClauseKind::Delete { detach, targets } => {
                Update::Delete { targets: self.exprs(targets)?, detach: *detach }
            }
            ClauseKind::Foreach { variable, list, body } => {
                let list = self.expr(list)?;
                let unwind = Operator::Unwind {
                    list,
                    slot: self.declare(Some(variable)),
                    null_gives_row: false,
                };
                Update::Each([unwind, Operator::Update(Update::Each(self.branch(body)?.0))].into())
            }
            _ => return Err(Halt::impossible("a clause has sugar")),
        })
    }

    fn create(&mut self, patterns: &[ast::Pattern], merging: bool) -> Result<Update> {
        let mut creations = Vec::new();
        for pattern in patterns {
            self.create_pattern(pattern, &mut creations)?;
        }
        Ok(Update::Create { creations, merging })
    }

    /// First the nodes, then the relationships.
    fn create_pattern(&mut self, pattern: &ast::Pattern, creations: &mut Vec<Creation>) -> Result {
        let (mut nodes, mut relationships) = (Vec::new(), Vec::new());
        for element in &pattern.elements {
            match element {
                Element::Node(node) => nodes.push(match self.bound(node.variable.as_ref()) {
                    Some(slot) => slot,
                    None => self.creation(
                        &node.variable,
                        &node.labels,
                        &node.properties,
                        None,
                        creations,
                    )?,
                }),
                Element::Relationship(relationship) => relationships.push(relationship),
                _ => return Err(Halt::impossible("a pattern cannot be created")),
            }
        }
        let mut parts = Vec::from_iter(nodes.first().copied());
        for (relationship, pair) in relationships.into_iter().zip(nodes.windows(2)) {
            let ast::RelationshipPattern { variable, labels, properties, direction, .. } =
                relationship;
            let ends =
                if *direction == Direction::Left { [pair[1], pair[0]] } else { [pair[0], pair[1]] };
            parts.push(self.creation(variable, labels, properties, Some(ends), creations)?);
        }
        if let Some(variable) = &pattern.variable {
            let path = Expr::new(Op::Path, Vec::from_iter(parts.into_iter().map(Expr::slot)));
            self.scope.insert(variable.name.clone(), path);
        }
        Ok(())
    }

    fn creation(
        &mut self,
        variable: &Option<ast::Variable>,
        labels: &Option<LabelExpr>,
        properties: &Option<ast::Expr>,
        ends: Option<[Slot; 2]>,
        creations: &mut Vec<Creation>,
    ) -> Result<Slot> {
        let mut tokens = Vec::new();
        labels.iter().try_for_each(|labels| self.label_names(labels, &mut tokens))?;
        let properties = self.optional(properties.as_ref())?;
        let slot = self.declare(variable.as_ref());
        creations.push(Creation { slot, labels: tokens, ends, properties });
        Ok(slot)
    }

    fn label_names(&mut self, labels: &LabelExpr, tokens: &mut Vec<Token>) -> Result {
        match labels {
            LabelExpr::Label(name) => tokens.push(self.token(name)),
            LabelExpr::And(all) => {
                all.iter().try_for_each(|labels| self.label_names(labels, tokens))?
            }
            _ => return Err(Halt::impossible("a label expression cannot be created")),
        }
        Ok(())
    }

    /// The pattern is lowered twice, and both outcomes copy its variables to the same slots.
    fn merge(&mut self, merge: &ast::Merge) -> Result<Update> {
        let patterns = std::slice::from_ref(&merge.pattern);
        let mut new = merge.pattern.variables();
        new.retain(|name| !self.scope.contains_key(name));
        let merged: Vec<_> = new.into_iter().map(|name| (self.slot(Some(&name)), name)).collect();

        let mut find = Pipeline::default();
        self.matching(patterns, None)?.finish(self, &mut find);
        let on_match = self.merge_outcome(Pipeline::default(), &merge.on_match, &merged)?;
        let create = Operator::Update(self.create(patterns, true)?);
        let on_create = self.merge_outcome([create].into(), &merge.on_create, &merged)?;
        merged.iter().for_each(|(slot, name)| self.bind(name, *slot));
        Ok(Update::Merge { find, on_match, on_create })
    }

    fn merge_outcome(
        &mut self,
        mut pipeline: Pipeline,
        items: &[SetItem],
        merged: &[(Slot, Name)],
    ) -> Result<Pipeline> {
        if !items.is_empty() {
            pipeline.push(Operator::Update(self.set(items)?));
        }
        let copies =
            merged.iter().filter_map(|(slot, name)| Some((*slot, self.scope.remove(name)?)));
        pipeline.push(Operator::Project(copies.collect()));
        Ok(pipeline)
    }

    fn set(&mut self, items: &[SetItem]) -> Result<Update> {
        let mut assignments = Vec::new();
        for (position, item) in items.iter().enumerate() {
            let (target, change) = match item {
                SetItem::Property { target, key, value } => {
                    (target, Change::Property(self.token(key), self.expr(value)?))
                }
                SetItem::Replace { target, map } | SetItem::Extend { target, map } => {
                    let replace = matches!(item, SetItem::Replace { .. });
                    (target, Change::Properties { map: self.expr(map)?, replace })
                }
                SetItem::Labels { target, labels } => (target, self.label_change(labels, true)),
            };
            let waits =
                items.get(position + 1).is_some_and(|next| match self.rulings().set_items {
                    SetItems::Simultaneous => true,
                    SetItems::ByVariable => {
                        subject(item).is_some() && subject(item) == subject(next)
                    }
                    _ => false,
                });
            assignments.push(Assignment { target: self.expr(target)?, change, waits });
        }
        Ok(Update::Set(assignments))
    }

    fn removal(&mut self, item: &RemoveItem) -> Result<Assignment> {
        let (target, change) = match item {
            RemoveItem::Property { target, key } => {
                (target, Change::Property(self.token(key), Expr::constant(Value::Null)))
            }
            RemoveItem::Labels { target, labels } => (target, self.label_change(labels, false)),
        };
        Ok(Assignment { target: self.expr(target)?, change, waits: false })
    }

    fn label_change(&mut self, labels: &[Name], present: bool) -> Change {
        Change::Labels { labels: labels.iter().map(|label| self.token(label)).collect(), present }
    }
}

/// The `x` of `x.key = …`.
fn subject(item: &SetItem) -> Option<&Name> {
    let SetItem::Property { target, .. } = item else { return None };
    if let ExprKind::Variable(name) = &target.kind { Some(name) } else { None }
}
