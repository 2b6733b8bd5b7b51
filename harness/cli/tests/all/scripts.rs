//! `--graph` with scripts as databases export them.

use serde_json::json;

use crate::support::{Folder, repository};

const CENSUS: &str = "'MATCH (n) OPTIONAL MATCH (n)-[r]->() \
                      RETURN labels(n) AS l, n.name AS name, count(r) AS r ORDER BY name'";

#[test]
fn exports_load_on_both_evaluators_and_for_the_judge() {
    let pair = json!([[["Person"], "Ann", 1], [["Person"], "Bob", 0]]);
    for (name, rows) in [
        ("apoc-export", &pair),
        ("memgraph-dump", &pair),
        ("cypher-shell", &json!([[["Person"], "Ann", 0]])),
    ] {
        let (folder, path) = (Folder::new(), format!("harness/cli/tests/scripts/{name}.cypher"));
        folder.write("g", std::fs::read(repository().join(path)).unwrap());
        for engine in ["reference", "optimized"] {
            let query = format!("query --engine {engine} --graph g --format json {CENSUS}");
            assert_eq!(&folder.cydiff(&query).exits(0).json()["rows"], rows, "{name}");
        }
        for command in ["check", "explain", "query --outcomes"] {
            folder.cydiff(&format!("{command} --graph g {CENSUS}")).exits(0);
        }
    }
}

#[test]
fn a_rollback_undoes_and_a_parameter_stays_a_value() {
    let script = "CREATE CONSTRAINT ON (n:A) ASSERT n.k IS UNIQUE;\n\
                  :param k => \"'}) DETACH DELETE n //\"\n\
                  :params {d: date('2020-02-29'), m: -1 - 1}\n\
                  :begin\nCREATE (:A {k: $k});\n:rollback\n\
                  BEGIN\nCREATE (n:A {k: $k, d: $d, p: $m ^ 2, t: '$k'});\nCOMMIT\n";
    let query = "'MATCH (n) RETURN n.k = $k AS k, n.d.day AS d, n.p AS p, n.t AS t'";
    let ran =
        Folder::new().write("g", script).cydiff(&format!("query --graph g {query} --format json"));
    assert_eq!(ran.exits(0).json()["rows"], json!([[true, 29, 4.0, "$k"]]));
}

#[test]
fn a_bad_script_names_its_line_and_cause() {
    let unique = "CREATE CONSTRAINT FOR (n:A) REQUIRE n.k IS UNIQUE";
    for (script, cause) in [
        ("CREATE ();\n:use other", "expected `:begin`"),
        ("CREATE ();\n:commit", "no transaction is open"),
        (":begin\n:begin", "already open"),
        ("CREATE ();\n:begin\nCREATE ();", "never committed"),
        ("CREATE ();\n:param k => 1 % 0", "in this `:param`"),
        ("CREATE ();\n:param", "expected `:begin`"),
        (&format!("{unique};\nCREATE (:A {{k: 1}}), (:A {{k: 1.0}})"), "would break"),
    ] {
        let ran = Folder::new().write("g", script).cydiff("query --graph g 'RETURN 1'");
        ran.exits(2).says("line 2").says(cause);
    }
}

#[test]
fn the_time_limit_covers_the_script() {
    let endless = "UNWIND range(1, 99999) AS a UNWIND range(1, 99999) AS b WITH a + b AS c \
                   WHERE c < 0 CREATE ()";
    let query = "query --engine optimized --timeout 200ms --graph g 'RETURN 1'";
    Folder::new().write("g", endless).cydiff(query).exits(1).says("the script ran for more than");
}
