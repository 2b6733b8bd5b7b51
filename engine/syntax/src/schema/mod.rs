//! Statements about indexes and constraints. They stand beside the tree of [`ast`](crate::ast): a
//! schema statement is no `Statement`, and holds no expression.
//!
//! ```
//! use cydiff_syntax::schema::{SchemaStatement, Spelling};
//!
//! let index = SchemaStatement::parse("CREATE INDEX ON :A(k)").unwrap()?;
//! assert_eq!(index.to_string(), "CREATE INDEX FOR (n:A) ON (n.k)");
//! assert_eq!(index.spelled(Spelling::Neo4j).unwrap(), "CREATE INDEX index_A_k FOR (n:A) ON (n.k)");
//! # Ok::<(), cydiff_model::Error>(())
//! ```

mod catalogue;
mod parse;
mod print;

pub use catalogue::Catalogue;
pub use cydiff_model::Spelling;
use cydiff_model::{Detail, Error, ErrorKind, Feature, Name};

/// What a [`Definition`] asks of the entities that it covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// An index for equality, ranges and prefixes. It changes no answer.
    Index,
    /// No two entities that have all the keys have equal values for all of them. 1 equals 1.0, and
    /// NaN equals nothing.
    Unique,
    /// Every entity has all the keys.
    Exists,
    /// Both `Unique` and `Exists`.
    Key,
}

/// What a [`Definition`] covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Entity {
    /// The nodes with a label.
    Node,
    /// The relationships of a type.
    Relationship,
}

/// An index or a constraint.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Definition {
    /// An index, or which constraint.
    pub kind: Kind,
    /// Whether `label` is a node's label or a relationship's type.
    pub entity: Entity,
    /// The label or the type.
    pub label: Name,
    /// At least one property key.
    pub keys: Vec<Name>,
}

/// A statement that changes no data.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SchemaStatement {
    /// `CREATE INDEX` or `CREATE CONSTRAINT`.
    #[non_exhaustive]
    Create {
        /// The name that the statement gives, if it gives one.
        name: Option<Name>,
        /// What is created.
        definition: Definition,
        /// Whether it has `IF NOT EXISTS`.
        if_not_exists: bool,
    },
    /// `DROP INDEX` or `DROP CONSTRAINT`, with what was created.
    Drop(Definition),
    /// `DROP INDEX` or `DROP CONSTRAINT`, with a name.
    #[non_exhaustive]
    DropNamed {
        /// The name.
        name: Name,
        /// Whether it is `DROP CONSTRAINT`.
        is_constraint: bool,
        /// Whether it has `IF EXISTS`.
        if_exists: bool,
    },
    /// A statement, as it was written, for which our evaluators do nothing: one that waits for
    /// indexes, or that is about a label, text, point, full-text, vector or lookup index.
    #[non_exhaustive]
    Inert {
        /// The whole statement.
        text: String,
        /// The name of the index that it creates, if it gives one.
        name: Option<Name>,
    },
}

impl SchemaStatement {
    /// Creates an index or a constraint that has no name of its own.
    pub fn create(definition: Definition) -> Self {
        Self::Create { name: None, definition, if_not_exists: false }
    }

    /// What is created or dropped, if the statement says.
    pub fn definition(&self) -> Option<&Definition> {
        match self {
            Self::Create { definition, .. } | Self::Drop(definition) => Some(definition),
            Self::DropNamed { .. } | Self::Inert { .. } => None,
        }
    }

    /// What an engine needs for it.
    pub fn feature(&self) -> Feature {
        match (self, self.definition()) {
            (_, Some(it)) if it.is_mandatory() => Feature::ExistenceConstraints,
            (_, Some(it)) if it.is_unique() => Feature::UniquenessConstraints,
            (_, Some(it)) if it.entity == Entity::Relationship => Feature::RelationshipIndexes,
            (Self::DropNamed { is_constraint: true, .. }, _) => Feature::UniquenessConstraints,
            _ => Feature::Indexes,
        }
    }
}

impl Definition {
    /// An index or a constraint on these keys.
    pub fn new(kind: Kind, entity: Entity, label: impl Into<Name>, keys: Vec<Name>) -> Self {
        Self { kind, entity, label: label.into(), keys }
    }

    /// Whether it is no index.
    pub fn is_constraint(&self) -> bool {
        self.kind != Kind::Index
    }

    /// Whether it asks for what [`Kind::Unique`] does.
    pub fn is_unique(&self) -> bool {
        matches!(self.kind, Kind::Unique | Kind::Key)
    }

    /// Whether it asks for what [`Kind::Exists`] does.
    pub fn is_mandatory(&self) -> bool {
        matches!(self.kind, Kind::Exists | Kind::Key)
    }

    /// The name that it has unless it is given one, such as `index_A_k`.
    pub fn default_name(&self) -> Name {
        let kind = match self.kind {
            Kind::Index => "index",
            Kind::Unique => "unique",
            Kind::Exists => "exists",
            Kind::Key => "key",
        };
        let entity = if self.entity == Entity::Node { "" } else { "_rel" };
        format!("{kind}{entity}_{}_{}", self.label, self.keys.join("_")).into()
    }

    /// The error of a statement or a commit that would break this constraint.
    pub fn violated(&self) -> Error {
        let message = format!("this would break the constraint {self}");
        Error::runtime(ErrorKind::ConstraintValidationFailed, Detail::ConstraintViolation, message)
    }

    /// The error of creating this constraint on a graph that breaks it.
    pub fn unsatisfied(&self) -> Error {
        let message = format!("the graph already breaks the constraint {self}");
        let kind = ErrorKind::ConstraintVerificationFailed;
        Error::runtime(kind, Detail::ConstraintViolation, message)
    }
}
