//! What scenarios cannot reach: text, files, limits, and arguments that no one would write.

mod dialect;
mod hostile;
mod regex;
mod temporal;
mod text;

use cydiff_model::temporal::Clock;
use cydiff_model::{Error, Function, Map, Value};

fn call(name: &str, arguments: &[Value]) -> Result<Value, Error> {
    let clock = Clock { since_epoch: std::time::Duration::from_millis(1_500_000_000_123) };
    Function::named(name).unwrap().apply(arguments, clock).unwrap()
}

fn map<const N: usize>(entries: [(&str, Value); N]) -> Map {
    entries.into_iter().map(|(key, value)| (key.into(), value)).collect()
}
