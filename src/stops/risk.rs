//! Visits take uncertain time: how likely is a day to end when it should?

use std::f64::consts::TAU;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::trip::TOLERANCE;
use super::{Timing, Trip};

/// The least probability of ending on time that a plan must have.
pub const ON_TIME: f64 = 0.9;

/// The values of [`Trip::caution`] to plan with in turn, until every day is [`ON_TIME`].
///
/// The first is the 90% quantile of a normal distribution and a little for the noise of the simulation. More is
/// needed where waiting for a door to open, or a visit's being unable to take less than no time, wastes good luck.
pub const CAUTIONS: [f64; 6] = [1.33, 1.7, 2.3, 3.2, 5.0, 10.0];

const RUNS: usize = 10_000;

/// Many imagined days with one order of stops. A visit takes a normally distributed time, but never less than none.
pub struct Simulation<'a> {
    trip: &'a Trip,
    /// Per stop of the order, its time in each run.
    visits_min: Vec<Vec<f64>>,
}

impl<'a> Simulation<'a> {
    pub fn new(trip: &'a Trip, order: &[usize], seed: u64) -> Self {
        let rng = &mut Pcg64Mcg::seed_from_u64(seed);
        let runs = if trip.variance(order.iter().copied()) > 0.0 { RUNS } else { 1 };
        let draw = |&stop: &usize| {
            let stop = trip.stops[stop];
            (0..runs).map(|_| (stop.visit_min + stop.spread_min * standard_normal(rng)).max(0.0)).collect()
        };
        Self { trip, visits_min: order.iter().map(draw).collect() }
    }

    /// The share of runs that end on time. No visit begins before its planned window opens, and none is cut short.
    pub fn on_time_probability(&self, timings: &[Timing], legs_min: &[f64]) -> f64 {
        let mut now_min = vec![0.0; self.visits_min.first().map_or(1, Vec::len)];
        for ((visits_min, timing), leg_min) in self.visits_min.iter().zip(timings).zip(legs_min) {
            for (now_min, visit_min) in now_min.iter_mut().zip(visits_min) {
                *now_min = timing.window.start.max(*now_min + leg_min) + visit_min;
            }
        }
        let leave_by_min = self.trip.day_min + TOLERANCE - legs_min[timings.len()];
        now_min.iter().filter(|&&leave_min| leave_min <= leave_by_min).count() as f64 / now_min.len() as f64
    }
}

/// The Box–Muller transform.
fn standard_normal(rng: &mut Pcg64Mcg) -> f64 {
    (-2.0 * (1.0 - rng.random::<f64>()).ln()).sqrt() * (TAU * rng.random::<f64>()).cos()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stops::Stop;

    /// Two visits of 100 ± 30 and 100 ± 40 minutes, 200 ± 50 together, and 30 minutes of riding.
    fn probability(day_min: f64, second_opens_min: f64) -> f64 {
        let stops = [30.0, 40.0].map(|spread_min| Stop { visit_min: 100.0, spread_min, ..Stop::default() });
        let mut trip = Trip { day_min, ..Trip::new(stops.into(), vec![vec![10.0; 4]; 4]) };
        trip.calendar[0][1][0].start = second_opens_min;
        let (timings, _) = trip.day(0).timetable(&[0, 1], &[10.0; 3]).unwrap();
        Simulation::new(&trip, &[0, 1], 7).on_time_probability(&timings, &[10.0; 3])
    }

    #[test]
    fn the_simulation_follows_the_normal_distribution() {
        assert!((probability(230.0, 0.0) - 0.5).abs() < 0.015);
        assert!((probability(280.0, 0.0) - 0.8413).abs() < 0.015);
    }

    #[test]
    fn a_long_wait_absorbs_the_spread_before_it() {
        assert!((probability(450.0, 300.0) - 0.8413).abs() < 0.015);
    }
}
