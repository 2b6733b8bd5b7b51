//! First-order formulas with transitive closure, over a graph's relational structure.

use std::fmt;

use cydiff_model::{Name, Value, quote_name};
use itertools::Itertools;

use crate::query::{Edge, Key};

/// No two binders share a name, and none has a free variable's.
#[derive(Clone, Debug)]
pub enum Formula {
    Node(Name),
    Edge(Edge, Name, Name),
    Label(Name, Name),
    Data(Key, Name, Value),
    Equal(Name, Name),
    /// Of two relationships that an earlier conjunct binds.
    Different(Name, Name),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Exists(Name, Box<Formula>),
    /// {(u, v) | step}⁺(x, y), where only u and v are free in the step.
    Closure {
        binds: [Name; 2],
        step: Box<Formula>,
        ends: [Name; 2],
    },
}

impl Formula {
    pub fn and(parts: Vec<Self>) -> Self {
        let flat = parts.into_iter().flat_map(|part| match part {
            Self::And(inner) => inner,
            other => vec![other],
        });
        flat.exactly_one().unwrap_or_else(|parts| Self::And(parts.collect()))
    }

    pub fn or(parts: Vec<Self>) -> Self {
        let flat = parts.into_iter().flat_map(|part| match part {
            Self::Or(inner) => inner,
            other => vec![other],
        });
        flat.exactly_one().unwrap_or_else(|parts| Self::Or(parts.collect()))
    }

    fn operand(&self) -> impl fmt::Display {
        fmt::from_fn(move |f| match self {
            Self::And(parts) | Self::Or(parts) if !parts.is_empty() => write!(f, "({self})"),
            Self::Exists(..) => write!(f, "({self})"),
            _ => write!(f, "{self}"),
        })
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = quote_name;
        match self {
            Self::Node(x) => write!(f, "node({})", name(x)),
            Self::Edge(edge, x, y) => {
                let arguments = edge.identity.iter().chain([x, y]).map(|variable| name(variable));
                write!(f, "{edge}({})", arguments.format(", "))
            }
            Self::Label(label, x) => write!(f, "lab_{}({})", name(label), name(x)),
            Self::Data(Key::Name(key), x, value) => {
                write!(f, "data_{}({}, {value})", name(key), name(x))
            }
            Self::Data(Key::Position(position), x, value) => {
                write!(f, "data_{position}({}, {value})", name(x))
            }
            Self::Equal(x, y) => write!(f, "{} = {}", name(x), name(y)),
            Self::Different(r, s) => write!(f, "{} ≠ {}", name(r), name(s)),
            Self::And(parts) if parts.is_empty() => f.write_str("true"),
            Self::Or(parts) if parts.is_empty() => f.write_str("false"),
            Self::And(parts) => parts.iter().map(Self::operand).format(" ∧ ").fmt(f),
            Self::Or(parts) => parts.iter().map(Self::operand).format(" ∨ ").fmt(f),
            Self::Exists(x, body) => write!(f, "∃{}. {body}", name(x)),
            Self::Closure { binds: [u, v], step, ends: [x, y] } => {
                write!(f, "{{({u}, {v}) | {step}}}⁺({}, {})", name(x), name(y))
            }
        }
    }
}

impl fmt::Display for Edge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("edge")?;
        self.label.iter().try_for_each(|label| write!(f, "_{}", quote_name(label)))?;
        let entry = |(key, value): &(Name, _)| format!("[{}: {value}]", quote_name(key));
        self.properties.iter().map(entry).format("").fmt(f)
    }
}
