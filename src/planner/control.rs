//! The caller's hold on a running plan.

use std::time::Duration;

use crate::rtpp::{Cancel, Deadline};
use crate::tour::Tours;

/// Kept back from the caller's time, to build and send the reply.
const REPLY_TIME: Duration = Duration::from_millis(250);

/// The resources that one plan may use.
#[derive(Clone)]
#[non_exhaustive]
pub struct Control<'a> {
    /// Stops the work from another thread.
    pub cancel: Cancel,
    /// How many threads may work at once. The tours do not depend on it.
    pub threads: usize,
    /// The answer comes within this time, and a request may ask for no more.
    pub max_time: Duration,
    /// Hears of the best tours so far during a long solve.
    pub progress: Option<&'a (dyn Fn(Tours) + Sync)>,
}

impl Control<'_> {
    /// When work that begins now has to stop.
    pub(super) fn deadline(&self) -> Deadline {
        Deadline::after(self.max_time - REPLY_TIME.min(self.max_time / 10), self.cancel.clone())
    }
}

impl Default for Control<'_> {
    fn default() -> Self {
        let threads = std::thread::available_parallelism().map_or(1, |cores| cores.get().min(2));
        Self { cancel: Cancel::default(), threads, max_time: Duration::from_secs(30), progress: None }
    }
}
