//! Tells apart constructs that start alike, without taking any token.

use super::Parser;
use super::cursor::unquote;
use crate::keyword::Keyword as K;
use crate::lexer::Kind;

impl Parser<'_> {
    /// The position after the token at `position` if it is of this kind, and else `position`.
    fn past(&self, position: usize, kind: impl Into<Kind>) -> usize {
        if self.is(position, kind) { self.skip(position) } else { position }
    }

    pub(super) fn is_bound(&self, position: usize) -> bool {
        self.kind(position).is_name() && self.bound.contains(&unquote(self.text(position)))
    }

    /// `name =`
    pub(super) fn at_assignment(&self) -> bool {
        self.peek().is_name() && self.ahead(1, '=')
    }

    /// `name IN`
    pub(super) fn is_source(&self, position: usize) -> bool {
        let is_constant =
            matches!(self.kind(position), Kind::Keyword(K::Null | K::True | K::False));
        self.kind(position).is_name() && !is_constant && self.is(position + 1, K::In)
    }

    /// Whether a node's or relationship's first token is its variable.
    pub(super) fn is_element_variable(&self, position: usize) -> bool {
        match self.kind(position) {
            Kind::Keyword(K::Where | K::Is) => {
                matches!(self.kind(position + 1), Kind::Symbol(b')' | b']' | b':'))
            }
            kind => kind.is_name(),
        }
    }

    /// Where the pattern that starts here ends, if it is a node and at least one more step. In an
    /// expression, `(a)--(b)` is a pattern and not arithmetic.
    pub(super) fn simple_pattern_end(&self, start: usize) -> Option<usize> {
        let first = self.step_end(self.element_end(start, '(')?)?;
        std::iter::successors(Some(first), |&end| self.step_end(end)).last()
    }

    /// A relationship or a path pattern, and the node after it.
    fn step_end(&self, start: usize) -> Option<usize> {
        let dash = |position| self.is(position, '-').then_some(position + 1);
        let mut position = dash(self.past(start, '<'))?;
        if self.is(position, '[') {
            position = self.element_end(position, '[')?;
        } else if self.is(position, '/') {
            position = self.level_from(position + 1).find(|&end| self.is(end, '/'))? + 1;
        }
        self.element_end(self.past(dash(position)?, '>'), '(')
    }

    fn element_end(&self, start: usize, open: char) -> Option<usize> {
        if !self.is(start, open) {
            return None;
        }
        let mut position = start + 1;
        position += usize::from(self.is_element_variable(position));
        if self.is_labels(position) {
            position = self.labels_end(position);
        }
        if open == '[' && self.is(position, '*') {
            position = self.past(position + 1, Kind::Number);
            position = self.past(self.past(position, Kind::DotDot), Kind::Number);
        }
        position = self.past(self.past(position, '{'), Kind::Parameter);
        let end = self.skip(start);
        (position + 1 == end || self.is(position, K::Where)).then_some(end)
    }

    /// `:` or an `IS` that starts no test for null.
    pub(super) fn is_labels(&self, position: usize) -> bool {
        let tests_null = matches!(self.kind(position + 1), Kind::Keyword(K::Null | K::Not));
        self.is(position, ':') || self.is(position, K::Is) && !tests_null
    }

    fn labels_end(&self, mut position: usize) -> usize {
        loop {
            position += 1;
            while matches!(self.kind(position), Kind::Symbol(b'!' | b':')) {
                position += 1;
            }
            position = self.skip(position);
            if !matches!(self.kind(position), Kind::Symbol(b':' | b'|' | b'&')) {
                return position;
            }
        }
    }

    /// The positions up to the end of the enclosing bracket, without those inside other brackets.
    pub(super) fn level_from(&self, start: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(start), |&position| Some(self.skip(position))).take_while(
            |&position| {
                !matches!(self.kind(position), Kind::Symbol(b')' | b']' | b'}') | Kind::End)
            },
        )
    }

    /// After `[`. `[x IN list]` is a comprehension, but `[x IN list, 1]` is a list.
    pub(super) fn at_list_comprehension(&self) -> bool {
        let mut in_when = 0;
        let mut is_list_comma = |position: usize| {
            let is_name = matches!(self.kind(position - 1), Kind::Symbol(b'.' | b':'));
            match self.kind(position) {
                Kind::Keyword(K::When) if !is_name => in_when += 1,
                Kind::Keyword(K::Then) if !is_name => in_when -= 1,
                _ => {}
            }
            in_when <= 0 && self.is(position, ',')
        };
        self.is_source(self.position) && !self.level_from(self.position).any(&mut is_list_comma)
    }

    /// After `[`.
    pub(super) fn at_pattern_comprehension(&self) -> bool {
        let start = self.position + if self.at_assignment() { 2 } else { 0 };
        self.simple_pattern_end(start)
            .is_some_and(|end| self.is(end, '|') || self.is(end, K::Where))
    }

    /// At a `|` after a label, where it could also end a comprehension's filter: `x:A|B` goes on, and
    /// so does `x:A | B | x`, but not `x:A | y` or `x:A|x.name`.
    pub(super) fn pipe_joins_labels(&self) -> bool {
        let next = self.position + 1;
        let first = (next..).find(|&position| !self.is(position, '(')).unwrap_or(next);
        let is_label = match self.kind(first) {
            Kind::Symbol(b'!' | b'%') => return true,
            Kind::Word | Kind::QuotedName => {
                let is_applied = matches!(self.kind(first + 1), Kind::Symbol(b'(' | b'.' | b':'));
                !self.is_bound(first) && !is_applied
            }
            _ => false,
        };
        let has_later_pipe = || self.level_from(next).any(|position| self.is(position, '|'));
        is_label && (self.touches_previous() || has_later_pipe())
    }

    /// `name(` or `namespace.name(`
    pub(super) fn at_call(&self) -> bool {
        let mut last = self.position;
        while self.is(last + 1, '.') && self.kind(last + 2).is_name() {
            last += 2;
        }
        self.is(last + 1, '(')
    }

    /// At `CASE`, where a variable has that name too.
    pub(super) fn at_case(&self) -> bool {
        match self.kind(self.position + 1) {
            Kind::Keyword(next) => matches!(next, K::When | K::Case | K::Null | K::True | K::False),
            Kind::Symbol(symbol) => symbol == b'(',
            Kind::Word | Kind::QuotedName | Kind::Parameter | Kind::Number | Kind::String => true,
            _ => false,
        }
    }

    /// At `COUNT {`, which could also project a variable of that name.
    pub(super) fn at_subquery(&self) -> bool {
        let inside = self.position + 2;
        let selects = matches!(self.kind(inside), Kind::Symbol(b'.' | b'}'))
            || self.kind(inside).is_name()
                && matches!(self.kind(inside + 1), Kind::Symbol(b':' | b',' | b'}'));
        self.ahead(1, '{') && !(selects && self.is_bound(self.position))
    }
}
