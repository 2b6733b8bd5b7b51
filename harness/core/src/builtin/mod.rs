//! Our own evaluators, as targets.

mod awkward;
mod keeper;
mod optimized;
mod reference;

use std::time::{Duration, SystemTime};

pub use awkward::Awkward;
use cydiff_model::temporal::Clock;
pub use optimized::Optimized;
pub use reference::Reference;

/// The time in every campaign, so that a case always runs the same: 2020-02-02T02:02:02.020Z.
pub(crate) const FIXED_CLOCK: Clock =
    Clock { since_epoch: Duration::from_millis(1_580_608_922_020) };

pub(crate) fn real_clock() -> Clock {
    Clock { since_epoch: SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default() }
}
