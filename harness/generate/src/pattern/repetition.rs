//! Variable lengths, quantifiers, and the selectors that choose among their matches.

use cydiff_model::{Feature, Morphism, RepeatedRelationshipList};
use cydiff_syntax::ast::{
    Bounds, Direction, Element, Expr, Group, Pattern, RelationshipPattern, Selector, Variable,
};

use super::{Place, Style};
use crate::builder::Builder;
use crate::types::*;

impl Builder<'_> {
    /// The paths from one node that have at most `longest` relationships.
    pub fn paths(&self, direction: Direction, longest: Option<u64>) -> f64 {
        self.estimate.paths(direction, longest, self.language.rulings.morphism == Morphism::Walks)
    }

    /// How often to repeat something of `length` relationships. The rows grow to match.
    fn bounds(&mut self, direction: Direction, length: u64) -> Option<Bounds> {
        let min =
            self.pick(&[(6, true, 1), (3, self.has(Feature::ZeroLength), 0), (2, true, 2)])?;
        let first = self.dice.count(&[5, 2, 4, 1]);
        let maxima = [None, Some(3), Some(2), Some(1)].into_iter().skip(first);
        let growth = |max: Option<u64>| self.paths(direction, max.map(|max| max * length));
        let max = maxima
            .filter(|max| max.is_some() || self.has(Feature::UnboundedLength))
            .find(|&max| self.estimate.fits(growth(max)))?;
        self.estimate.multiply(growth(max) + f64::from(min == 0));
        let min = min.min(max.unwrap_or(min));
        // The walk has taken one step, so it no longer shows where a longer match ends.
        self.trail.at = self.trail.at.filter(|_| min <= 1);
        Some(Bounds { min, max })
    }

    /// `-[*min..max]->`
    pub(super) fn variable_length(&mut self) -> Option<Element> {
        let mut link = self.starred()?;
        if self.uses(Feature::RelationshipLists, 8) {
            link.variable = self.list_variable_again();
        }
        if link.variable.is_none() && self.uses(Feature::RelationshipLists, self.trail.naming / 2) {
            link.variable = Some(self.bind_later(RELATIONSHIP.list()));
        }
        if let Some(bounds) = &mut link.length
            && self.dice.chance(3)
        {
            let min = u64::from(!self.has(Feature::ZeroLength) || self.dice.chance(50));
            *bounds = Bounds { min: min * 2, max: Some(min) };
        }
        if let Some(bounds) = &mut link.length
            && self.dice.chance(14)
        {
            bounds.max = Some(bounds.max.unwrap_or(bounds.min).min(bounds.min));
        }
        Some(Element::Relationship(link))
    }

    fn starred(&mut self) -> Option<RelationshipPattern> {
        if !self.has(Feature::VariableLength)
            || !self.estimate.fits(self.paths(Direction::Right, Some(1)))
        {
            return None;
        }
        let (link, _) = self.without(&[Feature::LabelExpressions], Self::step);
        let length = self.bounds(link.direction, 1).or(Some(Bounds { min: 1, max: Some(1) }));
        Some(RelationshipPattern { length, ..link })
    }

    /// A list of relationships from an earlier clause or, where the dialect allows, from this one.
    fn list_variable_again(&mut self) -> Option<Variable> {
        let of_type = RELATIONSHIP.list();
        let may_repeat =
            self.language.rulings.repeated_relationship_list != RepeatedRelationshipList::Error;
        let own = self.scope[self.trail.first_own..]
            .iter()
            .find(|it| may_repeat && it.of_type == of_type);
        own.cloned().or_else(|| self.reusable_relationship(of_type)).map(|it| it.variable())
    }

    /// `-->{min,max}` or `((a)-->(b)){min,max}`. Its variables are new, and lists outside.
    pub(super) fn quantified_link(&mut self) -> Option<Element> {
        self.estimate.fits(self.paths(Direction::Either, Some(1))).then_some(())?;
        let (outer, rows) = (self.scope.clone(), self.estimate.load.rows);
        self.scope[self.trail.first_own..].iter_mut().for_each(|binding| binding.is_hidden = true);
        self.trail.is_sealed = true;
        let mut link = if self.dice.chance(55) { self.group() } else { self.relationship() };
        self.trail.is_sealed = false;
        self.estimate.load.rows = rows;

        let own = self.scope.split_off(outer.len());
        self.scope = outer;
        for mut binding in own {
            (binding.of_type, binding.witness, binding.is_hidden) =
                (binding.of_type.list(), None, true);
            self.scope.push(binding);
        }
        let once = Bounds { min: 1, max: Some(1) };
        match &mut link {
            Element::Relationship(link) => {
                link.quantifier = self.bounds(link.direction, 1).or(Some(once))
            }
            Element::Group(group) => {
                let (direction, length) = reach(&group.elements);
                group.quantifier = self.bounds(direction, length).or(Some(once));
            }
            _ => {}
        }
        Some(link)
    }

    fn group(&mut self) -> Element {
        let mut elements = vec![self.new_node()];
        for _ in 0..self.dice.count(&[0, 4, 1]) {
            elements.extend([self.relationship(), self.new_node()]);
        }
        let filter = self.uses(Feature::InlineWhere, 45).then(|| self.plainly(Self::filter));
        Element::Group(Group { elements, filter, ..Group::default() })
    }

    /// A pattern with a selector. Neo4j lets only `shortestPath` share its `MATCH` with others.
    pub(super) fn selective_pattern(&mut self) -> Option<Pattern> {
        let style = self.trail.style;
        match style {
            Style::Starred if self.dice.chance(self.if_terse(8, 5)) => self.shortest_path(),
            Style::Quantified if self.uses(Feature::PathSelectors, 60) => self.selected(),
            _ => None,
        }
    }

    /// Builds a pattern of which at most a few matches are kept for each pair of ends.
    fn thinned(
        &mut self,
        build: impl FnOnce(&mut Self) -> Option<Vec<Element>>,
    ) -> Option<Pattern> {
        let (load, naming) = (self.estimate.load, self.trail.naming);
        self.estimate.enter_subquery();
        self.estimate.load.ceiling *= 3.0;
        let elements = build(self);
        let matches = self.estimate.load.rows.min(self.estimate.nodes * self.estimate.nodes);
        (self.estimate.load, self.trail.naming) = (load, naming);
        self.estimate.multiply(matches);
        let elements = elements?;
        let variable = self.uses(Feature::NamedPaths, 80).then(|| self.bind_later(PATH));
        Some(Pattern { variable, elements, ..Pattern::default() })
    }

    pub(super) fn shortest_path(&mut self) -> Option<Pattern> {
        let is_possible = self.has(Feature::ShortestPath) && self.has(Feature::VariableLength);
        let work = self.estimate.nodes * self.paths(Direction::Either, Some(2));
        (is_possible && self.estimate.affords(work)).then_some(())?;
        let pattern =
            self.thinned(|it| Some(vec![it.first_node(true), it.shortest_link(), it.next_node()]))?;
        let selector = self.dice.chance(50).then_some(Selector::AllShortestPaths);
        Some(Pattern { selector: selector.or(Some(Selector::ShortestPath)), ..pattern })
    }

    pub fn shortest_path_between_variables(&mut self) -> Option<Pattern> {
        let (from, to) = (self.binding(NODE)?, self.binding(NODE)?);
        (from.name != to.name && self.has(Feature::VariableLength)).then_some(())?;
        self.start_trail(Place::Predicate);
        let elements = vec![self.bound_node(&from), self.shortest_link(), self.bound_node(&to)];
        Some(Pattern { selector: Some(Selector::ShortestPath), elements, ..Pattern::default() })
    }

    /// `shortestPath` takes no properties, and no lower bound above 1.
    fn shortest_link(&mut self) -> Element {
        let link = self.starred().unwrap_or_else(|| RelationshipPattern {
            direction: Direction::Right,
            ..RelationshipPattern::default()
        });
        let Bounds { min, max } = link.length.unwrap_or(Bounds { min: 1, max: Some(1) });
        let length = Some(Bounds { min: min.min(1), max });
        Element::Relationship(RelationshipPattern { length, properties: None, ..link })
    }

    fn selected(&mut self) -> Option<Pattern> {
        let pattern = self.thinned(|it| {
            let first_own = it.scope.len();
            let mut elements = vec![it.first_node(true)];
            for _ in 0..it.dice.count(&[0, 6, 1]) {
                // The judge has to tell apart the matches whose inner variables differ.
                let naming = std::mem::replace(&mut it.trail.naming, 20);
                elements.push(it.quantified_link().unwrap_or_else(|| it.relationship()));
                it.trail.naming = naming;
                elements.push(it.next_node());
            }
            Some(if it.dice.chance(20) { vec![it.sub_path(elements, first_own)] } else { elements })
        })?;
        let count = Expr::literal(self.dice.one_of(&[1, 1, 1, 2, 2, 3]));
        let selector = match self.dice.count(&[4, 3, 2, 1]) {
            0 => Selector::ShortestGroups(count),
            1 => Selector::Shortest(count),
            2 => Selector::Any(count),
            _ => Selector::All,
        };
        Some(Pattern { selector: Some(selector), ..pattern })
    }

    /// `(p = elements WHERE filter)`
    fn sub_path(&mut self, elements: Vec<Element>, first_own: usize) -> Element {
        let variable = self.uses(Feature::NamedPaths, 60).then(|| self.bind_later(PATH));
        if let Some(path) = self.scope.last_mut().filter(|_| variable.is_some()) {
            path.is_hidden = false;
        }
        Element::Group(Group { variable, ..self.parenthesized(elements, first_own) })
    }
}

/// The loosest direction among some elements, and their relationships.
fn reach(elements: &[Element]) -> (Direction, u64) {
    let directions = elements.iter().filter_map(|element| match element {
        Element::Relationship(link) => Some(link.direction),
        _ => None,
    });
    let loosest =
        directions.reduce(|left, right| if left == right { left } else { Direction::Either });
    (loosest.unwrap_or_default(), elements.len() as u64 / 2)
}
