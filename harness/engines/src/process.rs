//! Child processes that cannot outlive us.

use std::collections::VecDeque;
use std::io::{self, PipeReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdin, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::{last_words, locked};

/// Enough to hold the start of a long report of a crash.
const LOG_BYTES: usize = 1 << 20;
/// How long a process that is on its way out is given to get there.
const EXIT_TIME: Duration = Duration::from_secs(1);

#[derive(Clone, Debug)]
pub(crate) struct Program {
    /// Never empty.
    pub words: Vec<String>,
    pub folder: PathBuf,
}

/// A running program. Dropping it kills the program and all that it started.
#[derive(Debug)]
pub(crate) struct Process {
    child: Child,
    watchdog: Option<Child>,
    log: Arc<Mutex<Log>>,
    log_reader: JoinHandle<()>,
}

/// The end of what a program has written.
#[derive(Debug, Default)]
struct Log {
    bytes: VecDeque<u8>,
    /// How many have come since the last request.
    recent: usize,
}

impl Program {
    /// Starts a program that talks on its standard input and output.
    pub fn converse(&self) -> Result<(Process, ChildStdin, ChildStdout), String> {
        let mut process = self.spawn(true)?;
        let pipes = process.child.stdin.take().zip(process.child.stdout.take());
        let (input, output) = pipes.ok_or("the engine's pipes were not opened")?;
        Ok((process, input, output))
    }

    /// Starts a program whose standard output is a log, as its standard error is.
    pub fn serve(&self) -> Result<Process, String> {
        self.spawn(false)
    }

    fn spawn(&self, converses: bool) -> Result<Process, String> {
        let spawn = || -> io::Result<Process> {
            let (pipe, log_writer) = io::pipe()?;
            let output = if converses { Stdio::piped() } else { log_writer.try_clone()?.into() };
            let mut command = Command::new(&self.words[0]);
            command.args(&self.words[1..]).current_dir(&self.folder);
            command.stdin(Stdio::piped()).stdout(output).stderr(log_writer);
            let log = Arc::default();
            let log_reader = keep_log(pipe, Arc::clone(&log))?;
            let mut watchdog = watch(&mut command)?;
            let child = command.spawn().inspect_err(|_| dismiss(&mut watchdog))?;
            Ok(Process { child, watchdog, log, log_reader })
        };
        spawn().map_err(|error| format!("cannot start `{}`: {error}", self.words[0]))
    }
}

/// Puts the command in a process group of its own, so that Ctrl-C reaches only us. The group's
/// leader is a watchdog that kills the group when its pipe closes, which happens however we end,
/// `kill -9` included. A line on the pipe asks the group to stop.
#[cfg(unix)]
fn watch(command: &mut Command) -> io::Result<Option<Child>> {
    use std::os::unix::process::CommandExt;
    const SCRIPT: &str = "trap '' TERM; while read -r _; do kill -s TERM 0; done; kill -s KILL 0";
    let mut watchdog = Command::new("/bin/sh");
    watchdog.args(["-c", SCRIPT]).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
    let watchdog = watchdog.process_group(0).spawn()?;
    command.process_group(watchdog.id().cast_signed());
    Ok(Some(watchdog))
}

#[cfg(not(unix))]
fn watch(_: &mut Command) -> io::Result<Option<Child>> {
    Ok(None)
}

/// Waiting closes the watchdog's pipe.
fn dismiss(watchdog: &mut Option<Child>) {
    if let Some(mut watchdog) = watchdog.take() {
        let _ = watchdog.wait();
    }
}

fn keep_log(mut pipe: PipeReader, log: Arc<Mutex<Log>>) -> io::Result<JoinHandle<()>> {
    thread::Builder::new().spawn(move || {
        let mut chunk = [0; 4096];
        while let Ok(length @ 1..) = pipe.read(&mut chunk) {
            let mut log = locked(&log);
            log.bytes.extend(&chunk[..length]);
            let excess = log.bytes.len().saturating_sub(LOG_BYTES);
            log.bytes.drain(..excess);
            log.recent = log.bytes.len().min(log.recent + length);
        }
    })
}

/// Polls until `ready` gives something or the time is up.
pub(crate) fn poll<T>(time: Duration, mut ready: impl FnMut() -> Option<T>) -> Option<T> {
    let start = Instant::now();
    loop {
        let result = ready();
        if result.is_some() || start.elapsed() >= time {
            return result;
        }
        thread::sleep((start.elapsed() / 4).clamp(Duration::from_millis(1), EXIT_TIME / 10));
    }
}

impl Process {
    pub fn status(&mut self) -> Option<ExitStatus> {
        self.child.try_wait().ok().flatten()
    }

    /// Gives the program a moment to end.
    pub fn await_exit(&mut self) -> Option<ExitStatus> {
        poll(EXIT_TIME, || self.status())
    }

    /// Asks the program to stop, and says whether it did in time.
    pub fn stop(&mut self, time: Duration) -> bool {
        let pipe = self.watchdog.as_mut().and_then(|watchdog| watchdog.stdin.as_mut());
        pipe.is_some_and(|pipe| pipe.write_all(b"\n").is_ok())
            && poll(time, || self.status()).is_some()
    }

    /// What the program has written so far does not explain a later crash.
    pub fn turn_page(&self) {
        locked(&self.log).recent = 0;
    }

    /// Kills the program, and adds to the cause what it wrote of it.
    pub fn post_mortem(mut self, cause: &str) -> String {
        self.kill();
        poll(EXIT_TIME, || self.log_reader.is_finished().then_some(()));
        let Log { bytes, recent } = &mut *locked(&self.log);
        let bytes = &*bytes.make_contiguous();
        let [all, recent] = [bytes, &bytes[bytes.len() - *recent..]].map(String::from_utf8_lossy);
        last_words::explain(cause, &all, &recent)
    }

    fn kill(&mut self) {
        dismiss(&mut self.watchdog);
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
    }
}
