//! On real ArcadeDB and FalkorDB. `.ci/checks/engines.sh` starts them and runs these.

use cydiff_core::{Case, Failure, Judge, Target, Verdict};
use cydiff_engines::EngineSpec;
use cydiff_model::{ErrorKind, Map};
use cydiff_syntax::schema::SchemaStatement;

use crate::{assert_contains, open, run, spec, why_unreachable};

fn server(variable: &str, path: &str) -> EngineSpec {
    spec(&(std::env::var(variable).unwrap_or_else(|_| panic!("{variable} is not set")) + path))
}

/// What is written is read back, and what is sent as a parameter comes back.
fn decodes(target: &mut Box<dyn Target>, temporal: &[&str]) {
    let setup = "CREATE (:A:B {k: 1, l: [1.5, 2.0]})-[:T {s: 'é'}]->(b), (b)-[:U]->(b)";
    let plain =
        ["null", "true", "-9007199254740993", "-0.5", "1.0", r"'a\'\\b\n'", "[1, ['a'], {k: {}}]"];
    let agrees = |case: Case, target: &mut Box<dyn Target>| {
        let judgement = Judge::default().check(&case, &mut **target).unwrap();
        assert_eq!(judgement.verdict, Verdict::Agree, "{}: {judgement:#?}", case.query);
    };
    agrees(
        Case::new(vec![setup.into()], "MATCH p = (b)<-[r:T]-(a) RETURN p, [a] AS l, {r: r} AS m"),
        target,
    );
    agrees(Case::new(vec![], "MATCH (n) RETURN n"), target);
    for expression in plain.iter().chain(temporal) {
        agrees(Case::new(vec![], format!("RETURN {expression} AS x")), target);
    }
    plain.iter().for_each(|expression| echoes(target, expression));
}

fn echoes(target: &mut Box<dyn Target>, expression: &str) {
    let rows = run(&mut open(&spec("reference")), &format!("RETURN {expression}")).unwrap().rows;
    let params = Map::from_iter([("p".into(), rows[0][0].clone())]);
    assert_eq!(target.query("RETURN $p AS x", &params).unwrap().rows, rows);
}

fn keeps_jobs_apart(spec: &EngineSpec) {
    let (mut one, mut other) = (open(spec), open(spec));
    run(&mut one, "CREATE (:A)").unwrap();
    assert!(other.graph().unwrap().nodes.is_empty());
    other.reset().unwrap();
    assert_eq!(one.graph().unwrap().nodes.len(), 1);
}

fn keeps_constraints_until_a_reset(target: &mut Box<dyn Target>) {
    let mut schema = |text| target.schema(&SchemaStatement::parse(text).unwrap().unwrap());
    schema("CREATE INDEX FOR (n:A) ON (n.i)").unwrap();
    schema("CREATE CONSTRAINT FOR (n:A) REQUIRE n.k IS UNIQUE").unwrap();
    let twins = "CREATE (:A {k: 1}), (:A {k: 1})";
    assert!(matches!(run(target, twins), Err(Failure::Error(_))));
    target.reset().unwrap();
    run(target, twins).unwrap();
    let unique = SchemaStatement::parse("CREATE CONSTRAINT FOR (n:A) REQUIRE n.k IS UNIQUE");
    assert!(matches!(target.schema(&unique.unwrap().unwrap()), Err(Failure::Error(_))));
    target.reset().unwrap();
}

const LOCAL: [&str; 4] = [
    "date('1947-11-29')",
    "localtime('10:11:12')",
    "localdatetime('1960-02-29T10:11:12')",
    "duration('P1Y2M3DT4H')",
];

#[test]
#[ignore = "needs FalkorDB at $FALKORDB"]
fn falkordb_values_and_jobs() {
    let spec = server("FALKORDB", "");
    decodes(&mut open(&spec), &LOCAL);
    keeps_jobs_apart(&spec);
    keeps_constraints_until_a_reset(&mut open(&spec));
}

#[test]
#[ignore = "needs ArcadeDB at $ARCADEDB"]
fn arcadedb_values_errors_jobs_and_data() {
    let zoned = [
        "time('10:11:12.000000013-02:30')",
        "datetime('1960-02-29T10:11:12.5+01:00')",
        "datetime('2017-07-01T02:30[Europe/Stockholm]')",
    ];
    let temporal = [&LOCAL[..], &zoned].concat();
    let mut target = open(&server("ARCADEDB", "/one"));
    decodes(&mut target, &temporal);
    temporal.iter().for_each(|expression| echoes(&mut target, expression));
    let Err(Failure::Error(error)) = run(&mut target, "RETURN 1 +") else { panic!("no error") };
    assert_eq!(error.kind, ErrorKind::SyntaxError);

    target.reset().unwrap();
    keeps_constraints_until_a_reset(&mut target);
    for (commits, nodes) in [(false, 0), (true, 1)] {
        target.begin().unwrap();
        run(&mut target, "CREATE (:Precious)").unwrap();
        assert_eq!(target.graph().unwrap().nodes.len(), 1);
        if commits { target.commit() } else { target.roll_back() }.unwrap();
        assert_eq!(target.graph().unwrap().nodes.len(), nodes);
    }

    let mut other = server("ARCADEDB", "/neo4j");
    other.allow_wipe = true;
    assert_contains(&why_unreachable(&other), "no database `neo4j`");
    let mut second = server("ARCADEDB", "/one");
    assert_contains(&why_unreachable(&second), "--allow-wipe");
    assert_eq!(target.graph().unwrap().nodes.len(), 1);
    second.allow_wipe = true;
    drop(open(&second));
    assert!(target.graph().unwrap().nodes.is_empty());

    keeps_jobs_apart(&server("ARCADEDB", "/one,two"));
    // Opening succeeds only if the last targets left their databases empty.
    keeps_jobs_apart(&server("ARCADEDB", "/one,two"));
}
