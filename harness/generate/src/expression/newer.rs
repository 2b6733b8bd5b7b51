//! The functions and operators that Cypher 5 added.

use cydiff_model::{Feature, Function, Value};
use cydiff_syntax::ast::{BinaryOp, Case, CaseArm, Expr, ExprKind, UnaryOp};

use crate::builder::Builder;
use crate::types::*;

/// The name of each type that a predicate may ask for.
const TYPE_NAMES: [(Type, &str); 14] = [
    (INTEGER, "INTEGER"),
    (STRING, "STRING"),
    (FLOAT, "FLOAT"),
    (BOOLEAN, "BOOLEAN"),
    (MAP, "MAP"),
    (NODE, "NODE"),
    (RELATIONSHIP, "RELATIONSHIP"),
    (PATH, "PATH"),
    (DATE, "DATE"),
    (LOCAL_TIME, "LOCAL TIME"),
    (TIME, "ZONED TIME"),
    (LOCAL_DATE_TIME, "LOCAL DATETIME"),
    (DATE_TIME, "ZONED DATETIME"),
    (DURATION, "DURATION"),
];
const ROUNDING_MODES: [&str; 7] =
    ["HALF_UP", "HALF_EVEN", "HALF_DOWN", "UP", "DOWN", "CEILING", "FLOOR"];
const TIES: [f64; 7] = [2.5, -2.5, 1.25, -1.35, 2.15, 0.125, -0.05];
/// Strings that are in some of the normal forms only.
const UNNORMALIZED: [&str; 4] = ["e\u{301}", "\u{e9}", "\u{212b}", "\u{fb01}"];
const NORMAL_FORMS: [&str; 4] = ["NFC", "NFD", "NFKC", "NFKD"];

impl Builder<'_> {
    pub(super) fn newer(&mut self, wanted: Type) -> Option<Expr> {
        use Function::*;
        let gives = |result| wanted.accepts(result);
        let concatenates =
            self.has(Feature::Concatenation) && (wanted == STRING || wanted.is_list());
        self.apply_to(
            wanted,
            &[
                (3, true, |it, wanted| {
                    it.call_of(NullIf, |it| vec![it.expr(wanted), it.operand(wanted)])
                }),
                (
                    4,
                    self.has(Feature::ExtendedCase) && self.has(Feature::Case),
                    Self::extended_case,
                ),
                (8, concatenates, |it, wanted| {
                    Some(Expr::call(Concatenate, vec![it.expr(wanted), it.operand(wanted)]))
                }),
                (5, true, Self::lenient_conversion),
                (14, gives(BOOLEAN), |it, _| it.newer_predicate()),
                (20, gives(STRING), |it, _| it.newer_string()),
                (2, gives(INTEGER), |it, _| {
                    let function = it.dice.one_of(&[CharLength, CharacterLength]);
                    it.call_of(function, |it| vec![it.expr(STRING)])
                }),
                (10, gives(FLOAT) && self.has(Feature::RoundPrecision), |it, _| it.rounding()),
                (8, gives(STRING.list()) && self.has(Feature::SplitDelimiters), |it, _| {
                    let delimiters = it.several(&[0, 1, 3], |it| it.word(&["a", "b", " ", ","]));
                    it.call_of(Split, |it| vec![it.expr(STRING), ExprKind::List(delimiters).into()])
                }),
            ],
        )
    }

    fn call_of(
        &mut self,
        function: Function,
        arguments: impl FnOnce(&mut Self) -> Vec<Expr>,
    ) -> Option<Expr> {
        self.calls(function).then(|| Expr::call(function, arguments(self)))
    }

    fn word(&mut self, words: &[&str]) -> Expr {
        Expr::literal(self.dice.one_of(words))
    }

    /// An expression of any type that Neo4j has.
    fn anything(&mut self) -> (Expr, Type) {
        self.without(&[Feature::Graphlets], |it| {
            let of_type = Some(it.some_type()).filter(|it| it.base != GRAPHLET.base);
            let of_type = of_type.unwrap_or(INTEGER);
            (it.expr(of_type), of_type)
        })
    }

    fn lenient_conversion(&mut self, wanted: Type) -> Option<Expr> {
        use Function::*;
        let conversions = [
            (INTEGER, ToIntegerOrNull, ToIntegerList),
            (FLOAT, ToFloatOrNull, ToFloatList),
            (STRING, ToStringOrNull, ToStringList),
            (BOOLEAN, ToBooleanOrNull, ToBooleanList),
        ];
        let item = wanted.item().unwrap_or(wanted);
        let fitting = conversions.into_iter().filter(|(result, ..)| item.accepts(*result));
        let (_, of_one, of_list) = self.dice.among(fitting)?;
        if !wanted.is_list() {
            return self.call_of(of_one, |it| vec![it.anything().0]);
        }
        let item = if self.uses(Feature::MixedTypes, 40) { ANY } else { self.scalar_type() };
        self.call_of(of_list, |it| vec![it.expr(item.list())])
    }

    fn newer_predicate(&mut self) -> Option<Expr> {
        use Function::*;
        self.apply(&[
            (8, self.has(Feature::TypePredicates), |it| {
                let (subject, of_type) = it.anything();
                Some(it.type_test(subject, of_type))
            }),
            (4, true, |it| {
                let list = it.item_type().list();
                let of_type = it.pick(&[
                    (3, true, list),
                    (2, true, STRING),
                    (1, it.has(Feature::Maps), MAP),
                ])?;
                it.call_of(IsEmpty, |it| vec![it.expr(of_type)])
            }),
            (2, true, |it| it.call_of(IsNan, |it| vec![it.expr(FLOAT)])),
            (2, self.has(Feature::NormalizationPredicates), |it| {
                let function = it.dice.one_of(&[IsNormalized, IsNotNormalized]);
                Some(Expr::call(function, vec![it.accented(), it.word(&NORMAL_FORMS)]))
            }),
        ])
    }

    fn type_test(&mut self, subject: Expr, of_type: Type) -> Expr {
        let function = if self.dice.chance(25) { Function::IsNotTyped } else { Function::IsTyped };
        Expr::call(function, vec![subject, Expr::literal(self.type_near(of_type))])
    }

    /// A type as the tree holds it, which as often as not is the given one.
    fn type_near(&mut self, of_type: Type) -> Value {
        let own = match of_type.item() {
            Some(item) => Some(self.type_near(item)),
            None => {
                TYPE_NAMES.iter().find(|(it, _)| *it == of_type).map(|(_, name)| (*name).into())
            }
        };
        let mut union: Vec<Value> = own.filter(|_| self.dice.chance(65)).into_iter().collect();
        if union.is_empty() || self.dice.chance(25) {
            union.extend(match self.dice.count(&[10, 6, 3, 1]) {
                0 => Some(self.dice.one_of(&TYPE_NAMES[..5]).1.into()),
                1 => Some(self.dice.one_of(&TYPE_NAMES).1.into()),
                2 => Some(self.dice.one_of(&["ANY", "PROPERTY VALUE", "POINT"]).into()),
                _ => None,
            });
        }
        union.extend(self.maybe(65, |_| "NULL".into()));
        union.into()
    }

    fn accented(&mut self) -> Expr {
        if self.dice.chance(70) { self.word(&UNNORMALIZED) } else { self.expr(STRING) }
    }

    fn newer_string(&mut self) -> Option<Expr> {
        use Function::*;
        self.apply(&[
            (4, true, |it| it.call_of(ValueType, |it| vec![it.anything().0])),
            (3, true, |it| {
                let function = it.dice.one_of(&[Lower, Upper, BTrim]);
                it.call_of(function, |it| vec![it.expr(STRING)])
            }),
            (3, self.has(Feature::TrimCharacters), |it| {
                let function = it.dice.one_of(&[LTrim, RTrim, BTrim]);
                it.call_of(function, |it| vec![it.expr(STRING), it.word(&["a", "ab", "b ", "é"])])
            }),
            (2, self.has(Feature::TrimFrom) && self.calls(Trim), |it| {
                let mut arguments =
                    vec![it.word(&["BOTH", "LEADING", "TRAILING"]), it.expr(STRING)];
                arguments.extend(it.maybe(70, |it| it.word(&["a", "b", " "])));
                Some(Expr::call(TrimFrom, arguments))
            }),
            (2, true, |it| {
                let form = it.maybe(70, |it| it.word(&NORMAL_FORMS));
                it.call_of(Normalize, |it| [it.accented()].into_iter().chain(form).collect())
            }),
        ])
    }

    fn rounding(&mut self) -> Option<Expr> {
        self.call_of(Function::Round, |it| {
            let tie = it.maybe(40, |it| Expr::literal(it.dice.one_of(&TIES)));
            let mut arguments = vec![tie.unwrap_or_else(|| it.expr(FLOAT)), it.small(&[1, 0, 2])];
            arguments.extend(it.maybe(60, |it| it.word(&ROUNDING_MODES)));
            arguments
        })
    }

    fn extended_case(&mut self, wanted: Type) -> Option<Expr> {
        let (operand, of_type) = self.anything();
        let tests: &[usize] =
            if self.has(Feature::CaseAlternatives) { &[0, 4, 1] } else { &[0, 1] };
        let arms = self.several(&[0, 5, 4, 1], |it| {
            let when = it.several(tests, |it| it.case_test(of_type));
            Some(CaseArm {
                when: when.into_iter().collect::<Option<_>>()?,
                then: it.operand(wanted),
            })
        });
        let arms = arms.into_iter().collect::<Option<_>>()?;
        let otherwise = self.maybe(70, |it| it.operand(wanted));
        Some(ExprKind::Case(Case { operand: Some(operand), arms, otherwise }.into()).into())
    }

    fn case_test(&mut self, of_type: Type) -> Option<Expr> {
        self.apply_to(
            of_type,
            &[
                (8, true, |it, of_type| {
                    Some(Expr::compare(
                        it.comparison_op(of_type),
                        Expr::case_operand(),
                        it.operand(of_type),
                    ))
                }),
                (3, true, |it, _| {
                    let op = it.dice.one_of(&[UnaryOp::IsNull, UnaryOp::IsNotNull]);
                    Some(Expr::unary(op, Expr::case_operand()))
                }),
                (2, self.has(Feature::TypePredicates), |it, of_type| {
                    Some(it.type_test(Expr::case_operand(), of_type))
                }),
                (4, of_type == STRING && self.has(Feature::StringPredicates), |it, _| {
                    let op = it.dice.one_of(&[BinaryOp::StartsWith, BinaryOp::EndsWith]);
                    Some(Expr::binary(op, Expr::case_operand(), it.operand(STRING)))
                }),
            ],
        )
    }
}
