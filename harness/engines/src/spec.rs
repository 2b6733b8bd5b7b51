//! An engine, as the user named it.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use cydiff_campaign::Fault;
use cydiff_core::{Awkward, Failure, NeutralSteps, Optimized, Reference, Target};
use cydiff_model::Dialect;

use crate::address::{Address, http_endpoint, split_command};
use crate::bolt::Bolt;
use crate::config::{Config, ConfigError, EngineEntry};
use crate::exec::Exec;
use crate::falkordb::FalkorDb;
use crate::patience::Patience;
use crate::process::Program;
use crate::server::{Remote, Server};

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);
const LONGEST_TIMEOUT: Duration = Duration::from_secs(365 * 24 * 3600);

/// How to reach an engine. Clones share the server, if cydiff started one; it stops when the last
/// clone and the last target are dropped.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EngineSpec {
    name: String,
    address: Address,
    /// Where its commands run.
    folder: PathBuf,
    server: Arc<Server>,
    neutral: NeutralSteps,
    /// The built-in dialect or the dialect file that `cydiff.yaml` gives the engine.
    pub dialect: Option<String>,
    /// How long an outside engine may take over one statement.
    pub timeout: Duration,
    /// Whether a server's database may be wiped though it holds data (`--allow-wipe`).
    pub allow_wipe: bool,
    /// Whether our own evaluators run with no budget of steps.
    pub unbounded: bool,
    /// Once it says so, a statement that has taken a second is given up as
    /// [`Failure::Unsupported`].
    pub interrupted: fn() -> bool,
    /// So long after a target is opened, it is as if [`Self::interrupted`] said so.
    pub time: Option<Duration>,
    /// Is told of what may be left on a server: a query that is still running, or data.
    pub warn: fn(&str),
}

impl EngineSpec {
    /// Reads an address or a name from `cydiff.yaml`. Nothing is started or contacted yet.
    pub fn parse(text: &str, config: &Config) -> Result<Self, ConfigError> {
        match config.engines.get(text) {
            Some(entry) => Self::new(text, entry, config.folder(), [].into_iter())
                .map_err(|cause| config.error(format_args!("engines.{text}: {cause}"))),
            None => {
                let entry = EngineEntry { engine: text.into(), ..EngineEntry::default() };
                let names = config.engines.keys().map(String::as_str);
                Self::new(text, &entry, Path::new("."), names).map_err(ConfigError)
            }
        }
    }

    fn new<'a>(
        name: &str,
        entry: &EngineEntry,
        folder: &Path,
        names: impl Iterator<Item = &'a str>,
    ) -> Result<Self, String> {
        let address = Address::parse(&entry.engine, names)?;
        let start = entry.start.as_deref().map(split_command).transpose()?;
        let is_server = matches!(address, Address::Bolt(..) | Address::FalkorDb(_));
        if start.is_some() && !is_server {
            return Err("`start` is only for a bolt:// or falkordb:// server".into());
        }
        let NeutralSteps { statements, prefixes, restart, .. } = &entry.neutral;
        if *restart && is_server && start.is_none() {
            return Err("`neutral.restart` needs `start`, to start the server again".into());
        }
        if statements.iter().chain(prefixes).any(|text| text.trim().is_empty()) {
            return Err("a statement or prefix under `neutral` is empty".into());
        }
        let start = start.map(|words| Program { words, folder: folder.into() });
        let http = entry.http.as_deref().map(http_endpoint).transpose()?;
        if http.is_some() && !matches!(address, Address::Bolt(..)) {
            return Err("`http` is only for ArcadeDB, over bolt://".into());
        }
        let user = entry.user_env.as_deref().unwrap_or("CYDIFF_USER");
        let password = entry.password_env.as_deref().unwrap_or("CYDIFF_PASSWORD");
        Ok(Self {
            name: name.into(),
            address,
            folder: folder.into(),
            server: Arc::new(Server::new(start, http, user, password)),
            neutral: entry.neutral.clone(),
            dialect: entry.dialect.as_deref().map(|dialect| locate(dialect, folder)),
            timeout: entry.timeout.as_deref().map_or(Ok(DEFAULT_TIMEOUT), Self::parse_timeout)?,
            allow_wipe: entry.allow_wipe,
            unbounded: false,
            interrupted: || false,
            time: None,
            warn: |_| {},
        })
    }

    pub(crate) fn patience(&self) -> Patience {
        let Self { timeout, interrupted, .. } = *self;
        Patience { timeout, last_chance: Duration::from_secs(1), interrupted, deadline: None }
    }

    /// Reads a time-out such as `500ms`, `10s` or a bare number of seconds.
    pub fn parse_timeout(text: &str) -> Result<Duration, String> {
        let seconds = text.parse().ok().and_then(|number| Duration::try_from_secs_f64(number).ok());
        seconds
            .or_else(|| humantime::parse_duration(text).ok())
            .filter(|timeout| (Duration::from_millis(1)..=LONGEST_TIMEOUT).contains(timeout))
            .ok_or_else(|| format!("a timeout is a time such as 500ms or 10s, not `{text}`"))
    }

    /// What `--engine` takes to reach this engine again. It never holds credentials.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The steps that `cydiff.yaml` says change no answer on this engine.
    pub fn neutral(&self) -> &NeutralSteps {
        &self.neutral
    }

    /// Whether the engine is one of ours, in this process. Only other engines need probing.
    pub fn is_built_in(&self) -> bool {
        !matches!(self.address, Address::Exec(_) | Address::Bolt(..) | Address::FalkorDb(_))
    }

    /// How many of the `wanted` targets can be open at once, each with a graph of its own.
    pub fn jobs(&self, wanted: usize) -> usize {
        match &self.address {
            // A restart would break into the other jobs' cases.
            Address::Bolt(..) | Address::FalkorDb(_) if self.neutral.restart => wanted.min(1),
            Address::Bolt(_, databases) => wanted.min(databases.len().max(1)),
            _ => wanted,
        }
    }

    /// Opens a target with an empty graph of its own. An outside engine takes only the
    /// dialect's spelling of the schema. Fails with [`Failure::Unreachable`].
    pub fn open(&self, dialect: &Dialect) -> Result<Box<dyn Target>, Failure> {
        let (spelling, dialect) = (dialect.schema_spelling, dialect.clone());
        let server = self.server.clone();
        macro_rules! built_in {
            ($target:expr) => {
                Box::new(if self.unbounded { $target.unbounded() } else { $target })
            };
        }
        Ok(match &self.address {
            Address::Reference => built_in!(Reference::new(dialect)),
            Address::Optimized => built_in!(Optimized::new(dialect)),
            Address::Awkward(seed) => built_in!(Awkward::new(dialect, *seed)),
            Address::Faulty(faults) => built_in!(Fault::plant_all(faults, dialect)),
            Address::FaultyState(fault) => Box::new(fault.plant(dialect)),
            Address::Exec(words) => {
                let program = Program { words: words.clone(), folder: self.folder.clone() };
                Box::new(Exec::open(program, self, spelling)?)
            }
            Address::Bolt(endpoint, databases) => {
                Box::new(Remote::<Bolt>::open(self, server, endpoint, databases, spelling)?)
            }
            Address::FalkorDb(endpoint) => {
                Box::new(Remote::<FalkorDb>::open(self, server, endpoint, &[], spelling)?)
            }
        })
    }
}

/// A dialect file is named from the folder of `cydiff.yaml`.
fn locate(dialect: &str, folder: &Path) -> String {
    if folder == Path::new(".") || Dialect::built_in(dialect).is_some() {
        return dialect.into();
    }
    folder.join(dialect).to_string_lossy().into()
}
