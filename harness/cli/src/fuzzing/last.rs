//! The findings of the last campaign, kept for `cydiff show`. A campaign against the clock cannot
//! be run again to the same end.

use std::path::PathBuf;
use std::{env, fs};

use cydiff_campaign::Summary;
use serde::{Deserialize, Serialize};

use super::index::Entry;
use super::text;
use crate::engine::EngineOptions;
use crate::exit::{Fatal, Result};
use crate::files;

#[derive(Serialize, Deserialize)]
pub struct LastCampaign {
    /// Its engine, seed and counts.
    pub heading: String,
    pub entries: Vec<Entry>,
}

/// Outside the folder of findings, which holds only what replays them.
fn folder() -> Option<PathBuf> {
    let given = env::var_os("XDG_CACHE_HOME").map(PathBuf::from).filter(|it| it.is_absolute());
    Some(given.or_else(|| Some(env::home_dir()?.join(".cache")))?.join("cydiff"))
}

const FILE_NAME: &str = "last-campaign.json";

/// Keeps a campaign that has findings, and says whether it did.
pub fn keep(summary: &Summary, options: &EngineOptions) -> bool {
    let entries = text::bugs(&summary.findings, &summary.engine, options);
    let heading = text::summary(summary).lines().next().unwrap_or_default().into();
    !entries.is_empty() && LastCampaign { heading, entries }.write()
}

impl LastCampaign {
    /// Whether it could be written.
    fn write(&self) -> bool {
        let (Some(folder), Ok(text)) = (folder(), serde_json::to_string(self)) else {
            return false;
        };
        fs::create_dir_all(&folder).is_ok()
            && files::write_atomically(&folder.join(FILE_NAME), &text).is_ok()
    }

    pub fn read() -> Result<Self> {
        let path = folder().map(|folder| folder.join(FILE_NAME)).filter(|path| path.exists());
        let path = path.ok_or_else(|| Fatal::usage("no `cydiff fuzz` has found anything yet"))?;
        serde_json::from_str(&files::read_text(&path)?).map_err(|error| Fatal::file(&path, error))
    }
}
