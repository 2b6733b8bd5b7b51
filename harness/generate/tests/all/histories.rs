//! Generated histories.

use std::collections::BTreeSet;

use cydiff_core::{Awkward, Case, Judge, NeutralSteps, Optimized, Step, Target, Verdict};
use cydiff_generate::{Focus, Generator};
use cydiff_model::{Dialect, Feature};

fn histories(generator: Generator, count: u64) -> impl Iterator<Item = Case> {
    let generator = generator.focused(Focus::Histories);
    (0..count).map(move |number| generator.numbered(15, number))
}

#[test]
fn right_engines_agree_on_nearly_all_and_diverge_on_none() {
    let (judge, dialect) = (Judge::default(), Dialect::default());
    let engines: [Box<dyn Target>; 2] =
        [Box::new(Optimized::new(dialect.clone())), Box::new(Awkward::new(dialect.clone(), 1))];
    for mut engine in engines {
        let mut agreed = 0;
        for case in histories(Generator::new(&dialect), 300) {
            let verdict = judge.check(&case, engine.as_mut()).unwrap().verdict;
            assert!(!matches!(verdict, Verdict::Diverge(_)), "{}: {case:#?}", engine.name());
            agreed += usize::from(verdict == Verdict::Agree);
        }
        assert!(agreed >= 290, "{}: {agreed}", engine.name());
    }
}

#[test]
fn they_use_the_kinds_of_step_that_the_dialect_has_and_no_other() {
    let used = |dialect: &Dialect| -> BTreeSet<Feature> {
        let steps = histories(Generator::new(dialect), 300).flat_map(|case| case.steps);
        steps.filter_map(|step| step.feature()).collect()
    };
    let mut dialect = Dialect::default();
    let all = used(&dialect);
    assert_eq!(all.len(), 5, "{all:?}");
    dialect.lacks.extend(all);
    assert_eq!(used(&dialect), BTreeSet::new());
}

#[test]
fn an_engines_own_steps_are_scattered_only_when_given() {
    let own = [Step::Neutral("CHECKPOINT".into()), Step::Prefix("PROFILE".into()), Step::Restart];
    let count = |generator| {
        let steps: Vec<_> = histories(generator, 100).flat_map(|case| case.steps).collect();
        own.iter().filter(|step| steps.contains(step)).count()
    };
    let (plain, mut neutral) = (Generator::new(&Dialect::default()), NeutralSteps::default());
    (neutral.statements, neutral.prefixes) = (vec!["CHECKPOINT".into()], vec!["PROFILE".into()]);
    neutral.restart = true;
    assert_eq!((count(plain.clone()), count(plain.scattering(neutral))), (0, 3));
}
