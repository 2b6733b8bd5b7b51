//! Text → tokens. It never fails: what is malformed becomes a token that the parser refuses.

use cydiff_model::Span;
use unicode_ident::{is_xid_continue, is_xid_start};

use crate::keyword::Keyword;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Word,
    Keyword(Keyword),
    QuotedName,
    Parameter,
    /// A digit and all that clings to it.
    Number,
    String,
    /// A character of ASCII punctuation.
    Symbol(u8),
    DotDot,
    DoubleColon,
    DoubleBar,
    NotEqual,
    LessOrEqual,
    GreaterOrEqual,
    PlusEqual,
    Matches,
    /// A string, quoted name or comment that runs to the end of the text.
    Unclosed,
    Stray,
    End,
}

impl Kind {
    pub fn is_name(self) -> bool {
        matches!(self, Self::Word | Self::Keyword(_) | Self::QuotedName)
    }
}

impl From<Keyword> for Kind {
    fn from(keyword: Keyword) -> Self {
        Self::Keyword(keyword)
    }
}

impl From<char> for Kind {
    fn from(symbol: char) -> Self {
        Self::Symbol(symbol as u8)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
}

impl Token {
    pub fn span(self) -> Span {
        Span { start: self.start as u32, end: self.end as u32 }
    }
}

/// Whether the text reads as one word, without backticks.
pub(crate) fn is_word(text: &str) -> bool {
    text.starts_with(starts_word) && text.chars().all(is_xid_continue)
}

fn starts_word(character: char) -> bool {
    character == '_' || is_xid_start(character)
}

fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{1c}'..='\u{1f}' | '\u{180e}' | '\u{feff}')
}

pub(crate) struct Lexer<'a> {
    text: &'a str,
    position: usize,
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        self.skip_spaces_and_comments();
        let start = self.position;
        let kind = self.token(self.rest().chars().next()?);
        Some(Token { kind, start, end: self.position })
    }
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, position: 0 }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn bytes(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.position..]
    }

    fn take(&mut self, length: usize, kind: Kind) -> Kind {
        self.position += length;
        kind
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|character| !wanted(character)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    fn skip_spaces_and_comments(&mut self) {
        loop {
            self.take_while(is_space);
            match self.bytes() {
                [b'/', b'/', ..] if !self.at_empty_path() => {
                    self.take_while(|character| !matches!(character, '\n' | '\r'));
                }
                [b'/', b'*', ..] => match self.rest()[2..].find("*/") {
                    Some(length) => self.position += length + 4,
                    None => return,
                },
                _ => return,
            }
        }
    }

    /// The `//` of `(a)-//-(b)` starts no comment.
    fn at_empty_path(&self) -> bool {
        let before = self.text[..self.position].strip_suffix('-');
        self.rest().starts_with("//-")
            && before.is_some_and(|before| before.trim_end().ends_with([')', '<']))
    }

    fn token(&mut self, first: char) -> Kind {
        match self.bytes() {
            _ if starts_word(first) => {
                Keyword::named(self.take_while(is_xid_continue)).map_or(Kind::Word, Kind::Keyword)
            }
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => self.number(),
            [b'\'' | b'"', ..] => self.quoted(Kind::String),
            [b'`', ..] => self.quoted(Kind::QuotedName),
            [b'$', ..] => self.parameter(),
            [b'/', b'*', ..] => self.take(self.rest().len(), Kind::Unclosed),
            [b'.', b'.', ..] => self.take(2, Kind::DotDot),
            [b':', b':', ..] => self.take(2, Kind::DoubleColon),
            [b'|', b'|', ..] => self.take(2, Kind::DoubleBar),
            [b'<', b'>', ..] => self.take(2, Kind::NotEqual),
            [b'<', b'=', ..] => self.take(2, Kind::LessOrEqual),
            [b'>', b'=', ..] => self.take(2, Kind::GreaterOrEqual),
            [b'+', b'=', ..] => self.take(2, Kind::PlusEqual),
            [b'=', b'~', ..] => self.take(2, Kind::Matches),
            _ if first.is_ascii_punctuation() => self.take(1, first.into()),
            _ => self.take(first.len_utf8(), Kind::Stray),
        }
    }

    fn number(&mut self) -> Kind {
        let mut last = self.take_while(is_xid_continue);
        if last.starts_with("0x") || last.starts_with("0X") {
            return Kind::Number;
        }
        if let [b'.', b'0'..=b'9', ..] = self.bytes() {
            self.position += 1;
            last = self.take_while(is_xid_continue);
        }
        if last.ends_with(['e', 'E']) && matches!(self.bytes(), [b'+' | b'-', b'0'..=b'9', ..]) {
            self.position += 1;
            self.take_while(is_xid_continue);
        }
        Kind::Number
    }

    fn parameter(&mut self) -> Kind {
        self.position += 1;
        if self.rest().starts_with('`') {
            self.quoted(Kind::Parameter)
        } else if self.take_while(is_xid_continue).is_empty() {
            Kind::Stray
        } else {
            Kind::Parameter
        }
    }

    /// A doubled quote stands for itself. A backslash escapes only in a string.
    fn quoted(&mut self, kind: Kind) -> Kind {
        let bytes = self.bytes();
        let (quote, mut length) = (bytes[0], 1);
        while let Some(&byte) = bytes.get(length) {
            length += match byte {
                b'\\' if kind == Kind::String => 2,
                _ if byte != quote => 1,
                _ if bytes.get(length + 1) == Some(&quote) => 2,
                _ => return self.take(length + 1, kind),
            };
        }
        self.take(bytes.len(), Kind::Unclosed)
    }
}
