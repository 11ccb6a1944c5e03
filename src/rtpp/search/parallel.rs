//! Spreads independent tasks over a few threads.

use std::sync::atomic::{AtomicUsize, Ordering};

/// Maps `tasks` in order, each thread working with its own `scratch`.
///
/// The threads are the caller's own rather than a shared pool's, so a long job cannot hold up a request, and they
/// inherit its priority.
pub fn map_in_parallel<Task: Sync, Scratch, Output: Send>(
    tasks: &[Task],
    threads: usize,
    scratch: impl Fn() -> Scratch + Sync,
    run: impl Fn(&mut Scratch, &Task) -> Output + Sync,
) -> Vec<Output> {
    let next = AtomicUsize::new(0);
    let work = || {
        let mut scratch = scratch();
        let claims = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        claims.map_while(|index| Some((index, run(&mut scratch, tasks.get(index)?)))).collect::<Vec<_>>()
    };
    let mut results = std::thread::scope(|scope| {
        let others: Vec<_> = (1..threads.min(tasks.len())).map(|_| scope.spawn(work)).collect();
        let mut results = work();
        for other in others {
            results.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_unstable_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, output)| output).collect()
}
