//! Outcomes as relations over terms.

use std::rc::Rc;

use cydiff_model::{Graph, Map, Types, Value};
use cydiff_reference::{Open, Tie};
use hashbrown::HashMap;

use crate::natural::members;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    /// A scalar, or on the observed side an entity that is no longer in the graph.
    Atom(Value),
    /// A node or relationship of the graph, by its number on its own side.
    Entity(usize),
    /// The parts of a list, map, path, graphlet or row, in order.
    Sequence(Types, Rc<[Term]>),
    /// Only on the expected side.
    Unknown(usize),
}

#[derive(Debug)]
pub enum Unknown {
    /// Ties in order, each in any order.
    List(Vec<Vec<Term>>),
    OneOf(Vec<Term>),
    Float {
        low: f64,
        high: f64,
    },
    OfType(Types),
    /// An id, or a deleted entity: a value of the type, which no other of the same sort has.
    Unique {
        of_type: Types,
        sort: Types,
    },
}

/// The unknowns, and the sequences of them that must ascend.
pub struct Unknowns<'a> {
    pub each: &'a [Unknown],
    pub ascending: Vec<Vec<usize>>,
}

/// The observed rows must be, in some order, `keep` rows of each tie.
#[derive(Clone, Debug)]
pub struct Relation {
    pub ties: Vec<Tie<Term>>,
    pub observed: Vec<Term>,
}

impl Relation {
    pub fn whole(rows: Vec<Term>, observed: Vec<Term>) -> Self {
        Self { ties: vec![Tie { keep: rows.len(), rows }], observed }
    }

    /// An ordered table is a relation for each tie. The row counts must agree.
    pub fn table(ties: Vec<Tie<Term>>, observed: Vec<Term>, ordered: bool) -> Vec<Self> {
        if !ordered {
            return vec![Self { ties, observed }];
        }
        let mut observed = observed.into_iter();
        let relation = |tie: Tie<Term>| Self {
            observed: observed.by_ref().take(tie.keep).collect(),
            ties: vec![tie],
        };
        ties.into_iter().map(relation).collect()
    }

    pub fn list(ties: &[Vec<Term>], observed: &[Term]) -> Vec<Self> {
        let ties = ties.iter().map(|rows| Tie { rows: rows.clone(), keep: rows.len() });
        Self::table(ties.collect(), observed.to_vec(), true)
    }

    pub fn expected(&self) -> impl Iterator<Item = &Term> {
        self.ties.iter().flat_map(|tie| &tie.rows)
    }

    pub fn is_whole(&self) -> bool {
        self.expected().count() == self.observed.len()
    }
}

/// Turns one side's values into terms.
pub struct Encoder<'a> {
    graph: &'a Graph,
    /// `None` on the observed side.
    open: Option<&'a [Open]>,
    /// The term of each entity and open value.
    known: HashMap<Value, Term>,
    unknowns: Vec<Unknown>,
}

impl<'a> Encoder<'a> {
    pub fn observed(graph: &'a Graph) -> Self {
        let entities = members(graph.nodes.keys(), graph.relationships.keys()).enumerate();
        let known = entities.map(|(number, entity)| (entity, Term::Entity(number))).collect();
        Self { graph, open: None, known, unknowns: Vec::new() }
    }

    pub fn expected(graph: &'a Graph, open: &'a [Open]) -> Self {
        Self { open: Some(open), ..Self::observed(graph) }
    }

    /// The rows that describe the nodes, and those that describe the relationships.
    pub fn graph(&mut self) -> [Vec<Term>; 2] {
        let nodes = self.graph.nodes.iter().map(|(id, node)| {
            vec![
                (*id).into(),
                node.labels.iter().cloned().collect(),
                node.properties.clone().into(),
            ]
        });
        let relationships = self.graph.relationships.iter().map(|(id, it)| {
            vec![
                (*id).into(),
                it.source.into(),
                it.target.into(),
                it.label.clone().into(),
                it.properties.clone().into(),
            ]
        });
        [self.rows(&nodes.collect::<Vec<_>>()), self.rows(&relationships.collect::<Vec<_>>())]
    }

    pub fn rows(&mut self, rows: &[Vec<Value>]) -> Vec<Term> {
        rows.iter()
            .map(|row| Term::Sequence(Types::empty(), self.terms(row.iter().cloned()).into()))
            .collect()
    }

    pub fn unknowns(&self, ascending: &[Vec<usize>]) -> Unknowns<'_> {
        let number = |handle: &usize| match self.known.get(&Value::Open(*handle)) {
            Some(Term::Unknown(number)) => Some(*number),
            _ => None,
        };
        let ascending = ascending.iter().map(|handles| handles.iter().filter_map(number).collect());
        Unknowns { ascending: ascending.collect(), each: &self.unknowns }
    }

    fn terms(&mut self, values: impl IntoIterator<Item = Value>) -> Vec<Term> {
        values.into_iter().map(|value| self.term(&value)).collect()
    }

    fn term(&mut self, value: &Value) -> Term {
        let parts = match value {
            Value::Node(_) | Value::Relationship(_) | Value::Open(_) => return self.named(value),
            Value::List(items) => self.terms(items.iter().cloned()),
            Value::Map(map) => self.terms(entries(map)),
            Value::Path(path) => self.terms(members(&path.nodes, &path.relationships)),
            Value::Graphlet(part) => {
                let members = self.terms(members(&part.nodes, &part.relationships));
                vec![match self.open {
                    Some(_) => self.unknown(Unknown::List(vec![members])),
                    None => Term::Sequence(Types::LIST, members.into()),
                }]
            }
            // In a result, 0.0 and -0.0 are one value.
            Value::Float(float) => return Term::Atom((float + 0.0).into()),
            _ => return Term::Atom(value.clone()),
        };
        Term::Sequence(value.type_of(), parts.into())
    }

    fn named(&mut self, value: &Value) -> Term {
        if let Some(term) = self.known.get(value) {
            return term.clone();
        }
        let Some(open) = self.open else { return Term::Atom(value.clone()) };
        let unknown = match value {
            Value::Open(handle) => match &open[*handle] {
                Open::OneOf(options) if options.len() == 1 => return self.term(&options[0]),
                Open::OneOf(options) => Unknown::OneOf(self.terms(options.iter().cloned())),
                Open::List(ties) => {
                    Unknown::List(ties.iter().map(|tie| self.terms(tie.iter().cloned())).collect())
                }
                Open::Float { low, high, .. } => Unknown::Float { low: *low, high: *high },
                Open::Id(entity) => {
                    Unknown::Unique { of_type: Types::INTEGER, sort: entity.type_of() }
                }
                Open::Unique { natural, sort } => {
                    Unknown::Unique { of_type: natural.type_of(), sort: *sort }
                }
                Open::Now(now) => Unknown::OfType(now.type_of()),
                _ => Unknown::OneOf(Vec::new()),
            },
            deleted => Unknown::Unique { of_type: deleted.type_of(), sort: Types::empty() },
        };
        let term = self.unknown(unknown);
        self.known.insert(value.clone(), term.clone());
        term
    }

    fn unknown(&mut self, unknown: Unknown) -> Term {
        self.unknowns.push(unknown);
        Term::Unknown(self.unknowns.len() - 1)
    }
}

fn entries(map: &Map) -> impl Iterator<Item = Value> {
    map.iter().flat_map(|(key, value)| [key.clone().into(), value.clone()])
}
