//! Lists and maps.

use cydiff_model::{Feature, Function, Name};
use cydiff_syntax::ast::{BinaryOp, Expr, ExprKind, MapSelector, Source};

use crate::builder::Builder;
use crate::scope::Binding;
use crate::types::*;
use crate::value::null;

impl Builder<'_> {
    pub(super) fn list(&mut self, wanted: Type) -> Option<Expr> {
        use Feature::*;
        self.apply_to(
            wanted.item()?,
            &[
                (12, true, |it, item| Some(it.list_literal(item))),
                (6, true, |it, item| Some(it.binary(BinaryOp::Add, item.list(), item.list()))),
                (3, wanted.depth == 1 && self.has(MixedTypes), |it, item| {
                    Some(it.binary(BinaryOp::Add, item.list(), item))
                }),
                (1, wanted == INTEGER.list() && self.has(MixedTypes), |it, item| {
                    Some(it.binary(BinaryOp::Add, item, item.list()))
                }),
                (8, self.has(Slices), Self::slice),
                (5, true, |it, item| {
                    let function = it.dice.one_of(&[Function::Tail, Function::Reverse]);
                    it.calls(function).then(|| Expr::call(function, vec![it.expr(item.list())]))
                }),
                (8, wanted == INTEGER.list() && self.calls(Function::Range), |it, _| {
                    Some(it.range())
                }),
                (14, self.has(ListComprehension), Self::list_comprehension),
                (9, self.has(PatternComprehension), Self::pattern_comprehension),
                (6, self.has(CollectSubquery), Self::collect_subquery),
            ],
        )
    }

    pub fn list_literal(&mut self, item: Type) -> Expr {
        let items = self.several(&[1, 3, 8, 6, 1], |it| it.maybe(93, |it| it.operand(item)));
        ExprKind::List(items.into_iter().map(|item| item.unwrap_or_else(null)).collect()).into()
    }

    fn slice(&mut self, item: Type) -> Option<Expr> {
        let list = self.expr(item.list()).into();
        let from = self.maybe(65, |it| it.position().into());
        let to = self.maybe(if from.is_some() { 55 } else { 100 }, |it| it.position().into());
        Some(ExprKind::Slice { list, from, to }.into())
    }

    pub fn range(&mut self) -> Expr {
        let mut arguments = vec![self.small(&[1, 0, 1, -1]), self.modest_integer(&[2, 3, 2, 1, 0])];
        if self.dice.chance(30) {
            let step = self.dice.one_of(&[2, -1, 1, -2]);
            if step < 0 {
                arguments.reverse();
            }
            arguments.push(self.spell(step.into()));
        }
        Expr::call(Function::Range, arguments)
    }

    /// `variable IN list`, and a body that sees the variable. It may shadow another.
    pub fn iteration<T>(
        &mut self,
        item: Type,
        body: impl FnOnce(&mut Self, &Binding) -> T,
    ) -> Option<(Box<Source>, T)> {
        if !self.estimate.affords(self.estimate.longest_list) {
            return None;
        }
        let list = self.expr(item.list());
        Some(self.iteration_over(list, item, body))
    }

    pub(super) fn iteration_over<T>(
        &mut self,
        list: Expr,
        item: Type,
        body: impl FnOnce(&mut Self, &Binding) -> T,
    ) -> (Box<Source>, T) {
        let binding = match self.binding(ANY).filter(|_| self.dice.chance(15)) {
            Some(shadowed) => Binding::new(shadowed.name, item),
            None => self.fresh(item),
        };
        self.locally(|it| {
            it.estimate.load.runs *= it.estimate.longest_list;
            let variable = it.bind(binding.clone());
            (Source { variable, list }.into(), it.about_newest(|it| body(it, &binding)))
        })
    }

    fn list_comprehension(&mut self, item: Type) -> Option<Expr> {
        let is_mapped = self.dice.chance(65);
        let from = if is_mapped && self.dice.chance(50) { self.item_type() } else { item };
        let (source, (filter, map)) = self.iteration(from, |it, binding| {
            let filter =
                it.maybe(if is_mapped { 35 } else { 95 }, |it| it.truth_about(binding).into());
            (filter, is_mapped.then(|| it.expr(item).into()))
        })?;
        Some(ExprKind::ListComprehension { source, filter, map }.into())
    }

    /// `[n IN nodes | …]`, with a pattern that starts from each node.
    pub fn neighbourhoods(&mut self) -> Option<(Expr, Type)> {
        (self.has(Feature::ListComprehension) && self.sees(NODE)).then_some(())?;
        let (source, body) = self.iteration(NODE, |it, _| {
            it.apply(&[
                (2, it.has(Feature::PatternComprehension), |it| {
                    let item = it.key().of_type;
                    Some((it.pattern_comprehension(item)?, item.list()))
                }),
                (1, it.has(Feature::CountSubquery), |it| Some((it.count_subquery()?, INTEGER))),
                (1, it.has(Feature::ExistsSubquery), |it| Some((it.exists()?, BOOLEAN))),
            ])
        })?;
        let (map, item) = body?;
        Some((
            ExprKind::ListComprehension { source, filter: None, map: Some(map.into()) }.into(),
            item.list(),
        ))
    }

    pub(super) fn map(&mut self) -> Option<Expr> {
        self.apply(&[
            (1, true, |it| Some(ExprKind::Map(it.several(&[1, 5, 5, 1], Self::entry)).into())),
            (1, self.has(Feature::MapProjection), Self::map_projection),
        ])
    }

    fn entry(&mut self) -> (Name, Expr) {
        let key = self.key();
        (key.name.into(), self.maybe(90, |it| it.expr(key.of_type)).unwrap_or_else(null))
    }

    fn map_projection(&mut self) -> Option<Expr> {
        let owner = self.variable(KEYED)?;
        Some(self.projection_of(owner))
    }

    pub(super) fn projection_of(&mut self, owner: Expr) -> Expr {
        let selectors = self.several(&[0, 4, 4, 1], |it| {
            it.apply(&[
                (4, true, |it| Some(MapSelector::Property(it.key().name.into()))),
                (3, true, |_| Some(MapSelector::All)),
                (3, true, |it| {
                    let (key, value) = it.entry();
                    Some(MapSelector::Entry(key, value))
                }),
                (1, true, |it| {
                    // A variable that is named like a key would give that key another type.
                    let binding = it.binding(ANY)?;
                    let is_key = it.vocabulary.keys.iter().any(|key| *key.name == *binding.name);
                    (!is_key).then(|| MapSelector::Variable(binding.variable()))
                }),
            ])
        });
        ExprKind::MapProjection(owner.into(), selectors.into_iter().flatten().collect()).into()
    }
}
