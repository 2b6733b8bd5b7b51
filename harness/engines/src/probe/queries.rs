//! The queries that show whether an engine has a feature.

use cydiff_model::Feature;

/// The plainest uses of a feature. Refusing one is lacking the feature, or only the
/// [form](cydiff_model::Form) of it that no accepted query has.
pub(super) fn queries(feature: Feature) -> &'static [&'static str] {
    use Feature::*;
    match feature {
        OptionalMatch => &["MATCH (a:A) OPTIONAL MATCH (a)-[:V]->(b) RETURN b.k AS x"],
        With => &["MATCH (a:A) WITH a, a.k AS x WHERE x = 1 RETURN x"],
        Unwind => &["UNWIND [1, 2] AS x RETURN x"],
        Union => &["RETURN 1 AS x UNION RETURN 2 AS x", "RETURN 1 AS x UNION ALL RETURN 2 AS x"],
        Distinct => {
            &["MATCH (a) RETURN DISTINCT a.k AS x", "MATCH (a) RETURN count(DISTINCT a.k) AS x"]
        }
        Aggregation => &["MATCH (a) RETURN a.k AS x, count(*) AS y"],
        OrderBy => {
            &["MATCH (a) RETURN a.k AS x ORDER BY x", "MATCH (a) RETURN a.k AS x ORDER BY x DESC"]
        }
        SkipLimit => &["MATCH (a) RETURN a.k AS x LIMIT 1", "MATCH (a) RETURN a.k AS x SKIP 1"],
        StarProjection => &["MATCH (a:A) RETURN *"],
        Merge => &["MERGE (:A {k: 5})", "MATCH (a:A), (b:B) MERGE (a)-[:V]->(b)"],
        MergeActions => {
            &["MERGE (a:A {k: 5}) ON CREATE SET a.i = 1", "MERGE (a:A {k: 1}) ON MATCH SET a.i = 2"]
        }
        SetProperty => &["MATCH (a:A) SET a.k = 5"],
        SetMap => &["MATCH (a:A) SET a = {k: 5}", "MATCH (a:A) SET a += {k: 5}"],
        SetLabels => &["MATCH (a:A) SET a:B"],
        Remove => &["MATCH (a:A) REMOVE a.k", "MATCH (a:A) REMOVE a:A"],
        Delete => &["MATCH ()-[r:T]->() DELETE r"],
        DetachDelete => &["MATCH (a:A) DETACH DELETE a"],

        PatternTuples => &["MATCH (a:A), (b:B) RETURN a.k AS x"],
        UndirectedRelationships => &["MATCH (a)-[:T]-(b) RETURN a.k AS x"],
        MultipleLabels => &["CREATE (:A:B)", "MATCH (a:A:B) RETURN a.k AS x"],
        TypeAlternatives => &["MATCH (a)-[:T|U]->(b) RETURN a.k AS x"],
        NamedPaths => &["MATCH p = (:A)-[:T]->() RETURN p"],
        VariableLength => &["MATCH (a)-[:T*1..2]->(b) RETURN b.k AS x"],
        UnboundedLength => &["MATCH (a)-[:T*]->(b) RETURN b.k AS x"],
        ZeroLength => &["MATCH (a)-[:T*0..1]->(b) RETURN b.k AS x"],
        RelationshipLists => &["MATCH ()-[r:T*1..2]->() RETURN r, size(r) AS x"],
        LabelExpressions => &[
            "MATCH (a:A|B) RETURN a.k AS x",
            "MATCH (a:A&B) RETURN a.k AS x",
            "MATCH (a:!A) RETURN a.k AS x",
            "MATCH (a:%) RETURN a.k AS x",
        ],
        InlineWhere => &[
            "MATCH (a WHERE a.k = 1) RETURN a.k AS x",
            "MATCH (a)-[r WHERE r.k = 1]->() RETURN a.k AS x",
        ],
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
            "MATCH SHORTEST 2 GROUPS (a:A)-[*1..3]->(c:C) RETURN c.k AS x",
            "MATCH ANY 2 (a:A)-[*1..3]->(c:C) RETURN c.k AS x",
            "MATCH ALL (a:A)-[*1..3]->(c:C) RETURN c.k AS x",
        ],

        Parameters => &["RETURN $p AS x"],
        Xor => &["RETURN true XOR false AS x"],
        Power => &["RETURN 2 ^ 3 AS x"],
        ComparisonChains => &["RETURN 1 < 2 < 3 AS x"],
        StringPredicates => &[
            "RETURN 'ab' STARTS WITH 'a' AS x",
            "RETURN 'ab' ENDS WITH 'b' AS x",
            "RETURN 'ab' CONTAINS 'b' AS x",
        ],
        Regex => &["RETURN 'ab' =~ 'a.' AS x"],
        Maps => &["RETURN {k: 1} AS x", "RETURN {} AS x"],
        DynamicAccess => &["RETURN [1, 2][1] AS x", "MATCH (a:A) RETURN a['k'] AS x"],
        Slices => &["RETURN [1, 2, 3][1..2] AS x", "RETURN [1, 2, 3][1..] AS x"],
        LabelPredicates => &["MATCH (a) WHERE a:A RETURN a:B AS x"],
        Case => &[
            "RETURN CASE 1 WHEN 1 THEN 2 END AS x",
            "RETURN CASE WHEN true THEN 1 ELSE 2 END AS x",
        ],
        CaseAlternatives => &["RETURN CASE 1 WHEN 1, 2 THEN 3 END AS x"],
        ListComprehension => {
            &["RETURN [y IN [1, 2] WHERE y > 1] AS x", "RETURN [y IN [1, 2] | y + 1] AS x"]
        }
        PatternComprehension => &["MATCH (a:A) RETURN [(a)-[:T]->(b) | b.k] AS x"],
        Quantifiers => &[
            "RETURN all(y IN [1] WHERE y > 0) AS x",
            "RETURN any(y IN [1] WHERE y > 0) AS x",
            "RETURN none(y IN [1] WHERE y > 0) AS x",
            "RETURN single(y IN [1] WHERE y > 0) AS x",
        ],
        Reduce => &["RETURN reduce(t = 0, y IN [1, 2] | t + y) AS x"],
        MapProjection => {
            &["MATCH (a:A) RETURN a {.k, y: 1} AS x", "MATCH (a:A) RETURN a {.*} AS x"]
        }
        PatternPredicates => &["MATCH (a) WHERE (a)-[:T]->() RETURN a.k AS x"],
        ExistsSubquery => &[
            "MATCH (a) WHERE EXISTS { MATCH (a)-[:T]->(b) WHERE b.k = 2 } RETURN a.k AS x",
            "MATCH (a) WHERE EXISTS { MATCH (a)-[:T]->(b) RETURN b } RETURN a.k AS x",
            "MATCH (a) WHERE EXISTS { (a)-[:T]->() } RETURN a.k AS x",
        ],

        Temporal => &["RETURN date('2020-01-31') AS x, duration('P1M2DT3S') AS y"],
        NonFiniteFloats => &["RETURN 0.0 / 0.0 AS x, 1.0 / 0.0 AS y"],
        MixedTypes => &["RETURN [1, 'a', [true]] AS x", "RETURN 1 = 'a' AS x"],
        ListProperties => &["CREATE (:A)-[:V {l: [1, 2]}]->(:B)"],
        Schemaless => &["CREATE ({undeclared: 1})"],

        Foreach => &["FOREACH (y IN [1, 2] | CREATE (:A {k: y}))"],
        CallSubquery => &["MATCH (a:A) CALL { WITH a RETURN a.k AS x } RETURN x"],
        CallScope => &["MATCH (a:A) CALL (a) { RETURN a.k AS x } RETURN x"],
        CountSubquery => &[
            "MATCH (a:A) RETURN COUNT { MATCH (a)-[:T]->() } AS x",
            "MATCH (a:A) RETURN COUNT { MATCH (a)-[:T]->(b) RETURN b } AS x",
            "MATCH (a:A) RETURN COUNT { (a)-[:T]->() } AS x",
        ],
        CollectSubquery => &["MATCH (a:A) RETURN COLLECT { MATCH (a)-[:T]->(b) RETURN b.k } AS x"],
        PathPatterns => &["MATCH (a)-/:T+/->(b) RETURN b.k AS x"],
        Graphlets => &["MATCH (a:A), (b:B) RETURN gunion(a, b) AS x"],
        PropertyExistence => &["MATCH (a) WHERE exists(a.s) RETURN a.k AS x"],

        TypePredicates => &["MATCH (a:A) RETURN a.k IS :: INTEGER AS x, a.s IS NOT :: STRING AS y"],
        NormalizationPredicates => &["RETURN 'a' IS NORMALIZED AS x"],
        Concatenation => &["RETURN 'a' || 'b' AS x", "RETURN [1] || [2] AS x"],
        ExtendedCase => &["RETURN CASE 2 WHEN IS NULL THEN 0 WHEN > 1 THEN 3 END AS x"],
        RoundPrecision => &["RETURN round(1.26, 1) AS x", "RETURN round(1.26, 1, 'FLOOR') AS x"],
        TrimCharacters => &["RETURN ltrim('xya', 'xy') AS x, rtrim('axy', 'xy') AS y"],
        TrimFrom => &["RETURN trim(LEADING 'x' FROM 'xax') AS x"],
        SplitDelimiters => &["RETURN split('a,b;c', [',', ';']) AS x"],
        DynamicProperties => &["MATCH (a:A) SET a['k'] = 5", "MATCH (a:A) REMOVE a['k']"],
        Finish => &["MATCH (a:A) FINISH"],
        Insert => &["INSERT (:A {k: 5})"],
        OptionalCall => {
            &["MATCH (a:A) OPTIONAL CALL { WITH a MATCH (a)-[:V]->(b) RETURN b } RETURN b.k AS x"]
        }
        Let => &["MATCH (a:A) LET x = a.k + 1 RETURN x"],
        Filter => &["MATCH (a) FILTER a.k > 1 RETURN a.k AS x"],
        // The graph shows `Create`. Procedures and the steps of histories are no queries.
        _ => &[],
    }
}

#[cfg(test)]
mod tests {
    use strum::IntoEnumIterator;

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

    #[test]
    fn each_form_has_a_query_that_shows_no_other() {
        for form in cydiff_model::Form::iter() {
            let shows =
                |query: &&str| super::super::features::forms(form.feature(), query) == [form];
            assert!(queries(form.feature()).iter().any(shows), "{form}");
        }
    }
}
