//! Grouping keys and aggregates.

use cydiff_model::{Aggregator, Feature, Function};
use cydiff_syntax::ast::{BinaryOp, Expr, ExprKind};

use super::column::Columns;
use crate::builder::Builder;
use crate::types::*;

impl Builder<'_> {
    /// Adds grouping keys, unless `*` gives them, and aggregates.
    pub(super) fn add_groups(&mut self, columns: &mut Columns, star: bool, is_last: bool) {
        let keys: &[usize] = match (star, self.is_loose) {
            (true, _) => &[1],
            (false, true) => &[13, 8, 1],
            (false, false) => &[8, 11, 4],
        };
        for _ in 0..self.dice.count(keys) {
            let key = self.grouping_key();
            self.add_column(columns, key);
        }
        for _ in 0..self.dice.count(&[0, 12, 5, 1]) {
            let value = match self.aggregate(is_last) {
                Some(aggregate) if self.dice.chance(16) => self.around(aggregate, columns),
                Some(aggregate) => aggregate,
                None => self.grouping_key(),
            };
            self.add_column(columns, value);
        }
        if self.dice.chance(20) {
            columns.list.reverse();
        }
    }

    /// The judge cannot follow a rounded float further, nor the order of a long list, so those
    /// mostly stand in the last clause.
    fn aggregate(&mut self, is_last: bool) -> Option<(Expr, Type)> {
        use Aggregator::*;
        let (rounded, listed) = match (is_last, self.estimate.has_few_rows()) {
            (true, _) if self.is_loose => (3, 130),
            (true, _) => (3, 20),
            (false, true) => (0, 40),
            (false, false) => (0, 10),
        };
        let graphlets = if self.has(Feature::Graphlets) && self.sees(GRAPH_PART) { 20 } else { 0 };
        let weights = [
            (30, Count),
            (12, Sum),
            (8, Min),
            (8, Max),
            (listed, Collect),
            (1 + 2 * rounded, Avg),
            (rounded, StDev),
            (rounded, StDevP),
            (rounded, PercentileCont),
            (2, PercentileDisc),
            (graphlets, GraphletUnion),
            (graphlets, GraphletIntersection),
        ];
        let aggregator =
            self.pick(&weights.map(|(weight, it)| (weight, self.language.aggregates(it), it)))?;
        let (arguments, result) = self.aggregated(aggregator)?;
        Some((self.aggregate_call(aggregator, arguments), result))
    }

    /// The arguments of an aggregate, and its type.
    fn aggregated(&mut self, aggregator: Aggregator) -> Option<(Vec<Expr>, Type)> {
        use Aggregator::*;
        Some(match aggregator {
            Count if self.dice.chance(55) => (Vec::new(), INTEGER),
            Count => (vec![self.grouping_key().0], INTEGER),
            Collect => {
                let (item, of_type) = self.grouping_key();
                (vec![item], of_type.list())
            }
            Min | Max => {
                let (item, of_type) = self.grouping_key();
                let is_cheap = of_type.has_fixed_order() || self.estimate.has_few_entities();
                if is_cheap { (vec![item], of_type) } else { (vec![self.expr(INTEGER)], INTEGER) }
            }
            GraphletUnion | GraphletIntersection => (vec![self.argument(GRAPH_PART)?], GRAPHLET),
            Sum | Avg if self.language.has_type(DURATION) && self.dice.chance(25) => {
                // The sum of no durations is the integer 0.
                (vec![self.expr(DURATION)], ANY)
            }
            _ => {
                let keys = self.vocabulary.keys.iter().map(|key| key.of_type);
                let of_type =
                    self.dice.among(keys.filter(|&it| NUMBER.accepts(it))).unwrap_or(INTEGER);
                let mut arguments = vec![self.expr(of_type)];
                if matches!(aggregator, PercentileCont | PercentileDisc) {
                    let percentile = self.dice.one_of(&[0.5, 0.0, 1.0, 0.25, 0.75]);
                    arguments.push(self.spell(percentile.into()));
                }
                let result = match aggregator {
                    // The sum of no floats is the integer 0.
                    Sum => of_type.or(INTEGER),
                    PercentileDisc => of_type,
                    _ => FLOAT,
                };
                (arguments, result)
            }
        })
    }

    pub(super) fn aggregate_call(&mut self, aggregator: Aggregator, arguments: Vec<Expr>) -> Expr {
        if aggregator == Aggregator::Collect {
            self.estimate.note_list(self.estimate.load.rows);
        }
        let distinct = arguments.len() == 1 && self.uses(Feature::Distinct, 25);
        ExprKind::Aggregate { aggregator, distinct, arguments }.into()
    }

    /// An aggregate of a given type.
    pub(super) fn aggregate_of(&mut self, wanted: Type) -> Option<Expr> {
        use Aggregator::*;
        let options = [
            (3, wanted == INTEGER, Count),
            (1, matches!(wanted, INTEGER | NUMBER), Sum),
            (1, wanted.has_fixed_order(), Min),
            (1, wanted.has_fixed_order(), Max),
            (6, wanted.is_list(), Collect),
        ];
        let aggregator = self.pick(&options).filter(|&it| self.language.aggregates(it))?;
        let arguments = match aggregator {
            Count => Vec::new(),
            Collect => vec![self.expr(wanted.item()?)],
            _ => vec![self.expr(wanted)],
        };
        Some(self.aggregate_call(aggregator, arguments))
    }

    /// Computes further from an aggregate, with constants and the variables that are keys.
    fn around(&mut self, (aggregate, of_type): (Expr, Type), columns: &Columns) -> (Expr, Type) {
        let wrapped = self.locally(|it| {
            for binding in &mut it.scope {
                let is_key =
                    columns.list.iter().any(|it| it.is_kept() && it.binding.name == binding.name);
                binding.is_hidden |= !is_key;
            }
            it.plainly(|it| it.wrapped(&aggregate, of_type))
        });
        wrapped.unwrap_or((aggregate, of_type))
    }

    fn wrapped(&mut self, aggregate: &Expr, of_type: Type) -> Option<(Expr, Type)> {
        let item = of_type.item();
        self.apply_to(
            (aggregate, item.unwrap_or(of_type)),
            &[
                (8, of_type == INTEGER, |it, (aggregate, _)| {
                    let op =
                        it.dice.one_of(&[BinaryOp::Add, BinaryOp::Multiply, BinaryOp::Subtract]);
                    Some((Expr::binary(op, it.expr(INTEGER), aggregate.clone()), INTEGER))
                }),
                (3, item.is_none(), |it, (aggregate, of_type)| {
                    let op = it.comparison_op(of_type);
                    Some((Expr::compare(op, aggregate.clone(), it.expr(of_type)), BOOLEAN))
                }),
                (
                    2,
                    item.is_none() && self.calls(Function::Coalesce),
                    |it, (aggregate, of_type)| {
                        Some((
                            Expr::call(
                                Function::Coalesce,
                                vec![aggregate.clone(), it.expr(of_type)],
                            ),
                            of_type,
                        ))
                    },
                ),
                (1, item.is_none(), |it, (aggregate, of_type)| {
                    Some((
                        ExprKind::List(vec![it.expr(of_type), aggregate.clone()]).into(),
                        of_type.list(),
                    ))
                }),
                (3, item.is_some() && self.calls(Function::Size), |_, (list, _)| {
                    Some((Expr::call(Function::Size, vec![list.clone()]), INTEGER))
                }),
                (3, item.is_some() && self.has(Feature::DynamicAccess), |it, (list, item)| {
                    Some((ExprKind::Index(list.clone().into(), it.position().into()).into(), item))
                }),
                (2, item.is_some(), |it, (list, item)| {
                    Some((Expr::binary(BinaryOp::In, it.expr(item), list.clone()), BOOLEAN))
                }),
            ],
        )
    }
}
