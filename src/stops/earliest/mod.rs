//! All stops in one day, the weighty ones first: the weighted minimum latency problem with time windows.

mod search;
mod subsets;

use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use super::trip::TOLERANCE;
use super::work::Work;
use super::{Day, Trip};
use crate::rtpp::Deadline;

/// Up to this many stops, dynamic programming over subsets is tried.
const MOST_FOR_SUBSETS: usize = 16;
const SUBSET_WORK: u64 = 300_000_000;

/// An order of all stops.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sequence {
    /// If it is not feasible, the order that came closest.
    pub order: Vec<usize>,
    /// The weighted sum of the times at which the visits begin and the day ends.
    pub latency: f64,
    /// Whether the order keeps every window and the length of the day.
    pub is_feasible: bool,
    /// Whether it is proven that no feasible order is better or, if this one is not feasible, that none is.
    pub is_proven: bool,
}

/// The order with the least latency on the trip's first day. The budget plays no part, since all stops are visited.
pub fn earliest(trip: &Trip, seed: u64, deadline: &Deadline) -> Sequence {
    let (day, count) = (trip.day(0), trip.stops.len());
    let work = &mut Work::new((2000 * (count as u64).pow(3)).min(90_000_000), deadline);
    let mut order = search::search(day, &mut Pcg64Mcg::seed_from_u64(seed), work);
    let mut is_proven = count == 0;
    if (1..=MOST_FOR_SUBSETS).contains(&count) {
        let found = Outcome::of(day, &order);
        let to_beat = if found.is_feasible() { found.latency } else { f64::INFINITY };
        if let Ok(better) = subsets::best_below(day, to_beat, &mut Work::new(SUBSET_WORK, deadline)) {
            (order, is_proven) = (better.unwrap_or(order), true);
        }
    }
    let outcome = Outcome::of(day, &order);
    Sequence { order, latency: outcome.latency, is_feasible: outcome.is_feasible(), is_proven }
}

/// How an order fares. One that is late somewhere still gets a latency, so that the search can find its way out.
#[derive(Clone, Copy, Default)]
struct Outcome {
    latency: f64,
    late_min: f64,
    end_min: f64,
}

impl Outcome {
    fn of(day: Day, order: &[usize]) -> Self {
        let trip = day.trip;
        let (mut here, mut now_min, mut outcome) = (trip.start(), 0.0, Self::default());
        for &next in order {
            let (stop, arrive_min) = (trip.stops[next], now_min + trip.ride_min[here][next]);
            let begin_min = day.visit(next, arrive_min).map(|timing| timing.begin_min).unwrap_or_else(|| {
                outcome.late_min += arrive_min - day.latest_arrival_min(next, f64::INFINITY).max(-1.0);
                arrive_min
            });
            outcome.latency += stop.weight * begin_min;
            (here, now_min) = (next, begin_min + stop.visit_min);
        }
        let end_min = now_min + trip.ride_min[here][trip.end()];
        outcome.latency += trip.end_weight * end_min;
        outcome.late_min += (end_min - latest_end_min(trip)).max(0.0);
        Self { end_min, ..outcome }
    }

    fn is_feasible(self) -> bool {
        self.late_min == 0.0
    }
}

/// When a day with all the stops must end.
fn latest_end_min(trip: &Trip) -> f64 {
    trip.latest_end_min(trip.variance(0..trip.stops.len())) + TOLERANCE
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stops::testing::{each_feasible_order, never, random_trip};

    #[test]
    fn the_search_and_the_subsets_each_equal_brute_force() {
        let (deadline, mut feasible) = (never(), 0);
        for seed in 0..200 {
            let mut trip = Trip { budget: f64::INFINITY, ..random_trip(seed) };
            trip.day_min += 10.0 * trip.stops.len() as f64;
            let mut best: Option<f64> = None;
            each_feasible_order(&trip, 0, &mut |order, begins, end| {
                let visits: f64 = order.iter().zip(begins).map(|(&stop, begin)| trip.stops[stop].weight * begin).sum();
                if order.len() == trip.stops.len() {
                    best = Some((visits + trip.end_weight * end).min(best.unwrap_or(f64::INFINITY)));
                }
            });
            let day = trip.day(0);
            let latency = |order: Vec<usize>| day.allows(&order).then(|| Outcome::of(day, &order).latency);

            let exact = subsets::best_below(day, f64::INFINITY, &mut Work::new(u64::MAX, &deadline));
            assert_eq!(exact.ok().map(|order| order.and_then(latency)), Some(best), "seed {seed}");
            let searched = search::search(day, &mut Pcg64Mcg::seed_from_u64(seed), &mut Work::new(150_000, &deadline));
            assert_eq!(latency(searched), best, "seed {seed}");
            let sequence = earliest(&trip, seed, &deadline);
            assert_eq!((sequence.is_feasible.then_some(sequence.latency), sequence.is_proven), (best, true));
            feasible += usize::from(best.is_some());
        }
        assert!((60..180).contains(&feasible), "{feasible} feasible trips is a lopsided sample");
    }
}
