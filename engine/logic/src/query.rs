//! Conjunctive two-way regular path queries, whichever language they were written in.

use cydiff_model::{Name, Span, Value, limits};

use crate::Result;

pub struct Query {
    /// Each column's name and variable. These are the condition's free variables.
    pub columns: Vec<(Name, Name)>,
    pub condition: Condition,
}

#[derive(Clone)]
pub enum Condition {
    /// x p y
    Joins(Name, Path, Name),
    Passes(Name, Filter),
    /// Two relationships differ, as Cypher-morphism asks.
    Different(Name, Name),
    /// q ∧ q′
    All(Vec<Condition>),
    /// ∃x. q
    Exists(Vec<Name>, Box<Condition>),
}

#[derive(Clone)]
pub enum Path {
    /// r
    Step(Edge),
    /// p⁻
    Converse(Box<Path>),
    /// `[f]`, which stays on its node.
    Test(Filter),
    /// p/p′, and ε when there are no parts.
    Compose(Vec<Path>),
    /// p + p′
    Choice(Vec<Path>),
    /// p⁺ is from 1 with no maximum.
    Repeat { body: Box<Path>, min: u64, max: Option<u64> },
    /// The pairs that satisfy a condition with a scope of its own: a named path predicate.
    Defined { from: Name, to: Name, condition: Box<Condition> },
}

#[derive(Clone)]
pub enum Filter {
    Label(Name),
    Data(Key, Value),
    /// The path leads somewhere from the node.
    Leads(Box<Path>),
    All(Vec<Filter>),
    Any(Vec<Filter>),
}

#[derive(Clone, Debug, Default)]
pub struct Edge {
    /// `None` for any type.
    pub label: Option<Name>,
    pub properties: Vec<(Name, Value)>,
    /// A variable for the relationship itself, where it must be told from others.
    pub identity: Option<Name>,
}

#[derive(Clone, Debug)]
pub enum Key {
    Name(Name),
    /// From 1, among the node's properties in the order of their keys.
    Position(usize),
}

/// Bounds a formula's size, which repetitions and named predicates can make exponential.
#[derive(Default)]
pub struct Size(usize);

impl Size {
    const LIMIT: usize = 10_000;

    pub fn grow(&mut self) -> Result<()> {
        self.0 += 1;
        if self.0 > Self::LIMIT {
            let error = limits::exceeded_at(Span::default(), "parts in a formula", Self::LIMIT);
            return Err(cydiff_model::Error { span: None, ..error });
        }
        Ok(())
    }
}
