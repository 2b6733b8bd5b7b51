//! What campaigns on tiny graphs cannot show: larger graphs, long histories, plans and limits.

mod bounds;
mod plans;
mod rulings;
mod schema;
mod typed;
mod updates;
mod varied;

use cydiff_model::{Dialect, Map, Stop, Value};
use cydiff_optimized::{Database, Settings};
use cydiff_syntax::schema::SchemaStatement;
use cydiff_syntax::{Context, compile};

#[derive(Clone, Default)]
struct Session {
    database: Database,
    dialect: Dialect,
    settings: Settings,
}

impl Session {
    /// Node `i` is `(:N {id: i, k: i % 7})`, and every third is also an `M`. The relationships are
    /// scattered, with many at the low ids, and include self-loops and parallel ones.
    fn with_graph(nodes: i64, relationships: i64) -> Self {
        let mut session = Self::default();
        session.rows(&format!("UNWIND range(0, {nodes} - 1) AS i CREATE (:N {{id: i, k: i % 7}})"));
        session.rows("MATCH (n) WHERE n.id % 3 = 0 SET n:M");
        for (of_type, step) in [("A", 7919), ("B", 104_729)] {
            session.rows(&format!(
                "UNWIND range(1, {relationships} / 2) AS i WITH i, i * i * {step} % 1000003 AS r
                 MATCH (a {{id: r % {nodes} / (1 + i % 4)}}), (b {{id: r / 1000 % {nodes} / (1 + i % 3)}})
                 CREATE (a)-[:{of_type} {{w: i % 5}}]->(b)"
            ));
        }
        session
    }

    fn run(&mut self, text: &str) -> Result<Vec<Vec<Value>>, Stop> {
        if let Some(statement) = SchemaStatement::parse(text) {
            self.database.alter(&statement?)?;
            return Ok(Vec::new());
        }
        let context = Context { dialect: &self.dialect, parameters: &Map::new(), procedures: &[] };
        Ok(self.database.execute(&compile(text, &context)?, &context, &self.settings)?.rows)
    }

    fn rows(&mut self, text: &str) -> Vec<Vec<Value>> {
        self.run(text).unwrap_or_else(|stop| panic!("{text}: {stop}"))
    }

    fn value(&mut self, text: &str) -> Value {
        self.rows(text).remove(0).remove(0)
    }

    fn plan(&self, text: &str) -> String {
        let context = Context { dialect: &self.dialect, parameters: &Map::new(), procedures: &[] };
        self.database.explain(&compile(text, &context).unwrap(), &context, &self.settings)
    }
}
