//! Graphs of thousands of nodes, built by a few short statements.
//!
//! Engines work in batches and treat dense nodes apart, so some faults need size. Each statement
//! takes about linear time with no index, and each node has a main key of its own, so that the
//! judge pairs nodes at once.

use std::ops::RangeInclusive;

use cydiff_model::{
    Feature, Function, Graph, Map, Name, Node, NodeId, Relationship, RelationshipId, Value,
    quote_name,
};

use crate::Focus;
use crate::builder::Builder;
use crate::dice::Dice;
use crate::estimate::Estimate;
use crate::language::Language;
use crate::pool::Pool;
use crate::types::*;
use crate::vocabulary::{Key, Vocabulary};

/// Where batches tend to end.
const BATCHES: [i64; 5] = [1024, 2048, 1000, 4096, 65_536];

/// The nodes with the first label: just past a batch. There may be as many others again.
const USUAL_SIZES: [i64; 6] = [1100, 2100, 1100, 2100, 2100, 4200];
const FOCUSED_SIZES: [i64; 10] =
    [2100, 4200, 2100, 4200, 4200, 10_500, 10_500, 33_000, 66_000, 100_000];

/// The start of every string: as long as the prefixes that engines compare first.
const STEM: &str = "item number ";

/// Hubs have the main keys below this, and the other nodes the rest.
const MOST_HUBS: i64 = 3;

/// The main key at which a chain ends: past the depths at which engines stop or change their search.
const USUAL_CHAINS: [i64; 4] = [40, 72, 40, 135];
const FOCUSED_CHAINS: [i64; 4] = [72, 135, 40, 265];

/// What a query must know of a large graph, and how to build it.
#[derive(Clone, Debug)]
pub struct Large {
    pub size: i64,
    /// The label of the nodes with thousands of relationships. All others have at most four.
    pub hub: Name,
    /// The main keys of the nodes that relationships of the last type join in a row.
    pub chain: Option<RangeInclusive<i64>>,
    setup: Vec<String>,
    vocabulary: Vocabulary,
    /// One node for each label and one relationship for each type, from which to draw patterns.
    miniature: Graph,
}

/// The place of a case among those that share a large graph.
#[derive(Clone, Copy, Debug)]
pub struct Turn {
    /// The number of the first of them.
    pub first: u64,
    /// Updates come last, since the graph must be built again after each.
    pub may_update: bool,
}

impl Turn {
    /// `None` for a case with a small graph.
    pub fn of(number: u64, focus: Focus) -> Option<Self> {
        let (period, start, length) = match focus {
            Focus::Large => (40, 0, 40),
            Focus::All | Focus::Reads => (1000, 300, 10),
            _ => return None,
        };
        let place = (number % period).checked_sub(start).filter(|&place| place < length)?;
        let may_update = focus != Focus::Reads && place >= length - length.div_ceil(8);
        Some(Self { first: number - place, may_update })
    }
}

impl Language {
    pub fn builds_large_graphs(&self) -> bool {
        self.has(Feature::Unwind) && self.has(Feature::Create) && self.calls(Function::Range)
    }
}

impl Large {
    /// With no graph so far: a query can make its own rows.
    fn empty(language: &Language, focus: Focus, dice: &mut Dice) -> Self {
        let sizes: &[i64] = if focus == Focus::Large { &FOCUSED_SIZES } else { &USUAL_SIZES };
        let size = dice.one_of(sizes);
        let vocabulary = Vocabulary::of_large_graph(language, dice);
        let hub = vocabulary.labels[2].into();
        Self { size, hub, chain: None, setup: Vec::new(), vocabulary, miniature: Graph::default() }
    }

    pub fn draw(language: &Language, focus: Focus, dice: &mut Dice) -> Self {
        let mut large = Self::empty(language, focus, dice);
        let [a, b, c] = [0, 1, 2].map(|index| quote_name(large.vocabulary.labels[index]));
        let [t, u, v] =
            [0, 1, 2].map(|index| quote_name(large.vocabulary.relationship_types[index]));
        let (k, size) = (quote_name(large.vocabulary.main_key.name), large.size);

        let properties = large.properties(language, dice);
        let nodes =
            |from, to| format!("UNWIND range({from}, {to}) AS x CREATE (:{a} {properties})");
        if dice.chance(40) {
            // The chain is joined before the other nodes come, since that takes quadratic time.
            let end =
                dice.one_of(if focus == Focus::Large { &FOCUSED_CHAINS } else { &USUAL_CHAINS });
            large.setup.extend([
                nodes(MOST_HUBS, end),
                format!(
                    "MATCH (a:{a}) MATCH (b:{a}) WHERE b.{k} = a.{k} + 1 CREATE (a)-[:{v}]->(b)"
                ),
                nodes(end + 1, size),
            ]);
            large.chain = Some(MOST_HUBS..=end);
        } else {
            large.setup.push(nodes(MOST_HUBS, size));
        }
        let has_chain = large.chain.is_some();
        large.sketch(0, has_chain.then_some((0, 2, 0)));
        if dice.chance(60) {
            let every = dice.one_of(&[2, 1, 7]);
            large.setup.push(format!(
                "MATCH (a:{a}) WHERE a.{k} % {every} = 0 \
                 CREATE (a)-[:{t} {{{k}: a.{k} % 10}}]->(:{b} {{{k}: -a.{k}}})"
            ));
            large.sketch(1, Some((0, 0, 1)));
        }
        if dice.chance(75) {
            let hubs = dice.one_of(&[1, 1, 2, MOST_HUBS]).min(size / BATCHES[0]);
            let is_inward = dice.chance(50);
            let (from, to) = if is_inward { ("a", "c") } else { ("c", "a") };
            large.setup.extend([
                format!("UNWIND range(0, {}) AS x CREATE (:{c} {{{k}: x}})", hubs - 1),
                format!(
                    "MATCH (c:{c}) MATCH (a:{a}) WHERE a.{k} % {hubs} = c.{k} \
                     CREATE ({from})-[:{u} {{{k}: a.{k}}}]->({to})"
                ),
            ]);
            large.sketch(2, Some(if is_inward { (0, 1, 2) } else { (2, 1, 0) }));
        }
        if !has_chain && dice.chance(35) {
            large.setup.push(format!("MATCH (a:{a}) WHERE a.{k} % 100 = 0 CREATE (a)-[:{v}]->(a)"));
            large.sketch(0, Some((0, 2, 0)));
        }
        let may_delete = language.has(Feature::Delete) && language.has(Feature::DetachDelete);
        if may_delete && !has_chain && dice.chance(30) {
            large.setup.push(format!("MATCH (a:{a}) WHERE a.{k} % 50 = 7 DETACH DELETE a"));
        }
        large
    }

    pub fn has_graph(&self) -> bool {
        !self.setup.is_empty()
    }

    /// The properties of the node whose main key is `x`.
    fn properties(&self, language: &Language, dice: &mut Dice) -> String {
        let entry = |key: &Key| {
            let groups = dice.one_of(&[7, 2, 100, 1050]);
            let value = match key.of_type {
                _ if *key == self.vocabulary.main_key => {
                    return format!("{}: x", quote_name(key.name));
                }
                INTEGER if dice.chance(25) => format!("x / {groups}"),
                // The later batches need more bits than the first.
                INTEGER if dice.chance(25) => "x * x * x".into(),
                INTEGER => format!("x % {groups}"),
                FLOAT => format!("x % {groups} * 0.25"),
                STRING => format!("'{STEM}' + toString(x % {groups})"),
                _ => format!("x % {groups} = 0"),
            };
            let is_sparse = language.has(Feature::Case) && dice.chance(40);
            let value = match dice.one_of(&["x % 3 > 0", "x > 1050", "x < 1050"]) {
                condition if is_sparse => format!("CASE WHEN {condition} THEN {value} END"),
                _ => value,
            };
            format!("{}: {value}", quote_name(key.name))
        };
        format!("{{{}}}", self.vocabulary.keys.iter().map(entry).collect::<Vec<_>>().join(", "))
    }

    /// Notes the nodes with one label, and the relationships (source, type, target) made with them.
    fn sketch(&mut self, label: usize, link: Option<(u64, usize, u64)>) {
        let key = self.vocabulary.main_key.name;
        let keyed = |value: i64| Map::from_iter([(key.into(), Value::Integer(value))]);
        let labels = [self.vocabulary.labels[label].into()].into();
        let mut properties = keyed([1050, -1050, 0][label]);
        // Some of the nodes with the first label have such a value, whatever its formula.
        for key in self.vocabulary.keys.iter().skip(1).filter(|_| label == 0) {
            let typical: Value = match key.of_type {
                INTEGER => 1.into(),
                FLOAT => 0.25.into(),
                STRING => format!("{STEM}1").into(),
                _ => false.into(),
            };
            properties.insert(key.name.into(), typical);
        }
        self.miniature.nodes.insert(NodeId(label as u64), Node { labels, properties });
        if let Some((source, index, target)) = link {
            let relationship = Relationship {
                source: NodeId(source),
                target: NodeId(target),
                label: self.vocabulary.relationship_types[index].into(),
                properties: keyed([0, 1050, 0][index]),
            };
            self.miniature.relationships.insert(RelationshipId(index as u64), relationship);
        }
    }

    /// The numbers at and beside the ends of the batches that the graph fills.
    pub fn edges(&self) -> Vec<i64> {
        let batches = BATCHES.into_iter().filter(|&batch| batch < self.size);
        batches.flat_map(|batch| [batch + 1, batch, batch - 1]).chain([self.size - 10]).collect()
    }
}

impl Builder<'_> {
    /// A large graph for this case alone, and whether to update it. Outside [`Focus::Large`] it has
    /// no nodes yet, which spares the time to build and compare them.
    pub fn own_large_graph(&mut self) -> Option<(Large, bool)> {
        let (language, focus, dice) = (&self.language, self.focus, &mut self.dice);
        let large = match focus {
            _ if !language.builds_large_graphs() => return None,
            Focus::Large => Large::draw(language, focus, dice),
            Focus::All if dice.below(256) >= 254 => Large::empty(language, focus, dice),
            _ => return None,
        };
        Some((large, dice.chance(15)))
    }

    /// Takes the large graph for this case's own, and gives the statements that build it.
    pub fn adopt(&mut self, large: Large) -> Vec<String> {
        use Feature::*;
        // With these, equivalent values or open orders would leave the judge too many choices.
        self.language = self.language.without([MixedTypes, Temporal, Graphlets, PathPatterns]);
        (self.is_ill_typed, self.is_extreme, self.is_bare) = (false, true, false);
        self.pool = Pool::default();
        self.pool.integers = large.edges();
        self.pool.strings = ["", "1", "10", "1024"].map(|end| format!("{STEM}{end}")).into();
        (self.vocabulary, self.graph) = (large.vocabulary.clone(), large.miniature.clone());
        self.estimate = Estimate::of_large_graph(large.size as f64);
        self.large.insert(large).setup.clone()
    }
}
