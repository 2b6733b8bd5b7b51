//! Label expressions.

use cydiff_model::Name;

use super::cursor::unexpected;
use super::{Parser, Result};
use crate::ast::LabelExpr;
use crate::unsupported;

impl Parser<'_> {
    /// A node's labels, if there are any.
    pub(super) fn node_labels(&mut self) -> Result<Option<LabelExpr>> {
        self.is_labels(self.position).then(|| self.label_test(false)).transpose()
    }

    /// At `:` or `IS`: `:A:B` or a label expression.
    pub(super) fn label_test(&mut self, before_pipe: bool) -> Result<LabelExpr> {
        self.advance();
        let start = self.here();
        let is_list = self.peek().is_name() && self.ahead(1, ':');
        let continues =
            |parser: &Self| parser.at('|') && (!before_pipe || parser.pipe_joins_labels());
        let labels = if is_list {
            let label = |parser: &mut Self| parser.label().map(LabelExpr::Label);
            self.combined(|parser| parser.eat(':'), label, LabelExpr::And)?
        } else {
            let pipe = |parser: &mut Self| continues(parser) && parser.eat('|');
            self.combined(pipe, Self::label_term, LabelExpr::Or)?
        };
        if self.at(':') || self.at('&') || continues(self) {
            let message = "`:A:B` cannot be mixed with `&`, `|`, `!` or `%`; write `:A&B`";
            return Err(unexpected(self.since(start), message));
        }
        Ok(labels)
    }

    /// A relationship's types, if there are any. `:A|:B` is an older spelling of `:A|B`.
    pub(super) fn relationship_labels(&mut self) -> Result<Option<LabelExpr>> {
        if !self.is_labels(self.position) {
            return Ok(None);
        }
        self.advance();
        let pipe = |parser: &mut Self| parser.eat('|').then(|| parser.eat(':')).is_some();
        self.combined(pipe, Self::label_term, LabelExpr::Or).map(Some)
    }

    pub(super) fn label(&mut self) -> Result<Name> {
        self.name().map_err(|_| self.expected_or("a name", unsupported::LABELS))
    }

    fn label_term(&mut self) -> Result<LabelExpr> {
        self.combined(|parser| parser.eat('&'), Self::label_factor, LabelExpr::And)
    }

    fn label_factor(&mut self) -> Result<LabelExpr> {
        if self.eat('!') {
            Ok(LabelExpr::Not(self.nested(Self::label_factor)?.into()))
        } else if self.eat('%') {
            Ok(LabelExpr::Wildcard)
        } else if self.eat('(') {
            let labels = self.nested(|parser| {
                parser.combined(|parser| parser.eat('|'), Self::label_term, LabelExpr::Or)
            })?;
            self.expect(')')?;
            Ok(labels)
        } else {
            self.label().map(LabelExpr::Label)
        }
    }
}
