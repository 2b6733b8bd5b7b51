//! Side effects, as the TCK counts them: by comparing the graphs before and after a query.

use std::collections::BTreeSet;

use cydiff_model::{Graph, Name, Value};

const NAMES: [&str; 8] = [
    "+nodes",
    "-nodes",
    "+relationships",
    "-relationships",
    "+labels",
    "-labels",
    "+properties",
    "-properties",
];

/// A count for each of [`NAMES`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SideEffects([usize; 8]);

impl SideEffects {
    /// A label counts when the first node gains it or the last loses it. A changed property counts
    /// as one removed and one added.
    pub fn between(before: &Graph, after: &Graph) -> Self {
        let graphs = [before, after];
        let changes = [
            changes(graphs.map(|graph| graph.nodes.keys().collect())),
            changes(graphs.map(|graph| graph.relationships.keys().collect())),
            changes(
                graphs.map(|graph| graph.nodes.values().flat_map(|node| &node.labels).collect()),
            ),
            changes(graphs.map(properties)),
        ];
        Self(std::array::from_fn(|index| changes.as_flattened()[index]))
    }

    pub fn read(table: &[Vec<String>]) -> Result<Self, String> {
        let mut counts = [None; 8];
        for row in table {
            let [name, count] = &row[..] else {
                return Err("a side effect's row has two cells: its name and its count".into());
            };
            let index = NAMES.iter().position(|known| known == name).ok_or_else(|| {
                format!("unknown side effect `{name}`: expected one of {}", NAMES.join(", "))
            })?;
            let count = count.parse().map_err(|_| format!("`{count}` is not a count"))?;
            if counts[index].replace(count).is_some() {
                return Err(format!("`{name}` is given twice"));
            }
        }
        Ok(Self(counts.map(Option::unwrap_or_default)))
    }

    /// Those that are not zero.
    pub fn rows(self) -> Vec<Vec<String>> {
        let counts = NAMES.into_iter().zip(self.0).filter(|(_, count)| *count > 0);
        counts.map(|(name, count)| vec![name.into(), count.to_string()]).collect()
    }

    /// Whether these are the expected ones, but for entities that were deleted and created in pairs.
    pub fn may_be_with_reused_ids(self, expected: Self) -> bool {
        let pairs = || self.0[..4].chunks(2).zip(expected.0[..4].chunks(2));
        self.0[..4] != expected.0[..4]
            && pairs().all(|(seen, due)| {
                seen[0] <= due[0] && due[1].checked_sub(seen[1]) == Some(due[0] - seen[0])
            })
    }

    /// Whether an engine that reuses the ids of deleted entities would show other counts.
    pub fn depend_on_ids(self) -> bool {
        self.0[..4].chunks(2).any(|added_and_removed| !added_and_removed.contains(&0))
    }
}

/// How many were added, and how many removed.
fn changes<T: Ord>([before, after]: [BTreeSet<T>; 2]) -> [usize; 2] {
    [after.difference(&before).count(), before.difference(&after).count()]
}

/// Each property, with its owner.
fn properties(graph: &Graph) -> BTreeSet<(Value, &Name, &Value)> {
    let nodes = graph.nodes.iter().map(|(&id, node)| (Value::from(id), &node.properties));
    let others = graph.relationships.iter().map(|(&id, other)| (id.into(), &other.properties));
    (nodes.chain(others))
        .flat_map(|(owner, map)| map.iter().map(move |(key, value)| (owner.clone(), key, value)))
        .collect()
}
