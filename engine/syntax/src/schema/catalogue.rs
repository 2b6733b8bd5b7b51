//! The indexes and constraints that a database has.

use cydiff_model::{Detail, Error, ErrorKind, Name, quote_name};

use super::{Definition, SchemaStatement};

/// The indexes and constraints that a database has. It knows nothing of the data.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Catalogue {
    entries: Vec<Entry>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Entry {
    name: Name,
    /// `None` for an index of which only the name is kept.
    definition: Option<Definition>,
}

impl Catalogue {
    /// The indexes and constraints, the oldest first.
    pub fn definitions(&self) -> impl Iterator<Item = &Definition> + Clone {
        self.entries.iter().filter_map(|entry| entry.definition.as_ref())
    }

    /// The constraints, the oldest first.
    pub fn constraints(&self) -> impl Iterator<Item = &Definition> + Clone {
        self.definitions().filter(|definition| definition.is_constraint())
    }

    /// The statements that drop all the indexes and constraints, the newest first.
    pub fn drops(&self) -> Vec<SchemaStatement> {
        let drop = |Entry { name, definition }: &Entry| match definition {
            Some(it) if it.default_name() == *name => SchemaStatement::Drop(it.clone()),
            _ => SchemaStatement::DropNamed {
                name: name.clone(),
                is_constraint: definition.as_ref().is_some_and(Definition::is_constraint),
                if_exists: false,
            },
        };
        self.entries.iter().rev().map(drop).collect()
    }

    /// The catalogue after a statement. It fails if what is created exists, or what is dropped does
    /// not. Whether the graph keeps a new constraint is for the caller to check.
    pub fn after(&self, statement: &SchemaStatement) -> Result<Self, Error> {
        let mut entries = self.entries.clone();
        let holding = |wanted| self.entries.iter().position(|it| it.definition.as_ref() == wanted);
        let named = |name: &Name| self.entries.iter().position(|entry| entry.name == *name);
        match statement {
            SchemaStatement::Create { name, definition, if_not_exists } => {
                match holding(Some(definition)).or_else(|| named(name.as_ref()?)) {
                    Some(_) if *if_not_exists => {}
                    Some(position) => {
                        let name = quote_name(&self.entries[position].name);
                        return Err(conflict(format!("{name} already exists")));
                    }
                    None => entries.push(Entry {
                        name: name.clone().unwrap_or_else(|| definition.default_name()),
                        definition: Some(definition.clone()),
                    }),
                }
            }
            SchemaStatement::Drop(definition) => {
                let missing = || format!("there is no {} {definition}", noun(definition));
                entries.remove(holding(Some(definition)).ok_or_else(|| conflict(missing()))?);
            }
            SchemaStatement::DropNamed { name, is_constraint, if_exists } => {
                let wanted = if *is_constraint { "constraint" } else { "index" };
                let is_wanted = |position: &usize| {
                    self.entries[*position].definition.as_ref().map_or("index", noun) == wanted
                };
                match named(name).filter(is_wanted) {
                    Some(position) => drop(entries.remove(position)),
                    None if *if_exists => {}
                    None => {
                        return Err(conflict(format!("there is no {wanted} {}", quote_name(name))));
                    }
                }
            }
            SchemaStatement::Inert { name, .. } => {
                let name = name.clone().filter(|name| named(name).is_none());
                entries.extend(name.map(|name| Entry { name, definition: None }));
            }
        }
        Ok(Self { entries })
    }
}

fn noun(definition: &Definition) -> &'static str {
    if definition.is_constraint() { "constraint" } else { "index" }
}

fn conflict(message: String) -> Error {
    Error::runtime(ErrorKind::SemanticError, Detail::SchemaConflict, message)
}
