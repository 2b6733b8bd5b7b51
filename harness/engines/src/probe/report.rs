//! What a probe found.

use std::fmt;

use cydiff_core::Case;
use cydiff_model::Dialect;
use serde::Serialize;

/// What [`probe`](super::probe()) learned of an engine.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Probe {
    /// The engine's name and version, as it gives them.
    pub engine: String,
    /// The dialect under which a campaign meets none of the gaps again.
    pub dialect: Dialect,
    /// In the order of their kinds.
    pub gaps: Vec<Gap>,
}

/// One way in which the engine departs from the dialect that the probe began with.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Gap {
    /// What sort of departure it is.
    pub kind: GapKind,
    /// The feature, function, form or setting, as a dialect file names it, or else the query.
    pub name: String,
    /// The query that showed it, and the engine's answer.
    pub evidence: String,
    #[serde(skip)]
    pub(super) witness: Option<Case>,
}

/// The sorts of [`Gap`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum GapKind {
    /// It refuses a feature.
    #[strum(serialize = "lacks")]
    Feature,
    /// It does not know a function.
    #[strum(serialize = "lacks functions")]
    Function,
    /// It seems to follow another ruling.
    #[strum(serialize = "follows")]
    Ruling,
    /// It rounds floats, or names errors otherwise.
    #[strum(serialize = "is compared with")]
    Comparison,
    /// It crashed or hung. Nothing is switched off for that.
    #[strum(serialize = "broke down on")]
    Breakdown,
    /// The probe ended early.
    #[strum(serialize = "was not probed for")]
    Unprobed,
    /// It refuses one form of a feature.
    #[strum(serialize = "lacks forms")]
    Form,
    /// It raised an error that is no refusal, or gave a wrong answer. Nothing is switched off for
    /// that.
    #[strum(serialize = "is at fault in")]
    Fault,
    /// It writes indexes and constraints otherwise than Neo4j.
    #[strum(serialize = "is sent")]
    Spelling,
}

impl GapKind {
    /// Its place in a report.
    pub(super) fn rank(self) -> Option<usize> {
        use GapKind::*;
        let order =
            [Feature, Form, Function, Comparison, Spelling, Ruling, Fault, Breakdown, Unprobed];
        order.iter().position(|kind| *kind == self)
    }
}

impl Probe {
    /// The cases that broke the engine, or got a wrong outcome from it under the first dialect. A
    /// campaign under the new dialect might not find them, so it reports these.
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
            if let kind @ (GapKind::Feature | GapKind::Form | GapKind::Function | GapKind::Fault) =
                gaps[0].kind
            {
                let mut names: Vec<_> = gaps.iter().map(|gap| &*gap.name).collect();
                names.dedup();
                write!(f, "\n  {kind} {}", names.join(", "))?;
            } else {
                gaps.iter().try_for_each(|gap| write!(f, "\n  {gap}"))?;
            }
        }
        Ok(())
    }
}
