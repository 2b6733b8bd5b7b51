//! The expressions that need no precedence: literals, calls, `CASE`, comprehensions and subqueries.

use cydiff_model::{Aggregator, Detail, Error, Function, Name, Span, Value, closest};
use strum::IntoEnumIterator;

use super::cursor::excerpt;
use super::{Parser, Result};
use crate::ast::*;
use crate::keyword::Keyword as K;
use crate::lexer::Kind;
use crate::unsupported;

impl Parser<'_> {
    pub(super) fn atom(&mut self) -> Result<ExprKind> {
        match self.peek() {
            Kind::Number => self.number(),
            Kind::Symbol(b'-') if self.ahead(1, Kind::Number) => self.number(),
            Kind::String => self.string(),
            Kind::Parameter => Ok(self.parameter()),
            Kind::Symbol(b'(') => self.parenthesized(),
            Kind::Symbol(b'[') => self.bracketed(),
            Kind::Symbol(b'{') => self.map(),
            Kind::Keyword(keyword) => self.keyword_atom(keyword),
            Kind::Word | Kind::QuotedName => self.named(),
            _ => Err(self.expected("an expression")),
        }
    }

    fn keyword_atom(&mut self, keyword: K) -> Result<ExprKind> {
        let (is_applied, is_bound) =
            (self.ahead(1, '('), |parser: &Self| parser.is_bound(parser.position));
        let iterates = is_applied && self.is_source(self.position + 2);
        match keyword {
            K::Null => self.constant(Value::Null),
            K::True | K::False => self.constant((keyword == K::True).into()),
            K::Nan if !is_bound(self) => self.over_zero(0.0),
            K::Inf | K::Infinity if !is_bound(self) => self.over_zero(1.0),
            K::Case if !is_bound(self) || self.at_case() => self.case(),
            K::All if iterates => self.quantified(Quantifier::All),
            K::Any if iterates => self.quantified(Quantifier::Any),
            K::None if iterates => self.quantified(Quantifier::None),
            K::Single if iterates => self.quantified(Quantifier::Single),
            K::Reduce if is_applied => self.reduce(),
            K::ShortestPath | K::AllShortestPaths if is_applied => {
                Ok(ExprKind::Pattern(self.pattern()?.into()))
            }
            K::Exists if self.at_subquery() => self.subquery(SubqueryKind::Exists),
            K::Count if self.at_subquery() => self.subquery(SubqueryKind::Count),
            K::Collect if self.at_subquery() => self.subquery(SubqueryKind::Collect),
            K::Exists if is_applied => self.call(),
            _ if keyword.is_reserved() && !is_bound(self) => Err(self.expected("an expression")),
            _ => self.named(),
        }
    }

    fn constant(&mut self, value: Value) -> Result<ExprKind> {
        self.advance();
        Ok(ExprKind::Literal(value))
    }

    /// `NaN` and `Infinity` are read as divisions, which is how every engine can be sent them.
    fn over_zero(&mut self, dividend: f64) -> Result<ExprKind> {
        let span = self.here();
        self.advance();
        let float = |float: f64| Box::new(Expr { span, ..Expr::literal(float) });
        Ok(ExprKind::Binary(BinaryOp::Divide, float(dividend), float(0.0)))
    }

    fn parenthesized(&mut self) -> Result<ExprKind> {
        if self.simple_pattern_end(self.position).is_some() {
            return Ok(ExprKind::Pattern(self.simple_pattern()?));
        }
        self.advance();
        let inside = self.expression()?;
        self.expect(')')?;
        Ok(inside.kind)
    }

    fn bracketed(&mut self) -> Result<ExprKind> {
        self.advance();
        let filter = |parser: &mut Self| {
            Ok(parser.optional(K::Where, Self::expression_before_pipe)?.map(Box::new))
        };
        let kind = if self.at_list_comprehension() {
            let (source, filter) = (self.source()?, filter(self)?);
            let map = self.optional('|', Self::expression)?.map(Box::new);
            ExprKind::ListComprehension { source, filter, map }
        } else if self.at_pattern_comprehension() {
            let (pattern, filter) = (self.simple_pattern()?, filter(self)?);
            self.expect('|')?;
            ExprKind::PatternComprehension { pattern, filter, map: self.expression()?.into() }
        } else {
            return self.until(']', Self::expression).map(ExprKind::List);
        };
        self.expect(']')?;
        Ok(kind)
    }

    pub(super) fn source(&mut self) -> Result<Box<Source>> {
        let variable = self.variable()?;
        self.expect(K::In)?;
        Ok(Box::new(Source { variable, list: self.expression_before_pipe()? }))
    }

    pub(super) fn map(&mut self) -> Result<ExprKind> {
        self.advance();
        self.until('}', Self::entry).map(ExprKind::Map)
    }

    fn entry(&mut self) -> Result<(Name, Expr)> {
        let key = self.name()?;
        self.expect(':')?;
        Ok((key, self.expression()?))
    }

    /// A variable, a map projection or a call.
    fn named(&mut self) -> Result<ExprKind> {
        if self.at_call() {
            return self.call();
        }
        let (span, kind) = (self.here(), ExprKind::Variable(self.name()?));
        if !self.eat('{') {
            return Ok(kind);
        }
        Ok(ExprKind::MapProjection(
            Expr { kind, span }.into(),
            self.until('}', Self::map_selector)?,
        ))
    }

    fn map_selector(&mut self) -> Result<MapSelector> {
        if self.eat('.') {
            if self.eat('*') {
                Ok(MapSelector::All)
            } else {
                self.name().map(MapSelector::Property)
            }
        } else if self.ahead(1, ':') {
            self.entry().map(|(key, value)| MapSelector::Entry(key, value))
        } else {
            Ok(MapSelector::Variable(Variable { span: self.here(), name: self.name()? }))
        }
    }

    pub(super) fn dotted_name(&mut self) -> Result<String> {
        Ok(self.separated('.', Self::name)?.join("."))
    }

    fn call(&mut self) -> Result<ExprKind> {
        let start = self.here();
        let name = self.dotted_name()?;
        let span = self.since(start);
        self.expect('(')?;
        if let Some(aggregator) = Aggregator::named(&name) {
            return self.aggregate(aggregator, span);
        }
        let function = Function::named(&name).ok_or_else(|| unknown_function(&name, span))?;
        self.function(function)
    }

    fn aggregate(&mut self, aggregator: Aggregator, name: Span) -> Result<ExprKind> {
        if aggregator == Aggregator::Count && self.eat('*') {
            self.expect(')')?;
            return Ok(ExprKind::Aggregate { aggregator, distinct: false, arguments: Vec::new() });
        }
        let distinct = self.distinct();
        let arguments = self.until(')', Self::expression)?;
        if arguments.is_empty() {
            let message = format!("`{}` needs an argument", aggregator.name());
            return Err(Error::syntax(Detail::InvalidNumberOfArguments, self.since(name), message));
        }
        Ok(ExprKind::Aggregate { aggregator, distinct, arguments })
    }

    /// `DISTINCT`, `ALL` or neither, before an expression.
    pub(super) fn distinct(&mut self) -> bool {
        let is_quantifier = self.ahead(1, '(') && self.is_source(self.position + 2);
        if self.at(K::All) && !is_quantifier && !self.is_bound(self.position) {
            self.advance();
            return false;
        }
        self.eat(K::Distinct)
    }

    fn case(&mut self) -> Result<ExprKind> {
        self.advance();
        let operand = if self.at(K::When) { None } else { Some(self.expression()?) };
        let mut arms = Vec::new();
        while arms.is_empty() || self.at(K::When) {
            self.expect(K::When)?;
            let when = match operand {
                Some(_) => self.separated(',', Self::case_test)?,
                None => vec![self.expression()?],
            };
            self.expect(K::Then)?;
            arms.push(CaseArm { when, then: self.expression()? });
        }
        let otherwise = self.optional(K::Else, Self::expression)?;
        self.expect(K::End)?;
        Ok(ExprKind::Case(Box::new(Case { operand, arms, otherwise })))
    }

    fn quantified(&mut self, quantifier: Quantifier) -> Result<ExprKind> {
        self.position += 2;
        let source = self.source()?;
        self.expect(K::Where)?;
        let predicate = self.expression()?.into();
        self.expect(')')?;
        Ok(ExprKind::Quantified { quantifier, source, predicate })
    }

    fn reduce(&mut self) -> Result<ExprKind> {
        self.position += 2;
        let accumulator = self.variable()?;
        self.expect('=')?;
        let initial = self.expression()?.into();
        self.expect(',')?;
        let source = self.source()?;
        self.expect('|')?;
        let step = self.expression()?.into();
        self.expect(')')?;
        Ok(ExprKind::Reduce { accumulator, initial, source, step })
    }

    fn subquery(&mut self, kind: SubqueryKind) -> Result<ExprKind> {
        self.position += 2;
        let start = self.here();
        let query = if self.at_clause() && !self.at_assignment() {
            self.query()?
        } else {
            let kind = self.match_body(false)?;
            vec![Clause { kind, span: self.since(start) }].into()
        };
        self.expect('}')?;
        Ok(ExprKind::Subquery(kind, query.into()))
    }
}

#[cold]
fn unknown_function(name: &str, span: Span) -> Error {
    if let Some(error) = unsupported::function(name, span) {
        return error;
    }
    let names =
        Function::iter().map(Function::name).chain(Aggregator::iter().map(Aggregator::name));
    let hint = closest(name, names).map(|known| format!("; did you mean `{known}`?"));
    let message = format!("there is no function `{}`{}", excerpt(name), hint.unwrap_or_default());
    Error::syntax(Detail::UnknownFunction, span, message)
}
