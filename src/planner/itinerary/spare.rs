//! How much of a day's spare time each leg may spend on scenery.

use super::Goal;
use crate::stops::{Day, ON_TIME, Simulation, Timing};

/// A leg grows by at most this share of its direct time: a free afternoon is no wish for a hundred kilometres.
const MOST_GROWTH: f64 = 0.8;
/// Time that would be spent before a shut door may go into a longer ride than that, up to this.
const MOST_INSTEAD_OF_WAITING_MIN: f64 = 45.0;
/// Scenery leaves this much before a closing time and before the end of the day: minutes, and standard deviations
/// of the visits up to there.
const CUSHION: (f64, f64) = (3.0, 1.7);
const BISECTIONS: usize = 10;

/// The legs of one day, which are settled one after the other.
pub struct Spare<'a> {
    day: Day<'a>,
    order: &'a [usize],
    simulation: Simulation<'a>,
    /// Direct, until they are settled.
    legs_min: Vec<f64>,
    leave_by_min: Vec<f64>,
    end_by_min: f64,
}

impl<'a> Spare<'a> {
    /// `None` if the order does not work even with direct legs.
    pub fn new(day: Day<'a>, order: &'a [usize], goal: Goal, seed: u64) -> Option<Self> {
        let (trip, legs_min) = (day.trip, day.trip.legs_min(order));
        let (timings, end_min) = day.timetable(order, &legs_min)?;
        let cushion_min = |visits: &[usize]| CUSHION.0 + CUSHION.1 * trip.variance(visits.iter().copied()).sqrt();
        let leave_by_min = |(position, timing): (usize, &Timing)| match goal {
            Goal::Earliest => timing.leave_min,
            _ => timing.leave_min.max(timing.window.end - cushion_min(&order[..=position])),
        };
        Some(Self {
            day,
            order,
            simulation: Simulation::new(trip, order, seed),
            leave_by_min: timings.iter().enumerate().map(leave_by_min).collect(),
            end_by_min: end_min.max(trip.day_min - cushion_min(order)),
            legs_min,
        })
    }

    pub fn leg_min(&self, leg: usize) -> f64 {
        self.legs_min[leg]
    }

    /// The most that `leg` may take: its fair share with the legs after it, or else what would be spent waiting.
    pub fn allowance_min(&self, leg: usize) -> f64 {
        let growth = MOST_GROWTH
            * self.greatest_share(|later, direct_min| if later >= leg { MOST_GROWTH * direct_min } else { 0.0 });
        let wait_min =
            self.timetable().and_then(|(timings, ..)| timings.get(leg).map(|it| it.begin_min - it.arrive_min));
        let wait_min = wait_min.unwrap_or(0.0).min(MOST_INSTEAD_OF_WAITING_MIN);
        let instead_min = wait_min * self.greatest_share(|other, _| if other == leg { wait_min } else { 0.0 });
        self.legs_min[leg] + instead_min.max(growth * self.legs_min[leg])
    }

    pub fn settle(&mut self, leg: usize, minutes: f64) {
        self.legs_min[leg] = minutes;
    }

    /// The visits, the end of the day, and the probability that it is on time.
    pub fn timetable(&self) -> Option<(Vec<Timing>, f64, f64)> {
        let (timings, end_min) = self.day.timetable(self.order, &self.legs_min)?;
        let probability = self.simulation.on_time_probability(&timings, &self.legs_min);
        Some((timings, end_min, probability))
    }

    /// How much, from 0 to 1, of each leg's `extra_min` the day can bear.
    fn greatest_share(&self, extra_min: impl Fn(usize, f64) -> f64) -> f64 {
        let bears = |share: f64| {
            let longer =
                self.legs_min.iter().enumerate().map(|(leg, &minutes)| minutes + share * extra_min(leg, minutes));
            self.bears(&longer.collect::<Vec<_>>())
        };
        if bears(1.0) {
            return 1.0;
        }
        let halve = |(low, high): (f64, f64), _| {
            let middle = low.midpoint(high);
            if bears(middle) { (middle, high) } else { (low, middle) }
        };
        (0..BISECTIONS).fold((0.0, 1.0), halve).0
    }

    fn bears(&self, legs_min: &[f64]) -> bool {
        self.day.timetable(self.order, legs_min).is_some_and(|(timings, end_min)| {
            end_min <= self.end_by_min
                && timings.iter().zip(&self.leave_by_min).all(|(timing, &latest_min)| timing.leave_min <= latest_min)
                && self.simulation.on_time_probability(&timings, legs_min) >= ON_TIME
        })
    }
}
