//! cargo-fuzz on an engine in Rust. Implement [`Target`] for it, and write this target:
//!
//! ```ignore
//! static FUZZER: Fuzzer = Fuzzer::new().dialect("mine.yaml").known("findings");
//!
//! fuzz_target!(|bytes: &[u8]| -> Corpus {
//!     if FUZZER.run(bytes, &mut Mine::default()) { Corpus::Keep } else { Corpus::Reject }
//! });
//! ```
//!
//! [`serve`] gives the same engine to `cydiff probe`, `shrink` and `run`.

#![warn(missing_docs)]

mod files;
mod session;

use std::io::{self, BufRead, Write};
use std::sync::{Mutex, PoisonError};
use std::{env, panic};

pub use cydiff_core::Target;
use cydiff_protocol::Reply;

use crate::session::Session;

/// A fuzz target's settings, and what it learns as it runs. Paths are relative to the folder that
/// cargo-fuzz is run in.
pub struct Fuzzer {
    dialect: &'static str,
    known: Option<&'static str>,
    session: Mutex<Option<Session>>,
}

impl Fuzzer {
    /// With the default dialect, and no known finding.
    pub const fn new() -> Self {
        Self { dialect: "opencypher", known: None, session: Mutex::new(None) }
    }

    /// Generates and judges in a built-in dialect, or in that of a file such as `cydiff probe` writes.
    pub const fn dialect(mut self, name_or_file: &'static str) -> Self {
        self.dialect = name_or_file;
        self
    }

    /// Passes over the faults that the feature files of this folder show. Where `CYDIFF_KEEP_GOING`
    /// is set, a new finding is saved there too, and does not end the run.
    pub const fn known(mut self, folder: &'static str) -> Self {
        self.known = Some(folder);
        self
    }

    /// Judges the engine on the case that the bytes stand for. True if it is right, and the input so
    /// worth mutating: the runs that triage makes would pass for the coverage of any other.
    ///
    /// # Panics
    ///
    /// On a new finding, which is how libFuzzer hears of it. Also if a file cannot be read, if the
    /// engine is lost, and if it is right on none of the first thousand cases.
    pub fn run(&self, bytes: &[u8], engine: &mut dyn Target) -> bool {
        let mut slot = self.session.lock().unwrap_or_else(PoisonError::into_inner);
        // libFuzzer's hook aborts, but an engine's panic is a finding like any other, and may be known.
        let hook = panic::take_hook();
        panic::set_hook(Box::new(|_| {}));
        let result = panic::catch_unwind(panic::AssertUnwindSafe(|| {
            let keeps_going = env::var_os("CYDIFF_KEEP_GOING").is_some();
            let session = match &mut *slot {
                Some(session) => session,
                none => none.insert(Session::open(self.dialect, self.known, keeps_going, engine)?),
            };
            session.run(bytes, engine)
        }));
        panic::set_hook(hook);
        let own_fault = |_| Err("cydiff itself panicked on this input".into());
        result.unwrap_or_else(own_fault).unwrap_or_else(|message| panic!("{message}"))
    }
}

impl Default for Fuzzer {
    fn default() -> Self {
        Self::new()
    }
}

/// Speaks cydiff's protocol on standard input and output, until the input ends. A program that calls
/// it is an `exec:` engine.
pub fn serve(engine: &mut dyn Target) -> io::Result<()> {
    let mut output = io::stdout().lock();
    for line in io::stdin().lock().split(b'\n') {
        let line = line?;
        if line.trim_ascii().is_empty() {
            continue;
        }
        let mut reply = Reply::answer(line, engine);
        if let Reply::Hello(hello) = &mut reply {
            // It is cydiff's own, and reports would take it for the engine's.
            hello.version.clear();
        }
        writeln!(output, "{}", serde_json::to_string(&reply)?)?;
    }
    Ok(())
}
