//! Numbers, strings and parameters.

use cydiff_model::{Detail, Error, Span, Value};

use super::cursor::{excerpt, unquote};
use super::{Parser, Result};
use crate::ast::{Expr, ExprKind, UnaryOp};
use crate::lexer::Kind;

impl Parser<'_> {
    /// The sign is part of the literal, or the least integer could not be written.
    pub(super) fn number(&mut self) -> Result<ExprKind> {
        let start = self.here();
        let negative = self.eat('-');
        let text = self.advance();
        match number(text, negative) {
            // No literal is negative zero, since an engine may read `-0.0` as 0.0.
            Ok(Value::Float(0.0)) if negative => {
                let zero = Expr { kind: ExprKind::Literal(0.0.into()), span: self.since(start) };
                Ok(ExprKind::Unary(UnaryOp::Minus, zero.into()))
            }
            Ok(value) => Ok(ExprKind::Literal(value)),
            Err(detail) => {
                let problem = match detail {
                    Detail::IntegerOverflow => "does not fit a 64-bit integer",
                    Detail::FloatingPointOverflow => "does not fit a 64-bit float",
                    _ => "is not a number",
                };
                let message = format!("`{}` {problem}", excerpt(text));
                Err(Error::syntax(detail, self.since(start), message))
            }
        }
    }

    /// An integer without a sign, if there is a number here.
    pub(super) fn natural(&mut self) -> Result<Option<u64>> {
        if !self.at(Kind::Number) {
            return Ok(None);
        }
        if let ExprKind::Literal(Value::Integer(integer)) = self.number()? {
            return Ok(Some(integer.unsigned_abs()));
        }
        self.position -= 1;
        Err(self.expected("an integer"))
    }

    /// An integer without a sign or a parameter, if there is one here.
    pub(super) fn count(&mut self) -> Result<Option<Expr>> {
        let span = self.here();
        let kind = if self.at(Kind::Parameter) {
            Some(self.parameter())
        } else {
            self.natural()?.map(|count| ExprKind::Literal(count.cast_signed().into()))
        };
        Ok(kind.map(|kind| Expr { kind, span }))
    }

    pub(super) fn parameter(&mut self) -> ExprKind {
        ExprKind::Parameter(unquote(&self.advance()[1..]))
    }

    pub(super) fn string(&mut self) -> Result<ExprKind> {
        let span = self.here();
        let token = self.advance();
        let quote = char::from(token.as_bytes()[0]);
        let mut rest = &token[1..token.len() - 1];
        let mut text = String::new();
        while let Some(special) = rest.find([quote, '\\']) {
            text += &rest[..special];
            rest = &rest[special..];
            let start = span.end - 1 - rest.len() as u32;
            let (character, length) = escape(rest, Span { start, end: start + 2 })?;
            text.push(character);
            rest = &rest[length..];
        }
        Ok(ExprKind::Literal(if text.is_empty() { rest.into() } else { (text + rest).into() }))
    }
}

fn number(text: &str, negative: bool) -> std::result::Result<Value, Detail> {
    if let Ok(integer) = text.parse::<i64>() {
        return Ok(Value::Integer(if negative { -integer } else { integer }));
    }
    let (radix, digits) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &text[2..]),
        [b'0', b'o', ..] => (8, &text[2..]),
        _ => (10, text),
    };
    let is_digit = |character: char| character.is_digit(radix);
    let is_separator = |(at, _): (usize, &str)| {
        digits[at + 1..].starts_with(is_digit) && (at == 0 || digits[..at].ends_with(is_digit))
    };
    if digits.is_empty() || !digits.match_indices('_').all(is_separator) {
        return Err(Detail::InvalidNumberLiteral);
    }
    let sign = negative.then_some('-');
    let signed: String = sign.into_iter().chain(digits.chars().filter(|&c| c != '_')).collect();
    if digits.chars().all(|character| character == '_' || is_digit(character)) {
        return i64::from_str_radix(&signed, radix)
            .map(Value::from)
            .or(Err(Detail::IntegerOverflow));
    }
    let float = signed.strip_suffix(['f', 'F', 'd', 'D']).unwrap_or(&signed);
    match float.parse::<f64>() {
        _ if radix != 10 || !float.contains(['.', 'e', 'E']) => Err(Detail::InvalidNumberLiteral),
        Ok(float) if float.is_finite() => Ok(float.into()),
        Ok(_) => Err(Detail::FloatingPointOverflow),
        Err(_) => Err(Detail::InvalidNumberLiteral),
    }
}

/// The character that the escape or doubled quote at the start of `text` stands for, and its length.
fn escape(text: &str, span: Span) -> Result<(char, usize)> {
    let character = match text.as_bytes()[1] {
        same @ (b'\\' | b'\'' | b'"' | b'`') => same.into(),
        b't' => '\t',
        b'b' => '\u{8}',
        b'n' => '\n',
        b'r' => '\r',
        b'f' => '\u{c}',
        b'u' | b'U' => {
            let message = r"expected a character as `\u` and 4 hexadecimal digits, or `\U` and 6";
            return unicode_escape(text)
                .ok_or_else(|| Error::syntax(Detail::InvalidUnicodeLiteral, span, message));
        }
        _ => {
            let message = r"unknown escape; a backslash itself is written `\\`";
            return Err(Error::syntax(Detail::UnexpectedSyntax, span, message));
        }
    };
    Ok((character, 2))
}

fn unicode_escape(text: &str) -> Option<(char, usize)> {
    let code = |text: &str, prefix, length| {
        let digits = text.strip_prefix(prefix)?.get(..length)?;
        digits.chars().try_fold(0, |code, digit| Some(code * 16 + digit.to_digit(16)?))
    };
    if let Some(code) = code(text, r"\U", 6) {
        return Some((char::from_u32(code)?, 8));
    }
    let first = code(text, r"\u", 4)?;
    if let Some(character) = char::from_u32(first) {
        return Some((character, 6));
    }
    let surrogates = [first as u16, code(&text[6..], r"\u", 4)? as u16];
    Some((char::decode_utf16(surrogates).next()?.ok()?, 12))
}
