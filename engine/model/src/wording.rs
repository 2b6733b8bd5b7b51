//! What an outside engine's error means, as far as its words show.

use std::sync::LazyLock;

use regex::{Regex, RegexBuilder};

use crate::{Detail, Error, ErrorKind, Phase};

const ADAPTER_FAILED: &str = "the adapter failed: ";

/// What a programming language says when a program is at fault.
static EXCEPTION: LazyLock<Regex> = LazyLock::new(|| {
    any_of(&[
        r"(NullPointer|NullReference|ClassCast|IllegalState|ConcurrentModification)Exception",
        r"(NoSuchElement|IndexOutOfBounds|IndexOutOfRange|NegativeArraySize)Exception",
        r"(Assertion|StackOverflow|OutOfMemory|Recursion|Attribute|UnboundLocal|NoSuchMethod)Error",
        r"\b(Key|Index|Name|Memory)Error\b|PanicException",
        r#"\bcannot (invoke|read field) "|\bclass \S+ cannot be cast to"#,
        r"object (has no attribute|is not (subscriptable|callable))",
        r"cannot read propert(y|ies) .*of (undefined|null)|nil pointer dereference",
        r"\bpanicked at\b|unwrap\(\)` on a|entered unreachable code",
        r"\bassertion\b.*\bfailed|segmentation fault|std::(bad_|out_of_range|logic_error)",
        r"\b(unordered_map|map|vector)::(at|_M_range_check)\b",
    ])
});

const PROHIBITION: &str =
    r"\b(not (allowed|permitted)|can only|cannot (use|be used)|only (allowed|permitted|works))\b";
const PART: &str = r"\b((pattern|clause|variable|expression|projection|parameter)s?|subquer(y|ies)|(?-i:DELETE|SET|REMOVE|MERGE|MATCH|WITH|CALL))\b";

/// The ways of saying "I cannot parse this", "I have no such function" and "I do not do this".
static REFUSAL: LazyLock<Regex> = LazyLock::new(|| {
    any_of(&[
        r"syntax ?error|pars(e|er|ing) ?(error|exception)|lex(er|ical) error|invalid syntax",
        r"(cannot|could not|failed to|unable to) parse (the )?(query|statement|cypher)",
        r"invalid input ['<]|(mismatched|extraneous) input|no viable alternative",
        r"(unexpected|unrecognized) (token|character|keyword|symbol|input|end of|eof|clause)",
        r#"\bexpect(ed|ing):? (one of:? )?(an? |the )?[{\[]?['"`][^\w\s]"#,
        r"\bexpect(ed|ing):? (an? )?([lr]|left|right|open|close|closing) ?(brace|bracket|paren)",
        r"\bexpect(ed|ing):? (an? )?(comma|colon|semicolon|dot|pipe|arrow|identifier|keyword)\b",
        r"\bexpect(ed|ing):? (an? )?(expression|clause|pattern|token|rule|eof|end of)\b",
        r#"\bexpect(ed|ing):? ['"`]?(match|return|with|where|as|by|in|when|then|end|set)\b"#,
        r"(unknown|undefined|unrecognized|unresolved|no such) (\w+[ /])?(function|procedure|aggregat)",
        r"(function|procedure) \S+ (does not exist|(is |was )?not (found|defined|registered|known))",
        r"(function|procedure) not found|there is no (function|procedure)|no (function|overload) matches",
        r"function \S+ did not receive correct arguments|received \d+ arguments? to function",
        r"(wrong|invalid|incorrect) number of arguments|unknown (\w+ )?component",
        r"\bclause is required to\b|\bcannot follow\b|must consist of only|syntax is ambiguous",
        r"\bclause expects an? |please use .* instead",
        r"\bunsupported\b|\bunimplemented\b|\bunsupported(feature|syntax)|not ?(yet ?)?implemented",
        r"(not|n't) (\w+ ){0,2}support|no longer support|no support for|not (yet )?available",
        r"\bonly (\w+ )?support|\bsupport(s|ed)? only|\bonly\b.*\b(is|are) (\w+ )?supported",
        r"\bunexpectedsyntax\b|invalid (numeric|number) (value|literal)|\b(label|name) is invalid",
        r"\b(delete|set|remove) requires an? |unhandled type in|map contains an unknown key",
        // A prohibition is a refusal if it is of a part of the query, and not of a value.
        &format!("{PROHIBITION}.*{PART}|{PART}.*{PROHIBITION}"),
    ])
});

/// These have the words of a refusal, but speak of a value or of the engine's own generated code.
static NO_REFUSAL: LazyLock<Regex> = LazyLock::new(|| {
    any_of(&[
        r"unsupported operand type|not supported between instances",
        r"sql prepare failed|no variables in scope",
    ])
});

fn any_of(patterns: &[&str]) -> Regex {
    let mut builder = RegexBuilder::new(&patterns.join("|"));
    builder.case_insensitive(true).build().expect("the patterns are constants")
}

impl Error {
    /// An engine's own failure that is no crash. It is never a right answer.
    pub fn internal(message: impl Into<String>) -> Self {
        Self {
            phase: Phase::Unknown,
            ..Self::runtime(ErrorKind::InternalError, Detail::Unknown, message)
        }
    }

    /// A failure of the program that stands between cydiff and the engine.
    pub fn of_adapter(cause: &str) -> Self {
        Self::internal(format!("{ADAPTER_FAILED}{cause}"))
    }

    /// Whether it was made by [`Error::of_adapter`].
    pub fn is_adapters_fault(&self) -> bool {
        self.kind == ErrorKind::InternalError && self.message.contains(ADAPTER_FAILED)
    }

    /// Makes an [`ErrorKind::InternalError`] of an error whose message shows an exception such as
    /// a null pointer, whatever kind the engine gave it.
    pub fn unmasked(self) -> Self {
        if EXCEPTION.is_match(&self.message) { Self::internal(self.message) } else { self }
    }

    /// Whether the engine says that it cannot parse the query, does not know a function in it, or
    /// does not support it. On a valid query that is a gap; any other error is a fault.
    pub fn is_refusal(&self) -> bool {
        use Detail::{ProcedureNotFound, UnexpectedSyntax, UnknownFunction, UnsupportedFeature};
        match self.detail {
            _ if self.kind == ErrorKind::InternalError => false,
            UnexpectedSyntax | UnknownFunction | UnsupportedFeature | ProcedureNotFound => true,
            Detail::Unknown => {
                REFUSAL.is_match(&self.message)
                    && !NO_REFUSAL.is_match(&self.message)
                    && !EXCEPTION.is_match(&self.message)
            }
            _ => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn said(message: &str) -> Error {
        Error::runtime(ErrorKind::Unknown, Detail::Unknown, message)
    }

    #[test]
    fn a_refusal_is_known_however_it_is_worded() {
        for message in [
            "Expected RBrace, found Return",
            "Expected Then, found Comma",
            "expected ')' at 12",
            "shortestPath is supported only in WITH",
            "FalkorDB currently only supports shortestPaths in WITH or RETURN clauses",
            "FalkorDB does not currently support =~",
            "Only SHOW USERS and SHOW INDEXES are currently supported",
            "errMsg: Invalid input '|': expected a label",
            "Parser exception: extraneous input 'FOREACH'",
            "Catalog exception: function REDUCE does not exist.",
            "Function 'FOO' doesn't support lists",
            "Unknown procedure/function: foo.bar",
            "Received 2 arguments to function 'round', expected at most 1",
            "unknown duration component monthsOfYear",
            "A WITH clause is required to introduce a MATCH clause after an OPTIONAL MATCH",
            "MATCH cannot follow OPTIONAL MATCH",
            "WITH imports in CALL {} must consist of only simple references",
            "SET clause expects a property name",
            "DELETE can only be called on nodes, paths and relationships",
            "Cannot use the same relationship variable 'r' for multiple patterns.",
            "Pattern expressions are not allowed in WITH projections",
            "Invalid numeric value '0o2'",
            "Not yet implemented: atom expression",
            "NotImplementedError: FOREACH",
            "UnsupportedOperationException: OPTIONAL MATCH is not supported",
        ] {
            assert!(said(message).is_refusal(), "{message}");
        }
    }

    #[test]
    fn other_errors_are_no_refusals() {
        for message in [
            "",
            "boom",
            "Type mismatch: expected List, String, or Null but was Path",
            "Expected parameter(s): x",
            "expected 'integer', got 'string'",
            "Invalid input for function 'toInteger()'",
            "Binder exception: Variable b is not in scope.",
            "SQL prepare failed: near \"ORDER\": syntax error",
            "unsupported operand type(s) for +: 'int' and 'NoneType'",
            "can only concatenate str (not \"int\") to str",
            "Operation not permitted (os error 1)",
            "Division by zero is not allowed",
            "Property values can only be of primitive types or arrays of primitive types",
            "Cannot use null as a key",
            "RETURN * is not allowed when there are no variables in scope",
            "java.lang.UnsupportedOperationException",
            "Syntax error: java.lang.NullPointerException",
        ] {
            assert!(!said(message).is_refusal(), "{message}");
        }
    }

    #[test]
    fn an_exception_is_internal_and_a_querys_error_is_not() {
        for (message, is_internal) in [
            ("java.lang.NullPointerException", true),
            ("Cannot invoke \"Object.toString()\" because \"x\" is null", true),
            ("class java.lang.Long cannot be cast to class java.lang.String", true),
            ("'NoneType' object has no attribute 'id'", true),
            ("Cannot read properties of undefined (reading 'id')", true),
            ("called `Option::unwrap()` on a `None` value", true),
            ("Assertion failed in file \"a.cpp\" on line 3: UNREACHABLE_CODE", true),
            ("ArithmeticException: / by zero", false),
            ("TypeError: cannot add a map to 1", false),
            ("'a' cannot be cast to an integer", false),
        ] {
            assert_eq!(
                said(message).unmasked().kind == ErrorKind::InternalError,
                is_internal,
                "{message}"
            );
        }
    }
}
