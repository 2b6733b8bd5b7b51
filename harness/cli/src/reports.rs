//! Showing a report, writing it to the files that were asked for, and its exit status.

use std::path::{Path, PathBuf};

use cydiff_report::Report;

use crate::engine::EngineOptions;
use crate::exit::{Fatal, Result, Status, both};
use crate::fuzzing::index::ShowOptions;
use crate::options::Format;
use crate::{files, output, results};

const STANDARD_OUTPUT: &str = "-";

#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Reports (a FILE of - is standard output)")]
pub struct ReportOptions {
    /// What `--format json` prints, and `cydiff merge` reads
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,

    /// JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,

    /// Cucumber JSON
    #[arg(long, value_name = "FILE")]
    cucumber: Option<PathBuf>,

    /// A Markdown summary for a pull request
    #[arg(long, value_name = "FILE")]
    markdown: Option<PathBuf>,

    /// One HTML page that needs no other file
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,

    /// Each finding and failed scenario as a bug report, ready to paste
    #[arg(long, value_name = "FILE")]
    bug_reports: Option<PathBuf>,
}

type Writer = fn(&Report) -> String;

impl ReportOptions {
    fn wanted(&self) -> impl Iterator<Item = (&Path, Writer)> {
        let writers: [(_, Writer); 6] = [
            (&self.json, Report::to_json),
            (&self.junit, Report::to_junit),
            (&self.cucumber, Report::to_cucumber_json),
            (&self.markdown, Report::to_markdown),
            (&self.html, Report::to_html),
            (&self.bug_reports, Report::to_bug_reports),
        ];
        writers.into_iter().filter_map(|(path, writer)| Some((path.as_deref()?, writer)))
    }

    /// Refuses, before any work is done, what could not be written after it.
    pub fn check(&self, format: Format) -> Result<()> {
        let mut taken =
            Vec::from_iter((format == Format::Json).then_some(Path::new(STANDARD_OUTPUT)));
        for (path, _) in self.wanted() {
            if taken.contains(&path) {
                return Err(Fatal::file(path, "only one report can be written there"));
            } else if path != STANDARD_OUTPUT {
                files::check_writable(path)?;
            }
            taken.push(path);
        }
        Ok(())
    }

    /// Prints text for people, on standard error if a report has standard output.
    pub fn print(&self, blocks: impl IntoIterator<Item = String>) -> Result<()> {
        if self.wanted().any(|(path, _)| path == STANDARD_OUTPUT) {
            blocks.into_iter().for_each(output::note);
            return Ok(());
        }
        blocks.into_iter().try_for_each(output::print)
    }

    /// One that cannot be written does not keep the others from it.
    pub fn write(&self, report: &Report) -> Result<()> {
        let results = self.wanted().map(|(path, writer)| match path == STANDARD_OUTPUT {
            true => output::print_raw(writer(report)).map(drop),
            false => files::write_atomically(path, &(writer(report) + "\n")),
        });
        results.reduce(both).unwrap_or(Ok(()))
    }

    /// Prints the report and writes its files. `engine` is how a replay reaches the engine.
    pub fn conclude(
        &self,
        report: &Report,
        engine: &EngineOptions,
        show: &ShowOptions,
        format: Format,
    ) -> Result {
        let printed = match format {
            Format::Json => output::print_raw(report.to_json()).map(drop),
            Format::Text => self.print(results::blocks(report, engine, show)),
        };
        if report.gate.is_none() || format == Format::Json {
            report.complaints().iter().for_each(output::error);
        }
        both(printed, self.write(report))?;
        Ok(match report.unreachable {
            Some(_) => Status::Unreachable,
            None if !report.unreadable.is_empty() => Status::Usage,
            None => Status::success_if(report.passed()),
        })
    }
}
