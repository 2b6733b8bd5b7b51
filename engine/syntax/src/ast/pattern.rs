//! Patterns.

use cydiff_model::{Name, Span};

use super::{Expr, Variable};

/// `variable = selector elements`
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pattern {
    pub variable: Option<Variable>,
    pub selector: Option<Selector>,
    /// Node patterns that stand side by side, or across a group's edge, match the same node.
    pub elements: Vec<Element>,
    pub span: Span,
}

/// Which of the matches with the same two ends are kept. A count is a literal or a parameter.
#[derive(Clone, Debug, PartialEq)]
pub enum Selector {
    /// `ANY k`
    Any(Expr),
    /// `SHORTEST k`; `ANY SHORTEST` is `SHORTEST 1`.
    Shortest(Expr),
    /// `SHORTEST k GROUPS`; `ALL SHORTEST` is `SHORTEST 1 GROUPS`.
    ShortestGroups(Expr),
    /// `ALL`. Sugar.
    All,
    /// `shortestPath(…)`
    ShortestPath,
    /// `allShortestPaths(…)`
    AllShortestPaths,
}

impl Selector {
    /// Whether it is one of the two that are written as a call.
    pub fn is_function(&self) -> bool {
        matches!(self, Self::ShortestPath | Self::AllShortestPaths)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Element {
    Node(NodePattern),
    Relationship(RelationshipPattern),
    Group(Group),
    /// `-/expression/->`
    Regular(Direction, PathExpr),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct NodePattern {
    pub variable: Option<Variable>,
    pub labels: Option<LabelExpr>,
    /// A map literal or a parameter.
    pub properties: Option<Expr>,
    pub filter: Option<Expr>,
    pub span: Span,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct RelationshipPattern {
    pub variable: Option<Variable>,
    pub direction: Direction,
    pub labels: Option<LabelExpr>,
    /// `*min..max`: the variable is then a list, in the order in which the pattern is written.
    pub length: Option<Bounds>,
    /// A map literal or a parameter.
    pub properties: Option<Expr>,
    pub filter: Option<Expr>,
    /// `-->{min,max}`. Sugar for a group.
    pub quantifier: Option<Bounds>,
    pub span: Span,
}

/// `(variable = elements WHERE filter){min,max}`. Outside a quantified group, each variable that
/// it binds is a list, with an item for each repetition.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Group {
    pub variable: Option<Variable>,
    pub elements: Vec<Element>,
    pub filter: Option<Expr>,
    pub quantifier: Option<Bounds>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Direction {
    Right,
    Left,
    /// No arrow, or both.
    #[default]
    Either,
}

/// Inclusive. Nothing lies within bounds whose `max` is below their `min`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bounds {
    pub min: u64,
    pub max: Option<u64>,
}

/// `:A:B` and `:A&B` are both `And`.
#[derive(Clone, Debug, PartialEq)]
pub enum LabelExpr {
    Label(Name),
    /// `%`: some label.
    Wildcard,
    Not(Box<LabelExpr>),
    And(Vec<LabelExpr>),
    Or(Vec<LabelExpr>),
}

/// The expression inside `-/…/-`.
#[derive(Clone, Debug, PartialEq)]
pub enum PathExpr {
    /// `:T`
    Type(Name),
    /// `-`, and also the empty expression and the empty group.
    Any,
    /// `(:A {key: value})`
    Node {
        labels: Option<LabelExpr>,
        properties: Option<Expr>,
    },
    /// `~name`
    Reference(Variable),
    Sequence(Vec<PathExpr>),
    Alternative(Vec<PathExpr>),
    /// `*`, `+`, `?` or `*min..max`. A bound is an integer literal or a parameter.
    Repeat {
        body: Box<PathExpr>,
        min: Expr,
        max: Option<Expr>,
    },
    /// `α>`, `<α` or `<α>`
    Directed(Direction, Box<PathExpr>),
    /// `[α {key: value}]`: each relationship of α has these properties.
    Constrained(Box<PathExpr>, Expr),
}

impl Direction {
    pub fn reversed(self) -> Self {
        match self {
            Self::Right => Self::Left,
            Self::Left => Self::Right,
            Self::Either => Self::Either,
        }
    }
}
