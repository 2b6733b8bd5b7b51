//! Finds the assignments that make a formula true in a graph.

use std::collections::BTreeSet;

use cydiff_model::{Graph, Name, Node, NodeId, Relationship, Value};
use itertools::Itertools;

use crate::Result;
use crate::formula::Formula;
use crate::query::{Edge, Key};
use crate::relation::{Element, Relation};

pub fn answers(formula: &Formula, variables: &[&Name], graph: &Graph) -> Result<Vec<Vec<Value>>> {
    let found = Structure { graph }.satisfying(formula, variables)?;
    let node = |id| Value::Node(NodeId(id));
    Ok(found.into_iter().map(|row| row.into_iter().map(node).collect()).collect())
}

struct Structure<'a> {
    graph: &'a Graph,
}

impl Structure<'_> {
    /// The tuples of nodes that satisfy a formula with no other free variables.
    fn satisfying(&self, formula: &Formula, variables: &[&Name]) -> Result<BTreeSet<Vec<Element>>> {
        let found = self.extend(&Relation::truth(), formula)?;
        Ok(self.assign(found, variables.iter().copied())?.values(variables).collect())
    }

    /// All the ways to extend the known assignments so that the formula is true.
    fn extend(&self, known: &Relation, formula: &Formula) -> Result<Relation> {
        match formula {
            Formula::Node(x) => known.join(&self.nodes(x, |_| true)?),
            Formula::Label(label, x) => {
                known.join(&self.nodes(x, |node| node.labels.contains(label))?)
            }
            Formula::Data(key, x, value) => {
                known.join(&self.nodes(x, |node| is_equal(datum(node, key), value))?)
            }
            Formula::Edge(edge, x, y) => known.join(&self.edges(edge, x, y)?),
            Formula::Equal(x, y) => known
                .join(&Relation::atom(&[x, y], self.graph.nodes.keys().map(|id| vec![id.0; 2]))?),
            Formula::Different(r, s) => {
                let rows = known.rows.iter().zip(known.values(&[r, s]));
                let kept = rows.filter(|(_, pair)| pair.first() != pair.last());
                Relation::new(known.variables.clone(), kept.map(|(row, _)| row.clone()))
            }
            Formula::And(parts) => {
                parts.iter().try_fold(known.clone(), |known, part| self.extend(&known, part))
            }
            Formula::Or(parts) => {
                let none = Relation::new(known.variables.clone(), std::iter::empty())?;
                parts
                    .iter()
                    .try_fold(none, |found, part| self.either(found, self.extend(known, part)?))
            }
            Formula::Exists(x, body) => self.assign(self.extend(known, body)?, [x])?.without(x),
            Formula::Closure { binds: [u, v], step, ends: [x, y] } => {
                known.join(&Relation::atom(&[x, y], closure(self.satisfying(step, &[u, v])?))?)
            }
        }
    }

    /// Lets each of these variables that is not yet assigned be any node.
    fn assign<'n>(
        &self,
        mut relation: Relation,
        variables: impl IntoIterator<Item = &'n Name>,
    ) -> Result<Relation> {
        for variable in variables {
            if !relation.variables.contains(variable) {
                relation = relation.join(&self.nodes(variable, |_| true)?)?;
            }
        }
        Ok(relation)
    }

    fn either(&self, left: Relation, right: Relation) -> Result<Relation> {
        let left = self.assign(left, &right.variables)?;
        left.union(&self.assign(right, &left.variables)?)
    }

    fn nodes(&self, x: &Name, holds: impl Fn(&Node) -> bool) -> Result<Relation> {
        let nodes = self.graph.nodes.iter().filter(|(_, node)| holds(node));
        Relation::atom(&[x], nodes.map(|(id, _)| vec![id.0]))
    }

    fn edges(&self, edge: &Edge, x: &Name, y: &Name) -> Result<Relation> {
        let fits = |relationship: &Relationship| {
            let has = |(key, value): &(Name, _)| is_equal(relationship.properties.get(key), value);
            edge.label.iter().all(|label| *label == relationship.label)
                && edge.properties.iter().all(has)
        };
        let arguments = [x, y].into_iter().chain(&edge.identity).collect_vec();
        let found = self.graph.relationships.iter().filter(|(_, relationship)| fits(relationship));
        let tuples =
            found.map(|(id, it)| [it.source.0, it.target.0, id.0][..arguments.len()].to_vec());
        Relation::atom(&arguments, tuples)
    }
}

/// The pairs that one or more steps join.
fn closure(steps: BTreeSet<Vec<Element>>) -> impl Iterator<Item = Vec<Element>> {
    let successors = steps.into_iter().map(|step| (step[0], step[1])).into_group_map();
    successors.keys().copied().collect_vec().into_iter().flat_map(move |start| {
        let (mut reached, mut waiting) = (BTreeSet::new(), vec![start]);
        while let Some(node) = waiting.pop() {
            let next = successors.get(&node).into_iter().flatten();
            waiting.extend(next.filter(|&&next| reached.insert(next)));
        }
        reached.into_iter().map(move |end| vec![start, end])
    })
}

fn datum<'a>(node: &'a Node, key: &Key) -> Option<&'a Value> {
    match key {
        Key::Name(name) => node.properties.get(name),
        Key::Position(position) => node.properties.values().nth(position - 1),
    }
}

/// Whether a property is there and equals a constant: null, a boolean, a number or a string.
fn is_equal(property: Option<&Value>, constant: &Value) -> bool {
    match (property, constant) {
        (Some(Value::Float(left)), Value::Float(right)) => left == right,
        (Some(Value::Integer(integer)), Value::Float(float))
        | (Some(Value::Float(float)), Value::Integer(integer)) => {
            float.fract() == 0.0 && *float as i128 == i128::from(*integer)
        }
        _ => property == Some(constant),
    }
}
