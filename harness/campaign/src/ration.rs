//! Keeps large graphs from taking most of a campaign's time on an engine that is slow with them.

use std::time::Duration;

/// Large cases that take less than this on average are never passed over.
const SLOW: Duration = Duration::from_millis(300);
/// Slow ones get this part of the time.
const TIME_DIVISOR: u32 = 8;

/// All times are since the campaign's start.
#[derive(Default)]
pub(crate) struct Ration {
    large: u32,
    small: u64,
    refused: u64,
    spent: Duration,
    /// When the present row of large cases began. It ends with the next small case, since wiping a
    /// graph can take far longer than building it.
    since: Option<Duration>,
}

impl Ration {
    /// Whether a large case may run. It may where there are too few others to run in its place.
    pub fn admits_large(&mut self, now: Duration) -> bool {
        let spent = self.spent + self.since.map_or(Duration::ZERO, |since| now - since);
        if spent > SLOW * self.large && spent > now / TIME_DIVISOR && self.refused < self.small {
            self.refused += 1;
            return false;
        }
        self.large += 1;
        self.since.get_or_insert(now);
        true
    }

    pub fn ran_small(&mut self, now: Duration) {
        self.small += 1;
        self.spent += self.since.take().map_or(Duration::ZERO, |since| now - since);
    }
}

#[test]
fn large_cases_wait_only_while_they_are_slow_and_ahead_of_their_share() {
    let at = Duration::from_millis;
    let after = |wipe| {
        let mut ration = Ration::default();
        assert!(ration.admits_large(at(0)));
        ration.ran_small(at(wipe));
        ration
    };
    assert!(after(100).admits_large(at(100)));
    assert!(after(4_000).admits_large(at(40_000)));
    let mut slow = after(4_000);
    assert!(!slow.admits_large(at(5_000)));
    assert!(slow.admits_large(at(5_000)), "nothing else has come to take its place");
}
