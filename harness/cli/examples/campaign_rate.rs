//! What judging costs: a campaign on an outside engine, against a plain replay of its statements
//! and against an in-process campaign on the same cases.
//!
//! `cargo run --release --example campaign_rate -- adapters/cydiff.yaml falkordb 10000`

use std::error::Error;
use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use cydiff_campaign::{Campaign, Options};
use cydiff_core::{Failure, Optimized, Target};
use cydiff_engines::{Config, EngineSpec};
use cydiff_model::{Dialect, Map, Table};

/// The three take turns with so many cases, so that a machine whose speed drifts slows all alike.
const ROUND: u64 = 500;

/// Each statement, with `None` for a reset.
type Tape = Arc<Mutex<Vec<Option<(String, Map)>>>>;

struct Recorder(Box<dyn Target>, Tape);

impl Target for Recorder {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn reset(&mut self) -> Result<(), Failure> {
        self.1.lock().expect("one job").push(None);
        self.0.reset()
    }

    fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
        self.1.lock().expect("one job").push(Some((text.into(), params.clone())));
        self.0.query(text, params)
    }
}

fn replay(tape: &Tape, spec: &EngineSpec) -> Result<f64, Failure> {
    let start = Instant::now();
    let mut target = spec.open(&Dialect::default())?;
    for entry in tape.lock().expect("the campaign has ended").iter() {
        match entry {
            Some((text, params)) => drop(target.query(text, params)),
            None => target.reset()?,
        }
    }
    drop(target);
    Ok(start.elapsed().as_secs_f64())
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [config, engine, cases] = &arguments[..] else {
        return Err("usage: campaign_rate CONFIG ENGINE CASES".into());
    };
    let config = Config::parse(&std::fs::read_to_string(config)?, Path::new(config))?;
    let (spec, cases) = (EngineSpec::parse(engine, &config)?, cases.parse::<u64>()?);
    let dialect = Dialect::default();
    let dialect = cydiff_engines::probe(&mut *spec.open(&dialect)?, &dialect)?.dialect;

    let mut options = Options::default();
    options.cases = Some(ROUND);
    // Shrinking is left out: its cost follows the engine's faults, not the number of cases.
    options.known = (0..ROUND).collect();
    let mut campaign = Campaign::new(dialect.clone(), options);

    let rounds = cases.div_ceil(ROUND);
    let mut seconds = [0.0; 3];
    for seed in 0..rounds {
        let tape = Tape::default();
        let open = || Ok(Box::new(Recorder(spec.open(&dialect)?, tape.clone())) as Box<dyn Target>);
        (campaign.options.seed, campaign.options.overlap) = (seed, true);
        let judged = campaign.run(&open, &mut ());
        if let Some(cause) = judged.unreachable {
            return Err(cause.into());
        }
        seconds[0] += judged.seconds;
        seconds[1] += replay(&tape, &spec)?;
        campaign.options.overlap = false;
        let optimized = || Ok(Box::new(Optimized::new(dialect.clone())) as Box<dyn Target>);
        seconds[2] += campaign.run(&optimized, &mut ()).seconds;
    }
    let [judged, replayed, inside] = seconds.map(|seconds| (rounds * ROUND) as f64 / seconds);
    println!("replay      {replayed:.0} cases a second");
    println!("campaign    {judged:.0}, {:.0}% of the replay", 100.0 * judged / replayed);
    println!("in process  {inside:.0}, {:.1} times the campaign", inside / judged);
    Ok(())
}
