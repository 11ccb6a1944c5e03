//! The greatest total weight in one day: orienteering with time windows and a budget.
//!
//! Local search finds a good day, and labelling then proves it the best or finds a better one.

mod bound;
mod labelling;
mod search;

use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use super::route::Route;
use super::trip::TOLERANCE;
use super::work::Work;
use super::{Day, Trip};
use crate::rtpp::Deadline;
pub(super) use labelling::{Memory, label};
pub(super) use search::search;

/// The stops chosen for one day.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Selection {
    /// In the order of visiting.
    pub order: Vec<usize>,
    /// Their total weight.
    pub weight: f64,
    /// No day has more weight than this. It equals `weight` if that is proven the best.
    pub bound: f64,
}

/// A day on which each stop earns a reward: its weight, or what a set-cover LP says it is worth.
#[derive(Clone, Copy)]
pub(super) struct Rewarded<'a> {
    pub day: Day<'a>,
    pub rewards: &'a [f64],
}

impl Rewarded<'_> {
    pub fn reward(&self, order: &[usize]) -> f64 {
        order.iter().map(|&stop| self.rewards[stop]).sum()
    }

    /// The stops that earn something and fit the day at all.
    pub fn candidates(&self) -> Vec<usize> {
        (0..self.rewards.len()).filter(|&stop| self.rewards[stop] > 0.0 && self.day.allows(&[stop])).collect()
    }
}

/// The heaviest selection that fits the trip's first day. It is empty if nothing fits.
pub fn most(trip: &Trip, seed: u64, deadline: &Deadline) -> Selection {
    // With the greatest reward at 1, the tolerances mean the same whatever the scale of the weights.
    let scale = trip.stops.iter().map(|stop| stop.weight).fold(f64::MIN_POSITIVE, f64::max);
    let rewards: Vec<f64> = trip.stops.iter().map(|stop| stop.weight / scale).collect();
    let problem = Rewarded { day: trip.day(0), rewards: &rewards };
    let rng = &mut Pcg64Mcg::seed_from_u64(seed);
    let search_work = (1000 * (rewards.len() as u64).pow(3)).min(60_000_000);
    let labelling_work = (13_000_000 * rewards.len() as u64).min(400_000_000);

    let found = search(problem, Vec::new(), rng, &mut Work::new(search_work, deadline), &mut |_| ());
    let proof = label(problem, problem.reward(&found), Memory::All, &mut Work::new(labelling_work, deadline));
    // Labelling cares only for the reward, so what it finds may have a quicker order.
    let polish = |order| search(problem, order, rng, &mut Work::new(search_work / 4, deadline), &mut |_| ());
    let mut route = Route::new(problem.day, proof.better.map_or(found, polish));
    for stop in (0..rewards.len()).filter(|&stop| rewards[stop] == 0.0) {
        if let Some(insertion) = route.best_insertion(stop, &mut Work::new(0, deadline)) {
            route.insert(insertion);
        }
    }

    let order = route.order().to_vec();
    let weight = order.iter().fold(0.0, |sum, &stop| sum + trip.stops[stop].weight);
    let mut bound = proof.bound * scale;
    if trip.stops.iter().all(|stop| stop.weight.fract() == 0.0) {
        bound = (bound + TOLERANCE * scale).floor();
    }
    Selection { order, weight, bound: if bound <= weight + 2.0 * TOLERANCE * scale { weight } else { bound } }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stops::testing::{each_feasible_order, never, random_trip, random_trip_of};

    fn brute_force(trip: &Trip) -> f64 {
        let mut best = 0f64;
        each_feasible_order(trip, 0, &mut |order, _, _| {
            best = best.max(order.iter().map(|&stop| trip.stops[stop].weight).sum());
        });
        best
    }

    #[test]
    fn the_selection_equals_brute_force() {
        for seed in 0..160 {
            let trip = random_trip(seed);
            let (selection, best) = (most(&trip, seed, &never()), brute_force(&trip));
            assert_eq!((selection.weight, selection.bound), (best, best), "seed {seed}");
            assert!(trip.day(0).allows(&selection.order), "seed {seed}");
        }
    }

    #[test]
    fn labelling_alone_equals_brute_force_and_is_a_bound_when_cut_short() {
        let (deadline, mut cut_short) = (never(), 0);
        for seed in 0..600 {
            let (trip, memory) =
                (random_trip(seed), [Memory::All, Memory::Nearest(0), Memory::Nearest(3)][seed as usize % 3]);
            let weights: Vec<f64> = trip.stops.iter().map(|stop| stop.weight).collect();
            let (problem, best) = (Rewarded { day: trip.day(0), rewards: &weights }, brute_force(&trip));
            let proof =
                label(problem, (best - 1.0).max(0.0) * (seed % 2) as f64, memory, &mut Work::new(u64::MAX, &deadline));
            let order = proof.better.unwrap_or_default();
            assert_eq!((problem.reward(&order), proof.bound), (best, best), "seed {seed}");
            assert!(problem.day.allows(&order), "seed {seed}");

            let bound = label(problem, 0.0, memory, &mut Work::new(10 * seed, &deadline)).bound;
            assert!(bound >= best, "seed {seed}");
            cut_short += usize::from(bound > best);
        }
        assert!(cut_short > 20, "only {cut_short} runs were cut short");
    }

    #[test]
    fn a_passed_deadline_still_gives_a_day_but_no_proof() {
        let trip = random_trip_of(40, 3);
        let selection = most(&trip, 0, &never().within(std::time::Duration::ZERO));
        assert!(trip.day(0).allows(&selection.order));
        assert!(0.0 < selection.weight && selection.weight < selection.bound);
    }
}
