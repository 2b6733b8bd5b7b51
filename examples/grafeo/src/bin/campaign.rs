//! Usage: campaign SEED SECONDS FOLDER
//!
//! A plain campaign in this process, to compare the fuzz target with.

use std::error::Error;
use std::path::Path;
use std::time::Duration;
use std::{env, fs};

use cydiff_campaign::{Campaign, Options};
use cydiff_grafeo::Grafeo;
use cydiff_model::Dialect;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, seed, seconds, folder] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: campaign SEED SECONDS FOLDER".into());
    };
    let mut options = Options::default();
    (options.seed, options.cases) = (seed.parse()?, None);
    options.time = Some(Duration::from_secs(seconds.parse()?));
    // As `cydiff fuzz --time` has them.
    (options.steer, options.refusals_are_gaps) = (true, true);
    let campaign = Campaign::new(Dialect::from_yaml(&fs::read_to_string("grafeo.yaml")?)?, options);
    let summary = campaign.run(&|| Ok(Box::new(Grafeo::default())), &mut ());
    fs::create_dir_all(folder)?;
    for (number, finding) in summary.findings.iter().enumerate() {
        fs::write(Path::new(folder).join(format!("{number}.feature")), &finding.scenario)?;
    }
    println!("{} cases, {} findings", summary.tally.cases, summary.findings.len());
    Ok(())
}
