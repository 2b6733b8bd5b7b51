//! The proposed path patterns: what stands inside `-/…/-`.

use super::{Parser, Result};
use crate::ast::{Direction, Expr, PathExpr, Variable};
use crate::lexer::Kind;

impl Parser<'_> {
    pub(super) fn path_expression(&mut self) -> Result<PathExpr> {
        if !self.at_path() {
            return Ok(PathExpr::Any);
        }
        self.nested(|parser| {
            parser.combined(|parser| parser.at_path(), Self::path_alternative, PathExpr::Sequence)
        })
    }

    fn at_path(&self) -> bool {
        matches!(self.peek(), Kind::Symbol(b':' | b'-' | b'(' | b'~' | b'[' | b'<'))
    }

    fn path_alternative(&mut self) -> Result<PathExpr> {
        self.combined(|parser| parser.eat('|'), Self::path_repetition, PathExpr::Alternative)
    }

    fn path_repetition(&mut self) -> Result<PathExpr> {
        let body = self.path_direction()?;
        let span = self.here();
        let literal = |count: i64| Expr { span, ..Expr::literal(count) };
        let (min, max) = if self.eat('+') {
            (literal(1), None)
        } else if self.eat('?') {
            (literal(0), Some(literal(1)))
        } else if self.eat('*') {
            let min = self.count()?;
            let max = if self.eat(Kind::DotDot) { self.count()? } else { min.clone() };
            (min.unwrap_or_else(|| literal(0)), max)
        } else {
            return Ok(body);
        };
        Ok(PathExpr::Repeat { body: body.into(), min, max })
    }

    fn path_direction(&mut self) -> Result<PathExpr> {
        let (points_left, base) = (self.eat('<'), self.path_base()?);
        let direction = match (points_left, self.eat('>')) {
            (false, false) => return Ok(base),
            (true, false) => Direction::Left,
            (false, true) => Direction::Right,
            (true, true) => Direction::Either,
        };
        Ok(PathExpr::Directed(direction, base.into()))
    }

    fn path_base(&mut self) -> Result<PathExpr> {
        if self.eat(':') {
            self.name().map(PathExpr::Type)
        } else if self.eat('-') {
            Ok(PathExpr::Any)
        } else if self.eat('~') {
            Ok(PathExpr::Reference(Variable { span: self.here(), name: self.name()? }))
        } else if self.eat('(') {
            let (labels, properties) = (self.node_labels()?, self.properties()?);
            self.expect(')')?;
            Ok(PathExpr::Node { labels, properties })
        } else if self.eat('[') {
            let (body, properties) = (self.path_expression()?, self.properties()?);
            self.expect(']')?;
            Ok(match properties {
                Some(properties) => PathExpr::Constrained(body.into(), properties),
                None => body,
            })
        } else {
            Err(self.expected("`:Type`, `-`, `(…)`, `~name` or `[…]`"))
        }
    }
}
