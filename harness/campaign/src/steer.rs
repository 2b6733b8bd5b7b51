//! Steering: passing over cases that would only show a known fault again.
//!
//! A trigger is a rough sign, and other faults may need the same constructs. So the campaign
//! measures how much each trigger raises the chance of its own symptom, and passes over cases in
//! proportion. Some always run, which keeps the measure fresh.

use crate::profile::Constructs;
use crate::symptom::Symptom;
use crate::trigger::Trigger;

/// A trigger that raises the chance of its symptom by less is not avoided.
const LEAST_LIFT: f64 = 0.1;
/// The share of its cases that are passed over is so many times a trigger's lift, up to a limit.
const SHARE_PER_LIFT: f64 = 2.5;
const MOST_SHARE: f64 = 0.9;

#[derive(Default)]
pub(crate) struct Steering {
    hazards: Vec<Hazard>,
}

/// A trigger, and how the cases with it and without it have fared.
struct Hazard {
    trigger: Trigger,
    with: Rate,
    without: Rate,
}

#[derive(Default)]
struct Rate {
    cases: f64,
    hits: f64,
}

impl Rate {
    fn value(&self) -> f64 {
        self.hits / self.cases.max(1.0)
    }
}

impl Steering {
    pub fn is_idle(&self) -> bool {
        self.hazards.is_empty()
    }

    /// A trigger is taken to be a strong one until its cases show otherwise.
    pub fn avoid(&mut self, trigger: Trigger) {
        let with = Rate { cases: 4.0, hits: 2.0 };
        self.hazards.push(Hazard { trigger, with, without: Rate::default() });
    }

    /// Whether to pass over the case with this number and these constructs.
    pub fn avoids(&self, number: u64, constructs: &Constructs) -> bool {
        let held = self.hazards.iter().filter(|it| it.trigger.is_held_by(constructs));
        let lift = held.map(|it| it.with.value() - it.without.value()).fold(0.0, f64::max);
        // The multiples of the golden ratio spread evenly between 0 and 1.
        let lot = number.wrapping_mul(0x9E37_79B9_7F4A_7C15) as f64 / u64::MAX as f64;
        lift >= LEAST_LIFT && lot < (lift * SHARE_PER_LIFT).min(MOST_SHARE)
    }

    /// Learns from a case that ran.
    pub fn observe(&mut self, constructs: &Constructs, symptom: Option<&Symptom>) {
        for Hazard { trigger, with, without } in &mut self.hazards {
            let rate = if trigger.is_held_by(constructs) { with } else { without };
            rate.cases += 1.0;
            rate.hits += f64::from(symptom.is_some_and(|it| it.is_akin(&trigger.symptom)));
        }
    }
}
