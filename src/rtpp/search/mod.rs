//! Local search for good walks. It proves nothing, and may miss a feasible walk that exists.
//!
//! The one move cuts a stretch out of the tour and bridges the gap through two Dijkstra trees (`bridge`).
//! Annealing repeats it (`anneal`), and a `round` runs many annealings on graphs of different coarseness.

mod anneal;
mod backbone;
mod bridge;
mod construct;
mod fines;
mod graph;
mod hubs;
mod ledger;
mod parallel;
mod pool;
mod round;
mod tour;
mod tree;

use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use super::{Deadline, Problem, Solution};
use graph::Graph;
use pool::{Candidate, Pool};
use round::Round;

/// Beyond this, effort is better spent on another round than on a longer one.
const MOST_EFFORT_PER_ROUND: f64 = 4.0;
/// Further rounds for a search that has found nothing feasible.
const RESCUE_ROUNDS: usize = 2;
const MOST_SOLUTIONS: usize = 16;

/// The seed and the stopping rule.
#[derive(Clone, Debug)]
pub struct Settings {
    pub seed: u64,
    /// A multiple of the default work.
    pub effort: f64,
    /// The result does not depend on it.
    pub threads: usize,
    /// The safety net: only if it cuts the work short does the result depend on the clock.
    pub deadline: Deadline,
}

/// Returns distinct feasible walks, best first. The best is no worse than any of `warm`, which it recombines.
pub fn run(problem: &Problem, settings: &Settings, warm: &[Solution]) -> Vec<Solution> {
    let fine = Graph::new(problem);
    let rng = &mut Pcg64Mcg::seed_from_u64(settings.seed);
    let mut pool = Pool::default();
    let known = warm.iter().cloned().chain(problem.evaluate(Vec::new()));
    pool.add(known.map(|Solution { walk, score, .. }| Candidate { walk, value: score, feasible: true }));

    let rounds = (settings.effort / MOST_EFFORT_PER_ROUND).ceil().max(1.0);
    let effort = (settings.effort / rounds).min(MOST_EFFORT_PER_ROUND);
    for round in 0..(rounds as usize).saturating_add(RESCUE_ROUNDS) {
        if settings.deadline.has_passed() || (round >= rounds as usize && pool.has_feasible()) {
            break;
        }
        let effort = if round < rounds as usize { effort } else { effort.min(1.0) };
        Round { fine: &fine, settings, effort, rng }.run(&mut pool);
        pool.truncate(4 * MOST_SOLUTIONS);
    }
    let best = pool.best(MOST_SOLUTIONS).iter();
    let mut solutions: Vec<Solution> = best.filter_map(|candidate| problem.evaluate(candidate.walk.clone())).collect();
    solutions.sort_by(|a, b| b.score.total_cmp(&a.score));
    solutions
}

#[cfg(test)]
mod tests;
