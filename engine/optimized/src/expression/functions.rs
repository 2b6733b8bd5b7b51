//! The functions that look at the graph. The rest are the model's leaf functions.

use cydiff_model::{Detail, DisputedValues, Error, ErrorKind, Function, Graphlet, NodeId, Value};

use super::expected;
use crate::budget::{Halt, Result};
use crate::execute::Executor;
use crate::storage::{Entity, Store, narrow};

impl Executor<'_> {
    pub(super) fn function(&self, function: Function, arguments: &[Value]) -> Result<Value> {
        if function == Function::Range {
            self.budget.spend_on_list(range_length(arguments))?;
        }
        let clock = self.settings().clock;
        if self.rules().as_neo4j
            && let Some(dispute) = function.dispute(arguments, clock, DisputedValues::Neo4j)
            && let Some(answer) = dispute.answers.into_iter().next()
        {
            return Ok(answer?);
        }
        if let Some(result) = function.apply(arguments, clock) {
            return Ok(result?);
        }
        match (function, arguments) {
            (Function::Rand, _) => Ok(self.environment.random().into()),
            (Function::Exists, [value]) => Ok((!value.is_null()).into()),
            (_, [Value::Null] | [Value::Null, _] | [_, Value::Null]) => Ok(Value::Null),
            (_, [subject]) => {
                self.inspect(function, subject)?.ok_or_else(|| unsuitable(function.name(), subject))
            }
            (_, [left, right]) => {
                let union = function == Function::GraphletUnion;
                let left = combine_graphlets(self.store, union, None, left)?;
                Ok(combine_graphlets(self.store, union, Some(left), right)?.into())
            }
            _ => Err(Halt::impossible("a function has the wrong number of arguments")),
        }
    }

    /// `None` if the function does not take such a value.
    fn inspect(&self, function: Function, subject: &Value) -> Result<Option<Value>> {
        let store = self.store;
        Ok(match (function, Entity::of(subject)) {
            (Function::Properties, _) => self.entries(subject)?.map(Value::Map),
            (Function::Keys, _) => self.entries(subject)?.map(|map| map.keys().cloned().collect()),
            (Function::Id, Some((_, id))) => Some(i64::from(id).into()),
            (Function::ElementId, Some((Entity::Node, id))) => Some(format!("n{id}").into()),
            (Function::ElementId, Some((_, id))) => Some(format!("r{id}").into()),
            (Function::Labels, Some((Entity::Node, node))) => {
                store.require_alive(Entity::Node, node)?;
                Some(store.labels_of(node).cloned().collect())
            }
            (Function::Type, Some((Entity::Relationship, id))) => {
                Some(store.type_name(id).cloned().into())
            }
            (Function::StartNode | Function::EndNode, Some((Entity::Relationship, id))) => {
                Some(Entity::Node.value(store.ends(id)[usize::from(function == Function::EndNode)]))
            }
            _ => None,
        })
    }
}

fn unsuitable(function: &str, argument: &Value) -> Halt {
    let message = expected(&format!("an argument that {function}() takes"), argument).message;
    Error::runtime(ErrorKind::TypeError, Detail::InvalidArgumentValue, message).into()
}

/// About how many items `range` will make, so that they are paid for first.
fn range_length(arguments: &[Value]) -> usize {
    let (start, end, step) = match arguments {
        [Value::Integer(start), Value::Integer(end)] => (*start, *end, 1),
        [Value::Integer(start), Value::Integer(end), Value::Integer(step)] => (*start, *end, *step),
        _ => return 0,
    };
    let steps = (i128::from(end) - i128::from(start)).checked_div(step.into()).unwrap_or(0);
    usize::try_from(steps.max(0)).unwrap_or(usize::MAX)
}

/// The union or the intersection of what has been gathered and one more value.
pub fn combine_graphlets(
    store: &Store,
    union: bool,
    so_far: Option<Graphlet>,
    value: &Value,
) -> Result<Graphlet> {
    let mut next = Graphlet::default();
    match value {
        Value::Node(node) => next.nodes.extend([node]),
        Value::Relationship(relationship) => {
            next.nodes.extend(store.ends(narrow(relationship.0)).map(|end| NodeId(end.into())));
            next.relationships.insert(*relationship);
        }
        Value::Path(path) => {
            next.nodes.extend(&path.nodes);
            next.relationships.extend(&path.relationships);
        }
        Value::Graphlet(graphlet) => next = (**graphlet).clone(),
        other => return Err(unsuitable(if union { "gunion" } else { "gintersection" }, other)),
    }
    let Some(mut so_far) = so_far else { return Ok(next) };
    if union {
        so_far.nodes.extend(next.nodes);
        so_far.relationships.extend(next.relationships);
    } else {
        so_far.nodes.retain(|node| next.nodes.contains(node));
        so_far.relationships.retain(|relationship| next.relationships.contains(relationship));
    }
    Ok(so_far)
}
