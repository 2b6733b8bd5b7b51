//! The forms that a report is written in, and what they share.

mod bug;
mod cucumber;
mod drawing;
mod entries;
mod html;
mod junit;
mod markdown;

use crate::problem::counted;
use crate::{Command, Counts, Report};

impl Report {
    /// Such as "cydiff run on optimized".
    fn title(&self) -> String {
        let command = match self.command {
            Command::Run => "run",
            Command::Fuzz => "fuzz",
            Command::Gate => "gate",
        };
        let shard =
            if self.shard.count() > 1 { format!(", shard {}", self.shard) } else { String::new() };
        format!("cydiff {command} on {}{shard}", self.engine)
    }

    fn verdict(&self) -> &'static str {
        if self.passed() { "passed" } else { "failed" }
    }

    /// Why the command failed, where no scenario or finding says so.
    pub fn complaints(&self) -> Vec<String> {
        if let Some(gate) = &self.gate {
            return gate.objections.iter().map(ToString::to_string).collect();
        }
        let shortfall = match &self.campaign {
            Some(campaign) => campaign.shortfall(),
            None => {
                (self.counts.passed + self.counts.failed == 0).then(|| "nothing was tested".into())
            }
        };
        match self.gaps() {
            gaps if gaps.is_empty() => shortfall.into_iter().collect(),
            gaps => gaps,
        }
    }

    fn notes(&self) -> impl Iterator<Item = &String> {
        self.gate.iter().flat_map(|gate| &gate.notes)
    }

    /// The campaign's figures, by name.
    fn figures(&self) -> Vec<(&'static str, String)> {
        let Some(campaign) = &self.campaign else { return Vec::new() };
        let tally = &campaign.tally;
        let known = match tally.known_diverged.len() {
            0 => String::new(),
            known => format!(" ({known} known)"),
        };
        vec![
            ("Cases", tally.cases.to_string()),
            ("Agreed", tally.agreed.to_string()),
            ("Diverged", format!("{}{known}", tally.diverged)),
            ("Inconclusive", tally.inconclusive.to_string()),
            ("Non-empty", percent(tally.non_empty, tally.cases)),
            ("Findings", campaign.findings.len().to_string()),
            ("Seed", campaign.seed.to_string()),
            ("Seconds", format!("{:.1}", campaign.seconds)),
        ]
    }

    /// All that was neither a pass nor a failure, by reason.
    fn undecided(&self) -> Vec<String> {
        let skips = self.skips().into_iter();
        let skips = skips
            .map(|(why, count)| format!("{} skipped: {why}", counted(count as u64, "scenario")));
        let doubts = self.campaign.iter().flat_map(|campaign| &campaign.tally.doubts);
        let doubts =
            doubts.map(|(why, count)| format!("{} inconclusive: {why}", counted(*count, "case")));
        skips.chain(doubts).collect()
    }
}

impl Counts {
    /// The share that passed. A skipped scenario has not.
    fn rate(self) -> String {
        percent(self.passed, self.total())
    }
}

/// Rounded down, so that only all is 100%.
fn percent(part: u64, whole: u64) -> String {
    match (u128::from(part) * 1000).checked_div(whole.into()) {
        Some(tenths) => format!("{}.{}%", tenths / 10, tenths % 10),
        None => "–".into(),
    }
}

/// Text for XML or HTML, in an element or an attribute. A control character becomes `\u{…}`.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '&' | '<' | '>' | '"' | '\'' | '\n' | '\r' | '\t' => {
                escaped += &format!("&#{};", u32::from(character));
            }
            '\0'..' ' | '\u{7F}'..='\u{9F}' | '\u{FFFE}' | '\u{FFFF}' => {
                escaped.extend(character.escape_unicode())
            }
            _ => escaped.push(character),
        }
    }
    escaped
}
