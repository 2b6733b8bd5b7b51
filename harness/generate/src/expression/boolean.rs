//! Predicates, which are as likely to be false or null as true.

use cydiff_model::{Feature, Function, Value};
use cydiff_syntax::ast::{BinaryOp, ComparisonOp, Expr, ExprKind, Quantifier, UnaryOp};

use crate::builder::Builder;
use crate::types::*;

pub const COMPARISONS: [ComparisonOp; 6] = {
    use ComparisonOp::*;
    [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual]
};

pub(super) const QUANTIFIERS: [Quantifier; 4] =
    [Quantifier::All, Quantifier::Any, Quantifier::None, Quantifier::Single];

const REGULAR_EXPRESSIONS: &[&str] = &["a.*", "a", ".*a", "[ab]+", "(?i)a", "a|b", ".", "b?a"];

impl Builder<'_> {
    pub(super) fn boolean(&mut self) -> Option<Expr> {
        use Feature::*;
        let text = if self.vocabulary.keys.iter().any(|key| key.of_type == STRING) { 3 } else { 1 };
        self.apply(&[
            (34, true, Self::comparison),
            (11, true, Self::comparison_of_lookalikes),
            (if self.is_extreme { 20 } else { 3 }, true, Self::comparison_of_neighbours),
            (3, self.has(ComparisonChains), Self::comparison_chain),
            (9, true, Self::null_test),
            (10, true, Self::membership),
            (3, true, Self::long_membership),
            (6, true, |it| Some(it.connective(BinaryOp::And))),
            (6, true, |it| Some(it.connective(BinaryOp::Or))),
            (4, self.has(Xor), |it| Some(it.connective(BinaryOp::Xor))),
            (7, true, |it| Some(Expr::unary(UnaryOp::Not, it.compound(BOOLEAN)))),
            (3 * text, self.has(StringPredicates), Self::string_predicate),
            (text, self.has(Regex), Self::regex_match),
            (5, self.has(LabelPredicates), Self::label_test),
            (13, self.has(Quantifiers), Self::quantified),
            (6, self.has(ExistsSubquery), Self::exists),
            (1, self.calls(Function::Exists) && self.has(PropertyExistence), |it| {
                Some(Expr::call(Function::Exists, vec![it.property(ANY)?]))
            }),
            (5, self.has(PatternPredicates) && self.calls(Function::Exists), |it| {
                Some(Expr::call(Function::Exists, vec![it.pattern_predicate()?]))
            }),
            (2, self.calls(Function::Id), Self::id_comparison),
        ])
    }

    pub fn comparison_op(&mut self, of_type: Type) -> ComparisonOp {
        let is_ordered =
            of_type.has_fixed_order() || self.estimate.has_few_entities() && self.dice.chance(6);
        let has_order = is_ordered && self.dice.chance(75);
        self.dice.one_of(if has_order { &COMPARISONS } else { &COMPARISONS[..2] })
    }

    /// The type of the other side of a comparison: now and then a different one.
    pub(super) fn compared_with(&mut self, of_type: Type) -> Type {
        match of_type {
            INTEGER | FLOAT if self.uses(Feature::MixedTypes, 15) => NUMBER,
            _ if self.uses(Feature::MixedTypes, 14) => self.scalar_type(),
            _ => of_type,
        }
    }

    /// Something to ask about. A constant would give the same answer in every row.
    pub(super) fn subject(&mut self) -> (Expr, Type) {
        let of_type = self.some_type();
        let expr = self.expr(of_type);
        let is_dull = expr.variables().is_empty() && !self.dice.chance(20);
        match self.binding(ANY).filter(|_| is_dull) {
            Some(binding) => self.aspect(&binding),
            None => (expr, of_type),
        }
    }

    fn comparison(&mut self) -> Option<Expr> {
        let (subject, of_type) = self.subject();
        let other_type = self.compared_with(of_type);
        Some(self.compared(subject, of_type, other_type))
    }

    /// Compares the subject with something, which seldom is the subject again.
    pub fn compared(&mut self, subject: Expr, of_type: Type, other_type: Type) -> Expr {
        let mut other = self.operand(other_type);
        for _ in 0..2 {
            if other == subject {
                other = self.operand(other_type);
            }
        }
        Expr::compare(self.comparison_op(of_type), subject, other)
    }

    /// Two random lists or maps seldom agree far enough for a null or a 1.0 in them to matter.
    pub fn comparison_of_lookalikes(&mut self) -> Option<Expr> {
        let of_type = self.pick(&[
            (4, true, INTEGER.list()),
            (3, self.has(Feature::Maps), MAP),
            (1, true, INTEGER.list().list()),
            (1, self.has(Feature::MixedTypes), ANY.list()),
            (if self.is_extreme { 5 } else { 2 }, true, FLOAT),
            (if self.is_extreme { 5 } else { 0 }, true, STRING),
            (if self.is_extreme { 8 } else { 1 }, true, INTEGER),
        ])?;
        let original = self.value(of_type);
        let left = self.lookalike(&original);
        let right = if self.dice.chance(35) { left.clone() } else { self.lookalike(&original) };
        let (left, right) = (self.spell(left), self.spell(right));
        if self.dice.chance(20) {
            return Some(Expr::binary(BinaryOp::In, left, ExprKind::List(vec![right]).into()));
        }
        let op = match of_type {
            _ if self.dice.chance(40) => ComparisonOp::Equal,
            MAP if self.dice.chance(25) => self.dice.one_of(&COMPARISONS),
            _ => self.comparison_op(of_type),
        };
        Some(Expr::compare(op, left, right))
    }

    fn lookalike(&mut self, value: &Value) -> Value {
        match value {
            Value::List(items) => {
                let kept = items.len().saturating_sub(self.dice.chance(12).into());
                items[..kept].iter().map(|item| self.lookalike(item)).collect()
            }
            Value::Map(map) => {
                let entries = map.iter().map(|(key, value)| (key.clone(), self.lookalike(value)));
                Value::Map(entries.collect::<cydiff_model::Map>().into())
            }
            _ if self.dice.chance(18) => Value::Null,
            Value::Integer(integer) if self.uses(Feature::MixedTypes, 25) => {
                (*integer as f64).into()
            }
            Value::Integer(integer) if self.dice.chance(12) => integer.saturating_add(1).into(),
            Value::Float(float) if float.is_normal() && self.is_extreme && self.dice.chance(30) => {
                float.next_down().into()
            }
            Value::String(text) if self.dice.chance(40) => self.piece_of(text),
            _ => value.clone(),
        }
    }

    fn comparison_chain(&mut self) -> Option<Expr> {
        let of_type = self.dice.one_of(&[INTEGER, INTEGER, FLOAT, STRING]);
        let first = self.operand(of_type);
        let rest =
            self.several(&[0, 0, 5, 1], |it| (it.dice.one_of(&COMPARISONS), it.expr(of_type)));
        Some(ExprKind::Comparison(first.into(), rest).into())
    }

    fn null_test(&mut self) -> Option<Expr> {
        let op = self.dice.one_of(&[UnaryOp::IsNull, UnaryOp::IsNotNull]);
        Some(Expr::unary(op, self.subject().0))
    }

    fn membership(&mut self) -> Option<Expr> {
        let item = self.item_type();
        let listed = self.compared_with(item);
        if self.is_ill_typed
            && let Some(list) = self.mistyped(listed.list())
        {
            return Some(Expr::binary(BinaryOp::In, self.expr(item), list));
        }
        Some(self.binary(BinaryOp::In, item, listed.list()))
    }

    fn connective(&mut self, op: BinaryOp) -> Expr {
        let [left, right] = [(); 2].map(|()| self.condition());
        Expr::binary(op, left, right)
    }

    /// A predicate in a place that takes only predicates, so that a pattern may stand there too.
    pub(super) fn condition(&mut self) -> Expr {
        let is_pattern = self.uses(Feature::PatternPredicates, 8);
        let pattern = is_pattern.then(|| self.deeper(Self::pattern_predicate)).flatten();
        pattern.unwrap_or_else(|| self.truth())
    }

    /// A predicate that depends on the row, even where there is no room for a compound one.
    pub fn truth(&mut self) -> Expr {
        let mistyped = (self.is_ill_typed && self.dice.chance(20)).then(|| self.mistyped(BOOLEAN));
        match self.depth {
            _ if let Some(mistyped) = mistyped.flatten() => mistyped,
            0 if self.dice.chance(85) => self.comparison().unwrap_or_else(|| self.leaf(BOOLEAN)),
            _ if self.dice.chance(25) => self
                .variable(BOOLEAN)
                .or_else(|| self.property(BOOLEAN))
                .unwrap_or_else(|| self.compound(BOOLEAN)),
            _ => self.compound(BOOLEAN),
        }
    }

    fn string_predicate(&mut self) -> Option<Expr> {
        if self.dice.chance(60) {
            let subject = self.leaf(STRING);
            return self.string_predicate_on(subject);
        }
        let op = self.dice.one_of(&[BinaryOp::StartsWith, BinaryOp::EndsWith, BinaryOp::Contains]);
        Some(self.binary(op, STRING, STRING))
    }

    fn regex_match(&mut self) -> Option<Expr> {
        let pattern = self.dice.one_of(REGULAR_EXPRESSIONS);
        Some(Expr::binary(BinaryOp::Matches, self.expr(STRING), self.spell(pattern.into())))
    }

    fn label_test(&mut self) -> Option<Expr> {
        let of_type = if self.uses(Feature::LabelExpressions, 25) { RELATIONSHIP } else { NODE };
        let entity = self.variable(of_type)?;
        Some(ExprKind::HasLabels(entity.into(), self.label_expr(of_type)).into())
    }

    fn quantified(&mut self) -> Option<Expr> {
        let item = self.item_type();
        let quantifier = self.dice.one_of(&QUANTIFIERS);
        let (source, predicate) = self.iteration(item, |it, item| it.truth_about(item))?;
        Some(ExprKind::Quantified { quantifier, source, predicate: predicate.into() }.into())
    }
}
