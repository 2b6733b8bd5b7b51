//! Reads the textbook notation: `∃z. x friend+[person(_, 'Ulman', _)] z ∧ z address y`.

use cydiff_model::{Detail, Error, Name, Span, Value, limits};

use crate::Result;
use crate::query::{Condition, Edge, Filter, Key, Path, Query};

pub fn read(text: &str) -> Result<Query> {
    let mut reader =
        Reader { text, rest: text.trim_start(), bound: vec![], free: vec![], depth: 0 };
    let condition = reader.conjunction()?;
    if !reader.rest.is_empty() {
        return Err(reader.expected("`∧` or the end of the query"));
    }
    Ok(Query { columns: reader.free.into_iter().map(|x| (x.clone(), x)).collect(), condition })
}

const AND: [&str; 5] = ["∧", "&", ",", "and", "AND"];

struct Reader<'a> {
    text: &'a str,
    /// It never starts with a space.
    rest: &'a str,
    bound: Vec<Name>,
    /// In order of first mention.
    free: Vec<Name>,
    depth: usize,
}

impl Reader<'_> {
    fn conjunction(&mut self) -> Result<Condition> {
        self.separated(&AND, Self::conjunct).map(Condition::All)
    }

    fn conjunct(&mut self) -> Result<Condition> {
        if self.eat(&["∃", "exists"]) {
            let variables = self.separated(&[","], Self::name)?;
            self.expect(".")?;
            self.bound.extend(variables.clone());
            let body = self.nested(Self::conjunction)?;
            self.bound.truncate(self.bound.len() - variables.len());
            Ok(Condition::Exists(variables, body.into()))
        } else if self.eat(&["("]) {
            self.closed_by(")", Self::conjunction)
        } else {
            Ok(Condition::Joins(self.variable()?, self.choice(true)?, self.variable()?))
        }
    }

    fn variable(&mut self) -> Result<Name> {
        let name = self.name()?;
        if !self.bound.contains(&name) && !self.free.contains(&name) {
            self.free.push(name.clone());
            self.within(self.free.len(), "free variables", limits::OPERATOR_CHAIN)?;
        }
        Ok(name)
    }

    /// `outermost` where a variable follows the path.
    fn choice(&mut self, outermost: bool) -> Result<Path> {
        let composition = |reader: &mut Self| {
            reader.separated(&["/"], |reader| reader.postfixed(outermost)).map(compose)
        };
        self.separated(&["+"], composition).map(Path::Choice)
    }

    fn postfixed(&mut self, outermost: bool) -> Result<Path> {
        let mut path = self.step()?;
        for operators in 0.. {
            self.within(operators, "operators after a step", limits::NESTING)?;
            path = if self.eat(&["-", "⁻", "^-"]) {
                Path::Converse(path.into())
            } else if self.eat(&["*", "^*"]) {
                Path::Repeat { body: path.into(), min: 0, max: None }
            } else if !self.at_choice(outermost) && self.eat(&["+", "⁺", "^+"]) {
                Path::Repeat { body: path.into(), min: 1, max: None }
            } else if self.eat(&["["]) {
                compose(vec![path, Path::Test(self.closed_by("]", Self::filter)?)])
            } else {
                break;
            };
        }
        Ok(path)
    }

    /// A `+` is a choice if a path follows. In `x friend+ y` only the last variable does.
    fn at_choice(&mut self, outermost: bool) -> bool {
        self.looks_like(|reader| {
            let is_last = |reader: &mut Self| {
                reader.rest.is_empty() || reader.eat(&AND) || reader.eat(&[")"])
            };
            reader.eat(&["+"])
                && (reader.eat(&["("])
                    || reader.word().is_some() && !(outermost && is_last(reader)))
        })
    }

    fn step(&mut self) -> Result<Path> {
        if self.eat(&["ε", "ϵ", "eps", "epsilon"]) {
            Ok(Path::Compose(Vec::new()))
        } else if self.eat(&["("]) {
            self.closed_by(")", |reader| reader.choice(false))
        } else {
            let label = Some(self.word().ok_or_else(|| self.expected("a path"))?);
            Ok(Path::Step(Edge { label, ..Edge::default() }))
        }
    }

    /// `a(pattern, …)`, `a:'w'`, which is short for `a('w')`, or a path.
    fn filter(&mut self) -> Result<Filter> {
        if !self.looks_like(|reader| reader.word().is_some() && reader.eat(&["(", ":"])) {
            return Ok(Filter::Leads(self.choice(false)?.into()));
        }
        let mut tests = vec![Filter::Label(self.name()?)];
        if self.eat(&[":"]) {
            tests.push(Filter::Data(Key::Position(1), self.constant()?));
        } else if self.eat(&["("]) && !self.eat(&[")"]) {
            let patterns = self.closed_by(")", |reader| reader.separated(&[","], Self::pattern))?;
            tests.extend((1..).zip(patterns).filter_map(|(position, (key, value))| {
                Some(Filter::Data(key.map_or(Key::Position(position), Key::Name), value?))
            }));
        }
        Ok(Filter::All(tests))
    }

    /// `_`, a constant, or `key: constant`.
    fn pattern(&mut self) -> Result<(Option<Name>, Option<Value>)> {
        if self.looks_like(|reader| reader.word().is_some() && reader.eat(&[":"])) {
            let key = self.name()?;
            self.expect(":")?;
            return Ok((Some(key), Some(self.constant()?)));
        }
        Ok((None, if self.eat(&["_"]) { None } else { Some(self.constant()?) }))
    }

    fn constant(&mut self) -> Result<Value> {
        if let Some(text) = self.quoted('\'').or_else(|| self.quoted('"')) {
            return Ok(text.into());
        }
        let length =
            self.rest.find(|c| !is_word(c) && !matches!(c, '-' | '.')).unwrap_or(self.rest.len());
        let word = &self.rest[..length];
        let value = (word.parse::<i64>().ok().map(Value::from))
            .or_else(|| word.parse::<f64>().ok().filter(|float| float.is_finite()).map(Value::from))
            .or_else(|| word.parse::<bool>().ok().map(Value::from))
            .ok_or_else(|| self.expected("a quoted string, a number or a boolean"))?;
        self.take(length);
        Ok(value)
    }

    fn name(&mut self) -> Result<Name> {
        self.word().ok_or_else(|| self.expected("a name"))
    }

    fn word(&mut self) -> Option<Name> {
        self.quoted('`').or_else(|| {
            let length = self.rest.find(|c| !is_word(c)).unwrap_or(self.rest.len());
            (length > 0).then(|| self.take(length).into())
        })
    }

    /// A doubled quote stands for itself.
    fn quoted(&mut self, quote: char) -> Option<Name> {
        let (mut parts, mut rest) = (Vec::new(), self.rest);
        while let Some(inside) = rest.strip_prefix(quote) {
            let (part, after) = inside.split_once(quote)?;
            parts.push(part);
            rest = after;
        }
        self.rest = rest.trim_start();
        (!parts.is_empty()).then(|| parts.join(&quote.to_string()).into())
    }

    fn take(&mut self, length: usize) -> &str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    /// Takes one of these spellings, unless it is only the start of a longer word.
    fn eat(&mut self, spellings: &[&str]) -> bool {
        let is_here = |spelling: &&&str| {
            let after = self.rest.strip_prefix(**spelling);
            after.is_some_and(|after| !(spelling.ends_with(is_word) && after.starts_with(is_word)))
        };
        spellings.iter().find(is_here).map(|spelling| self.take(spelling.len())).is_some()
    }

    fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.eat(&[symbol]) { Ok(()) } else { Err(self.expected(&format!("`{symbol}`"))) }
    }

    fn looks_like(&mut self, read: impl FnOnce(&mut Self) -> bool) -> bool {
        let rest = self.rest;
        let found = read(self);
        self.rest = rest;
        found
    }

    fn separated<T>(
        &mut self,
        separators: &[&str],
        read: impl Fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut parts = vec![read(self)?];
        while self.eat(separators) {
            parts.push(read(self)?);
            self.within(parts.len(), "operands in a chain", limits::OPERATOR_CHAIN)?;
        }
        Ok(parts)
    }

    fn closed_by<T>(
        &mut self,
        close: &str,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let inside = self.nested(read)?;
        self.expect(close).map(|()| inside)
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        self.within(self.depth, "levels of nesting", limits::NESTING)?;
        let inside = read(self)?;
        self.depth -= 1;
        Ok(inside)
    }

    fn within(&self, count: usize, what: &str, limit: usize) -> Result<()> {
        if count > limit { Err(limits::exceeded_at(self.here(), what, limit)) } else { Ok(()) }
    }

    fn here(&self) -> Span {
        let start = (self.text.len() - self.rest.len()) as u32;
        Span { start, end: start }
    }

    fn expected(&self, what: &str) -> Error {
        let message = format!("expected {what}, in a path query such as `x friend+/address y`");
        Error::syntax(Detail::UnexpectedSyntax, self.here(), message)
    }
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Flat, so that a filter shares its step's variable and the formula reads as in the textbook.
fn compose(parts: Vec<Path>) -> Path {
    let flat = parts.into_iter().flat_map(|part| match part {
        Path::Compose(inner) => inner,
        other => vec![other],
    });
    Path::Compose(flat.collect())
}
