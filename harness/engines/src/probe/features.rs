//! Which features the engine accepts.

use cydiff_core::Failure;
use cydiff_model::{Feature, Procedure, Table, Types, Value};
use strum::IntoEnumIterator;

use super::{Answer, GapKind, Halt, Prober, expected, first_line};

pub(super) fn probe(prober: &mut Prober) -> Result<(), Halt> {
    for feature in Feature::iter() {
        for query in queries(feature) {
            if prober.found.dialect.lacks.contains(&feature) {
                break;
            }
            let evidence = match prober.ask(query)? {
                Answer::Refusal(evidence) => evidence,
                Answer::Table(table) if lacks_the_type(feature, query, &table) => {
                    format!("{query} → a value of another type")
                }
                _ => continue,
            };
            prober.found.dialect.lacks.insert(feature);
            prober.record(GapKind::Feature, feature, evidence);
        }
    }
    probe_procedures(prober)
}

fn probe_procedures(prober: &mut Prober) -> Result<(), Halt> {
    let (inputs, outputs, rows) = Default::default();
    match prober.target.declare(&Procedure { name: "test.probe".into(), inputs, outputs, rows }) {
        Err(failure @ Failure::Unreachable(_)) => return Err(Halt::Unreachable(failure)),
        Err(failure) if prober.found.dialect.lacks.insert(Feature::Procedures) => {
            prober.record(GapKind::Feature, Feature::Procedures, first_line(&failure));
        }
        _ => {}
    }
    prober.has_graph = false;
    Ok(())
}

/// An engine with no dates or no NaN may give a string or a null rather than refuse.
fn lacks_the_type(feature: Feature, query: &str, table: &Table) -> bool {
    let types =
        |table: &Table| -> Vec<Types> { table.rows.iter().flatten().map(Value::type_of).collect() };
    matches!(feature, Feature::Temporal | Feature::NonFiniteFloats)
        && expected(query).is_ok_and(|expected| types(&expected) != types(table))
}

/// The plainest uses of a feature. Refusing any one of them is lacking it.
fn queries(feature: Feature) -> &'static [&'static str] {
    use Feature::*;
    match feature {
        OptionalMatch => &["MATCH (a:A) OPTIONAL MATCH (a)-[:V]->(b) RETURN b.k AS x"],
        With => &["MATCH (a:A) WITH a, a.k AS x WHERE x = 1 RETURN x"],
        Unwind => &["UNWIND [1, 2] AS x RETURN x"],
        Union => &["RETURN 1 AS x UNION RETURN 2 AS x", "RETURN 1 AS x UNION ALL RETURN 2 AS x"],
        Distinct => &["MATCH (a) RETURN DISTINCT a.k AS x"],
        Aggregation => &["MATCH (a) RETURN a.k AS x, count(*) AS y"],
        OrderBy => &["MATCH (a) RETURN a.k AS x ORDER BY x DESC"],
        SkipLimit => &["MATCH (a) RETURN a.k AS x SKIP 1 LIMIT 1"],
        StarProjection => &["MATCH (a:A) RETURN *"],
        Merge => &["MERGE (:A {k: 5})", "MATCH (a:A), (b:B) MERGE (a)-[:V]->(b)"],
        MergeActions => &["MERGE (a:A {k: 5}) ON CREATE SET a.i = 1 ON MATCH SET a.i = 2"],
        SetProperty => &["MATCH (a:A) SET a.k = 5"],
        SetMap => &["MATCH (a:A) SET a = {k: 5}", "MATCH (a:A) SET a += {k: 5}"],
        SetLabels => &["MATCH (a:A) SET a:B"],
        Remove => &["MATCH (a:A) REMOVE a.k"],
        Delete => &["MATCH ()-[r:T]->() DELETE r"],
        DetachDelete => &["MATCH (a:A {k: 5}) DETACH DELETE a"],

        PatternTuples => &["MATCH (a:A), (b:B) RETURN a.k AS x"],
        UndirectedRelationships => &["MATCH (a)-[:T]-(b) RETURN a.k AS x"],
        MultipleLabels => &["CREATE (:A:B)", "MATCH (a:A:B) RETURN a.k AS x"],
        TypeAlternatives => &["MATCH (a)-[:T|U]->(b) RETURN a.k AS x"],
        NamedPaths => &["MATCH p = (:A)-[:T]->() RETURN p"],
        VariableLength => &["MATCH (a)-[:T*1..2]->(b) RETURN b.k AS x"],
        UnboundedLength => &["MATCH (a)-[:T*]->(b) RETURN b.k AS x"],
        ZeroLength => &["MATCH (a)-[:T*0..1]->(b) RETURN b.k AS x"],
        RelationshipLists => &["MATCH ()-[r:T*1..2]->() RETURN r, size(r) AS x"],
        LabelExpressions => &["MATCH (a:A|B) RETURN a.k AS x", "MATCH (a:!A&B) RETURN a.k AS x"],
        InlineWhere => &["MATCH (a WHERE a.k = 1)-[r WHERE r.k = 1]->() RETURN a.k AS x"],
        QuantifiedPaths => &[
            "MATCH (a)-[:T]->{1,2}(b) RETURN b.k AS x",
            "MATCH (a) ((c)-[:T]->(d)){1,2} (b) RETURN b.k AS x",
        ],
        ShortestPath => &[
            "MATCH p = shortestPath((a:A)-[*1..3]->(c:C)) RETURN c.k AS x",
            "MATCH p = allShortestPaths((a:A)-[*1..3]->(c:C)) RETURN c.k AS x",
        ],
        PathSelectors => &[
            "MATCH ANY SHORTEST (a:A)-[*1..3]->(c:C) RETURN c.k AS x",
            "MATCH SHORTEST 2 (a:A)-[*1..3]->(c:C) RETURN c.k AS x",
        ],

        Parameters => &["RETURN $p AS x"],
        Xor => &["RETURN true XOR false AS x"],
        Power => &["RETURN 2 ^ 3 AS x"],
        ComparisonChains => &["RETURN 1 < 2 < 3 AS x"],
        StringPredicates => {
            &["RETURN 'ab' STARTS WITH 'a' AS x, 'ab' ENDS WITH 'b' AS y, 'ab' CONTAINS 'b' AS z"]
        }
        Regex => &["RETURN 'ab' =~ 'a.' AS x"],
        Maps => &["RETURN {k: 1} AS x", "RETURN {} AS x"],
        DynamicAccess => &["RETURN [1, 2][1] AS x", "MATCH (a:A) RETURN a['k'] AS x"],
        Slices => &["RETURN [1, 2, 3][1..2] AS x"],
        LabelPredicates => &["MATCH (a) WHERE a:A RETURN a:B AS x"],
        Case => &["RETURN CASE 1 WHEN 1 THEN 2 END AS x, CASE WHEN true THEN 1 ELSE 2 END AS y"],
        CaseAlternatives => &["RETURN CASE 1 WHEN 1, 2 THEN 3 END AS x"],
        ListComprehension => &["RETURN [y IN [1, 2] WHERE y > 1 | y + 1] AS x"],
        PatternComprehension => &["MATCH (a:A) RETURN [(a)-[:T]->(b) | b.k] AS x"],
        Quantifiers => {
            &["RETURN all(y IN [1] WHERE y > 0) AS x, single(y IN [1] WHERE y > 0) AS z"]
        }
        Reduce => &["RETURN reduce(t = 0, y IN [1, 2] | t + y) AS x"],
        MapProjection => &["MATCH (a:A) RETURN a {.k, y: 1} AS x"],
        PatternPredicates => &["MATCH (a) WHERE (a)-[:T]->() RETURN a.k AS x"],
        ExistsSubquery => &[
            "MATCH (a) WHERE EXISTS { MATCH (a)-[:T]->(b) WHERE b.k = 2 } RETURN a.k AS x",
            "MATCH (a) WHERE EXISTS { MATCH (a)-[:T]->(b) RETURN b } RETURN a.k AS x",
        ],

        Temporal => &[
            "RETURN date('2020-01-31') AS x, duration('P1M2DT3S') AS y",
            "RETURN localtime('10:00') AS x, localdatetime('2020-01-31T10:00') AS y",
            "RETURN time('10:00+01:00') AS x, datetime('2020-01-31T10:00+01:00') AS y",
        ],
        NonFiniteFloats => &["RETURN 0.0 / 0.0 AS x, 1.0 / 0.0 AS y"],
        MixedTypes => &["RETURN [1, 'a', [true]] AS x", "RETURN 1 = 'a' AS x"],
        ListProperties => &["CREATE (:A)-[:V {l: [1, 2]}]->(:B)"],
        Schemaless => &["CREATE ({undeclared: 1})"],

        Foreach => &["FOREACH (y IN [1, 2] | CREATE (:A {k: y}))"],
        CallSubquery => &["MATCH (a:A) CALL { WITH a RETURN a.k AS x } RETURN x"],
        CallScope => &["MATCH (a:A) CALL (a) { RETURN a.k AS x } RETURN x"],
        CountSubquery => &["MATCH (a:A) RETURN COUNT { MATCH (a)-[:T]->() } AS x"],
        CollectSubquery => &["MATCH (a:A) RETURN COLLECT { MATCH (a)-[:T]->(b) RETURN b.k } AS x"],
        PathPatterns => &["MATCH (a)-/:T+/->(b) RETURN b.k AS x"],
        Graphlets => &["MATCH (a:A), (b:B) RETURN gunion(a, b) AS x"],
        // The graph shows `Create`, and procedures are probed by declaring one.
        _ => &[],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_feature_has_queries_that_use_it() {
        use Feature::*;
        let of_queries = Feature::iter().filter(|feature| !feature.is_of_histories());
        for feature in of_queries.filter(|feature| ![Create, Procedures].contains(feature)) {
            assert!(!queries(feature).is_empty(), "{feature} is not probed");
            let is_about_values =
                [NonFiniteFloats, MixedTypes, ListProperties, Schemaless, Temporal]
                    .contains(&feature);
            let uses = |query: &&str| {
                cydiff_syntax::features(&cydiff_syntax::parse(query).unwrap()).contains(&feature)
            };
            assert!(is_about_values || queries(feature).iter().any(uses), "{feature}");
        }
    }
}
