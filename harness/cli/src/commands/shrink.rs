//! `cydiff shrink`.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use cydiff_campaign::{Finding, Options};
use cydiff_core::{Case, Verdict};
use cydiff_generate::{Focus, Generator, Unstructured};
use cydiff_model::Dialect;
use serde::Serialize;
use strum::VariantNames;

use crate::engine::{Engine, EngineOptions, read_dialect};
use crate::exit::{Fatal, Result, Status};
use crate::fuzzing::{self, Store, text};
use crate::options::{CaseOptions, Format, FormatOptions};
use crate::{files, interrupt, output};

/// The generator reads far less than this.
const MOST_ARTIFACT_BYTES: u64 = 1 << 20;

const INPUT: &str = "A query (or - to read it from standard input), a .cypher file that holds one, \
    a .feature file, or an artifact of libFuzzer";

const EXAMPLES: &str = "\
Examples:
  cydiff shrink --engine mine --graph people.cypher 'MATCH (a)--(b)--(c) RETURN a.name, count(*)'
  cydiff shrink --engine mine report.feature
  cydiff shrink fuzz/artifacts/reads/crash-1a2b --out corpus/regressions

Exit status: 0 nothing diverges; 1 a divergence was shrunk, or no case reached a verdict.";

/// Shrink a case on which an engine is wrong, and save it as a scenario
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("query", |input| input.value_name("INPUT").help(INPUT)))]
pub struct Arguments {
    #[command(flatten)]
    case: CaseOptions,

    /// The folder to save findings in
    #[arg(long, value_name = "DIR", default_value = "findings")]
    out: PathBuf,

    /// The most times to run the engine for one case
    #[arg(long, value_name = "N", default_value_t = 5000)]
    runs: u64,

    #[command(flatten)]
    engine: EngineOptions,
    #[command(flatten)]
    format: FormatOptions,
}

#[derive(Default, Serialize)]
struct Shrunk {
    engine: String,
    agreed: usize,
    diverged: usize,
    inconclusive: usize,
    findings: Vec<Finding>,
}

/// Cases, each with the dialect that it names.
type Cases = Vec<(Case, Option<Dialect>)>;

pub fn run(arguments: Arguments) -> Result {
    let mut engine = arguments.engine.resolve("optimized")?;
    let given = engine.dialect.clone();
    let mut shrunk = Shrunk::default();
    let mut cases = arguments.cases(&given)?.into_iter().take_while(|_| !interrupt::requested());
    let ended = cases.try_for_each(|(case, dialect)| {
        engine.dialect = dialect.unwrap_or_else(|| given.clone());
        arguments.shrink(&case, &engine, &mut shrunk)
    });
    let Shrunk { agreed, diverged, inconclusive, findings, engine } = &shrunk;
    if arguments.format.format == Format::Json {
        output::print_json(&shrunk)?;
    } else {
        text::findings(findings, engine, &arguments.engine).iter().try_for_each(output::print)?;
        output::print(format_args!(
            "{agreed} agreed, {diverged} diverged, {inconclusive} inconclusive"
        ))?;
    }
    ended.map(|()| Status::success_if(*agreed > 0 && *diverged == 0))
}

impl Arguments {
    fn shrink(&self, case: &Case, engine: &Engine, shrunk: &mut Shrunk) -> Result<()> {
        let mut options = Options::default();
        options.shrink_runs = self.runs;
        let mut campaign = fuzzing::campaign(engine, options);
        campaign.judge = campaign.judge.patient();
        let mut target = engine.open()?;
        shrunk.engine = target.name().into();
        let judgement = campaign.judge.check(case, target.as_mut())?;
        match judgement.verdict {
            Verdict::Agree => shrunk.agreed += 1,
            Verdict::Diverge(_) => shrunk.diverged += 1,
            Verdict::Inconclusive(doubt) => {
                output::note(format_args!("inconclusive: {doubt}"));
                shrunk.inconclusive += 1;
            }
        }
        let Some(mut finding) = campaign.shrink(case, &judgement, target.as_mut()) else {
            return Ok(());
        };
        if shrunk.findings.iter().any(|known| known.scenario == finding.scenario) {
            return Ok(());
        }
        let saved = Store::new(&self.out, engine).save(&mut finding, &[]);
        shrunk.findings.push(finding);
        saved
    }

    fn cases(&self, dialect: &Dialect) -> Result<Cases> {
        let path = Path::new(&self.case.query);
        let mut case = self.case.read()?;
        let is_word = !self.case.query.contains(|next: char| next.is_whitespace() || next == '(');
        if path.is_file() || is_word && self.case.query != "-" {
            match path.extension().and_then(|extension| extension.to_str()) {
                Some("cypher" | "cql") => case.query = files::read_text(path)?,
                _ if !case.setup.is_empty() || !case.params.is_empty() => {
                    return Err(Fatal::usage("--graph and --params go with a query"));
                }
                Some("feature") => return feature(path),
                _ => return artifact(path, dialect),
            }
        }
        self.case.check_graph(&case, dialect)?;
        Ok(vec![(case, None)])
    }
}

fn feature(path: &Path) -> Result<Cases> {
    let text = files::read_text(path)?;
    let feature = cydiff_scenario::parse(&text).map_err(|error| Fatal::file(path, error))?;
    let read = |name: &str| {
        Dialect::built_in(name)
            .map_or_else(|| read_dialect(&path.with_file_name(name).to_string_lossy()), Ok)
    };
    let mut all = Vec::new();
    for scenario in &feature.scenarios {
        let (cases, dialect) = (scenario.cases(), scenario.dialect().map(read).transpose()?);
        if cases.is_empty() {
            let place = format!("{}:{}", path.display(), scenario.line);
            output::warning(format_args!(
                "{place}: skipped: no query, a named graph or an unknown step"
            ));
        }
        all.extend(cases.into_iter().map(|case| (case, dialect.clone())));
    }
    Ok(all)
}

/// An artifact does not say which target it came from, so it is read with each focus.
fn artifact(path: &Path, dialect: &Dialect) -> Result<Cases> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MOST_ARTIFACT_BYTES).read_to_end(&mut bytes))
        .map_err(|error| Fatal::file(path, error))?;
    let focuses = Focus::VARIANTS.iter().filter_map(|name| name.parse().ok());
    let case = |focus| Generator::new(dialect).focused(focus).case(&mut Unstructured::new(&bytes));
    Ok(focuses.map(|focus| (case(focus), None)).collect())
}
