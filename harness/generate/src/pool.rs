//! The rare values of one case. They are few and alike, so that they meet and nearly coincide, and
//! each case draws them afresh.

use crate::dice::Dice;
use crate::types::*;

/// The widths by which storage packs integers, and those of floats' significands.
const BITS: [u32; 16] = [63, 63, 63, 53, 53, 31, 32, 7, 8, 15, 16, 24, 40, 47, 56, 62];

const EDGE_FLOATS: [f64; 10] =
    [-0.0, 0.1, 1e-7, -1e300, 1e15, 1e21, 0.49999999999999994, 5e-324, f64::MAX, 1e-4];

/// Strings of about these lengths leave an inline slot, a prefix, a length field or a page.
const LENGTHS: [(usize, usize); 9] =
    [(4, 4), (6, 8), (8, 12), (5, 16), (4, 32), (3, 64), (3, 128), (4, 256), (1, 2048)];

const UNITS: [&str; 6] = ["abcdefghij", "ab", "Lorem ipsum ", "aé", "日本語", "0123456789"];

/// Each group has strings that an engine may confuse, or must escape.
const EDGE_STRINGS: [&[&str]; 5] = [
    &["é", "Éa", "e", "日本", "a😀"],
    &["it's", "\"", "a\\b", "a\nb", "a\tb"],
    &["%", ".", "_", "a%", "a.*", "[a]"],
    &["007", "7", "-0", "1e3", "9007199254740993", "null"],
    &["2020-01-31", "{\"a\": 1}", "[1]", "$p0", "// a", "a; b"],
];

/// Years at the ends of the ranges that clocks and calendars have had, and some leap years.
const YEARS: [u32; 12] = [2020, 2021, 2000, 1900, 2100, 1969, 2038, 1582, 1677, 2262, 1, 9998];

/// The last day of a month, and the day after it.
const MONTH_ENDS: [[&str; 2]; 5] = [
    ["01-31", "02-01"],
    ["02-28", "03-01"],
    ["03-31", "04-01"],
    ["08-31", "09-01"],
    ["12-31", "01-01"],
];

/// The day before a change of the clocks, and the times on each side of it.
const CLOCK_CHANGES: [(&str, [&str; 3]); 4] = [
    ("Europe/Stockholm", ["03-27T02:30+01:00", "03-28T01:30+01:00", "03-28T03:30+02:00"]),
    ("Europe/Stockholm", ["10-30T02:30+02:00", "10-31T02:30+02:00", "10-31T02:30+01:00"]),
    ("America/New_York", ["03-13T12:00-05:00", "03-14T01:59:59-05:00", "03-14T03:00-04:00"]),
    ("America/New_York", ["11-06T12:00-04:00", "11-07T01:30-04:00", "11-07T01:30-05:00"]),
];

#[derive(Clone, Debug, Default)]
pub struct Pool {
    pub integers: Vec<i64>,
    pub floats: Vec<f64>,
    pub strings: Vec<String>,
    dates: Vec<String>,
    instants: Vec<String>,
}

impl Pool {
    pub fn draw(dice: &mut Dice) -> Self {
        let integers = integers(dice);
        let year = dice.one_of(&YEARS);
        let dates = dice.one_of(&MONTH_ENDS).map(|day| format!("{year:04}-{day}"));
        let (zone, times) = dice.one_of(&CLOCK_CHANGES);
        let instants = match dice.chance(60) {
            true => times.map(|time| format!("2021-{time}[{zone}]")).into(),
            false => vec![format!("{}T23:30-05:00", dates[0]), format!("{}T04:30Z", dates[1])],
        };
        let floats = floats(integers[0], dice);
        Self { integers, floats, strings: strings(dice), dates: dates.into(), instants }
    }

    /// The text of a date, a time or a duration.
    pub fn temporal(&self, of_type: Type, dice: &mut Dice) -> Option<String> {
        let time = dice.one_of(&["23:59:59.999999999", "00:00", "00:00:00.000000001"]);
        let date = dice.among(self.dates.iter())?;
        Some(match of_type {
            DATE => date.clone(),
            LOCAL_TIME => time.into(),
            TIME => format!("{time}{}", dice.one_of(&["+14:00", "-12:00", "Z"])),
            LOCAL_DATE_TIME => format!("{date}T{time}"),
            DATE_TIME => dice.among(self.instants.iter())?.clone(),
            _ => dice.one_of(&["P1D", "P1M", "PT1H", "P1Y", "PT0.000000001S", "PT600000H"]).into(),
        })
    }
}

/// Those beside a power of two. The first is the power itself, if there is room for it.
fn integers(dice: &mut Dice) -> Vec<i64> {
    let power = 1i128 << dice.one_of(&BITS);
    let near =
        [power, power - 1, power + 1, -power, dice.one_of(&[-power - 1, 1 - power, power - 2])];
    near.map(|integer| integer.clamp(i64::MIN.into(), i64::MAX.into()) as i64).into()
}

/// One that takes 17 digits to write, its nearest neighbours in 64 and in 32 bits, and two more.
fn floats(power: i64, dice: &mut Dice) -> Vec<f64> {
    let scale = dice.one_of(&[1.0, 1e-3, 1e6, -10.0]);
    let float = (3 * dice.below(1000) + 1) as f64 / 3000.0 * scale;
    vec![float, float.next_up(), f64::from(float as f32), power as f64, dice.one_of(&EDGE_FLOATS)]
}

/// A stem, and strings that part from it only at its end, at its start or in its case.
fn strings(dice: &mut Dice) -> Vec<String> {
    if dice.chance(35) {
        return dice.one_of(&EDGE_STRINGS).iter().map(ToString::to_string).collect();
    }
    let length = LENGTHS[dice.weighted(LENGTHS.iter().map(|(weight, _)| *weight)).unwrap_or(0)].1;
    let stem: String = dice.one_of(&UNITS).chars().cycle().take(length).collect();
    let odd = match dice.below(3) {
        0 => format!("b{stem}"),
        1 => stem.to_ascii_uppercase(),
        _ => stem.chars().take(length - 1).collect(),
    };
    vec![format!("{stem}a"), format!("{stem}b"), odd, stem]
}
