//! The pieces of checked query that the faults put in.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeSet, HashMap};
use std::mem;

use cydiff_model::Name;
use cydiff_syntax::ast::*;

use crate::tree::{Part, bind, each_operand, operands, projection_of};

thread_local! {
    static NAMES: Cell<usize> = const { Cell::new(0) };
    static FORMS: RefCell<HashMap<&'static str, Expr>> = RefCell::default();
}

/// Called before each rewrite, so that one query always gets the same names.
pub(super) fn restart_names() {
    NAMES.set(0);
}

pub(super) fn fresh() -> Variable {
    format!("fault#{}", NAMES.replace(NAMES.get() + 1)).into()
}

/// The variable of an element or a pattern, which gets one if it has none.
pub(super) fn named(variable: &mut Option<Variable>) -> Expr {
    Expr::variable(variable.get_or_insert_with(fresh).name.clone())
}

/// Parses an expression of a fault's own.
pub(super) fn form(text: &'static str) -> Expr {
    let parse = || {
        let mut statement = cydiff_syntax::parse(&format!("RETURN {text}")).ok()?;
        Some(projection_of(&mut statement.query.branches[0][0])?.items.remove(0).expr)
    };
    let parse = || parse().expect("each fault's witness parses its forms");
    FORMS.with_borrow_mut(|forms| forms.entry(text).or_insert_with(parse).clone())
}

/// The expression `text`, with the operands in the places of `$0`, `$1`….
pub(super) fn fill(text: &'static str, operands: &[Expr]) -> Expr {
    let mut expr = form(text);
    let locals: HashMap<Name, _> = expr.names().into_iter().map(|name| (name, fresh())).collect();
    expr.each_name(|name| *name = locals[name].name.clone());
    // Copies of nested operands would multiply, so those are bound once.
    let repeats = text.matches('$').count() > operands.len();
    let bound = (repeats && !operands.iter().all(is_small)).then(fresh);
    expr.each(|hole: &mut Expr| {
        if let ExprKind::Parameter(digit) = &hole.kind
            && let Ok(position) = digit.parse::<u8>()
        {
            *hole = match &bound {
                Some(all) => item(Expr::variable(all.name.clone()), position),
                None => operands[usize::from(position)].clone(),
            };
        }
    });
    let Some(variable) = bound else { return expr };
    let list = ExprKind::List(vec![ExprKind::List(operands.to_vec()).into()]).into();
    let source = Source { variable, list }.into();
    item(ExprKind::ListComprehension { source, filter: None, map: Some(expr.into()) }.into(), 0)
}

fn is_small(expr: &Expr) -> bool {
    operands(expr).iter().all(|operand| operands(operand).is_empty())
        && !matches!(expr.kind, ExprKind::Subquery(..))
}

fn item(list: Expr, position: u8) -> Expr {
    ExprKind::Index(list.into(), Expr::literal(i64::from(position)).into()).into()
}

/// Replaces an expression with `text`, in which `$0` is the expression.
pub(super) fn wrap(expr: &mut Expr, text: &'static str) {
    *expr = fill(text, std::slice::from_ref(expr));
}

pub(super) fn apply_rule(from: &Expr, to: &'static str, expr: &mut Expr) {
    if mem::discriminant(&from.kind) != mem::discriminant(&expr.kind) {
        return;
    }
    let (mut outline, mut taken) = (expr.clone(), Vec::new());
    each_operand(&mut outline, |operand| {
        let hole = ExprKind::Parameter(taken.len().to_string().into()).into();
        taken.push(mem::replace(operand, hole));
    });
    if outline == *from {
        *expr = fill(to, &taken);
    }
}

/// A clause that repeats each row as often as `text` gives a list item.
pub(super) fn repeating(text: &'static str, operand: Expr) -> Clause {
    ClauseKind::Unwind { list: fill(text, &[operand]), variable: fresh() }.into()
}

/// A clause that keeps the rows that pass a filter, whatever is in scope.
pub(super) fn keeping(filter: Expr) -> Clause {
    repeating("CASE WHEN $0 THEN [0] ELSE [] END", filter)
}

/// The items that pass these variables on.
pub(super) fn passing(names: impl IntoIterator<Item = Name>) -> Vec<Item> {
    let item = |name: Name| Item { expr: Expr::variable(name.clone()), alias: Some(name.into()) };
    names.into_iter().map(item).collect()
}

/// Visits each clause of the outermost query, with the variables in scope before it.
pub(super) fn each_in_scope(statement: &mut Statement, visit: fn(&mut Clause, &BTreeSet<Name>)) {
    for branch in &mut statement.query.branches {
        let mut scope = BTreeSet::new();
        for clause in branch {
            visit(clause, &scope);
            bind(clause, &mut scope);
        }
    }
}

/// The node patterns that stand outside all groups.
pub(super) fn nodes(matching: &mut Match) -> impl Iterator<Item = &mut NodePattern> {
    let elements = matching.patterns.iter_mut().flat_map(|pattern| &mut pattern.elements);
    elements.filter_map(|element| if let Element::Node(node) = element { Some(node) } else { None })
}

/// Whether no element's predicate uses a variable of the `MATCH`, so that it can be taken apart.
pub(super) fn is_separable(matching: &Match) -> bool {
    let own: BTreeSet<Name> = matching.patterns.iter().flat_map(Pattern::variables).collect();
    let mut separable = true;
    for pattern in &matching.patterns {
        pattern.clone().each(|expr: &mut Expr| separable &= expr.names().is_disjoint(&own));
    }
    separable
}

/// One `MATCH` for each pattern. The filter stays with the last.
pub(super) fn one_by_one(matching: &Match, patterns: Vec<Pattern>) -> Option<Vec<Clause>> {
    let count = patterns.len();
    let clause = |(position, pattern)| {
        let filter = matching.filter.clone().filter(|_| position + 1 == count);
        ClauseKind::Match(Match { optional: matching.optional, patterns: vec![pattern], filter })
    };
    let clauses = patterns.into_iter().enumerate().map(clause).map(Clause::from);
    (count > 1 && is_separable(matching)).then(|| clauses.collect())
}
