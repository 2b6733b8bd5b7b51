//! What texts mean, how they are printed, and how bad ones are refused.

use cydiff_model::{Detail, Value, limits};
use cydiff_syntax::ast::{ClauseKind, Expr, ExprKind};
use cydiff_syntax::{parse, split_script};

pub fn expression(text: &str) -> Expr {
    let statement =
        parse(&format!("RETURN {text}")).unwrap_or_else(|error| panic!("{text}: {error}"));
    let ClauseKind::Return(projection) = &statement.query.branches[0][0].kind else { panic!() };
    projection.items[0].expr.clone()
}

/// Each line is a query and how it is printed, or only a query that is printed as it is.
fn assert_prints(lines: &str) {
    for line in lines.trim().lines().map(str::trim) {
        let (text, printed) = line.split_once("  ⇒  ").unwrap_or((line, line));
        let statement = parse(text).unwrap_or_else(|error| panic!("{}", error.annotate(text)));
        assert_eq!(statement.to_string(), printed);
        assert_eq!(parse(printed).unwrap(), statement, "{printed}");
    }
}

#[test]
fn operators_follow_the_proposal_on_precedence() {
    for (text, explicit) in [
        ("a OR b XOR c AND NOT d = e", "a OR (b XOR (c AND (NOT (d = e))))"),
        ("a = b IN c + d * e ^ -f.g", "a = (b IN (c + (d * (e ^ (-(f.g))))))"),
        ("a - b - c / d / e ^ f ^ g", "(a - b) - ((c / d) / ((e ^ f) ^ g))"),
        ("-a ^ 2", "(-a) ^ 2"),
        ("a + b IS NULL IS NOT NULL = c", "(((a + b) IS NULL) IS NOT NULL) = c"),
        ("a CONTAINS b IN c", "(a CONTAINS b) IN c"),
        ("a + b:L", "a + (b:L)"),
        ("a + b IS L", "(a + b):L"),
        ("a<-1", "a < (-1)"),
        ("(a)--1", "a - (-1)"),
        ("(a) - [1] - (b)", "(a - [1]) - b"),
        ("($a + 1) - -($b + 1)", "(($a + 1)) - (-($b + 1))"),
    ] {
        assert_eq!(expression(text), expression(explicit), "{text}");
    }
    assert_ne!(expression("a < b < c"), expression("(a < b) < c"));
}

#[test]
fn literals_have_their_values() {
    let cases: [(&str, Value); _] = [
        ("-9223372036854775808", i64::MIN.into()),
        ("-0x8000000000000000", i64::MIN.into()),
        ("0x_1e", 30.into()),
        ("0o17", 15.into()),
        ("1_000", 1000.into()),
        (".5e-1", 0.05.into()),
        ("1E3", 1000.0.into()),
        ("2.5f", 2.5.into()),
        (r"'it''s \'\t\u00e9\uD83D\uDE00\U01F600'", "it's '\té😀😀".into()),
        (r#""a""b'c\\""#, r#"a"b'c\"#.into()),
        ("nULL", Value::Null),
    ];
    for (text, value) in cases {
        assert_eq!(expression(text).kind, ExprKind::Literal(value), "{text}");
    }
}

#[test]
fn clauses_are_printed_in_their_usual_spelling() {
    assert_prints(
        "match(n:A:B{k:1})<--(m) return all n order by n asc,m descending offset 1;  ⇒  MATCH (n:A:B {k: 1})<--(m) RETURN n ORDER BY n, m DESC SKIP 1
        OPTIONAL MATCH (a) WITH DISTINCT *, count(*) AS c LIMIT 1 WHERE c > 0 RETURN *
        RETURN 1 UNION DISTINCT RETURN 2  ⇒  RETURN 1 UNION RETURN 2
        MERGE (a) ON MATCH SET a.x = 1 ON CREATE SET a:A:B ON MATCH SET a += {}  ⇒  MERGE (a) ON CREATE SET a:A:B ON MATCH SET a.x = 1, a += {}
        FOREACH (x IN xs | SET x = $m REMOVE x.k, x:L DETACH DELETE x)
        CALL (a, b) { RETURN 1 AS x } CALL (*) { CREATE () } CALL { WITH a RETURN a AS y } RETURN x
        CALL db.labels(1) YIELD a AS b, c WHERE b RETURN b
        CALL my.procedure YIELD *
        MATCH (n) ORDER BY n.k LIMIT 1 RETURN n
        RETURN /* ; */ 1 // the end  ⇒  RETURN 1",
    );
}

#[test]
fn patterns_are_printed_in_their_usual_spelling() {
    assert_prints(
        "MATCH (a)<-[r:A|:B*..3]->(b IS A&B)-[*1..]-() RETURN 1  ⇒  MATCH (a)-[r:A|B*1..3]-(b:A:B)-[*]-() RETURN 1
        MATCH (a:!(A|B)&% WHERE a.k)-[WHERE true]->{2,}() (p = (x)-->(y) WHERE x.k)+ (z) RETURN 1
        MATCH p = SHORTEST GROUPS (a)-->{,2}(b)  ⇒  MATCH p = ALL SHORTEST (a)-->{0,2}(b)
        MATCH SHORTEST $k PATHS (a), ANY 2 (b), ALL PATHS (c)  ⇒  MATCH SHORTEST $k (a), ANY 2 (b), ALL (c)
        MATCH p = shortestPath((a)-[*0..]-(b)) RETURN allShortestPaths((a)--(b))
        MATCH (a)-//-(b)<-/[]/-(c)  ⇒  MATCH (a)-/-/-(b)<-/-/-(c)
        MATCH (a)-/[:A <:B]+ :C | ~d> (:X|Y {k: 1})? [<->*$n..3 {k: 1}]/->(b)  ⇒  MATCH (a)-/[:A <:B]+ :C|~d> (:X|Y {k: 1})? [<->*$n..3 {k: 1}]/->(b)
        PATH PATTERN p = (a)-/~p/->(b) WHERE length(p) > 1 MATCH ()-/~p*/-() RETURN 1",
    );
}

#[test]
fn look_alike_expressions_are_told_apart() {
    assert_prints(
        "RETURN [x IN xs], [(x IN xs)], [x IN CASE 1 WHEN 1, 2 THEN xs END]
        RETURN [x IN xs, 1]  ⇒  RETURN [(x IN xs), 1]
        RETURN [(a)-->(b)], [p = (a)-->(b) WHERE b:A | p], [p = ((a)-->(b))]
        RETURN [x IN xs WHERE x:A|x.k], [x IN xs WHERE x:A|x]  ⇒  RETURN [x IN xs WHERE x:A | x.k], [x IN xs WHERE x:A | x]
        RETURN [x IN xs WHERE x:A|B], [x IN xs WHERE x:A | B | x]  ⇒  RETURN [x IN xs WHERE x:(A|B)], [x IN xs WHERE x:(A|B) | x]
        RETURN n:A|B, NOT (a) - [:T] -> (b)  ⇒  RETURN n:(A|B), NOT (a)-[:T]->(b)
        RETURN exists { p = (a)--() WHERE a.k }  ⇒  RETURN EXISTS { MATCH p = (a)--() WHERE a.k }
        WITH {} AS count RETURN count {.k}, count { (a) }  ⇒  WITH {} AS `count` RETURN `count` {.k}, COUNT { MATCH (a) }
        RETURN all(x IN xs WHERE x), reduce(s = 0, x IN xs | s + x), m {.*, .k, v, w: 1}
        RETURN xs[1..2], xs[..], (-1)[0], -(1), -(-x), $`0`, $`a b`
        RETURN ((a:A)) - -(b:B)
        RETURN NaN, -Infinity, -0.0  ⇒  RETURN 0.0 / 0.0, -(1.0 / 0.0), -(0.0)",
    );
}

#[test]
fn a_keyword_is_a_variable_once_it_is_bound() {
    assert_prints(
        "MATCH (order:Order)-->(end) RETURN order, end.limit ORDER BY end  ⇒  MATCH (`order`:`Order`)-->(`end`) RETURN `order`, `end`.`limit` ORDER BY `end`
        WITH 1 AS nan, 2 AS all RETURN all, nan  ⇒  WITH 1 AS `nan`, 2 AS `all` RETURN `all`, `nan`
        WITH 1 AS case RETURN CASE 1 WHEN 1 THEN case END  ⇒  WITH 1 AS `case` RETURN CASE 1 WHEN 1 THEN `case` END
        RETURN `a``b\\`, é  ⇒  RETURN `a``b\\`, `é`",
    );
}

#[test]
fn a_span_covers_exactly_the_source() {
    for text in ["( a + b )", "(a).b [0]", "- ( 1 )", "NOT (a)", "cOuNt( * )", "(a) : L", "'é'"] {
        let span = expression(&format!("{text} /* after */")).span;
        assert_eq!((span.start, span.end as usize), (7, 7 + text.len()), "{text}");
    }
}

#[test]
fn errors_name_their_place_and_cause() {
    use Detail::*;
    for (text, detail, place) in [
        ("RETURN 12h4", InvalidNumberLiteral, "12h4"),
        ("RETURN 0x", InvalidNumberLiteral, "0x"),
        ("RETURN 0o8", InvalidNumberLiteral, "0o8"),
        ("RETURN 1__0", InvalidNumberLiteral, "1__0"),
        ("RETURN -9223372036854775809", IntegerOverflow, "-9223372036854775809"),
        ("RETURN 1 -9223372036854775808", IntegerOverflow, "9223372036854775808"),
        ("RETURN 2e308", FloatingPointOverflow, "2e308"),
        (r"RETURN 'é\uD800'", InvalidUnicodeLiteral, r"\u"),
        (r"RETURN 'a\q'", UnexpectedSyntax, r"\q"),
        ("RETURN 2 − 1", InvalidUnicodeCharacter, "−"),
        ("RETURN 'open", UnexpectedSyntax, "'open"),
        ("RETURN 1 /* open", UnexpectedSyntax, "/* open"),
        ("RETURN {1a: 1}", UnexpectedSyntax, "1a"),
        ("RETURN 1 = NOT true", UnexpectedSyntax, "NOT"),
        ("RETURN a IS NULL + 1", UnexpectedSyntax, "+"),
        ("RETURN size(DISTINCT a)", UnexpectedSyntax, "DISTINCT"),
        ("RETURN count()", InvalidNumberOfArguments, "count()"),
        ("RETURN date.trunkate(a)", UnknownFunction, "date.trunkate"),
        ("RETURN 1; RETURN 2", UnexpectedSyntax, "RETURN"),
        ("MATCH (a) WHERE RETURN a", UnexpectedSyntax, "RETURN"),
        ("MATCH (a:A:B|C)", UnexpectedSyntax, "A:B"),
        ("MATCH ()-[:T*-1]-()", InvalidRelationshipPattern, "-"),
        ("MATCH ()-[:T 1..]-()", InvalidRelationshipPattern, "1"),
        ("MATCH ()-[*1.5]-()", UnexpectedSyntax, "1.5"),
        ("MATCH ()-/:A |/-()", UnexpectedSyntax, "/"),
        ("SET a[0..1] = 1", UnexpectedSyntax, "a[0..1]"),
        ("RETURN 1 UNION RETURN 1 UNION ALL RETURN 1", InvalidClauseComposition, "UNION ALL"),
        (" ", UnexpectedSyntax, ""),
    ] {
        let error = parse(text).expect_err(text);
        let span = error.span.unwrap();
        assert_eq!((error.detail, &text[span.start as usize..span.end as usize]), (detail, place));
    }
}

/// A query's start, what opens a level, the innermost part, what closes a level, and the end.
const NESTINGS: [[&str; 5]; 15] = [
    ["RETURN ", "(", "1", ")", ""],
    ["RETURN ", "[", "1", "]", ""],
    ["RETURN ", "{k: ", "1", "}", ""],
    ["RETURN ", "NOT ", "a", "", ""],
    ["RETURN ", "- ", "a", "", ""],
    ["RETURN ", "[x IN ", "a", ", 1]", ""],
    ["RETURN ", "(a {k: ", "1", "})-->()", ""],
    ["RETURN ", "CASE WHEN ", "a", " THEN 1 END", ""],
    ["RETURN ", "EXISTS { (a WHERE ", "a", ") }", ""],
    ["RETURN a:", "!", "A", "", ""],
    ["RETURN a:", "(", "A", ")", ""],
    ["MATCH ", "(", "(a)", ")", ""],
    ["MATCH ()-/", "[", ":A", "]*", "/-()"],
    ["", "CALL { ", "CREATE ()", " }", ""],
    ["", "FOREACH (x IN a | ", "CREATE ()", ")", ""],
];

const CHAINS: [[&str; 5]; 7] = [
    ["RETURN ", "", "a", " OR a", ""],
    ["RETURN ", "", "a", ".k", ""],
    ["RETURN ", "", "a", " IS NULL", ""],
    ["RETURN ", "", "a", " < a", ""],
    ["RETURN ", "", "1", " UNION RETURN 1", ""],
    ["MATCH ", "", "()", " ()", ""],
    ["MATCH ()-/", "", ":A", " :A", "/-()"],
];

#[test]
fn depth_is_allowed_up_to_the_limits_and_refused_past_them() {
    let check = |shapes: &[[&str; 5]], limit: usize| {
        for [start, open, inside, close, end] in shapes {
            let text = |n| [start, &*open.repeat(n), inside, &close.repeat(n), end].concat();
            let statement = parse(&text(limit / 2 - 1)).unwrap();
            assert!(statement.to_string().contains(inside));
            assert_eq!(parse(&text(limit * 9)).err().unwrap().detail, Detail::LimitExceeded);
        }
    };
    let tests = move || {
        check(&NESTINGS[..], limits::NESTING);
        check(&CHAINS[..], limits::OPERATOR_CHAIN);
    };
    std::thread::Builder::new().stack_size(8 << 20).spawn(tests).unwrap().join().unwrap();
}

#[test]
fn chains_inside_chains_add_up() {
    let links = " + 1".repeat(limits::OPERATOR_CHAIN / 2 + 1);
    assert!(parse(&format!("RETURN [1{links}, 1{links}, 1{links}]")).is_ok());
    let error = parse(&format!("RETURN abs(1{links}){links}")).err().unwrap();
    assert_eq!(error.detail, Detail::LimitExceeded);
}

#[test]
fn a_script_is_split_outside_strings_names_and_comments() {
    let script =
        "\u{feff}// a;\r\nRETURN ';\\';' ;; /* b; */ RETURN 1 AS `;` // c;\n; RETURN 'open;";
    let statements = split_script(script);
    let texts: Vec<_> = statements.iter().map(|(_, text)| *text).collect();
    assert_eq!(texts, [r"RETURN ';\';'", "RETURN 1 AS `;`", "RETURN 'open;"]);
    assert!(statements.iter().all(|(offset, text)| script[*offset..].starts_with(text)));
    assert_eq!(split_script(" // nothing\n;"), []);
}
