//! Which indexes, constraints and transactions the engine has, and how it spells them.

use cydiff_core::{Case, Failure, Judge, Step, Target, Verdict};
use cydiff_model::{ErrorKind, Feature, Map, Spelling};
use cydiff_syntax::schema::{Definition, Entity, Kind, SchemaStatement};
use strum::IntoEnumIterator;

use super::{Gap, GapKind, Halt, Held, Prober, case, first_line};

const READ: &str = "MATCH (a:A)-[r:T]->() WHERE a.k >= 1 AND r.k = 1 RETURN a.k AS x";
const WRITE: &str = "CREATE (:A {k: 5})";

pub(super) fn probe(prober: &mut Prober) -> Result<(), Halt> {
    spelling(prober)?;
    let on_nodes = |kind| on_k(kind, Entity::Node, "A");
    for (definition, query) in [
        (on_nodes(Kind::Index), READ),
        (on_k(Kind::Index, Entity::Relationship, "T"), READ),
        (on_nodes(Kind::Unique), "CREATE (:A {k: 1})"),
        (on_nodes(Kind::Exists), "CREATE (:A {i: 1})"),
    ] {
        let create = SchemaStatement::create(definition.clone());
        let there_and_back = |target: &mut dyn Target| {
            target.schema(&create)?;
            target.schema(&SchemaStatement::Drop(definition))
        };
        let mut history = case(query);
        history.steps = vec![Step::Schema(create.clone())];
        prober.try_steps(create.feature(), there_and_back, history)?;
    }
    let write = || Step::Query(WRITE.into(), Map::new());
    let mut history = case("MATCH (a:A) RETURN a.k AS x");
    history.steps = vec![Step::Begin, write(), Step::RollBack, Step::Begin, write(), Step::Commit];
    let there_and_back = |target: &mut dyn Target| target.begin().and_then(|()| target.roll_back());
    prober.try_steps(Feature::Transactions, there_and_back, history)
}

fn on_k(kind: Kind, entity: Entity, label: &str) -> Definition {
    Definition::new(kind, entity, label, vec!["k".into()])
}

/// The first spelling that can create and drop indexes on both kinds of entity, or else on nodes.
fn spelling(prober: &mut Prober) -> Result<(), Halt> {
    let dialect = &prober.found.dialect;
    if dialect.schema_spelling.is_some() || dialect.lacks.contains(&Feature::Indexes) {
        return Ok(());
    }
    let indexes =
        [on_k(Kind::Index, Entity::Node, "A"), on_k(Kind::Index, Entity::Relationship, "T")];
    let (mut best, mut most) = (Spelling::default(), 0);
    for spelling in Spelling::iter() {
        prober.build()?;
        let mut takes = |statement: SchemaStatement| {
            let text = statement.spelled(spelling);
            text.is_some_and(|text| prober.target.query(&text, &Map::new()).is_ok())
        };
        let taken = indexes.iter().cloned().take_while(|index| {
            takes(SchemaStatement::create(index.clone()))
                && takes(SchemaStatement::Drop(index.clone()))
        });
        let count = taken.count();
        if count > most {
            (best, most) = (spelling, count);
        }
        if most == indexes.len() {
            break;
        }
    }
    prober.graph = Held::Unknown;
    if best != Spelling::default() {
        prober.found.dialect.schema_spelling = Some(best);
        let evidence = SchemaStatement::Drop(indexes[0].clone()).spelled(best).unwrap_or_default();
        prober.record(GapKind::Spelling, format!("schema_spelling: {best}"), evidence);
    }
    Ok(())
}

impl Prober<'_> {
    /// openCypher has none of these steps, so any error but the engine's own failure is a gap. Steps
    /// that are taken must have their effect, which the history shows.
    fn try_steps(
        &mut self,
        feature: Feature,
        take: impl FnOnce(&mut dyn Target) -> Result<(), Failure>,
        history: Case,
    ) -> Result<(), Halt> {
        if self.found.dialect.lacks.contains(&feature) {
            return Ok(());
        }
        self.graph = Held::Unknown;
        self.build()?;
        let taken = take(self.target);
        self.count_query()?;
        let first_step = history.steps[0].to_string();
        let what = match taken {
            Err(failure @ Failure::Unreachable(_)) => return Err(Halt::Unreachable(failure)),
            Err(failure) if is_gap(&failure) => {
                self.found.dialect.lacks.insert(feature);
                let evidence = format!("{first_step} → {}", first_line(&failure));
                self.record(GapKind::Feature, feature, evidence);
                return Ok(());
            }
            Err(failure) => first_line(&failure),
            Ok(()) => {
                let judgement = Judge::new(self.found.dialect.clone()).check(&history, self.target);
                self.count_query()?;
                match judgement.map_err(Halt::Unreachable)?.verdict {
                    Verdict::Diverge(how) => how.to_string(),
                    _ => return Ok(()),
                }
            }
        };
        self.found.gaps.push(Gap {
            kind: GapKind::Fault,
            name: feature.to_string(),
            evidence: format!("{first_step}, then {} → {what}", history.query),
            witness: Some(history),
        });
        Ok(())
    }
}

fn is_gap(failure: &Failure) -> bool {
    match failure {
        Failure::Error(error) => error.clone().unmasked().kind != ErrorKind::InternalError,
        failure => matches!(failure, Failure::Unsupported(_)),
    }
}
