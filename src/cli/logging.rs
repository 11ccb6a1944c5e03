//! The log, on standard error.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::mpsc::{SyncSender, channel, sync_channel};
use std::time::Duration;

use serde::{Deserialize, Serialize};
use tracing::level_filters::LevelFilter;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;
use tracing_subscriber::{Layer, Registry};

use super::Result;

const MAX_WAITING_LINES: usize = 4096;
const FLUSH_TIMEOUT: Duration = Duration::from_secs(1);

/// The `[log]` section of the config file.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct LogSettings {
    level: Level,
    format: Format,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Level {
    Error,
    Warn,
    #[default]
    Info,
    Debug,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Format {
    #[default]
    Auto,
    Json,
    Text,
}

/// For the commands that end by themselves: just the warnings, such as those of an import.
pub(super) fn show_warnings() -> Result<()> {
    let layer = tracing_subscriber::fmt::layer().with_writer(io::stderr).without_time().with_target(false);
    start_with(layer.with_ansi(io::stderr().is_terminal()), LevelFilter::WARN)
}

/// Starts the server's log. The last lines are written when the result is dropped.
pub(super) fn start(settings: &LogSettings) -> Result<Log> {
    let level = match settings.level {
        Level::Error => LevelFilter::ERROR,
        Level::Warn => LevelFilter::WARN,
        Level::Info => LevelFilter::INFO,
        Level::Debug => LevelFilter::DEBUG,
    };
    let is_terminal = io::stderr().is_terminal();
    let queue = Arc::new(Queue::start()?);
    let layer = tracing_subscriber::fmt::layer().with_writer(queue.clone()).with_target(false);
    let layer = match (&settings.format, is_terminal) {
        (Format::Text, _) | (Format::Auto, true) => layer.with_ansi(is_terminal).boxed(),
        (Format::Json, _) | (Format::Auto, false) => layer.json().flatten_event(true).boxed(),
    };
    start_with(layer, level)?;
    std::panic::set_hook(Box::new(|panic| {
        // A message that was formatted may hold coordinates; a literal cannot.
        let reason = panic.payload().downcast_ref::<&str>();
        tracing::error!(location = panic.location().map(ToString::to_string), reason, "panic");
    }));
    Ok(Log(queue))
}

/// Lets through only our own lines, of which we know that they hold nothing private.
fn start_with(layer: impl Layer<Registry> + Send + Sync, level: LevelFilter) -> Result<()> {
    Ok(tracing_subscriber::registry().with(layer).with(Targets::new().with_target("veloop", level)).try_init()?)
}

pub(super) struct Log(Arc<Queue>);

impl Drop for Log {
    fn drop(&mut self) {
        let (done, wait) = channel();
        if self.0.0.try_send(Entry::Flush(done)).is_ok() {
            let _ = wait.recv_timeout(FLUSH_TIMEOUT);
        }
    }
}

enum Entry {
    Line(Vec<u8>),
    Flush(std::sync::mpsc::Sender<()>),
}

/// Hands lines to a thread of their own. If standard error is stuck or full, lines are lost and requests go on.
struct Queue(SyncSender<Entry>);

impl Queue {
    fn start() -> io::Result<Self> {
        let (sender, entries) = sync_channel(MAX_WAITING_LINES);
        std::thread::Builder::new().name("log".to_owned()).spawn(move || {
            for entry in entries {
                match entry {
                    Entry::Line(line) => drop(io::stderr().write_all(&line)),
                    Entry::Flush(done) => drop(done),
                }
            }
        })?;
        Ok(Self(sender))
    }
}

impl Write for &Queue {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        let _ = self.0.try_send(Entry::Line(line.to_vec()));
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
