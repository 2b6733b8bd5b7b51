//! Operators, by precedence climbing.

use cydiff_model::Function;

use super::{Parser, Result};
use crate::ast::{BinaryOp, ComparisonOp, Expr, ExprKind, Level, UnaryOp};
use crate::keyword::Keyword as K;
use crate::lexer::Kind;

/// What follows a left operand.
#[derive(Clone, Copy)]
enum Infix {
    Binary(BinaryOp),
    Comparison,
    /// `IS NULL`, `IS NOT NULL` or `IS Label`
    Is,
    /// `||`
    Concatenate,
    /// `IS :: type` or `IS NORMALIZED`
    TypePredicate,
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Result<Expr> {
        self.whole_expression(false)
    }

    /// An expression that a `|` may end.
    pub(super) fn expression_before_pipe(&mut self) -> Result<Expr> {
        self.whole_expression(true)
    }

    /// `WHERE expression`, if it is there.
    pub(super) fn filter(&mut self) -> Result<Option<Expr>> {
        self.optional(K::Where, Self::expression)
    }

    fn whole_expression(&mut self, before_pipe: bool) -> Result<Expr> {
        let outer = std::mem::replace(&mut self.before_pipe, before_pipe);
        let expr = self.nested(|parser| parser.operators(Level::Or));
        self.before_pipe = outer;
        expr
    }

    /// An expression whose operators bind at least this tightly.
    fn operators(&mut self, loosest: Level) -> Result<Expr> {
        self.chain(|parser| {
            let start = parser.here();
            let mut left = parser.prefixed(loosest)?;
            // No operator takes a looser one as its left operand, as `+` would in `a IS NULL + 1`.
            let mut allowed = loosest..=Level::Postfix;
            while let Some((infix, level)) =
                parser.infix().filter(|(_, level)| allowed.contains(level))
            {
                allowed = loosest..=level;
                let kind = parser.operation(infix, left.into())?;
                left = Expr { kind, span: parser.since(start) };
                parser.link()?;
            }
            Ok(left)
        })
    }

    fn infix(&self) -> Option<(Infix, Level)> {
        let op = match self.peek() {
            Kind::Keyword(K::Or) => BinaryOp::Or,
            Kind::Keyword(K::Xor) => BinaryOp::Xor,
            Kind::Keyword(K::And) => BinaryOp::And,
            Kind::Keyword(K::In) => BinaryOp::In,
            Kind::Keyword(K::Starts) => BinaryOp::StartsWith,
            Kind::Keyword(K::Ends) => BinaryOp::EndsWith,
            Kind::Keyword(K::Contains) => BinaryOp::Contains,
            Kind::Matches => BinaryOp::Matches,
            Kind::Symbol(b'+') => BinaryOp::Add,
            Kind::Symbol(b'-') => BinaryOp::Subtract,
            Kind::Symbol(b'*') => BinaryOp::Multiply,
            Kind::Symbol(b'/') => BinaryOp::Divide,
            Kind::Symbol(b'%') => BinaryOp::Modulo,
            Kind::Symbol(b'^') => BinaryOp::Power,
            Kind::DoubleBar => return Some((Infix::Concatenate, Level::Sum)),
            Kind::Keyword(K::Is) | Kind::DoubleColon if self.at_type_predicate() => {
                return Some((Infix::TypePredicate, Level::Predicate));
            }
            Kind::Keyword(K::Is) => return Some((Infix::Is, Level::Predicate)),
            _ => return self.comparison_op().map(|_| (Infix::Comparison, Level::Comparison)),
        };
        Some((Infix::Binary(op), op.level()))
    }

    fn comparison_op(&self) -> Option<ComparisonOp> {
        Some(match self.peek() {
            Kind::Symbol(b'=') => ComparisonOp::Equal,
            Kind::NotEqual => ComparisonOp::NotEqual,
            Kind::Symbol(b'<') => ComparisonOp::Less,
            Kind::LessOrEqual => ComparisonOp::LessOrEqual,
            Kind::Symbol(b'>') => ComparisonOp::Greater,
            Kind::GreaterOrEqual => ComparisonOp::GreaterOrEqual,
            _ => return None,
        })
    }

    fn operation(&mut self, infix: Infix, left: Box<Expr>) -> Result<ExprKind> {
        match infix {
            Infix::Binary(op) => {
                self.advance();
                if matches!(op, BinaryOp::StartsWith | BinaryOp::EndsWith) {
                    self.expect(K::With)?;
                }
                Ok(ExprKind::Binary(op, left, self.operators(op.right_level())?.into()))
            }
            Infix::Comparison => {
                let mut rest = Vec::with_capacity(1);
                while let Some(op) = self.comparison_op() {
                    self.advance();
                    rest.push((op, self.operators(Level::Predicate)?));
                    self.check_length(rest.len(), "operators in a chain")?;
                }
                Ok(ExprKind::Comparison(left, rest))
            }
            Infix::Concatenate => {
                self.advance();
                let right = self.operators(Level::Product)?;
                Ok(ExprKind::Function(Function::Concatenate, vec![*left, right]))
            }
            Infix::TypePredicate => self.type_predicate(*left),
            Infix::Is if self.is_labels(self.position) => {
                Ok(ExprKind::HasLabels(left, self.label_test(self.before_pipe)?))
            }
            Infix::Is => {
                self.advance();
                let op = if self.eat(K::Not) { UnaryOp::IsNotNull } else { UnaryOp::IsNull };
                self.expect(K::Null)?;
                Ok(ExprKind::Unary(op, left))
            }
        }
    }

    /// After the `WHEN` of a `CASE` with an operand: a value, or a test without its left side.
    pub(super) fn case_test(&mut self) -> Result<Expr> {
        use BinaryOp::{EndsWith, Matches, StartsWith};
        let start = self.here();
        let infix = self.infix().map(|(infix, _)| infix).filter(|infix| match infix {
            Infix::Comparison | Infix::TypePredicate | Infix::Binary(Matches) => true,
            Infix::Binary(StartsWith | EndsWith) => self.ahead(1, K::With),
            Infix::Is => !self.is_labels(self.position),
            _ => false,
        });
        let Some(infix) = infix else { return self.expression() };
        let operand = Expr { span: start, ..Expr::case_operand() }.into();
        let outer = std::mem::replace(&mut self.before_pipe, false);
        let kind = self.nested(|parser| parser.operation(infix, operand))?;
        self.before_pipe = outer;
        Ok(Expr { kind, span: self.since(start) })
    }

    fn prefixed(&mut self, loosest: Level) -> Result<Expr> {
        let start = self.here();
        let (op, level) = match self.peek() {
            Kind::Keyword(K::Not) if loosest <= Level::Not => (UnaryOp::Not, Level::Not),
            Kind::Symbol(b'-') if !self.ahead(1, Kind::Number) => (UnaryOp::Minus, Level::Sign),
            Kind::Symbol(b'+') => (UnaryOp::Plus, Level::Sign),
            _ => return self.labelled(),
        };
        self.advance();
        let operand = self.nested(|parser| parser.operators(level))?;
        Ok(Expr { kind: ExprKind::Unary(op, operand.into()), span: self.since(start) })
    }

    fn labelled(&mut self) -> Result<Expr> {
        let target = self.postfixed()?;
        if !self.at(':') {
            return Ok(target);
        }
        let start = target.span;
        let kind = ExprKind::HasLabels(target.into(), self.label_test(self.before_pipe)?);
        Ok(Expr { kind, span: self.since(start) })
    }

    /// An atom with its property look-ups, indexes and slices.
    pub(super) fn postfixed(&mut self) -> Result<Expr> {
        self.chain(|parser| {
            let start = parser.here();
            let mut target = Expr { kind: parser.atom()?, span: parser.since(start) };
            loop {
                let kind = if parser.eat('.') {
                    ExprKind::Property(target.into(), parser.name()?)
                } else if parser.eat('[') {
                    parser.subscript(target.into())?
                } else {
                    return Ok(target);
                };
                target = Expr { kind, span: parser.since(start) };
                parser.link()?;
            }
        })
    }

    fn subscript(&mut self, list: Box<Expr>) -> Result<ExprKind> {
        let from = self.bound_unless(Kind::DotDot)?;
        let kind = match (from, self.eat(Kind::DotDot)) {
            (Some(index), false) => ExprKind::Index(list, index),
            (from, _) => ExprKind::Slice { list, from, to: self.bound_unless(']'.into())? },
        };
        self.expect(']')?;
        Ok(kind)
    }

    fn bound_unless(&mut self, next: Kind) -> Result<Option<Box<Expr>>> {
        if self.at(next) { Ok(None) } else { Ok(Some(self.expression()?.into())) }
    }
}
