//! Expressions.

use cydiff_model::{Aggregator, Function, Name, Span, Value};

use super::{LabelExpr, Pattern, Query, Variable};

/// Gives a value for a row and a graph.
#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    /// What it computes.
    pub kind: ExprKind,
    /// Where it stands.
    pub span: Span,
}

/// The expressions.
#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    /// Null, a boolean, a number or a string.
    Literal(Value),
    /// `$name`
    Parameter(Name),
    /// `name`
    Variable(Name),
    /// `[a, b]`
    List(Vec<Expr>),
    /// Of two entries with one key, the later counts.
    Map(Vec<(Name, Expr)>),
    /// `a {selectors}`
    MapProjection(Box<Expr>, Vec<MapSelector>),
    /// `a.key`
    Property(Box<Expr>, Name),
    /// `a[b]`, on a list or on something with keys.
    Index(Box<Expr>, Box<Expr>),
    /// `list[from..to]`. A negative bound counts from the end.
    Slice {
        /// What is sliced.
        list: Box<Expr>,
        /// The first position that is kept.
        from: Option<Box<Expr>>,
        /// The first position past the slice.
        to: Option<Box<Expr>>,
    },
    /// `a:A&B`
    HasLabels(Box<Expr>, LabelExpr),
    /// An operator with one operand.
    Unary(UnaryOp, Box<Expr>),
    /// An operator with two operands, other than a comparison.
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    /// `a < b`, or a chain: `a < b <= c` is `a < b AND b <= c`.
    Comparison(Box<Expr>, Vec<(ComparisonOp, Expr)>),
    /// `CASE … END`
    Case(Box<Case>),
    /// A call, or an operator that [`Function`] stands for.
    Function(Function, Vec<Expr>),
    /// `count(*)` has no arguments.
    Aggregate {
        /// What is computed of the group.
        aggregator: Aggregator,
        /// `DISTINCT`: equivalent values count once.
        distinct: bool,
        /// The value of each row, and then a percentile if one is taken.
        arguments: Vec<Expr>,
    },
    /// `[variable IN list WHERE filter | map]`
    ListComprehension {
        /// The items.
        source: Box<Source>,
        /// Without one, every item is kept.
        filter: Option<Box<Expr>>,
        /// Without one, an item stands for itself.
        map: Option<Box<Expr>>,
    },
    /// `all(variable IN list WHERE predicate)` and the like.
    Quantified {
        /// How many items must pass.
        quantifier: Quantifier,
        /// The items.
        source: Box<Source>,
        /// The test of each.
        predicate: Box<Expr>,
    },
    /// `reduce(accumulator = initial, variable IN list | step)`
    Reduce {
        /// Is bound to the value so far.
        accumulator: Variable,
        /// The value before the first item.
        initial: Box<Expr>,
        /// The items.
        source: Box<Source>,
        /// The value after an item.
        step: Box<Expr>,
    },
    /// `EXISTS { (a)-->(b) }` is read as `EXISTS { MATCH (a)-->(b) }`. Only `COLLECT` needs a
    /// `RETURN`.
    Subquery(SubqueryKind, Box<Query>),
    /// A pattern as a predicate, or `shortestPath(…)` as a value. Sugar.
    Pattern(Box<Pattern>),
    /// Sugar.
    PatternComprehension {
        /// Gives an item for each match.
        pattern: Box<Pattern>,
        /// Without one, every match is kept.
        filter: Option<Box<Expr>>,
        /// The item.
        map: Box<Expr>,
    },
}

/// `variable IN list`
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    /// Is bound to each item in turn.
    pub variable: Variable,
    /// Is evaluated outside the variable's scope.
    pub list: Expr,
}

/// `.*` applies first, wherever it stands; then later selectors override earlier ones.
#[derive(Clone, Debug, PartialEq)]
pub enum MapSelector {
    /// `.*`
    All,
    /// `.key`
    Property(Name),
    /// `key: value`
    Entry(Name, Expr),
    /// Sugar for `x: x`.
    Variable(Variable),
}

/// `CASE operand arms ELSE otherwise END`
#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    /// With one, each `WHEN` is compared with it. Without, each is a test.
    pub operand: Option<Expr>,
    /// The first that applies gives the value.
    pub arms: Vec<CaseArm>,
    /// The value if none applies. Without one, that is null.
    pub otherwise: Option<Expr>,
}

/// `WHEN when THEN then`
#[derive(Clone, Debug, PartialEq)]
pub struct CaseArm {
    /// Several only where the `CASE` has an operand.
    pub when: Vec<Expr>,
    /// The value if this arm applies.
    pub then: Expr,
}

/// The operators of [`ExprKind::Unary`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    /// `NOT a`
    Not,
    /// `-a`
    Minus,
    /// `+a`
    Plus,
    /// `a IS NULL`
    IsNull,
    /// `a IS NOT NULL`
    IsNotNull,
}

/// The operators of [`ExprKind::Binary`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    /// `OR`
    Or,
    /// `XOR`
    Xor,
    /// `AND`
    And,
    /// `IN`
    In,
    /// `STARTS WITH`
    StartsWith,
    /// `ENDS WITH`
    EndsWith,
    /// `CONTAINS`
    Contains,
    /// `=~`
    Matches,
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`
    Divide,
    /// `%`
    Modulo,
    /// `^`
    Power,
}

/// The operators that may form a chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ComparisonOp {
    /// `=`
    Equal,
    /// `<>`
    NotEqual,
    /// `<`
    Less,
    /// `<=`
    LessOrEqual,
    /// `>`
    Greater,
    /// `>=`
    GreaterOrEqual,
}

/// How many items of a list must pass a test.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    /// `all`: each of them.
    All,
    /// `any`: at least one.
    Any,
    /// `none`: not one.
    None,
    /// `single`: exactly one.
    Single,
}

/// What an expression takes from its subquery's table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SubqueryKind {
    /// `EXISTS`: whether it has a row.
    Exists,
    /// `COUNT`: the number of its rows.
    Count,
    /// `COLLECT`: its one column, as a list.
    Collect,
}

impl From<ExprKind> for Expr {
    fn from(kind: ExprKind) -> Self {
        Self { kind, span: Span::default() }
    }
}

impl Expr {
    /// The value must be null, a boolean, a number or a string.
    pub fn literal(value: impl Into<Value>) -> Self {
        ExprKind::Literal(value.into()).into()
    }

    /// `name`
    pub fn variable(name: impl Into<Name>) -> Self {
        ExprKind::Variable(name.into()).into()
    }

    /// `self.key`
    pub fn property(self, key: impl Into<Name>) -> Self {
        ExprKind::Property(self.into(), key.into()).into()
    }

    /// `op operand`
    pub fn unary(op: UnaryOp, operand: Self) -> Self {
        ExprKind::Unary(op, operand.into()).into()
    }

    /// `left op right`
    pub fn binary(op: BinaryOp, left: Self, right: Self) -> Self {
        ExprKind::Binary(op, left.into(), right.into()).into()
    }

    /// A comparison that is no chain.
    pub fn compare(op: ComparisonOp, left: Self, right: Self) -> Self {
        ExprKind::Comparison(left.into(), vec![(op, right)]).into()
    }

    /// `function(arguments)`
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
