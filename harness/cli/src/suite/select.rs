//! Choosing the scenarios of a run.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use cucumber::gherkin::tagexpr::TagOperation;
use cucumber::tag::Ext;
use cydiff_report::{ScenarioResult, Unreadable, digest};
use cydiff_scenario::{Feature, Scenario};

use super::Suite;
use super::source::Source;

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Filters")]
pub struct Filters {
    /// Run only the scenarios whose name, feature or file holds this text, in any case. Repeat it
    /// for several
    #[arg(long, value_name = "TEXT")]
    name: Vec<String>,

    /// Run only the scenarios whose tags match, such as '@slow and not @temporal'
    #[arg(long, alias = "tag", value_name = "EXPRESSION", value_parser = tag_expression)]
    tags: Option<Tags>,
}

/// The empty expression, which is `None`, holds of every scenario.
#[derive(Clone)]
struct Tags(Option<TagOperation>);

/// A lone word needs no `@`.
fn tag_expression(text: &str) -> Result<Tags, &'static str> {
    let operation = match text.trim() {
        "" => return Ok(Tags(None)),
        word if !word.contains([' ', '(', ')']) => {
            Ok(TagOperation::Tag(word.trim_start_matches('@').into()))
        }
        expression => expression.parse(),
    };
    let operation =
        operation.map_err(|_| "expected @tags joined by `and`, `or`, `not` and brackets");
    operation.map(Some).map(Tags)
}

impl Filters {
    fn admit(&self, result: &ScenarioResult) -> bool {
        let is_named = |wanted: &String| {
            let texts = [&result.name, &result.feature, &result.file];
            texts.iter().any(|text| text.to_lowercase().contains(&wanted.to_lowercase()))
        };
        (self.name.is_empty() || self.name.iter().any(is_named))
            && self.tags.iter().flat_map(|tags| &tags.0).all(|tags| tags.eval(&result.tags))
    }
}

/// A scenario to play.
pub struct Entry {
    /// Of its result in the selection.
    pub position: usize,
    pub scenario: Scenario,
    pub source: Arc<Source>,
}

/// One shard's scenarios.
#[derive(Default)]
pub struct Selection {
    pub entries: Vec<Entry>,
    pub results: Vec<ScenarioResult>,
    pub unreadable: Vec<Unreadable>,
    /// One for each scenario of any shard.
    pub digests: Vec<String>,
}

impl Selection {
    pub fn of(suite: &Suite) -> Self {
        let built_in = Source::built_in().filter(|_| suite.built_in).map(Ok);
        let on_disk = suite.paths.iter().flat_map(|path| Source::under(&suite.base, path));
        let mut seen = HashSet::new();
        let sources = (built_in.chain(on_disk))
            .filter(|source| source.as_ref().map_or(true, |source| seen.insert(source.identity())));

        let mut selection = Self::default();
        for read in sources.map(|source| source.and_then(read)) {
            match read {
                Ok((source, feature)) => selection.add(suite, source.into(), feature),
                Err(unreadable) => selection.unreadable.push(unreadable),
            }
        }
        selection
    }

    fn add(&mut self, suite: &Suite, source: Arc<Source>, feature: Feature) {
        let mut uses = HashMap::new();
        for scenario in feature.scenarios {
            let mut result = ScenarioResult::new(&scenario);
            (result.file, result.area) = (source.label.clone(), source.area.clone());
            (result.feature, result.number) = (feature.name.clone(), self.digests.len() as u64);
            match *uses.entry(result.name.clone()).and_modify(|count| *count += 1).or_insert(1) {
                1 => {}
                count => result.name += &format!(" (repeat {count})"),
            }
            if !suite.filters.admit(&result) {
                continue;
            }
            self.digests.push(content_digest(&scenario));
            if suite.shard.holds(result.number) {
                let (position, source) = (self.results.len(), source.clone());
                self.entries.push(Entry { position, scenario, source });
                self.results.push(result);
            }
        }
    }
}

fn read(source: Source) -> Result<(Source, Feature), Unreadable> {
    let unreadable = |error| Unreadable { file: source.label.clone(), error };
    let text = source.text().map_err(|fatal| unreadable(fatal.to_string()))?;
    let feature = cydiff_scenario::parse(&text)
        .map_err(|error| unreadable(format!("{}: {error}", source.label)))?;
    Ok((source, feature))
}

/// It leaves out the path, which may differ from machine to machine.
fn content_digest(scenario: &Scenario) -> String {
    let steps = (scenario.steps.iter())
        .flat_map(|step| step.table.iter().flatten().chain(&step.doc_string).chain([&step.text]));
    digest(steps.chain(&scenario.tags).chain([&scenario.name]))
}
