//! The escapes of a table's cell: Gherkin's `\\`, `\|` and `\n`, and our `\u{HEX}`.

/// The cells of a line that starts with `|`; `None` unless it also ends with one.
pub fn split_row(line: &str) -> Option<Vec<String>> {
    let row = line.trim().strip_prefix('|')?;
    let (mut cells, mut start, mut escaped) = (Vec::new(), 0, false);
    for (index, character) in row.char_indices() {
        if character == '|' && !escaped {
            cells.push(unescape(row[start..index].trim()));
            start = index + 1;
        }
        escaped = character == '\\' && !escaped;
    }
    let rest = row[start..].trim();
    (rest.is_empty() || rest.starts_with('#')).then_some(cells)
}

/// An unknown escape is kept as it is, for it may be Cypher's.
pub fn unescape(cell: &str) -> String {
    let (mut text, mut rest) = (String::new(), cell);
    while let Some((before, after)) = rest.split_once('\\') {
        let (character, after) = escape_at(after).unwrap_or(('\\', after));
        text += before;
        text.push(character);
        rest = after;
    }
    text + rest
}

fn escape_at(text: &str) -> Option<(char, &str)> {
    match text.split_at_checked(1)? {
        ("\\", rest) => Some(('\\', rest)),
        ("|", rest) => Some(('|', rest)),
        ("n", rest) => Some(('\n', rest)),
        ("u", rest) => {
            let digits = rest.strip_prefix('{')?;
            let end = digits.find(|digit: char| !digit.is_ascii_hexdigit())?;
            let code = u32::from_str_radix(&digits[..end], 16).ok()?;
            Some((char::from_u32(code)?, digits[end..].strip_prefix('}')?))
        }
        _ => None,
    }
}

pub fn escape(text: &str) -> String {
    let mut cell = String::new();
    for (index, character) in text.char_indices() {
        let is_at_edge = index == 0 || index + character.len_utf8() == text.len();
        match character {
            '\\' | '|' => cell.extend(['\\', character]),
            '\n' => cell += "\\n",
            _ if character.is_control() || is_at_edge && character.is_whitespace() => {
                cell.extend(character.escape_unicode());
            }
            _ => cell.push(character),
        }
    }
    cell
}
