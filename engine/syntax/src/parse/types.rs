//! Type predicates and normalization predicates.

use cydiff_model::{Function, Value};

use super::cursor::unexpected;
use super::{Parser, Result};
use crate::ast::{Expr, ExprKind};
use crate::keyword::Keyword as K;
use crate::lexer::Kind;
use crate::unsupported;

/// Each type with its spellings. A spelling comes before any that is the start of it.
const TYPES: &[(&str, &[&str])] = &[
    ("BOOLEAN", &["BOOLEAN", "BOOL"]),
    ("STRING", &["STRING", "VARCHAR"]),
    ("INTEGER", &["INTEGER", "INT", "SIGNED INTEGER"]),
    ("FLOAT", &["FLOAT"]),
    ("DATE", &["DATE"]),
    ("LOCAL TIME", &["LOCAL TIME", "TIME WITHOUT TIME ZONE", "TIME WITHOUT TIMEZONE"]),
    ("ZONED TIME", &["ZONED TIME", "TIME WITH TIME ZONE", "TIME WITH TIMEZONE"]),
    (
        "LOCAL DATETIME",
        &["LOCAL DATETIME", "TIMESTAMP WITHOUT TIME ZONE", "TIMESTAMP WITHOUT TIMEZONE"],
    ),
    ("ZONED DATETIME", &["ZONED DATETIME", "TIMESTAMP WITH TIME ZONE", "TIMESTAMP WITH TIMEZONE"]),
    ("DURATION", &["DURATION"]),
    ("POINT", &["POINT"]),
    ("NODE", &["NODE", "VERTEX", "ANY NODE", "ANY VERTEX"]),
    ("RELATIONSHIP", &["RELATIONSHIP", "EDGE", "ANY RELATIONSHIP", "ANY EDGE"]),
    ("MAP", &["MAP", "ANY MAP"]),
    ("PATH", &["PATH"]),
    ("PROPERTY VALUE", &["PROPERTY VALUE", "ANY PROPERTY VALUE"]),
    ("ANY", &["ANY VALUE", "ANY"]),
    ("LIST", &["LIST", "ARRAY"]),
    ("NULL", &["NULL"]),
    ("NOTHING", &["NOTHING"]),
];

const NORMAL_FORMS: [&str; 4] = ["NFC", "NFD", "NFKC", "NFKD"];

/// A type as `type_text` reads it: its alternatives, with `NULL` last.
type Union = Vec<Value>;

impl Parser<'_> {
    /// At `::`, or at an `IS` that tests a type or a normal form.
    pub(super) fn at_type_predicate(&self) -> bool {
        let next = self.position + 1 + usize::from(self.ahead(1, K::Not));
        let form = usize::from(NORMAL_FORMS.iter().any(|form| self.is_words(next, form)));
        let tests = self.is(next, Kind::DoubleColon)
            || self.is_words(next, "TYPED") && self.type_at(next + 1).is_some()
            || self.is_words(next + form, "NORMALIZED");
        self.at(Kind::DoubleColon) || self.at(K::Is) && tests
    }

    pub(super) fn type_predicate(&mut self, left: Expr) -> Result<ExprKind> {
        let is_negated = self.eat(K::Is) && self.eat(K::Not);
        let start = self.here();
        let (functions, argument) = if self.eat(Kind::DoubleColon) || self.eat_words("TYPED") {
            ([Function::IsTyped, Function::IsNotTyped], self.union(self.before_pipe)?.into())
        } else {
            let form = self.normal_form().unwrap_or("NFC");
            self.advance();
            ([Function::IsNormalized, Function::IsNotNormalized], form.into())
        };
        let argument = Expr { kind: ExprKind::Literal(argument), span: self.since(start) };
        Ok(ExprKind::Function(functions[usize::from(is_negated)], vec![left, argument]))
    }

    pub(super) fn normal_form(&mut self) -> Option<&'static str> {
        NORMAL_FORMS.into_iter().find(|form| self.eat_words(form))
    }

    /// The type whose name starts here, and that name as it is spelt.
    fn type_at(&self, position: usize) -> Option<(&'static str, &'static str)> {
        TYPES.iter().find_map(|(name, spellings)| {
            Some((*name, *spellings.iter().find(|spelling| self.is_words(position, spelling))?))
        })
    }

    fn union(&mut self, before_pipe: bool) -> Result<Union> {
        let start = self.here();
        let mut parts = vec![self.alternative()?];
        while self.at('|') && (!before_pipe || self.pipe_joins_types()) {
            self.advance();
            parts.push(self.alternative()?);
            self.check_length(parts.len(), "types in a union")?;
        }
        let null = Value::from("NULL");
        let (nullable, others): (Vec<_>, Vec<_>) =
            parts.iter().filter(|part| !part.is_empty()).partition(|part| part.contains(&null));
        if !nullable.is_empty() && !others.is_empty() {
            let message = "the types of a union must all have NOT NULL, or none of them";
            return Err(unexpected(self.since(start), message));
        }
        let alternatives = parts.iter().flatten().filter(|alternative| **alternative != null);
        Ok(alternatives.chain(nullable.first().map(|_| &null)).cloned().collect())
    }

    /// At a `|` after a type, where it could also end a comprehension's filter.
    fn pipe_joins_types(&self) -> bool {
        let next = self.position + 1;
        let Some((_, spelling)) = self.type_at(next) else { return false };
        let is_applied = matches!(self.kind(next + 1), Kind::Symbol(b'(' | b'.'));
        let is_value = !spelling.contains(' ') && (self.is_bound(next) || self.is(next, K::Null));
        !is_applied && (!is_value || self.level_from(next).any(|later| self.is(later, '|')))
    }

    /// One type, with any `LIST` after it.
    fn alternative(&mut self) -> Result<Union> {
        let (name, spelling) = self
            .type_at(self.position)
            .ok_or_else(|| self.expected_or("a type", unsupported::TYPES))?;
        self.eat_words(spelling);
        let union = match name {
            "NOTHING" => Vec::new(),
            "NULL" => vec!["NULL".into()],
            "LIST" => list_of(self.angled()?),
            "ANY" if self.at('<') => {
                let union = self.angled()?;
                if self.at('!') || self.at(K::Not) {
                    let message = "a union takes NOT NULL on each of its types, not after them";
                    return Err(unexpected(self.here(), message));
                }
                union
            }
            _ => vec![name.into(), "NULL".into()],
        };
        self.suffixes(union)
    }

    fn suffixes(&mut self, mut union: Union) -> Result<Union> {
        if self.eat('!') || self.eat_words("NOT NULL") {
            union.retain(|alternative| *alternative != "NULL".into());
        }
        if self.eat_words("LIST") || self.eat_words("ARRAY") {
            return self.nested(|parser| parser.suffixes(list_of(union)));
        }
        Ok(union)
    }

    fn angled(&mut self) -> Result<Union> {
        self.expect('<')?;
        let union = self.nested(|parser| parser.union(false))?;
        self.expect('>')?;
        Ok(union)
    }
}

fn list_of(items: Union) -> Union {
    vec![items.into(), "NULL".into()]
}
