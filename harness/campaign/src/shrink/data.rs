//! Simpler graphs, parameters and values.

use cydiff_model::{Graph, Map, Node, NodeId, Value};
use cydiff_syntax::ast::{Expr, ExprKind, Statement};
use itertools::{Itertools, chain};

use super::expressions::written;
use super::{Simplify, changed, cuts, fewer};
use crate::tree::Part;

/// A graph with more nodes has too many pairs of them to try joining each.
const MOST_JOINED: usize = 8;

pub(super) type Graphs<'a> = Box<dyn Iterator<Item = Graph> + 'a>;

/// Without some nodes, or without some relationships.
pub(super) fn smaller_graphs(graph: &Graph) -> Graphs<'_> {
    let without_nodes = cuts(graph.nodes.len()).map(|cut| {
        changed(graph, |Graph { nodes, relationships }| {
            let mut positions = 0..;
            nodes.retain(|_, _| !positions.next().is_some_and(|position| cut.contains(&position)));
            relationships.retain(|_, kept| {
                nodes.contains_key(&kept.source) && nodes.contains_key(&kept.target)
            });
        })
    });
    let without_relationships = cuts(graph.relationships.len()).map(|cut| {
        let gone = graph.relationships.keys().skip(cut.start).take(cut.len());
        changed(graph, |smaller| gone.for_each(|id| drop(smaller.relationships.remove(id))))
    });
    Box::new(without_nodes.chain(without_relationships))
}

/// Without any properties or labels, or without one key or one label throughout.
pub(super) fn barer_graphs(graph: &Graph) -> Graphs<'_> {
    let keys = maps(&mut graph.clone()).flat_map(|map| map.keys().cloned()).unique().collect_vec();
    let labels = graph.nodes.values().flat_map(|node| &node.labels).unique();
    Box::new(chain!(
        [
            changed(graph, |graph| maps(graph).for_each(Map::clear)),
            changed(graph, |graph| graph.nodes.values_mut().for_each(|node| node.labels.clear())),
        ],
        keys.into_iter()
            .map(|key| changed(graph, |graph| maps(graph).for_each(|map| drop(map.remove(&key))))),
        labels.map(|label| {
            changed(graph, |graph| {
                graph.nodes.values_mut().for_each(|node| _ = node.labels.remove(label))
            })
        }),
    ))
}

/// With two nodes joined, a loop opened, one node's label gone, or a single relationship type.
pub(super) fn reshaped_graphs(graph: &Graph) -> Graphs<'_> {
    let pairs = graph.nodes.keys().take(MOST_JOINED).permutations(2);
    let joined = pairs.map(|pair| changed(graph, |graph| join(graph, *pair[0], *pair[1])));
    let loops = graph.relationships.iter().filter(|(_, step)| step.source == step.target);
    let opened = loops.map(|(id, step)| {
        changed(graph, |graph| {
            let end = NodeId(graph.nodes.keys().last().map_or(0, |last| last.0 + 1));
            let labels = graph.nodes[&step.source].labels.clone();
            graph.nodes.insert(end, Node { labels, ..Node::default() });
            graph.relationships.entry(*id).and_modify(|step| step.target = end);
        })
    });
    let labelled =
        graph.nodes.iter().flat_map(|(id, node)| node.labels.iter().map(move |label| (id, label)));
    let unlabelled = labelled.map(|(id, label)| {
        changed(graph, |graph| _ = graph.nodes.get_mut(id).map(|node| node.labels.remove(label)))
    });
    let first_type = graph.relationships.values().map(|step| &step.label).min();
    let alike = first_type.map(|label| {
        changed(graph, |graph| {
            graph.relationships.values_mut().for_each(|step| step.label = label.clone())
        })
    });
    Box::new(chain!(joined, opened, unlabelled, alike))
}

fn join(graph: &mut Graph, kept: NodeId, gone: NodeId) {
    graph.nodes.remove(&gone);
    let ends =
        graph.relationships.values_mut().flat_map(|step| [&mut step.source, &mut step.target]);
    ends.filter(|end| **end == gone).for_each(|end| *end = kept);
}

pub(super) fn graphs_with_simpler_values(graph: &Graph) -> Graphs<'_> {
    let all = maps(&mut graph.clone()).map(|map| map.clone()).collect_vec();
    Box::new(all.into_iter().enumerate().flat_map(move |(position, map)| {
        simpler_maps(&map).into_iter().map(move |simpler| {
            changed(graph, |graph| {
                maps(graph).skip(position).take(1).for_each(|map| map.clone_from(&simpler))
            })
        })
    }))
}

fn maps(graph: &mut Graph) -> impl Iterator<Item = &mut Map> {
    let of_nodes = graph.nodes.values_mut().map(|node| &mut node.properties);
    of_nodes.chain(graph.relationships.values_mut().map(|step| &mut step.properties))
}

pub(super) fn simpler_maps(map: &Map) -> Vec<Map> {
    let entries = map.clone().into_iter().collect_vec();
    let simpler = map.iter().flat_map(|(key, value)| {
        let put = |value| changed(map, |map| drop(map.insert(key.clone(), value)));
        value.simpler().into_iter().map(put)
    });
    fewer(&entries).map(Map::from_iter).chain(simpler).collect()
}

pub(super) fn with_parameters_inlined(
    statement: &Statement,
    params: &Map,
) -> impl Iterator<Item = Statement> {
    params.iter().filter_map(|(name, value)| {
        let (parameter, value) = (Expr::from(ExprKind::Parameter(name.clone())), written(value)?);
        Some(changed(statement, |statement| {
            statement.each(|expr: &mut Expr| {
                if *expr == parameter {
                    *expr = value.clone();
                }
            });
        }))
    })
}

impl Simplify for Value {
    fn simpler(&self) -> Vec<Self> {
        match self {
            Self::Boolean(_) | Self::Null => Vec::new(),
            Self::Integer(integer) => {
                let sign = integer.signum();
                [0, 1, sign, 2, sign << 31, integer / 10].map(Self::Integer).into()
            }
            Self::Float(float) => {
                let floats =
                    [0.0, 1.0, 0.5, float.trunc()].into_iter().filter(|float| float.is_finite());
                chain([0, 1, *float as i64].map(Self::Integer), floats.map(Self::Float)).collect()
            }
            Self::String(text) => {
                let characters = text.chars().collect_vec();
                let shorter = fewer(&characters).map(|rest| String::from_iter(rest).into());
                chain(shorter, ["a".into()]).collect()
            }
            Self::List(items) => {
                let simpler = items.iter().enumerate().flat_map(|(position, item)| {
                    let put = move |item| changed(&items.to_vec(), |items| items[position] = item);
                    item.simpler().into_iter().map(put)
                });
                chain(fewer(items), simpler).take(200).map(Self::from).collect()
            }
            Self::Map(map) => simpler_maps(map).into_iter().map(Self::from).collect(),
            _ => vec![Self::Integer(0)],
        }
    }
}
