//! Prints statements, queries and clauses.

use std::fmt::{Display, Formatter, Result, from_fn};

use cydiff_model::Name;

use super::expression::operand;
use super::{Spaced, after, commas, joined, name, sugar, when};
use crate::ast::*;

impl Display for Statement {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        self.path_predicates.iter().try_for_each(|predicate| write!(f, "{predicate} "))?;
        self.query.fmt(f)
    }
}

impl Display for PathPredicate {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "PATH PATTERN {} = {}{}", self.name, self.pattern, after(" WHERE ", &self.filter))
    }
}

impl Display for Query {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let union = if self.distinct { " UNION " } else { " UNION ALL " };
        joined(self.branches.iter().map(|clauses| joined(clauses, " ")), union).fmt(f)
    }
}

impl Display for Clause {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        if let Some(sugar) = self.kind.sugar() {
            return sugar::clause(f, &self.kind, sugar);
        }
        match &self.kind {
            ClauseKind::Match(clause) => clause.fmt(f),
            ClauseKind::Unwind { list, variable } => write!(f, "UNWIND {list} AS {variable}"),
            ClauseKind::With(projection) => write!(f, "WITH {projection}"),
            ClauseKind::Return(projection) => write!(f, "RETURN {projection}"),
            ClauseKind::Paging(paging) => paging.fmt(f),
            ClauseKind::Create(patterns) => write!(f, "CREATE {}", commas(patterns)),
            ClauseKind::Merge(merge) => merge.fmt(f),
            ClauseKind::Set(items) => write!(f, "SET {}", commas(items)),
            ClauseKind::Remove(items) => write!(f, "REMOVE {}", commas(items)),
            ClauseKind::Delete { detach, targets } => {
                write!(f, "{}DELETE {}", when(*detach, "DETACH "), commas(targets))
            }
            ClauseKind::Foreach { variable, list, body } => {
                write!(f, "FOREACH ({variable} IN {list} | {})", joined(body, " "))
            }
            ClauseKind::Call(call) => call.fmt(f),
            ClauseKind::Subquery { imports, query } => match imports {
                Imports::LeadingWith => write!(f, "CALL {{ {query} }}"),
                Imports::All => write!(f, "CALL (*) {{ {query} }}"),
                Imports::Listed(names) => write!(f, "CALL ({}) {{ {query} }}", commas(names)),
            },
        }
    }
}

impl Display for Match {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let optional = when(self.optional, "OPTIONAL ");
        write!(f, "{optional}MATCH {}{}", commas(&self.patterns), after(" WHERE ", &self.filter))
    }
}

impl Display for Projection {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(when(self.distinct, "DISTINCT "))?;
        f.write_str(when(self.star, if self.items.is_empty() { "*" } else { "*, " }))?;
        commas(&self.items).fmt(f)?;
        if self.paging != Paging::default() {
            write!(f, " {}", self.paging)?;
        }
        after(" WHERE ", &self.filter).fmt(f)
    }
}

impl Display for Item {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{}{}", self.expr, after(" AS ", &self.alias))
    }
}

impl Display for Paging {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let mut parts = Spaced { f, started: false };
        parts.part("ORDER BY ", self.order.first().map(|_| commas(&self.order)))?;
        parts.part("SKIP ", self.skip.as_ref())?;
        parts.part("LIMIT ", self.limit.as_ref())
    }
}

impl Display for SortKey {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{}{}", self.expr, when(self.descending, " DESC"))
    }
}

impl Display for Merge {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "MERGE {}", self.pattern)?;
        for (event, items) in [("CREATE", &self.on_create), ("MATCH", &self.on_match)] {
            if !items.is_empty() {
                write!(f, " ON {event} SET {}", commas(items))?;
            }
        }
        Ok(())
    }
}

impl Display for SetItem {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        if let Some((target, [key, value @ ..])) = self.by_key() {
            let value = value.first().map_or(&"null" as &dyn Display, |value| value);
            return write!(f, "{} = {value}", sugar::keyed(target, key));
        }
        match self {
            Self::Property { target, key, value } => {
                write!(f, "{} = {value}", property(target, key))
            }
            Self::Replace { target, map } => write!(f, "{target} = {map}"),
            Self::Extend { target, map } => write!(f, "{target} += {map}"),
            Self::Labels { target, labels } => labelled(target, labels).fmt(f),
        }
    }
}

impl Display for RemoveItem {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Property { target, key } => property(target, key).fmt(f),
            Self::Labels { target, labels } => labelled(target, labels).fmt(f),
        }
    }
}

impl Display for ProcedureCall {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "CALL {}", joined(self.name.split('.').map(name), "."))?;
        if let Some(arguments) = &self.arguments {
            write!(f, "({})", commas(arguments))?;
        }
        if self.star || !self.yields.is_empty() {
            write!(f, " YIELD {}{}", when(self.star, "*"), commas(&self.yields))?;
        }
        after(" WHERE ", &self.filter).fmt(f)
    }
}

impl Display for Yield {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{}{}", self.field, after(" AS ", &self.alias))
    }
}

fn property(target: &Expr, key: &str) -> impl Display {
    from_fn(move |f| write!(f, "{}.{}", operand(target, Level::Postfix), name(key)))
}

fn labelled(target: &Expr, labels: &[Name]) -> impl Display {
    from_fn(move |f| write!(f, "{target}:{}", joined(labels.iter().map(|label| name(label)), ":")))
}
