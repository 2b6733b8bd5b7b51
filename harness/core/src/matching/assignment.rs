//! Bipartite matching with quotas: each observed row needs an expected row of its own, and each
//! tie gives only so many.

use hashbrown::HashMap;

pub struct Assignment<'a> {
    /// The expected rows with each hash. Only rows with one hash can fit.
    buckets: &'a HashMap<u64, Vec<usize>>,
    observed_hashes: &'a [u64],
    /// The tie of each expected row.
    ties: &'a [usize],
    fits: &'a dyn Fn(usize, usize) -> bool,
    /// How many more rows each tie may give.
    spare: Vec<usize>,
    /// The observed row that has each expected row.
    owners: Vec<Option<usize>>,
    /// For each hash, how many of the first rows in its bucket are known to be owned.
    taken: HashMap<u64, usize>,
}

/// Whether every observed row can have an expected row for which `fits(expected, observed)`.
pub fn exists(
    expected_hashes: &[u64],
    observed_hashes: &[u64],
    ties: &[usize],
    quotas: Vec<usize>,
    fits: &dyn Fn(usize, usize) -> bool,
) -> bool {
    let mut buckets: HashMap<u64, Vec<usize>> = HashMap::new();
    for (row, hash) in expected_hashes.iter().enumerate() {
        buckets.entry(*hash).or_default().push(row);
    }
    let owners = vec![None; expected_hashes.len()];
    let (buckets, taken) = (&buckets, HashMap::new());
    let mut assignment =
        Assignment { buckets, observed_hashes, ties, fits, spare: quotas, owners, taken };
    (0..observed_hashes.len()).all(|observed| {
        assignment.take_free(observed) || assignment.augment(observed, &mut vec![false; ties.len()])
    })
}

impl<'a> Assignment<'a> {
    fn bucket(&self, observed: usize) -> &'a [usize] {
        self.buckets.get(&self.observed_hashes[observed]).map_or(&[], Vec::as_slice)
    }

    fn take_free(&mut self, observed: usize) -> bool {
        let bucket = self.bucket(observed);
        let taken = self.taken.entry(self.observed_hashes[observed]).or_default();
        *taken += bucket[*taken..].iter().take_while(|row| self.owners[**row].is_some()).count();
        let is_free = |row: usize| self.owners[row].is_none() && self.spare[self.ties[row]] > 0;
        let Some(&row) =
            bucket[*taken..].iter().find(|&&it| is_free(it) && (self.fits)(it, observed))
        else {
            return false;
        };
        self.spare[self.ties[row]] -= 1;
        self.owners[row] = Some(observed);
        true
    }

    /// Makes room by moving other observed rows: the owner of a row, or any owner in a full tie.
    fn augment(&mut self, observed: usize, seen: &mut [bool]) -> bool {
        for &row in self.bucket(observed) {
            if seen[row] || !(self.fits)(row, observed) {
                continue;
            }
            let ties = self.ties;
            let mut yielding = match self.owners[row] {
                Some(_) => row..row + 1,
                None => {
                    ties.partition_point(|it| *it < ties[row])
                        ..ties.partition_point(|it| *it <= ties[row])
                }
            };
            seen[row] = self.owners[row].is_none();
            if let Some(vacated) = yielding.find(|&other| self.evict(other, seen)) {
                self.owners[vacated] = None;
                self.owners[row] = Some(observed);
                self.taken.clear();
                return true;
            }
        }
        false
    }

    fn evict(&mut self, row: usize, seen: &mut [bool]) -> bool {
        let Some(owner) = self.owners[row].filter(|_| !seen[row]) else { return false };
        seen[row] = true;
        self.take_free(owner) || self.augment(owner, seen)
    }
}
