//! Errors of the language, classified as the TCK classifies them.

use std::hash::{Hash, Hasher};

use strum::{Display, EnumString};

/// The broad class of an error. [`Detail`] is the narrow one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Display, EnumString)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The query cannot be parsed, or fails a static check.
    SyntaxError,
    /// The query asks for something that has no meaning.
    SemanticError,
    /// The query uses a parameter that was not given.
    ParameterMissing,
    /// The graph would break a rule of Cypher's own.
    ConstraintVerificationFailed,
    /// The graph would break a constraint of its schema.
    ConstraintValidationFailed,
    /// A node or a relationship is not there.
    EntityNotFound,
    /// A property is not there.
    PropertyNotFound,
    /// A label is not there.
    LabelNotFound,
    /// A value has the wrong type.
    TypeError,
    /// An argument has a value that is not allowed.
    ArgumentError,
    /// An overflow, or a division by zero.
    ArithmeticError,
    /// A procedure cannot be called.
    ProcedureError,
    /// An outside engine did not say.
    Unknown,
    /// The engine's own failure, such as a time-out or a null pointer. It is never a right answer.
    InternalError,
}

/// When an error is raised.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Display, EnumString)]
pub enum Phase {
    /// Before the query touches the graph.
    #[strum(serialize = "compile time")]
    CompileTime,
    /// While the query runs.
    #[strum(serialize = "runtime")]
    Runtime,
    /// An outside engine did not say.
    #[strum(serialize = "any time")]
    Unknown,
}

/// The cause of an error, by the TCK's name where it has one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Display, EnumString)]
#[non_exhaustive]
pub enum Detail {
    /// Beside an aggregate stands something that is no grouping key.
    AmbiguousAggregationExpression,
    /// Two columns have one name.
    ColumnNameConflict,
    /// `CREATE ()-[:T*2]->()`
    CreatingVarLength,
    /// A deleted node keeps a relationship.
    DeleteConnectedNode,
    /// A node or a relationship is used after it was deleted.
    DeletedEntityAccess,
    /// The branches of a `UNION` return different names.
    DifferentColumnsInUnion,
    /// `1 / 0`
    DivisionByZero,
    /// A float literal is too large.
    FloatingPointOverflow,
    /// An integer does not fit in 64 bits.
    IntegerOverflow,
    /// An aggregate stands where there is no group, as in `WHERE`.
    InvalidAggregation,
    /// A `CALL` inside a query has no parentheses.
    InvalidArgumentPassingMode,
    /// An operand or an argument has the wrong type.
    InvalidArgumentType,
    /// A function cannot take this value.
    InvalidArgumentValue,
    /// These clauses cannot follow one another.
    InvalidClauseComposition,
    /// `DELETE n:A`
    InvalidDelete,
    /// `12ab`
    InvalidNumberLiteral,
    /// A call has too many arguments, or too few.
    InvalidNumberOfArguments,
    /// `MATCH (n $properties)`
    InvalidParameterUse,
    /// A value cannot be stored as a property.
    InvalidPropertyType,
    /// `-[:T..]->`
    InvalidRelationshipPattern,
    /// A character outside a string belongs to no token.
    InvalidUnicodeCharacter,
    /// A `\u` escape names no character.
    InvalidUnicodeLiteral,
    /// The query passes one of our stated limits. The language itself has none.
    LimitExceeded,
    /// `map[1]`
    MapElementAccessByNonString,
    /// `MERGE ({k: null})`, which could never match what it creates.
    MergeReadOwnWrites,
    /// A parameter was not given.
    MissingParameter,
    /// `LIMIT -1`
    NegativeIntegerArgument,
    /// `count(count(*))`
    NestedAggregation,
    /// `WITH a + b`
    NoExpressionAlias,
    /// A new relationship has no type, or several.
    NoSingleRelationshipType,
    /// `RETURN *` has nothing to return.
    NoVariablesInScope,
    /// An expression that must be constant is not, as in `LIMIT n.k`.
    NonConstantExpression,
    /// `range(1, 5, 0)`
    NumberOutOfRange,
    /// No procedure has that name.
    ProcedureNotFound,
    /// One `MATCH` names a relationship twice.
    RelationshipUniquenessViolation,
    /// `CREATE ()-[:T]-()`
    RequiresDirectedRelationship,
    /// A name is not in scope.
    UndefinedVariable,
    /// The grammar does not allow this text.
    UnexpectedSyntax,
    /// No function has that name.
    UnknownFunction,
    /// The dialect or the engine lacks a feature that the query uses.
    UnsupportedFeature,
    /// A name that must be new is in scope.
    VariableAlreadyBound,
    /// `MATCH (x)-[x]->()`
    VariableTypeConflict,
    /// An outside engine did not say.
    #[strum(serialize = "*")]
    Unknown,
    /// The graph breaks a constraint of uniqueness or existence, or would.
    ConstraintViolation,
    /// The index or constraint to create exists, or the one to drop does not.
    SchemaConflict,
    /// A transaction is begun inside another, or committed where there is none.
    InvalidTransactionState,
}

/// A range of bytes in a query's text. All spans are equal, so that trees compare by structure.
#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    /// The offset of its first byte.
    pub start: u32,
    /// The offset past its last byte.
    pub end: u32,
}

impl PartialEq for Span {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Span {}

impl Hash for Span {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// An error that a query raises.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{kind} at {phase}: {detail}: {message}")]
pub struct Error {
    /// Its broad class.
    pub kind: ErrorKind,
    /// When it was raised.
    pub phase: Phase,
    /// Its cause.
    pub detail: Detail,
    /// Words for a person. They are never compared.
    pub message: String,
    /// Its place in the query, if that is known.
    pub span: Option<Span>,
}

impl Error {
    /// A `SyntaxError` at compile time.
    pub fn syntax(detail: Detail, span: Span, message: impl Into<String>) -> Self {
        let (kind, phase) = (ErrorKind::SyntaxError, Phase::CompileTime);
        Self { kind, phase, detail, message: message.into(), span: Some(span) }
    }

    /// An error at run time, which has no place.
    pub fn runtime(kind: ErrorKind, detail: Detail, message: impl Into<String>) -> Self {
        Self { kind, phase: Phase::Runtime, detail, message: message.into(), span: None }
    }

    /// An operator or a clause met a value of the wrong type.
    pub fn wrong_type(message: impl Into<String>) -> Self {
        Self::runtime(ErrorKind::TypeError, Detail::InvalidArgumentType, message)
    }

    /// The result of an operation on integers does not fit.
    pub fn integer_overflow() -> Self {
        Self::runtime(ErrorKind::ArithmeticError, Detail::IntegerOverflow, "integer overflow")
    }

    /// An integer or a duration was divided by zero.
    pub fn division_by_zero() -> Self {
        Self::runtime(ErrorKind::ArithmeticError, Detail::DivisionByZero, "division by zero")
    }
}

/// Why an evaluation gave no table.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    /// The query raised an error, which is its outcome.
    #[error(transparent)]
    Error(#[from] Error),
    /// It says nothing about what the query means.
    #[error("the budget of steps is spent")]
    BudgetSpent,
    /// A state that the static checks rule out: a fault of ours.
    #[error("internal error: {0}")]
    Impossible(&'static str),
}
