//! `SET`, `REMOVE`, `DELETE` and `FOREACH`, and the choice among the updating clauses.

use cydiff_model::{Feature, Function, Name};
use cydiff_syntax::ast::{BinaryOp, Clause, ClauseKind, Expr, ExprKind, RemoveItem, SetItem};

use crate::builder::Builder;
use crate::types::*;
use crate::value::null;
use crate::vocabulary::Key;

impl Builder<'_> {
    /// One updating clause or a few. None, if the dialect has only those that need an entity.
    pub(super) fn updates(&mut self) -> Vec<Clause> {
        let first = self.update();
        // Neo4j wants a WITH between an update and a CALL.
        let counts = self.if_terse([10, 7, 2], [14, 5, 1]);
        let rest = self.without(&[Feature::CallSubquery], |it| it.several(&counts, Self::update));
        [first].into_iter().chain(rest).flatten().map(Clause::from).collect()
    }

    pub(super) fn update(&mut self) -> Option<ClauseKind> {
        use Feature::*;
        let deletions = self.deletions;
        let clause = self.apply(&[
            (20, self.has(Create), |it| Some(it.create())),
            (20, self.has(Merge), |it| Some(it.merge())),
            (36, true, |it| Some(ClauseKind::Set(it.set_items()?))),
            (6, true, Self::newer_update),
            (11, self.has(Remove), Self::remove),
            (18, self.has(Delete), Self::delete),
            (10, self.has(Foreach), |it| it.deeper(Self::foreach)),
            (12, self.has(CallSubquery), Self::updating_subquery),
        ]);
        if self.deletions > deletions && !self.dice.chance(16) {
            self.hide_entities();
        }
        clause
    }

    pub(super) fn set_items(&mut self) -> Option<Vec<SetItem>> {
        if self.uses(Feature::SetProperty, 14) {
            return self.entangled_items();
        }
        let items = self.several(&[0, 7, 3], Self::set_item);
        Some(items.into_iter().flatten().collect::<Vec<_>>()).filter(|items| !items.is_empty())
    }

    /// Items that read each other's targets, as in a swap.
    fn entangled_items(&mut self) -> Option<Vec<SetItem>> {
        let of_type = self.key().of_type;
        let targets = self.several(&[0, 0, 5, 2], |it| {
            let keys = it.vocabulary.keys.iter().filter(|key| key.of_type == of_type);
            let key = *it.dice.among(keys)?;
            Some((it.variable(ENTITY)?, key))
        });
        let targets: Vec<_> = targets.into_iter().collect::<Option<_>>()?;
        let sources = targets.iter().cycle().skip(1);
        let items = targets.iter().zip(sources).map(|((target, key), (source, read))| {
            let mut value = source.clone().property(read.name);
            if of_type == INTEGER && self.dice.chance(40) {
                value = Expr::binary(BinaryOp::Add, value, self.small(&[1, 10]));
            }
            let (target, key) = (target.clone(), Name::from(key.name));
            match self.has(Feature::Maps) && self.uses(Feature::SetMap, 20) {
                true => SetItem::Extend { target, map: ExprKind::Map(vec![(key, value)]).into() },
                false => SetItem::Property { target, key, value },
            }
        });
        Some(items.collect())
    }

    fn set_item(&mut self) -> Option<SetItem> {
        use Feature::*;
        self.apply(&[
            (12, self.has(SetProperty), Self::set_property),
            (3, self.has(SetMap), |it| {
                Some(SetItem::Replace { target: it.variable(ENTITY)?, map: it.new_contents()? })
            }),
            (3, self.has(SetMap), |it| {
                Some(SetItem::Extend { target: it.variable(ENTITY)?, map: it.new_contents()? })
            }),
            (4, self.has(SetLabels) && self.has(Schemaless), |it| {
                Some(SetItem::Labels { target: it.variable(NODE)?, labels: it.some_labels() })
            }),
        ])
    }

    fn set_property(&mut self) -> Option<SetItem> {
        let binding = self.binding(ENTITY)?;
        let computed = self.maybe(10, |it| it.plainly(|it| it.compound(binding.of_type)));
        let call = computed.filter(|target| matches!(target.kind, ExprKind::Function(..)));
        let target = call.unwrap_or_else(|| binding.expr());
        let key = self.written_key();
        // A write that builds on the last shows how often, and in which order, the rows came.
        let value = match key {
            _ if key == self.vocabulary.main_key && self.dice.chance(25) => {
                let op = self.dice.one_of(&[BinaryOp::Add, BinaryOp::Subtract]);
                Expr::binary(op, self.operand(INTEGER), binding.expr().property(key.name))
            }
            _ => self.derived_for(key).unwrap_or_else(|| self.stored(key)),
        };
        Some(SetItem::Property { target, key: key.name.into(), value })
    }

    /// A key to set or remove. The rest of the query then mostly reads that one.
    fn written_key(&mut self) -> Key {
        let key = self.key();
        self.vocabulary.favourite = Some(key);
        key
    }

    /// A value for a key, which seldom is one that no property can hold.
    pub(super) fn stored(&mut self, key: Key) -> Expr {
        match key.of_type {
            _ if self.dice.chance(7) => null(),
            ANY if self.uses(Feature::ListProperties, 5) => self.constant(NUMBER.list()),
            of_type if !self.dice.chance(if of_type.is_list() { 25 } else { 70 }) => {
                let value = self.storable_value(of_type);
                self.spell(value)
            }
            ANY if !self.dice.chance(8) => {
                let of_type = self.scalar_type();
                self.expr(of_type)
            }
            of_type => self.expr(of_type),
        }
    }

    /// Now and then a value for a key that is derived from a variable, such as a node's degree.
    pub(super) fn derived_for(&mut self, key: Key) -> Option<Expr> {
        let (value, of_type) = self.maybe(35, Self::derived_from_variable)??;
        (of_type == key.of_type).then_some(value)
    }

    pub(super) fn stored_entries(
        &mut self,
        weights: &[usize],
        value: fn(&mut Self, Key) -> Expr,
    ) -> Vec<(Name, Expr)> {
        let mut keys = self.several(weights, Self::key);
        keys.dedup();
        keys.into_iter().map(|key| (key.name.into(), value(self, key))).collect()
    }

    /// What `SET n =` and `SET n +=` take.
    fn new_contents(&mut self) -> Option<Expr> {
        self.apply(&[
            (10, self.has(Feature::Maps), |it| {
                Some(ExprKind::Map(it.stored_entries(&[1, 5, 4], Self::stored)).into())
            }),
            (2, self.has(Feature::Parameters), |it| Some(it.properties_parameter())),
            (3, true, |it| it.variable(ENTITY)),
            (12, true, |it| it.variable(MAP)),
            (2, self.calls(Function::Properties), |it| {
                Some(Expr::call(Function::Properties, vec![it.variable(ENTITY)?]))
            }),
        ])
    }

    pub(super) fn properties_parameter(&mut self) -> Expr {
        let properties = self.map_value();
        self.parameter(properties.into())
    }

    fn some_labels(&mut self) -> Vec<Name> {
        let weights: &[usize] =
            if self.has(Feature::MultipleLabels) { &[0, 3, 2] } else { &[0, 1] };
        self.several(weights, |it| it.label(NODE))
    }

    fn remove(&mut self) -> Option<ClauseKind> {
        let items = self.several(&[0, 3, 2], |it| {
            it.apply(&[
                (3, true, |it| {
                    Some(RemoveItem::Property {
                        target: it.variable(ENTITY)?,
                        key: it.written_key().name.into(),
                    })
                }),
                (2, it.has(Feature::Schemaless), |it| {
                    Some(RemoveItem::Labels {
                        target: it.variable(NODE)?,
                        labels: it.some_labels(),
                    })
                }),
            ])
        });
        items.into_iter().collect::<Option<_>>().map(ClauseKind::Remove)
    }

    fn delete(&mut self) -> Option<ClauseKind> {
        let detach = self.uses(Feature::DetachDelete, 60);
        // Without DETACH, deleting a node mostly fails.
        let wanted = if detach || self.dice.chance(22) { ENTITY.or(PATH) } else { RELATIONSHIP };
        let targets = self.several(&[0, 7, 3, 1], |it| {
            let binding = it.binding(wanted)?;
            let is_computed = binding.of_type != PATH && it.dice.chance(8);
            Some(if is_computed {
                it.plainly(|it| it.compound(binding.of_type))
            } else {
                binding.expr()
            })
        });
        let targets: Vec<_> = targets.into_iter().collect::<Option<_>>()?;
        self.scope.iter_mut().for_each(|it| it.is_deleted |= targets.contains(&it.expr()));
        self.deletions += 1;
        Some(ClauseKind::Delete { detach, targets })
    }

    fn foreach(&mut self) -> Option<ClauseKind> {
        self.locally(|it| {
            let (list, binding) = it.without(&[Feature::MixedTypes], Self::items)?;
            let variable = it.bind(binding);
            let body = it.without(&[Feature::CallSubquery], Self::updates);
            (!body.is_empty()).then_some(ClauseKind::Foreach { variable, list, body })
        })
    }
}
