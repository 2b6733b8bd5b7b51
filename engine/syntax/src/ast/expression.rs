//! Expressions.

use cydiff_model::{Aggregator, Function, Name, Span, Value};

use super::{LabelExpr, Pattern, Query, Variable};

#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    /// Null, a boolean, a number or a string.
    Literal(Value),
    Parameter(Name),
    Variable(Name),
    List(Vec<Expr>),
    /// Of two entries with one key, the later counts.
    Map(Vec<(Name, Expr)>),
    MapProjection(Box<Expr>, Vec<MapSelector>),
    Property(Box<Expr>, Name),
    Index(Box<Expr>, Box<Expr>),
    Slice {
        list: Box<Expr>,
        from: Option<Box<Expr>>,
        to: Option<Box<Expr>>,
    },
    HasLabels(Box<Expr>, LabelExpr),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    /// `a < b`, or a chain: `a < b <= c` is `a < b AND b <= c`.
    Comparison(Box<Expr>, Vec<(ComparisonOp, Expr)>),
    Case(Box<Case>),
    Function(Function, Vec<Expr>),
    /// `count(*)` has no arguments.
    Aggregate {
        aggregator: Aggregator,
        distinct: bool,
        arguments: Vec<Expr>,
    },
    ListComprehension {
        source: Box<Source>,
        filter: Option<Box<Expr>>,
        map: Option<Box<Expr>>,
    },
    Quantified {
        quantifier: Quantifier,
        source: Box<Source>,
        predicate: Box<Expr>,
    },
    Reduce {
        accumulator: Variable,
        initial: Box<Expr>,
        source: Box<Source>,
        step: Box<Expr>,
    },
    /// `EXISTS { (a)-->(b) }` is read as `EXISTS { MATCH (a)-->(b) }`. Only `COLLECT` needs a
    /// `RETURN`.
    Subquery(SubqueryKind, Box<Query>),
    /// A pattern as a predicate, or `shortestPath(…)` as a value. Sugar.
    Pattern(Box<Pattern>),
    /// Sugar.
    PatternComprehension {
        pattern: Box<Pattern>,
        filter: Option<Box<Expr>>,
        map: Box<Expr>,
    },
}

/// `variable IN list`
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub variable: Variable,
    pub list: Expr,
}

/// `.*` applies first, wherever it stands; then later selectors override earlier ones.
#[derive(Clone, Debug, PartialEq)]
pub enum MapSelector {
    All,
    Property(Name),
    Entry(Name, Expr),
    /// Sugar for `x: x`.
    Variable(Variable),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    pub operand: Option<Expr>,
    pub arms: Vec<CaseArm>,
    pub otherwise: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct CaseArm {
    /// Several only where the `CASE` has an operand.
    pub when: Vec<Expr>,
    pub then: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Not,
    Minus,
    Plus,
    IsNull,
    IsNotNull,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Or,
    Xor,
    And,
    In,
    StartsWith,
    EndsWith,
    Contains,
    Matches,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ComparisonOp {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    All,
    Any,
    None,
    Single,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SubqueryKind {
    Exists,
    Count,
    Collect,
}

impl From<ExprKind> for Expr {
    fn from(kind: ExprKind) -> Self {
        Self { kind, span: Span::default() }
    }
}

impl Expr {
    pub fn literal(value: impl Into<Value>) -> Self {
        ExprKind::Literal(value.into()).into()
    }

    pub fn variable(name: impl Into<Name>) -> Self {
        ExprKind::Variable(name.into()).into()
    }

    pub fn property(self, key: impl Into<Name>) -> Self {
        ExprKind::Property(self.into(), key.into()).into()
    }

    pub fn unary(op: UnaryOp, operand: Self) -> Self {
        ExprKind::Unary(op, operand.into()).into()
    }

    pub fn binary(op: BinaryOp, left: Self, right: Self) -> Self {
        ExprKind::Binary(op, left.into(), right.into()).into()
    }

    pub fn compare(op: ComparisonOp, left: Self, right: Self) -> Self {
        ExprKind::Comparison(left.into(), vec![(op, right)]).into()
    }

    pub fn call(function: Function, arguments: Vec<Self>) -> Self {
        ExprKind::Function(function, arguments).into()
    }

    /// The operands of a tree of `AND`s.
    pub fn conjuncts(&self) -> Vec<&Self> {
        match &self.kind {
            ExprKind::Binary(BinaryOp::And, left, right) => {
                [left.conjuncts(), right.conjuncts()].concat()
            }
            _ => vec![self],
        }
    }
}
