//! ArcadeDB's types. Each label and relationship type makes one, a name cannot be both, and only
//! SQL can drop one, which Bolt does not carry.
//!
//! Dropping them all takes ten times as long as a case, so one is dropped when it is in the way.

use std::collections::BTreeSet;
use std::io::Read;

use base64::prelude::{BASE64_STANDARD, Engine};
use cydiff_core::Failure;
use cydiff_model::{Map, Name, Table, Value};
use cydiff_syntax::ast::{Clause, ClauseKind, Element, LabelExpr, SetItem};
use cydiff_syntax::schema::{Entity, SchemaStatement};
use cydiff_syntax::visit::{Visit, walk_clause, walk_element};
use serde_json::json;

use super::Bolt;
use super::catalogue::rows;
use crate::server::{Endpoint, Login, Socket};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Label,
    RelationshipType,
}

#[derive(Default)]
struct Names(BTreeSet<(Name, Role)>);

impl Names {
    fn in_query(query: &str) -> Self {
        let mut names = Self::default();
        if let Some(Ok(SchemaStatement::Create { definition, .. })) = SchemaStatement::parse(query)
        {
            let is_on_nodes = definition.entity == Entity::Node;
            let role = if is_on_nodes { Role::Label } else { Role::RelationshipType };
            names.0.insert((definition.label, role));
        }
        cydiff_syntax::parse(query).iter().for_each(|statement| names.visit_statement(statement));
        names
    }

    fn add(&mut self, labels: &LabelExpr, role: Role) {
        match labels {
            LabelExpr::Label(name) => drop(self.0.insert((name.clone(), role))),
            LabelExpr::Wildcard => {}
            LabelExpr::Not(inner) => self.add(inner, role),
            LabelExpr::And(parts) | LabelExpr::Or(parts) => {
                parts.iter().for_each(|part| self.add(part, role));
            }
        }
    }
}

impl Visit<'_> for Names {
    fn visit_clause(&mut self, clause: &Clause) {
        let items = match &clause.kind {
            ClauseKind::Set(items) => [&items[..], &[]],
            ClauseKind::Merge(merge) => [&merge.on_create[..], &merge.on_match],
            _ => [&[][..]; 2],
        };
        for item in items.into_iter().flatten() {
            if let SetItem::Labels { labels, .. } = item {
                self.0.extend(labels.iter().map(|name| (name.clone(), Role::Label)));
            }
        }
        walk_clause(self, clause);
    }

    fn visit_element(&mut self, element: &Element) {
        match element {
            Element::Node(node) => node.labels.iter().for_each(|it| self.add(it, Role::Label)),
            Element::Relationship(relationship) => {
                relationship.labels.iter().for_each(|it| self.add(it, Role::RelationshipType));
            }
            _ => {}
        }
        walk_element(self, element);
    }
}

pub(super) struct Types {
    /// Those that the last wipe left.
    stale: Names,
    /// Whether the server has been asked for them.
    is_listed: bool,
    /// Those that the statements since then have named.
    named: Names,
    /// With the credentials, as HTTP takes them.
    http: Option<(Endpoint, String)>,
}

impl Types {
    pub fn new(login: &Login) -> Self {
        let [user, password] = [&login.user, &login.password].map(|it| it.as_deref().unwrap_or(""));
        let credentials = BASE64_STANDARD.encode(format!("{user}:{password}"));
        let http = login.http.clone().map(|endpoint| (endpoint, credentials));
        Self { stale: Names::default(), is_listed: false, named: Names::default(), http }
    }

    pub fn after_wipe(&mut self, bolt: &mut Bolt) -> Result<(), Failure> {
        let named = std::mem::take(&mut self.named);
        if std::mem::replace(&mut self.is_listed, true) && named.0.is_subset(&self.stale.0) {
            return Ok(());
        }
        self.stale.0.clear();
        let calls = [
            ("CALL db.labels()", Role::Label),
            ("CALL db.relationshipTypes()", Role::RelationshipType),
        ];
        for (call, role) in calls {
            for value in bolt.try_statement(call)?.unwrap_or_default().rows.concat() {
                if let Value::String(name) = value {
                    self.stale.0.insert((name, role));
                }
            }
        }
        Ok(())
    }

    /// Runs a statement as it would run had no earlier case left its types.
    pub fn run(&mut self, bolt: &mut Bolt, query: &str, params: &Map) -> Result<Table, Failure> {
        let names = Names::in_query(query);
        let named = &mut self.named.0;
        named.extend(names.0.iter().cloned());
        let is_in_the_way = |stale: &&(Name, Role)| {
            !named.contains(stale) && names.0.iter().any(|(name, _)| *name == stale.0)
        };
        let mut obstacle = None;
        for stale in self.stale.0.iter().filter(is_in_the_way).cloned().collect::<Vec<_>>() {
            match self.drop_type(bolt, &stale.0) {
                Ok(()) => drop(self.stale.0.remove(&stale)),
                Err(cause) => obstacle = Some((stale.0, cause)),
            }
        }
        match (bolt.run(query, params), obstacle) {
            (Err(Failure::Error(_)), Some((name, cause))) => Err(Failure::Unsupported(format!(
                "ArcadeDB keeps the type `{name}` of an earlier case: {cause}"
            ))),
            (result, _) => result,
        }
    }

    /// A node with several labels has a type that extends each of them. The server refuses to drop
    /// a type that has records.
    fn drop_type(&self, bolt: &mut Bolt, name: &str) -> Result<(), String> {
        let types = self.sql(bolt, "SELECT name, parentTypes FROM schema:types")?;
        let extends_it = |row: &&serde_json::Value| {
            row["parentTypes"].as_array().is_some_and(|parents| parents.contains(&name.into()))
        };
        let children = types["result"].as_array().into_iter().flatten().filter(extends_it);
        for name in children.filter_map(|row| row["name"].as_str()).chain([name]) {
            if name.contains(['`', '\\']) {
                return Err("its name cannot be written in SQL".into());
            }
            self.sql(bolt, &format!("DROP TYPE `{name}`"))?;
        }
        Ok(())
    }

    fn sql(&self, bolt: &mut Bolt, command: &str) -> Result<serde_json::Value, String> {
        let (endpoint, credentials) =
            self.http.as_ref().ok_or("give `http` in cydiff.yaml, and cydiff will drop it")?;
        let body = json!({"language": "sql", "command": command}).to_string();
        let database: String =
            url::form_urlencoded::byte_serialize(database(bolt)?.as_bytes()).collect();
        let request = format!(
            "POST /api/v1/command/{database} HTTP/1.0\r\nHost: {endpoint}\r\n\
             Authorization: Basic {credentials}\r\nContent-Length: {}\r\n\r\n{body}",
            body.len()
        );
        let failed = |cause: &dyn std::fmt::Display| format!("{endpoint}: {cause:.200}");
        let patience = bolt.socket.get_ref().patience;
        let mut socket = Socket::connect(endpoint, patience).map_err(|error| failed(&error))?;
        socket.send(request.as_bytes()).map_err(|error| failed(&error))?;
        let mut response = String::new();
        socket.read_to_string(&mut response).map_err(|error| failed(&error))?;
        match response.split_once("\r\n\r\n") {
            Some((head, body)) if head.split(' ').nth(1) == Some("200") => {
                serde_json::from_str(body).map_err(|error| failed(&error))
            }
            other => Err(failed(&other.map_or("it does not speak HTTP", |(_, body)| body))),
        }
    }
}

fn database(bolt: &mut Bolt) -> Result<String, String> {
    if !bolt.database.is_empty() {
        return Ok(bolt.database.clone());
    }
    let databases = bolt.try_statement("SHOW DATABASES").map_err(crate::cause)?.unwrap_or_default();
    let default = rows(&databases).find(|row| row.get("default") == Some(&true.into()));
    Ok(default.and_then(|row| row.text("name")).ok_or("it has no default database")?.into())
}
