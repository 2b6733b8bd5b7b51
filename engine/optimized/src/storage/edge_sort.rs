//! Sorting edges into one list for each node: a counting sort by node, and then a sort of each list.

use std::sync::{Mutex, PoisonError};
use std::thread;

use super::{Edge, Id};

/// Each thread reads all the edges, so more would gain little.
const MOST_THREADS: usize = 4;
/// The longest list that is sorted without branches.
const SHORT: usize = 24;
/// So many edges are sifted before they are placed.
const HANDFUL: usize = 64;

/// An edge as one number, in the same order.
type Word = u64;

/// Consecutive nodes, and the room for their lists.
struct Stretch<'a> {
    first: Id,
    degrees: &'a [u32],
    words: &'a mut [Word],
}

/// The lists of the nodes, one after another. `degrees` are their lengths.
pub fn sorted_edges<I: Iterator<Item = (Id, Edge)>>(
    degrees: &[u32],
    edges: impl Fn() -> I + Sync,
    threads: usize,
) -> Vec<Edge> {
    // Zeroed memory comes untouched, so the threads share its page faults too.
    let mut words = vec![0; degrees.iter().sum::<u32>() as usize];
    let stretches = stretches(degrees, &mut words, threads.min(MOST_THREADS));
    let (helpers, left) = (stretches.len().saturating_sub(1), Mutex::new(stretches));
    let take = || left.lock().unwrap_or_else(PoisonError::into_inner).pop();
    let work = || std::iter::from_fn(take).for_each(|stretch| stretch.fill(edges()));
    thread::scope(|scope| {
        // If a thread cannot be started, the others do its work.
        (0..helpers).for_each(|_| drop(thread::Builder::new().spawn_scoped(scope, work)));
        work();
    });
    drop(left);
    let edge = |word: Word| Edge { node: (word >> 32) as Id, relationship: word as Id };
    words.into_iter().map(edge).collect()
}

/// At most so many, with about as many edges in each.
fn stretches<'a>(degrees: &'a [u32], mut words: &'a mut [Word], most: usize) -> Vec<Stretch<'a>> {
    let (share, mut end, mut stretches) = (words.len().div_ceil(most), 0, Vec::new());
    while !words.is_empty() {
        let (first, mut length) = (end, 0);
        while length < share.min(words.len()) {
            length += degrees[end] as usize;
            end += 1;
        }
        let (own, rest) = words.split_at_mut(length);
        stretches.push(Stretch { first: first as Id, degrees: &degrees[first..end], words: own });
        words = rest;
    }
    stretches
}

impl Stretch<'_> {
    fn fill(self, edges: impl Iterator<Item = (Id, Edge)>) {
        let Self { first, degrees, words } = self;
        let starts = degrees.iter().scan(0, |next, it| Some(std::mem::replace(next, *next + it)));
        let mut free_places: Vec<u32> = starts.collect();
        let mut place = |own: &[(Id, Word)]| {
            for &(node, word) in own {
                words[free_places[node as usize] as usize] = word;
                free_places[node as usize] += 1;
            }
        };
        // Whether an edge belongs here cannot be predicted, so it is counted and not branched on.
        let mut own = [(0, 0); HANDFUL];
        let held = edges.fold(0, |held, (node, edge)| {
            let node = node.wrapping_sub(first);
            own[held] = (node, Word::from(edge.node) << 32 | Word::from(edge.relationship));
            let held = held + usize::from((node as usize) < degrees.len());
            if held == HANDFUL {
                place(&own);
            }
            held % HANDFUL
        });
        place(&own[..held]);
        for (&end, &degree) in free_places.iter().zip(degrees) {
            sort(&mut words[(end - degree) as usize..end as usize]);
        }
    }
}

/// Most lists are short, and the usual sort would mispredict a branch for each of their edges.
fn sort(list: &mut [Word]) {
    if list.len() > SHORT {
        return list.sort_unstable();
    }
    for next in 1..list.len() {
        let mut carried = list[next];
        for word in &mut list[..next] {
            (*word, carried) = (carried.min(*word), carried.max(*word));
        }
        list[next] = carried;
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::settings::scramble;

    #[test]
    fn any_number_of_threads_gives_the_order_of_a_plain_sort() {
        for (nodes, count, threads) in itertools::iproduct!([1, 7, 90], [0, 1, 5, 700], 1..6) {
            let draw = |seed: Id| (scramble(seed.into()) % nodes) as Id;
            let edge =
                |id| (draw(id).min(draw(!id)), Edge { node: draw(id + count), relationship: id });
            let edges = || (0..count).map(edge);
            let mut degrees = vec![0; nodes as usize + 1];
            edges().for_each(|(node, _)| degrees[node as usize] += 1);
            let expected = edges().sorted().map(|(_, edge)| edge).collect_vec();
            assert_eq!(sorted_edges(&degrees, edges, threads), expected);
        }
    }
}
