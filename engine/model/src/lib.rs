//! What both evaluators share: values, tables, the plain property graph, errors, dialects and
//! leaf functions. Nothing here compares, orders or groups values as Cypher does.

#![warn(missing_docs)]

mod dialect;
mod error;
mod feature;
mod form;
pub mod functions;
mod graph;
pub mod limits;
mod procedure;
mod suggest;
pub mod temporal;
mod text;
mod types;
mod value;
mod wording;

pub use dialect::*;
pub use error::{Detail, Error, ErrorKind, Phase, Span, Stop};
pub use feature::Feature;
pub use form::Form;
pub use functions::{Aggregator, Function};
pub use graph::{Graph, Node, Relationship, Table};
pub use procedure::{Field, Procedure};
pub use suggest::{YamlError, closest};
pub use text::{quote_name, quote_string};
pub use types::Types;
pub use value::{Graphlet, Map, Name, NodeId, Path, RelationshipId, Value};
