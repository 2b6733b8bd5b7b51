//! Planted faults and rulings as theories of what an engine does.

use std::cell::LazyCell;

use cydiff_core::{Case, Judge, Judgement, Outcome, Verdict};
use cydiff_model::*;
use cydiff_syntax::{Checked, Context};

use crate::Fault;
use crate::profile::{constructs, weight};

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
    /// A query on `GRAPH` whose outcome depends on the ruling.
    witness: &'static str,
    apply: fn(&mut Rulings),
}

macro_rules! rulings {
    ($($field:ident: $Choice:ident $witness:literal { $($Variant:ident $name:literal $symptom:literal)* })*) => {
        &[$($(Ruling {
            name: concat!(stringify!($field), ": ", $name),
            symptom: $symptom,
            witness: $witness,
            apply: |rulings| rulings.$field = $Choice::$Variant,
        },)*)*]
    };
}

const GRAPH: &str = "CREATE (a:A {k: 1, m: 2})-[:T]->(b:B), (a)-[:U]->(b)";

const RULINGS: &[Ruling] = rulings! {
    map_equality: MapEquality "RETURN {a: 1, b: null} = {a: 1, b: null} AS x" {
        Ternary "ternary" "comparing two null entries of maps gives null"
        NullsEqual "nulls-equal" "two null entries of maps are equal"
    }
    unwind_null: UnwindNull "MATCH (n:B) UNWIND n.l AS x RETURN x" {
        NoRows "no-rows" "UNWIND null gives no row"
        OneRow "one-row" "UNWIND null gives a row"
    }
    unwind_non_list: UnwindNonList "UNWIND 'one' AS x RETURN x" {
        OneRow "one-row" "UNWIND of a value that is no list gives one row"
        StaticError "static-error" "UNWIND of a value that is no list is an error"
    }
    repeated_relationship_list: RepeatedRelationshipList "MATCH ()-[r*1..2]-()-[r*1..2]-(c) RETURN c" {
        Error "error" "a list of relationships cannot be named twice in a pattern"
        NoRows "no-rows" "a list of relationships that is named twice matches nothing"
        Reuse "reuse" "a list of relationships that is named twice is walked twice"
    }
    unaliased_with: UnaliasedWith "WITH 1 + 2 RETURN `1 + 2` AS x" {
        Error "error" "an expression in WITH needs an alias"
        NamedByText "named-by-text" "an expression in WITH needs no alias"
    }
    standalone_paging: StandalonePaging "MATCH (a) ORDER BY a.k LIMIT 1 RETURN a" {
        Error "error" "ORDER BY, SKIP and LIMIT need a WITH or a RETURN"
        Allowed "allowed" "ORDER BY, SKIP and LIMIT may stand alone"
    }
    morphism: Morphism "MATCH (a)-[r]->()<-[s]-(c) RETURN r, s" {
        Trails "trails" "a relationship is matched only once in one MATCH"
        Walks "walks" "a relationship is matched twice in one MATCH"
    }
    paths: Paths "MATCH (a)-/:T | :U/->(b) RETURN a, b" {
        Trails "trails" "a path pattern gives a row for each trail"
        Reachability "reachability" "a path pattern gives a row for each pair of ends"
    }
    repeated_relationship: RepeatedRelationship "MATCH (a)-[r]-()-[r]-(c) RETURN a, c" {
        Error "error" "a relationship cannot be named twice in a pattern"
        NoRows "no-rows" "a relationship that is named twice matches nothing"
    }
    set_items: SetItems "MATCH (n:A) SET n.k = n.m, n.m = n.k" {
        Sequential "sequential" "each item of SET sees the writes of those before it"
        Simultaneous "simultaneous" "the values of SET are all computed before any is written"
        Open "open" "the items of SET read and write in another order"
    }
    disputed_values: DisputedValues "MATCH (n:B) RETURN 'a' + (n:B) AS x, substring('a', n.k) AS y" {
        Neo4j "neo4j" "a disputed expression has Neo4j's value"
        Open "open" "a disputed expression has another value than Neo4j's"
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

    pub fn is_ruling(self) -> bool {
        matches!(self, Self::Ruling(_))
    }

    /// Its symptom, and a ruling that fits as well, since a dialect file can then hold it.
    pub fn describe(self, ruling: Option<Self>) -> String {
        let symptom = match self {
            Self::Fault(fault) => fault.symptom(),
            Self::Ruling(ruling) => ruling.symptom,
        };
        match ruling {
            Some(ruling) => format!("{symptom} (as under the ruling `{}`)", ruling.name()),
            None => symptom.into(),
        }
    }

    /// A plain case that shows it, and is not `found`.
    pub fn witness(self, judge: &Judge, found: &Case) -> Case {
        let plain = match self {
            Self::Fault(fault) => fault.witness(),
            Self::Ruling(ruling) => Case::new(vec![GRAPH.into()], ruling.witness),
        };
        // A finding can be the witness itself, but for its names.
        let is_found =
            constructs(&plain, None) == constructs(found, None) && weight(&plain) <= weight(found);
        let starts = ["UNWIND [1, 2] AS twice", "UNWIND [1] AS once"].into_iter();
        let mut longer = starts.filter(|_| is_found).map(|start| {
            let mut longer = plain.clone();
            longer.query = format!("{start} {}", plain.query);
            longer
        });
        longer.find(|it| self.shows_on(judge, it)).unwrap_or(plain)
    }

    fn shows_on(self, judge: &Judge, case: &Case) -> bool {
        let right = judge.outcomes(case, 1).ok().and_then(|mut all| all.outcomes.pop());
        right.is_some_and(|it| it.result.is_ok() && !Self::predict(&[self], judge, case, &it))
    }

    /// Those that would change how the query is run.
    pub fn bearing_on<T>(judge: &Judge, case: &Case, mut all: Vec<(T, Self)>) -> Vec<(T, Self)> {
        let query = LazyCell::new(|| compile(&judge.dialect, case));
        all.retain(|(_, explanation)| match explanation {
            _ if case.is_history() => false,
            Self::Fault(fault) => query.as_ref().is_ok_and(|query| fault.touches(query)),
            Self::Ruling(ruling) => {
                let mut rulings = judge.dialect.rulings;
                (ruling.apply)(&mut rulings);
                rulings != judge.dialect.rulings
            }
        });
        all
    }

    /// Whether an outcome is right for an engine that has all of these.
    pub fn predict(all: &[Self], judge: &Judge, case: &Case, observed: &Outcome) -> bool {
        let (mut judge, mut faults) = (judge.clone(), Vec::new());
        for explanation in all {
            match explanation {
                Self::Fault(fault) => faults.push(fault),
                Self::Ruling(ruling) => (ruling.apply)(&mut judge.dialect.rulings),
            }
        }
        // An error with no name passes for any, such as one that a rewrite itself may raise.
        let is_nameless = observed.result.as_ref().is_err_and(|it| it.detail == Detail::Unknown);
        let rewrite = |query: &mut Checked| faults.iter().for_each(|fault| fault.rewrite(query));
        (faults.is_empty() || !is_nameless)
            && judge.verdict_rewritten(case, observed, &rewrite) == Verdict::Agree
    }

    /// Whether it allows an outcome that diverged.
    pub fn accounts_for(self, judge: &Judge, case: &Case, judgement: &Judgement) -> bool {
        let predicts = |observed| Self::predict(&[self], judge, case, observed);
        matches!(judgement.verdict, Verdict::Diverge(_))
            && judgement.observed.as_ref().is_ok_and(predicts)
    }
}

/// Whether Neo4j's static checks accept the query too.
pub(crate) fn is_portable(dialect: &Dialect, case: &Case) -> bool {
    let context = Context { dialect, parameters: &case.params, procedures: &case.procedures };
    cydiff_syntax::check_portable(&case.query, &context).is_ok()
}

pub(crate) fn compile(dialect: &Dialect, case: &Case) -> Result<Checked, Error> {
    let context = Context { dialect, parameters: &case.params, procedures: &case.procedures };
    cydiff_syntax::compile(&case.query, &context)
}
