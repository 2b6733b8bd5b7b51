//! An in-process campaign of one job on the cases that `cydiff generate` printed. It reads them
//! from standard input, and prints the summary as JSON.
//!
//! It uses only what the first release exports, so that any two commits can be timed on the very
//! same cases, each with the allocator of its own command. `bench/campaign.py same` does that.

#[allow(dead_code)]
#[path = "../src/exit.rs"]
mod exit;
#[path = "../src/memory.rs"]
mod memory;

use std::error::Error;

use cydiff_campaign::{Campaign, Options};
use cydiff_core::{Case, Optimized};
use cydiff_model::Dialect;
use cydiff_protocol::Request;
use serde::Deserialize;
use serde_json::{Value, json};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Line {
    setup: Vec<String>,
    query: String,
    params: Value,
    #[serde(default)]
    procedures: Vec<Value>,
    tuning: u64,
}

fn case(line: &str) -> Result<Case, Box<dyn Error>> {
    let Line { setup, query, params, procedures, tuning } = serde_json::from_str(line)?;
    let mut case = Case::new(setup, query);
    case.tuning = tuning;
    for request in procedures.iter().chain([&json!({"op": "query", "text": "", "params": params})])
    {
        match Request::parse(request.to_string().as_bytes())? {
            Request::Declare(procedure) => case.procedures.push(procedure),
            Request::Query { params, .. } => case.params = params,
            other => return Err(format!("`{}` is no part of a case", other.op()).into()),
        }
    }
    Ok(case)
}

fn main() -> Result<(), Box<dyn Error>> {
    let cases: Vec<_> =
        std::io::stdin().lines().map(|line| case(&line?)).collect::<Result<_, _>>()?;
    let source = |_seed, number| cases[number as usize].clone();
    let mut options = Options::default();
    options.cases = Some(cases.len() as u64);
    // Two commits may differ on a ruling, and shrinking such a case is no part of the rate.
    options.known = (0..cases.len() as u64).collect();
    let mut campaign = Campaign::new(Dialect::default(), options);
    campaign.source = Some(&source);
    let summary = campaign.run(&|| Ok(Box::new(Optimized::new(Dialect::default()))), &mut ());
    println!("{}", serde_json::to_string(&summary)?);
    Ok(())
}
