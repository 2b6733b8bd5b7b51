//! The laws of ordering, equivalence, equality and comparability, on both evaluators.

use cydiff_core::{Optimized, Reference, Target};
use cydiff_model::{Dialect, Map, Value};
use itertools::{Itertools, iproduct};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

/// Few, and close together, so that ties and near ties are common.
#[rustfmt::skip]
const SCALARS: &[&str] = &[
    "null", "true", "false", "''", "'a'", "m", "n", "r", "s", "p", "q", "gunion(m, n)",
    "-9223372036854775808", "-1", "0", "1", "9007199254740992", "9007199254740993",
    "9223372036854775807", "-1.0 / 0.0", "-9223372036854775808.0", "-0.0", "0.0", "0.5", "1.0",
    "9007199254740992.0", "9223372036854775808.0", "0.0 / 0.0", "date('2020-01-01')",
    "time('10:00+01:00')", "time('09:00Z')", "localtime('09:00')", "duration('P1D')",
    "duration('PT24H')",
];

const PAIRS: &str = "MATCH p = (m:M)-[r]->(n), q = (n)-[s]->(m) WITH [VALUES] AS values \
    UNWIND range(0, size(values) - 1) AS i UNWIND range(0, size(values) - 1) AS j \
    WITH i, j, values[i] AS a, values[j] AS b \
    RETURN a = b, a <> b, a < b, a <= b, a > b, a >= b, b IS NULL, \
      COUNT { UNWIND [a, b] AS v RETURN DISTINCT v } = 1, \
      COLLECT { UNWIND [0, 1] AS k RETURN k ORDER BY [a, b][k], k } = [0, 1] \
    ORDER BY i, j";

type Truth = Option<bool>;

/// What an evaluator says of two values.
struct Pair {
    equal: Truth,
    not_equal: Truth,
    less: Truth,
    at_most: Truth,
    greater: Truth,
    at_least: Truth,
    second_is_null: bool,
    equivalent: bool,
    /// Whether `ORDER BY` may put the first before the second.
    in_order: bool,
}

impl Pair {
    fn of(row: &[Value]) -> Self {
        let truth = |column: usize| (!row[column].is_null()).then(|| row[column] == true.into());
        let [equal, not_equal, less, at_most, greater, at_least] = std::array::from_fn(truth);
        let [second_is_null, equivalent, in_order] = [6, 7, 8].map(|it| truth(it).unwrap());
        Self {
            equal,
            not_equal,
            less,
            at_most,
            greater,
            at_least,
            second_is_null,
            equivalent,
            in_order,
        }
    }
}

fn or(left: Truth, right: Truth) -> Truth {
    if left == Some(true) || right == Some(true) { Some(true) } else { left.and(right) }
}

fn assert_pair(forth: &Pair, back: &Pair, itself: &Pair, about: &str) {
    assert!(forth.in_order || back.in_order, "the order is total: {about}");
    assert_eq!(forth.equivalent, forth.in_order && back.in_order, "ties are equivalent: {about}");
    assert!(itself.equivalent, "equivalence is reflexive: {about}");
    assert!(forth.in_order || !forth.second_is_null, "null is last: {about}");

    assert_eq!(forth.equal, back.equal, "{about}");
    assert_eq!(forth.not_equal, forth.equal.map(|equal| !equal), "{about}");
    assert_eq!((forth.greater, forth.at_least), (back.less, back.at_most), "{about}");
    assert_eq!(forth.at_most, or(forth.less, forth.equal), "{about}");

    // Where equality and comparability decide, equivalence and orderability follow them.
    assert!(forth.equal != Some(true) || forth.equivalent, "{about}");
    assert!(forth.less != Some(true) || !back.in_order, "{about}");
    assert!(!forth.equivalent || forth.equal == itself.equal, "{about}");
}

fn assert_laws(values: &[impl AsRef<str>]) {
    let names = values.iter().map(AsRef::as_ref).collect_vec();
    let targets: [Box<dyn Target>; 2] = [
        Box::new(Reference::new(Dialect::default()).unbounded()),
        Box::new(Optimized::new(Dialect::default()).unbounded()),
    ];
    for mut target in targets {
        target.query("CREATE (m:M)-[:T]->()-[:T]->(m)", &Map::new()).unwrap();
        let table = target.query(&PAIRS.replace("VALUES", &names.join(", ")), &Map::new()).unwrap();
        let pairs = table.rows.iter().map(|row| Pair::of(row)).collect_vec();
        let pair = |a: usize, b: usize| &pairs[a * names.len() + b];
        for (a, b) in iproduct!(0..names.len(), 0..names.len()) {
            let about = format!("{} and {} on {}", names[a], names[b], target.name());
            assert_pair(pair(a, b), pair(b, a), pair(a, a), &about);
            for (c, third) in names.iter().enumerate() {
                let transitive = |holds: fn(&Pair) -> bool| {
                    !(holds(pair(a, b)) && holds(pair(b, c))) || holds(pair(a, c))
                };
                assert!(transitive(|it| it.in_order), "{about}, and {third}");
                assert!(transitive(|it| it.equal == Some(true)), "{about}, and {third}");
                assert!(transitive(|it| it.less == Some(true)), "{about}, and {third}");
            }
        }
    }
}

fn value() -> impl Strategy<Value = String> {
    let numbers = select(&["null", "1", "1.0", "2", "0.0 / 0.0"][..]);
    prop_oneof![numbers, select(SCALARS)].prop_map(String::from).prop_recursive(2, 6, 2, |item| {
        let shapes = &["[]", "[α]", "[α, β]", "{}", "{a: α}", "{b: α}", "{a: α, b: β}"][..];
        (select(shapes), item.clone(), item)
            .prop_map(|(shape, alpha, beta)| shape.replace('α', &alpha).replace('β', &beta))
    })
}

#[test]
fn the_laws_hold_for_all_scalars() {
    assert_laws(SCALARS);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 150,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_laws_hold_for_nested_values(values in vec(value(), 10)) {
        assert_laws(&values);
    }
}
