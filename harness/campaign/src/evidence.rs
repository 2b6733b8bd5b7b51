//! The tests that tie a divergence to a known finding, with no regard to its constructs.

use cydiff_core::{Case, Judgement, Target};
use itertools::Itertools;

use crate::explain::Explanation;
use crate::judges::Judges;
use crate::symptom::{Symptom, wording};
use crate::workaround::Workaround;
use crate::{Class, Finding};

pub(crate) struct Evidence<'a> {
    pub findings: &'a [Finding],
    pub judges: Judges<'a>,
}

impl Evidence<'_> {
    /// The position of the finding that accounts for a divergence.
    pub fn cause_of(
        &self,
        case: &Case,
        judgement: &Judgement,
        target: &mut dyn Target,
    ) -> Option<usize> {
        let sure = self.cause_at_a_glance(case, judgement);
        sure.or_else(|| self.by_workaround(case, judgement, target))
    }

    /// As far as that can be told without the engine.
    pub fn cause_at_a_glance(&self, case: &Case, judgement: &Judgement) -> Option<usize> {
        let symptom = Symptom::of(judgement)?;
        let found = self.by_error(judgement).or_else(|| self.by_explanation(case, judgement));
        found.filter(|&it| self.findings[it].cause.class.may_join(symptom.class))
    }

    pub fn by_error(&self, judgement: &Judgement) -> Option<usize> {
        let (symptom, wording) = (Symptom::of(judgement)?, wording(judgement));
        // Each refused form has a trigger of its own to learn, though the words be the same.
        let mut causes = self.findings.iter().map(|finding| &finding.cause);
        causes.position(|cause| {
            cause.class != Class::Unsupported
                && cause.has_the_error(symptom.class, &symptom.gist, &wording)
        })
    }

    /// Several faults may have had a hand in the answer, so they are tried together too.
    fn by_explanation(&self, case: &Case, judgement: &Judgement) -> Option<usize> {
        let observed = judgement.observed.as_ref().ok()?;
        let named = self.findings.iter().enumerate().filter_map(|(position, finding)| {
            Some((position, Explanation::named(finding.cause.explanation.as_ref()?)?))
        });
        let judge = self.judges.first;
        let named = named.collect_vec();
        let bearing = Explanation::bearing_on(judge, case, named);
        let all = bearing.iter().map(|(_, explanation)| *explanation).collect_vec();
        let alone =
            bearing.iter().find(|(_, it)| Explanation::predict(&[*it], judge, case, observed));
        let together = || all.len() > 1 && Explanation::predict(&all, judge, case, observed);
        alone.or_else(|| bearing.first().filter(|_| together())).map(|(position, _)| *position)
    }

    /// All the known workarounds are applied at once, which takes one run.
    fn by_workaround(
        &self,
        case: &Case,
        judgement: &Judgement,
        target: &mut dyn Target,
    ) -> Option<usize> {
        let class = Symptom::of(judgement)?.class;
        let (mut first, mut mended) = (None, case.clone());
        for workaround in Workaround::all().filter(|it| it.symptom.is_some()) {
            let is_its = |it: &Finding| {
                it.cause.telling_workaround() == Some(workaround.name)
                    && it.cause.class.may_join(class)
            };
            if let Some(position) = self.findings.iter().position(is_its)
                && let Some(next) = workaround.apply(&mended, self.judges.first)
            {
                (first, mended) = (first.or(Some((position, workaround))), next);
            }
        }
        let (position, workaround) = first?;
        workaround.has_helped(&mended, judgement, self.judges, target).then_some(position)
    }
}
