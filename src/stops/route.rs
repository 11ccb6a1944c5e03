//! One day's order of stops as local search changes it.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use super::Day;
use super::trip::TOLERANCE;
use super::work::Work;

/// An order with the times that tell at once whether another stop fits in.
#[derive(Clone)]
pub struct Route<'a> {
    pub day: Day<'a>,
    order: Vec<usize>,
    /// Gap `i` is the leg into `order[i]`; the last one leads to the end.
    gaps: Vec<Gap>,
    price: f64,
    variance: f64,
    end_min: f64,
}

#[derive(Clone, Copy)]
struct Gap {
    from: usize,
    to: usize,
    leave_min: f64,
    /// The latest arrival at `to` with which the rest of the day still works.
    arrive_by_min: f64,
}

/// A place for one more stop.
#[derive(Clone, Copy)]
pub struct Insertion {
    pub stop: usize,
    position: usize,
    /// How much later the rider reaches what follows.
    pub delay_min: f64,
}

impl<'a> Route<'a> {
    pub fn new(day: Day<'a>, order: Vec<usize>) -> Self {
        let mut route = Self { day, order, gaps: Vec::new(), price: 0.0, variance: 0.0, end_min: 0.0 };
        route.refresh();
        route
    }

    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// Infinite if a stop is shut when the rider comes.
    pub fn end_min(&self) -> f64 {
        self.end_min
    }

    pub fn is_feasible(&self) -> bool {
        let trip = self.day.trip;
        self.end_min.is_finite()
            && self.end_min <= trip.latest_end_min(self.variance) + TOLERANCE
            && trip.affords(self.price)
    }

    fn refresh(&mut self) {
        let (day, trip) = (self.day, self.day.trip);
        self.price = trip.price(&self.order);
        self.variance = trip.variance(self.order.iter().copied());
        self.gaps.clear();
        let (mut from, mut leave_min) = (trip.start(), 0.0);
        for &to in &self.order {
            self.gaps.push(Gap { from, to, leave_min, arrive_by_min: 0.0 });
            (from, leave_min) = (to, day.leave_min(to, leave_min + trip.ride_min[from][to]));
        }
        self.end_min = leave_min + trip.ride_min[from][trip.end()];
        self.gaps.push(Gap { from, to: trip.end(), leave_min, arrive_by_min: trip.latest_end_min(self.variance) });
        for position in (0..self.order.len()).rev() {
            let next = self.gaps[position + 1];
            let leave_by_min = next.arrive_by_min - trip.ride_min[next.from][next.to];
            self.gaps[position].arrive_by_min = day.latest_arrival_min(next.from, leave_by_min);
        }
    }

    /// Where `stop` delays the rest of the day least, if it fits anywhere.
    pub fn best_insertion(&self, stop: usize, work: &mut Work) -> Option<Insertion> {
        let (trip, ride_min) = (self.day.trip, &self.day.trip.ride_min);
        work.spend(self.gaps.len() + 1);
        if !trip.affords(self.price + trip.stops[stop].price) {
            return None;
        }
        let mut best: Option<Insertion> = None;
        for (position, gap) in self.gaps.iter().enumerate() {
            let arrive_min =
                self.day.leave_min(stop, gap.leave_min + ride_min[gap.from][stop]) + ride_min[stop][gap.to];
            let delay_min = arrive_min - gap.leave_min - ride_min[gap.from][gap.to];
            if arrive_min <= gap.arrive_by_min + TOLERANCE / 2.0
                && delay_min < best.map_or(f64::INFINITY, |best| best.delay_min)
                && self.keeps_its_reserve(stop, position, arrive_min)
            {
                best = Some(Insertion { stop, position, delay_min });
            }
        }
        best
    }

    /// A visit of uncertain length calls for an earlier end, which the gaps do not know of yet.
    fn keeps_its_reserve(&self, stop: usize, position: usize, next_arrival_min: f64) -> bool {
        let trip = self.day.trip;
        let end_min = || {
            let pass =
                |arrive_min, gap: &Gap| self.day.leave_min(gap.from, arrive_min) + trip.ride_min[gap.from][gap.to];
            self.gaps[position + 1..].iter().fold(next_arrival_min, pass)
        };
        trip.stops[stop].spread_min == 0.0
            || end_min() <= trip.latest_end_min(self.variance + trip.variance([stop])) + TOLERANCE / 2.0
    }

    pub fn insert(&mut self, insertion: Insertion) {
        self.order.insert(insertion.position, insertion.stop);
        self.refresh();
    }

    pub fn remove(&mut self, mut is_gone: impl FnMut(usize) -> bool) {
        self.order.retain(|&stop| !is_gone(stop));
        self.refresh();
    }

    /// Takes out a random run of at most `most` stops, which includes the one at `position`.
    pub fn cut_around(&mut self, position: usize, most: usize, rng: &mut Pcg64Mcg) -> Vec<usize> {
        let length = rng.random_range(1..=most.min(self.order.len()));
        let first = rng.random_range((position + 1).saturating_sub(length)..=position.min(self.order.len() - length));
        let cut = self.order.drain(first..first + length).collect();
        self.refresh();
        cut
    }

    /// Reverses parts of the order for as long as that saves riding and ends the day no later (2-opt).
    pub fn untangle(&mut self, work: &mut Work) {
        while work.is_left() && self.reverse_a_part(work) {}
    }

    fn reverse_a_part(&mut self, work: &mut Work) -> bool {
        let ride_min = &self.day.trip.ride_min;
        work.spend(self.order.len().pow(2) / 2);
        for first in 0..self.order.len() {
            let (into, mut saved_within_min) = (self.gaps[first], 0.0);
            for last in first + 1..self.order.len() {
                let (within, out) = (self.gaps[last], self.gaps[last + 1]);
                saved_within_min += ride_min[within.from][within.to] - ride_min[within.to][within.from];
                let old_min = ride_min[into.from][into.to] + ride_min[out.from][out.to];
                let new_min = ride_min[into.from][out.from] + ride_min[into.to][out.to];
                if saved_within_min + old_min - new_min > TOLERANCE && self.try_reversing(first, last, work) {
                    return true;
                }
            }
        }
        false
    }

    fn try_reversing(&mut self, first: usize, last: usize, work: &mut Work) -> bool {
        work.spend(last - first);
        let (ride_min, into) = (&self.day.trip.ride_min, self.gaps[first]);
        let visit =
            |(from, leave_min): (usize, f64), &to: &usize| (to, self.day.leave_min(to, leave_min + ride_min[from][to]));
        let rest = self.order[first..=last].iter().rev().chain(&self.order[last + 1..]);
        let (from, leave_min) = rest.fold((into.from, into.leave_min), visit);
        let is_no_later = leave_min + ride_min[from][self.day.trip.end()] <= self.end_min;
        if is_no_later {
            self.order[first..=last].reverse();
            self.refresh();
        }
        is_no_later
    }
}

/// Whether annealing at `temperature` moves to a plan that is worse by `loss`.
pub fn is_accepted(loss: f64, temperature: f64, rng: &mut Pcg64Mcg) -> bool {
    loss <= -temperature * (1.0 - rng.random::<f64>()).ln()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stops::testing::{never, random_trip};

    #[test]
    fn a_stop_fits_exactly_where_trying_every_place_says_so() {
        let (deadline, mut fitted) = (never(), 0);
        for seed in 0..500 {
            let trip = random_trip(seed);
            let mut route = Route::new(trip.day(0), Vec::new());
            for stop in 0..trip.stops.len() {
                let order = route.order();
                let fits =
                    (0..=order.len()).any(|at| route.day.allows(&[&order[..at], &[stop], &order[at..]].concat()));
                let insertion = route.best_insertion(stop, &mut Work::new(1, &deadline));
                assert_eq!(insertion.is_some(), fits, "seed {seed}");
                if let Some(insertion) = insertion {
                    route.insert(insertion);
                    assert!(route.is_feasible() && route.day.allows(route.order()), "seed {seed}");
                    fitted += 1;
                }
            }
        }
        assert!(fitted > 1000);
    }
}
