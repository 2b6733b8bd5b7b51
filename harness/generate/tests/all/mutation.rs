//! Cases made from given ones.

use std::collections::BTreeSet;

use cydiff_core::Case;
use cydiff_generate::Generator;
use cydiff_model::Dialect;

use crate::{assert_valid, sample};

#[test]
fn mutants_are_valid_varied_and_keep_the_users_graph() {
    let dialect = Dialect::default();
    let setup = "CREATE (:Person {age: 30})-[:KNOWS]->(:Person)";
    let query = "MATCH (a:Person)-[:KNOWS]->(b) WHERE a.age > 20 RETURN b, count(*) AS n";
    let given = vec![Case::new(vec![setup.into()], query), Case::new(Vec::new(), "RETURN missing")];
    let generator = Generator::new(&dialect).mutating(given).unwrap();
    let mut queries = BTreeSet::new();
    for case in sample(&generator, 1, 500) {
        assert_valid(&case, &dialect);
        assert_eq!(case.setup[0], setup);
        assert_ne!(case.query, query);
        queries.insert(case.query);
    }
    assert!(queries.len() > 150, "{}", queries.len());
}

#[test]
fn any_valid_query_can_be_mutated() {
    let dialect = Dialect::default();
    let given = sample(&Generator::new(&dialect), 2, 300).collect();
    let generator = Generator::new(&dialect).mutating(given).unwrap();
    sample(&generator, 3, 1500).for_each(|case| assert_valid(&case, &dialect));
}

#[test]
fn invalid_queries_are_no_seeds() {
    let given = vec![Case::new(Vec::new(), "RETURN missing"), Case::new(Vec::new(), "RETURN (")];
    assert!(Generator::new(&Dialect::default()).mutating(given).is_none());
}
