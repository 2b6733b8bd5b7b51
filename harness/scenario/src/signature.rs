//! Procedures as the TCK declares them: `name(in :: INTEGER?) :: (out :: STRING?)` and a table.

use cydiff_model::{Field, Procedure, Types};
use itertools::Itertools;

use crate::parse_parameter;

const TYPES: [(&str, Types); 17] = [
    ("ANY", Types::ANY),
    ("NUMBER", Types::NUMBER),
    ("BOOLEAN", Types::BOOLEAN),
    ("INTEGER", Types::INTEGER),
    ("FLOAT", Types::FLOAT),
    ("STRING", Types::STRING),
    ("LIST", Types::LIST),
    ("MAP", Types::MAP),
    ("NODE", Types::NODE),
    ("RELATIONSHIP", Types::RELATIONSHIP),
    ("PATH", Types::PATH),
    ("DATE", Types::DATE),
    ("LOCALTIME", Types::LOCAL_TIME),
    ("TIME", Types::TIME),
    ("LOCALDATETIME", Types::LOCAL_DATE_TIME),
    ("DATETIME", Types::DATE_TIME),
    ("DURATION", Types::DURATION),
];

pub fn read(signature: &str, table: &[Vec<String>]) -> Result<Procedure, String> {
    let (name, inputs, outputs) = split(signature)
        .ok_or("a signature reads `name(input :: TYPE?, ...) :: (output :: TYPE?, ...)`")?;
    let (inputs, outputs) = (fields(inputs)?, fields(outputs)?);
    let names = inputs.iter().chain(&outputs).map(|field| &*field.name).collect_vec();
    if table.first().is_some_and(|header| *header != names) {
        return Err(format!("the procedure's table needs the columns {}", names.join(", ")));
    }
    let row = |cells: &Vec<String>| cells.iter().map(|cell| parse_parameter(cell)).collect();
    let rows = table.iter().skip(1).map(row).collect::<Result<_, _>>()?;
    Ok(Procedure { name: name.trim().into(), inputs, outputs, rows })
}

fn split(signature: &str) -> Option<(&str, &str, &str)> {
    let (name, rest) = signature.split_once('(')?;
    let (inputs, rest) = rest.split_once(')')?;
    let outputs = rest.trim().strip_prefix("::")?.trim();
    if outputs.eq_ignore_ascii_case("VOID") {
        return Some((name, inputs, ""));
    }
    Some((name, inputs, outputs.strip_prefix('(')?.strip_suffix(')')?))
}

fn fields(text: &str) -> Result<Vec<Field>, String> {
    text.split(',').map(str::trim).filter(|text| !text.is_empty()).map(field).collect()
}

fn field(text: &str) -> Result<Field, String> {
    let (name, types) = text.split_once("::").ok_or_else(|| format!("`{text}` has no type"))?;
    // Of `LIST? OF INTEGER?`, only the outer type is kept.
    let word = types.split_whitespace().next().unwrap_or_default();
    let known =
        TYPES.iter().find(|(name, _)| name.eq_ignore_ascii_case(word.trim_end_matches('?')));
    let (_, types) = known.ok_or_else(|| format!("unknown type `{word}`"))?;
    let null = if word.ends_with('?') { Types::NULL } else { Types::empty() };
    Ok(Field { name: name.trim().into(), types: *types | null })
}

pub fn write(procedure: &Procedure) -> String {
    let field = |Field { name, types }: &Field| {
        let exact = TYPES.iter().find(|(_, known)| *known | Types::NULL == *types | Types::NULL);
        let mark = if types.contains(Types::NULL) { "?" } else { "" };
        format!("{name} :: {}{mark}", exact.map_or("ANY", |(name, _)| name))
    };
    let list = |fields: &[Field]| fields.iter().map(field).join(", ");
    format!("{}({}) :: ({})", procedure.name, list(&procedure.inputs), list(&procedure.outputs))
}
