//! Reads the fragment of Cypher that path queries can express: its clauses and conditions.

mod path;
mod pattern;

use std::collections::BTreeSet;

use cydiff_model::{Detail, Error, Map, Name, Span, Value};
use cydiff_syntax::ast::*;
use cydiff_syntax::{Context, compile, split_script};
use itertools::Itertools;

use crate::Result;
use crate::query::{self, Condition, Filter, Key, Path, Size};

pub fn starts(text: &str) -> bool {
    const FIRST_WORDS: &str =
        "call create delete detach foreach match merge optional path remove return set unwind with";
    let statement = split_script(text).first().map_or("", |(_, statement)| statement);
    let first = statement.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or("");
    FIRST_WORDS.split(' ').any(|word| word.eq_ignore_ascii_case(first))
}

pub fn read(text: &str, parameters: &Map) -> Result<query::Query> {
    let checked =
        compile(text, &Context { dialect: &crate::dialect(), parameters, procedures: &[] })?;
    let Statement { path_predicates, query } = &checked.statement;
    let mut reader = Reader {
        parameters,
        path_predicates,
        unfolding: Vec::new(),
        scope: BTreeSet::new(),
        relationships: BTreeSet::new(),
        anonymous: 0,
        size: Size::default(),
    };
    let (block, items) = reader.query(query)?;
    let variables: Vec<_> = items.iter().map(|item| reader.node(&item.expr)).try_collect()?;
    let condition = block.close(&variables);
    Ok(query::Query {
        columns: checked.columns.iter().cloned().zip(variables).collect(),
        condition,
    })
}

struct Reader<'a> {
    parameters: &'a Map,
    path_predicates: &'a [PathPredicate],
    /// The named predicates that are being read, outermost first.
    unfolding: Vec<&'a Name>,
    /// The variables in scope.
    scope: BTreeSet<Name>,
    relationships: BTreeSet<Name>,
    anonymous: usize,
    size: Size,
}

/// A conjunction, and the variables that it brings into scope.
#[derive(Default)]
struct Block {
    variables: Vec<Name>,
    conditions: Vec<Condition>,
}

impl Block {
    /// Quantifies all its variables but these.
    fn close(mut self, free: &[Name]) -> Condition {
        self.variables.retain(|variable| !free.contains(variable));
        Condition::Exists(self.variables, Condition::All(self.conditions).into())
    }
}

impl<'a> Reader<'a> {
    /// `MATCH … MATCH … RETURN items`
    fn query(&mut self, query: &'a Query) -> Result<(Block, &'a [Item])> {
        if let Some(clause) = query.branches.iter().skip(1).flatten().next() {
            return Err(outside("UNION", clause.span));
        }
        let (mut block, mut items) = (Block::default(), &[][..]);
        for clause in query.branches.iter().flatten() {
            match &clause.kind {
                ClauseKind::Match(Match { optional: false, patterns, filter }) => {
                    self.patterns(patterns, &mut block)?;
                    self.filter(filter, &mut block)?;
                }
                ClauseKind::Return(projection) if projection.paging == Paging::default() => {
                    items = &projection.items;
                }
                kind => return Err(outside(clause_name(kind), clause.span)),
            }
        }
        self.scope.retain(|variable| !block.variables.contains(variable));
        Ok((block, items))
    }

    fn filter(&mut self, filter: &'a Option<Expr>, block: &mut Block) -> Result<()> {
        for conjunct in filter.iter().flat_map(Expr::conjuncts) {
            self.size.grow()?;
            block.conditions.push(self.condition(conjunct)?);
        }
        Ok(())
    }

    fn condition(&mut self, expr: &'a Expr) -> Result<Condition> {
        match &expr.kind {
            ExprKind::HasLabels(node, labels) => {
                Ok(Condition::Passes(self.node(node)?, label_filter(labels, expr.span)?))
            }
            ExprKind::Comparison(left, rest) => match &rest[..] {
                [(ComparisonOp::Equal, right)] => self.equality(left, right),
                _ => Err(outside(&construct(expr), expr.span)),
            },
            ExprKind::Subquery(SubqueryKind::Exists, query) => {
                let (block, items) = self.query(query)?;
                let is_inert = |expr: &&Expr| {
                    matches!(expr.kind, ExprKind::Variable(_) | ExprKind::Literal(_))
                };
                match items.iter().map(|item| &item.expr).find(|expr| !is_inert(expr)) {
                    Some(expr) => Err(outside(&construct(expr), expr.span)),
                    None => Ok(block.close(&[])),
                }
            }
            _ => Err(outside(&format!("{} as a condition", construct(expr)), expr.span)),
        }
    }

    /// `a = b`, or `a.key = constant` either way round.
    fn equality(&self, left: &Expr, right: &Expr) -> Result<Condition> {
        match (&left.kind, &right.kind) {
            (ExprKind::Property(node, key), _) => {
                let data = Filter::Data(Key::Name(key.clone()), self.constant(right)?);
                Ok(Condition::Passes(self.node(node)?, data))
            }
            (_, ExprKind::Property(..)) => self.equality(right, left),
            _ => Ok(Condition::Joins(self.node(left)?, Path::Compose(vec![]), self.node(right)?)),
        }
    }

    fn node(&self, expr: &Expr) -> Result<Name> {
        match &expr.kind {
            ExprKind::Variable(name) if self.relationships.contains(name) => {
                Err(outside("a relationship as a value", expr.span))
            }
            ExprKind::Variable(name) => Ok(name.clone()),
            _ => Err(outside(
                &format!("{} in place of a node's variable", construct(expr)),
                expr.span,
            )),
        }
    }

    fn constant(&self, expr: &Expr) -> Result<Value> {
        use Value::{Boolean, Float, Integer, Null, String};
        let value = match &expr.kind {
            ExprKind::Literal(value) => Some(value),
            ExprKind::Parameter(name) => self.parameters.get(name),
            _ => None,
        };
        match value {
            Some(scalar @ (Null | Boolean(_) | Integer(_) | Float(_) | String(_))) => {
                Ok(scalar.clone())
            }
            _ => {
                let what = format!("{} in place of a number, string or boolean", construct(expr));
                Err(outside(&what, expr.span))
            }
        }
    }

    fn properties(&self, properties: Option<&Expr>) -> Result<Vec<(Name, Value)>> {
        let Some(map) = properties else { return Ok(Vec::new()) };
        let ExprKind::Map(entries) = &map.kind else {
            return Err(outside("a parameter as properties", map.span));
        };
        let constants = entries.iter().map(|(key, value)| Ok((key.clone(), self.constant(value)?)));
        constants.collect::<Result<Map>>().map(Vec::from_iter)
    }

    fn node_filter(
        &self,
        labels: &Option<LabelExpr>,
        properties: &Option<Expr>,
        span: Span,
    ) -> Result<Filter> {
        let data = self.properties(properties.as_ref())?.into_iter();
        let data = data.map(|(key, value)| Ok(Filter::Data(Key::Name(key), value)));
        labels
            .iter()
            .map(|labels| label_filter(labels, span))
            .chain(data)
            .try_collect()
            .map(Filter::All)
    }
}

fn label_filter(labels: &LabelExpr, span: Span) -> Result<Filter> {
    let each =
        |parts: &[LabelExpr]| parts.iter().map(|part| label_filter(part, span)).try_collect();
    match labels {
        LabelExpr::Label(label) => Ok(Filter::Label(label.clone())),
        LabelExpr::And(parts) => each(parts).map(Filter::All),
        LabelExpr::Or(parts) => each(parts).map(Filter::Any),
        LabelExpr::Not(_) => Err(outside("a negated label", span)),
        LabelExpr::Wildcard => Err(outside("the label `%`", span)),
    }
}

fn outside(construct: &str, span: Span) -> Error {
    let message = format!("outside the fragment of conjunctive path queries: {construct}");
    Error::syntax(Detail::UnsupportedFeature, span, message)
}

fn clause_name(kind: &ClauseKind) -> &'static str {
    match kind {
        ClauseKind::Match(_) => "OPTIONAL MATCH",
        ClauseKind::Unwind { .. } => "UNWIND",
        ClauseKind::With(_) => "WITH",
        ClauseKind::Return(Projection { paging, .. }) | ClauseKind::Paging(paging) => {
            match paging {
                Paging { order, .. } if !order.is_empty() => "ORDER BY",
                Paging { skip: Some(_), .. } => "SKIP",
                Paging { .. } => "LIMIT",
            }
        }
        ClauseKind::Create(_) => "CREATE",
        ClauseKind::Merge(_) => "MERGE",
        ClauseKind::Set(_) => "SET",
        ClauseKind::Remove(_) => "REMOVE",
        ClauseKind::Delete { .. } => "DELETE",
        ClauseKind::Foreach { .. } => "FOREACH",
        ClauseKind::Call(_) | ClauseKind::Subquery { .. } => "CALL",
    }
}

fn construct(expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Unary(UnaryOp::Not, _) => "negation (NOT)".into(),
        ExprKind::Binary(op, ..) => format!("the operator `{op}`"),
        ExprKind::Comparison(_, rest) => {
            format!("the comparison `{}`", rest.iter().map(|(op, _)| op).format(" … "))
        }
        ExprKind::Function(function, _) => format!("the function `{}`", function.name()),
        ExprKind::Aggregate { aggregator, .. } => format!("aggregation (`{}`)", aggregator.name()),
        ExprKind::Subquery(kind, _) => format!("a subquery ({kind})"),
        ExprKind::Property(..) => "a property's value".into(),
        ExprKind::Variable(_) => "a variable".into(),
        _ => "this expression".into(),
    }
}
