//! Errors of the language, classified as the TCK classifies them.

use std::hash::{Hash, Hasher};

use strum::{Display, EnumString};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Display, EnumString)]
#[non_exhaustive]
pub enum ErrorKind {
    SyntaxError,
    SemanticError,
    ParameterMissing,
    ConstraintVerificationFailed,
    ConstraintValidationFailed,
    EntityNotFound,
    PropertyNotFound,
    LabelNotFound,
    TypeError,
    ArgumentError,
    ArithmeticError,
    ProcedureError,
    /// An outside engine did not say.
    Unknown,
    /// The engine's own failure, such as a time-out or a null pointer. It is never a right answer.
    InternalError,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Display, EnumString)]
pub enum Phase {
    #[strum(serialize = "compile time")]
    CompileTime,
    #[strum(serialize = "runtime")]
    Runtime,
    /// An outside engine did not say.
    #[strum(serialize = "any time")]
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Display, EnumString)]
#[non_exhaustive]
pub enum Detail {
    AmbiguousAggregationExpression,
    ColumnNameConflict,
    CreatingVarLength,
    DeleteConnectedNode,
    DeletedEntityAccess,
    DifferentColumnsInUnion,
    DivisionByZero,
    FloatingPointOverflow,
    IntegerOverflow,
    InvalidAggregation,
    InvalidArgumentPassingMode,
    InvalidArgumentType,
    InvalidArgumentValue,
    InvalidClauseComposition,
    InvalidDelete,
    InvalidNumberLiteral,
    InvalidNumberOfArguments,
    InvalidParameterUse,
    InvalidPropertyType,
    InvalidRelationshipPattern,
    InvalidUnicodeCharacter,
    InvalidUnicodeLiteral,
    /// The query passes one of our stated limits. The language itself has none.
    LimitExceeded,
    MapElementAccessByNonString,
    MergeReadOwnWrites,
    MissingParameter,
    NegativeIntegerArgument,
    NestedAggregation,
    NoExpressionAlias,
    NoSingleRelationshipType,
    NoVariablesInScope,
    NonConstantExpression,
    NumberOutOfRange,
    ProcedureNotFound,
    RelationshipUniquenessViolation,
    RequiresDirectedRelationship,
    UndefinedVariable,
    UnexpectedSyntax,
    UnknownFunction,
    /// The dialect or the engine lacks a feature that the query uses.
    UnsupportedFeature,
    VariableAlreadyBound,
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
    pub start: u32,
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
    pub kind: ErrorKind,
    pub phase: Phase,
    pub detail: Detail,
    pub message: String,
    pub span: Option<Span>,
}

impl Error {
    /// A `SyntaxError` at compile time.
    pub fn syntax(detail: Detail, span: Span, message: impl Into<String>) -> Self {
        let (kind, phase) = (ErrorKind::SyntaxError, Phase::CompileTime);
        Self { kind, phase, detail, message: message.into(), span: Some(span) }
    }

    pub fn runtime(kind: ErrorKind, detail: Detail, message: impl Into<String>) -> Self {
        Self { kind, phase: Phase::Runtime, detail, message: message.into(), span: None }
    }

    /// An operator or a clause met a value of the wrong type.
    pub fn wrong_type(message: impl Into<String>) -> Self {
        Self::runtime(ErrorKind::TypeError, Detail::InvalidArgumentType, message)
    }

    pub fn integer_overflow() -> Self {
        Self::runtime(ErrorKind::ArithmeticError, Detail::IntegerOverflow, "integer overflow")
    }

    pub fn division_by_zero() -> Self {
        Self::runtime(ErrorKind::ArithmeticError, Detail::DivisionByZero, "division by zero")
    }
}

/// Why an evaluation gave no table.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    #[error(transparent)]
    Error(#[from] Error),
    /// It says nothing about what the query means.
    #[error("the budget of steps is spent")]
    BudgetSpent,
    /// A state that the static checks rule out: a fault of ours.
    #[error("internal error: {0}")]
    Impossible(&'static str),
}
