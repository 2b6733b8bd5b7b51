//! Cutting a value or a graph that would fill the screen, so that its difference still shows.

use std::collections::HashSet;

use cydiff_scenario::Shown;

/// A longer text keeps its start, and a window around its first difference.
const LONGEST: usize = 400;
const START: usize = 50;
const WINDOW: usize = 120;

/// `side` with its long texts cut, as they are to stand beside `other`.
pub fn abridged(side: &Shown, other: &Shown) -> Shown {
    let shared: HashSet<_> = other.rows.iter().flatten().chain(&other.graph).collect();
    let cut = |text: &mut String, facing: Option<&String>| {
        *text = around_difference(text, facing.filter(|_| !shared.contains(&*text)));
    };
    let mut side = side.clone();
    for (row, cells) in side.rows.iter_mut().enumerate() {
        for (column, cell) in cells.iter_mut().enumerate() {
            cut(cell, other.rows.get(row).and_then(|cells| cells.get(column)));
        }
    }
    side.graph.iter_mut().for_each(|graph| cut(graph, other.graph.as_ref()));
    side
}

fn around_difference(text: &str, facing: Option<&String>) -> String {
    let length = text.chars().count();
    if length <= LONGEST {
        return text.into();
    }
    let pairs = text.chars().zip(facing.into_iter().flat_map(|it| it.chars()));
    let from = pairs.take_while(|(one, other)| one == other).count().saturating_sub(WINDOW / 2);
    let part = |from, count| text.chars().skip(from).take(count).collect::<String>();
    let gap = if from > START { " … " } else { "" };
    let from = from.max(START);
    let rest = if from + WINDOW < length { " …" } else { "" };
    format!("{}{gap}{}{rest} ({length} characters)", part(0, START), part(from, WINDOW))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_long_graphs_are_cut_to_where_they_differ() {
        let [one, other] = ["(:A)", "(:B)"].map(|odd| {
            let mut side = Shown::default();
            side.graph = Some(format!("{0}{odd}, {0}", "(), ".repeat(500)));
            side
        });
        let cut = abridged(&one, &other).graph.unwrap();
        assert!(cut.contains("(:A)") && cut.ends_with("… (4006 characters)") && cut.len() < 210);
        assert!(abridged(&other, &one).graph.unwrap().contains("(:B)"));
    }
}
