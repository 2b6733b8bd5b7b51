//! Light type inference. A type says what a value can be if it is not null. When in doubt it is
//! `ANY`, so that a mismatch is certain.

use cydiff_model::{Aggregator, Detail, Function, Span, Types, Value};

use super::{Result, refuse};
use crate::ast::BinaryOp;

pub(super) const KEYED: Types = Types::MAP.union(Types::ENTITY);
pub(super) const AMOUNT: Types = Types::NUMBER.union(Types::DURATION);
pub(super) const CONTAINER: Types = KEYED.union(Types::LIST).union(Types::STRING);
/// What no property can hold.
const UNSTORABLE: Types = KEYED.union(Types::PATH).union(Types::GRAPHLET);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Type {
    pub kinds: Types,
    /// What its items can be, if it is a list, or its values, if it is a map.
    items: Types,
}

impl From<Types> for Type {
    fn from(kinds: Types) -> Self {
        Self { kinds, items: Types::ANY }
    }
}

impl Type {
    pub const ANY: Self = Self { kinds: Types::ANY, items: Types::ANY };

    pub fn of(value: &Value) -> Self {
        if value.is_null() { Self::ANY } else { value.type_of().into() }
    }

    pub fn list_of(item: impl Into<Self>) -> Self {
        Self { kinds: Types::LIST, items: item.into().kinds }
    }

    pub fn map_of(values: Vec<Self>) -> Self {
        Self { kinds: Types::MAP, items: Self::one_of(values).kinds }
    }

    /// What a property of such a value can be.
    pub fn property(self) -> Self {
        match self.kinds {
            Types::MAP => self.items.into(),
            kinds if Types::ENTITY.contains(kinds) => UNSTORABLE.complement().into(),
            _ => Self::ANY,
        }
    }

    /// An integer will do for a float.
    pub fn widened(self) -> Types {
        if self.may_be(Types::FLOAT) { self.kinds | Types::INTEGER } else { self.kinds }
    }

    /// The type of a value that is one of these. A mixture is left to run time.
    pub fn one_of(types: impl IntoIterator<Item = Self>) -> Self {
        let join = |left: Types, right: Types| match left | right {
            both if left == right || Types::NUMBER.contains(both) => both,
            _ => Types::ANY,
        };
        let joined = types.into_iter().reduce(|left, right| Self {
            kinds: join(left.kinds, right.kinds),
            items: join(left.items, right.items),
        });
        joined.unwrap_or(Self::ANY)
    }

    pub fn item(self) -> Self {
        if self.kinds == Types::LIST { self.items.into() } else { Self::ANY }
    }

    pub fn may_be(self, kinds: Types) -> bool {
        self.kinds.intersects(kinds)
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.may_be(other.kinds) && self.items.intersects(other.items)
    }

    /// `user` names what needs the value, such as "`NOT`".
    pub fn require(self, kinds: Types, span: Span, user: impl std::fmt::Display) -> Result {
        if self.may_be(kinds) {
            return Ok(());
        }
        let message = format!("{user} needs {kinds}, but this is {self}");
        refuse(Detail::InvalidArgumentType, span, message)
    }
}

impl std::fmt::Display for Type {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.item() == Self::ANY {
            write!(f, "{}", self.kinds)
        } else {
            write!(f, "LIST of {}", self.items)
        }
    }
}

/// What an arithmetic operator gives for operands of these types; `None` if it takes no such pair.
pub(super) fn arithmetic(op: BinaryOp, left: Type, right: Type, strict: bool) -> Option<Type> {
    use BinaryOp::{Add, Divide, Multiply, Power, Subtract};
    let pair = |one, other| left.may_be(one) && right.may_be(other);
    let either_way = |one, other| pair(one, other) || pair(other, one);
    let mut result = Types::empty();
    let mut gives = |kinds, possible| result |= if possible { kinds } else { Types::empty() };
    gives(Types::INTEGER, op != Power && pair(Types::INTEGER, Types::INTEGER));
    gives(Types::FLOAT, either_way(Types::FLOAT, Types::NUMBER));
    match op {
        Power => gives(Types::FLOAT, pair(Types::NUMBER, Types::NUMBER)),
        Multiply => gives(Types::DURATION, either_way(Types::DURATION, Types::NUMBER)),
        Divide => gives(Types::DURATION, pair(Types::DURATION, Types::NUMBER)),
        Add | Subtract => {
            gives(Types::DURATION, pair(Types::DURATION, Types::DURATION));
            gives(Types::TEMPORAL, pair(Types::TEMPORAL, Types::DURATION));
        }
        _ => {}
    }
    if op == Add {
        gives(Types::TEMPORAL, pair(Types::DURATION, Types::TEMPORAL));
        gives(Types::LIST, either_way(Types::LIST, Types::ANY));
        // Engines differ in what they join to a string, so that is left to run time.
        let unjoinable = if strict { UNSTORABLE | Types::LIST } else { Types::LIST };
        gives(Types::STRING, either_way(Types::STRING, unjoinable.complement()));
    }
    (!result.is_empty()).then(|| result.into())
}

pub(super) fn function_result(function: Function, arguments: &[Type], strict: bool) -> Type {
    match (function, arguments) {
        (Function::Coalesce, _) => Type::one_of(arguments.iter().copied()),
        (Function::Nodes, _) => Type::list_of(Types::NODE),
        (Function::Relationships, _) => Type::list_of(Types::RELATIONSHIP),
        (Function::Range, _) => Type::list_of(Types::INTEGER),
        (Function::Keys | Function::Labels | Function::Split, _) => Type::list_of(Types::STRING),
        (Function::Head | Function::Last, [list]) if strict => list.item(),
        (Function::Concatenate, [left, right]) => {
            (left.kinds & right.kinds & function.signature().result).into()
        }
        (Function::Tail, [list]) => Type::list_of(list.item()),
        (Function::Reverse | Function::Abs, [only]) => {
            Type { kinds: only.kinds & function.signature().result, ..*only }
        }
        _ => function.signature().result.into(),
    }
}

pub(super) fn aggregate_result(aggregator: Aggregator, arguments: &[Type]) -> Type {
    match (aggregator, arguments) {
        (Aggregator::Collect, [item]) => Type::list_of(*item),
        (Aggregator::Min | Aggregator::Max, [item]) => *item,
        _ => aggregator.signature().result.into(),
    }
}
