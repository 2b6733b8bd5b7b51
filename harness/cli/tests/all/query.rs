//! `cydiff query` and `cydiff check`.

use serde_json::json;

use crate::support::Folder;

fn with_graph() -> Folder {
    let folder = Folder::new();
    folder.write("g.cypher", "// Two; piers\nCREATE ({k: 'a;b'});\n/* ; */ CREATE ({k: 'c'})");
    folder
}

#[test]
fn a_query_prints_its_table() {
    let query = "query --graph g.cypher 'MATCH (n) WHERE n.k <> $k RETURN n.k AS k, 1.0 AS f'";
    let ran = with_graph().cydiff(&format!("{query} --params \"{{k: 'c'}}\"")).exits(0);
    assert_eq!(ran.stdout, "| k     | f   |\n| 'a;b' | 1.0 |\n1 row\n");
    let ran = with_graph().cydiff(&format!(r#"{query} --params '{{"k": "c"}}' --format json"#));
    assert_eq!(ran.json(), json!({"columns": ["k", "f"], "rows": [["a;b", 1.0]]}));
}

#[test]
fn a_failed_query_and_a_bad_script_have_their_own_statuses() {
    let folder = Folder::new();
    folder.cydiff("query 'RETURN m'").exits(1).says("  | RETURN m\n  |        ^");
    let ran = folder.cydiff("query 'RETURN m' --format json").exits(1);
    assert_eq!(ran.json()["error"]["detail"], "UndefinedVariable");
    folder.write("g.cypher", "CREATE ();\n\nCREATE (");
    for command in ["query", "query --outcomes", "check"] {
        folder
            .cydiff(&format!("{command} --graph g.cypher 'RETURN 1'"))
            .exits(2)
            .says("g.cypher: SyntaxError")
            .says("line 3, column 9");
    }
}

#[test]
fn outcomes_are_listed_with_their_graphs() {
    let query = "query --outcomes --graph g.cypher 'MATCH (n) WITH n LIMIT 1 SET n.k = 0'";
    let ran =
        with_graph().cydiff(query).exits(0).says("2 outcomes").says("they part at: WITH n LIMIT 1");
    assert_eq!(ran.stdout.matches("graph afterwards").count(), 2);
    let list = |most| {
        let query = "'UNWIND [1, 2] AS x RETURN collect(x)[1] AS y'";
        Folder::new()
            .cydiff(&format!("query --outcomes --most {most} --format json {query}"))
            .json()
    };
    assert_eq!(
        (list(5)["outcomes"].as_array().unwrap().len(), &list(5)["complete"]),
        (2, &json!(true))
    );
    assert_eq!(list(1)["complete"], false);
}

#[test]
fn only_agreement_passes_a_check() {
    for (engine, query, verdict, status) in [
        ("optimized", "RETURN [1, null] = [1, null]", "agree", 0),
        ("faulty:null-items-equal", "RETURN [1, null] = [1, null]", "diverge", 1),
        ("optimized", "RETURN toString(rand())", "inconclusive", 1),
    ] {
        let check = format!("check --engine {engine} '{query}'");
        Folder::new().cydiff(&check).exits(status).says(verdict);
        assert_eq!(Folder::new().cydiff(&(check + " --format json")).json()["verdict"], verdict);
    }
}
