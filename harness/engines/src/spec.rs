//! An engine, as the user named it.

use std::time::Duration;

use cydiff_core::{Failure, Target};
use cydiff_model::Dialect;

use crate::address::{Address, BUILT_IN};
use crate::config::{Config, ConfigError, suggestion};

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

/// How to reach an engine. Clones share the server, if cydiff started one; it stops when the last
/// clone and the last target are dropped.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EngineSpec {
    name: String,
    address: Address,
    /// The built-in dialect or the dialect file that `cydiff.yaml` gives the engine.
    pub dialect: Option<String>,
    /// How long an outside engine may take over one statement.
    pub timeout: Duration,
    /// Whether a server's database may be wiped though it holds data (`--allow-wipe`).
    pub allow_wipe: bool,
    /// Whether our own evaluators run with no budget of steps.
    pub unbounded: bool,
}

impl EngineSpec {
    /// Reads an address or a name from `cydiff.yaml`. Nothing is started or contacted yet.
    pub fn parse(text: &str, config: &Config) -> Result<Self, ConfigError> {
        let Some(entry) = config.engines.get(text) else { return Self::at(text, config) };
        let in_entry = |cause: String| config.error(format!("engines.{text}: {cause}"));
        let mut spec = Self::at(&entry.engine, &Config::default()).map_err(|error| in_entry(error.0))?;
        spec.name = text.into();
        spec.dialect = entry.dialect.clone();
        spec.allow_wipe = entry.allow_wipe;
        if let Some(timeout) = &entry.timeout {
            spec.timeout = humantime::parse_duration(timeout)
                .map_err(|error| in_entry(format!("timeout: {error}")))?;
        }
        let _ = &entry.start;
        Ok(spec)
    }

    fn at(text: &str, config: &Config) -> Result<Self, ConfigError> {
        let Some(address) = Address::parse(text).map_err(ConfigError)? else {
            let known = BUILT_IN.into_iter().chain(config.engines.keys().map(String::as_str));
            return Err(ConfigError(format!(
                "unknown engine `{text}`: expected reference, optimized, faulty:NAME, bolt://HOST, \
                 falkordb://HOST, exec:COMMAND or a name from {}{}",
                Config::FILE_NAME,
                suggestion(text, known),
            )));
        };
        Ok(Self {
            name: text.into(),
            address,
            dialect: None,
            timeout: DEFAULT_TIMEOUT,
            allow_wipe: false,
            unbounded: false,
        })
    }

    /// What `--engine` takes to reach this engine again. It never holds credentials.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the engine is one of ours, in this process. Only other engines need probing.
    pub fn is_built_in(&self) -> bool {
        !matches!(self.address, Address::Exec(_))
    }

    /// How many of the `wanted` targets can be open at once, each with a graph of its own.
    pub fn jobs(&self, wanted: usize) -> usize {
        wanted
    }

    /// Opens a target with an empty graph of its own. Only our own evaluators heed the dialect.
    /// Fails with [`Failure::Unreachable`].
    pub fn open(&self, _dialect: &Dialect) -> Result<Box<dyn Target>, Failure> {
        Err(Failure::Unreachable(format!("{} is not built in yet", self.name)))
    }
}
