//! New cases from given ones, by small changes to the query's tree and to the graph.

use std::mem::take;

use cydiff_core::Case;
use cydiff_model::{Aggregator, Dialect, Value};
use cydiff_syntax::ast::*;
use cydiff_syntax::visit::{
    VisitMut, walk_clause_mut, walk_element_mut, walk_expr_mut, walk_query_mut,
};
use cydiff_syntax::{Context, compile, parse};

use crate::dice::Dice;
use crate::expression::COMPARISONS;
use crate::value::null;

/// How many mutants may be invalid before the query is left as it was.
const ATTEMPTS: usize = 12;

/// A given case whose query is valid.
#[derive(Clone, Debug)]
pub struct Seed {
    case: Case,
    statement: Statement,
    /// The queries, clauses, elements and expressions of the statement.
    places: usize,
}

impl Seed {
    pub fn new(case: Case, dialect: &Dialect) -> Option<Self> {
        let mut statement = parse(&case.query).ok().filter(|_| is_valid(&case, dialect))?;
        let mut dice = Dice { bytes: arbitrary::Unstructured::new(&[]) };
        let mut counter = Mutator { dice: &mut dice, visited: 0, target: usize::MAX };
        counter.visit_statement(&mut statement);
        Some(Self { case, statement, places: counter.visited })
    }

    pub fn mutant(&self, dialect: &Dialect, dice: &mut Dice) -> Case {
        let mutant = (0..ATTEMPTS).find_map(|_| {
            let mut statement = self.statement.clone();
            for _ in 0..dice.count(&[0, 5, 3, 2]) {
                let target = dice.below(self.places);
                Mutator { dice, visited: 0, target }.visit_statement(&mut statement);
            }
            let mut case = self.case.clone();
            case.query = statement.to_string();
            (statement != self.statement && is_valid(&case, dialect)).then_some(case)
        });
        let mut case = mutant.unwrap_or_else(|| self.case.clone());
        // A second copy of the graph gives every node a twin, and every row a duplicate.
        if case.setup.iter().map(String::len).sum::<usize>() < 400 && dice.chance(20) {
            case.setup.extend_from_within(..);
        }
        case
    }
}

fn is_valid(case: &Case, dialect: &Dialect) -> bool {
    let context = Context { dialect, parameters: &case.params, procedures: &case.procedures };
    compile(&case.query, &context).is_ok()
}

/// Changes the place that it visits as number `target`.
struct Mutator<'a, 'b> {
    dice: &'a mut Dice<'b>,
    visited: usize,
    target: usize,
}

impl VisitMut for Mutator<'_, '_> {
    fn visit_query(&mut self, query: &mut Query) {
        walk_query_mut(self, query);
        if self.is_at_target() {
            self.query(query);
        }
    }

    fn visit_clause(&mut self, clause: &mut Clause) {
        walk_clause_mut(self, clause);
        if self.is_at_target() {
            self.clause(&mut clause.kind);
        }
    }

    fn visit_element(&mut self, element: &mut Element) {
        walk_element_mut(self, element);
        if self.is_at_target() {
            self.element(element);
        }
    }

    fn visit_expr(&mut self, expr: &mut Expr) {
        walk_expr_mut(self, expr);
        if self.is_at_target() {
            self.expr(expr);
        }
    }
}

impl Mutator<'_, '_> {
    fn is_at_target(&mut self) -> bool {
        self.visited += 1;
        self.visited - 1 == self.target
    }

    fn query(&mut self, query: &mut Query) {
        let Some(branch) = query.branches.last_mut().filter(|branch| !branch.is_empty()) else {
            return;
        };
        let at = self.dice.below(branch.len());
        match self.dice.count(&[4, 2, 2, 2, 2]) {
            0 => branch.insert(
                at,
                ClauseKind::With(Projection { star: true, ..Projection::default() }).into(),
            ),
            1 => {
                let list = ExprKind::List(vec![Expr::literal(1), Expr::literal(2)]).into();
                branch.insert(at, ClauseKind::Unwind { list, variable: "again".into() }.into());
            }
            2 => branch.insert(at, branch[at].clone()),
            3 if branch.len() > 1 => drop(branch.remove(at)),
            _ => {
                let copy = branch.clone();
                query.branches.push(copy);
                query.distinct = self.dice.chance(50);
            }
        }
    }

    fn clause(&mut self, clause: &mut ClauseKind) {
        match clause {
            ClauseKind::Match(matching) => match (self.dice.below(3), matching.filter.take()) {
                (0, Some(filter)) => matching.filter = Some(Expr::unary(UnaryOp::Not, filter)),
                (1, Some(_)) => {}
                (_, filter) => (matching.filter, matching.optional) = (filter, !matching.optional),
            },
            ClauseKind::With(projection) | ClauseKind::Return(projection) => {
                self.projection(projection)
            }
            ClauseKind::Create(patterns) if patterns.len() == 1 => {
                let pattern = take(&mut patterns[0]);
                *clause = ClauseKind::Merge(Merge {
                    pattern,
                    on_create: Vec::new(),
                    on_match: Vec::new(),
                });
            }
            ClauseKind::Merge(merge) => std::mem::swap(&mut merge.on_create, &mut merge.on_match),
            ClauseKind::Set(items) => items.reverse(),
            ClauseKind::Delete { detach, .. } => *detach = !*detach,
            _ => {}
        }
    }

    fn projection(&mut self, projection: &mut Projection) {
        let Projection { distinct, items, paging, .. } = projection;
        match self.dice.below(5) {
            0 => *distinct = !*distinct,
            1 => paging.limit = Some(Expr::literal(self.dice.one_of(&[1, 2, 0]))),
            2 => paging.skip = Some(Expr::literal(1)),
            3 => {
                let column = |item: &Item| match &item.alias {
                    Some(alias) => Expr::variable(alias.name.clone()),
                    None => item.expr.clone(),
                };
                let expr = self.dice.among(items.iter()).map(column);
                paging.order = Vec::from_iter(
                    expr.map(|expr| SortKey { expr, descending: self.dice.chance(50) }),
                );
            }
            _ => {
                let count = ExprKind::Aggregate {
                    aggregator: Aggregator::Count,
                    distinct: false,
                    arguments: Vec::new(),
                };
                items.push(Item { expr: count.into(), alias: Some("tally".into()) });
            }
        }
    }

    fn element(&mut self, element: &mut Element) {
        let direction = self.dice.one_of(&[Direction::Either, Direction::Right, Direction::Left]);
        match (element, self.dice.below(4)) {
            (Element::Node(node), 0 | 1) => node.labels = None,
            (Element::Node(node), 2) => node.properties = None,
            (Element::Node(node), _) => node.variable = None,
            (Element::Relationship(link), 0) => link.labels = None,
            (Element::Relationship(link), 1) => {
                let min = self.dice.below(3) as u64;
                link.length =
                    Some(Bounds { min, max: Some(min.max(1) + self.dice.below(2) as u64) });
            }
            (Element::Relationship(link), _) => link.direction = direction,
            (Element::Regular(own, _), _) => *own = direction,
            (Element::Group(group), _) => group.filter = None,
        }
    }

    fn expr(&mut self, expr: &mut Expr) {
        use BinaryOp::*;
        const FAMILIES: [&[BinaryOp]; 3] = [
            &[And, Or, Xor],
            &[Add, Subtract, Multiply, Divide, Modulo],
            &[StartsWith, EndsWith, Contains],
        ];
        match &mut expr.kind {
            _ if self.dice.chance(12) => *expr = null(),
            ExprKind::Literal(value) => *value = self.value(value),
            ExprKind::Binary(op, left, right) => match FAMILIES.iter().find(|it| it.contains(op)) {
                Some(family) if self.dice.chance(70) => *op = self.dice.one_of(family),
                _ => std::mem::swap(left, right),
            },
            ExprKind::Comparison(_, rest) => {
                rest.iter_mut().for_each(|(op, _)| *op = self.dice.one_of(&COMPARISONS));
            }
            ExprKind::List(items) => {
                let added = self.dice.among(items.iter()).filter(|_| self.dice.chance(60));
                items.push(added.cloned().unwrap_or_else(null));
            }
            ExprKind::Aggregate { distinct, .. } if self.dice.chance(40) => *distinct = !*distinct,
            ExprKind::Aggregate { aggregator, .. } => {
                use Aggregator::*;
                *aggregator = self.dice.one_of(&[Count, Min, Max, Collect, Sum]);
            }
            ExprKind::Quantified { quantifier, .. } => {
                use Quantifier::*;
                *quantifier = self.dice.one_of(&[All, Any, None, Single]);
            }
            _ => *expr = self.wrapped(expr.clone()),
        }
    }

    fn wrapped(&mut self, expr: Expr) -> Expr {
        match self.dice.below(3) {
            0 => Expr::unary(UnaryOp::IsNull, expr),
            1 => Expr::compare(ComparisonOp::Equal, expr.clone(), expr),
            _ => ExprKind::Index(
                Box::new(ExprKind::List(vec![expr]).into()),
                Expr::literal(0).into(),
            )
            .into(),
        }
    }

    fn value(&mut self, value: &Value) -> Value {
        match *value {
            Value::Boolean(boolean) => (!boolean).into(),
            Value::Integer(integer) if self.dice.chance(20) => (integer as f64).into(),
            Value::Integer(integer) => integer.saturating_add(self.dice.one_of(&[1, -1])).into(),
            Value::Float(float) => (-float).into(),
            Value::String(_) => self.dice.one_of(&["", "a", "é"]).into(),
            _ => 1.into(),
        }
    }
}
