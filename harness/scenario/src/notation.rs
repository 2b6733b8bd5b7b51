//! The reader of values in the TCK's notation, which [`Value::show`] writes.

use std::collections::BTreeSet;

use cydiff_model::temporal::{Duration, Temporal};
use cydiff_model::{
    Graph, Graphlet, Map, Name, Node, NodeId, Path, Relationship, RelationshipId, Types, Value,
    limits, quote_name,
};

use itertools::Itertools;

/// Room for the deepest value that a query can give, inside a node inside a path.
const DEEPEST: usize = limits::VALUE_DEPTH + 8;

/// Why a text is no value in the notation of feature files.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct NotationError(String);

impl From<NotationError> for String {
    fn from(error: NotationError) -> Self {
        error.0
    }
}

/// Reads a cell of a result. Each node and relationship in it is added to `entities` as a new one.
pub fn parse_value(text: &str, entities: &mut Graph) -> Result<Value, NotationError> {
    let mut reader = Reader { rest: text, entities, depth: 0 };
    let value = reader.value().and_then(|value| match reader.rest.trim() {
        "" => Ok(value),
        _ => Err("expected the end".into()),
    });
    value.map_err(|cause| {
        let place = text[..text.len() - reader.rest.len()].chars().count() + 1;
        let start = &text[..text.floor_char_boundary(80)];
        let ellipsis = if start.len() < text.len() { "..." } else { "" };
        NotationError(format!(
            "cannot read the value `{start}{ellipsis}`: {cause} at character {place}"
        ))
    })
}

/// Reads a value that holds no node or relationship. Temporal values are written `date('…')`.
pub fn parse_parameter(text: &str) -> Result<Value, NotationError> {
    let mut entities = Graph::default();
    let value = parse_value(text, &mut entities)?;
    if entities != Graph::default() {
        return Err(NotationError(format!("`{text}` holds a node or a relationship")));
    }
    Ok(value)
}

/// What [`parse_parameter`] reads back as the identical value.
pub(crate) fn write_parameter(value: &Value) -> String {
    let entry =
        |(key, value): (&Name, _)| format!("{}: {}", quote_name(key), write_parameter(value));
    match value {
        Value::List(items) => format!("[{}]", items.iter().map(write_parameter).join(", ")),
        Value::Map(map) => format!("{{{}}}", map.iter().map(entry).join(", ")),
        Value::Temporal(_) => value.to_string(),
        Value::Duration(duration) => format!("duration('{duration}')"),
        _ => value.show(&Graph::default()),
    }
}

type Read<T> = Result<T, String>;

struct Reader<'a> {
    rest: &'a str,
    entities: &'a mut Graph,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn value(&mut self) -> Read<Value> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(format!("more than {DEEPEST} levels of nesting"));
        }
        let value = match self.peek() {
            Some(quote @ ('\'' | '"')) => self.string(quote)?.into(),
            Some('{') => self.map()?.into(),
            Some('(') => self.node()?.into(),
            Some('<') => self.path()?.into(),
            Some('[') if self.rest[1..].trim_start().starts_with(':') => {
                self.relationship()?.into()
            }
            Some('[') => self.sequence("[", "]", Self::value)?.into(),
            _ => self.word_or_number()?,
        };
        self.depth -= 1;
        Ok(value)
    }

    fn word_or_number(&mut self) -> Read<Value> {
        let start = self.rest;
        let word = self.take_while(|next| next.is_alphanumeric() || "+-.".contains(next));
        let is_integer = word.trim_start_matches(['+', '-']).bytes().all(|b| b.is_ascii_digit());
        let value = match word.to_lowercase().as_str() {
            "null" => Some(Value::Null),
            "true" => Some(true.into()),
            "false" => Some(false.into()),
            "graphlet" => Some(self.graphlet()?.into()),
            "date" => Some(self.temporal(Types::DATE)?),
            "localtime" => Some(self.temporal(Types::LOCAL_TIME)?),
            "time" => Some(self.temporal(Types::TIME)?),
            "localdatetime" => Some(self.temporal(Types::LOCAL_DATE_TIME)?),
            "datetime" => Some(self.temporal(Types::DATE_TIME)?),
            "duration" => Some(self.temporal(Types::DURATION)?),
            _ if is_integer => word.parse().ok().map(Value::Integer),
            // Rust reads `NaN`, `Inf` and `Infinity` too.
            _ => word.parse().ok().map(Value::Float),
        };
        value.ok_or_else(|| {
            self.rest = start;
            match word.chars().last() {
                Some('0'..='9') if is_integer => "expected an integer of 64 bits".into(),
                Some(last) if last.is_alphabetic() => {
                    "expected a value (a string needs quotes)".into()
                }
                _ => "expected a value".into(),
            }
        })
    }

    fn temporal(&mut self, of_type: Types) -> Read<Value> {
        self.expect("(")?;
        let quote =
            self.peek().filter(|quote| "'\"".contains(*quote)).ok_or("expected a string")?;
        let text = self.string(quote)?;
        self.expect(")")?;
        let value = match of_type {
            Types::DURATION => Duration::parse(&text).map(Value::from),
            _ => Temporal::parse(of_type, &text).map(Value::from),
        };
        value.map_err(|error| error.message)
    }

    fn string(&mut self, quote: char) -> Read<String> {
        self.next();
        let mut text = String::new();
        loop {
            match self.next().ok_or("expected a closing quote")? {
                '\\' => text.push(self.escape()?),
                character if character == quote => return Ok(text),
                character => text.push(character),
            }
        }
    }

    /// An unknown escape stands for itself: a cell's `\\` has already become one backslash.
    fn escape(&mut self) -> Read<char> {
        let character = match self.rest.chars().next() {
            Some(same @ ('\\' | '\'' | '"')) => same,
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some('b') => '\u{8}',
            Some('f') => '\u{c}',
            Some('u') => return self.unicode_escape().ok_or_else(|| "expected a \\uXXXX".into()),
            _ => return Ok('\\'),
        };
        self.next();
        Ok(character)
    }

    /// `uXXXX`, or a surrogate pair of them.
    fn unicode_escape(&mut self) -> Option<char> {
        let mut unit = |prefix| {
            let (digits, rest) = self.rest.strip_prefix(prefix)?.split_at_checked(4)?;
            self.rest = rest;
            u16::from_str_radix(digits, 16).ok()
        };
        let first = unit("u")?;
        char::from_u32(first.into())
            .or_else(|| char::decode_utf16([first, unit("\\u")?]).next()?.ok())
    }

    fn name(&mut self) -> Read<Name> {
        if !self.eat("`") {
            let word = self.take_while(|next| next.is_alphanumeric() || "_$".contains(next));
            return if word.is_empty() { Err("expected a name".into()) } else { Ok(word.into()) };
        }
        let mut name = String::new();
        loop {
            name += self.take_while(|next| next != '`');
            self.next().ok_or("expected a closing backtick")?;
            let Some(rest) = self.rest.strip_prefix('`') else { return Ok(name.into()) };
            self.rest = rest;
            name.push('`');
        }
    }

    fn map(&mut self) -> Read<Map> {
        let entries = self.sequence("{", "}", |reader| {
            let key = match reader.peek() {
                Some(quote @ ('\'' | '"')) => reader.string(quote)?.into(),
                _ => reader.name()?,
            };
            reader.expect(":")?;
            Ok((key, reader.value()?))
        })?;
        Ok(entries.into_iter().collect())
    }

    fn properties(&mut self) -> Read<Map> {
        if self.peek() == Some('{') { self.map() } else { Ok(Map::new()) }
    }

    fn node(&mut self) -> Read<NodeId> {
        self.expect("(")?;
        let mut labels = BTreeSet::new();
        while self.eat(":") {
            labels.insert(self.name()?);
        }
        let properties = self.properties()?;
        self.expect(")")?;
        let id = NodeId(self.entities.nodes.len() as u64);
        self.entities.nodes.insert(id, Node { labels, properties });
        Ok(id)
    }

    /// The notation does not give its ends: they are no node until a path sets them.
    fn relationship(&mut self) -> Read<RelationshipId> {
        self.expect("[")?;
        self.expect(":")?;
        let (label, properties) = (self.name()?, self.properties()?);
        self.expect("]")?;
        let id = RelationshipId(self.entities.relationships.len() as u64);
        let (source, target) = (NodeId(u64::MAX), NodeId(u64::MAX));
        self.entities.relationships.insert(id, Relationship { source, target, label, properties });
        Ok(id)
    }

    fn path(&mut self) -> Read<Path> {
        self.expect("<")?;
        let mut last = self.node()?;
        let mut path = Path { nodes: vec![last], relationships: Vec::new() };
        while !self.eat(">") {
            let backwards = self.eat("<");
            self.expect("-")?;
            let id = self.relationship()?;
            self.expect(if backwards { "-" } else { "->" })?;
            let next = self.node()?;
            self.entities.relationships.entry(id).and_modify(|step| {
                (step.source, step.target) = if backwards { (next, last) } else { (last, next) };
            });
            path.relationships.push(id);
            path.nodes.push(next);
            last = next;
        }
        Ok(path)
    }

    fn graphlet(&mut self) -> Read<Graphlet> {
        self.expect("(")?;
        let nodes = self.sequence("[", "]", Self::node)?.into_iter().collect();
        self.expect(",")?;
        let relationships = self.sequence("[", "]", Self::relationship)?.into_iter().collect();
        self.expect(")")?;
        Ok(Graphlet { nodes, relationships })
    }

    fn sequence<T>(
        &mut self,
        open: &str,
        close: &str,
        item: fn(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        self.expect(open)?;
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() && !self.eat(",") {
                return Err(format!("expected `,` or `{close}`"));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Skips white space, and gives the character after it.
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    fn next(&mut self) -> Option<char> {
        let character = self.rest.chars().next()?;
        self.rest = &self.rest[character.len_utf8()..];
        Some(character)
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let end = self.rest.find(|next| !wanted(next)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(end);
        self.rest = rest;
        taken
    }

    fn eat(&mut self, token: &str) -> bool {
        self.peek();
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, token: &str) -> Read<()> {
        if self.eat(token) { Ok(()) } else { Err(format!("expected `{token}`")) }
    }
}
