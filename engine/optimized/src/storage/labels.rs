//! Tests on a node's labels and on a relationship's type.

use cydiff_model::Name;
use cydiff_syntax::ast::Direction;

use super::{Entity, Id, Members, Store, Symbol, Token};
use crate::column::Column;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LabelTest {
    Is(Token),
    Wildcard,
    Not(Box<Self>),
    And(Vec<Self>),
    Or(Vec<Self>),
}

impl LabelTest {
    /// `has(None)` says whether there is any label.
    fn holds(&self, has: &impl Fn(Option<Symbol>) -> bool) -> bool {
        match self {
            Self::Is(token) => has(Some(token.symbol)),
            Self::Wildcard => has(None),
            Self::Not(test) => !test.holds(has),
            Self::And(tests) => tests.iter().all(|test| test.holds(has)),
            Self::Or(tests) => tests.iter().any(|test| test.holds(has)),
        }
    }

    pub fn accepts_type(&self, symbol: Symbol) -> bool {
        self.holds(&|wanted| wanted.is_none_or(|wanted| wanted == symbol))
    }

    /// False only if no relationship can pass both tests.
    pub fn may_share_type(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Is(token), test) | (test, Self::Is(token)) => test.accepts_type(token.symbol),
            (Self::Or(tests), _) => tests.iter().any(|test| test.may_share_type(other)),
            _ => true,
        }
    }
}

impl Store {
    pub fn labelled(&self, label: Symbol) -> Option<&Members> {
        self.labels.get(label as usize)
    }

    pub fn label_count(&self, label: Symbol) -> usize {
        self.labelled(label).map_or(0, |members| members.count)
    }

    pub fn labels_of(&self, node: Id) -> impl Iterator<Item = &Name> {
        let labels = self.names.iter().zip(&self.labels);
        labels.filter(move |(_, members)| members.ids.contains(node)).map(|(name, _)| name)
    }

    #[inline]
    pub fn node_passes(&self, node: Id, test: &LabelTest) -> bool {
        let has = |label| self.labelled(label).is_some_and(|members| members.ids.contains(node));
        match test {
            LabelTest::Is(token) => has(token.symbol),
            _ => test.holds(&|label| label.map_or_else(|| self.labels_of(node).count() > 0, has)),
        }
    }

    /// The nodes must be alive.
    pub fn nodes_passing(&self, nodes: &[Id], test: &LabelTest) -> Column {
        let each = nodes.iter();
        Column::Truths(match test {
            _ if self.all_nodes_pass(test) => return Column::Constant(true.into()),
            LabelTest::Is(label) if let Some(members) = self.labelled(label.symbol) => {
                each.map(|&node| Some(members.ids.contains(node))).collect()
            }
            _ => each.map(|&node| Some(self.node_passes(node, test))).collect(),
        })
    }

    /// True only if every node passes that a hop in this direction can lead to.
    pub fn all_ends_pass(&self, types: &LabelTest, direction: Direction, test: &LabelTest) -> bool {
        match (types, test) {
            (LabelTest::Is(of_type), LabelTest::Is(label)) => {
                let (Some(of_type), Some(labelled)) =
                    (self.types.get(of_type.symbol as usize), self.labelled(label.symbol))
                else {
                    return false;
                };
                let alive = &self.alive(Entity::Node).ids;
                let mut ends = of_type.reached.iter().zip([Direction::Right, Direction::Left]);
                ends.all(|(nodes, leaving)| {
                    direction == leaving || nodes.is_subset_among(alive, &labelled.ids)
                })
            }
            (LabelTest::Or(each), _) => {
                each.iter().all(|it| self.all_ends_pass(it, direction, test))
            }
            _ => false,
        }
    }

    /// True only if every node passes.
    pub fn all_nodes_pass(&self, test: &LabelTest) -> bool {
        match test {
            LabelTest::Is(label) => {
                self.label_count(label.symbol) == self.alive(Entity::Node).count
            }
            LabelTest::And(tests) => tests.iter().all(|test| self.all_nodes_pass(test)),
            LabelTest::Or(tests) => tests.iter().any(|test| self.all_nodes_pass(test)),
            LabelTest::Wildcard | LabelTest::Not(_) => false,
        }
    }

    #[inline]
    pub fn relationship_passes(&self, relationship: Id, test: &LabelTest) -> bool {
        self.type_of.get(relationship as usize).is_some_and(|&symbol| test.accepts_type(symbol))
    }
}
