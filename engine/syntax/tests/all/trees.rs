//! Arbitrary syntax trees, with no regard for scopes or types, drawn from a string of bytes.

use cydiff_model::{Aggregator, Function, Name, Span, Value};
use cydiff_syntax::ast::*;
use strum::IntoEnumIterator;

const NAMES: [&str; 20] = [
    "a", "b", "Label", "e1", "_", "", "1", "é", "a b", "`", "\\", "'\";\n", "//", "null", "WHERE",
    "count", "is", "nan", "case", "pattern",
];

/// Spent bytes read as 0, which always picks the smallest tree.
pub struct Choices<'a> {
    bytes: std::slice::Iter<'a, u8>,
}

impl<'a> Choices<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes: bytes.iter() }
    }

    fn below(&mut self, count: usize) -> usize {
        self.bytes.next().map_or(0, |&byte| usize::from(byte) % count)
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    fn flag(&mut self) -> bool {
        self.below(2) == 1
    }

    fn maybe<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        (self.below(3) == 1).then(|| make(self))
    }

    fn at_least<T>(&mut self, least: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..least + self.pick(&[0, 0, 0, 1, 2])).map(|_| make(self)).collect()
    }

    fn name(&mut self) -> Name {
        self.pick(&NAMES).into()
    }

    fn variable(&mut self) -> Variable {
        self.name().into()
    }

    pub fn statement(&mut self) -> Statement {
        let query = self.query();
        let path_predicates = self.at_least(0, |this| PathPredicate {
            name: this.variable(),
            pattern: this.pattern(),
            filter: this.maybe(Self::expr),
        });
        Statement { path_predicates, query }
    }

    fn query(&mut self) -> Query {
        let branches = self.at_least(1, Self::clauses);
        Query { distinct: branches.len() > 1 && self.flag(), branches }
    }

    fn clauses(&mut self) -> Vec<Clause> {
        let mut clauses = self.at_least(1, |this| Clause::from(this.clause()));
        // Paging straight after a projection, or after more paging, would be read as part of it.
        clauses.dedup_by(|next, previous| {
            use ClauseKind::{Paging, Return, With};
            matches!((&previous.kind, &next.kind), (With(_) | Return(_) | Paging(_), Paging(_)))
        });
        clauses
    }

    fn clause(&mut self) -> ClauseKind {
        match self.below(13) {
            0 => ClauseKind::Return(self.projection()),
            1 => {
                ClauseKind::With(Projection { filter: self.maybe(Self::expr), ..self.projection() })
            }
            2 => ClauseKind::Match(Match {
                optional: self.flag(),
                patterns: self.at_least(1, Self::pattern),
                filter: self.maybe(Self::expr),
            }),
            3 => ClauseKind::Unwind { list: self.expr(), variable: self.variable() },
            4 => ClauseKind::Paging(Paging { limit: Some(self.expr()), ..self.paging() }),
            5 => ClauseKind::Create(self.at_least(1, Self::pattern)),
            6 => ClauseKind::Merge(Merge {
                pattern: self.pattern(),
                on_create: self.at_least(0, Self::set_item),
                on_match: self.at_least(0, Self::set_item),
            }),
            7 => ClauseKind::Set(self.at_least(1, Self::set_item)),
            8 => ClauseKind::Remove(self.at_least(1, Self::remove_item)),
            9 => ClauseKind::Delete { detach: self.flag(), targets: self.at_least(1, Self::expr) },
            10 => {
                let Source { variable, list } = *self.source();
                ClauseKind::Foreach { variable, list, body: self.clauses() }
            }
            11 => ClauseKind::Call(self.call()),
            _ => {
                let listed = Imports::Listed(self.at_least(0, Self::variable));
                let imports = self.pick(&[Imports::LeadingWith, Imports::All, listed]);
                ClauseKind::Subquery { imports, query: self.query() }
            }
        }
    }

    fn projection(&mut self) -> Projection {
        let (distinct, star) = (self.flag(), self.flag());
        let item = |this: &mut Self| Item { expr: this.expr(), alias: this.maybe(Self::variable) };
        let items = self.at_least(usize::from(!star), item);
        Projection { distinct, star, items, paging: self.paging(), filter: None }
    }

    fn paging(&mut self) -> Paging {
        let order = self.at_least(0, |this| SortKey { expr: this.expr(), descending: this.flag() });
        Paging { order, skip: self.maybe(Self::expr), limit: self.maybe(Self::expr) }
    }

    fn set_item(&mut self) -> SetItem {
        let target = Expr::variable(self.name());
        match self.below(4) {
            0 => SetItem::Labels { target, labels: self.at_least(1, Self::name) },
            1 => SetItem::Replace { target, map: self.expr() },
            2 => SetItem::Extend { target, map: self.expr() },
            _ => SetItem::Property { target: self.expr(), key: self.name(), value: self.expr() },
        }
    }

    fn remove_item(&mut self) -> RemoveItem {
        match self.set_item() {
            SetItem::Labels { target, labels } => RemoveItem::Labels { target, labels },
            _ => RemoveItem::Property { target: self.expr(), key: self.name() },
        }
    }

    fn call(&mut self) -> ProcedureCall {
        let name = self.at_least(1, Self::name).join(".").into();
        let arguments = self.maybe(|this| this.at_least(0, Self::expr));
        let yields = self.at_least(0, |this| Yield {
            field: this.variable(),
            alias: this.maybe(Self::variable),
        });
        let filter = self.maybe(Self::expr).filter(|_| !yields.is_empty());
        ProcedureCall { name, arguments, star: false, yields, filter }
    }

    fn pattern(&mut self) -> Pattern {
        use Selector::*;
        let selector = self.maybe(|this| {
            let count = this.count();
            let counted = [Any, Shortest, ShortestGroups].map(|selector| selector(count.clone()));
            this.pick(&[counted, [All, ShortestPath, AllShortestPaths]].concat())
        });
        let (variable, elements) = (self.maybe(Self::variable), self.at_least(1, Self::element));
        Pattern { variable, selector, elements, span: Span::default() }
    }

    fn simple_pattern(&mut self) -> Pattern {
        let steps = self.at_least(1, |this| [this.arrow(None), this.node()]);
        Pattern { elements: [vec![self.node()], steps.concat()].concat(), ..Pattern::default() }
    }

    fn element(&mut self) -> Element {
        let quantifier = self.maybe(Self::bounds);
        match self.below(5) {
            0 | 1 => self.node(),
            2 | 3 => self.arrow(quantifier),
            _ => Element::Group(Group {
                variable: self.maybe(Self::variable),
                elements: self.at_least(1, Self::element),
                filter: self.maybe(Self::expr),
                quantifier,
                span: Span::default(),
            }),
        }
    }

    fn node(&mut self) -> Element {
        Element::Node(self.filler())
    }

    fn filler(&mut self) -> NodePattern {
        NodePattern {
            variable: self.maybe(Self::variable),
            labels: self.maybe(Self::labels),
            properties: self.maybe(|this| if this.flag() { this.parameter() } else { this.map() }),
            filter: self.maybe(Self::expr),
            span: Span::default(),
        }
    }

    fn arrow(&mut self, quantifier: Option<Bounds>) -> Element {
        let direction = self.direction();
        if self.flag() {
            return Element::Regular(direction, self.path());
        }
        let NodePattern { variable, labels, properties, filter, span } = self.filler();
        let length = self.maybe(Self::bounds);
        #[rustfmt::skip]
        let relationship = RelationshipPattern {
            variable, direction, labels, length, properties, filter, quantifier, span,
        };
        Element::Relationship(relationship)
    }

    fn direction(&mut self) -> Direction {
        self.pick(&[Direction::Right, Direction::Left, Direction::Either])
    }

    fn bounds(&mut self) -> Bounds {
        Bounds { min: self.pick(&[0, 1, 2]), max: self.pick(&[None, Some(0), Some(1), Some(2)]) }
    }

    fn count(&mut self) -> Expr {
        if self.flag() { self.parameter() } else { Expr::literal(self.pick(&[0, 1, 2])) }
    }

    fn parameter(&mut self) -> Expr {
        ExprKind::Parameter(self.name()).into()
    }

    fn labels(&mut self) -> LabelExpr {
        match self.below(8) {
            0..4 => LabelExpr::Label(self.name()),
            4 => LabelExpr::Wildcard,
            5 => LabelExpr::Not(self.labels().into()),
            6 => LabelExpr::And(self.at_least(2, Self::labels)),
            _ => LabelExpr::Or(self.at_least(2, Self::labels)),
        }
    }

    fn path(&mut self) -> PathExpr {
        match self.below(9) {
            0 => PathExpr::Any,
            1 => PathExpr::Type(self.name()),
            2 => PathExpr::Reference(self.variable()),
            3 => PathExpr::Node {
                labels: self.maybe(Self::labels),
                properties: self.maybe(Self::map),
            },
            4 => PathExpr::Sequence(self.at_least(2, Self::path)),
            5 => PathExpr::Alternative(self.at_least(2, Self::path)),
            6 => PathExpr::Directed(self.direction(), self.path().into()),
            7 => PathExpr::Constrained(self.path().into(), self.map()),
            _ => {
                let (min, max) = (self.count(), self.maybe(Self::count));
                PathExpr::Repeat { body: self.path().into(), min, max }
            }
        }
    }

    fn map(&mut self) -> Expr {
        ExprKind::Map(self.at_least(0, |this| (this.name(), this.expr()))).into()
    }

    fn source(&mut self) -> Box<Source> {
        Box::new(Source { variable: self.variable(), list: self.expr() })
    }

    fn boxed(&mut self) -> Box<Expr> {
        self.expr().into()
    }

    fn expr(&mut self) -> Expr {
        match self.below(10) {
            0 | 1 => Expr::variable(self.name()),
            2 | 3 => Expr::literal(self.literal()),
            4 => self.count(),
            5..8 => self.operation().into(),
            _ => self.bracketed().into(),
        }
    }

    fn literal(&mut self) -> Value {
        match self.below(4) {
            0 => self.pick(&[None, Some(true), Some(false)]).into(),
            1 => self.pick(&[0, 7, -7, i64::MIN, i64::MAX]).into(),
            2 => self.pick(&[0.0, 0.1, -2.5, 1e21, 5e-324, f64::MAX]).into(),
            _ => self.name().into(),
        }
    }

    fn operation(&mut self) -> ExprKind {
        use {BinaryOp::*, ComparisonOp::*, UnaryOp::*};
        let left = self.boxed();
        match self.below(10) {
            0 | 1 => ExprKind::Unary(self.pick(&[Not, Minus, Plus, IsNull, IsNotNull]), left),
            2 => ExprKind::Property(left, self.name()),
            3 => ExprKind::HasLabels(left, self.labels()),
            4 if self.flag() => ExprKind::Index(left, self.boxed()),
            4 => {
                let (from, to) = (self.maybe(Self::boxed), self.maybe(Self::boxed));
                ExprKind::Slice { list: left, from, to }
            }
            5 => {
                let ops = [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual];
                ExprKind::Comparison(left, self.at_least(1, |this| (this.pick(&ops), this.expr())))
            }
            6 | 7 => {
                let op = self.pick(&[Or, Xor, And, In, StartsWith, EndsWith, Contains, Matches]);
                ExprKind::Binary(op, left, self.boxed())
            }
            _ => {
                let op = self.pick(&[Add, Subtract, Multiply, Divide, Modulo, Power]);
                ExprKind::Binary(op, left, self.boxed())
            }
        }
    }

    fn bracketed(&mut self) -> ExprKind {
        use {Quantifier::*, SubqueryKind::*};
        match self.below(12) {
            0 => ExprKind::List(self.at_least(0, Self::expr)),
            1 => self.map().kind,
            2 => ExprKind::MapProjection(
                Expr::variable(self.name()).into(),
                self.at_least(0, Self::map_selector),
            ),
            3 => ExprKind::Case(self.case().into()),
            4 => match self.pick(&Vec::from_iter(Function::iter())) {
                // Its second argument is a word, and no expression.
                Function::Normalize => {
                    ExprKind::Function(Function::Normalize, vec![self.expr(), Expr::literal("NFD")])
                }
                function => ExprKind::Function(function, self.at_least(0, Self::expr)),
            },
            5 => ExprKind::Aggregate {
                aggregator: self.pick(&Vec::from_iter(Aggregator::iter())),
                distinct: self.flag(),
                arguments: self.at_least(1, Self::expr),
            },
            6 => ExprKind::ListComprehension {
                source: self.source(),
                filter: self.maybe(Self::boxed),
                map: self.maybe(Self::boxed),
            },
            7 => ExprKind::Quantified {
                quantifier: self.pick(&[All, Any, None, Single]),
                source: self.source(),
                predicate: self.boxed(),
            },
            8 => ExprKind::Reduce {
                accumulator: self.variable(),
                initial: self.boxed(),
                source: self.source(),
                step: self.boxed(),
            },
            9 => ExprKind::Subquery(self.pick(&[Exists, Count, Collect]), self.query().into()),
            10 => ExprKind::Pattern(self.simple_pattern().into()),
            _ => ExprKind::PatternComprehension {
                pattern: Pattern { variable: self.maybe(Self::variable), ..self.simple_pattern() }
                    .into(),
                filter: self.maybe(Self::boxed),
                map: self.boxed(),
            },
        }
    }

    fn map_selector(&mut self) -> MapSelector {
        match self.below(4) {
            0 => MapSelector::All,
            1 => MapSelector::Property(self.name()),
            2 => MapSelector::Variable(self.variable()),
            _ => MapSelector::Entry(self.name(), self.expr()),
        }
    }

    fn case(&mut self) -> Case {
        let operand = self.maybe(Self::expr);
        let arms = self.at_least(1, |this| {
            let when =
                if operand.is_some() { this.at_least(1, Self::expr) } else { vec![this.expr()] };
            CaseArm { when, then: this.expr() }
        });
        Case { operand, arms, otherwise: self.maybe(Self::expr) }
    }
}
