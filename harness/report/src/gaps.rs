//! The gaps of an engine: the parts of the language on which a report says nothing.

use cydiff_campaign::ProbedGap;
use cydiff_model::{Dialect, ErrorStrictness};
use itertools::Itertools;

use crate::{Report, counted};

impl Report {
    /// What the dialect leaves out or compares loosely, in a few lines.
    pub fn dialect_gaps(&self) -> Vec<String> {
        let gaps = gaps_of(&self.dialect).into_iter().chunk_by(|(kind, _)| *kind);
        let lines = gaps
            .into_iter()
            .map(|(kind, gaps)| format!("{kind} {}", gaps.map(|(_, name)| name).join(", ")));
        let probed = self.probed().filter_map(|gap| match &*gap.kind {
            "ruling" => Some(format!("follows {}", gap.name)),
            "unprobed" => Some(format!("was not probed for {}", gap.name)),
            _ => None,
        });
        lines.chain(probed).collect()
    }

    /// Each of the dialect's gaps on its own, such as "lacks xor".
    pub(crate) fn gap_names(&self) -> Vec<String> {
        gaps_of(&self.dialect).iter().map(|(kind, name)| format!("{kind} {name}")).collect()
    }

    /// The dialect's gaps, and what the engine refused or said that it does not support.
    pub(crate) fn untested(&self) -> Vec<String> {
        let unsupported = self.campaign.iter().flat_map(|campaign| &campaign.tally.unsupported);
        let unsupported = unsupported
            .map(|(gist, count)| format!("{} unsupported: {gist}", counted(*count, "case")));
        let refused = self.campaign.iter().flat_map(|campaign| &campaign.refusals);
        let refused =
            refused.map(|it| format!("{} refused: {}", counted(it.hits, "case"), it.title()));
        self.dialect_gaps().into_iter().chain(refused).chain(unsupported).collect()
    }

    pub(crate) fn probed(&self) -> impl Iterator<Item = &ProbedGap> {
        self.campaign.iter().flat_map(|campaign| &campaign.gaps)
    }
}

/// The kind and the name of each gap, such as `lacks` and `xor`.
fn gaps_of(dialect: &Dialect) -> Vec<(&'static str, String)> {
    let features = dialect.lacks.iter().map(|feature| ("lacks", feature.to_string()));
    let forms = dialect.lacks_forms.iter().map(|form| ("lacks forms", form.to_string()));
    let functions = dialect.lacks_functions.iter().map(|name| ("lacks functions", name.clone()));
    let errors = match dialect.comparison.errors {
        Some(ErrorStrictness::Any) => Some("with any error passing for any other".into()),
        Some(ErrorStrictness::Kind) => Some("on the kinds of errors alone".into()),
        Some(ErrorStrictness::Exact) | None => None,
    };
    let floats =
        dialect.comparison.float_digits.map(|digits| format!("on {digits} digits of a float"));
    let loosely = errors.into_iter().chain(floats).map(|how| ("is compared", how));
    features.chain(forms).chain(functions).chain(loosely).collect()
}
