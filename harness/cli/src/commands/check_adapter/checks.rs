//! What an adapter is asked. The queries are so plain that a wrong answer is seldom the engine's.

use cydiff_core::Failure;
use cydiff_model::{Table, Value};

use super::examination::{Examination, Flaw, Tried, require};

/// It fits the schema that an adapter may ask for.
const GRAPH: &str = "CREATE (:A {k: 1})-[:T {k: 2}]->(:B {k: 3})";
const COUNT: &str = "MATCH (n) RETURN count(*) AS n";

const SCALARS: [(&str, &str); 9] = [
    ("null", "null"),
    ("a boolean", "true"),
    ("an integer", "-7"),
    ("an integer of 63 bits", "9223372036854775807"),
    ("a whole float", "1.0"),
    ("a float", "0.25"),
    ("a string", r#"'it\'s "é" 日本'"#),
    ("a list", "[[1], [2, 3]]"),
    ("a map", "{a: 1, b: 'x'}"),
];

/// An engine may have none of these, or hold them as strings.
const RARE_VALUES: [(&str, &str); 8] = [
    ("NaN", "0.0 / 0.0"),
    ("an infinity", "1.0 / 0.0"),
    ("a date", "date('2020-02-29')"),
    ("a local time", "localtime('10:20:30.5')"),
    ("a time", "time('10:20:30+01:00')"),
    ("a local date-time", "localdatetime('2020-02-29T10:20:30')"),
    ("a date-time", "datetime('2020-02-29T10:20:30+01:00')"),
    ("a duration", "duration('P2DT3S')"),
];

type Run = dyn Fn(&mut Examination) -> Tried;

pub struct Check {
    pub name: String,
    /// The adapter's method that is at fault if it fails.
    pub method: &'static str,
    pub advice: &'static str,
    pub run: Box<Run>,
    /// The checks without which it would blame the wrong method.
    pub needs: Vec<String>,
    /// Whether every later check needs it.
    pub is_vital: bool,
    /// Whether the engine may refuse it.
    pub is_optional: bool,
}

impl Check {
    fn new(
        method: &'static str,
        name: &str,
        advice: &'static str,
        run: impl Fn(&mut Examination) -> Tried + 'static,
    ) -> Self {
        let (name, run) = (name.into(), Box::new(run));
        Self { name, method, advice, run, needs: Vec::new(), is_vital: false, is_optional: false }
    }

    fn vital(self) -> Self {
        Self { is_vital: true, ..self }
    }

    fn optional(self) -> Self {
        Self { is_optional: true, ..self }
    }

    fn after(mut self, name: &str) -> Self {
        self.needs.push(name.into());
        self
    }
}

pub fn all() -> impl Iterator<Item = Check> {
    tables().into_iter().chain(values()).chain(entities()).chain(operations())
}

fn tables() -> [Check; 6] {
    let query = |name, advice, text| Check::new("query", name, advice, move |it| it.agree(text));
    let columns = "Return Table(rows, columns), with the columns in the query's order.";
    let update = "Return Table([], []) for a statement with no RETURN.";
    let errors = "Let the engine's exception through, and name its class in `errors`.";
    let reset = "Start afresh with an empty graph, and keep the graph between queries.";
    [
        query("columns", columns, "RETURN 2 AS b, 1 AS a").vital(),
        query("rows", "Return every row.", "UNWIND [1, 2, 2] AS x RETURN x"),
        query("no rows", "Return Table([], columns), or Table([]).", "MATCH (n:A) RETURN n.k AS k"),
        query("an update", update, GRAPH).vital(),
        Check::new("query", "an error", errors, an_error),
        Check::new("reset", "reset", reset, |it| {
            it.agree(GRAPH).and_then(|()| it.agree(COUNT))?;
            it.reset().and_then(|()| it.agree(COUNT))
        })
        .vital(),
    ]
}

fn an_error(exam: &mut Examination) -> Tried {
    match exam.ask("RETURN (") {
        Ok(_) => Err(Flaw::Wrong("`RETURN (` gave a table, not an error".into())),
        Err(Flaw::Refused(_)) => exam.agree("RETURN 1 AS afterwards"),
        Err(flaw) => Err(flaw),
    }
}

fn values() -> impl Iterator<Item = Check> {
    let result = "Make Python's own value of it, or a Tagged. If the engine itself answers so, \
                  that is a finding.";
    let parameter = "Pass `params` on to the engine.";
    let values = SCALARS.map(|it| (it, false)).into_iter().chain(RARE_VALUES.map(|it| (it, true)));
    values.flat_map(move |((name, expression), is_rare)| {
        let back = Check::new("convert", name, result, move |exam| {
            let query = format!("RETURN {expression} AS v");
            if is_rare { unless_foreign(exam, &query) } else { exam.agree(&query) }
        });
        let there = Check::new("query", &format!("{name} as a parameter"), parameter, move |it| {
            it.echo(expression)
        });
        // An engine with parameters takes an integer. It may lack the other kinds.
        let there = if name == "an integer" { there } else { there.optional() };
        [back.optional(), there.after(name)]
    })
}

/// A string or null for such a value is the engine's own way, which a probe learns.
fn unless_foreign(exam: &mut Examination, query: &str) -> Tried {
    match exam.ask(query)?.rows.concat()[..] {
        [ref value @ (Value::Null | Value::String(_))] => {
            Err(Flaw::Refused(format!("it comes back as {value}")))
        }
        _ => exam.agree(query),
    }
}

fn entities() -> [Check; 7] {
    let on_graph = |name, advice, query| {
        Check::new("convert", name, advice, move |it| {
            it.agree(GRAPH).and_then(|()| it.agree(query))
        })
    };
    let node = "Return Node(id, labels, properties), without those that the engine adds.";
    let relationship = "Return Relationship(id, type, source, target, properties).";
    let ids = "Give each node and relationship the engine's own id, the same in every result.";
    let ends = "`source` and `target` are the ids of the nodes at the arrow's tail and head.";
    let path = "Return Path(nodes, relationships), in the order walked.";
    let nested = "Convert it wherever it stands: `convert` is given each item of a list.";
    [
        on_graph("a node", node, "MATCH (a:A) RETURN a"),
        on_graph("a relationship", relationship, "MATCH ()-[r:T]->() RETURN r"),
        Check::new("convert", "ids", ids, distinct_and_stable)
            .after("rows")
            .after("a node")
            .after("a relationship"),
        Check::new("convert", "ends", ends, ends_are_ids).after("ids"),
        on_graph("a path", path, "MATCH p = (:A)-[:T]->(:B) RETURN p").optional().after("ends"),
        on_graph("a path walked backwards", path, "MATCH p = (:B)<-[:T]-(:A) RETURN p")
            .optional()
            .after("a path"),
        on_graph("a node in a list", nested, "MATCH (a:A) RETURN [a] AS v")
            .optional()
            .after("a node"),
    ]
}

fn distinct_and_stable(exam: &mut Examination) -> Tried {
    const READ: &str = "MATCH (a:A)-[r:T]->(b:B) RETURN a, r, b";
    let ids =
        |table: Table| table.rows.concat().into_iter().collect::<std::collections::BTreeSet<_>>();
    exam.ask(GRAPH).and_then(|_| exam.ask(GRAPH))?;
    let (first, second) = (ids(exam.ask(READ)?), ids(exam.ask(READ)?));
    require(first.len() == 6, || format!("4 nodes and 2 relationships have {} ids", first.len()))?;
    require(first == second, || format!("`{READ}` gave other ids the second time"))
}

fn ends_are_ids(exam: &mut Examination) -> Tried {
    const READ: &str = "MATCH (b:B)<-[r:T]-(a:A) RETURN a, r, b";
    let table = exam.ask(GRAPH).and_then(|_| exam.ask(READ))?;
    let [Value::Node(a), Value::Relationship(id), Value::Node(b)] = table.rows.concat()[..] else {
        return Err(Flaw::Wrong(format!("`{READ}` gave no node, relationship and node")));
    };
    let ends = table.entities.relationships.get(&id).map(|it| (it.source, it.target));
    if ends.is_some_and(|(source, target)| source == target && source != a && source != b) {
        return Err(Flaw::Untried(
            "they are left out, so no path's directions can be checked".into(),
        ));
    }
    require(ends == Some((a, b)), || format!("in `{READ}`, `r` does not lead from `a` to `b`"))
}

fn operations() -> [Check; 4] {
    let undo = "Undo what was written since `begin`. `query` must run inside the transaction.";
    [
        Check::new("rollback", "a rollback", undo, |it| {
            operate("begin", it.engine.begin())?;
            it.ask(GRAPH)?;
            operate("rollback", it.engine.roll_back())?;
            it.agree(COUNT)
        }),
        Check::new("commit", "a commit", "Keep what was written since `begin`.", |it| {
            operate("begin", it.engine.begin())?;
            it.agree(GRAPH)?;
            operate("commit", it.engine.commit())?;
            it.agree(COUNT)
        })
        .after("a rollback"),
        Check::new("reset", "a reset in a transaction", "End an open transaction.", |it| {
            operate("begin", it.engine.begin())?;
            it.ask(GRAPH).and_then(|_| it.reset())?;
            operate("begin", it.engine.begin())?;
            it.agree(COUNT)
        })
        .after("a commit"),
        Check::new("restart", "a restart", "Open the same store again.", |it| {
            it.agree(GRAPH)?;
            operate("restart", it.engine.restart())?;
            it.agree(COUNT)
        }),
    ]
}

fn operate(operation: &str, result: Result<(), Failure>) -> Tried {
    result.map_err(|failure| match failure {
        Failure::Unsupported(_) => Flaw::Untried(format!("`{operation}` is not offered")),
        _ => Flaw::of(operation, failure),
    })
}
