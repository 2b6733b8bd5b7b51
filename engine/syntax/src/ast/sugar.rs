//! The newer clauses and operators, which have no node of their own in the tree.
//!
//! Each is held as the older form that it resembles, with a mark that no text can give that form:
//! an empty part, or a call of [`Function::Sugar`]. The printer spells it as it was written, and the
//! static checks remove it.

use cydiff_model::Function;

use super::*;

/// A clause that is held as another.
#[derive(Clone, Copy)]
pub(crate) enum Sugar<'a> {
    Finish,
    Insert(&'a [Pattern]),
    OptionalCall,
    Let(&'a [Item]),
    Filter(&'a Expr),
    /// `REMOVE n[key]`, which is `SET n[key] = null`.
    RemoveKeys(&'a [SetItem]),
}

impl ClauseKind {
    /// `FINISH`, held as a `RETURN` with no item.
    pub fn finish() -> Self {
        Self::Return(Projection::default())
    }

    /// `INSERT patterns`, held as a `CREATE` whose last pattern is empty.
    pub fn insert(mut patterns: Vec<Pattern>) -> Self {
        patterns.push(Pattern::default());
        Self::Create(patterns)
    }

    /// `OPTIONAL CALL (imports) { query }`, held as a subquery whose last branch is empty.
    pub fn optional_call(imports: Imports, mut query: Query) -> Self {
        query.branches.push(Vec::new());
        Self::Subquery { imports, query }
    }

    /// `LET variable = value, …`, held as `WITH *, value AS variable, …` with the values marked.
    pub fn define(definitions: impl IntoIterator<Item = (Variable, Expr)>) -> Self {
        let item = |(alias, value): (_, Expr)| Item { expr: value.marked(), alias: Some(alias) };
        let items = definitions.into_iter().map(item).collect();
        Self::With(Projection { star: true, items, ..Projection::default() })
    }

    /// `FILTER test`, held as `WITH * WHERE test` with the test marked.
    pub fn filter(test: Expr) -> Self {
        Self::With(Projection { star: true, filter: Some(test.marked()), ..Projection::default() })
    }

    pub(crate) fn sugar(&self) -> Option<Sugar<'_>> {
        match self {
            Self::Return(projection) if *projection == Projection::default() => Some(Sugar::Finish),
            Self::Create(patterns) => {
                let (last, others) = patterns.split_last()?;
                last.elements.is_empty().then_some(Sugar::Insert(others))
            }
            Self::Subquery { query, .. } => {
                query.branches.last()?.is_empty().then_some(Sugar::OptionalCall)
            }
            Self::With(Projection { distinct: false, star: true, items, paging, filter })
                if *paging == Paging::default() =>
            {
                let defines = |item: &Item| item.alias.is_some() && item.expr.is_marked();
                match (&items[..], filter) {
                    ([], Some(test)) if test.is_marked() => Some(Sugar::Filter(test)),
                    ([_, ..], None) if items.iter().all(defines) => Some(Sugar::Let(items)),
                    _ => None,
                }
            }
            Self::Set(items) => {
                let removes = |item: &SetItem| matches!(item.by_key(), Some((_, [_])));
                (!items.is_empty() && items.iter().all(removes)).then_some(Sugar::RemoveKeys(items))
            }
            _ => None,
        }
    }
}

impl SetItem {
    /// For `target[key] = value`: the target, and the key with the value if there is one.
    pub(crate) fn by_key(&self) -> Option<(&Expr, &[Expr])> {
        let Self::Extend { target, map } = self else { return None };
        Some((target, map.arguments_of(Function::Entry).filter(|entry| !entry.is_empty())?))
    }
}

impl Expr {
    /// What stands for the operand of a `CASE` in a test such as `WHEN > 1`, as its left side.
    pub fn case_operand() -> Self {
        Self::call(Function::Sugar, Vec::new())
    }

    pub(crate) fn is_case_operand(&self) -> bool {
        self.arguments_of(Function::Sugar).is_some_and(<[_]>::is_empty)
    }

    /// Whether this is a test such as `WHEN > 1`.
    pub(crate) fn tests_case_operand(&self) -> bool {
        match &self.kind {
            ExprKind::Comparison(left, _)
            | ExprKind::Binary(_, left, _)
            | ExprKind::Unary(_, left) => left.is_case_operand(),
            ExprKind::Function(_, arguments) => {
                arguments.first().is_some_and(Self::is_case_operand)
            }
            _ => false,
        }
    }

    fn marked(self) -> Self {
        Self { span: self.span, kind: ExprKind::Function(Function::Sugar, vec![self]) }
    }

    fn is_marked(&self) -> bool {
        matches!(self.arguments_of(Function::Sugar), Some([_]))
    }

    fn arguments_of(&self, wanted: Function) -> Option<&[Self]> {
        match &self.kind {
            ExprKind::Function(function, arguments) if *function == wanted => Some(arguments),
            _ => None,
        }
    }
}

impl Case {
    pub(crate) fn is_extended(&self) -> bool {
        self.arms.iter().flat_map(|arm| &arm.when).any(Expr::tests_case_operand)
    }
}
