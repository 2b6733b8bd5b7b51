//! Patterns.

use cydiff_model::{Name, Span};

use super::{Expr, Variable};

/// `variable = selector elements`
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pattern {
    /// Is bound to the whole path.
    pub variable: Option<Variable>,
    /// Without one, every match is kept.
    pub selector: Option<Selector>,
    /// Node patterns that stand side by side, or across a group's edge, match the same node.
    pub elements: Vec<Element>,
    /// Where it stands.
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

/// One piece of a pattern.
#[derive(Clone, Debug, PartialEq)]
pub enum Element {
    /// `(…)`
    Node(NodePattern),
    /// `-[…]->`
    Relationship(RelationshipPattern),
    /// A pattern in parentheses.
    Group(Group),
    /// `-/expression/->`
    Regular(Direction, PathExpr),
}

/// `(variable:labels properties WHERE filter)`
#[derive(Clone, Debug, Default, PartialEq)]
pub struct NodePattern {
    /// Is bound to the node, or names one that is bound.
    pub variable: Option<Variable>,
    /// What its labels must satisfy.
    pub labels: Option<LabelExpr>,
    /// A map literal or a parameter.
    pub properties: Option<Expr>,
    /// What it must satisfy besides.
    pub filter: Option<Expr>,
    /// Where it stands.
    pub span: Span,
}

/// `-[variable:labels*length properties WHERE filter]->quantifier`
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RelationshipPattern {
    /// Is bound to the relationship, or names one that is bound.
    pub variable: Option<Variable>,
    /// Where its arrow points.
    pub direction: Direction,
    /// What its type must satisfy.
    pub labels: Option<LabelExpr>,
    /// `*min..max`: the variable is then a list, in the order in which the pattern is written.
    pub length: Option<Bounds>,
    /// A map literal or a parameter.
    pub properties: Option<Expr>,
    /// What it must satisfy besides.
    pub filter: Option<Expr>,
    /// `-->{min,max}`. Sugar for a group.
    pub quantifier: Option<Bounds>,
    /// Where it stands.
    pub span: Span,
}

/// `(variable = elements WHERE filter){min,max}`. Outside a quantified group, each variable that
/// it binds is a list, with an item for each repetition.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Group {
    /// Is bound to the path of one repetition.
    pub variable: Option<Variable>,
    /// What one repetition matches.
    pub elements: Vec<Element>,
    /// What each repetition must satisfy.
    pub filter: Option<Expr>,
    /// Without one, it matches once.
    pub quantifier: Option<Bounds>,
    /// Where it stands.
    pub span: Span,
}

/// Which way a relationship runs, as the pattern is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Direction {
    /// `-->`
    Right,
    /// `<--`
    Left,
    /// No arrow, or both.
    #[default]
    Either,
}

/// Inclusive. Nothing lies within bounds whose `max` is below their `min`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bounds {
    /// The fewest repetitions.
    pub min: u64,
    /// The most, if there is a most.
    pub max: Option<u64>,
}

/// `:A:B` and `:A&B` are both `And`.
#[derive(Clone, Debug, PartialEq)]
pub enum LabelExpr {
    /// `A`
    Label(Name),
    /// `%`: some label.
    Wildcard,
    /// `!A`
    Not(Box<LabelExpr>),
    /// `A&B`
    And(Vec<LabelExpr>),
    /// `A|B`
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
        /// What the node's labels must satisfy.
        labels: Option<LabelExpr>,
        /// The properties that it must have.
        properties: Option<Expr>,
    },
    /// `~name`
    Reference(Variable),
    /// `α β`
    Sequence(Vec<PathExpr>),
    /// `α | β`
    Alternative(Vec<PathExpr>),
    /// `*`, `+`, `?` or `*min..max`. A bound is an integer literal or a parameter.
    Repeat {
        /// What is repeated.
        body: Box<PathExpr>,
        /// The fewest repetitions.
        min: Expr,
        /// The most, if there is a most.
        max: Option<Expr>,
    },
    /// `α>`, `<α` or `<α>`
    Directed(Direction, Box<PathExpr>),
    /// `[α {key: value}]`: each relationship of α has these properties.
    Constrained(Box<PathExpr>, Expr),
}

impl Direction {
    /// As seen from the other end.
    pub fn reversed(self) -> Self {
        match self {
            Self::Right => Self::Left,
            Self::Left => Self::Right,
            Self::Either => Self::Either,
        }
    }
}
