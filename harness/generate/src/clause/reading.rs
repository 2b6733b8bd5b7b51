//! `MATCH` and `UNWIND`, and the choice among the clauses that only read.

use cydiff_model::{Aggregator, Feature, Function, StandalonePaging, UnwindNonList, Value};
use cydiff_syntax::ast::{ClauseKind, Expr, ExprKind, Item, Match, Projection};

use crate::Focus;
use crate::builder::Builder;
use crate::pattern::Place;
use crate::scope::Binding;
use crate::types::*;
use crate::value::null;

impl Builder<'_> {
    /// The first clause of a query, if it has any but `RETURN`.
    pub(super) fn source(&mut self) -> Option<ClauseKind> {
        if self.focus == Focus::PathPatterns && self.scope.is_empty() {
            return self.match_clause(false);
        }
        if self.dice.chance(self.if_terse(16, 4)) {
            return None;
        }
        let is_outermost = self.scope.is_empty() && self.outside.is_empty();
        self.apply(&[
            (78, true, |it| it.match_clause(false)),
            (5, self.has(Feature::OptionalMatch), |it| it.match_clause(true)),
            (13, self.has(Feature::Unwind), Self::unwind),
            // At the start of a `CALL`, it would be taken for an import.
            (2, self.has(Feature::With) && is_outermost, |it| Some(it.with_clause())),
        ])
    }

    /// One clause, or a few that only together give an optimizer something to get wrong.
    pub(super) fn reading_step(&mut self) -> Vec<ClauseKind> {
        use Feature::*;
        let may_collect = self.has(With) && self.language.aggregates(Aggregator::Collect);
        let may_rank =
            [With, OrderBy, SkipLimit, StarProjection].into_iter().all(|it| self.has(it));
        let step = self.apply(&[
            (self.if_terse(900, 90), true, |it| Some(vec![it.reading()?])),
            (6, self.has(OptionalMatch) && self.has(With), |it| {
                let mut clauses = vec![it.match_clause(true)?, it.about_newest(Self::with_clause)];
                // A pattern then starts from what may be null.
                clauses.extend(
                    it.maybe(35, |it| it.about_newest(|it| it.match_clause(false))).flatten(),
                );
                Some(clauses)
            }),
            (9, may_rank, |it| it.ranking().map(|clause| vec![clause])),
            (4, may_collect && self.has(Unwind), Self::round_trip),
            (7, true, Self::restated_match),
            (7, self.has(With), |it| it.match_from(Self::reached)),
            (90, self.is_ill_typed && self.has(With), |it| it.match_from(Self::mistyped)),
        ]);
        step.unwrap_or_default()
    }

    /// Collects nodes, unwinds them again, and matches from them.
    fn round_trip(&mut self) -> Option<Vec<ClauseKind>> {
        let node = self.binding(NODE)?;
        let list = self.fresh(NODE.list());
        let collected = self.aggregate_call(Aggregator::Collect, vec![node.expr()]);
        let items = vec![Item { expr: collected, alias: Some(list.variable()) }];
        self.scope.retain(|binding| binding.is_imported);
        self.bind(list.clone());
        let item = self.fresh(NODE);
        let variable = self.bind(Binding { witness: node.witness, may_be_null: false, ..item });
        let mut clauses = vec![
            ClauseKind::With(Projection { items, ..Projection::default() }),
            ClauseKind::Unwind { list: list.expr(), variable },
        ];
        clauses.extend(self.about_newest(|it| it.match_clause(false)));
        Some(clauses)
    }

    /// An entity that is reached through a list, a path, a map or a function.
    fn reached(&mut self, of_type: Type) -> Option<Expr> {
        Some(self.compound(of_type)).filter(|expr| !expr.variables().is_empty())
    }

    /// Binds a node or a relationship that an expression gives, and names it in a pattern.
    fn match_from(
        &mut self,
        entity: fn(&mut Self, Type) -> Option<Expr>,
    ) -> Option<Vec<ClauseKind>> {
        let is_link = self.sees(RELATIONSHIP) && self.dice.chance(25);
        let of_type = if is_link { RELATIONSHIP } else { NODE };
        let (expr, binding) = (entity(self, of_type)?, self.fresh(of_type));
        let own = self.visible().filter(|it| !it.is_imported);
        let mut items: Vec<_> = own.map(|it| Item { expr: it.expr(), alias: None }).collect();
        self.scope.retain(|it| it.is_imported || !it.is_hidden);
        items.push(Item { expr, alias: Some(self.bind(binding)) });
        let mut clauses = vec![ClauseKind::With(Projection { items, ..Projection::default() })];
        let optional = self.uses(Feature::OptionalMatch, 25);
        clauses.extend(self.about_newest(|it| it.match_clause(optional)));
        Some(clauses)
    }

    fn reading(&mut self) -> Option<ClauseKind> {
        use Feature::*;
        let may_page = self.language.rulings.standalone_paging == StandalonePaging::Allowed;
        let has_list = self.visible().any(|binding| binding.of_type.is_list());
        self.apply(&[
            (20, true, |it| it.match_clause(false)),
            (19, self.has(OptionalMatch), |it| it.match_clause(true)),
            (38, self.has(With), |it| Some(it.with_clause())),
            (if has_list { 30 } else { 10 }, self.has(Unwind), Self::unwind),
            (self.if_terse(30, 9), self.has(CallSubquery), Self::reading_subquery),
            (30, self.has(Procedures), |it| Some(it.procedure_call())),
            (8, true, Self::newer_reading),
            (5, may_page, Self::paging_clause),
        ])
    }

    pub fn match_clause(&mut self, optional: bool) -> Option<ClauseKind> {
        let has_room = self.estimate.fits(if self.sees(NODE) { 1.0 } else { self.estimate.nodes });
        if !has_room && !self.scope.is_empty() {
            return None;
        }
        let (first_own, rows) = (self.scope.len(), self.estimate.load.rows);
        let patterns = self.patterns(Place::Match);
        let filter = if optional {
            self.maybe(45, Self::filter)
        } else {
            self.restriction(46, Self::filter)
        };
        if filter.is_some() {
            self.estimate.multiply(0.8);
        }
        if optional {
            self.scope[first_own..].iter_mut().for_each(|binding| binding.may_be_null = true);
            self.estimate.load.rows = self.estimate.load.rows.max(rows);
        }
        Some(ClauseKind::Match(Match { optional, patterns, filter }))
    }

    pub(super) fn unwind(&mut self) -> Option<ClauseKind> {
        let (list, binding) = self.items()?;
        Some(ClauseKind::Unwind { list, variable: self.bind(binding) })
    }

    /// A list to go through, and a new variable for its items. The rows grow to match.
    pub(super) fn items(&mut self) -> Option<(Expr, Binding)> {
        self.estimate.fits(2.5).then_some(())?;
        let has_room = self.estimate.fits(self.estimate.longest_list);
        let takes_any = self.language.rulings.unwind_non_list == UnwindNonList::OneRow
            && self.has(Feature::MixedTypes);
        let (list, item) = self.apply(&[
            (10, true, |it| {
                let item = if it.uses(Feature::MixedTypes, 30) {
                    it.dice.one_of(&[NUMBER, ANY])
                } else {
                    it.some_type()
                };
                let items = it.several(&[0, 1, 5, 6, 3], |it| it.value(item));
                (!item.is_graph_part()).then(|| (it.spell(items.into()), item))
            }),
            (24, has_room, |it| {
                let list = it.binding_where(|binding| binding.of_type.is_list())?;
                Some((list.expr(), list.of_type.item()?))
            }),
            (24, has_room, |it| {
                let (function, item) = it
                    .dice
                    .one_of(&[(Function::Nodes, NODE), (Function::Relationships, RELATIONSHIP)]);
                let path = it.variable(PATH).filter(|_| it.calls(function))?;
                Some((Expr::call(function, vec![path]), item))
            }),
            (7, has_room, |it| {
                let item = it.item_type();
                Some((it.compound(item.list()), item))
            }),
            (14, has_room, |it| {
                let (list, of_type) = it.derived_from_variable()?;
                Some((list, of_type.item()?))
            }),
            (8, has_room, |it| {
                let keys = it.vocabulary.keys.iter().filter(|key| key.of_type.is_list());
                let key = *it.dice.among(keys)?;
                Some((it.variable(KEYED)?.property(key.name), key.of_type.item()?))
            }),
            (3, self.calls(Function::Range), |it| Some((it.range(), INTEGER))),
            (self.if_terse(3, 1), true, |it| {
                let empty = it.maybe(60, |_| ExprKind::List(Vec::new()).into());
                Some((empty.unwrap_or_else(null), INTEGER))
            }),
            (1, takes_any, |it| Some((it.leaf(ANY), ANY))),
        ])?;
        let mut binding = self.fresh(item);
        match self.witness(&list) {
            Some(Value::List(items)) => {
                self.estimate.multiply(items.len() as f64);
                binding.may_be_null = items.iter().any(Value::is_null);
                binding.witness = self.dice.among(items.iter()).cloned();
            }
            _ => self.estimate.multiply(if has_room { self.estimate.longest_list } else { 3.0 }),
        }
        Some((list, binding))
    }
}
