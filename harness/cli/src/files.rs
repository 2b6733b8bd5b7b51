//! The one place that reads users' files, and the one that writes ours.

mod script;

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

pub use script::Script;
use tempfile::NamedTempFile;

use crate::exit::{Fatal, Result};

const MOST_BYTES: u64 = 256 << 20;

/// Reads UTF-8 or UTF-16, with or without a byte-order mark. Every line end becomes `\n`.
pub fn read_text(path: &Path) -> Result<String> {
    read_from(File::open(path).map_err(|error| Fatal::file(path, error))?, path)
}

/// YAML forbids tabs in an indentation. In a file that is indented with nothing else they are
/// taken as two spaces; among spaces their width would be a guess.
pub fn read_yaml(path: &Path) -> Result<String> {
    let text = read_text(path)?;
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let has_content = |line: &&str| !matches!(line.trim_start().chars().next(), None | Some('#'));
    if text.lines().filter(has_content).any(|line| line[..indent(line)].contains(' ')) {
        return match text.lines().position(|line| has_content(&line) && line.starts_with('\t')) {
            Some(index) => Err(Fatal::file(
                path,
                format_args!("line {}: indented with a tab, and others with spaces", index + 1),
            )),
            None => Ok(text),
        };
    }
    let lines = text.split_inclusive('\n');
    Ok(lines.map(|line| "  ".repeat(indent(line)) + &line[indent(line)..]).collect())
}

/// Reads standard input as [`read_text`] reads a file.
pub fn read_input() -> Result<String> {
    read_from(io::stdin(), Path::new("standard input"))
}

fn read_from(source: impl Read, path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    source
        .take(MOST_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| Fatal::file(path, error))?;
    if bytes.len() as u64 > MOST_BYTES {
        return Err(Fatal::file(path, format_args!("larger than {} MiB", MOST_BYTES >> 20)));
    }
    decode(&bytes).map_err(|cause| Fatal::file(path, cause))
}

fn decode(bytes: &[u8]) -> Result<String, String> {
    // With no mark, the zero half of a first ASCII character gives UTF-16 away.
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => decode_utf16(bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => decode_utf16(bytes, u16::from_be_bytes)?,
        _ => decode_utf8(bytes)?,
    };
    if let Some(offset) = text.find('\0').filter(|&offset| offset < 4) {
        return Err(format!("byte {offset} is zero: save the file as UTF-8 text"));
    }
    Ok(text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n"))
}

fn decode_utf8(bytes: &[u8]) -> Result<String, String> {
    str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
        let (valid, rest) = bytes.split_at(error.valid_up_to());
        let line = valid.iter().filter(|&&byte| byte == b'\n').count() + 1;
        format!("line {line}: the byte 0x{:02X} is not UTF-8: save the file as UTF-8", rest[0])
    })
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, rest) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
    let text = String::from_utf16(&units).ok().filter(|_| rest.is_empty());
    text.ok_or_else(|| "starts as UTF-16 but is not: save the file as UTF-8".to_owned())
}

/// Replaces a file, making its folder if need be. A crash or a full disk leaves the old one whole.
pub fn write_atomically(path: &Path, text: &str) -> Result<()> {
    let written = match fs::canonicalize(path) {
        Ok(real) if real.is_file() => replace(&real, text),
        // A device or a pipe must not be renamed over.
        _ if path.exists() => fs::write(path, text),
        _ => replace(path, text),
    };
    written.map_err(|error| cannot_write(path, &error))
}

/// Fails if [`write_atomically`] surely would.
pub fn check_writable(path: &Path) -> Result<()> {
    match path.exists() {
        true if path.is_dir() => Err(Fatal::file(path, "is a folder, where a file is needed")),
        true => Ok(()),
        false => draft(path, "").map(drop).map_err(|error| cannot_write(path, &error)),
    }
}

/// Writes a whole file unless the name is taken, and says whether it did.
pub fn write_new(path: &Path, text: &str) -> Result<bool> {
    match draft(path, text).map(|draft| draft.persist_noclobber(path).map_err(io::Error::from)) {
        Ok(Ok(_)) => Ok(true),
        Ok(Err(error)) if error.kind() == io::ErrorKind::AlreadyExists => Ok(false),
        Ok(Err(error)) | Err(error) => Err(cannot_write(path, &error)),
    }
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    draft(path, text)?.persist(path)?;
    Ok(())
}

/// The text, safely on disk under a hidden name beside `path`.
fn draft(path: &Path, text: &str) -> io::Result<NamedTempFile> {
    let folder = path.parent().filter(|folder| folder != &Path::new("")).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // `make_in` gives the usual permissions, where `tempfile_in` would make the file private.
    let mut draft = tempfile::Builder::new()
        .prefix(".cydiff-")
        .make_in(folder, |path| File::create_new(path))?;
    draft.as_file_mut().write_all(text.as_bytes())?;
    draft.as_file().sync_data()?;
    Ok(draft)
}

fn cannot_write(path: &Path, error: &io::Error) -> Fatal {
    Fatal::file(path, format_args!("cannot be written: {error}"))
}
