//! Keeps a deadline for jobs that may overrun it, as HiGHS does while it loads and factorises a large LP.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crate::rtpp::{Cancel, Deadline};

const TICK: Duration = Duration::from_millis(10);
const REPORT_INTERVAL: Duration = Duration::from_secs(1);

/// How long jobs get to hand in their last results once they are told to stop.
const GRACE: Duration = Duration::from_millis(50);

/// While this many threads of the process are overrunning, new jobs wait, so that they cannot pile up.
const MAX_STRAGGLERS: usize = 4;

static STRAGGLERS: Mutex<Vec<JoinHandle<()>>> = Mutex::new(Vec::new());

/// Runs each job on a thread and waits for all of them. At the deadline it throws the switch `stop`, which a job may
/// also do. Jobs that do not heed it soon are left to end on their own.
pub fn supervise<Job: FnOnce() + Send + 'static>(
    jobs: impl Iterator<Item = Job>,
    deadline: &Deadline,
    stop: &Cancel,
    report: &mut dyn FnMut(),
) {
    while straggler_count() >= MAX_STRAGGLERS && !deadline.has_passed() {
        std::thread::sleep(TICK);
    }
    if deadline.has_passed() {
        return;
    }
    // Nothing is ever sent: the channel closes when the last job ends.
    let (running, all_ended) = channel::<()>();
    let spawn = |job: Job| {
        let guard = (running.clone(), StopOnPanic(stop.clone()));
        std::thread::spawn(move || {
            let _guard = guard;
            job();
        })
    };
    let threads: Vec<_> = jobs.map(spawn).collect();
    drop(running);
    let _guard = StopOnPanic(stop.clone());
    let still_run_after = |time| all_ended.recv_timeout(time) == Err(RecvTimeoutError::Timeout);

    let mut next_report = Instant::now();
    while !deadline.has_passed() && !stop.is_cancelled() && still_run_after(TICK) {
        if Instant::now() >= next_report {
            report();
            next_report = Instant::now() + REPORT_INTERVAL;
        }
    }
    stop.cancel();
    let some_overrun = still_run_after(GRACE);
    for thread in threads {
        if some_overrun && !thread.is_finished() {
            STRAGGLERS.lock().unwrap_or_else(PoisonError::into_inner).push(thread);
        } else if let Err(panic) = thread.join() {
            std::panic::resume_unwind(panic);
        }
    }
}

fn straggler_count() -> usize {
    let mut stragglers = STRAGGLERS.lock().unwrap_or_else(PoisonError::into_inner);
    stragglers.retain(|thread| !thread.is_finished());
    stragglers.len()
}

struct StopOnPanic(Cancel);

impl Drop for StopOnPanic {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.cancel();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_job_that_ignores_the_deadline_is_left_behind() {
        let (release, released) = channel::<()>();
        let (stop, deadline) = (Cancel::default(), Deadline::after(Duration::from_millis(200), Cancel::default()));
        let stuck = move || released.recv().unwrap_or_default();
        supervise(std::iter::once(stuck), &deadline, &stop, &mut || {});
        assert!(deadline.has_passed());
        release.send(()).ok();
    }

    #[test]
    #[should_panic(expected = "broken job")]
    fn a_panic_stops_the_other_jobs_and_reaches_the_caller() {
        let (stop, deadline) = (Cancel::default(), Deadline::after(Duration::from_secs(3600), Cancel::default()));
        let jobs = [true, false].into_iter().map(|panics| {
            let stop = stop.clone();
            move || {
                assert!(!panics, "broken job");
                while !stop.is_cancelled() {
                    std::thread::sleep(TICK);
                }
            }
        });
        supervise(jobs, &deadline, &stop, &mut || {});
    }
}
