//! Functions and operators that mean the same as older expressions, and are rewritten to those.

use std::mem::{replace, take};

use cydiff_model::{Detail, Function, Name, Types, Value};

use super::types::Type;
use super::{Checker, Result, refuse};
use crate::ast::*;

impl Checker<'_> {
    /// Checks a call, and rewrites it if it is sugar.
    pub(super) fn call(&mut self, expr: &mut Expr) -> Result<Type> {
        use Function::*;
        let span = expr.span;
        let ExprKind::Function(function, arguments) = &mut expr.kind else {
            return self.expr(expr);
        };
        let function = *function;
        expr.kind = match (function, &mut arguments[..]) {
            (Sugar, [marked]) => taken(marked).kind,
            (Exists, [pattern @ Expr { kind: ExprKind::Pattern(_), .. }]) => {
                *expr = taken(pattern);
                return self.pattern_predicate(expr);
            }
            (Exists, [property]) => self.exists(taken(property))?.kind,
            (NullIf, [value, unwanted]) => self.null_if(taken(value), taken(unwanted)).kind,
            _ => {
                let (found, result) = self.function(function, arguments, span)?;
                expr.kind = self.simplest(function, take(arguments), &found);
                return Ok(result);
            }
        };
        self.expr(expr)
    }

    /// `exists(x.key)` is `CASE WHEN x IS NOT NULL THEN x.key IS NOT NULL END`.
    fn exists(&self, mut property: Expr) -> Result<Expr> {
        self.unportable(property.span, "exists() of a property")?;
        let mut shared = self.shared();
        let owner = match &mut property.kind {
            ExprKind::Property(owner, _) => shared.replace(owner),
            ExprKind::Index(owner, key) => {
                shared.replace(key);
                shared.replace(owner)
            }
            _ => {
                let message = "exists() takes a pattern or a property; write IS NOT NULL";
                return refuse(Detail::InvalidArgumentType, property.span, message);
            }
        };
        let is_there = |expr| Expr::unary(UnaryOp::IsNotNull, expr);
        Ok(shared.around(searched([(is_there(owner), is_there(property))], None)))
    }

    /// `nullIf(a, b)` is `CASE WHEN a = b THEN null ELSE a END`.
    fn null_if(&self, mut value: Expr, mut unwanted: Expr) -> Expr {
        let mut shared = self.shared();
        let (first, second) = (shared.replace(&mut value), shared.replace(&mut unwanted));
        let is_unwanted = Expr::compare(ComparisonOp::Equal, first, second);
        shared.around(searched([(is_unwanted, Expr::literal(Value::Null))], Some(value)))
    }

    /// `CASE x WHEN > 1 THEN a … END` is `CASE (CASE WHEN x > 1 THEN 0 … END) WHEN 0 THEN a … END`.
    pub(super) fn remove_tests(&self, case: &mut Case) {
        let Some(operand) = &mut case.operand else { return };
        let mut shared = self.shared();
        shared.replace(operand);
        let mut tests = Vec::new();
        for (number, arm) in (0..).zip(&mut case.arms) {
            for mut test in replace(&mut arm.when, vec![Expr::literal(number)]) {
                if !test.tests_case_operand() {
                    test = Expr::compare(ComparisonOp::Equal, Expr::case_operand(), test);
                }
                for side in sides(&mut test) {
                    if side.is_case_operand() {
                        *side = operand.clone();
                    } else if side.has_aggregate() {
                        shared.replace(side);
                    }
                }
                tests.push((test, Expr::literal(number)));
            }
        }
        *operand = shared.around(searched(tests, None));
    }

    fn shared(&self) -> Shared {
        Shared { name: self.unused("shared"), values: Vec::new() }
    }

    /// A checked call in the terms that the evaluators know best. `found` has its arguments' types.
    fn simplest(
        &mut self,
        function: Function,
        mut arguments: Vec<Expr>,
        found: &[Type],
    ) -> ExprKind {
        use Function::*;
        let are = |kinds: Types| found.iter().all(|it| kinds.contains(it.kinds));
        let function = match (function, &mut arguments[..]) {
            (Lower, _) => ToLower,
            (Upper, _) => ToUpper,
            (BTrim, [_]) => Trim,
            (TrimFrom, [ends, ..]) => {
                let is = |word: &str| *ends == Expr::literal(word);
                let function = if is("LEADING") {
                    LTrim
                } else if is("TRAILING") {
                    RTrim
                } else {
                    BTrim
                };
                return self.simplest(function, arguments.split_off(1), found);
            }
            (Concatenate, [left, right]) if are(Types::STRING) || are(Types::LIST) => {
                return Expr::binary(BinaryOp::Add, taken(left), taken(right)).kind;
            }
            (IsEmpty, [entity]) if are(Types::ENTITY) => {
                *entity = Expr::call(Properties, vec![taken(entity)]);
                IsEmpty
            }
            (ToBooleanList, [list]) => return self.convert_each(ToBooleanOrNull, list, found[0]),
            (ToIntegerList, [list]) => return self.convert_each(ToIntegerOrNull, list, found[0]),
            (ToFloatList, [list]) => return self.convert_each(ToFloatOrNull, list, found[0]),
            (ToStringList, [list]) => return self.convert_each(ToStringOrNull, list, found[0]),
            (RandomUuid, _) => {
                arguments = vec![Expr::call(Rand, Vec::new()); 3];
                RandomUuid
            }
            _ => function,
        };
        ExprKind::Function(function, arguments)
    }

    /// `[x IN list | convert(x)]`. Unless it is sure to be a list, `list || []` refuses all else.
    fn convert_each(&mut self, convert: Function, list: &mut Expr, found: Type) -> ExprKind {
        let mut list = taken(list);
        if found.kinds != Types::LIST {
            list = Expr::call(Function::Concatenate, vec![list, ExprKind::List(Vec::new()).into()]);
        }
        let item = self.names.fresh(&"#item".into());
        mapped(item.clone(), list, Expr::call(convert, vec![Expr::variable(item)]))
    }
}

/// Values that are computed once, before an expression that uses them several times.
struct Shared {
    name: Name,
    values: Vec<Expr>,
}

impl Shared {
    /// Puts a reference in the place of a value, unless it is as cheap itself, and gives a copy.
    fn replace(&mut self, value: &mut Expr) -> Expr {
        let is_cheap = match &value.kind {
            ExprKind::Literal(_) | ExprKind::Parameter(_) | ExprKind::Variable(_) => true,
            ExprKind::Property(owner, _) => matches!(owner.kind, ExprKind::Variable(_)),
            _ => false,
        };
        if !is_cheap {
            let reference = item(Expr::variable(self.name.clone()), self.values.len());
            self.values.push(replace(value, Expr { span: value.span, ..reference }));
        }
        value.clone()
    }

    /// `[shared IN [[values]] | body][0]`
    fn around(self, body: Expr) -> Expr {
        if self.values.is_empty() {
            return body;
        }
        let list = |items| Expr::from(ExprKind::List(items));
        item(mapped(self.name, list(vec![list(self.values)]), body).into(), 0)
    }
}

fn taken(expr: &mut Expr) -> Expr {
    replace(expr, Expr::literal(Value::Null))
}

/// The operands of a test.
fn sides(test: &mut Expr) -> Vec<&mut Expr> {
    match &mut test.kind {
        ExprKind::Comparison(left, rest) => {
            [&mut **left].into_iter().chain(rest.iter_mut().map(|(_, right)| right)).collect()
        }
        ExprKind::Binary(_, left, right) => vec![left, right],
        ExprKind::Unary(_, operand) => vec![operand],
        ExprKind::Function(_, arguments) => arguments.iter_mut().collect(),
        _ => Vec::new(),
    }
}

/// `CASE WHEN test THEN result … ELSE otherwise END`
pub(super) fn searched(
    arms: impl IntoIterator<Item = (Expr, Expr)>,
    otherwise: Option<Expr>,
) -> Expr {
    let arms = arms.into_iter().map(|(test, then)| CaseArm { when: vec![test], then }).collect();
    ExprKind::Case(Case { operand: None, arms, otherwise }.into()).into()
}

/// `list[index]`
pub(super) fn item(list: Expr, index: usize) -> Expr {
    ExprKind::Index(list.into(), Expr::literal(index as i64).into()).into()
}

/// `[name IN list | map]`
fn mapped(name: Name, list: Expr, map: Expr) -> ExprKind {
    let source = Source { variable: name.into(), list }.into();
    ExprKind::ListComprehension { source, filter: None, map: Some(map.into()) }
}
