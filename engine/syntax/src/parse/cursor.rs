//! The parser's place among the tokens, its errors and its limits.

use std::collections::BTreeSet;

use cydiff_model::{Detail, Error, Name, Span, limits};

use super::Result;
use crate::ast::Variable;
use crate::keyword::Keyword;
use crate::lexer::{Kind, Lexer, Token};
use crate::unsupported;

pub(super) struct Parser<'a> {
    text: &'a str,
    /// The last one is [`Kind::End`].
    tokens: Vec<Token>,
    /// For each token, the position after it, or after its partner if it opens a bracket.
    skips: Vec<usize>,
    pub position: usize,
    /// Every name bound so far, whatever its scope. It settles whether a word is a variable.
    pub bound: BTreeSet<Name>,
    /// Whether a `|` here would end the expression, as in `[x IN list WHERE x:A | x]`.
    pub before_pipe: bool,
    nesting: usize,
    /// The height of the tallest tree parsed since the innermost chain began.
    height: usize,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut tokens = Vec::with_capacity(text.len() / 2 + 1);
        tokens.extend(Lexer::new(text));
        let end = tokens.last().map_or(0, |last: &Token| last.end);
        tokens.push(Token { kind: Kind::End, start: end, end });
        let (skips, bound) = (skips(&tokens), BTreeSet::new());
        Self { text, tokens, skips, position: 0, bound, before_pipe: false, nesting: 0, height: 0 }
    }

    fn token(&self, position: usize) -> Token {
        self.tokens[position.min(self.tokens.len() - 1)]
    }

    pub fn kind(&self, position: usize) -> Kind {
        self.tokens.get(position).map_or(Kind::End, |token| token.kind)
    }

    pub fn text(&self, position: usize) -> &'a str {
        let token = self.token(position);
        &self.text[token.start..token.end]
    }

    /// The position after a token, or after the whole bracket that it opens.
    pub fn skip(&self, position: usize) -> usize {
        self.skips.get(position).copied().unwrap_or(position)
    }

    pub fn peek(&self) -> Kind {
        self.kind(self.position)
    }

    pub fn at(&self, kind: impl Into<Kind>) -> bool {
        self.is(self.position, kind)
    }

    pub fn is(&self, position: usize, kind: impl Into<Kind>) -> bool {
        self.kind(position) == kind.into()
    }

    pub fn ahead(&self, distance: usize, kind: impl Into<Kind>) -> bool {
        self.is(self.position + distance, kind)
    }

    /// Whether nothing parts this token from the one before.
    pub fn touches_previous(&self) -> bool {
        self.token(self.position - 1).end == self.token(self.position).start
    }

    pub fn advance(&mut self) -> &'a str {
        self.position += 1;
        self.text(self.position - 1)
    }

    pub fn eat(&mut self, kind: impl Into<Kind>) -> bool {
        let found = self.at(kind);
        self.position += usize::from(found);
        found
    }

    /// Whether these words start here, in any case. `_` stands for any one token.
    pub fn is_words(&self, position: usize, words: &str) -> bool {
        let fits = |(word, position)| word == "_" || self.text(position).eq_ignore_ascii_case(word);
        words.split(' ').zip(position..).all(fits)
    }

    pub fn eat_words(&mut self, words: &str) -> bool {
        let found = self.is_words(self.position, words);
        self.position += if found { words.split(' ').count() } else { 0 };
        found
    }

    pub fn expect(&mut self, kind: impl Into<Kind>) -> Result<()> {
        match kind.into() {
            kind if self.eat(kind) => Ok(()),
            // Only clauses end at a brace.
            Kind::Symbol(b'}') => Err(self.expected_or("`}`", unsupported::CLAUSES)),
            Kind::Keyword(keyword) => Err(self.expected(keyword.into())),
            Kind::Symbol(symbol) => Err(self.expected(&format!("`{}`", char::from(symbol)))),
            _ => Err(self.expected("the end of the query")),
        }
    }

    /// The span of the next token.
    pub fn here(&self) -> Span {
        self.token(self.position).span()
    }

    /// From the start of `first` to the end of the last token taken.
    pub fn since(&self, first: Span) -> Span {
        Span { start: first.start, end: self.token(self.position - 1).span().end }
    }

    /// As [`Self::expected`], unless what stands here is among the things that we do not support.
    #[cold]
    pub fn expected_or(&self, what: &str, unsupported: &[(&[&str], &str)]) -> Error {
        let is_here = |words: &&str| self.is_words(self.position, words);
        match unsupported.iter().find(|(starts, _)| starts.iter().any(is_here)) {
            Some((_, name)) => unsupported::error(name, self.here()),
            None => self.expected(what),
        }
    }

    #[cold]
    pub fn expected(&self, what: &str) -> Error {
        let text = self.text(self.position);
        let message = match self.peek() {
            Kind::End => format!("expected {what}, but the query ends"),
            Kind::Unclosed if text.starts_with('/') => "this comment is never closed".into(),
            Kind::Unclosed => "this quote is never closed".into(),
            Kind::Stray if !text.is_ascii() => {
                let message = format!("`{text}` ({}) is no part of Cypher", text.escape_unicode());
                return Error::syntax(Detail::InvalidUnicodeCharacter, self.here(), message);
            }
            Kind::Symbol(b'!') if self.ahead(1, '=') => "Cypher writes `!=` as `<>`".into(),
            Kind::String => format!("expected {what}, but found a string"),
            _ => format!("expected {what}, but found `{}`", excerpt(text)),
        };
        unexpected(self.here(), message)
    }

    /// Parses what `introducer` starts, if it is there.
    pub fn optional<T>(
        &mut self,
        introducer: impl Into<Kind>,
        parse: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        if self.eat(introducer) { parse(self).map(Some) } else { Ok(None) }
    }

    /// One or more.
    pub fn separated<T>(
        &mut self,
        separator: char,
        mut parse: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = vec![parse(self)?];
        while self.eat(separator) {
            items.push(parse(self)?);
        }
        Ok(items)
    }

    /// Any number, with commas between, and then the closing bracket.
    pub fn until<T>(
        &mut self,
        close: char,
        parse: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let items = if self.at(close) { Vec::new() } else { self.separated(',', parse)? };
        if self.eat(close) { Ok(items) } else { Err(self.expected(&format!("`,` or `{close}`"))) }
    }

    /// One part as itself, or several with a separator between as a node of their own.
    pub fn combined<T>(
        &mut self,
        separates: impl Fn(&mut Self) -> bool,
        parse: impl Fn(&mut Self) -> Result<T>,
        combine: fn(Vec<T>) -> T,
    ) -> Result<T> {
        let first = parse(self)?;
        if !separates(self) {
            return Ok(first);
        }
        let mut parts = vec![first, parse(self)?];
        while separates(self) {
            parts.push(parse(self)?);
        }
        self.check_length(parts.len(), "operands in a chain")?;
        Ok(combine(parts))
    }

    pub fn name(&mut self) -> Result<Name> {
        if !self.peek().is_name() {
            return Err(self.expected("a name"));
        }
        Ok(unquote(self.advance()))
    }

    /// A variable in a place that may bind it.
    pub fn variable(&mut self) -> Result<Variable> {
        // One who quotes a keyword here quotes it everywhere, and may use the keyword too.
        let is_quoted_keyword = self.at(Kind::QuotedName)
            && Keyword::named(self.text(self.position).trim_matches('`')).is_some();
        let (span, name) = (self.here(), self.name()?);
        if !is_quoted_keyword {
            self.bound.insert(name.clone());
        }
        Ok(Variable { name, span })
    }

    /// Every cycle of the grammar passes through here, which bounds the parser's own stack.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.nesting > limits::NESTING {
            return Err(limits::exceeded_at(self.here(), "levels of nesting", limits::NESTING));
        }
        self.nesting += 1;
        let parsed = parse(self);
        self.nesting -= 1;
        parsed
    }

    /// A chain deepens the tree without recursion, so its links are counted with [`Self::link`].
    pub fn chain<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = std::mem::take(&mut self.height);
        let parsed = parse(self);
        self.height = self.height.max(outer);
        parsed
    }

    /// Counts a node that is put above all that the chain has parsed so far.
    pub fn link(&mut self) -> Result<()> {
        self.height += 1;
        self.check_length(self.height, "operators in a chain")
    }

    /// Bounds a sequence that a later stage may recurse over.
    pub fn check_length(&self, length: usize, what: &str) -> Result<()> {
        if length > limits::OPERATOR_CHAIN {
            return Err(limits::exceeded_at(self.here(), what, limits::OPERATOR_CHAIN));
        }
        Ok(())
    }
}

/// An unclosed bracket reaches to the end.
fn skips(tokens: &[Token]) -> Vec<usize> {
    let mut skips: Vec<_> = (1..=tokens.len()).collect();
    let mut open = Vec::new();
    for (position, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::Symbol(b'(' | b'[' | b'{') => {
                skips[position] = tokens.len();
                open.push(position);
            }
            Kind::Symbol(b')' | b']' | b'}') => {
                open.pop().into_iter().for_each(|opening| skips[opening] = position + 1);
            }
            _ => {}
        }
    }
    skips
}

pub(super) fn unquote(text: &str) -> Name {
    match text.strip_prefix('`').and_then(|inside| inside.strip_suffix('`')) {
        Some(inside) => inside.replace("``", "`").into(),
        None => text.into(),
    }
}

/// The start of a token, made safe for a message.
pub(super) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 40;
    let mut excerpt: String = text.chars().take(LONGEST).flat_map(char::escape_debug).collect();
    excerpt.extend(text.chars().nth(LONGEST).map(|_| "..."));
    excerpt
}

pub(super) fn unexpected(span: Span, message: impl Into<String>) -> Error {
    Error::syntax(Detail::UnexpectedSyntax, span, message)
}
