//! One job's `cucumber` pipeline: our parser's scenarios, its runner, and a writer of results.

use std::cell::RefCell;
use std::convert::Infallible;
use std::panic;
use std::rc::Rc;
use std::sync::mpsc::Sender;
use std::time::Instant;

use cucumber::event::{self, Hook, Info, ScenarioFinished, StepError};
use cucumber::{Cucumber, Event, cli, gherkin, parser, runner, step, writer};
use cydiff_scenario::{Halt, Step};
use futures::FutureExt;
use futures::future::{LocalBoxFuture, ready};
use futures::stream::{self, Iter};
use regex::Regex;

use super::job::{Job, Play};
use super::select::Entry;

/// How a scenario went.
#[derive(Default)]
pub struct Played {
    pub position: usize,
    pub halt: Option<Halt>,
    pub steps_passed: usize,
    pub seconds: f64,
}

pub fn run(job: Job, entries: Vec<Entry>, results: Sender<Played>) {
    let (job, entries) = (Rc::new(RefCell::new(job)), Rc::<[Entry]>::from(entries));
    let recorder = Recorder {
        entries: entries.clone(),
        results,
        played: Played::default(),
        since: Instant::now(),
    };
    let listed = entries.clone();
    // A session knows the wordings, and fails a step that has none of them.
    let any_step = Regex::new("").expect("the empty pattern is valid");
    let runner = runner::Basic::default()
        .max_concurrent_scenarios(1)
        .given(any_step, perform)
        .before(move |_, _, scenario, world: &mut World| {
            let play = job.borrow_mut().begin(&listed[scenario.span.start]);
            settle(play.map(|play| world.0 = Some((job.clone(), play))))
        })
        .after(|_, _, _, finished, world| {
            let Some(World(Some((job, play)))) = world else { return settle(Ok(())) };
            job.borrow_mut().clean_up(play);
            let has_passed = matches!(finished, ScenarioFinished::StepPassed);
            settle(if has_passed { play.finish() } else { Ok(()) })
        });
    let cucumber = Cucumber::<_, _, _, _, _>::custom(Parsed, runner, recorder).with_default_cli();
    futures::executor::block_on(cucumber.run(&*entries));
}

struct World(Option<(Rc<RefCell<Job>>, Play)>);

impl cucumber::World for World {
    type Error = Infallible;

    async fn new() -> Result<Self, Infallible> {
        Ok(Self(None))
    }
}

fn perform(world: &mut World, context: step::Context) -> LocalBoxFuture<'_, ()> {
    let Some((job, play)) = &mut world.0 else { return settle(Err(Halt::Stopped)) };
    let gherkin::Step { value, docstring, table, .. } = context.step;
    let mut step = Step::default();
    (step.text, step.doc_string) = (value, docstring);
    step.table = table.map(|table| table.rows).unwrap_or_default();
    settle(job.borrow_mut().perform(play, &step))
}

/// Cucumber's steps and hooks fail by unwinding.
fn settle(result: Result<(), Halt>) -> LocalBoxFuture<'static, ()> {
    result.unwrap_or_else(|halt| panic::resume_unwind(Box::new(halt)));
    ready(()).boxed_local()
}

/// Hands cucumber the scenarios that our own reader has expanded, in place of its parser's.
struct Parsed;

impl cucumber::Parser<&[Entry]> for Parsed {
    type Cli = cli::Empty;
    type Output = Iter<std::array::IntoIter<parser::Result<gherkin::Feature>, 1>>;

    fn parse(self, entries: &[Entry], _: cli::Empty) -> Self::Output {
        let scenarios = entries.iter().enumerate().map(|(index, Entry { scenario, .. })| {
            let steps = scenario.steps.iter().map(gherkin_step).collect();
            (gherkin::Scenario::builder().keyword("Scenario".into()).name(scenario.title()))
                .steps(steps)
                // Events carry nothing of ours, so the span leads back to the entry.
                .span(gherkin::Span { start: index, end: index })
                .build()
        });
        let feature = gherkin::Feature::builder().keyword("Feature".into()).name(String::new());
        stream::iter([Ok(feature.scenarios(scenarios.collect()).build())])
    }
}

/// A step's keyword does not matter, so each is a `Given`.
fn gherkin_step(step: &Step) -> gherkin::Step {
    (gherkin::Step::builder().keyword(step.keyword.clone()).ty(gherkin::StepType::Given))
        .value(step.text.clone())
        .docstring(step.doc_string.clone())
        .table(Some(gherkin::Table::builder().rows(step.table.clone()).build()))
        .build()
}

struct Recorder {
    entries: Rc<[Entry]>,
    results: Sender<Played>,
    played: Played,
    since: Instant,
}

impl cucumber::Writer<World> for Recorder {
    type Cli = cli::Empty;

    async fn handle_event(
        &mut self,
        event: parser::Result<Event<event::Cucumber<World>>>,
        _: &cli::Empty,
    ) {
        if let Ok(event::Cucumber::Feature(_, event::Feature::Scenario(scenario, event))) =
            event.map(Event::into_inner)
        {
            self.record(self.entries[scenario.span.start].position, event.event);
        }
    }
}

/// Scenarios run one at a time, so their events do not mingle.
impl writer::Normalized for Recorder {}

impl Recorder {
    fn record(&mut self, position: usize, event: event::Scenario<World>) {
        use event::{Scenario, Step};
        match event {
            Scenario::Step(_, Step::Passed(..)) => self.played.steps_passed += 1,
            Scenario::Step(_, Step::Failed(.., StepError::Panic(payload)))
            | Scenario::Hook(_, Hook::Failed(_, payload)) => {
                self.played.halt = Some(halt(&payload))
            }
            Scenario::Step(_, Step::Skipped | Step::Failed(..)) => {
                self.played.halt = Some(Halt::failed("unknown step"));
            }
            Scenario::Finished => {
                let since = std::mem::replace(&mut self.since, Instant::now());
                let seconds = since.elapsed().as_secs_f64();
                // Nobody listens once the run has been abandoned.
                let _ = self.results.send(Played {
                    position,
                    seconds,
                    ..std::mem::take(&mut self.played)
                });
            }
            _ => {}
        }
    }
}

fn halt(payload: &Info) -> Halt {
    let text = payload.downcast_ref::<String>().map(String::as_str);
    let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
    payload.downcast_ref().cloned().unwrap_or_else(|| Halt::failed(format!("panicked: {text}")))
}
