//! One large graph for many reads.

use cydiff_core::{Case, Failure, Judge, Proceeding, Target};
use cydiff_model::Feature;

use crate::shrink::is_computed;

/// The set-up of the large graph that an engine still holds, if it holds one.
#[derive(Default)]
pub(crate) struct Held(Option<Vec<String>>);

impl Held {
    /// To be called whenever something else has had the engine.
    pub fn forget(&mut self) {
        self.0 = None;
    }

    /// As [`Proceeding::open`], but it builds no graph that is already there. The graph is still
    /// read back after the query, and a divergence is run again from an empty one.
    pub fn open<'a>(
        &mut self,
        judge: &'a Judge,
        case: &Case,
        engine: &mut dyn Target,
    ) -> Result<Proceeding<'a>, Failure> {
        let may_share =
            !case.is_history() && case.procedures.is_empty() && is_computed(&case.setup);
        let is_built = self.0.take().is_some_and(|held| may_share && held == case.setup);
        let start = if is_built { Proceeding::resume } else { Proceeding::open };
        let proceeding = start(judge, case, engine)?;
        let is_left = may_share && proceeding.has_outcome() && only_reads(&case.query);
        self.0 = is_left.then(|| case.setup.clone());
        Ok(proceeding)
    }
}

fn only_reads(query: &str) -> bool {
    use Feature::*;
    let updates = [Create, Insert, Merge, SetProperty, SetMap, SetLabels, DynamicProperties];
    cydiff_syntax::parse(query).is_ok_and(|statement| {
        let used = cydiff_syntax::features(&statement);
        !updates.iter().chain(&[Remove, Delete, DetachDelete]).any(|it| used.contains(it))
    })
}
