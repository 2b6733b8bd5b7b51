//! Statements, queries and clauses. Which clause may follow which is left to the static checks.

use cydiff_model::{Detail, Error, Function, Name};

use super::cursor::unexpected;
use super::{Parser, Result};
use crate::ast::*;
use crate::keyword::Keyword as K;
use crate::lexer::Kind;
use crate::unsupported;

impl Parser<'_> {
    pub(super) fn statement(&mut self) -> Result<Statement> {
        self.skip_version();
        let mut path_predicates = Vec::new();
        while self.eat(K::Path) {
            self.expect(K::Pattern)?;
            let name = self.variable()?;
            self.expect('=')?;
            let (pattern, filter) = (self.pattern()?, self.filter()?);
            path_predicates.push(PathPredicate { name, pattern, filter });
            self.check_length(path_predicates.len(), "path predicates")?;
        }
        let query = self.query()?;
        let what = if self.eat(';') { "only one statement" } else { "a clause" };
        if !self.at(Kind::End) {
            return Err(self.expected_or(what, unsupported::CLAUSES));
        }
        Ok(Statement { path_predicates, query })
    }

    pub(super) fn query(&mut self) -> Result<Query> {
        let mut query = Query::from(self.clauses()?);
        while self.at(K::Union) {
            let start = self.here();
            self.advance();
            let distinct = self.eat(K::Distinct) || !self.eat(K::All);
            if query.branches.len() > 1 && distinct != query.distinct {
                let message = "UNION and UNION ALL cannot be mixed";
                let span = self.since(start);
                return Err(Error::syntax(Detail::InvalidClauseComposition, span, message));
            }
            query.distinct = distinct;
            query.branches.push(self.clauses()?);
            self.check_length(query.branches.len(), "branches in a union")?;
        }
        Ok(query)
    }

    fn clauses(&mut self) -> Result<Vec<Clause>> {
        let mut clauses = Vec::new();
        while clauses.is_empty() || self.at_clause() {
            let start = self.here();
            let kinds =
                if self.eat(K::Remove) { self.remove()? } else { [Some(self.clause()?), None] };
            let span = self.since(start);
            clauses.extend(kinds.into_iter().flatten().map(|kind| Clause { kind, span }));
        }
        Ok(clauses)
    }

    pub(super) fn at_clause(&self) -> bool {
        use K::*;
        let Kind::Keyword(keyword) = self.peek() else { return self.at_newer_clause() };
        let reads = matches!(keyword, Match | Optional | Unwind | With | Return | Call);
        let writes = matches!(keyword, Create | Merge | Set | Remove | Delete | Detach | Foreach);
        reads || writes || self.at_paging()
    }

    fn at_paging(&self) -> bool {
        matches!(self.peek(), Kind::Keyword(K::Order | K::Skip | K::Offset | K::Limit))
    }

    fn clause(&mut self) -> Result<ClauseKind> {
        let keyword = match self.peek() {
            _ if self.at_paging() => return self.paging().map(ClauseKind::Paging),
            Kind::Keyword(keyword) if self.at_clause() => keyword,
            _ if self.at_newer_clause() => return self.newer_clause(),
            _ => {
                return Err(self.expected_or(
                    "a clause",
                    &[unsupported::CLAUSES, unsupported::QUERIES].concat(),
                ));
            }
        };
        self.advance();
        match keyword {
            K::Match => self.match_body(false),
            K::Optional if self.eat(K::Call) => self.optional_call(),
            K::Optional => self.expect(K::Match).and_then(|()| self.match_body(true)),
            K::Unwind => self.unwind(),
            K::With => self.with(),
            K::Return => self.projection().map(ClauseKind::Return),
            K::Create => self.patterns().map(ClauseKind::Create),
            K::Merge => self.merge(),
            K::Set => self.separated(',', Self::set_item).map(ClauseKind::Set),
            K::Delete => self.delete(false),
            K::Detach => self.expect(K::Delete).and_then(|()| self.delete(true)),
            K::Foreach => self.nested(Self::foreach),
            _ => self.call_clause(),
        }
    }

    pub(super) fn call_clause(&mut self) -> Result<ClauseKind> {
        let is_subquery = self.at('(') || self.at('{');
        if is_subquery { self.nested(Self::call_subquery) } else { self.procedure_call() }
    }

    pub(super) fn match_body(&mut self, optional: bool) -> Result<ClauseKind> {
        let patterns = self.patterns()?;
        self.check_length(patterns.len(), "patterns in a MATCH")?;
        Ok(ClauseKind::Match(Match { optional, patterns, filter: self.filter()? }))
    }

    fn unwind(&mut self) -> Result<ClauseKind> {
        let list = self.expression()?;
        self.expect(K::As)?;
        Ok(ClauseKind::Unwind { list, variable: self.variable()? })
    }

    fn with(&mut self) -> Result<ClauseKind> {
        let projection = self.projection()?;
        Ok(ClauseKind::With(Projection { filter: self.filter()?, ..projection }))
    }

    fn projection(&mut self) -> Result<Projection> {
        let (distinct, star) = (self.distinct(), self.eat('*'));
        let items = if !star || self.eat(',') { self.separated(',', Self::item)? } else { vec![] };
        Ok(Projection { distinct, star, items, paging: self.paging()?, filter: None })
    }

    fn item(&mut self) -> Result<Item> {
        Ok(Item { expr: self.expression()?, alias: self.optional(K::As, Self::variable)? })
    }

    fn paging(&mut self) -> Result<Paging> {
        let order = self.optional(K::Order, |parser| {
            parser.expect(K::By)?;
            parser.separated(',', Self::sort_key)
        })?;
        let skip = self.either(K::Skip, K::Offset).then(|| self.expression()).transpose()?;
        let limit = self.optional(K::Limit, Self::expression)?;
        Ok(Paging { order: order.unwrap_or_default(), skip, limit })
    }

    fn sort_key(&mut self) -> Result<SortKey> {
        let expr = self.expression()?;
        let descending = !self.either(K::Asc, K::Ascending) && self.either(K::Desc, K::Descending);
        Ok(SortKey { expr, descending })
    }

    fn merge(&mut self) -> Result<ClauseKind> {
        let mut merge = Merge { pattern: self.pattern()?, on_create: vec![], on_match: vec![] };
        while self.eat(K::On) {
            let items = match self.peek() {
                Kind::Keyword(K::Create) => &mut merge.on_create,
                Kind::Keyword(K::Match) => &mut merge.on_match,
                _ => return Err(self.expected("CREATE or MATCH")),
            };
            self.advance();
            self.expect(K::Set)?;
            items.extend(self.separated(',', Self::set_item)?);
        }
        Ok(ClauseKind::Merge(merge))
    }

    fn set_item(&mut self) -> Result<SetItem> {
        let target = self.update_target()?;
        if let ExprKind::Property(target, key) = target.kind {
            self.expect('=')?;
            Ok(SetItem::Property { target: *target, key, value: self.expression()? })
        } else if let ExprKind::Index(target, key) = target.kind {
            self.expect('=')?;
            let map = Expr::call(Function::Entry, vec![*key, self.expression()?]);
            Ok(SetItem::Extend { target: *target, map })
        } else if self.eat('=') {
            Ok(SetItem::Replace { target, map: self.expression()? })
        } else if self.eat(Kind::PlusEqual) {
            Ok(SetItem::Extend { target, map: self.expression()? })
        } else {
            Ok(SetItem::Labels { target, labels: self.label_names("`.`, `=`, `+=` or `:`")? })
        }
    }

    /// The items with a computed key are held as a `SET` of their own, before the others.
    fn remove(&mut self) -> Result<[Option<ClauseKind>; 2]> {
        let (mut by_key, mut by_name) = (Vec::new(), Vec::new());
        self.separated(',', |parser| {
            let target = parser.update_target()?;
            match target.kind {
                ExprKind::Index(target, key) => {
                    let map = Expr::call(Function::Entry, vec![*key]);
                    by_key.push(SetItem::Extend { target: *target, map });
                }
                ExprKind::Property(target, key) => {
                    by_name.push(RemoveItem::Property { target: *target, key });
                }
                _ => by_name
                    .push(RemoveItem::Labels { target, labels: parser.label_names("`.` or `:`")? }),
            }
            Ok(())
        })?;
        Ok([
            (!by_key.is_empty()).then_some(ClauseKind::Set(by_key)),
            (!by_name.is_empty()).then_some(ClauseKind::Remove(by_name)),
        ])
    }

    fn update_target(&mut self) -> Result<Expr> {
        let target = self.postfixed()?;
        match target.kind {
            ExprKind::Variable(_) | ExprKind::Property(..) | ExprKind::Index(..) => Ok(target),
            _ => Err(unexpected(target.span, "expected a variable or a property")),
        }
    }

    fn label_names(&mut self, alternatives: &str) -> Result<Vec<Name>> {
        if self.eat(':') || self.eat(K::Is) {
            self.separated(':', Self::label)
        } else {
            Err(self.expected(alternatives))
        }
    }

    pub(super) fn delete(&mut self, detach: bool) -> Result<ClauseKind> {
        Ok(ClauseKind::Delete { detach, targets: self.separated(',', Self::expression)? })
    }

    fn foreach(&mut self) -> Result<ClauseKind> {
        self.expect('(')?;
        let Source { variable, list } = *self.source()?;
        self.expect('|')?;
        let body = self.clauses()?;
        self.expect(')')?;
        Ok(ClauseKind::Foreach { variable, list, body })
    }

    fn call_subquery(&mut self) -> Result<ClauseKind> {
        let imports = self.optional('(', |parser| match parser.eat('*') {
            true => parser.expect(')').map(|()| Imports::All),
            false => parser.until(')', Self::variable).map(Imports::Listed),
        })?;
        self.expect('{')?;
        let query = self.query()?;
        self.expect('}')?;
        Ok(ClauseKind::Subquery { imports: imports.unwrap_or(Imports::LeadingWith), query })
    }

    fn procedure_call(&mut self) -> Result<ClauseKind> {
        let name = self.dotted_name()?.into();
        let arguments = self.optional('(', |parser| parser.until(')', Self::expression))?;
        let mut call = ProcedureCall { name, arguments, star: false, yields: vec![], filter: None };
        if self.eat(K::Yield) {
            call.star = self.eat('*');
            if !call.star {
                call.yields = self.separated(',', Self::yield_item)?;
                call.filter = self.filter()?;
            } else if self.at_clause() {
                return Err(unexpected(self.here(), "no clause can follow `YIELD *`"));
            }
        }
        Ok(ClauseKind::Call(call))
    }

    fn yield_item(&mut self) -> Result<Yield> {
        Ok(Yield { field: self.variable()?, alias: self.optional(K::As, Self::variable)? })
    }
}
