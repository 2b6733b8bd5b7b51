//! Quoting, so that any name or string stays text inside a query.

/// openCypher's reserved words, and others that its grammar or common engines treat as keywords.
const KEYWORDS: &str = "add all allshortestpaths and any as asc ascending by call case collect \
    constraint contains count create delete desc descending detach distinct do drop else end ends \
    exists false for foreach group groups in inf infinity is limit mandatory match merge nan none \
    not null of offset on optional or order path paths reduce remove require return scalar set \
    shortest shortestpath single skip starts then true union unique unwind when where with xor yield";

/// A variable, label, type or key as a query writes it: in backticks unless it is a plain word.
pub fn quote_name(name: &str) -> String {
    let is_word = name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    let is_keyword =
        || name.len() > 1 && KEYWORDS.split(' ').any(|word| word.eq_ignore_ascii_case(name));
    if is_word && !is_keyword() { name.into() } else { format!("`{}`", name.replace('`', "``")) }
}

/// A string literal, on one line.
pub fn quote_string(text: &str) -> String {
    let mut literal = String::from('\'');
    for character in text.chars() {
        match character {
            '\\' | '\'' => literal.extend(['\\', character]),
            '\n' => literal += "\\n",
            '\r' => literal += "\\r",
            '\t' => literal += "\\t",
            '\u{8}' => literal += "\\b",
            '\u{c}' => literal += "\\f",
            // Not every engine reads `\u`, so it is kept for what cannot stand in a line of text.
            _ if character.is_control() => literal += &format!("\\u{:04X}", character as u32),
            _ => literal.push(character),
        }
    }
    literal + "'"
}

/// The start of a user's text, quoted for a message.
pub(crate) fn excerpt(text: &str) -> String {
    const CHARACTERS: usize = 60;
    match text.char_indices().nth(CHARACTERS) {
        Some((cut, _)) => quote_string(&text[..cut]) + "...",
        None => quote_string(text),
    }
}
