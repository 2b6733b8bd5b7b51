//! Patterns.

use cydiff_model::{Detail, Error};

use super::{Parser, Result};
use crate::ast::*;
use crate::keyword::Keyword as K;
use crate::lexer::Kind;
use crate::unsupported;

impl Parser<'_> {
    pub(super) fn patterns(&mut self) -> Result<Vec<Pattern>> {
        self.separated(',', Self::pattern)
    }

    pub(super) fn pattern(&mut self) -> Result<Pattern> {
        let start = self.here();
        let variable = self.path_variable()?;
        let selector = self.selector()?;
        let is_call = selector.as_ref().is_some_and(Selector::is_function);
        if is_call {
            self.expect('(')?;
        }
        let elements = self.elements()?;
        if is_call {
            self.expect(')')?;
        }
        Ok(Pattern { variable, selector, elements, span: self.since(start) })
    }

    /// A pattern inside an expression, where `+`, `*` and a stray `-` are operators.
    pub(super) fn simple_pattern(&mut self) -> Result<Box<Pattern>> {
        let start = self.here();
        let variable = self.path_variable()?;
        let end = self.simple_pattern_end(self.position).unwrap_or_default();
        let mut elements = vec![self.node()?];
        while self.position < end {
            elements.push(self.arrow()?);
            elements.push(self.node()?);
            self.check_length(elements.len(), "elements in a pattern")?;
        }
        Ok(Box::new(Pattern { variable, selector: None, elements, span: self.since(start) }))
    }

    fn path_variable(&mut self) -> Result<Option<Variable>> {
        if !self.at_assignment() {
            return Ok(None);
        }
        let variable = self.variable()?;
        self.advance();
        Ok(Some(variable))
    }

    fn selector(&mut self) -> Result<Option<Selector>> {
        let one = Expr { span: self.here(), ..Expr::literal(1) };
        let selector = if self.eat(K::ShortestPath) {
            return Ok(Some(Selector::ShortestPath));
        } else if self.eat(K::AllShortestPaths) {
            return Ok(Some(Selector::AllShortestPaths));
        } else if self.eat(K::Shortest) {
            return self.counted_shortest(one).map(Some);
        } else if self.eat(K::All) {
            if self.eat(K::Shortest) { Selector::ShortestGroups(one) } else { Selector::All }
        } else if !self.eat(K::Any) {
            return Ok(None);
        } else if self.eat(K::Shortest) {
            Selector::Shortest(one)
        } else {
            Selector::Any(self.count()?.unwrap_or(one))
        };
        self.either(K::Path, K::Paths);
        Ok(Some(selector))
    }

    fn counted_shortest(&mut self, one: Expr) -> Result<Selector> {
        let count = self.count()?;
        self.either(K::Path, K::Paths);
        if self.either(K::Group, K::Groups) {
            return Ok(Selector::ShortestGroups(count.unwrap_or(one)));
        }
        count.map(Selector::Shortest).ok_or_else(|| self.expected("a number of paths, or GROUPS"))
    }

    /// Takes a keyword that has two spellings.
    pub(super) fn either(&mut self, first: K, second: K) -> bool {
        self.eat(first) || self.eat(second)
    }

    fn elements(&mut self) -> Result<Vec<Element>> {
        let mut elements = Vec::new();
        while matches!(self.peek(), Kind::Symbol(b'(' | b'-' | b'<')) {
            elements.push(self.quantified_element()?);
            self.check_length(elements.len(), "elements in a pattern")?;
        }
        if elements.is_empty() {
            Err(self.expected_or("a pattern", unsupported::PATTERNS))
        } else {
            Ok(elements)
        }
    }

    fn quantified_element(&mut self) -> Result<Element> {
        let start = self.here();
        let opens_group = matches!(self.kind(self.position + 1), Kind::Symbol(b'(' | b'-' | b'<'))
            || self.ahead(2, '=') && self.kind(self.position + 1).is_name();
        let element = match self.at('(') {
            true if opens_group => self.nested(Self::group)?,
            true => self.node()?,
            false => self.arrow()?,
        };
        let quantifier = self.quantifier()?;
        let span = self.since(start);
        Ok(match element {
            element if quantifier.is_none() => element,
            Element::Relationship(single) => {
                Element::Relationship(RelationshipPattern { quantifier, span, ..single })
            }
            Element::Group(group) => Element::Group(Group { quantifier, span, ..group }),
            // The grammar allows these, and the static checks say why they cannot repeat.
            other => Element::Group(Group {
                elements: vec![other],
                quantifier,
                span,
                ..Group::default()
            }),
        })
    }

    fn group(&mut self) -> Result<Element> {
        let start = self.here();
        self.advance();
        let (variable, elements, filter) =
            (self.path_variable()?, self.elements()?, self.filter()?);
        self.expect(')')?;
        let span = self.since(start);
        Ok(Element::Group(Group { variable, elements, filter, quantifier: None, span }))
    }

    fn quantifier(&mut self) -> Result<Option<Bounds>> {
        if self.eat('*') {
            return Ok(Some(Bounds { min: 0, max: None }));
        }
        if self.eat('+') {
            return Ok(Some(Bounds { min: 1, max: None }));
        }
        self.optional('{', |parser| {
            let min = parser.natural()?;
            let max = match min {
                _ if parser.eat(',') => parser.natural()?,
                Some(_) => min,
                None => return Err(parser.expected("a number of repetitions")),
            };
            parser.expect('}')?;
            Ok(Bounds { min: min.unwrap_or(0), max })
        })
    }

    fn node(&mut self) -> Result<Element> {
        let start = self.here();
        self.expect('(')?;
        let (variable, labels) = (self.element_variable()?, self.node_labels()?);
        let (properties, filter) = (self.properties()?, self.filter()?);
        self.expect(')')?;
        let span = self.since(start);
        Ok(Element::Node(NodePattern { variable, labels, properties, filter, span }))
    }

    fn element_variable(&mut self) -> Result<Option<Variable>> {
        self.is_element_variable(self.position).then(|| self.variable()).transpose()
    }

    /// A map literal or a parameter, if there is one here.
    pub(super) fn properties(&mut self) -> Result<Option<Expr>> {
        let start = self.here();
        let kind = match self.peek() {
            Kind::Symbol(b'{') => self.map()?,
            Kind::Parameter => self.parameter(),
            _ => return Ok(None),
        };
        Ok(Some(Expr { kind, span: self.since(start) }))
    }

    /// A relationship or a path pattern.
    fn arrow(&mut self) -> Result<Element> {
        let start = self.here();
        let points_left = self.eat('<');
        self.expect('-')?;
        if self.eat('/') {
            let path = self.path_expression()?;
            self.expect('/')?;
            return Ok(Element::Regular(self.arrow_end(points_left)?, path));
        }
        let inside = self.optional('[', Self::relationship_inside)?.unwrap_or_default();
        let (direction, span) = (self.arrow_end(points_left)?, self.since(start));
        Ok(Element::Relationship(RelationshipPattern { direction, span, ..inside }))
    }

    fn arrow_end(&mut self, points_left: bool) -> Result<Direction> {
        self.expect('-')?;
        Ok(match (points_left, self.eat('>')) {
            (true, false) => Direction::Left,
            (false, true) => Direction::Right,
            _ => Direction::Either,
        })
    }

    fn relationship_inside(&mut self) -> Result<RelationshipPattern> {
        let (variable, labels) = (self.element_variable()?, self.relationship_labels()?);
        let length = self.optional('*', Self::length)?;
        if matches!(self.peek(), Kind::DotDot | Kind::Number | Kind::Symbol(b'-')) {
            let message = "a length is written `*`, `*2` or `*1..3`, and is never negative";
            return Err(Error::syntax(Detail::InvalidRelationshipPattern, self.here(), message));
        }
        let (properties, filter) = (self.properties()?, self.filter()?);
        self.expect(']')?;
        Ok(RelationshipPattern {
            variable,
            labels,
            length,
            properties,
            filter,
            ..Default::default()
        })
    }

    fn length(&mut self) -> Result<Bounds> {
        let min = self.natural()?;
        let max = if self.eat(Kind::DotDot) { self.natural()? } else { min };
        Ok(Bounds { min: min.unwrap_or(1), max })
    }
}
