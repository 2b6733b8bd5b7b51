//! The map that describes a temporal value, read and checked key by key.

use std::collections::BTreeMap;

use strum::{Display, EnumString};

use super::calendar::Date;
use super::zone::Zone;
use super::{MILLISECOND, SECOND, Shape, Temporal, invalid};
use crate::text::excerpt;
use crate::{Error, Map, Types, Value};

/// A component that is given as an integer. Those of a date come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Display, EnumString)]
#[strum(serialize_all = "camelCase", ascii_case_insensitive)]
pub(super) enum Field {
    Year,
    Month,
    Day,
    Week,
    DayOfWeek,
    Quarter,
    DayOfQuarter,
    OrdinalDay,
    Hour,
    Minute,
    Second,
    Millisecond,
    Microsecond,
    Nanosecond,
}

#[derive(Default)]
pub(super) struct Fields {
    pub numbers: BTreeMap<Field, i128>,
    /// What is selected from other values, for `numbers` to override.
    pub date: Option<Date>,
    pub time: Option<i128>,
    /// The zone of the selected time.
    pub source_zone: Option<Zone>,
    /// The zone that is asked for.
    pub timezone: Option<Zone>,
}

impl Fields {
    /// Reads the description of a value of the given type.
    pub fn read(of_type: Types, map: &Map) -> Result<Self, Error> {
        let shape = Shape::of(of_type);
        let mut fields = Self::default();
        for (key, value) in map {
            let wrong = || invalid(format!("{} cannot be {}", excerpt(key), value.type_of()));
            let integer = || match value {
                Value::Integer(integer) => Ok(i128::from(*integer)),
                _ => Err(wrong()),
            };
            let temporal = || match value {
                Value::Temporal(temporal) => Ok(&**temporal),
                _ => Err(wrong()),
            };
            let has_instant = of_type == Types::DATE_TIME;
            let since_epoch = |unit| Temporal::at_instant(integer()? * unit, Some(&Zone::UTC));
            match (key.to_ascii_lowercase().as_str(), key.parse::<Field>()) {
                (_, Ok(field)) if if field < Field::Hour { shape.date } else { shape.time } => {
                    fields.numbers.insert(field, integer()?);
                }
                ("timezone", _) => {
                    let Value::String(zone) = value else { return Err(wrong()) };
                    fields.timezone = Some(Zone::parse(zone)?);
                }
                ("date", _) if shape.date => fields.select_date(temporal()?)?,
                ("time", _) if shape.time => fields.select_time(temporal()?)?,
                ("datetime", _) => fields.select(shape, temporal()?)?,
                ("epochseconds", _) if has_instant => {
                    fields.select(shape, &since_epoch(SECOND)?)?
                }
                ("epochmillis", _) if has_instant => {
                    fields.select(shape, &since_epoch(MILLISECOND)?)?
                }
                _ => return Err(invalid(format!("a {of_type} has no component {}", excerpt(key)))),
            }
        }
        Ok(fields)
    }

    pub fn get(&self, field: Field) -> Option<i128> {
        self.numbers.get(&field).copied()
    }

    pub fn has_any(&self, fields: &[Field]) -> bool {
        fields.iter().any(|field| self.numbers.contains_key(field))
    }

    /// Selects from `source` all that a value of this shape needs.
    pub fn select(&mut self, shape: Shape, source: &Temporal) -> Result<(), Error> {
        if shape.date {
            self.select_date(source)?;
        }
        if shape.time { self.select_time(source) } else { Ok(()) }
    }

    fn select_date(&mut self, source: &Temporal) -> Result<(), Error> {
        select_once(&mut self.date, source.date, "date", source)
    }

    fn select_time(&mut self, source: &Temporal) -> Result<(), Error> {
        self.source_zone.clone_from(&source.zone);
        select_once(&mut self.time, source.time, "time", source)
    }
}

fn select_once<T>(
    slot: &mut Option<T>,
    part: Option<T>,
    name: &str,
    source: &Temporal,
) -> Result<(), Error> {
    let part = part.ok_or_else(|| invalid(format!("a {} has no {name}", source.type_of())))?;
    match slot.replace(part) {
        Some(_) => Err(invalid(format!("the {name} is selected twice"))),
        None => Ok(()),
    }
}
