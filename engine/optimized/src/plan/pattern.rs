//! Patterns, as a graph of nodes and the links between them.

use cydiff_syntax::ast::{Bounds, Direction};

use super::{Pipeline, Slot};
use crate::bitset::Bitset;
use crate::expression::Expr;
use crate::storage::LabelTest;

/// A slot that it neither lists as a node nor binds by a link is bound already.
#[derive(Clone, Debug, Default)]
pub struct QueryGraph {
    pub nodes: Vec<Slot>,
    pub links: Vec<Link>,
    pub predicates: Vec<Expr>,
}

/// What stands between two node patterns.
#[derive(Clone, Debug)]
pub struct Link {
    pub from: Slot,
    pub to: Slot,
    /// Whether `from` is the end that was written on the right.
    pub reversed: bool,
    /// Whether `to` is bound already.
    pub closes: bool,
    /// One relationship for a hop; else a list, in the written order.
    pub relationships: Slot,
    /// An earlier binding of the link's variable.
    pub known: Option<Slot>,
    /// Whether it takes part in Cypher-morphism.
    pub unique: bool,
    /// The links that it needs no test against: those of another `MATCH`, and those that cannot take
    /// its relationship on this graph.
    pub apart: Bitset,
    /// What must be bound first, apart from `from`.
    pub requires: Bitset,
    pub kind: LinkKind,
}

#[derive(Clone, Debug)]
pub enum LinkKind {
    Hop(Hop),
    Repeat(Box<Repeat>),
    Regular(Box<Regular>),
    Select(Box<Select>),
}

/// One relationship, with its direction as written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hop {
    pub direction: Direction,
    pub types: Option<LabelTest>,
}

/// A variable-length relationship or a quantified group.
#[derive(Clone, Debug)]
pub struct Repeat {
    pub hops: Vec<Hop>,
    /// The slots of one repetition: a node, then a relationship and a node for each hop.
    pub slots: Vec<Slot>,
    pub filters: Vec<Expr>,
    /// The lists that have an item for each repetition.
    pub exports: Vec<(Slot, Expr)>,
    pub bounds: Bounds,
    /// Whether its own relationships must differ.
    pub trail: bool,
    /// Under a selector: the slot with the length beyond which it need not look.
    pub horizon: Option<Slot>,
    pub paths: Paths,
}

/// Which of the paths between two nodes are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paths {
    All,
    OneShortest,
    AllShortest,
}

/// `-/…/-`
#[derive(Clone, Debug)]
pub struct Regular {
    pub regex: Regex,
    /// The property maps that the expression refers to by position.
    pub maps: Vec<Expr>,
    /// Inside a named predicate: the slot with the maps that its caller puts on each relationship.
    pub inherited: Option<Slot>,
}

#[derive(Clone, Debug)]
pub enum Regex {
    Edge(Option<LabelTest>),
    Node {
        labels: Option<LabelTest>,
        map: Option<usize>,
    },
    /// A recursive call is one from which the calling predicate can be reached.
    Call {
        predicate: usize,
        declared: Direction,
        recursive: bool,
    },
    Sequence(Vec<Regex>),
    Alternative(Vec<Regex>),
    Repeat(Box<Regex>, Bounds),
    Directed(Direction, Box<Regex>),
    Constrained(Box<Regex>, usize),
}

/// A pattern under a selector.
#[derive(Clone, Debug)]
pub struct Select {
    /// Gives all matches, up to the horizon.
    pub body: Pipeline,
    pub horizon: Slot,
    /// What it binds between its ends.
    pub interior: Vec<Slot>,
    pub count: u64,
    /// Whether it counts lengths rather than paths.
    pub groups: bool,
}

/// Loose ends of a pattern that are alike: each is a hop from `anchor` to a node that nothing uses.
#[derive(Clone, Debug)]
pub struct Leaves {
    pub anchor: Slot,
    /// As seen from the anchor.
    pub hop: Hop,
    pub labels: Option<LabelTest>,
    pub count: usize,
}

/// `PATH PATTERN`, planned from its left end and from its right end.
#[derive(Debug)]
pub struct NamedPredicate {
    pub name: cydiff_model::Name,
    pub bodies: [PredicateBody; 2],
}

#[derive(Debug)]
pub struct PredicateBody {
    pub pipeline: Pipeline,
    pub start: Slot,
    pub constraints: Slot,
    pub end: Slot,
    /// In the written order. Empty where only the ends count.
    pub relationships: Slot,
}

impl QueryGraph {
    /// Whether it binds the node, or has a link that ends there.
    pub fn has_node(&self, node: Slot) -> bool {
        self.nodes.contains(&node) || self.links.iter().any(|it| [it.from, it.to].contains(&node))
    }
}

impl Link {
    /// The same link, to be followed from its other end.
    pub fn flipped(self) -> Self {
        Self { from: self.to, to: self.from, reversed: !self.reversed, ..self }
    }

    pub fn hop(&self) -> Option<&Hop> {
        if let LinkKind::Hop(hop) = &self.kind { Some(hop) } else { None }
    }

    /// A hop's direction in the order in which the link is followed.
    pub fn heading(&self, hop: &Hop) -> Direction {
        if self.reversed { hop.direction.reversed() } else { hop.direction }
    }

    /// A test that all its relationships pass.
    pub fn types(&self) -> Option<&LabelTest> {
        match &self.kind {
            LinkKind::Hop(hop) => hop.types.as_ref(),
            LinkKind::Repeat(repeat) if let [hop] = &repeat.hops[..] => hop.types.as_ref(),
            _ => None,
        }
    }

    /// Whether Cypher-morphism could ever keep the two from matching together.
    pub fn may_clash(&self, other: &Self) -> bool {
        let overlap =
            self.types().zip(other.types()).is_none_or(|(one, other)| one.may_share_type(other));
        let is_rival =
            self.relationships != other.relationships && !self.apart.contains(other.relationships);
        self.unique && other.unique && overlap && is_rival
    }

    pub fn set_apart(&mut self, other: &mut Self) {
        self.apart.insert(other.relationships);
        other.apart.insert(self.relationships);
    }

    /// The slots that it binds, apart from `to`.
    pub fn binds(&self) -> impl Iterator<Item = Slot> {
        let (exports, interior): (&[_], &[_]) = match &self.kind {
            LinkKind::Repeat(repeat) => (&repeat.exports, &[]),
            LinkKind::Select(select) => (&[], &select.interior),
            LinkKind::Hop(_) | LinkKind::Regular(_) => (&[], &[]),
        };
        let exports = exports.iter().map(|(slot, _)| *slot);
        exports.chain(interior.iter().copied()).chain([self.relationships])
    }

    /// The repetition, if a breadth-first search finds its shortest matches.
    pub fn searchable(&mut self) -> Option<&mut Repeat> {
        let LinkKind::Repeat(repeat) = &mut self.kind else { return None };
        (self.known.is_none() && repeat.hops.len() == 1 && repeat.bounds.min <= 1).then_some(repeat)
    }
}
