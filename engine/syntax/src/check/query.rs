//! How clauses compose into a query, and queries into a union.

use std::collections::BTreeMap;

use cydiff_model::{Detail, Name, Span, StandalonePaging, Types, UnwindNonList};

use super::projection::Purpose;
use super::scope::Binding;
use super::sugar::remove_finish;
use super::types::Type;
use super::{Checker, Result, refuse};
use crate::ast::*;

/// Where a query stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Main,
    Call { leading_with: bool },
    Expression(SubqueryKind),
}

/// An item of a projection, under the name that the user sees.
pub(super) struct Column {
    pub variable: Variable,
    pub binding: Binding,
}

/// The unique names that all the branches of a union give to their columns.
pub(super) type SharedAliases = BTreeMap<Name, Name>;

impl Checker<'_> {
    pub(super) fn main_query(&mut self, query: &mut Query) -> Result<Vec<Name>> {
        if let [clauses] = &mut query.branches[..] {
            self.complete_standalone_call(clauses)?;
        }
        let columns = self.query(query, Role::Main)?;
        Ok(columns.into_iter().map(|column| column.variable.name).collect())
    }

    /// Checks a query, starting from the current scope, and gives its columns.
    pub(super) fn query(&mut self, query: &mut Query, role: Role) -> Result<Vec<Column>> {
        let needs_rows = query.distinct && role == Role::Expression(SubqueryKind::Count);
        let (first, others) = match &mut query.branches[..] {
            [] => return refuse(Detail::UnexpectedSyntax, Span::default(), "the query is empty"),
            [only] => return self.branch(only, role, None),
            [first, others @ ..] => (first, others),
        };
        let mut aliases = SharedAliases::new();
        let mut branch = |clauses: &mut [Clause]| {
            let aliases = Some(&mut aliases);
            self.in_scope(self.scope.clone(), |this| this.branch(clauses, role, aliases))
        };
        let mut columns = branch(first)?;
        if needs_rows && !returns(first) {
            let message = "each branch of a UNION inside COUNT { } must end with RETURN";
            return refuse(Detail::InvalidClauseComposition, last_span(first), message);
        }
        for clauses in others {
            let found = branch(clauses)?;
            align(&mut columns, &found, clauses)?;
        }
        Ok(columns)
    }

    fn branch(
        &mut self,
        clauses: &mut [Clause],
        role: Role,
        mut aliases: Option<&mut SharedAliases>,
    ) -> Result<Vec<Column>> {
        let mut imported = Default::default();
        if role == (Role::Call { leading_with: true }) {
            self.import_by_leading_with(clauses.first())?;
            imported = self.unique_names();
        }
        let finishes = remove_finish(clauses, role)?;
        let mut columns = None;
        for clause in clauses.iter_mut() {
            if columns.is_some() {
                let message = "no clause can follow RETURN; did you mean WITH?";
                return refuse(Detail::InvalidClauseComposition, clause.span, message);
            }
            if let ClauseKind::Return(projection) = &mut clause.kind {
                let purpose = Purpose::Return { role, imported: &imported };
                columns =
                    Some(self.projection(projection, purpose, aliases.take(), clause.span)?);
            } else {
                self.clause(clause)?;
            }
        }
        if !finishes {
            check_ending(clauses, role, columns.as_ref().map(Vec::len))?;
        }
        Ok(columns.unwrap_or_default())
    }

    /// Checks any clause but `RETURN`.
    pub(super) fn clause(&mut self, clause: &mut Clause) -> Result {
        let span = clause.span;
        if self.read_only && is_update(&clause.kind) {
            let message = "a subquery in an expression cannot change the graph";
            return refuse(Detail::InvalidClauseComposition, span, message);
        }
        self.check_sugar(clause)?;
        match &mut clause.kind {
            ClauseKind::Match(clause) => self.match_clause(clause),
            ClauseKind::Unwind { list, variable } => self.unwind(list, variable),
            ClauseKind::With(projection) | ClauseKind::Return(projection) => {
                self.projection(projection, Purpose::With, None, span).map(drop)
            }
            ClauseKind::Paging(paging) => {
                if self.context.dialect.rulings.standalone_paging == StandalonePaging::Error {
                    let message = "ORDER BY, SKIP and LIMIT belong to a WITH or a RETURN; \
                                   put WITH * before this";
                    return refuse(Detail::UnexpectedSyntax, span, message);
                }
                let paging = std::mem::take(paging);
                clause.kind =
                    ClauseKind::With(Projection { star: true, paging, ..Projection::default() });
                self.clause(clause)
            }
            ClauseKind::Create(patterns) => self.create(patterns),
            ClauseKind::Merge(merge) => self.merge(merge),
            ClauseKind::Set(items) => self.set(items),
            ClauseKind::Remove(items) => self.remove(items),
            ClauseKind::Delete { targets, .. } => self.delete(targets),
            ClauseKind::Foreach { variable, list, body } => self.foreach(variable, list, body),
            ClauseKind::Call(call) => self.procedure_call(call, span),
            ClauseKind::Subquery { imports, query } => self.call_subquery(imports, query),
        }
    }

    fn unwind(&mut self, list: &mut Expr, variable: &mut Variable) -> Result {
        let found = match self.context.dialect.rulings.unwind_non_list {
            UnwindNonList::OneRow => self.expr(list)?,
            UnwindNonList::StaticError => self.expect(list, Types::LIST, "UNWIND")?,
        };
        self.bind(variable, found.item())
    }
}

fn check_ending(clauses: &[Clause], role: Role, columns: Option<usize>) -> Result {
    let (fine, message) = match (role, clauses.last()) {
        (_, None) => (false, "a query needs at least one clause"),
        (Role::Expression(SubqueryKind::Collect), _) => {
            (columns == Some(1), "COLLECT { } must end with a RETURN of one item")
        }
        (Role::Expression(_), _) => return Ok(()),
        (_, Some(last)) => (may_end_query(last), "a query must end with RETURN or with an update"),
    };
    if fine {
        Ok(())
    } else {
        refuse(Detail::InvalidClauseComposition, last_span(clauses), message)
    }
}

fn may_end_query(clause: &Clause) -> bool {
    match &clause.kind {
        ClauseKind::Return(_) => true,
        ClauseKind::Call(call) => call.yields.is_empty(),
        ClauseKind::Subquery { query, .. } => !query.branches.iter().any(|b| returns(b)),
        other => is_update(other),
    }
}

pub(super) fn is_update(kind: &ClauseKind) -> bool {
    use ClauseKind::*;
    matches!(kind, Create(_) | Merge(_) | Set(_) | Remove(_) | Delete { .. } | Foreach { .. })
}

fn returns(clauses: &[Clause]) -> bool {
    matches!(clauses.last(), Some(Clause { kind: ClauseKind::Return(_), .. }))
}

fn last_span(clauses: &[Clause]) -> Span {
    clauses.last().map(|clause| clause.span).unwrap_or_default()
}

/// Puts the items of a later branch in the order of the first, and widens the columns' types.
fn align(columns: &mut [Column], found: &[Column], clauses: &mut [Clause]) -> Result {
    let place = |unique: &Name| columns.iter().position(|column| column.binding.unique == *unique);
    let places: Vec<_> = found.iter().filter_map(|column| place(&column.binding.unique)).collect();
    if found.len() != columns.len() || places.len() != columns.len() {
        let (first, this) = (listed(columns), listed(found));
        let message = format!("this branch of the UNION returns {this}, but the first {first}");
        return refuse(Detail::DifferentColumnsInUnion, last_span(clauses), message);
    }
    if let Some(Clause { kind: ClauseKind::Return(projection), .. }) = clauses.last_mut() {
        let items = &mut projection.items;
        items.sort_by_cached_key(|item| item.alias.as_ref().and_then(|alias| place(&alias.name)));
    }
    for (place, other) in places.into_iter().zip(found) {
        let holds = &mut columns[place].binding.holds;
        *holds = Type::one_of([*holds, other.binding.holds]);
    }
    Ok(())
}

fn listed(columns: &[Column]) -> String {
    let names: Vec<_> =
        columns.iter().map(|column| format!("`{}`", column.variable.name)).collect();
    if names.is_empty() { "nothing".into() } else { names.join(", ") }
}
