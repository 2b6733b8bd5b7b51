//! Text → schema statement, in any of the spellings.

use cydiff_model::{Detail, Error, Name, Span, limits};

use super::{Definition, Entity, Kind, SchemaStatement};
use crate::lexer::{Kind as TokenKind, Lexer, Token};

type Result<T> = std::result::Result<T, Error>;

/// The words that may stand before `INDEX` in an index that we build, and in one that we do not.
const ORDERED: [&str; 3] = ["RANGE", "BTREE", "EDGE"];
const OTHER: [&str; 6] = ["TEXT", "POINT", "FULLTEXT", "LOOKUP", "VECTOR", "GLOBAL"];

impl SchemaStatement {
    /// Reads a schema statement in any [`Spelling`](super::Spelling); it may end with `;`. `None` if
    /// the text does not start as one, which its first few words show.
    pub fn parse(text: &str) -> Option<Result<Self>> {
        let mut words = Lexer::new(text).map(|token| &text[token.start..token.end]);
        let is = |word: &str, among: &[&str]| among.iter().any(|it| it.eq_ignore_ascii_case(word));
        let first = words.next()?;
        if is(first, &["CALL"]) {
            let awaits = (words.next()?, words.next()?) == ("db", ".")
                && is(words.next()?, &["awaitIndex", "awaitIndexes"]);
            return awaits.then(|| Words::of(text)?.wait());
        }
        let noun = words.find(|word| !is(word, &ORDERED) && !is(word, &OTHER))?;
        // `CREATE index = (a)-[:T]->(b)` names a path.
        let starts_as_one = is(first, &["CREATE", "DROP"])
            && is(noun, &["INDEX", "CONSTRAINT"])
            && words.next() != Some("=");
        starts_as_one.then(|| Words::of(text)?.statement())
    }
}

struct Words<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    position: usize,
}

impl<'a> Words<'a> {
    fn of(text: &'a str) -> Result<Self> {
        if text.len() > limits::QUERY_BYTES {
            let limit = limits::QUERY_BYTES;
            return Err(limits::exceeded_at(Span::default(), "bytes in a query", limit));
        }
        let mut tokens: Vec<_> = Lexer::new(text).collect();
        tokens.pop_if(|last| last.kind == ';'.into());
        Ok(Self { text, tokens, position: 0 })
    }

    fn wait(mut self) -> Result<SchemaStatement> {
        self.position = "CALL db . awaitIndexes".split(' ').count();
        self.skip_brackets("(", ")")?;
        self.end()?;
        Ok(self.inert(None))
    }

    fn statement(mut self) -> Result<SchemaStatement> {
        let creates = self.eat("CREATE") || !self.eat("DROP");
        let entity = if self.at("EDGE") { Entity::Relationship } else { Entity::Node };
        let is_other = OTHER.iter().any(|word| self.at(word));
        while ORDERED.iter().chain(&OTHER).any(|word| self.eat(word)) {}
        let is_constraint = self.eat("CONSTRAINT") || !self.eat("INDEX");
        let starts = ["FOR (", "ON (", "ON :", "IF NOT EXISTS"];
        let has_name = !starts.iter().any(|words| self.at(words));
        let name = has_name.then(|| self.name()).transpose()?;
        if is_other {
            return Ok(self.inert(name.filter(|_| creates)));
        }
        if let (false, Some(name)) = (creates, name.clone()) {
            let if_exists = self.eat("IF EXISTS");
            return self.end().map(|()| SchemaStatement::DropNamed {
                name,
                is_constraint,
                if_exists,
            });
        }
        let if_not_exists = creates && self.eat("IF NOT EXISTS");
        let definition = if is_constraint { self.constraint()? } else { self.index(entity)? };
        if self.eat("OPTIONS") || self.eat("WITH CONFIG") {
            self.skip_brackets("{", "}")?;
        }
        self.end()?;
        Ok(match creates {
            _ if definition.keys.is_empty() => self.inert(name),
            true => SchemaStatement::Create { name, definition, if_not_exists },
            false => SchemaStatement::Drop(definition),
        })
    }

    fn inert(&self, name: Option<Name>) -> SchemaStatement {
        let end = self.tokens.last().map_or(0, |last| last.end);
        SchemaStatement::Inert { text: self.text[self.tokens[0].start..end].into(), name }
    }

    /// It has no keys if it is on a label alone.
    fn index(&mut self, entity: Entity) -> Result<Definition> {
        if self.eat("ON :") {
            let label = self.name()?;
            let keys = if self.at("(") { self.keys(None)? } else { Vec::new() };
            return Ok(Definition::new(Kind::Index, entity, label, keys));
        }
        self.expect("FOR")?;
        let (variable, entity, label) = self.pattern()?;
        self.expect("ON")?;
        Ok(Definition::new(Kind::Index, entity, label, self.keys(Some(&variable))?))
    }

    fn constraint(&mut self) -> Result<Definition> {
        if !self.eat("ON") {
            self.expect("FOR")?;
        }
        let (variable, entity, label) = self.pattern()?;
        if !self.eat("ASSERT") {
            self.expect("REQUIRE")?;
        }
        let is_exists = self.at("EXISTS (") && self.eat("EXISTS");
        let keys = self.keys(Some(&variable))?;
        let kind = if is_exists { Kind::Exists } else { self.requirement(entity)? };
        if kind == Kind::Exists && keys.len() > 1 {
            return Err(self.refuse("a constraint of existence is on one property"));
        }
        Ok(Definition::new(kind, entity, label, keys))
    }

    fn requirement(&mut self, entity: Entity) -> Result<Kind> {
        if ["IS TYPED", "IS : :", ": :"].iter().any(|words| self.at(words)) {
            let message = "cydiff has no constraints on a property's type";
            return Err(Error::syntax(Detail::UnsupportedFeature, self.here(), message));
        }
        self.expect("IS")?;
        if self.eat("NOT NULL") {
            return Ok(Kind::Exists);
        }
        let nouns: &[_] = if entity == Entity::Node { &["NODE"] } else { &["RELATIONSHIP", "REL"] };
        let _ = nouns.iter().any(|noun| self.eat(noun));
        match () {
            () if self.eat("UNIQUE") => Ok(Kind::Unique),
            () if self.eat("KEY") => Ok(Kind::Key),
            () => Err(self.expected("UNIQUE, KEY or NOT NULL")),
        }
    }

    /// `(n:A)`, or `()-[r:T]-()` with any arrow.
    fn pattern(&mut self) -> Result<(Name, Entity, Name)> {
        let is_relationship = self.eat("( ) - [") || self.eat("( ) < - [");
        if !is_relationship {
            self.expect("(")?;
        }
        let variable = self.name()?;
        self.expect(":")?;
        let label = self.name()?;
        if is_relationship && !self.eat("] - > ( )") {
            self.expect("] - ( )")?;
        } else if !is_relationship {
            self.expect(")")?;
        }
        Ok((variable, if is_relationship { Entity::Relationship } else { Entity::Node }, label))
    }

    /// One or more, perhaps in parentheses, and each a property of `variable` if there is one.
    fn keys(&mut self, variable: Option<&Name>) -> Result<Vec<Name>> {
        let (is_enclosed, mut keys) = (self.eat("("), Vec::new());
        while keys.is_empty() || self.eat(",") {
            if let Some(variable) = variable {
                let span = self.here();
                if self.name()? != *variable {
                    let message = "this is not the pattern's variable";
                    return Err(Error::syntax(Detail::UndefinedVariable, span, message));
                }
                self.expect(".")?;
            }
            let (repeated, key) = (self.refuse("this key is given twice"), self.name()?);
            if keys.contains(&key) {
                return Err(repeated);
            } else if keys.len() == limits::NESTING {
                return Err(limits::exceeded_at(self.here(), "keys", limits::NESTING));
            }
            keys.push(key);
        }
        if is_enclosed {
            self.expect(")")?;
        }
        Ok(keys)
    }

    fn skip_brackets(&mut self, open: &str, close: &str) -> Result<()> {
        let mut depth = usize::from(self.eat(open));
        while depth > 0 {
            if self.position == self.tokens.len() {
                return Err(self.expected(&format!("`{close}`")));
            }
            depth = depth + usize::from(self.at(open)) - usize::from(self.at(close));
            self.position += 1;
        }
        Ok(())
    }

    fn name(&mut self) -> Result<Name> {
        let token = self.tokens.get(self.position).filter(|token| token.kind.is_name());
        let token = *token.ok_or_else(|| self.expected("a name"))?;
        self.position += 1;
        let text = &self.text[token.start..token.end];
        Ok(match token.kind {
            TokenKind::QuotedName => text[1..text.len() - 1].replace("``", "`").into(),
            _ => text.into(),
        })
    }

    /// Whether these tokens, with spaces between, come next.
    fn at(&self, words: &str) -> bool {
        let mut tokens = self.tokens[self.position..].iter();
        words.split(' ').all(|word| {
            tokens.next().is_some_and(|it| self.text[it.start..it.end].eq_ignore_ascii_case(word))
        })
    }

    fn eat(&mut self, words: &str) -> bool {
        let found = self.at(words);
        self.position += if found { words.split(' ').count() } else { 0 };
        found
    }

    fn expect(&mut self, words: &str) -> Result<()> {
        let missing = words.split(' ').find(|word| !self.eat(word));
        missing.map_or(Ok(()), |word| Err(self.expected(&format!("`{word}`"))))
    }

    fn end(&self) -> Result<()> {
        let is_over = self.position == self.tokens.len();
        if is_over { Ok(()) } else { Err(self.expected("the end of the statement")) }
    }

    fn here(&self) -> Span {
        let end = self.tokens.last().map_or(0, |last| last.span().end);
        self.tokens.get(self.position).map_or(Span { start: end, end }, |token| token.span())
    }

    fn expected(&self, what: &str) -> Error {
        self.refuse(format!("expected {what}"))
    }

    fn refuse(&self, message: impl Into<String>) -> Error {
        Error::syntax(Detail::UnexpectedSyntax, self.here(), message)
    }
}
