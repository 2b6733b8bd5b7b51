//! Showing the difference between two outcomes.

use cydiff_scenario::{Shown, diff};

fn numbers(numbers: impl IntoIterator<Item = u32>) -> Shown {
    let mut shown = Shown::default();
    shown.columns = vec!["n".into()];
    shown.rows = numbers.into_iter().map(|number| vec![number.to_string()]).collect();
    shown
}

fn lines(expected: &Shown, observed: &Shown, ordered: bool) -> Vec<String> {
    diff(expected, observed, ordered).iter().map(ToString::to_string).collect()
}

#[test]
fn unordered_rows_are_lined_up() {
    let found = lines(&numbers([2, 1]), &numbers([1, 30, 2]), false);
    assert_eq!(found, ["  | n  |", "  | 1  |", "  | 2  |", "+ | 30 |"]);
}

#[test]
fn a_change_far_down_a_long_table_is_shown() {
    let found = lines(&numbers(0..9000), &numbers((0..9000).filter(|&n| n != 7000)), true);
    assert!(found.contains(&"- | 7000 |".to_owned()) && found.len() < 20, "{found:#?}");
    assert_eq!(found.iter().filter(|line| !line.starts_with(' ')).count(), 1, "{found:#?}");
}

#[test]
fn wholly_different_tables_show_some_of_each() {
    let found = lines(&numbers(0..5000), &numbers(5000..9999), true);
    let count = |mark| found.iter().filter(|line| line.starts_with(mark)).count();
    assert_eq!((count('-'), count('+')), (25, 25));
}
