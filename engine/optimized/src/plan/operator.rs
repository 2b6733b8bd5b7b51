//! The operators of a plan.

use cydiff_model::{Aggregator, Name, Types};

use super::{Leaves, Link, QueryGraph, Slot};
use crate::bitset::Bitset;
use crate::expression::Expr;
use crate::storage::{Entity, Token};

#[derive(Clone, Debug, Default)]
pub struct Pipeline {
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub operator: Operator,
    /// The slots that later steps use. The step's output may lack any other.
    pub keep: Bitset,
}

#[derive(Clone, Debug)]
pub enum Operator {
    /// A `MATCH` before it has been optimized.
    Match(QueryGraph),
    /// Checks the type of a variable that a pattern reuses, and drops null and what is deleted.
    Verify {
        slot: Slot,
        of_type: Types,
    },
    Scan(Scan),
    Relationships(Box<RelationshipScan>),
    Lookup(Lookup),
    /// Each end of a bound relationship.
    Ends {
        relationship: Slot,
        node: Slot,
    },
    Traverse(Link),
    /// Two single relationships that lead to the same new node.
    Intersect(Box<[Link; 2]>),
    /// Multiplies each row's weight by the number of ways to match some loose ends, with
    /// relationships that differ from each other and from those that are `used`.
    Count {
        families: Vec<Leaves>,
        used: Vec<Slot>,
    },
    /// Cypher-morphism: drops a row in which the slot shares a relationship with another.
    Unique {
        slot: Slot,
        others: Vec<Slot>,
    },
    /// A tentative filter stands before the point where its errors would count, so it lets the
    /// rows through if it meets one.
    Filter {
        predicate: Expr,
        tentative: bool,
    },
    /// Applies tentative predicates again, if any has met an error.
    Recheck(Vec<Expr>),
    Project(Vec<(Slot, Expr)>),
    Unwind {
        list: Expr,
        slot: Slot,
        null_gives_row: bool,
    },
    Call(Call),
    /// The body takes a whole batch, whose rows `origin` numbers.
    Optional {
        body: Pipeline,
        origin: Slot,
    },
    /// Runs the body for each row, and passes on what it gives.
    Apply(Pipeline),
    Union(Vec<Pipeline>),
    /// Makes one row, with their total weight, of the rows that hold only the same node.
    Combine(Slot),
    Aggregate(Grouping),
    Sort(Sort),
    Page(Page),
    Update(Update),
}

#[derive(Clone, Debug)]
pub struct Scan {
    pub node: Slot,
    pub label: Option<Token>,
    pub seek: Option<Seek>,
    /// Whether what follows is worth several threads.
    pub parallel: bool,
}

/// Binds a hop and both its ends.
#[derive(Clone, Debug)]
pub struct RelationshipScan {
    pub link: Link,
    pub seek: Option<Seek>,
    pub parallel: bool,
}

/// Narrows a scan to a stretch of a declared index. The predicates are still tested afterwards.
#[derive(Clone, Debug)]
pub struct Seek {
    /// Its position among the store's.
    pub index: usize,
    /// In the order of the index's keys.
    pub conditions: Vec<Condition>,
}

#[derive(Clone, Debug)]
pub struct Condition {
    pub property: Expr,
    pub test: Test,
    pub value: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Equal,
    In,
    AtLeast,
    AtMost,
    Prefix,
}

/// The nodes for which `own = key`, or `own IN key`. If that meets an error, it is tentative.
#[derive(Clone, Debug)]
pub struct Lookup {
    pub node: Slot,
    pub own: Expr,
    pub key: Expr,
    pub method: Method,
    pub parallel: bool,
}

#[derive(Clone, Debug)]
pub enum Method {
    /// Through the index of a property, for a key or for a list of keys.
    Seek { property: Token, list: bool },
    /// Through a hash table of the nodes that a pipeline gives.
    HashJoin(Pipeline),
}

#[derive(Clone, Debug)]
pub struct Call {
    pub name: Name,
    pub arguments: Vec<Expr>,
    /// The position of an output, and where it goes.
    pub yields: Vec<(usize, Slot)>,
}

/// With no aggregations, it is `DISTINCT`.
#[derive(Clone, Debug)]
pub struct Grouping {
    pub keys: Vec<(Slot, Expr)>,
    pub aggregations: Vec<Aggregation>,
    /// How many distinct rows satisfy the `LIMIT` that follows.
    pub enough: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Aggregation {
    pub slot: Slot,
    pub aggregator: Aggregator,
    pub distinct: bool,
    pub arguments: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub struct Sort {
    /// Each with whether it is descending.
    pub keys: Vec<(Expr, bool)>,
    /// With a limit, only the best rows are held.
    pub page: Page,
}

#[derive(Clone, Debug, Default)]
pub struct Page {
    pub skip: Option<Expr>,
    pub limit: Option<Expr>,
}

#[derive(Clone, Debug)]
pub enum Update {
    /// `merging` refuses null properties.
    Create {
        creations: Vec<Creation>,
        merging: bool,
    },
    Set(Vec<Assignment>),
    Delete {
        targets: Vec<Expr>,
        detach: bool,
    },
    /// For each row: `on_match` takes what `find` gives, or else `on_create` takes the row.
    Merge {
        find: Pipeline,
        on_match: Pipeline,
        on_create: Pipeline,
    },
    /// Runs the body for each row, and passes on the row.
    Each(Pipeline),
}

#[derive(Clone, Debug)]
pub struct Creation {
    pub slot: Slot,
    /// A node's labels, or a relationship's one type.
    pub labels: Vec<Token>,
    /// A relationship's source and target.
    pub ends: Option<[Slot; 2]>,
    pub properties: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Assignment {
    pub target: Expr,
    pub change: Change,
    /// Whether it is written only once the next one has been computed.
    pub waits: bool,
}

#[derive(Clone, Debug)]
pub enum Change {
    /// `REMOVE` assigns null.
    Property(Token, Expr),
    Properties {
        map: Expr,
        replace: bool,
    },
    Labels {
        labels: Vec<Token>,
        present: bool,
    },
}

impl Pipeline {
    pub fn push(&mut self, operator: Operator) {
        self.steps.push(Step { operator, keep: Bitset::default() });
    }

    pub fn writes(&self) -> bool {
        self.steps.iter().any(|step| step.operator.writes())
    }
}

impl<const N: usize> From<[Operator; N]> for Pipeline {
    fn from(operators: [Operator; N]) -> Self {
        let mut pipeline = Self::default();
        operators.into_iter().for_each(|operator| pipeline.push(operator));
        pipeline
    }
}

impl Operator {
    pub fn writes(&self) -> bool {
        match self {
            Self::Update(_) => true,
            Self::Apply(body) => body.writes(),
            Self::Union(branches) => branches.iter().any(Pipeline::writes),
            _ => false,
        }
    }

    pub fn is_parallel(&self) -> bool {
        match self {
            Self::Scan(Scan { parallel, .. }) | Self::Lookup(Lookup { parallel, .. }) => *parallel,
            Self::Relationships(scan) => scan.parallel,
            _ => false,
        }
    }

    /// Whether it takes in all its rows before it gives any.
    pub fn gathers(&self) -> bool {
        matches!(self, Self::Combine(_) | Self::Aggregate(_) | Self::Sort(_) | Self::Page(_))
    }
}

impl Seek {
    pub fn values(&self) -> impl Iterator<Item = &Expr> {
        self.conditions.iter().map(|condition| &condition.value)
    }
}

impl Page {
    pub fn exprs(&self) -> impl Iterator<Item = &Expr> {
        self.skip.iter().chain(&self.limit)
    }
}

impl Creation {
    pub fn entity(&self) -> Entity {
        if self.ends.is_some() { Entity::Relationship } else { Entity::Node }
    }
}
