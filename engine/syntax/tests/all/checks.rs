//! The normal form, seen through the printer, and the places and messages of static errors.
//! Which queries are refused is mostly tested by the scenarios in `features/`.

use cydiff_model::{Detail, Dialect, Error, Feature, Field, Map, Procedure, Types, Value};
use cydiff_syntax::{Checked, Context, check, compile, features, parse};

fn compile_in(dialect: &str, text: &str) -> Result<Checked, Error> {
    let field = |name: &str, types| Field { name: name.into(), types };
    let procedures = &[Procedure {
        name: "city.find".into(),
        inputs: vec![field("size", Types::FLOAT)],
        outputs: vec![field("name", Types::STRING), field("code", Types::INTEGER)],
        rows: Vec::new(),
    }];
    let dialect = &Dialect::from_yaml(&format!("version: 1\n{dialect}")).unwrap();
    let parameters = &Map::from_iter([("size".into(), Value::Integer(1))]);
    compile(text, &Context { dialect, parameters, procedures })
}

fn one_line(checked: &Checked) -> String {
    checked.statement.to_string().split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn becomes(text: &str, normal_form: &str) {
    assert_eq!(one_line(&compile_in("", text).unwrap()), normal_form);
}

#[track_caller]
fn refused(dialect: &str, text: &str, detail: Detail, place: &str, words: &str) {
    let error = compile_in(dialect, text).unwrap_err();
    let span = error.span.unwrap();
    assert_eq!((error.detail, &text[span.start as usize..span.end as usize]), (detail, place));
    assert!(error.message.contains(words), "{error}");
}

#[test]
fn each_binding_has_a_name_of_its_own() {
    becomes(
        "MATCH (a) WITH a, a.x AS x WITH x + 1 AS x RETURN *",
        "MATCH (a) WITH a AS a, a.x AS x WITH x + 1 AS `x#2` RETURN `x#2` AS `x#2`",
    );
    becomes(
        "MATCH (a) CALL { MATCH (a) RETURN a AS b } RETURN b",
        "MATCH (a) CALL { MATCH (`a#2`) RETURN `a#2` AS b } RETURN b AS b",
    );
    becomes(
        "WITH 1 AS `x#2`, [] AS x RETURN [x IN x | x] AS y",
        "WITH 1 AS `x#2`, [] AS x RETURN [`x#3` IN x | `x#3`] AS y",
    );
    becomes(
        "PATH PATTERN s = (a) WHERE length(s) = 0 MATCH (a)-/~s/->(s) RETURN s",
        "PATH PATTERN s = (a) WHERE length(s) = 0 MATCH (`a#2`)-/~s/->(`s#2`) RETURN `s#2` AS `s#2`",
    );
}

#[test]
fn columns_keep_the_names_that_the_user_sees() {
    let text = "WITH 1 AS b, {} AS a WITH b + 1 AS b, a RETURN *, b  +1, 2 AS `c d`";
    let columns = compile_in("", text).unwrap().columns;
    assert_eq!(columns, ["a", "b", "b  +1", "c d"].map(Into::into));

    let context =
        Context { dialect: &Dialect::default(), parameters: &Map::new(), procedures: &[] };
    let without_text = check(&parse("RETURN 1  +1").unwrap(), "", &context).unwrap();
    assert_eq!(without_text.columns, ["1 + 1".into()]);
}

#[test]
fn after_grouping_only_aliases_are_named() {
    becomes(
        "MATCH (a) RETURN a.x AS x, a.x + count(a.x) AS n, max(a) AS m ORDER BY a.x * max(a).y",
        "MATCH (a) RETURN a.x AS x, x + count(a.x) AS n, max(a) AS m ORDER BY x * m.y",
    );
    becomes(
        "MATCH (a) RETURN DISTINCT [x IN a.l | x + 1] AS l ORDER BY [y IN a.l | y + 1]",
        "MATCH (a) RETURN DISTINCT [x IN a.l | x + 1] AS l ORDER BY l",
    );
    becomes(
        "MATCH (a) RETURN a AS b, count(*) + COUNT { (a)-->() } AS n",
        "MATCH (a) RETURN a AS b, count(*) + COUNT { MATCH (b)-->() } AS n",
    );
}

#[test]
fn the_branches_of_a_union_share_their_aliases() {
    becomes(
        "MATCH (a) RETURN a, 1 AS b UNION MATCH (a) RETURN 2 AS b, a",
        "MATCH (a) RETURN a AS `a#2`, 1 AS b UNION MATCH (`a#3`) RETURN `a#3` AS `a#2`, 2 AS b",
    );
}

#[test]
fn pattern_expressions_become_subqueries() {
    becomes(
        "MATCH (a) WHERE NOT (a)-->() RETURN exists((a)--()) AS e",
        "MATCH (a) WHERE NOT EXISTS { MATCH (a)-->() } RETURN EXISTS { MATCH (a)--() } AS e",
    );
    becomes(
        "RETURN [(a)-->(b) WHERE b.x | b] AS l",
        "RETURN COLLECT { MATCH (a)-->(b) WHERE b.x RETURN b AS `#item` } AS l",
    );
    becomes(
        "MATCH (a) RETURN shortestPath((a)-[*]-(a)) AS p",
        "MATCH (a) RETURN head(COLLECT { MATCH `#path` = shortestPath((a)-[*]-(a)) \
         RETURN `#path` AS `#item` }) AS p",
    );
}

#[test]
fn nodes_alternate_with_other_elements() {
    becomes(
        "MATCH (a)-[r]->{1,2}(b)(c) RETURN r",
        "MATCH (a) (()-[r]->()){1,2} (b) ((c)) () RETURN r AS r",
    );
    becomes("MATCH ALL ((a)-->(b))+ RETURN a", "MATCH () ((a)-->(b))+ () RETURN a AS a");
}

#[test]
fn a_repetition_that_needs_a_later_variable_is_tested_after_its_group() {
    becomes(
        "MATCH -[{k: z.k}]->+(z) RETURN *",
        "MATCH () (()-[`#each`]->())+ (z WHERE all(`#index` IN range(0, size(`#each`) - 1) WHERE \
         all(`#each#2` IN [`#each`[`#index`]] WHERE `#each#2`.k = z.k))) RETURN z AS z",
    );
}

#[test]
fn a_shortest_path_takes_in_the_conjuncts_about_it() {
    becomes(
        "MATCH p = shortestPath((a)-[*]->(b)), (c) WHERE length(p) > c.x AND a.x = 1 RETURN p",
        "MATCH (c), p = shortestPath((a) (`p#2` = (a)-[*]->(b) WHERE length(`p#2`) > c.x) (b)) \
         WHERE a.x = 1 RETURN p AS p",
    );
    becomes(
        "MATCH allShortestPaths(()-[r*]->()), ANY (a)-->() WHERE size(r) = a.x RETURN r",
        "MATCH allShortestPaths(()-[r*]->()), ANY (a)-->() WHERE size(r) = a.x RETURN r AS r",
    );
}

#[test]
fn other_sugar_is_removed() {
    becomes("WITH 1 AS x, {} AS m RETURN m {x}", "WITH 1 AS x, {} AS m RETURN m {x: x} AS `m#2`");
    becomes(
        "CALL city.find",
        "CALL city.find($size) YIELD name AS name, code AS code RETURN name AS name, code AS code",
    );
    let paged = compile_in("extends: formal", "MATCH (a) LIMIT 1 RETURN a").unwrap();
    assert_eq!(one_line(&paged), "MATCH (a) WITH a AS a LIMIT 1 RETURN a AS a");
}

#[test]
fn an_error_marks_its_place_and_says_what_to_do() {
    use Detail::*;
    refused("", "MATCH (person) RETURN persn.age", UndefinedVariable, "persn", "mean `person`?");
    refused("", "MATCH (a) WITH 1 AS b RETURN a", UndefinedVariable, "a", "scope has ended");
    refused("", "RETURN $sise", MissingParameter, "$sise", "mean `size`?");
    refused("", "RETURN left('a')", InvalidNumberOfArguments, "left('a')", "takes 2 arguments");
    refused("", "RETURN left('a', 'b')", InvalidArgumentType, "'b'", "needs INTEGER");
    refused("", "MATCH (a) RETURN 1, a.x + count(*)", AmbiguousAggregationExpression, "a", "`a`");
    refused("", "CALL city.find(1) YIELD nam RETURN 1", UndefinedVariable, "nam", "mean `name`?");
    refused("", "CALL city.fnd(1)", ProcedureNotFound, "CALL city.fnd(1)", "mean `city.find`?");
    refused(
        "lacks: [xor]",
        "RETURN NOT (true XOR true)",
        UnsupportedFeature,
        "(true XOR true)",
        "xor",
    );
}

#[test]
fn reachability_gives_no_path() {
    let dialect = "rulings: {paths: reachability}";
    for text in [
        "MATCH p = ()-/:T*/->() RETURN p",
        "MATCH (p = ()-/:T*/->()) RETURN p",
        "MATCH ANY SHORTEST (a)-/:T*/->() RETURN a",
        "PATH PATTERN s = ()-->() WHERE length(s) = 1 MATCH (a)-/~s/->() RETURN a",
    ] {
        assert!(compile_in("", text).is_ok());
        let error = compile_in(dialect, text).unwrap_err();
        assert_eq!(error.detail, Detail::InvalidRelationshipPattern, "{text}");
    }
    assert!(compile_in(dialect, "MATCH p = (a)-->(), (a)-/:T*/->() RETURN p").is_ok());
}

#[test]
fn features_are_those_of_the_text() {
    use Feature::*;
    let cases: [(&str, &[Feature]); 7] = [
        ("MATCH (a:A {k: 1})-[:T]->() RETURN a", &[]),
        (
            "MATCH (:A:B)-[:T|U]-() RETURN {}",
            &[MultipleLabels, TypeAlternatives, UndirectedRelationships, Maps],
        ),
        ("MATCH (a:A|B WHERE a:C) RETURN 1", &[LabelExpressions, InlineWhere, LabelPredicates]),
        (
            "MATCH ()-[r*0..]->() RETURN r",
            &[VariableLength, ZeroLength, UnboundedLength, RelationshipLists],
        ),
        ("MATCH (a) RETURN [(a)-->(b) | b]", &[PatternComprehension]),
        ("MERGE (a) ON CREATE SET a += $p", &[Merge, MergeActions, SetMap, Parameters]),
        (
            "RETURN COUNT { RETURN 1 AS a UNION RETURN count(*) AS a }",
            &[CountSubquery, Union, Aggregation],
        ),
    ];
    for (text, expected) in cases {
        assert_eq!(features(&parse(text).unwrap()), expected.iter().copied().collect(), "{text}");
    }
}
