//! Planted faults and rulings as theories of what an engine does.

use cydiff_core::{Case, Judge, Outcome, Target, Verdict};
use cydiff_model::*;
use cydiff_syntax::{Checked, Context};

use crate::Fault;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Explanation {
    Fault(&'static Fault),
    Ruling(&'static Ruling),
}

/// One value of one ruling, named as a dialect file writes it.
#[derive(Debug)]
pub(crate) struct Ruling {
    name: &'static str,
    symptom: &'static str,
    apply: fn(&mut Rulings),
}

macro_rules! rulings {
    ($($field:ident: $Choice:ident { $($Variant:ident $name:literal $symptom:literal)* })*) => {
        &[$($(Ruling {
            name: concat!(stringify!($field), ": ", $name),
            symptom: $symptom,
            apply: |rulings| rulings.$field = $Choice::$Variant,
        },)*)*]
    };
}

const RULINGS: &[Ruling] = rulings! {
    map_equality: MapEquality {
        Ternary "ternary" "comparing two null entries of maps gives null"
        NullsEqual "nulls-equal" "two null entries of maps are equal"
    }
    unwind_null: UnwindNull {
        NoRows "no-rows" "UNWIND null gives no row"
        OneRow "one-row" "UNWIND null gives a row"
    }
    unwind_non_list: UnwindNonList {
        OneRow "one-row" "UNWIND of a value that is no list gives one row"
        StaticError "static-error" "UNWIND of a value that is no list is an error"
    }
    repeated_relationship_list: RepeatedRelationshipList {
        Error "error" "a list of relationships cannot be named twice in a pattern"
        NoRows "no-rows" "a list of relationships that is named twice matches nothing"
        Reuse "reuse" "a list of relationships that is named twice is walked twice"
    }
    unaliased_with: UnaliasedWith {
        Error "error" "an expression in WITH needs an alias"
        NamedByText "named-by-text" "an expression in WITH needs no alias"
    }
    standalone_paging: StandalonePaging {
        Error "error" "ORDER BY, SKIP and LIMIT need a WITH or a RETURN"
        Allowed "allowed" "ORDER BY, SKIP and LIMIT may stand alone"
    }
    morphism: Morphism {
        Trails "trails" "a relationship is matched only once in one MATCH"
        Walks "walks" "a relationship is matched twice in one MATCH"
    }
    paths: Paths {
        Trails "trails" "a path pattern gives a row for each trail"
        Reachability "reachability" "a path pattern gives a row for each pair of ends"
    }
};

impl Explanation {
    pub fn all() -> impl Iterator<Item = Self> {
        Fault::all().map(Self::Fault).chain(RULINGS.iter().map(Self::Ruling))
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|explanation| explanation.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Fault(fault) => fault.name(),
            Self::Ruling(ruling) => ruling.name,
        }
    }

    /// Its symptom, and a ruling that fits as well, since a dialect file can then hold it.
    pub fn describe(self, fitting: &[Self]) -> String {
        let symptom = match self {
            Self::Fault(fault) => fault.symptom(),
            Self::Ruling(ruling) => ruling.symptom,
        };
        match [self].iter().chain(fitting).find(|other| matches!(other, Self::Ruling(_))) {
            Some(ruling) => format!("{symptom} (as under the ruling `{}`)", ruling.name()),
            None => symptom.into(),
        }
    }

    /// Whether the engine is right on the plainest case of this fault.
    pub fn is_refuted_by(self, judge: &Judge, target: &mut dyn Target) -> bool {
        let Self::Fault(fault) = self else { return false };
        judge.check(&fault.witness(), target).is_ok_and(|it| it.verdict == Verdict::Agree)
    }

    /// Whether an outcome that diverged is one that this explanation allows.
    pub fn predicts(self, judge: &Judge, case: &Case, observed: &Outcome) -> bool {
        match self {
            // An error with no name passes for any, such as one that the rewrite itself may raise.
            Self::Fault(_)
                if observed.result.as_ref().is_err_and(|it| it.detail == Detail::Unknown) =>
            {
                false
            }
            Self::Fault(fault) => {
                let rewrite = |query: &mut Checked| fault.rewrite(query);
                compile(&judge.dialect, case).is_ok_and(|query| fault.touches(&query))
                    && judge.verdict_rewritten(case, observed, &rewrite) == Verdict::Agree
            }
            Self::Ruling(ruling) => {
                let mut other = judge.clone();
                (ruling.apply)(&mut other.dialect.rulings);
                other.dialect != judge.dialect && other.verdict(case, observed) == Verdict::Agree
            }
        }
    }
}

pub(crate) fn compile(dialect: &Dialect, case: &Case) -> Result<Checked, Error> {
    let context = Context { dialect, parameters: &case.params, procedures: &case.procedures };
    cydiff_syntax::compile(&case.query, &context)
}
