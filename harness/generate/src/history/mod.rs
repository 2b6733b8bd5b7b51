//! Histories. Each has a *subject*, one key of one label or type, on which its indexes, its
//! constraints, its writes and its reads all meet.

mod episode;
mod hole;
mod read;
mod write;

use std::collections::BTreeMap;

use cydiff_core::{Case, Failure, NeutralSteps, Reference, Step, Target};
use cydiff_model::{Dialect, Feature, Graph, Map, Name, NodeId, Relationship, Value, quote_name};
use cydiff_syntax::schema::{Catalogue, Entity};
use cydiff_syntax::{Context, compile};
use hole::Hole;

use crate::Focus;
use crate::builder::Builder;
use crate::dice::Dice;
use crate::language::Language;
use crate::types::{INTEGER, STRING};
use crate::vocabulary::Key;

/// The percentage of [`Focus::All`] that is histories.
pub const SHARE: usize = 12;

/// With more nodes or relationships than this, nothing more is created on purpose.
const CROWDED: usize = 12;

/// A weight, and a way to build something that may not fit.
type Rule<By, T> = (usize, fn(&mut By) -> Option<T>);

/// A history, and the bytes that are left.
pub fn case<'a>(
    dice: Dice<'a>,
    language: Language,
    dialect: &Dialect,
    neutral: &NeutralSteps,
) -> (Case, Dice<'a>) {
    let builder = Builder::new(dice, language.without([Feature::Procedures]), Focus::Updates);
    let mut historian = Historian::new(builder, dialect, neutral);
    historian.tell();
    (historian.case, historian.builder.dice)
}

struct Historian<'a, 'd> {
    builder: Builder<'a>,
    dialect: &'d Dialect,
    neutral: &'d NeutralSteps,
    case: Case,
    /// Takes each step as it is made, so that the next can fit the graph.
    shadow: Reference,
    catalogue: Catalogue,
    is_in_transaction: bool,
    subject: Subject,
    /// The values that the subject has had or been given, which are those worth asking for.
    values: Vec<Value>,
    /// The percentage of values that are written as parameters.
    parameters: usize,
    /// The parameters of the statement in the making.
    holes: BTreeMap<Name, (Hole, Value)>,
    told: Vec<Told>,
}

#[derive(Clone, Copy)]
struct Subject {
    entity: Entity,
    label: &'static str,
    key: Key,
    /// The second key of a composite index. It is `key` if the case has only one.
    second: Key,
}

/// A statement that can be sent again.
#[derive(Clone)]
struct Told {
    text: String,
    holes: BTreeMap<Name, (Hole, Value)>,
    is_read: bool,
}

impl Told {
    fn params(&self) -> Map {
        self.holes.iter().map(|(name, (_, value))| (name.clone(), value.clone())).collect()
    }
}

impl<'a, 'd> Historian<'a, 'd> {
    fn new(mut builder: Builder<'a>, dialect: &'d Dialect, neutral: &'d NeutralSteps) -> Self {
        let Builder { dice, vocabulary, .. } = &mut builder;
        let (entity, labels) = match dice.chance(28) {
            true => (Entity::Relationship, &vocabulary.relationship_types),
            false => (Entity::Node, &vocabulary.labels),
        };
        let label = dice.one_of(labels);
        let weight = |key: &Key| if [INTEGER, STRING].contains(&key.of_type) { 3 } else { 2 };
        let key = vocabulary.keys[dice.weighted(vocabulary.keys.iter().map(weight)).unwrap_or(0)];
        let second = dice.among(vocabulary.keys.iter().copied().filter(|it| *it != key));
        let mut case = Case::default();
        case.blind = dice.chance(50);
        let parameters = dice.one_of(&[0, 40, 100]);
        Self {
            parameters: if dialect.lacks.contains(&Feature::Parameters) { 0 } else { parameters },
            builder,
            dialect,
            neutral,
            case,
            shadow: Reference::new(dialect.clone()),
            catalogue: Catalogue::default(),
            is_in_transaction: false,
            subject: Subject { entity, label, key, second: second.unwrap_or(key) },
            values: Vec::new(),
            holes: BTreeMap::new(),
            told: Vec::new(),
        }
    }

    /// A small graph in which most entities are of the subject. Their values all differ if
    /// `is_distinct`, and each has one if `is_complete`.
    fn first_graph(&mut self, is_distinct: bool, is_complete: bool) -> Graph {
        self.builder.build_graph(true);
        let mut graph = std::mem::take(&mut self.builder.graph);
        graph.nodes.split_off(&NodeId(CROWDED as u64 / 2));
        let mut room = 0..CROWDED / 2;
        let Graph { nodes, relationships } = &mut graph;
        relationships.retain(|_, it| {
            nodes.contains_key(&it.source)
                && nodes.contains_key(&it.target)
                && room.next().is_some()
        });
        let label = Name::from(self.subject.label);
        let mut members = Vec::new();
        if self.is_of_nodes() {
            for node in nodes.values_mut() {
                if self.builder.dice.chance(50) {
                    node.labels = [label.clone()].into();
                }
                members.extend(node.labels.contains(&label).then_some(&mut node.properties));
            }
        } else {
            for relationship in relationships.values_mut() {
                if self.builder.dice.chance(50) {
                    relationship.label = label.clone();
                }
                members
                    .extend((relationship.label == label).then_some(&mut relationship.properties));
            }
        }
        let key = self.subject.key;
        for properties in members {
            let is_taken = |it: &Value| is_distinct && self.values.contains(it);
            let fresh = (0..4).map(|_| self.builder.storable_value(key.of_type));
            let own = properties.remove(key.name);
            let wants_one = own.is_some() || is_complete;
            if let Some(value) = own.into_iter().chain(fresh).find(|it| wants_one && !is_taken(it))
            {
                properties.insert(key.name.into(), value.clone());
                self.values.push(value);
            }
        }
        graph
    }

    /// Builds a statement and takes it as a step, unless the dialect lacks something that it uses.
    fn say(
        &mut self,
        is_read: bool,
        build: impl FnOnce(&mut Self) -> Option<String>,
    ) -> Option<Told> {
        self.holes.clear();
        let text = build(self)?;
        let mut holes = std::mem::take(&mut self.holes);
        holes.retain(|name, _| hole::mentions(&text, name));
        let told = Told { text, holes, is_read };
        self.send(&told)?;
        self.told.push(told.clone());
        Some(told)
    }

    fn send(&mut self, told: &Told) -> Option<()> {
        let params = told.params();
        let context = Context { dialect: self.dialect, parameters: &params, procedures: &[] };
        compile(&told.text, &context).ok()?;
        if !told.is_read {
            match self.shadow.query(&told.text, &params) {
                Ok(_) => {}
                Err(Failure::Error(_)) => self.is_in_transaction = false,
                Err(_) if self.is_in_transaction => self.is_in_transaction = false,
                Err(_) => return None,
            }
        }
        if !self.is_in_transaction && self.builder.dice.chance(25) {
            let prefix = self.builder.dice.among(self.neutral.prefixes.iter());
            self.case.steps.extend(prefix.cloned().map(Step::Prefix));
        }
        self.case.steps.push(Step::Query(told.text.clone(), params));
        Some(())
    }

    /// A statement of the whole language.
    fn any_statement(&mut self, is_read: bool) -> Option<Told> {
        let graph = renumbered(&self.shadow.graph().ok()?);
        if self.is_crowded() || !(is_read || self.builder.language.updates()) {
            return None;
        }
        self.builder.start_over(graph, !is_read);
        self.say(is_read, |it| {
            let text = it.builder.statement_on_graph(!is_read).to_string();
            let params = std::mem::take(&mut it.builder.parameters).into_iter();
            it.holes = params.map(|(name, value)| (name, (Hole::Alike, value))).collect();
            Some(text)
        })
    }

    fn is_crowded(&mut self) -> bool {
        let graph = self.shadow.graph().unwrap_or_default();
        graph.nodes.len().max(graph.relationships.len()) > CROWDED
    }

    fn is_of_nodes(&self) -> bool {
        self.subject.entity == Entity::Node
    }

    /// The subject's label or type, its key and its second key, as a query writes them.
    fn names(&self) -> [String; 3] {
        let Subject { label, key, second, .. } = self.subject;
        [label, key.name, second.name].map(quote_name)
    }

    fn any_label(&mut self) -> String {
        quote_name(self.builder.dice.one_of(self.builder.vocabulary.labels))
    }

    fn any_type(&mut self) -> String {
        quote_name(self.builder.dice.one_of(self.builder.vocabulary.relationship_types))
    }

    fn main_key(&self) -> String {
        quote_name(self.builder.vocabulary.main_key.name)
    }

    fn chance(&mut self, percent: usize) -> bool {
        self.builder.dice.chance(percent)
    }

    /// Draws by weight until something is built.
    fn one_of<T>(&mut self, rules: &[Rule<Self, T>]) -> Option<T> {
        let mut weights: Vec<_> = rules.iter().map(|(weight, _)| *weight).collect();
        loop {
            let index = self.builder.dice.weighted(weights.iter().copied())?;
            if let Some(built) = rules[index].1(self) {
                return Some(built);
            }
            weights[index] = 0;
        }
    }
}

/// The builders count on node ids from 0 with no gaps.
fn renumbered(graph: &Graph) -> Graph {
    let place = |id| NodeId(graph.nodes.range(..id).count() as u64);
    let relationships = graph.relationships.iter().map(|(id, it)| {
        (*id, Relationship { source: place(it.source), target: place(it.target), ..it.clone() })
    });
    let nodes = graph.nodes.iter().map(|(id, node)| (place(*id), node.clone()));
    Graph { nodes: nodes.collect(), relationships: relationships.collect() }
}
