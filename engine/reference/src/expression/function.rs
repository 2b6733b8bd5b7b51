//! The functions that look at the graph or at something open. The rest are leaf functions.

use cydiff_model::{
    Detail, Error, ErrorKind, Function, Graphlet, Relationship, Stop, Types, Value,
};

use crate::Result;
use crate::open::{Choice, Evaluator, Operation, Point};
use crate::store::deleted_entity;

impl Evaluator<'_> {
    /// ⟦f(e₁, …)⟧(u) = f(⟦e₁⟧(u), …)
    pub fn call(&self, function: Function, arguments: &[Value]) -> Result<Value> {
        let first = arguments.first().unwrap_or(&Value::Null);
        let is_list = || Ok::<_, Stop>(self.type_of(first)? == Types::LIST);
        match function {
            Function::Rand => self.any(Choice::Random),
            Function::RandomUuid => self.any(Choice::Uuid),
            Function::Coalesce => {
                Ok(arguments.iter().find(|it| !it.is_null()).cloned().unwrap_or_default())
            }
            Function::Exists => Ok((!self.is_null(first)?).into()),
            Function::Size if is_list()? => Ok((self.list(first)?.len() as i64).into()),
            Function::Head if is_list()? => self.index(first, &0.into()),
            Function::Last if is_list()? => self.index(first, &(-1).into()),
            Function::GraphletUnion | Function::GraphletIntersection => {
                self.combine_graphlets(function, first, &arguments[1])
            }
            Function::Id
            | Function::ElementId
            | Function::Labels
            | Function::Type
            | Function::Keys
            | Function::Properties
            | Function::StartNode
            | Function::EndNode => self.inspect(function, self.look(first)?),
            _ => self.approximate_leaf(function, arguments),
        }
    }

    /// What the graph says of a node or a relationship.
    fn inspect(&self, function: Function, argument: Value) -> Result<Value> {
        let store = self.store();
        let is_entity = Types::ENTITY.contains(argument.type_of());
        let has_properties = is_entity || argument.type_of() == Types::MAP;
        let names = |names| self.any(Choice::Names { function, owner: &argument, names });
        match (function, &argument) {
            (_, Value::Null) => Ok(Value::Null),
            (Function::Id, _) if is_entity => self.any(Choice::Id(&argument)),
            (Function::ElementId, _) if is_entity => self.any(Choice::ElementId(&argument)),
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
                names(store.node(*id)?.labels.iter().cloned().collect())
            }
            (Function::Keys, _) if store.has_deleted(&argument) => {
                self.disputed(Point::KeysOfDeleted, [Err(deleted_entity()), names(Vec::new())])
            }
            (Function::Keys, _) if has_properties => {
                names(store.properties(&argument)?.keys().cloned().collect())
            }
            (Function::Properties, _) if has_properties => Ok(self.entries(&argument)?.into()),
            _ => Err(invalid_argument(function, &argument)),
        }
    }

    /// The last digits of a transcendental function are open, and so is the time.
    fn approximate_leaf(&self, function: Function, arguments: &[Value]) -> Result<Value> {
        if arguments.iter().any(Value::is_null) {
            let parameters = function.signature().parameters.iter().copied();
            self.null_beside(arguments.iter().zip(parameters))?;
        }
        let value =
            self.apply(Operation::Call(function), arguments, |it| self.leaf(function, it))?;
        self.any(match function {
            // `1 - cos(x)` cancels, which leaves it the error of a number near 1.
            Function::Haversin => Choice::Near { value, least_size: 1.0 },
            _ if function.is_transcendental() => Choice::Near { value, least_size: 0.0 },
            _ if !function.reads_clock(arguments) => return Ok(value),
            Function::DateRealtime
            | Function::LocalTimeRealtime
            | Function::TimeRealtime
            | Function::LocalDateTimeRealtime
            | Function::DateTimeRealtime => Choice::Now { value, stands_still: false },
            _ => Choice::Now { value, stands_still: true },
        })
    }

    /// A function that both evaluators share, on arguments for which engines may disagree.
    pub(super) fn leaf(&self, function: Function, arguments: &[Value]) -> Result<Value> {
        match function.dispute(arguments, self.clock, self.rulings.disputed_values) {
            Some(dispute) => {
                let answers = dispute.answers.into_iter().map(|answer| Ok(answer?));
                self.disputed(Point::Call(function, dispute.point), answers)
            }
            None => {
                let value = function.apply(arguments, self.clock);
                Ok(value.ok_or(Stop::Impossible("a function with no rule"))??)
            }
        }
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
        let (nodes, relationships) = match self.look(value)? {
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
