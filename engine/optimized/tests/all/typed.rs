//! Typed and coded columns give what plain values do. A value in a list takes none of their paths.

use cydiff_model::Value;
use cydiff_optimized::Settings;

use crate::Session;

/// Each property has one type, and is missing here and there; `mixed` has several.
fn with_properties() -> Session {
    let mut session = Session::with_graph(90, 300);
    session.rows(
        "MATCH (n) SET n.i = [0, 1, -3, 7, null, 9007199254740993, -9223372036854775807 - 1][n.id % 7],
           n.small = [2, 5, null, -1][n.id % 4],
           n.f = [0.0, -0.0, 1.0, 2.5, -1.5, null, 0.0 / 0.0, 9007199254740992.0][n.id % 8],
           n.s = ['', 'a', 'A', 'fourteen bytes', 'fourteen bytes!', 'fourteen bytes?', null, 'é', 'a\\u0000'][n.id % 9],
           n.t = ['a', 'fourteen bytes!', 'z', null][n.id % 4],
           n.b = [true, false, null][n.id % 3],
           n.mixed = [1, 1.0, 'a', [1], date('2020-01-01'), null][n.id / 15]",
    );
    session
}

const EXPRESSIONS: [&str; 48] = [
    "a.s + b.t",
    "replace(a.s, b.t, '-')",
    "size(a.s)",
    "toLower(a.t)",
    "toUpper(a.s)",
    "substring(a.s, 1, 13)",
    "left(a.s, 1)",
    "(a.s + a.k) CONTAINS 's1'",
    "a.i",
    "a.small",
    "a.f",
    "a.s",
    "a.b",
    "a.mixed",
    "b",
    "type(r)",
    "a.none",
    "a.s = b.s",
    "a.s < b.s",
    "a.s >= b.t",
    "a.s <> b.t",
    "a.s = 'none'",
    "a.s > 'fourteen bytes!'",
    "a.mixed = 1",
    "a.mixed < b.mixed",
    "a.b = true",
    "a.b OR NOT b.b",
    "a.i < b.f",
    "a.small <= b.f",
    "a.small * r.w - b.k",
    "a.k / a.small",
    "a.small ^ 2",
    "-a.f * b.small",
    "a.small IN [2, 7]",
    "a.small IN [2, null]",
    "a.s IN ['a', 'é']",
    "0 < a.small < b.k <= 5",
    "round(a.small / 2.0)",
    "toInteger(a.k * -0.7)",
    "abs(a.small) + sqrt(b.k)",
    "toUpper(a.s) STARTS WITH 'A'",
    "left(a.s, 1) + b.t",
    "a.f IS NULL",
    "CASE WHEN a.k < 2 THEN 'low' WHEN b.b THEN 'set' END",
    "CASE a.t WHEN 'a', 'z' THEN b.small WHEN b.t THEN 0 END",
    "CASE WHEN a.k > 0 THEN 7 / a.k ELSE b.f END",
    "coalesce(a.f, b.f, 0.5)",
    "coalesce(a.s, 'none')",
];

/// `form` has `$` where the expression goes.
fn check(form: &str, plain: &str) {
    let mut session = with_properties();
    for expr in EXPRESSIONS {
        let query = |form: &str| format!("MATCH (a)-[r]->(b) {}", form.replace('$', expr));
        session.settings = Settings::default();
        let expected = session.rows(&query(plain));
        for tuning in 0..5 {
            session.settings = Settings::varied(tuning);
            assert_eq!(
                session.rows(&query(form)),
                expected,
                "{} with tuning {tuning}",
                query(form)
            );
        }
    }
}

#[test]
fn columns_equal_rows() {
    check("RETURN $ ORDER BY id(r)", "RETURN [once IN [0] | $][0] ORDER BY id(r)");
}

#[test]
fn typed_keys_group_as_values_do() {
    let rest = "min(id(r)) AS first, count(*) AS n";
    check(
        &format!("WITH $ AS x, b.t AS y, {rest} RETURN first, n ORDER BY first"),
        &format!("WITH [$, b.t] AS x, {rest} RETURN first, n ORDER BY first"),
    );
    check(
        "RETURN b.k, count(DISTINCT $), count($) ORDER BY b.k",
        "WITH b.k AS k, [$] AS x, count(*) AS n WITH k, n, size([y IN x WHERE y IS NOT NULL]) AS one
         RETURN k, sum(one), sum(n * one) ORDER BY k",
    );
}

#[test]
fn extremes_and_collections_of_typed_columns_equal_those_of_values() {
    let ranks = "RETURN k, [x IN all WHERE x = least OR x = most] ORDER BY k";
    check(
        &format!(
            "WITH * ORDER BY id(r) WITH b.k AS k, collect($) AS all, min($) AS least, max($) AS most
             {ranks}"
        ),
        &format!(
            "WITH b.k AS k, r, [x IN [$] WHERE x IS NOT NULL] AS x ORDER BY id(r)
             WITH k, collect(x) AS lists, min(CASE WHEN size(x) > 0 THEN x END)[0] AS least, max(x)[0] AS most
             WITH k, least, most, reduce(all = [], x IN lists | all + x) AS all {ranks}"
        ),
    );
}

#[test]
fn pairs_of_keys_are_told_apart_however_many_there_are() {
    let mut session = Session::default();
    for (other, groups) in [("i % 3000 * 7", 3000), ("i % 1000", 3000), ("i / 5", 9000)] {
        for tuning in 0..6 {
            session.settings = Settings::varied(tuning);
            let query = format!(
                "UNWIND range(0, 8999) AS i WITH DISTINCT i % 3000 AS a, {other} AS b RETURN count(*)"
            );
            assert_eq!(session.value(&query), Value::Integer(groups), "{other}, tuning {tuning}");
        }
    }
}

#[test]
fn abbreviations_sort_as_values_do() {
    for order in ["ASC", "DESC"] {
        let sorted = |key| format!("WITH * ORDER BY {key} {order}, id(r)");
        check(
            &format!("{} RETURN collect(id(r))", sorted("$")),
            &format!("{} RETURN collect(id(r))", sorted("[$]")),
        );
        check(
            &format!("{} SKIP 3 LIMIT 40 RETURN collect(id(r))", sorted("$")),
            &format!("{} RETURN collect(id(r))[3..43]", sorted("[$]")),
        );
    }
}

#[test]
fn joins_equal_filters() {
    let mut session = with_properties();
    for (left, right) in [("s", "s"), ("s", "t"), ("i", "f"), ("f", "f"), ("mixed", "i")] {
        let query = |barrier| {
            format!(
                "MATCH (a:M), (b:N) {barrier} WHERE a.{left} = b.{right} AND b.k > 0 RETURN count(*), sum(a.id)"
            )
        };
        assert!(session.plan(&query("")).contains("HashJoin"));
        assert_eq!(session.rows(&query("")), session.rows(&query("WITH *")), "{left} = {right}");
    }
}

#[test]
fn a_column_keeps_its_values_through_each_change_of_layout() {
    let mut session = Session::with_graph(3000, 2);
    let mut expected = vec![Value::Null; 3000];
    let mut set = |session: &mut Session, ids: Vec<usize>, value: Value| {
        session.rows(&format!("UNWIND {ids:?} AS id MATCH (n {{id: id}}) SET n.x = {value}"));
        ids.iter().for_each(|&id| expected[id] = value.clone());
        assert_eq!(
            session.rows("MATCH (n) RETURN n.x ORDER BY n.id").concat(),
            expected,
            "{value}"
        );
        let holders = expected.iter().filter(|held| **held == value && !held.is_null()).count();
        let found = session.value(&format!("MATCH (n {{x: {value}}}) RETURN count(*)"));
        assert_eq!(found, Value::Integer(holders as i64), "{value}");
    };
    set(&mut session, (2000..2100).rev().collect(), 1.into());
    // The bits that stand for a missing number.
    set(&mut session, vec![2050], 0x7ffd_1e55_c0de_0001.into());
    set(&mut session, (2001..2100).collect(), Value::Null);
    set(&mut session, vec![0], 2.5.into());
    set(&mut session, (10..500).collect(), "a".into());
    set(&mut session, vec![0, 2000], "b".into());
    set(&mut session, (0..3000).step_by(7).collect(), true.into());
    session.rows("MATCH (n {id: 7}) UNWIND range(1, 20000) AS i SET n.x = toString(i)");
    set(&mut session, vec![7], "a".into());
}

#[test]
fn a_label_is_implied_only_while_every_end_has_it() {
    let mut session = Session::default();
    session.rows("UNWIND range(1, 20) AS i CREATE (:A {i: i})-[:T]->(:B {i: i})");
    let query = "MATCH (a:A)-[r:T]->(b:B) RETURN count(a.i + b.i + id(r))";
    assert!(!session.plan(query).contains("Filter"), "{}", session.plan(query));
    let removing = format!("MATCH (b:B {{i: 1}}) REMOVE b:B WITH 1 AS one {query}");
    assert_eq!(session.value(&removing), Value::Integer(19));
    assert_eq!(session.value(query), Value::Integer(19));
    assert_eq!(session.value("MATCH (:B)-[:T]-(:A) RETURN count(*)"), Value::Integer(19));
}
