//! Each rewrite is chosen where it should be, and `explain` shows it.

use cydiff_optimized::Settings;

use crate::Session;

const REWRITES: [(&str, &str); 18] = [
    ("MATCH (a)-[r]->(b) MATCH (b {id: 3}) RETURN a", "IndexSeek b.id = 3\nExpand (b)<-[r]-(a)"),
    ("MATCH ({k: 1})-[:A]->(b) MATCH (b)-[:B]->(c) RETURN sum(c.k)", "CombineRows at"),
    ("MATCH (a:N)-->(b:N:M) RETURN a, b", "LabelScan (b:M)"),
    ("MATCH (a)-[r]->(b {id: 3}) RETURN a", "IndexSeek b.id = 3\nExpand (b)<-[r]-(a)"),
    ("MATCH (a) WHERE a.id IN [1, 1 + 1] RETURN a", "IndexSeek a.id IN [1, 2]"),
    ("MATCH (a:M), (b) WHERE a.id + 1 = b.id * 2 RETURN a, b", "HashJoin b.id * 2 = a.id + 1"),
    ("MATCH (a)-->(b)-->(c) WHERE a.k > 4 RETURN c", "Scan (a)\nFilter a.k > 4\nExpand"),
    ("MATCH (a)-[r:A]->(b) RETURN a.k, r.w, b.k", "RelationshipScan (a)-[r:A]->(b)"),
    ("MATCH (a)-->(b)-->(c) WHERE 1 / a.k > 0 RETURN c", "EarlyFilter (1 / a.k) > 0\nExpand"),
    ("MATCH (a)-->(b)-->(c)-->(a) RETURN a", "Intersect"),
    ("MATCH (a)-->(b)-->(c) RETURN count(c)", "Scan (b)\nCountMatches (b)-[]->(), (b)<-[]-()\n"),
    ("MATCH (a) WHERE (a)-->(:M) RETURN a", "SemiJoin"),
    ("MATCH (a)-->(b) WHERE NOT (b)-->(a) RETURN a", "AntiJoin"),
    ("MATCH (a) RETURN a.id AS id ORDER BY a.k LIMIT 3", "TopK a.k limit 3\nProject a.id AS id"),
    ("MATCH (a) RETURN DISTINCT a.k AS k LIMIT 3", "Distinct a.k AS k, up to 3"),
    ("MATCH ({id: 1})-[*]->(b) RETURN DISTINCT b", "BreadthFirst"),
    ("MATCH p = allShortestPaths(({id: 1})-[*]-({id: 2})) RETURN p", "BreadthFirstAllInto"),
    ("MATCH (a)-->()-->()-->()-->(e) RETURN a, e", "in parallel"),
];

#[test]
fn the_default_settings_apply_each_rewrite() {
    let session = Session::with_graph(300, 1500);
    for (query, expected) in REWRITES {
        let plan = session.plan(query);
        assert!(plan.contains(expected), "{query} lacks {expected}:\n{plan}");
    }
}

#[test]
fn on_a_tiny_graph_some_tunings_apply_each_rewrite_and_some_do_not() {
    let mut session = Session::with_graph(5, 8);
    for (query, expected) in REWRITES {
        let mut applies = |tuning| {
            session.settings = Settings::varied(tuning);
            session.plan(query).contains(expected)
        };
        assert!((1..300).any(&mut applies), "no tuning gives {expected}");
        assert!(!(1..300).all(applies), "every tuning gives {expected}");
    }
}
