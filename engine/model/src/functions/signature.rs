//! What each function and aggregator takes and gives.

use super::{Aggregator, Function};
use crate::{Types, Value};

/// What a function takes and gives. Any argument and any result may also be null.
#[derive(Clone, Copy, Debug)]
pub struct Signature {
    /// An argument that cannot have one of its parameter's types is an error at compile time.
    pub parameters: &'static [Types],
    /// How many of the parameters must be given.
    pub required: usize,
    /// Whether the last parameter may repeat.
    pub variadic: bool,
    /// The types that the result may have.
    pub result: Types,
}

const ANY: Types = Types::ANY;
const BOOLEAN: Types = Types::BOOLEAN;
const INTEGER: Types = Types::INTEGER;
const FLOAT: Types = Types::FLOAT;
const NUMBER: Types = Types::NUMBER;
const STRING: Types = Types::STRING;
const LIST: Types = Types::LIST;
const MAP: Types = Types::MAP;
const TEMPORAL: Types = Types::TEMPORAL;
const DURATION: Types = Types::DURATION;

const SEQUENCE: Types = LIST.union(STRING);
const CONTAINER: Types = SEQUENCE.union(MAP);
const KEYED: Types = MAP.union(Types::ENTITY);
const SUBGRAPH: Types = Types::PATH.union(Types::GRAPHLET);
const GRAPH_PART: Types = SUBGRAPH.union(Types::ENTITY);
const AMOUNT: Types = NUMBER.union(DURATION);
const TRUTH_SOURCE: Types = BOOLEAN.union(INTEGER).union(STRING);
const FLOAT_SOURCE: Types = NUMBER.union(STRING);
const INTEGER_SOURCE: Types = FLOAT_SOURCE.union(BOOLEAN);
const SCALAR: Types = INTEGER_SOURCE.union(TEMPORAL).union(DURATION);
const DESCRIPTION: Types = STRING.union(MAP);
const TEMPORAL_SOURCE: Types = DESCRIPTION.union(TEMPORAL);

const fn takes(parameters: &'static [Types], result: Types) -> Signature {
    Signature { parameters, required: parameters.len(), variadic: false, result }
}

impl Signature {
    /// Whether the arguments have the number and the types of the parameters.
    pub(super) fn admits(self, arguments: &[Value]) -> bool {
        let fits = |(types, argument): (&Types, &Value)| types.contains(argument.type_of());
        (self.required..=self.parameters.len()).contains(&arguments.len())
            && self.parameters.iter().zip(arguments).all(fits)
    }

    const fn last_optional(self) -> Self {
        Self { required: self.required - 1, ..self }
    }
}

impl Function {
    /// What the function takes and gives.
    pub fn signature(self) -> Signature {
        use Function::*;
        match self {
            Coalesce => Signature { variadic: true, ..takes(&[ANY], ANY) },
            Exists => takes(&[ANY], BOOLEAN),
            Id => takes(&[Types::ENTITY], INTEGER),
            ElementId => takes(&[Types::ENTITY], STRING),
            RandomUuid => takes(&[], STRING),
            NullIf => takes(&[ANY; 2], ANY),
            ValueType => takes(&[ANY], STRING),
            Labels => takes(&[Types::NODE], LIST),
            Type => takes(&[Types::RELATIONSHIP], STRING),
            Keys => takes(&[KEYED], LIST),
            Properties => takes(&[KEYED], MAP),
            StartNode | EndNode => takes(&[Types::RELATIONSHIP], Types::NODE),
            GraphletUnion | GraphletIntersection => takes(&[GRAPH_PART; 2], Types::GRAPHLET),

            Head | Last => takes(&[LIST], ANY),
            Tail => takes(&[LIST], LIST),
            Size => takes(&[SEQUENCE], INTEGER),
            IsEmpty => takes(&[CONTAINER], BOOLEAN),
            Reverse => takes(&[SEQUENCE], SEQUENCE),
            // It needs integers, but the TCK has it refuse anything else only at run time.
            Range => takes(&[ANY; 3], LIST).last_optional(),
            Length => takes(&[Types::PATH], INTEGER),
            Nodes | Relationships => takes(&[SUBGRAPH], LIST),

            ToBoolean => takes(&[TRUTH_SOURCE], BOOLEAN),
            ToInteger => takes(&[INTEGER_SOURCE], INTEGER),
            ToFloat => takes(&[FLOAT_SOURCE], FLOAT),
            ToString => takes(&[SCALAR], STRING),
            ToBooleanOrNull => takes(&[ANY], BOOLEAN),
            ToIntegerOrNull => takes(&[ANY], INTEGER),
            ToFloatOrNull => takes(&[ANY], FLOAT),
            ToStringOrNull => takes(&[ANY], STRING),
            ToBooleanList | ToIntegerList | ToFloatList | ToStringList => takes(&[LIST], LIST),

            Left | Right => takes(&[STRING, INTEGER], STRING),
            Trim | ToLower | Lower | ToUpper | Upper => takes(&[STRING], STRING),
            LTrim | RTrim | BTrim | Normalize => takes(&[STRING; 2], STRING).last_optional(),
            CharLength | CharacterLength => takes(&[STRING], INTEGER),
            Replace => takes(&[STRING; 3], STRING),
            Split => takes(&[STRING, SEQUENCE], LIST),
            Substring => takes(&[STRING, INTEGER, INTEGER], STRING).last_optional(),

            Abs => takes(&[NUMBER], NUMBER),
            Sign => takes(&[NUMBER], INTEGER),
            Rand | E | Pi => takes(&[], FLOAT),
            IsNan => takes(&[NUMBER], BOOLEAN),
            Round => takes(&[NUMBER, NUMBER, STRING], FLOAT).last_optional().last_optional(),
            Ceil | Floor | Sqrt | Exp | Log | Log10 | Sin | Cos | Tan | Cot | Asin | Acos
            | Atan | Degrees | Radians | Haversin => takes(&[NUMBER], FLOAT),
            Atan2 => takes(&[NUMBER; 2], FLOAT),

            Timestamp => takes(&[], INTEGER),
            Date | LocalTime | Time | LocalDateTime | DateTime => {
                takes(&[TEMPORAL_SOURCE], self.temporal_type()).last_optional()
            }
            DateTruncate
            | LocalTimeTruncate
            | TimeTruncate
            | LocalDateTimeTruncate
            | DateTimeTruncate => takes(&[STRING, TEMPORAL, MAP], self.temporal_type())
                .last_optional()
                .last_optional(),
            DateTransaction
            | LocalTimeTransaction
            | TimeTransaction
            | LocalDateTimeTransaction
            | DateTimeTransaction
            | DateStatement
            | LocalTimeStatement
            | TimeStatement
            | LocalDateTimeStatement
            | DateTimeStatement
            | DateRealtime
            | LocalTimeRealtime
            | TimeRealtime
            | LocalDateTimeRealtime
            | DateTimeRealtime => takes(&[DESCRIPTION], self.temporal_type()).last_optional(),
            DateTimeFromEpoch => takes(&[INTEGER; 2], Types::DATE_TIME),
            DateTimeFromEpochMillis => takes(&[INTEGER], Types::DATE_TIME),
            Duration => takes(&[DESCRIPTION], DURATION),
            DurationBetween | DurationInMonths | DurationInDays | DurationInSeconds => {
                takes(&[TEMPORAL; 2], DURATION)
            }

            Concatenate => takes(&[SEQUENCE; 2], SEQUENCE),
            IsTyped | IsNotTyped => takes(&[ANY, LIST], BOOLEAN),
            IsNormalized | IsNotNormalized => takes(&[ANY, STRING], BOOLEAN),
            TrimFrom => takes(&[STRING; 3], STRING).last_optional(),
            Entry => takes(&[STRING, ANY], MAP).last_optional(),
            Sugar => takes(&[ANY], ANY),
        }
    }

    /// The type that a temporal function's name starts with.
    fn temporal_type(self) -> Types {
        match self.name().split('.').next() {
            Some("date") => Types::DATE,
            Some("localtime") => Types::LOCAL_TIME,
            Some("time") => Types::TIME,
            Some("localdatetime") => Types::LOCAL_DATE_TIME,
            _ => Types::DATE_TIME,
        }
    }
}

impl Aggregator {
    /// What the aggregator takes and gives.
    pub fn signature(self) -> Signature {
        use Aggregator::*;
        match self {
            Count => takes(&[ANY], INTEGER),
            Sum => takes(&[AMOUNT], AMOUNT),
            Avg => takes(&[AMOUNT], FLOAT.union(DURATION)),
            Min | Max => takes(&[ANY], ANY),
            Collect => takes(&[ANY], LIST),
            StDev | StDevP => takes(&[NUMBER], FLOAT),
            PercentileCont => takes(&[NUMBER; 2], FLOAT),
            PercentileDisc => takes(&[NUMBER; 2], NUMBER),
            GraphletUnion | GraphletIntersection => takes(&[GRAPH_PART], Types::GRAPHLET),
        }
    }
}
