//! The functions that look at the graph or at something open. The rest are leaf functions.

use cydiff_model::{
    Detail, Error, ErrorKind, Function, Graphlet, Relationship, Stop, Types, Value,
};

use crate::Result;
use crate::evaluator::Evaluator;
use crate::open::Slope;

impl Evaluator<'_> {
    pub fn call(&self, function: Function, arguments: Vec<Value>) -> Result<Value> {
        let first = arguments.first().cloned().unwrap_or_default();
        let is_list = || Ok::<_, Stop>(self.open.type_of(&first)? == Types::LIST);
        match function {
            Function::Rand => Ok(self.open.random()),
            Function::Coalesce => {
                Ok(arguments.into_iter().find(|it| !it.is_null()).unwrap_or_default())
            }
            Function::Exists => Ok((!self.open.shape(&first)?.is_null()).into()),
            Function::Size if is_list()? => Ok((self.open.len(&first)? as i64).into()),
            Function::Head if is_list()? => self.index(&first, &0.into()),
            Function::Last if is_list()? => self.index(&first, &(-1).into()),
            Function::GraphletUnion | Function::GraphletIntersection => {
                self.combine_graphlets(function, &first, &arguments[1])
            }
            Function::Id
            | Function::Labels
            | Function::Type
            | Function::Keys
            | Function::Properties
            | Function::StartNode
            | Function::EndNode => self.inspect(function, &self.open.force(&first)?),
            _ => self.leaf(function, &arguments),
        }
    }

    fn inspect(&self, function: Function, argument: &Value) -> Result<Value> {
        let store = self.store();
        let has_properties = (Types::MAP | Types::ENTITY).contains(argument.type_of());
        match (function, argument) {
            (_, Value::Null) => Ok(Value::Null),
            (Function::Id, Value::Node(_) | Value::Relationship(_)) => Ok(self.open.id(argument)),
            (Function::Type, Value::Relationship(id)) => {
                Ok(store.relationship(*id)?.label.clone().into())
            }
            (Function::StartNode, Value::Relationship(id)) => {
                Ok(store.relationship(*id)?.source.into())
            }
            (Function::EndNode, Value::Relationship(id)) => {
                Ok(store.relationship(*id)?.target.into())
            }
            (Function::Labels, Value::Node(id)) => {
                self.open.names(function, argument, store.version, &store.node(*id)?.labels)
            }
            (Function::Keys, _) if has_properties => self.open.names(
                function,
                argument,
                store.version,
                store.properties(argument)?.keys(),
            ),
            (Function::Properties, _) if has_properties => {
                Ok(store.properties(argument)?.clone().into())
            }
            _ => Err(invalid_argument(function, argument)),
        }
    }

    fn leaf(&self, function: Function, arguments: &[Value]) -> Result<Value> {
        if arguments.iter().any(Value::is_null) {
            self.open
                .null_beside(arguments.iter().zip(function.signature().parameters.iter().copied()));
        }
        let result = self.open.apply(arguments, Slope::Any, |it| self.leaf_value(function, it))?;
        self.open.weigh(&result, usize::MAX)?;
        Ok(match result {
            // `1 - cos(x)` cancels, which leaves it the error of a number near 1.
            _ if function == Function::Haversin => self.open.inexact(result, 1.0),
            _ if function.is_transcendental() => self.open.inexact(result, 0.0),
            _ if function.reads_clock(arguments) => self.open.now(result),
            _ => result,
        })
    }

    /// The union or the intersection, of the nodes and of the relationships.
    pub fn combine_graphlets(
        &self,
        function: Function,
        left: &Value,
        right: &Value,
    ) -> Result<Value> {
        if left.is_null() || right.is_null() {
            return Ok(Value::Null);
        }
        let (left, right) = (self.graphlet(function, left)?, self.graphlet(function, right)?);
        let (nodes, relationships) = match function {
            Function::GraphletUnion => {
                (&left.nodes | &right.nodes, &left.relationships | &right.relationships)
            }
            _ => (&left.nodes & &right.nodes, &left.relationships & &right.relationships),
        };
        Ok(Graphlet { nodes, relationships }.into())
    }

    /// A relationship brings its ends.
    fn graphlet(&self, function: Function, value: &Value) -> Result<Graphlet> {
        let (nodes, relationships) = match self.open.settle(value)? {
            Value::Graphlet(graphlet) => return Ok((*graphlet).clone()),
            Value::Path(path) => (path.nodes.clone(), path.relationships.clone()),
            Value::Node(id) => (vec![id], Vec::new()),
            Value::Relationship(id) => {
                let Relationship { source, target, .. } = *self.store().relationship(id)?;
                (vec![source, target], vec![id])
            }
            other => return Err(invalid_argument(function, &other)),
        };
        Ok(Graphlet {
            nodes: nodes.into_iter().collect(),
            relationships: relationships.into_iter().collect(),
        })
    }
}

fn invalid_argument(function: Function, argument: &Value) -> Stop {
    let message = format!("{}() does not take {}", function.name(), argument.type_of());
    Error::runtime(ErrorKind::TypeError, Detail::InvalidArgumentValue, message).into()
}
