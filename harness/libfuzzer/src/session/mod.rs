//! One process of a fuzz target: its findings so far, and its counts.

use std::path::{Path, PathBuf};

use cydiff_campaign::{Campaign, Finding, Options, Sieve, Sifted};
use cydiff_core::Target;
use cydiff_generate::{Generator, Unstructured};

use crate::files;

/// libFuzzer gives a target no last word, so the counts are printed every so many cases.
const CASES_A_REPORT: u64 = 1000;

pub struct Session {
    generator: Generator,
    sieve: Sieve<'static>,
    /// Where new findings are saved, if they do not end the run.
    saves_in: Option<PathBuf>,
    counts: Counts,
}

#[derive(Default)]
struct Counts {
    agreed: u64,
    inconclusive: u64,
    known: u64,
    new: u64,
}

impl Session {
    pub fn open(
        dialect: &str,
        known: Option<&str>,
        keeps_going: bool,
        engine: &mut dyn Target,
    ) -> Result<Self, String> {
        let mut options = Options::default();
        options.refusals_are_gaps = true;
        let mut campaign = Campaign::new(files::dialect(dialect)?, options);
        if let Some(folder) = known {
            campaign.known_findings = files::known_cases(Path::new(folder))?;
        } else if keeps_going {
            return Err("CYDIFF_KEEP_GOING needs a folder for the findings: call `known`".into());
        }
        Ok(Self {
            generator: campaign.generator.clone(),
            sieve: Sieve::new(campaign, engine).map_err(|lost| lost.to_string())?,
            saves_in: known.filter(|_| keeps_going).map(PathBuf::from),
            counts: Counts::default(),
        })
    }

    /// Whether the engine is right. An error ends the run.
    pub fn run(&mut self, bytes: &[u8], engine: &mut dyn Target) -> Result<bool, String> {
        // `cydiff shrink` reads an artifact in just this way.
        let case = self.generator.case(&mut Unstructured::new(bytes));
        let sifted = self.sieve.sift(&case, engine).map_err(|lost| lost.to_string())?;
        match &sifted {
            Sifted::Agreed => self.counts.agreed += 1,
            Sifted::Known => self.counts.known += 1,
            Sifted::New(finding) => {
                self.counts.new += 1;
                self.announce(finding)?;
            }
            _ => self.counts.inconclusive += 1,
        }
        self.counts.report()?;
        Ok(matches!(sifted, Sifted::Agreed))
    }

    fn announce(&self, finding: &Finding) -> Result<(), String> {
        let Some(folder) = &self.saves_in else {
            return Err(format!("a new finding: {}\n\n{}", finding.title(), finding.scenario));
        };
        eprintln!("cydiff: saved {}", files::save(folder, finding)?.display());
        Ok(())
    }
}

impl Counts {
    fn report(&self) -> Result<(), String> {
        let Self { agreed, inconclusive, known, new } = *self;
        let cases = agreed + inconclusive + known + new;
        if !cases.is_multiple_of(CASES_A_REPORT) {
            return Ok(());
        }
        let counts = format!(
            "{cases} cases: {agreed} agreed, {inconclusive} inconclusive, {known} known, {new} new"
        );
        if agreed == 0 {
            return Err(format!("nothing is being tested, in {counts}"));
        }
        eprintln!("cydiff: {counts}");
        Ok(())
    }
}

#[cfg(test)]
mod tests;
