//! Offsets from UTC, and named time zones.

use std::fmt;
use std::sync::{Arc, LazyLock};

use jiff::Timestamp;
use jiff::tz::{AmbiguousOffset, Offset, TimeZone, TimeZoneDatabase};
use regex::Regex;

use super::calendar::CYCLE;
use super::{SECOND, invalid, within};
use crate::Error;
use crate::text::excerpt;

/// Bundled, so that an answer does not depend on the machine.
static DATABASE: LazyLock<TimeZoneDatabase> = LazyLock::new(TimeZoneDatabase::bundled);

/// An offset, and the named zone that it comes from, if any.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Zone {
    /// Seconds east of UTC.
    pub offset: i32,
    pub name: Option<Arc<str>>,
}

impl Zone {
    pub const UTC: Self = Self { offset: 0, name: None };

    /// Reads `Z`, an offset or a name.
    pub fn parse(text: &str) -> Result<Self, Error> {
        if text == "Z" || text.starts_with(['+', '-']) {
            Self::fixed(text)
        } else {
            Self::named(text)
        }
    }

    pub fn fixed(text: &str) -> Result<Self, Error> {
        static OFFSET: LazyLock<Regex> = LazyLock::new(|| {
            super::text::whole("Z|[+-]([0-9]{2})(?::?([0-5][0-9])(?::?([0-5][0-9]))?)?")
        });
        let parts = OFFSET
            .captures(text)
            .ok_or_else(|| invalid(format!("{} is not an offset from UTC", excerpt(text))))?;
        let part =
            |index| parts.get(index).and_then(|part| part.as_str().parse().ok()).unwrap_or(0);
        let size = part(1) * 3600 + part(2) * 60 + part(3);
        let size = within("an offset's seconds", size, 0, 18 * 3600)? as i32;
        Ok(Self { offset: if text.starts_with('-') { -size } else { size }, name: None })
    }

    /// Until it is placed in time, a named zone has an offset that no zone uses.
    pub fn named(name: &str) -> Result<Self, Error> {
        let rules = DATABASE.get(&name.replace(' ', "_")).ok();
        match rules.as_ref().and_then(TimeZone::iana_name) {
            Some(name) => Ok(Self { offset: i32::MIN, name: Some(name.into()) }),
            None => Err(invalid(format!("{} is not a known time zone", excerpt(name)))),
        }
    }

    pub fn unnamed(self) -> Self {
        Self { name: None, ..self }
    }

    /// The offset, in nanoseconds.
    pub fn shift(&self) -> i128 {
        i128::from(self.offset) * SECOND
    }

    /// This zone with the offset that it has at an instant.
    pub fn at(&self, instant: i128) -> Self {
        let offset = self.rules().map(|rules| rules.to_offset(timestamp(instant)).seconds());
        Self { offset: offset.unwrap_or(self.offset), name: self.name.clone() }
    }

    /// When the wall clock shows `local`. A time that the clocks skip moves forward by the gap. One
    /// that they repeat keeps the present offset if it can, and is otherwise the earlier.
    pub fn instant_of(&self, local: i128) -> i128 {
        let Some(rules) = self.rules() else { return local - self.shift() };
        let wall_clock = Offset::UTC.to_datetime(timestamp(local));
        let offset = match rules.to_ambiguous_timestamp(wall_clock).offset() {
            AmbiguousOffset::Unambiguous { offset } => offset,
            AmbiguousOffset::Fold { after, .. } if after.seconds() == self.offset => after,
            AmbiguousOffset::Fold { before, .. } | AmbiguousOffset::Gap { before, .. } => before,
        };
        local - i128::from(offset.seconds()) * SECOND
    }

    fn rules(&self) -> Option<TimeZone> {
        DATABASE.get(self.name.as_ref()?).ok()
    }
}

/// A second at which every zone has the same offset as at `instant`. `jiff` ends at the years
/// ±9999, long after the rules have begun to repeat with the calendar.
fn timestamp(instant: i128) -> Timestamp {
    const FAR: i128 = 10 * CYCLE;
    let near = if instant.abs() < FAR { instant } else { instant % CYCLE + FAR * instant.signum() };
    Timestamp::from_second(near.div_euclid(SECOND) as i64).expect("within 4,400 years of 1970")
}

/// `Z`, `+01:00`, `+00:53:28[Europe/Stockholm]`.
impl fmt::Display for Zone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, size) = (if self.offset < 0 { '-' } else { '+' }, self.offset.unsigned_abs());
        match (size / 3600, size / 60 % 60, size % 60) {
            (0, 0, 0) => f.write_str("Z")?,
            (hours, minutes, 0) => write!(f, "{sign}{hours:02}:{minutes:02}")?,
            (hours, minutes, seconds) => write!(f, "{sign}{hours:02}:{minutes:02}:{seconds:02}")?,
        }
        self.name.iter().try_for_each(|name| write!(f, "[{name}]"))
    }
}
