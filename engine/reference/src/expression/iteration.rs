//! Expressions that bind variables: comprehensions, quantifiers, `reduce` and subqueries.

use cydiff_model::{Name, Stop, Types, Value};
use cydiff_syntax::ast::{Expr, Quantifier, Query, Source, SubqueryKind};

use crate::Result;
use crate::clause::columns;
use crate::open::{Choice, Evaluator, List, Point, Record, Truth};
use crate::store::wrong_type;

impl<'a> Evaluator<'a> {
    /// What stands after `IN`; `None` for null. Neo4j takes any other value for a list of one.
    pub(super) fn source(&self, value: Value) -> Result<Option<List<'_, 'a>>> {
        let list = match self.type_of(&value)? {
            Types::NULL => return Ok(None),
            Types::LIST => value,
            other => {
                let answers = [Err(wrong_type("a list", other)), Ok(vec![value].into())];
                self.disputed(Point::NonListAfterIn, answers)?
            }
        };
        self.list(&list).map(Some)
    }

    /// `[x IN list WHERE filter | map]`
    pub(super) fn comprehension(
        &self,
        source: &Source,
        filter: Option<&Expr>,
        map: Option<&Expr>,
        record: &Record,
    ) -> Result<Value> {
        let Some(list) = self.source(self.term(&source.list, record)?)? else {
            return Ok(Value::Null);
        };
        list.filter_map(|item| {
            let inner = record.with(&source.variable.name, item.clone());
            if let Some(filter) = filter
                && !self.holds(self.truth(filter, &inner)?)?
            {
                return Ok(None);
            }
            map.map_or(Ok(item.clone()), |map| self.term(map, &inner)).map(Some)
        })
    }

    /// `all` is the conjunction over the items, and `any` the disjunction.
    pub(super) fn quantify(
        &self,
        quantifier: Quantifier,
        source: &Source,
        predicate: &Expr,
        record: &Record,
    ) -> Result<Truth> {
        let Some(list) = self.source(self.term(&source.list, record)?)? else {
            return Ok(Truth::NULL);
        };
        let items = list.members()?;
        let truths = items
            .into_iter()
            .map(|item| self.truth(predicate, &record.with(&source.variable.name, item)));
        match quantifier {
            Quantifier::All => Truth::all(truths),
            Quantifier::Any => Truth::any(truths),
            Quantifier::None => Ok(Truth::any(truths)?.not()),
            Quantifier::Single => Truth::single(truths),
        }
    }

    /// `reduce(total = initial, x IN list | step)`
    pub(super) fn reduce(
        &self,
        accumulator: &Name,
        initial: Value,
        source: &Source,
        step: &Expr,
        record: &Record,
    ) -> Result<Value> {
        let Some(list) = self.source(self.term(&source.list, record)?)? else {
            return Ok(Value::Null);
        };
        list.items()?.into_iter().try_fold(initial, |total, item| {
            self.term(step, &record.with(accumulator, total).with(&source.variable.name, item))
        })
    }

    /// `EXISTS`, `COUNT` and `COLLECT`: whether ⟦Q⟧({u}) has rows, how many, and their values.
    pub(super) fn subquery_value(
        &self,
        kind: SubqueryKind,
        query: &Query,
        record: &Record,
    ) -> Result<Value> {
        let table = self.query(query, record)?;
        match (kind, &columns(query)[..]) {
            (SubqueryKind::Exists, _) => Ok(table.has_rows().into()),
            (SubqueryKind::Count, _) => Ok(table.size()),
            (SubqueryKind::Collect, [column, ..]) => self.any(Choice::Column(table, column)),
            (SubqueryKind::Collect, []) => Err(Stop::Impossible("nothing to collect")),
        }
    }
}
