//! Statements, queries and clauses.

use cydiff_model::{Name, Span};

use super::{Expr, Pattern, Variable};

#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    pub path_predicates: Vec<PathPredicate>,
    pub query: Query,
}

/// `PATH PATTERN name = pattern WHERE filter`. In the filter, `name` is the path.
#[derive(Clone, Debug, PartialEq)]
pub struct PathPredicate {
    pub name: Variable,
    pub pattern: Pattern,
    pub filter: Option<Expr>,
}

/// One sequence of clauses, or the union of several.
#[derive(Clone, Debug, PartialEq)]
pub struct Query {
    pub branches: Vec<Vec<Clause>>,
    /// `UNION` rather than `UNION ALL`; false where there is one branch.
    pub distinct: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Clause {
    pub kind: ClauseKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ClauseKind {
    Match(Match),
    Unwind {
        list: Expr,
        variable: Variable,
    },
    With(Projection),
    Return(Projection),
    /// `ORDER BY`, `SKIP` or `LIMIT` as a clause of its own. Sugar.
    Paging(Paging),
    Create(Vec<Pattern>),
    Merge(Merge),
    Set(Vec<SetItem>),
    Remove(Vec<RemoveItem>),
    Delete {
        detach: bool,
        targets: Vec<Expr>,
    },
    Foreach {
        variable: Variable,
        list: Expr,
        body: Vec<Clause>,
    },
    Call(ProcedureCall),
    /// `CALL (imports) { query }`. With no `RETURN` it leaves the table as it is.
    Subquery {
        imports: Imports,
        query: Query,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Match {
    pub optional: bool,
    pub patterns: Vec<Pattern>,
    pub filter: Option<Expr>,
}

/// The body of `WITH` or `RETURN`. The filter applies after the paging.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Projection {
    pub distinct: bool,
    pub star: bool,
    pub items: Vec<Item>,
    pub paging: Paging,
    pub filter: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    pub expr: Expr,
    pub alias: Option<Variable>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Paging {
    pub order: Vec<SortKey>,
    pub skip: Option<Expr>,
    pub limit: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SortKey {
    pub expr: Expr,
    pub descending: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Merge {
    pub pattern: Pattern,
    pub on_create: Vec<SetItem>,
    pub on_match: Vec<SetItem>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum SetItem {
    /// `target.key = value`
    Property { target: Expr, key: Name, value: Expr },
    /// `target = map`
    Replace { target: Expr, map: Expr },
    /// `target += map`
    Extend { target: Expr, map: Expr },
    /// `target:A:B`
    Labels { target: Expr, labels: Vec<Name> },
}

#[derive(Clone, Debug, PartialEq)]
pub enum RemoveItem {
    Property { target: Expr, key: Name },
    Labels { target: Expr, labels: Vec<Name> },
}

#[derive(Clone, Debug, PartialEq)]
pub struct ProcedureCall {
    pub name: Name,
    /// `None` without parentheses: the arguments are then the parameters of the same names.
    pub arguments: Option<Vec<Expr>>,
    /// `YIELD *`
    pub star: bool,
    pub yields: Vec<Yield>,
    pub filter: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Yield {
    pub field: Variable,
    pub alias: Option<Variable>,
}

/// What a `CALL` subquery sees. Evaluators can ignore it, since names are unique.
#[derive(Clone, Debug, PartialEq)]
pub enum Imports {
    /// `CALL { WITH x … }`
    LeadingWith,
    /// `CALL (*) { … }`
    All,
    /// `CALL (x, y) { … }`
    Listed(Vec<Variable>),
}

impl From<ClauseKind> for Clause {
    fn from(kind: ClauseKind) -> Self {
        Self { kind, span: Span::default() }
    }
}

impl From<Vec<Clause>> for Query {
    fn from(clauses: Vec<Clause>) -> Self {
        Self { branches: vec![clauses], distinct: false }
    }
}

impl From<Query> for Statement {
    fn from(query: Query) -> Self {
        Self { path_predicates: Vec::new(), query }
    }
}
