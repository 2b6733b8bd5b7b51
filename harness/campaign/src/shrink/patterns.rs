//! Simpler patterns.

use cydiff_syntax::ast::*;
use itertools::{Itertools, chain};

use super::{Simplify, changed, fewer, some_of};
use crate::tree::parts_of;

impl Simplify for Pattern {
    fn simpler(&self) -> Vec<Self> {
        let shorter = shorter(&self.elements).into_iter();
        let mirrored = self.elements.iter().rev().cloned().map(mirrored).collect();
        chain!(
            [Self { selector: None, ..self.clone() }, Self { variable: None, ..self.clone() }],
            chain(shorter, [mirrored]).map(|elements| Self { elements, ..self.clone() }),
        )
        .collect()
    }
}

/// Without a run of elements, or with a group's elements in its place.
fn shorter(elements: &[Element]) -> Vec<Vec<Element>> {
    let splice =
        |start, inner: &[Element], end| [&elements[..start], inner, &elements[end..]].concat();
    let runs = (0..=elements.len())
        .tuple_combinations()
        .filter(|(start, end)| end - start < elements.len());
    let runs = runs.sorted_by_key(|(start, end)| std::cmp::Reverse(end - start));
    let mut shorter = runs.map(|(start, end)| splice(start, &[], end)).collect_vec();
    for (position, element) in elements.iter().enumerate() {
        if let Element::Group(Group { elements: inner, .. }) = element {
            let (start, end) = (position.saturating_sub(1), elements.len().min(position + 2));
            shorter.push(splice(start, inner, end));
            shorter.extend(
                inner.get(1..inner.len() - 1).map(|hops| splice(position, hops, position + 1)),
            );
        }
    }
    shorter.retain(|elements| is_spelt_in_full(elements));
    shorter
}

/// The grammar lets node patterns be left out or doubled, but few engines do.
fn is_spelt_in_full(elements: &[Element]) -> bool {
    let edges = chain!([None], elements.iter().map(Some), [None]);
    let is_node = |element| matches!(element, Some(&Element::Node(_)));
    let is_hop =
        |element| matches!(element, Some(&Element::Relationship(_) | &Element::Regular(..)));
    edges.tuple_windows().all(|(left, right)| match is_hop(left) || is_hop(right) {
        true => is_node(left) || is_node(right),
        false => !(is_node(left) && is_node(right)),
    })
}

fn mirrored(mut element: Element) -> Element {
    if let Element::Relationship(RelationshipPattern { direction, .. })
    | Element::Regular(direction, _) = &mut element
    {
        *direction = direction.reversed();
    }
    element
}

impl Simplify for Element {
    fn simpler(&self) -> Vec<Self> {
        let own: Vec<Self> = match self {
            Self::Node(_) => Vec::new(),
            Self::Relationship(step) => {
                step.simpler().into_iter().map(Self::Relationship).collect()
            }
            Self::Group(group) => group.simpler().into_iter().map(Self::Group).collect(),
            Self::Regular(direction, path) => {
                let plain = RelationshipPattern { direction: *direction, ..Default::default() };
                vec![Self::Relationship(plain), Self::Regular(Direction::Right, path.clone())]
            }
        };
        chain(barer(self).into_iter().flatten(), own).collect()
    }
}

/// A node or a relationship without some of its predicates, or without its name.
fn barer(element: &Element) -> Option<Vec<Element>> {
    let properties = parts_of(&mut element.clone())?.properties.clone();
    let edit = |change: &dyn Fn(crate::tree::ElementParts<'_>)| {
        changed(element, |element| parts_of(element).into_iter().for_each(change))
    };
    let mut barer = vec![
        edit(&|parts| (*parts.labels, *parts.properties, *parts.filter) = (None, None, None)),
        edit(&|parts| *parts.filter = None),
        edit(&|parts| *parts.properties = None),
        edit(&|parts| *parts.labels = None),
        edit(&|parts| *parts.variable = None),
    ];
    for map in properties.iter().flat_map(smaller_maps) {
        barer.push(edit(&|parts| *parts.properties = Some(map.clone())));
    }
    Some(barer)
}

fn smaller_maps(map: &Expr) -> Vec<Expr> {
    let ExprKind::Map(entries) = &map.kind else { return Vec::new() };
    some_of(entries).map(|entries| ExprKind::Map(entries).into()).collect()
}

impl Simplify for RelationshipPattern {
    fn simpler(&self) -> Vec<Self> {
        chain!(
            self.length.simpler().into_iter().map(|length| Self { length, ..self.clone() }),
            self.quantifier
                .simpler()
                .into_iter()
                .map(|quantifier| Self { quantifier, ..self.clone() }),
            [Direction::Right, Direction::Left].map(|direction| Self { direction, ..self.clone() }),
        )
        .collect()
    }
}

impl Simplify for Group {
    fn simpler(&self) -> Vec<Self> {
        chain!(
            [Self { filter: None, ..self.clone() }, Self { variable: None, ..self.clone() }],
            shorter(&self.elements).into_iter().map(|elements| Self { elements, ..self.clone() }),
            self.quantifier
                .simpler()
                .into_iter()
                .map(|quantifier| Self { quantifier, ..self.clone() }),
        )
        .collect()
    }
}

impl Simplify for Option<Bounds> {
    fn simpler(&self) -> Vec<Self> {
        let Some(Bounds { min, max }) = *self else { return Vec::new() };
        let lower = max.map(|max| max.saturating_sub(1));
        let bounds =
            [(1, None), (min, Some(min)), (1, max), (min.saturating_sub(1), max), (min, lower)];
        chain([None], bounds.map(|(min, max)| Some(Bounds { min, max }))).collect()
    }
}

impl Simplify for LabelExpr {
    fn simpler(&self) -> Vec<Self> {
        let within = |operands: &[Self], join: fn(Vec<Self>) -> Self| {
            let rest = fewer(operands).filter(|rest| rest.len() > 1).map(join);
            chain(operands.to_vec(), rest).collect()
        };
        match self {
            Self::Label(_) | Self::Wildcard => Vec::new(),
            Self::Not(operand) => vec![(**operand).clone()],
            Self::And(operands) => within(operands, Self::And),
            Self::Or(operands) => within(operands, Self::Or),
        }
    }
}

impl Simplify for PathExpr {
    fn simpler(&self) -> Vec<Self> {
        let within = |parts: &[Self], join: fn(Vec<Self>) -> Self| {
            chain(parts.to_vec(), fewer(parts).filter(|rest| rest.len() > 1).map(join)).collect()
        };
        let own = match self {
            Self::Type(_) | Self::Any | Self::Reference(_) => Vec::new(),
            Self::Node { labels, properties } => vec![
                Self::Node { labels: None, properties: properties.clone() },
                Self::Node { labels: labels.clone(), properties: None },
            ],
            Self::Sequence(parts) => within(parts, Self::Sequence),
            Self::Alternative(parts) => within(parts, Self::Alternative),
            Self::Repeat { body, min, .. } => vec![
                (**body).clone(),
                Self::Sequence(vec![(**body).clone(); 2]),
                Self::Repeat { body: body.clone(), min: min.clone(), max: None },
            ],
            Self::Directed(_, body) => vec![(**body).clone()],
            Self::Constrained(body, map) => {
                let smaller = smaller_maps(map).into_iter();
                chain([(**body).clone()], smaller.map(|map| Self::Constrained(body.clone(), map)))
                    .collect()
            }
        };
        chain([Self::Any], own).collect()
    }
}
