//! Prints patterns, label expressions and path expressions.

use std::fmt::{Display, Formatter, Result, from_fn};

use cydiff_model::Value;

use super::{Spaced, after, enclosed, joined, name, parenthesized};
use crate::ast::*;

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        self.variable.iter().try_for_each(|variable| write!(f, "{variable} = "))?;
        let elements = elements(&self.elements);
        match &self.selector {
            None => elements.fmt(f),
            Some(call @ (Selector::ShortestPath | Selector::AllShortestPaths)) => {
                write!(f, "{call}({elements})")
            }
            Some(selector) => write!(f, "{selector} {elements}"),
        }
    }
}

impl Display for Selector {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Any(count) if integer(count) == Some(1) => f.write_str("ANY"),
            Self::Any(count) => write!(f, "ANY {count}"),
            Self::Shortest(count) if integer(count) == Some(1) => f.write_str("ANY SHORTEST"),
            Self::Shortest(count) => write!(f, "SHORTEST {count}"),
            Self::ShortestGroups(count) if integer(count) == Some(1) => f.write_str("ALL SHORTEST"),
            Self::ShortestGroups(count) => write!(f, "SHORTEST {count} GROUPS"),
            Self::All => f.write_str("ALL"),
            Self::ShortestPath => f.write_str("shortestPath"),
            Self::AllShortestPaths => f.write_str("allShortestPaths"),
        }
    }
}

fn elements(elements: &[Element]) -> impl Display {
    let is_parenthesized = |element: &_| matches!(element, Element::Node(_) | Element::Group(_));
    let runs =
        elements.chunk_by(move |left, right| is_parenthesized(left) != is_parenthesized(right));
    joined(runs.map(|run| joined(run, "")), " ")
}

impl Display for Element {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Node(node) => node.fmt(f),
            Self::Relationship(relationship) => relationship.fmt(f),
            Self::Group(group) => group.fmt(f),
            Self::Regular(direction, path) => arrow(f, *direction, format_args!("/{path}/")),
        }
    }
}

impl Display for NodePattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        node(f, self, self.labels.as_ref().map(node_labels))
    }
}

fn node(f: &mut Formatter<'_>, node: &NodePattern, labels: Option<impl Display>) -> Result {
    let NodePattern { variable, properties, filter, .. } = node;
    write!(f, "({}{}", after("", variable), after(":", &labels))?;
    predicates(f, variable.is_some() || labels.is_some(), properties, filter)?;
    f.write_str(")")
}

/// A pattern of `INSERT`, which joins labels only with `&`.
pub(super) fn inserted(pattern: &Pattern) -> impl Display {
    from_fn(move |f| {
        pattern.variable.iter().try_for_each(|variable| write!(f, "{variable} = "))?;
        pattern.elements.iter().try_for_each(|element| match element {
            Element::Node(it) => node(f, it, it.labels.as_ref()),
            other => other.fmt(f),
        })
    })
}

impl Display for RelationshipPattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let Self { variable, labels, length, properties, filter, .. } = self;
        let started = variable.is_some() || labels.is_some() || length.is_some();
        let inside = from_fn(|f| {
            write!(f, "{}{}", after("", variable), after(":", labels))?;
            after("*", &length.map(length_range)).fmt(f)?;
            predicates(f, started, properties, filter)
        });
        let has_brackets = started || properties.is_some() || filter.is_some();
        arrow(f, self.direction, enclosed(has_brackets, ['[', ']'], inside))?;
        after("", &self.quantifier).fmt(f)
    }
}

impl Display for Group {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str("(")?;
        self.variable.iter().try_for_each(|variable| write!(f, "{variable} = "))?;
        let (filter, quantifier) = (after(" WHERE ", &self.filter), after("", &self.quantifier));
        write!(f, "{}{filter}){quantifier}", elements(&self.elements))
    }
}

/// As a quantifier.
impl Display for Bounds {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match (self.min, self.max) {
            (0, None) => f.write_str("*"),
            (1, None) => f.write_str("+"),
            (min, Some(max)) if min == max => write!(f, "{{{min}}}"),
            (min, max) => write!(f, "{{{min},{}}}", after("", &max)),
        }
    }
}

fn length_range(bounds: Bounds) -> impl Display {
    from_fn(move |f| match (bounds.min, bounds.max) {
        (1, None) => Ok(()),
        (min, Some(max)) if min == max => min.fmt(f),
        (min, max) => write!(f, "{min}..{}", after("", &max)),
    })
}

fn arrow(f: &mut Formatter<'_>, direction: Direction, inside: impl Display) -> Result {
    match direction {
        Direction::Right => write!(f, "-{inside}->"),
        Direction::Left => write!(f, "<-{inside}-"),
        Direction::Either => write!(f, "-{inside}-"),
    }
}

fn predicates(
    f: &mut Formatter<'_>,
    started: bool,
    properties: &Option<Expr>,
    filter: &Option<Expr>,
) -> Result {
    let mut parts = Spaced { f, started };
    parts.part("", properties.as_ref())?;
    parts.part("WHERE ", filter.as_ref())
}

/// `A:B` where it will do, since every engine reads that.
pub(super) fn node_labels(labels: &LabelExpr) -> impl Display {
    from_fn(move |f| match labels {
        LabelExpr::And(all) if all.iter().all(|part| matches!(part, LabelExpr::Label(_))) => {
            joined(all, ":").fmt(f)
        }
        _ => labels.fmt(f),
    })
}

/// Without the leading colon.
impl Display for LabelExpr {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let tightness = |labels: &Self| match labels {
            Self::Or(_) => 0,
            Self::And(_) => 1,
            Self::Not(_) => 2,
            Self::Label(_) | Self::Wildcard => 3,
        };
        let operand = |part| parenthesized(tightness(part) <= tightness(self), part);
        match self {
            Self::Label(label) => name(label).fmt(f),
            Self::Wildcard => f.write_str("%"),
            Self::Not(inner) => write!(f, "!{}", operand(inner)),
            Self::And(parts) => joined(parts.iter().map(operand), "&").fmt(f),
            Self::Or(parts) => joined(parts.iter().map(operand), "|").fmt(f),
        }
    }
}

impl Display for PathExpr {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let tightness = |path: &Self| match path {
            Self::Sequence(_) => 0,
            Self::Alternative(_) => 1,
            Self::Repeat { .. } => 2,
            Self::Directed(..) => 3,
            _ => 4,
        };
        let operand = |part| enclosed(tightness(part) <= tightness(self), ['[', ']'], part);
        match self {
            Self::Type(label) => write!(f, ":{}", name(label)),
            Self::Any => f.write_str("-"),
            Self::Node { labels, properties } => {
                write!(f, "({}", after(":", &labels.as_ref().map(node_labels)))?;
                predicates(f, labels.is_some(), properties, &None)?;
                f.write_str(")")
            }
            Self::Reference(predicate) => write!(f, "~{predicate}"),
            Self::Sequence(parts) => joined(parts.iter().map(operand), " ").fmt(f),
            Self::Alternative(parts) => joined(parts.iter().map(operand), "|").fmt(f),
            Self::Repeat { body, min, max } => match (integer(min), max.as_ref().map(integer)) {
                (Some(0), None) => write!(f, "{}*", operand(body)),
                (Some(1), None) => write!(f, "{}+", operand(body)),
                (Some(0), Some(Some(1))) => write!(f, "{}?", operand(body)),
                _ => write!(f, "{}*{min}..{}", operand(body), after("", max)),
            },
            Self::Directed(Direction::Right, body) => write!(f, "{}>", operand(body)),
            Self::Directed(Direction::Left, body) => write!(f, "<{}", operand(body)),
            Self::Directed(Direction::Either, body) => write!(f, "<{}>", operand(body)),
            Self::Constrained(body, properties) => write!(f, "[{body} {properties}]"),
        }
    }
}

fn integer(expr: &Expr) -> Option<i64> {
    match expr.kind {
        ExprKind::Literal(Value::Integer(integer)) => Some(integer),
        _ => None,
    }
}
