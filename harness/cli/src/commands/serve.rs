//! `cydiff serve`.

use std::io::{self, BufRead, BufWriter, ErrorKind, Read, Write};

use cydiff_core::Target;
use cydiff_model::limits::REPLY_BYTES;
use cydiff_protocol::Reply;

use crate::engine::EngineOptions;
use crate::exit::{Fatal, Result, Status};

/// Be an engine: answer the JSON protocol on standard input and output
#[derive(clap::Args)]
#[command(after_help = r#"Examples:
  echo '{"op":"query","text":"RETURN 1 AS a","params":{}}' | cydiff serve
  cydiff run --engine 'exec:cydiff serve --engine reference'"#)]
pub struct Arguments {
    #[command(flatten)]
    engine: EngineOptions,
}

pub fn run(arguments: Arguments) -> Result {
    let mut engine = arguments.engine.resolve("optimized")?;
    engine.spec.unbounded = true;
    match serve(&mut *engine.open()?) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Fatal::usage(error)),
        _ => Ok(Status::Success),
    }
}

/// Answers each line, until the input ends.
fn serve(target: &mut dyn Target) -> io::Result<()> {
    let mut input = io::BufReader::with_capacity(1 << 16, io::stdin().lock());
    let mut output = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    loop {
        let mut line = Vec::new();
        if input.by_ref().take(REPLY_BYTES as u64 + 1).read_until(b'\n', &mut line)? == 0 {
            return Ok(());
        }
        let reply = if line.len() > REPLY_BYTES {
            if !line.ends_with(b"\n") {
                input.skip_until(b'\n')?;
            }
            Reply::Refused(format!("the request is larger than {} MiB", REPLY_BYTES >> 20))
        } else if line.trim_ascii().is_empty() {
            continue;
        } else {
            Reply::answer(line, target)
        };
        serde_json::to_writer(&mut output, &reply)?;
        output.write_all(b"\n")?;
        output.flush()?;
    }
}
