//! `cydiff.yaml`.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use cydiff_core::NeutralSteps;
use cydiff_model::YamlError;
use serde::Deserialize;
use serde::de::DeserializeOwned;

const VERSION: u32 = 1;

/// A configuration file or an `--engine` that cannot be understood.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ConfigError(pub(crate) String);

/// The contents of `cydiff.yaml`. The default is that of an empty file.
#[derive(Clone, Debug, Default)]
pub struct Config {
    path: PathBuf,
    text: String,
    pub(crate) engines: BTreeMap<String, EngineEntry>,
}

/// The file as it is written. The command that owns the `gate` section gives its type.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File<Gate> {
    version: Option<u32>,
    engines: Option<BTreeMap<String, EngineEntry>>,
    gate: Option<Gate>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct EngineEntry {
    /// Anything that `--engine` takes, except another entry's name.
    pub engine: String,
    /// The command that starts the server.
    pub start: Option<String>,
    /// The address of ArcadeDB's HTTP interface.
    pub http: Option<String>,
    pub dialect: Option<String>,
    pub timeout: Option<String>,
    #[serde(default)]
    pub allow_wipe: bool,
    /// The environment variables that hold the credentials.
    pub user_env: Option<String>,
    pub password_env: Option<String>,
    #[serde(default)]
    pub neutral: NeutralSteps,
}

impl Config {
    /// The file that is read from the current folder unless another is named.
    pub const FILE_NAME: &str = "cydiff.yaml";

    /// Reads the text of the file at `path`. The paths in it are relative to that file's folder.
    pub fn parse(text: &str, path: &Path) -> Result<Self, ConfigError> {
        let mut config = Self { path: path.into(), text: text.into(), engines: BTreeMap::new() };
        if let Some(file) = config.read::<serde::de::IgnoredAny>()? {
            if let Some(version) = file.version.filter(|version| *version != VERSION) {
                return Err(
                    config.error(format!("version is {version}; this cydiff reads {VERSION}"))
                );
            }
            config.engines = file.engines.unwrap_or_default();
        }
        Ok(config)
    }

    /// The names under `engines`.
    pub fn engine_names(&self) -> impl Iterator<Item = &str> {
        self.engines.keys().map(String::as_str)
    }

    /// The `gate` section, if there is one.
    pub fn gate<Gate: DeserializeOwned>(&self) -> Result<Option<Gate>, ConfigError> {
        Ok(self.read()?.and_then(|file| file.gate))
    }

    /// The folder that the file's paths and commands are relative to.
    pub fn folder(&self) -> &Path {
        self.path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
    }

    fn read<Gate: DeserializeOwned>(&self) -> Result<Option<File<Gate>>, ConfigError> {
        serde_yaml::from_str(&self.text).map_err(|error| self.error(YamlError::from(error)))
    }

    pub(crate) fn error(&self, cause: impl Display) -> ConfigError {
        ConfigError(format!("{}: {cause}", self.path.display()))
    }
}
