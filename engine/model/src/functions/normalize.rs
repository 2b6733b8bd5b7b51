//! Unicode's normal forms.

use unicode_normalization::UnicodeNormalization;

use super::Function::{self, Normalize};
use super::string::bounded;
use crate::{Error, Value};

/// `normalize`, and the predicates, which are null for what is no string.
pub(super) fn apply(function: Function, arguments: &[Value]) -> Result<Value, Error> {
    let (text, form) = match arguments {
        [Value::String(text)] => (text, "NFC"),
        [Value::String(text), Value::String(form)] => (text, &**form),
        _ => return Ok(Value::Null),
    };
    let normal: String = match form {
        "NFC" => text.nfc().collect(),
        "NFD" => text.nfd().collect(),
        "NFKC" => text.nfkc().collect(),
        "NFKD" => text.nfkd().collect(),
        _ => return Err(function.misused(arguments)),
    };
    if function == Normalize {
        return bounded(normal);
    }
    Ok(((normal == **text) == (function == Function::IsNormalized)).into())
}
