//! Patterns to match, drawn by walking the graph so that most have a match.

mod element;
mod figure;
mod label;
mod regular;
mod repetition;

use cydiff_model::{Feature, Name, NodeId, Paths, RelationshipId};
use cydiff_syntax::ast::{Direction, Element, Group, Pattern};

use crate::Focus;
use crate::builder::Builder;
use crate::types::*;

/// Where patterns stand, which decides what they may hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Place {
    #[default]
    Match,
    /// A pattern as a condition. It binds nothing.
    Predicate,
    Comprehension,
    /// The definition of a named path predicate.
    Definition,
}

/// Neo4j does not let one `MATCH` mix the older and the newer ways to repeat a relationship.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Style {
    /// `-[*1..2]->` and `shortestPath`
    #[default]
    Starred,
    /// `-->{1,2}`, groups and selectors
    Quantified,
    /// `-/…/-`
    Regular,
}

/// The walk through the graph that the patterns of one `MATCH` describe.
#[derive(Clone, Debug, Default)]
pub struct Trail {
    place: Place,
    style: Style,
    /// Unknown once the pattern has left the graph behind.
    at: Option<NodeId>,
    used: Vec<RelationshipId>,
    /// The variables from this index of the scope on are bound by these patterns.
    first_own: usize,
    /// The earlier relationship variables that these patterns name. Each may stand only once.
    reused: Vec<Name>,
    /// Whether an element must not name a variable that is already bound.
    is_sealed: bool,
    /// The percentage of new elements that get a variable.
    naming: usize,
}

impl Builder<'_> {
    /// One pattern or, in a `MATCH`, perhaps several. Their variables come into scope.
    pub fn patterns(&mut self, place: Place) -> Vec<Pattern> {
        self.start_trail(place);
        let selective = if place == Place::Match { self.selective_pattern() } else { None };
        let is_first =
            place == Place::Match && self.trail.style == Style::Starred && self.scope.is_empty();
        let special =
            selective.map(|pattern| vec![pattern]).or_else(|| is_first.then(|| self.figure())?);
        let mut patterns = special.unwrap_or_else(|| self.tuple());
        if self.trail.style == Style::Starred && place == Place::Match && self.dice.chance(7) {
            patterns
                .extend(self.has(Feature::PatternTuples).then(|| self.shortest_path()).flatten());
        }
        self.reveal(self.trail.first_own);
        patterns
    }

    fn start_trail(&mut self, place: Place) {
        let is_due = self.focus == Focus::PathPatterns && self.scope.is_empty();
        let style = match place {
            Place::Definition => Style::Starred,
            _ if self.uses(Feature::PathPatterns, if is_due { 100 } else { 60 }) => Style::Regular,
            Place::Match if self.uses(Feature::QuantifiedPaths, 40) => Style::Quantified,
            _ => Style::Starred,
        };
        let namings = self.if_terse([75, 100, 50, 25], [75, 90, 50, 100]);
        let naming = if place == Place::Predicate { 0 } else { self.dice.one_of(&namings) };
        let first_own = self.scope.len();
        self.trail = Trail { place, style, first_own, naming, ..Trail::default() };
    }

    fn tuple(&mut self) -> Vec<Pattern> {
        let mut patterns = vec![self.pattern()];
        let (most, percent) = if self.is_sprawling { (5, 50) } else { (3, self.if_terse(24, 18)) };
        while self.trail.place == Place::Match
            && patterns.len() < most
            && self.uses(Feature::PatternTuples, percent)
            && (self.sees(NODE) || self.estimate.fits(self.estimate.nodes))
        {
            patterns.push(self.pattern());
        }
        patterns
    }

    fn pattern(&mut self) -> Pattern {
        let is_plain = self.trail.place == Place::Match && self.trail.style == Style::Starred;
        let least = usize::from(!is_plain && self.trail.place != Place::Definition);
        let is_long = self.is_sprawling && is_plain;
        let hops: &[usize] = match is_long {
            _ if self.is_terse => &[9, 10, 2],
            true => &[2, 6, 6, 3, 2, 2, 2, 1],
            false => &[26, 50, 19, 4, 1],
        };
        let hops = self.dice.count(hops).max(least);
        let first_own = self.scope.len();
        let mut elements = self.chain(least, hops);
        if self.trail.style == Style::Quantified && self.dice.chance(10) {
            elements = vec![Element::Group(self.parenthesized(elements, first_own))];
        }
        let is_pair = self.trail.style == Style::Regular
            && self.language.rulings.paths == Paths::Reachability;
        let may_name = matches!(self.trail.place, Place::Match | Place::Comprehension) && !is_pair;
        let percent = if is_plain && !self.is_terse { 10 } else { 28 };
        let is_named = may_name && self.uses(Feature::NamedPaths, percent);
        Pattern {
            variable: is_named.then(|| self.bind_later(PATH)),
            elements,
            ..Pattern::default()
        }
    }

    /// A node, then `least` to `most` links, each with the node that follows it.
    fn chain(&mut self, least: usize, most: usize) -> Vec<Element> {
        let mut elements = vec![self.first_node(most > 0)];
        for hop in 0..most {
            let has_room = self.estimate.fits(self.estimate.degree(Direction::Right));
            let is_promising = has_room && (self.can_step() || self.dice.chance(12));
            if hop >= least && !is_promising {
                break;
            }
            elements.push(self.link(hop == 0));
            elements.push(self.next_node());
        }
        // The bound end is not always the one that is written first.
        if self.estimate.fits(self.estimate.nodes) && self.dice.chance(20) {
            mirror(&mut elements);
        }
        elements
    }

    fn link(&mut self, is_first: bool) -> Element {
        let style = self.trail.style;
        let percent = if is_first { 100 } else { 25 };
        let special = match style {
            Style::Regular if self.dice.chance(percent) => Some(self.regular()),
            Style::Quantified if self.dice.chance(percent * 4 / 5) => self.quantified_link(),
            Style::Starred if self.trail.place != Place::Definition && self.dice.chance(20) => {
                self.variable_length()
            }
            _ => None,
        };
        special.unwrap_or_else(|| self.relationship())
    }

    /// `(elements WHERE filter)`, where the filter sees what is bound from `first_own` on.
    fn parenthesized(&mut self, elements: Vec<Element>, first_own: usize) -> Group {
        let filter = self.has(Feature::InlineWhere).then(|| {
            self.locally(|it| {
                it.scope[it.trail.first_own..first_own]
                    .iter_mut()
                    .for_each(|it| it.is_hidden = true);
                it.plainly(Self::filter)
            })
        });
        Group { elements, filter, ..Group::default() }
    }
}

/// Writes a chain of nodes and single relationships from its other end.
pub fn mirror(elements: &mut [Element]) {
    let is_simple = |element: &Element| match element {
        Element::Relationship(link) => link.length.is_none() && link.quantifier.is_none(),
        other => matches!(other, Element::Node(_)),
    };
    if !elements.iter().all(is_simple) {
        return;
    }
    elements.reverse();
    for element in elements {
        if let Element::Relationship(relationship) = element {
            relationship.direction = relationship.direction.reversed();
        }
    }
}
