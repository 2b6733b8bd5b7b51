//! Schema statements as text, in the spelling of each family of engines.

use std::fmt::{self, Display, Formatter};

use cydiff_model::{Spelling, quote_name};

use super::{Definition, Entity, Kind, SchemaStatement};

impl SchemaStatement {
    /// The statement in a spelling, if that can say it. Where a name is needed and none is given,
    /// it is [`Definition::default_name`].
    pub fn spelled(&self, spelling: Spelling) -> Option<String> {
        match (self, spelling) {
            (Self::Create { name: None, definition, if_not_exists }, Spelling::Neo4j) => {
                let (name, if_not_exists) = (Some(definition.default_name()), *if_not_exists);
                Some(
                    Self::Create { name, definition: definition.clone(), if_not_exists }
                        .to_string(),
                )
            }
            (Self::Drop(definition), Spelling::Neo4j) => {
                let name = quote_name(&definition.default_name());
                Some(format!("DROP {} {name}", noun(definition.is_constraint())))
            }
            (Self::Inert { .. }, _) | (_, Spelling::Neo4j) => Some(self.to_string()),
            (Self::Create { definition, .. }, _) => {
                Some(format!("CREATE {}", definition.unnamed(spelling)?))
            }
            (Self::Drop(definition), _) => Some(format!("DROP {}", definition.unnamed(spelling)?)),
            (Self::DropNamed { .. }, _) => None,
        }
    }
}

/// One line that parses back to the same statement.
impl Display for SchemaStatement {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Create { name, definition, if_not_exists } => {
                write!(f, "CREATE {}", noun(definition.is_constraint()))?;
                name.iter().try_for_each(|name| write!(f, " {}", quote_name(name)))?;
                write!(f, "{} {definition}", if *if_not_exists { " IF NOT EXISTS" } else { "" })
            }
            Self::Drop(definition) => {
                write!(f, "DROP {} {definition}", noun(definition.is_constraint()))
            }
            Self::DropNamed { name, is_constraint, if_exists } => {
                let condition = if *if_exists { " IF EXISTS" } else { "" };
                write!(f, "DROP {} {}{condition}", noun(*is_constraint), quote_name(name))
            }
            Self::Inert { text, .. } => f.write_str(text),
        }
    }
}

/// Such as `FOR (n:A) REQUIRE n.k IS UNIQUE`.
impl Display for Definition {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (pattern, operand) = (self.pattern(), self.operand());
        match (self.kind, self.entity) {
            (Kind::Index, _) => write!(f, "FOR {pattern} ON ({})", self.keys_after("n.")),
            (Kind::Unique, _) => write!(f, "FOR {pattern} REQUIRE {operand} IS UNIQUE"),
            (Kind::Exists, _) => write!(f, "FOR {pattern} REQUIRE {operand} IS NOT NULL"),
            (Kind::Key, Entity::Node) => write!(f, "FOR {pattern} REQUIRE {operand} IS NODE KEY"),
            (Kind::Key, _) => write!(f, "FOR {pattern} REQUIRE {operand} IS RELATIONSHIP KEY"),
        }
    }
}

impl Definition {
    /// What follows `CREATE` or `DROP` in a spelling that has no names.
    fn unnamed(&self, spelling: Spelling) -> Option<String> {
        use {Entity::*, Spelling::*};
        let (label, keys) = (quote_name(&self.label), self.keys_after(""));
        let properties = self.keys_after("n.");
        let asserted = |what: String| format!("CONSTRAINT ON {} ASSERT {what}", self.pattern());
        Some(match (spelling, self.kind, self.entity) {
            (Neo4j | Unnamed, ..) => format!("{} {self}", noun(self.is_constraint())),
            (_, Kind::Index, Node) => format!("INDEX ON :{label}({keys})"),
            (Memgraph, Kind::Index, _) => format!("EDGE INDEX ON :{label}({keys})"),
            (Memgraph, Kind::Unique, Node) => asserted(format!("{properties} IS UNIQUE")),
            (_, Kind::Unique, Node) => asserted(format!("{} IS UNIQUE", self.operand())),
            (Neo4j3, Kind::Exists, _) | (_, Kind::Exists, Node) => {
                asserted(format!("exists({properties})"))
            }
            (Neo4j3, Kind::Key, Node) => asserted(format!("({properties}) IS NODE KEY")),
            _ => return None,
        })
    }

    fn pattern(&self) -> String {
        match self.entity {
            Entity::Node => format!("(n:{})", quote_name(&self.label)),
            Entity::Relationship => format!("()-[n:{}]-()", quote_name(&self.label)),
        }
    }

    fn operand(&self) -> String {
        let properties = self.keys_after("n.");
        if self.keys.len() == 1 { properties } else { format!("({properties})") }
    }

    fn keys_after(&self, prefix: &str) -> String {
        let keys = self.keys.iter().map(|key| format!("{prefix}{}", quote_name(key)));
        keys.collect::<Vec<_>>().join(", ")
    }
}

fn noun(is_constraint: bool) -> &'static str {
    if is_constraint { "CONSTRAINT" } else { "INDEX" }
}
