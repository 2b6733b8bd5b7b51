//! Looking for the engine's choices by improving one pick at a time. It can find a witness among
//! far too many choices to list, but it proves nothing when it finds none.

use cydiff_model::Span;
use cydiff_reference::Choices;
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};

use super::replay::Replay;

/// A replay on which changing one pick exchanges one row of a selection.
pub struct Climber(pub Replay);

impl Choices for Climber {
    fn pick(&mut self, among: usize, clause: Span) -> usize {
        self.0.pick(among, clause)
    }

    fn select(&mut self, counts: &[usize], keep: usize, clause: Span) -> Vec<usize> {
        select_one_by_one(self, counts, keep, clause)
    }
}

/// Picks each row to keep, or each to drop if those are fewer.
pub fn select_one_by_one(
    choices: &mut impl Choices,
    counts: &[usize],
    keep: usize,
    clause: Span,
) -> Vec<usize> {
    let drop = counts.iter().sum::<usize>() - keep;
    let mut picked = vec![0; counts.len()];
    for _ in 0..keep.min(drop) {
        let start = choices.pick(counts.len(), clause);
        let available =
            (start..counts.len()).chain(0..start).find(|&kind| picked[kind] < counts[kind]);
        picked[available.unwrap_or(start)] += 1;
    }
    if keep <= drop {
        picked
    } else {
        counts.iter().zip(picked).map(|(count, dropped)| count - dropped).collect()
    }
}

/// Sweeps over the picks, keeping each change that is no worse, until `distance` gives `None`.
pub fn climb(mut distance: impl FnMut(&mut Climber) -> Option<usize>) -> Option<()> {
    let mut random = SmallRng::seed_from_u64(0);
    let mut attempt = |plan| {
        let mut climber = Climber(Replay::following(plan));
        Some((distance(&mut climber)?, climber.0))
    };
    let (mut best, mut replay) = attempt(Vec::new())?;
    while !replay.picks.is_empty() {
        let before = best;
        let mut position = 0;
        while let Some(&pick) = replay.picks.get(position) {
            let mut options: Vec<_> = (0..pick.among).filter(|it| *it != pick.chosen).collect();
            options.shuffle(&mut random);
            for option in options {
                let mut plan = replay.chosen();
                plan[position] = option;
                let (reached, other) = attempt(plan)?;
                if reached < best || (reached == best && random.random()) {
                    (best, replay) = (reached, other);
                }
            }
            position += 1;
        }
        if best == before {
            // No single change helps, so change several and climb from there.
            let share = random.random_range(0.2..1.0);
            let shaken = replay.picks.iter().map(|it| {
                if random.random_bool(share) { random.random_range(..it.among) } else { it.chosen }
            });
            (best, replay) = attempt(shaken.collect())?;
        }
    }
    None
}
