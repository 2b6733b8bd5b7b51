//! Reaching an engine: an [`EngineSpec`], read from `--engine` and the [`Config`], opens one
//! [`Target`](cydiff_core::Target) for each job.

mod address;
mod config;
mod spec;

pub use config::{Config, ConfigError};
pub use spec::EngineSpec;
