//! `cydiff faults`.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use cydiff_campaign::{Campaign, Fault, Finding, Options, StateFault};
use cydiff_core::Target;
use cydiff_model::Dialect;
use cydiff_report::counted;
use serde::Serialize;

use crate::exit::{Fatal, Result, Status};
use crate::options::{Format, FormatOptions};
use crate::output::{self, GREEN, RED, paint};
use crate::{interrupt, threads};

const EXAMPLES: &str = "\
Examples:
  cydiff faults --list
  cydiff faults                       The cases needed to find each fault, on five seeds
  cydiff faults --triage --seeds 1    Also how small and how few the findings are
  cydiff faults --kind state          Only those that need a history
  cydiff faults xor-null-is-false --seed 100 --seeds 20

Exit status: 0 each fault was found on each seed; 1 one was not.";

/// List the planted faults, and measure how many cases it takes to find each
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The faults to take [default: all]
    #[arg(value_name = "NAME", value_parser = fault)]
    faults: Vec<Planted>,

    /// Take only the faults of one kind
    #[arg(long, conflicts_with = "faults")]
    kind: Option<Kind>,

    /// Only list them
    #[arg(long)]
    list: bool,

    /// The first seed
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,

    /// How many seeds to measure on
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    seeds: u16,

    /// Give up after this many cases
    #[arg(long, value_name = "N", default_value_t = 30_000)]
    cases: u64,

    /// Also run each campaign in full, as on an unknown fault, and measure its findings
    #[arg(long, conflicts_with = "list")]
    triage: bool,

    /// How many campaigns to run at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    #[command(flatten)]
    format: FormatOptions,
}

#[derive(clap::ValueEnum, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Kind {
    /// Those that one query shows
    Query,
    /// Those that only a history shows
    State,
}

#[derive(Clone, Copy)]
enum Planted {
    Query(&'static Fault),
    State(&'static StateFault),
}

impl Planted {
    fn all() -> impl Iterator<Item = Self> {
        Fault::all().map(Self::Query).chain(StateFault::all().map(Self::State))
    }

    /// Its row, with nothing measured.
    fn row(self) -> Row {
        let (name, symptom, kind) = match self {
            Self::Query(fault) => (fault.name(), fault.symptom(), Kind::Query),
            Self::State(fault) => (fault.name(), fault.symptom(), Kind::State),
        };
        let (cases, findings, nodes, characters, statements) = Default::default();
        Row { name, symptom, kind, cases, findings, nodes, characters, statements }
    }

    fn plant(self) -> Box<dyn Target> {
        match self {
            Self::Query(fault) => Box::new(fault.plant(Dialect::default())),
            Self::State(fault) => Box::new(fault.plant(Dialect::default())),
        }
    }
}

#[derive(Serialize)]
struct Row {
    name: &'static str,
    symptom: &'static str,
    kind: Kind,
    /// For each seed, the cases up to the first divergence.
    cases: Vec<Option<u64>>,
    /// For each seed, how many findings there were.
    findings: Vec<u64>,
    /// For each finding, the size of its graph and of its query.
    nodes: Vec<u64>,
    characters: Vec<u64>,
    /// For each finding, its statements with those of the set-up.
    statements: Vec<u64>,
}

#[derive(Serialize)]
struct Measured {
    seeds: Vec<u64>,
    faults: Vec<Row>,
    /// The pairs of a fault and a seed with no divergence. They count as more than all others.
    missed: usize,
    median_cases: Option<u64>,
    most_cases: Option<u64>,
    median_findings: Option<u64>,
    median_nodes: Option<u64>,
    median_characters: Option<u64>,
}

fn fault(name: &str) -> Result<Planted, String> {
    let name = name.trim_start_matches("faulty:");
    Planted::all().find(|it| it.row().name == name).ok_or("see `cydiff faults --list`".into())
}

/// The ends of a transaction, and other steps that begin with a colon, are none.
fn statements(finding: &Finding) -> u64 {
    let all = finding.setup.iter().chain(&finding.steps).chain([&finding.query]);
    all.filter(|text| !text.starts_with(':')).count() as u64
}

pub fn run(mut arguments: Arguments) -> Result {
    if arguments.faults.is_empty() {
        let is_wanted = |it: &Planted| arguments.kind.is_none_or(|kind| kind == it.row().kind);
        arguments.faults = Planted::all().filter(is_wanted).collect();
    }
    let count = if arguments.list { 0 } else { arguments.seeds.into() };
    let seeds: Vec<u64> = (0..count).map(|offset| arguments.seed.wrapping_add(offset)).collect();
    let measured = Measured::of(arguments.rows(&seeds)?, seeds);
    if interrupt::requested() {
        return Err(Fatal::new(Status::Failed, "stopped before all was measured"));
    }
    match arguments.format.format {
        Format::Json => output::print_json(&measured)?,
        Format::Text => measured.lines().iter().try_for_each(output::print)?,
    }
    Ok(Status::success_if(measured.missed == 0))
}

impl Arguments {
    fn rows(&self, seeds: &[u64]) -> Result<Vec<Row>> {
        let needed = self.each(seeds, "seeds", |&seed| self.cases_to_find(seed))?;
        let row = |(position, fault): (usize, &Planted)| Row {
            cases: needed.iter().map(|of_seed| of_seed[position]).collect(),
            ..fault.row()
        };
        let mut rows: Vec<Row> = self.faults.iter().enumerate().map(row).collect();
        let runs = (0..rows.len()).flat_map(|row| seeds.iter().map(move |&seed| (row, seed)));
        let runs: Vec<_> = runs.filter(|_| self.triage).collect();
        let summaries = self.each(&runs, "campaigns", |&(row, seed)| {
            self.campaign(seed).run(&|| Ok(self.faults[row].plant()), &mut ())
        })?;
        for ((row, _), summary) in runs.into_iter().zip(summaries) {
            let (row, findings) = (&mut rows[row], summary.findings);
            row.statements.extend(findings.iter().map(statements));
            row.findings.push(findings.len() as u64);
            row.nodes.extend(findings.iter().map(|found| found.graph.nodes.len() as u64));
            row.characters.extend(findings.iter().map(|found| found.query.chars().count() as u64));
        }
        Ok(rows)
    }

    fn cases_to_find(&self, seed: u64) -> Vec<Option<u64>> {
        let (campaign, mut of_query, mut of_state) = (self.campaign(seed), Vec::new(), Vec::new());
        self.faults.iter().for_each(|fault| match *fault {
            Planted::Query(fault) => of_query.push(fault),
            Planted::State(fault) => of_state.push(fault),
        });
        let mut of_query = campaign.cases_to_find(&of_query).into_iter();
        let mut of_state = campaign.cases_to_find_in_state(&of_state).into_iter();
        let next = |fault: &Planted| match fault {
            Planted::Query(_) => of_query.next().flatten(),
            Planted::State(_) => of_state.next().flatten(),
        };
        self.faults.iter().map(next).collect()
    }

    fn campaign(&self, seed: u64) -> Campaign<'static> {
        let mut options = Options::default();
        // With explanations, a planted fault would be grouped by its own name.
        (options.seed, options.cases, options.explain) = (seed, Some(self.cases), false);
        let mut campaign = Campaign::new(Dialect::default(), options);
        campaign.interrupt = Some(interrupt::flag());
        campaign
    }

    /// Shares the items among the jobs, and gives the results in order.
    fn each<T: Sync, R: Send>(
        &self,
        items: &[T],
        unit: &'static str,
        work: impl Fn(&T) -> R + Sync,
    ) -> Result<Vec<R>> {
        let (next, bar) = (AtomicUsize::new(0), output::progress_bar(items.len() as u64, unit));
        let job = || {
            let positions = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            let done = positions.map_while(|position| Some((position, work(items.get(position)?))));
            done.inspect(|_| bar.inc(1)).collect::<Vec<_>>()
        };
        let count = self.jobs.or(thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
        let jobs = std::iter::repeat_n(job, count.min(items.len()));
        let mut results: Vec<_> = threads::in_parallel(jobs)?.into_iter().flatten().collect();
        results.sort_by_key(|(position, _)| *position);
        Ok(results.into_iter().map(|(_, result)| result).collect())
    }
}

impl Measured {
    fn of(faults: Vec<Row>, seeds: Vec<u64>) -> Self {
        let cases = || faults.iter().flat_map(|row| row.cases.iter().copied());
        let median_of =
            |field: fn(&Row) -> &Vec<u64>| median(faults.iter().flat_map(field).copied());
        Self {
            missed: cases().filter(Option::is_none).count(),
            median_cases: median(cases().map(|needed| needed.unwrap_or(u64::MAX)))
                .filter(|&cases| cases < u64::MAX),
            most_cases: cases().flatten().max(),
            median_findings: median_of(|row| &row.findings),
            median_nodes: median_of(|row| &row.nodes),
            median_characters: median_of(|row| &row.characters),
            seeds,
            faults,
        }
    }

    fn lines(&self) -> Vec<String> {
        let width = self.faults.iter().map(|row| row.name.len()).max().unwrap_or(0);
        let shown = |number: Option<u64>| number.map_or("-".into(), |number| number.to_string());
        let line = |row: &Row| {
            let cases: String =
                row.cases.iter().map(|&cases| format!("{:>6}", shown(cases))).collect();
            let findings = median(row.findings.iter().copied())
                .map(|count| format!("{:>13}", counted(count, "finding")));
            format!("{:width$}{cases}{}  {}", row.name, findings.unwrap_or_default(), row.symptom)
        };
        let mut lines: Vec<_> = self.faults.iter().map(line).collect();
        if !self.seeds.is_empty() {
            lines.push(format!(
                "\n{} on {}: {}; cases to find one: median {}, most {}",
                counted(self.faults.len() as u64, "fault"),
                counted(self.seeds.len() as u64, "seed"),
                paint(
                    if self.missed == 0 { GREEN } else { RED }.bold(),
                    format_args!("{} missed", self.missed)
                ),
                shown(self.median_cases),
                shown(self.most_cases),
            ));
        }
        lines.extend(self.median_findings.map(|findings| {
            format!(
                "medians: {} a fault, each of {} and {}",
                counted(findings, "finding"),
                counted(self.median_nodes.unwrap_or(0), "node"),
                counted(self.median_characters.unwrap_or(0), "character"),
            )
        }));
        lines
    }
}

/// The upper one of an even number.
fn median(numbers: impl Iterator<Item = u64>) -> Option<u64> {
    let mut numbers: Vec<_> = numbers.collect();
    numbers.sort_unstable();
    numbers.get(numbers.len() / 2).copied()
}
