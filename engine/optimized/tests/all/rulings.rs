//! Values that depend on the dialect, where campaigns seldom go.

use cydiff_model::{Dialect, Value};

use crate::Session;

#[test]
fn under_neo4j_a_null_in_a_map_counts_only_if_all_before_it_ties() {
    let dialect = Dialect::built_in("neo4j-5").unwrap();
    let mut session = Session { dialect, ..Session::default() };
    for (test, expected) in [
        ("{a: 5} < {b: null}", Some(true)),
        ("{a: null} < {a: null, b: 1}", Some(true)),
        ("{a: 1, b: null} < {a: 0, b: 0}", Some(false)),
        ("{a: 0, b: null} < {a: 0, b: 0}", None),
        ("{a: 0, b: 0} < {a: null, b: 0}", None),
    ] {
        assert_eq!(session.value(&format!("RETURN {test}")), Value::from(expected), "{test}");
    }
}
