//! The clauses and calls that Cypher 5 and Cypher 25 added. Their words are no keywords.

use cydiff_model::{Function, Span};

use super::cursor::unexpected;
use super::{Parser, Result};
use crate::ast::*;
use crate::keyword::Keyword as K;
use crate::lexer::Kind;
use crate::unsupported;

const CLAUSES: [&str; 5] = ["FINISH", "INSERT", "LET", "FILTER", "NODETACH DELETE"];
const ENDS: [&str; 3] = ["BOTH", "LEADING", "TRAILING"];

impl Parser<'_> {
    /// `CYPHER 5` or `CYPHER 25`. The dialect decides what a query means, so it changes nothing.
    pub(super) fn skip_version(&mut self) {
        let _ = self.eat_words("CYPHER 5") || self.eat_words("CYPHER 25");
    }

    pub(super) fn at_newer_clause(&self) -> bool {
        self.at(Kind::Word) && CLAUSES.iter().any(|words| self.is_words(self.position, words))
    }

    pub(super) fn newer_clause(&mut self) -> Result<ClauseKind> {
        if self.eat_words("FINISH") {
            Ok(ClauseKind::finish())
        } else if self.eat_words("INSERT") {
            self.insert()
        } else if self.eat_words("LET") {
            self.separated(',', Self::definition).map(ClauseKind::define)
        } else if self.eat_words("FILTER") {
            self.eat(K::Where);
            self.expression().map(ClauseKind::filter)
        } else {
            self.eat_words("NODETACH DELETE");
            self.delete(false)
        }
    }

    fn definition(&mut self) -> Result<(Variable, Expr)> {
        let variable = self.variable()?;
        self.expect('=')?;
        Ok((variable, self.expression()?))
    }

    fn insert(&mut self) -> Result<ClauseKind> {
        let start = self.position;
        let patterns = self.patterns()?;
        let nodes = self.level_from(start).take_while(|&it| it < self.position);
        let second_colon = |node| self.level_from(node + 1).filter(|&it| self.is(it, ':')).nth(1);
        let colon = nodes.filter(|&it| self.is(it, '(')).find_map(second_colon);
        if let Some(colon) = colon {
            self.position = colon;
            return Err(unexpected(self.here(), "INSERT joins labels with `&`, not `:`"));
        }
        Ok(ClauseKind::insert(patterns))
    }

    /// After `OPTIONAL CALL`. A procedure's call becomes a subquery that returns what it yields.
    pub(super) fn optional_call(&mut self) -> Result<ClauseKind> {
        let start = self.here();
        let (call, span) = match self.call_clause()? {
            ClauseKind::Subquery { imports, query } => {
                return Ok(ClauseKind::optional_call(imports, query));
            }
            ClauseKind::Call(call) if call.filter.is_none() => (call, self.since(start)),
            _ => {
                return Err(unsupported::error(
                    "WHERE in OPTIONAL CALL … YIELD",
                    self.since(start),
                ));
            }
        };
        let names = call.yields.iter().map(|one| one.alias.as_ref().unwrap_or(&one.field));
        let item = |Variable { name, span }: &Variable| Item {
            expr: Expr { span: *span, ..Expr::variable(name.clone()) },
            alias: None,
        };
        let projection = Projection { items: names.map(item).collect(), ..Projection::default() };
        let clauses = [ClauseKind::Call(call), ClauseKind::Return(projection)];
        let query = Vec::from(clauses.map(|kind| Clause { kind, span })).into();
        Ok(ClauseKind::optional_call(Imports::All, query))
    }

    /// After the `(` of a call, of which some have words among their arguments.
    pub(super) fn function(&mut self, function: Function) -> Result<ExprKind> {
        match function {
            Function::Trim => self.trim(),
            Function::Normalize if !self.at(')') => self.normalize(),
            _ => Ok(ExprKind::Function(function, self.until(')', Self::expression)?)),
        }
    }

    fn trim(&mut self) -> Result<ExprKind> {
        let is_from = |it| self.is_words(it, "FROM") && !self.is(it - 1, '.') && !self.is_bound(it);
        let has_from = self.level_from(self.position).any(is_from);
        if !has_from {
            let mut arguments = self.until(')', Self::expression)?;
            // `trim('LEADING', 'x', text)` is how the manual gives the function's signature.
            if !matches!(&arguments[..], [ends, _] | [ends, _, _] if names_ends(ends)) {
                return Ok(ExprKind::Function(Function::Trim, arguments));
            }
            arguments[1..].reverse();
            return Ok(ExprKind::Function(Function::TrimFrom, arguments));
        }
        let span = self.here();
        let is_variable = self.is_bound(self.position);
        let ends = ENDS.into_iter().find(|ends| !is_variable && self.eat_words(ends));
        let character = (!self.is_words(self.position, "FROM")).then(|| self.expression());
        let character = character.transpose()?;
        if !self.eat_words("FROM") {
            return Err(self.expected("FROM"));
        }
        let arguments = [word(ends.unwrap_or("BOTH"), span), self.expression()?];
        self.expect(')')?;
        Ok(ExprKind::Function(Function::TrimFrom, arguments.into_iter().chain(character).collect()))
    }

    fn normalize(&mut self) -> Result<ExprKind> {
        let mut arguments = vec![self.expression()?];
        if self.eat(',') {
            let span = self.here();
            let form = self.normal_form().ok_or_else(|| self.expected("NFC, NFD, NFKC or NFKD"))?;
            arguments.push(word(form, span));
        }
        self.expect(')')?;
        Ok(ExprKind::Function(Function::Normalize, arguments))
    }
}

fn word(word: &str, span: Span) -> Expr {
    Expr { span, ..Expr::literal(word) }
}

fn names_ends(argument: &Expr) -> bool {
    ENDS.iter().any(|ends| *argument == Expr::literal(*ends))
}
