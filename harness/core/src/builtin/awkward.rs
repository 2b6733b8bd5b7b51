//! An engine that is right, and as unhelpful about it as the language allows.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::Duration;

use cydiff_model::{
    Dialect, Graph, Graphlet, Map, NodeId, Path, Procedure, Relationship, RelationshipId, Span,
    Table, Value,
};
use cydiff_reference::{Choices, Mode};
use cydiff_syntax::schema::SchemaStatement;
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::Reference;
use super::keeper::Checks;
use crate::{Failure, Target};

/// How long it looks for errors that its own order of evaluation does not meet.
const SPECULATION_STEPS: u64 = 20_000;

/// Shuffles its ids, every scan and other unordered table and every tie, keeps any representative,
/// and raises some of the errors that it need not. It takes none of the judge's shortcuts, so it tests them.
#[derive(Clone, Debug)]
pub struct Awkward {
    inner: Reference,
    seed: u64,
}

impl Awkward {
    /// The seed decides each of its choices.
    pub fn new(dialect: Dialect, seed: u64) -> Self {
        Self { inner: Reference::new(dialect), seed }
    }

    /// With no budget, and the real clock.
    pub fn unbounded(self) -> Self {
        Self { inner: self.inner.unbounded(), ..self }
    }

    /// The ids that a client sees say nothing of the order of storage, or of `id()`.
    fn disguise(&self) -> Renumbering {
        Renumbering(self.seed)
    }
}

impl Target for Awkward {
    fn name(&self) -> &str {
        "awkward"
    }

    fn reset(&mut self) -> Result<(), Failure> {
        self.inner.reset()
    }

    fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
        let mut hasher = DefaultHasher::new();
        (self.seed, text).hash(&mut hasher);
        let mut random = Random(SmallRng::seed_from_u64(hasher.finish()));
        let checks = if random.0.random() { Checks::AtCommit } else { Checks::AfterEachStatement };
        let table = self.inner.keep(text, checks, |inner| random.evaluate(inner, text, params))?;
        Ok(self.disguise().table(table))
    }

    fn graph(&mut self) -> Result<Graph, Failure> {
        Ok(self.disguise().graph(self.inner.database.graph()))
    }

    fn declare(&mut self, procedure: &Procedure) -> Result<(), Failure> {
        self.inner.declare(procedure)
    }

    fn schema(&mut self, statement: &SchemaStatement) -> Result<(), Failure> {
        self.inner.schema(statement)
    }

    fn begin(&mut self) -> Result<(), Failure> {
        self.inner.begin()
    }

    fn commit(&mut self) -> Result<(), Failure> {
        self.inner.commit()
    }

    fn roll_back(&mut self) -> Result<(), Failure> {
        self.inner.roll_back()
    }

    fn restart(&mut self) -> Result<(), Failure> {
        self.inner.restart()
    }
}

struct Random(SmallRng);

impl Random {
    fn evaluate(
        &mut self,
        inner: &mut Reference,
        text: &str,
        params: &Map,
    ) -> Result<Table, Failure> {
        let query = inner.compile(text, params)?;
        let mut settings = inner.settings(Mode::Plain, &query);
        if inner.bounded {
            settings.clock.since_epoch += Duration::from_millis(self.0.random_range(0..1 << 36));
        }
        let mut errors = Vec::new();
        if self.0.random_ratio(1, 8) {
            let mut settings = settings;
            (settings.speculate, settings.steps) = (true, SPECULATION_STEPS);
            errors = inner.run(&query, params, settings, self).errors;
            inner.database.undo();
        }
        let run = inner.run(&query, params, settings, self);
        errors.extend_from_slice(&run.errors);
        if !errors.is_empty() && self.0.random() {
            inner.database.undo();
            return Err(errors.swap_remove(self.0.random_range(..errors.len())).into());
        }
        inner.table(&query, &run)
    }
}

impl Choices for Random {
    fn pick(&mut self, among: usize, _: Span) -> usize {
        self.0.random_range(..among)
    }

    fn select(&mut self, counts: &[usize], keep: usize, clause: Span) -> Vec<usize> {
        crate::judge::select_one_by_one(self, counts, keep, clause)
    }
}

/// A one-to-one scrambling of ids.
#[derive(Clone, Copy)]
struct Renumbering(u64);

impl Renumbering {
    /// Each step is a bijection on 40 bits.
    fn id(self, id: u64) -> u64 {
        const MASK: u64 = (1 << 40) - 1;
        let mixed = (id ^ self.0).wrapping_mul(0x9E37_79B9_7F4A_7C15) & MASK;
        (mixed ^ (mixed >> 20)).wrapping_mul(0xBF58_476D_1CE4_E5B9) & MASK
    }

    fn node(self, id: &NodeId) -> NodeId {
        NodeId(self.id(id.0))
    }

    fn relationship(self, id: &RelationshipId) -> RelationshipId {
        RelationshipId(self.id(id.0))
    }

    fn graph(self, graph: &Graph) -> Graph {
        let relationships = graph.relationships.iter().map(|(id, it)| {
            let (source, target) = (self.node(&it.source), self.node(&it.target));
            (self.relationship(id), Relationship { source, target, ..it.clone() })
        });
        let nodes = graph.nodes.iter().map(|(id, node)| (self.node(id), node.clone()));
        Graph { nodes: nodes.collect(), relationships: relationships.collect() }
    }

    fn table(self, table: Table) -> Table {
        let rows = table.rows.iter().map(|row| row.iter().map(|cell| self.value(cell)).collect());
        Table {
            rows: rows.collect(),
            entities: self.graph(&table.entities),
            columns: table.columns,
        }
    }

    fn value(self, value: &Value) -> Value {
        match value {
            Value::Node(id) => self.node(id).into(),
            Value::Relationship(id) => self.relationship(id).into(),
            Value::List(items) => items.iter().map(|item| self.value(item)).collect(),
            Value::Map(map) => {
                Map::from_iter(map.iter().map(|(key, it)| (key.clone(), self.value(it)))).into()
            }
            Value::Path(path) => Value::from(Path {
                nodes: path.nodes.iter().map(|id| self.node(id)).collect(),
                relationships: path.relationships.iter().map(|id| self.relationship(id)).collect(),
            }),
            Value::Graphlet(part) => Value::from(Graphlet {
                nodes: part.nodes.iter().map(|id| self.node(id)).collect(),
                relationships: part.relationships.iter().map(|id| self.relationship(id)).collect(),
            }),
            other => other.clone(),
        }
    }
}
