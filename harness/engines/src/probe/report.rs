//! What a probe found.

use std::fmt;

use cydiff_core::Case;
use cydiff_model::Dialect;
use serde::Serialize;

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Probe {
    /// The engine's name and version, as it gives them.
    pub engine: String,
    /// The dialect under which a campaign meets none of the gaps again.
    pub dialect: Dialect,
    pub gaps: Vec<Gap>,
}

/// One way in which the engine departs from the dialect that the probe began with.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Gap {
    pub kind: GapKind,
    pub name: String,
    /// The query that showed it, and the engine's answer.
    pub evidence: String,
    #[serde(skip)]
    pub(super) witness: Option<Case>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum GapKind {
    #[strum(serialize = "lacks")]
    Feature,
    #[strum(serialize = "lacks functions")]
    Function,
    #[strum(serialize = "follows")]
    Ruling,
    #[strum(serialize = "is compared with")]
    Comparison,
    #[strum(serialize = "broke down on")]
    Breakdown,
    #[strum(serialize = "was not probed for")]
    Unprobed,
}

impl Probe {
    /// The cases that broke the engine, or got a wrong table from it under the first dialect. A
    /// campaign under the new dialect would not find them, so it reports these.
    pub fn witnesses(&self) -> impl Iterator<Item = &Case> {
        self.gaps.iter().filter_map(|gap| gap.witness.as_ref())
    }

    /// A dialect file, with the evidence in comments.
    pub fn to_yaml(&self) -> String {
        let title = format!("The dialect of {}, from `cydiff probe`.", self.engine);
        let comments = [title].into_iter().chain(self.gaps.iter().map(Gap::to_string));
        let is_plain = |c: char| {
            !c.is_control() && !matches!(c, '\u{2028}' | '\u{2029}' | '\u{FFFE}' | '\u{FFFF}')
        };
        let line =
            |comment: String| format!("# {}\n", comment.replace(|c| !is_plain(c), " ").trim_end());
        self.dialect.to_yaml() + "\n" + &comments.map(line).collect::<String>()
    }
}

impl fmt::Display for Gap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} ({})", self.kind, self.name, self.evidence)
    }
}

/// The names of what is lacking, and each other gap with its evidence.
impl fmt::Display for Probe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "probed {}", self.engine)?;
        if self.gaps.is_empty() {
            return f.write_str(": no gaps");
        }
        for gaps in self.gaps.chunk_by(|one, next| one.kind == next.kind) {
            if let kind @ (GapKind::Feature | GapKind::Function) = gaps[0].kind {
                let names: Vec<_> = gaps.iter().map(|gap| &*gap.name).collect();
                write!(f, "\n  {kind} {}", names.join(", "))?;
            } else {
                gaps.iter().try_for_each(|gap| write!(f, "\n  {gap}"))?;
            }
        }
        Ok(())
    }
}
