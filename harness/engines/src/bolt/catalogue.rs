//! A Bolt server's databases, indexes and constraints, as Neo4j and Memgraph list them.

use cydiff_core::Failure;
use cydiff_model::{Map, Table, Value, quote_name};

use super::Bolt;

/// A statement that lists some of the schema, and the way to drop one of its rows.
#[derive(Clone, Copy)]
pub(super) struct Listing(&'static str, fn(Row) -> Option<String>);

/// A constraint may own an index, so constraints come first.
pub(super) const LISTINGS: [Listing; 4] = [
    Listing("SHOW CONSTRAINTS", |row| {
        Some(format!("DROP CONSTRAINT {}", row.names("name").pop()?))
    }),
    // Every Neo4j database starts with two lookup indexes.
    Listing("SHOW INDEXES", |row| {
        let name = row.names("name").pop().filter(|_| row.text("type") != Some("LOOKUP"))?;
        Some(format!("DROP INDEX {name}"))
    }),
    Listing("SHOW CONSTRAINT INFO", memgraph_constraint),
    Listing("SHOW INDEX INFO", memgraph_index),
];

#[derive(Clone, Copy)]
pub(super) struct Row<'a>(&'a Table, &'a [Value]);

pub(super) fn rows(table: &Table) -> impl Iterator<Item = Row<'_>> {
    table.rows.iter().map(move |row| Row(table, row))
}

impl<'a> Row<'a> {
    pub fn get(self, column: &str) -> Option<&'a Value> {
        self.1.get(self.0.columns.iter().position(|name| name.eq_ignore_ascii_case(column))?)
    }

    pub fn text(self, column: &str) -> Option<&'a str> {
        self.texts(column).pop()
    }

    /// A string, or those of a list.
    pub fn texts(self, column: &str) -> Vec<&'a str> {
        let values = match self.get(column) {
            Some(Value::List(items)) => items,
            value => value.map_or(&[][..], std::slice::from_ref),
        };
        let text = |value: &'a Value| match value {
            Value::String(text) => Some(&**text),
            _ => None,
        };
        values.iter().filter_map(text).collect()
    }

    fn names(self, column: &str) -> Vec<String> {
        self.texts(column).into_iter().map(|name| quote_name(name).to_string()).collect()
    }
}

fn memgraph_constraint(row: Row) -> Option<String> {
    let keys: Vec<_> = row.names("properties").iter().map(|key| format!("n.{key}")).collect();
    let assertion = match row.text("constraint type")? {
        "unique" => format!("{} IS UNIQUE", keys.join(", ")),
        "exists" => format!("EXISTS ({})", keys.join(", ")),
        _ => return Some("DROP ALL CONSTRAINTS".into()),
    };
    Some(format!("DROP CONSTRAINT ON (n:{}) ASSERT {assertion}", row.names("label").pop()?))
}

/// Only recent versions can drop all at once.
fn memgraph_index(row: Row) -> Option<String> {
    let (label, keys) = (row.names("label").concat(), row.names("property").join(", "));
    Some(match row.text("index type")? {
        "label" => format!("DROP INDEX ON :{label}"),
        "label+property" => format!("DROP INDEX ON :{label}({keys})"),
        "edge-type" => format!("DROP EDGE INDEX ON :{label}"),
        "edge-type+property" => format!("DROP EDGE INDEX ON :{label}({keys})"),
        _ => "DROP ALL INDEXES".into(),
    })
}

impl Bolt {
    /// None if the server does not take the statement.
    pub(super) fn try_statement(&mut self, statement: &str) -> Result<Option<Table>, Failure> {
        match self.run(statement, &Map::new()) {
            Ok(table) => Ok(Some(table)),
            Err(Failure::Error(_)) => Ok(None),
            Err(Failure::Breakdown(cause)) => {
                Err(Failure::Breakdown(format!("{cause}, on `{statement}`")))
            }
            Err(failure) => Err(failure),
        }
    }

    /// The statements that drop every index and constraint.
    pub(super) fn drops(&mut self) -> Result<Vec<String>, Failure> {
        let mut drops = Vec::new();
        for Listing(statement, drop) in self.listings.clone() {
            match self.try_statement(statement)? {
                Some(table) => drops.extend(rows(&table).filter_map(drop)),
                None => self.listings.retain(|listing| listing.0 != statement),
            }
        }
        Ok(drops)
    }

    /// One may be refused until another is gone, so it goes on while there are fewer each time.
    pub(super) fn drop_schema(&mut self) -> Result<(), Failure> {
        let mut before = usize::MAX;
        loop {
            let drops = self.drops()?;
            match drops.first() {
                None => return Ok(()),
                Some(stuck) if drops.len() >= before => {
                    return Err(Failure::Breakdown(format!("`{stuck}` has no effect")));
                }
                Some(_) => before = drops.len(),
            }
            drops.iter().try_for_each(|drop| self.try_statement(drop).map(|_| ()))?;
        }
    }

    /// A server may answer from its default database when it is asked for one that it lacks.
    pub(super) fn other_database(&mut self) -> Result<Option<String>, Failure> {
        if self.database.is_empty() {
            return Ok(None);
        }
        let answering = self.answering_database.clone();
        let databases = self.try_statement("SHOW DATABASES")?.unwrap_or_default();
        let is_ours = |name: &str| name.eq_ignore_ascii_case(&self.database);
        let is_named =
            |row: &Row| [row.texts("name"), row.texts("aliases")].concat().into_iter().any(is_ours);
        let named = rows(&databases).find(is_named).and_then(|row| row.text("name"));
        let names: Vec<_> = rows(&databases).filter_map(|row| row.text("name")).collect();
        Ok(match answering {
            Some(name) if is_ours(&name) || named == Some(&name) => None,
            Some(name) => Some(format!("`{name}` answers in its place")),
            None if named.is_some() || names.is_empty() => None,
            None => Some(format!("it has {}", names.join(", "))),
        })
    }
}
