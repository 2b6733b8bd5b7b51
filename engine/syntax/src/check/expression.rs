//! Expressions: their variables, parameters and types.

use cydiff_model::functions::Signature;
use cydiff_model::{Detail, Error, ErrorKind, Function, Name, Span, Types};

use super::grouping::Aggregates;
use super::types::{self, AMOUNT, CONTAINER, KEYED, Type};
use super::{Checker, Result, refuse, suggestion};
use crate::ast::{BinaryOp, Case, Expr, ExprKind, MapSelector, Source, UnaryOp, Variable};

impl Checker<'_> {
    pub(super) fn expr(&mut self, expr: &mut Expr) -> Result<Type> {
        let span = expr.span;
        match &mut expr.kind {
            ExprKind::Literal(value) => Ok(Type::of(value)),
            ExprKind::Parameter(name) => self.parameter(name, span),
            ExprKind::Variable(name) => {
                let binding = self.lookup(name, span)?;
                *name = binding.unique.clone();
                Ok(binding.holds)
            }
            ExprKind::List(items) => Ok(Type::list_of(Type::one_of(self.exprs(items)?))),
            ExprKind::Map(entries) => {
                let values = entries.iter_mut().map(|(_, value)| self.expr(value));
                let values = values.collect::<Result<Vec<_>>>()?;
                Ok(if self.strict { Type::map_of(values) } else { Types::MAP.into() })
            }
            ExprKind::MapProjection(target, selectors) => self.map_projection(target, selectors),
            ExprKind::Property(target, _) => self.property(target),
            ExprKind::Index(target, index) => self.index(target, index),
            ExprKind::Slice { list, from, to } => {
                let item = self.expect_strictly(list, Types::LIST, "a slice")?.item();
                for end in from.iter_mut().chain(to) {
                    self.expect_strictly(end, Types::INTEGER, "a slice")?;
                }
                Ok(Type::list_of(item))
            }
            ExprKind::HasLabels(target, _) => {
                self.expect(target, Types::ENTITY, "a label test")?;
                Ok(Types::BOOLEAN.into())
            }
            ExprKind::Unary(op, operand) => self.unary(*op, operand),
            ExprKind::Binary(op, left, right) => self.binary(*op, left, right, span),
            ExprKind::Comparison(first, rest) => {
                self.expr(first)?;
                self.giving(Types::BOOLEAN, rest.iter_mut().map(|(_, operand)| operand))
            }
            ExprKind::Case(case) => self.case(case),
            ExprKind::Function(..) => self.call(expr),
            ExprKind::Aggregate { aggregator, arguments, .. } => {
                self.aggregate(*aggregator, arguments, span)
            }
            ExprKind::ListComprehension { source, filter, map } => {
                self.iteration(source, |this, item| {
                    this.filter(filter.as_deref_mut())?;
                    map.as_mut().map_or(Ok(item), |map| this.expr(map)).map(Type::list_of)
                })
            }
            ExprKind::Quantified { source, predicate, .. } => {
                self.iteration(source, |this, _| this.predicate(predicate, "WHERE"))
            }
            ExprKind::Reduce { accumulator, initial, source, step } => {
                self.reduce(accumulator, initial, source, step)
            }
            ExprKind::Subquery(kind, query) => self.subquery_expression(*kind, query),
            ExprKind::Pattern(_) | ExprKind::PatternComprehension { .. } => {
                self.pattern_value(expr)
            }
        }
    }

    pub(super) fn exprs(&mut self, exprs: &mut [Expr]) -> Result<Vec<Type>> {
        exprs.iter_mut().map(|expr| self.expr(expr)).collect()
    }

    /// Checks operands that may have any type.
    fn giving<'e>(
        &mut self,
        result: impl Into<Type>,
        operands: impl IntoIterator<Item = &'e mut Expr>,
    ) -> Result<Type> {
        for operand in operands {
            self.expr(operand)?;
        }
        Ok(result.into())
    }

    pub(super) fn expect(&mut self, expr: &mut Expr, kinds: Types, user: &str) -> Result<Type> {
        let found = self.expr(expr)?;
        found.require(kinds, expr.span, user)?;
        Ok(found)
    }

    /// For a wrong type that openCypher leaves to run time.
    fn expect_strictly(&mut self, expr: &mut Expr, kinds: Types, user: &str) -> Result<Type> {
        self.expect(expr, if self.strict { kinds } else { Types::ANY }, user)
    }

    /// The TCK has a wrong subscript be a TypeError, which run time gives.
    fn index(&mut self, target: &mut Expr, index: &mut Expr) -> Result<Type> {
        let found = self.expect_strictly(target, Types::LIST | KEYED, "a subscript")?;
        let mut subscripts = Types::empty();
        subscripts.set(Types::INTEGER, found.may_be(Types::LIST));
        subscripts.set(Types::STRING, found.may_be(KEYED));
        self.expect_strictly(index, subscripts, "a subscript")?;
        Ok(if self.strict { found.item() } else { Type::ANY })
    }

    /// The TCK refuses a list literal under a logical operator, though a list has a truth value.
    fn logical_operand(&mut self, expr: &mut Expr, user: &str) -> Result<Type> {
        match expr.kind {
            ExprKind::List(_) => self.expect(expr, Types::BOOLEAN, user),
            _ => self.predicate(expr, user),
        }
    }

    /// An expression whose truth is wanted. Only here may a pattern stand alone.
    fn predicate(&mut self, expr: &mut Expr, user: &str) -> Result<Type> {
        match &expr.kind {
            ExprKind::Pattern(pattern) if pattern.selector.is_none() => {
                self.pattern_predicate(expr)?;
            }
            // The test of a `FILTER`.
            ExprKind::Function(Function::Sugar, marked) if marked.len() == 1 => {
                *expr = marked[0].clone();
                self.predicate(expr, user)?;
            }
            _ => match self.expr(expr)? {
                found if found.may_be(Types::LIST) && !self.strict => {}
                found => found.require(Types::BOOLEAN, expr.span, user)?,
            },
        }
        Ok(Types::BOOLEAN.into())
    }

    pub(super) fn filter(&mut self, filter: Option<&mut Expr>) -> Result {
        filter.map_or(Ok(()), |filter| self.predicate(filter, "WHERE").map(drop))
    }

    /// A parameter's value is known, but the TCK has its type matter only at run time.
    fn parameter(&self, name: &Name, span: Span) -> Result<Type> {
        let parameters = self.context.parameters;
        if parameters.contains_key(name) {
            return Ok(Type::ANY);
        }
        let hint = suggestion(name, parameters.keys());
        let message = format!("parameter `{name}` was not given{hint}");
        let error = Error::syntax(Detail::MissingParameter, span, message);
        Err(Error { kind: ErrorKind::ParameterMissing, ..error })
    }

    fn map_projection(&mut self, target: &mut Expr, selectors: &mut [MapSelector]) -> Result<Type> {
        self.expect(target, KEYED, "a map projection")?;
        for selector in selectors {
            if let MapSelector::Variable(Variable { name, span }) = selector {
                let value = Expr { kind: ExprKind::Variable(name.clone()), span: *span };
                *selector = MapSelector::Entry(name.clone(), value);
            }
            if let MapSelector::Entry(_, value) = selector {
                self.expr(value)?;
            }
        }
        Ok(Types::MAP.into())
    }

    fn property(&mut self, target: &mut Expr) -> Result<Type> {
        let found = self.expr(target)?;
        if found.may_be(KEYED | Types::TEMPORAL | Types::DURATION) {
            return Ok(if self.strict { found.property() } else { Type::ANY });
        }
        let message = format!("this is {found}, which has no properties");
        let error = Error::syntax(Detail::InvalidArgumentType, target.span, message);
        // The TCK has a SyntaxError for a path, and a TypeError for all else.
        let kind = if found.kinds == Types::PATH { error.kind } else { ErrorKind::TypeError };
        Err(Error { kind, ..error })
    }

    fn unary(&mut self, op: UnaryOp, operand: &mut Expr) -> Result<Type> {
        match op {
            UnaryOp::Not => self.logical_operand(operand, "NOT"),
            UnaryOp::IsNull | UnaryOp::IsNotNull => self.giving(Types::BOOLEAN, [operand]),
            UnaryOp::Minus | UnaryOp::Plus => {
                Ok((self.expect(operand, AMOUNT, "a sign")?.kinds & AMOUNT).into())
            }
        }
    }

    fn binary(
        &mut self,
        op: BinaryOp,
        left: &mut Expr,
        right: &mut Expr,
        span: Span,
    ) -> Result<Type> {
        use BinaryOp::*;
        match op {
            And | Or | Xor => {
                self.logical_operand(left, "a logical operator")?;
                self.logical_operand(right, "a logical operator")
            }
            In => {
                self.expr(left)?;
                self.expect(right, Types::LIST, "IN")?;
                Ok(Types::BOOLEAN.into())
            }
            Matches => {
                self.expect_strictly(left, Types::STRING, "=~")?;
                self.expect_strictly(right, Types::STRING, "=~")?;
                Ok(Types::BOOLEAN.into())
            }
            StartsWith | EndsWith | Contains => self.giving(Types::BOOLEAN, [left, right]),
            Add | Subtract | Multiply | Divide | Modulo | Power => {
                let (left, right) = (self.expr(left)?, self.expr(right)?);
                types::arithmetic(op, left, right, self.strict)
                    .ok_or_else(|| no_such_pair(left, right, span))
            }
        }
    }

    fn case(&mut self, case: &mut Case) -> Result<Type> {
        if case.is_extended() {
            self.remove_tests(case);
        }
        let Case { operand, arms, otherwise } = case;
        self.exprs(operand.as_mut_slice())?;
        let mut results = Vec::new();
        for arm in arms {
            for when in &mut arm.when {
                if operand.is_some() {
                    self.expr(when)?
                } else {
                    self.predicate(when, "WHEN")?
                };
            }
            results.push(self.expr(&mut arm.then)?);
        }
        results.extend(self.exprs(otherwise.as_mut_slice())?);
        Ok(Type::one_of(results))
    }

    /// Gives the types of the arguments, and of the result.
    pub(super) fn function(
        &mut self,
        function: Function,
        arguments: &mut [Expr],
        span: Span,
    ) -> Result<(Vec<Type>, Type)> {
        if function == Function::Rand && matches!(self.aggregates, Aggregates::Nested) {
            let message = "rand() cannot stand inside an aggregate; compute it in a WITH before";
            return refuse(Detail::NonConstantExpression, span, message);
        }
        let mut signature = function.signature();
        match function {
            Function::Range if self.strict => signature.parameters = &[Types::INTEGER; 3],
            Function::IsEmpty => signature.parameters = &[CONTAINER],
            _ => {}
        }
        let found = self.arguments(function.name(), signature, arguments, span)?;
        if let (Function::Concatenate, &[left, right]) = (function, &found[..])
            && !left.may_be(right.kinds & signature.result)
        {
            return Err(no_such_pair(left, right, span));
        }
        let result = types::function_result(function, &found, self.strict);
        Ok((found, result))
    }

    pub(super) fn arguments(
        &mut self,
        name: &str,
        signature: Signature,
        arguments: &mut [Expr],
        span: Span,
    ) -> Result<Vec<Type>> {
        let found = self.exprs(arguments)?;
        let Signature { parameters, required, variadic, .. } = signature;
        if found.len() < required || (found.len() > parameters.len() && !variadic) {
            let wanted = match parameters.len() {
                _ if variadic => format!("at least {required}"),
                most if most > required + 1 => format!("{required} to {most}"),
                most if most > required => format!("{required} or {most}"),
                _ => required.to_string(),
            };
            return wrong_count(name, &wanted, found.len(), span);
        }
        for ((found, argument), kinds) in found.iter().zip(arguments).zip(parameters) {
            let brackets = if name.starts_with(char::is_lowercase) { "()" } else { "" };
            found.require(*kinds, argument.span, format_args!("{name}{brackets}"))?;
        }
        Ok(found)
    }

    /// Checks `variable IN list`, and then a body that runs for each item.
    fn iteration(
        &mut self,
        Source { variable, list }: &mut Source,
        body: impl FnOnce(&mut Self, Type) -> Result<Type>,
    ) -> Result<Type> {
        let item = self.expect(list, Types::LIST, "IN")?.item();
        let aggregates = match self.aggregates {
            Aggregates::Nested => Aggregates::Nested,
            _ => Aggregates::Forbidden,
        };
        self.with_aggregates(aggregates, |this| {
            this.with_local(variable, item, |this| body(this, item))
        })
    }

    fn reduce(
        &mut self,
        accumulator: &mut Variable,
        initial: &mut Expr,
        source: &mut Source,
        step: &mut Expr,
    ) -> Result<Type> {
        if accumulator.name == source.variable.name {
            let message = "the accumulator and the item of reduce() need different names";
            return refuse(Detail::VariableAlreadyBound, source.variable.span, message);
        }
        let first = self.expr(initial)?;
        let holds = if self.strict { first.kinds.into() } else { Type::ANY };
        let next = self.iteration(source, |this, _| {
            this.with_local(accumulator, holds, |this| {
                this.expect(step, holds.widened(), "reduce()")
            })
        })?;
        Ok(Type::one_of([holds, next]))
    }
}

fn no_such_pair(left: Type, right: Type, span: Span) -> Error {
    let name = |found| if found == Type::ANY { "any value".into() } else { format!("{found}") };
    let message = format!("this operator cannot take {} and {}", name(left), name(right));
    Error::syntax(Detail::InvalidArgumentType, span, message)
}

pub(super) fn wrong_count<T>(name: &str, wanted: &str, given: usize, span: Span) -> Result<T> {
    let noun = if wanted == "1" || wanted == "at least 1" { "argument" } else { "arguments" };
    let message = format!("{name}() takes {wanted} {noun}, but is given {given}");
    refuse(Detail::InvalidNumberOfArguments, span, message)
}
