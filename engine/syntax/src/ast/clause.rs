//! Statements, queries and clauses.

use cydiff_model::{Name, Span};

use super::{Expr, Pattern, Variable};

/// All that is sent to an engine at once.
#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    /// The `PATH PATTERN`s declared before the query.
    pub path_predicates: Vec<PathPredicate>,
    /// What is run.
    pub query: Query,
}

/// `PATH PATTERN name = pattern WHERE filter`. In the filter, `name` is the path.
#[derive(Clone, Debug, PartialEq)]
pub struct PathPredicate {
    /// What `~name` refers to.
    pub name: Variable,
    /// The paths that it matches.
    pub pattern: Pattern,
    /// What a path must satisfy besides.
    pub filter: Option<Expr>,
}

/// One sequence of clauses, or the union of several.
#[derive(Clone, Debug, PartialEq)]
pub struct Query {
    /// The clauses of each branch. There is at least one.
    pub branches: Vec<Vec<Clause>>,
    /// `UNION` rather than `UNION ALL`; false where there is one branch.
    pub distinct: bool,
}

/// One step from a table and a graph to the next.
#[derive(Clone, Debug, PartialEq)]
pub struct Clause {
    /// What it does.
    pub kind: ClauseKind,
    /// Where it stands.
    pub span: Span,
}

/// The clauses.
#[derive(Clone, Debug, PartialEq)]
pub enum ClauseKind {
    /// `MATCH` or `OPTIONAL MATCH`
    Match(Match),
    /// `UNWIND list AS variable`
    Unwind {
        /// Gives a row for each item.
        list: Expr,
        /// Is bound to the item.
        variable: Variable,
    },
    /// `WITH`
    With(Projection),
    /// `RETURN`
    Return(Projection),
    /// `ORDER BY`, `SKIP` or `LIMIT` as a clause of its own. Sugar.
    Paging(Paging),
    /// `CREATE`
    Create(Vec<Pattern>),
    /// `MERGE`
    Merge(Merge),
    /// `SET`
    Set(Vec<SetItem>),
    /// `REMOVE`
    Remove(Vec<RemoveItem>),
    /// `DELETE targets`
    Delete {
        /// `DETACH`: a node's relationships go with it.
        detach: bool,
        /// Nodes, relationships or paths.
        targets: Vec<Expr>,
    },
    /// `FOREACH (variable IN list | body)`
    Foreach {
        /// Is bound to the item, in the body alone.
        variable: Variable,
        /// The body runs once for each item.
        list: Expr,
        /// Updating clauses.
        body: Vec<Clause>,
    },
    /// `CALL` of a procedure.
    Call(ProcedureCall),
    /// `CALL (imports) { query }`. With no `RETURN` it leaves the table as it is.
    Subquery {
        /// The outer variables that the query sees.
        imports: Imports,
        /// Runs once for each row.
        query: Query,
    },
}

/// `MATCH patterns WHERE filter`
#[derive(Clone, Debug, PartialEq)]
pub struct Match {
    /// `OPTIONAL`: a row with no match is kept, and padded with nulls.
    pub optional: bool,
    /// The parts between the commas.
    pub patterns: Vec<Pattern>,
    /// Is part of the match, which matters under `OPTIONAL`.
    pub filter: Option<Expr>,
}

/// The body of `WITH` or `RETURN`. The filter applies after the paging.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Projection {
    /// `DISTINCT`
    pub distinct: bool,
    /// `*`: the variables in scope come before the items.
    pub star: bool,
    /// The columns.
    pub items: Vec<Item>,
    /// `ORDER BY`, `SKIP` and `LIMIT`
    pub paging: Paging,
    /// The `WHERE` of a `WITH`.
    pub filter: Option<Expr>,
}

/// `expr AS alias`
#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    /// The column's value.
    pub expr: Expr,
    /// Without one, the column is named by its text.
    pub alias: Option<Variable>,
}

/// `ORDER BY order SKIP skip LIMIT limit`
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Paging {
    /// The keys, the most significant first. Empty without `ORDER BY`.
    pub order: Vec<SortKey>,
    /// How many rows are dropped.
    pub skip: Option<Expr>,
    /// The most rows that are kept after those.
    pub limit: Option<Expr>,
}

/// One key of `ORDER BY`.
#[derive(Clone, Debug, PartialEq)]
pub struct SortKey {
    /// The value by which rows are sorted.
    pub expr: Expr,
    /// `DESC`
    pub descending: bool,
}

/// `MERGE pattern ON CREATE SET … ON MATCH SET …`
#[derive(Clone, Debug, PartialEq)]
pub struct Merge {
    /// Is matched, or else created whole.
    pub pattern: Pattern,
    /// The items of every `ON CREATE SET`, in order.
    pub on_create: Vec<SetItem>,
    /// The items of every `ON MATCH SET`, in order.
    pub on_match: Vec<SetItem>,
}

/// One write of a `SET`.
#[derive(Clone, Debug, PartialEq)]
pub enum SetItem {
    /// `target.key = value`
    Property {
        /// A node or a relationship.
        target: Expr,
        /// The property's name.
        key: Name,
        /// Null removes the property.
        value: Expr,
    },
    /// `target = map`
    Replace {
        /// A node or a relationship.
        target: Expr,
        /// Takes the place of all its properties.
        map: Expr,
    },
    /// `target += map`
    Extend {
        /// A node or a relationship.
        target: Expr,
        /// Properties that it does not name stay.
        map: Expr,
    },
    /// `target:A:B`
    Labels {
        /// A node.
        target: Expr,
        /// Those to add.
        labels: Vec<Name>,
    },
}

/// One write of a `REMOVE`.
#[derive(Clone, Debug, PartialEq)]
pub enum RemoveItem {
    /// `target.key`
    Property {
        /// A node or a relationship.
        target: Expr,
        /// The property's name.
        key: Name,
    },
    /// `target:A:B`
    Labels {
        /// A node.
        target: Expr,
        /// Those to take away.
        labels: Vec<Name>,
    },
}

/// `CALL name(arguments) YIELD yields WHERE filter`
#[derive(Clone, Debug, PartialEq)]
pub struct ProcedureCall {
    /// With its namespace.
    pub name: Name,
    /// `None` without parentheses: the arguments are then the parameters of the same names.
    pub arguments: Option<Vec<Expr>>,
    /// `YIELD *`
    pub star: bool,
    /// The outputs that are kept.
    pub yields: Vec<Yield>,
    /// Applies to the yielded rows.
    pub filter: Option<Expr>,
}

/// `field AS alias`
#[derive(Clone, Debug, PartialEq)]
pub struct Yield {
    /// An output of the procedure.
    pub field: Variable,
    /// Without one, the field's name is bound.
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
