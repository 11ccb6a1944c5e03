//! Dynamic programming over the subsets of stops.
//!
//! Without windows, one number per subset and last stop would do. With them, a quicker beginning may be worth a
//! greater latency, so each state keeps its Pareto front. The answer without windows prunes those fronts.

use std::collections::BTreeMap;

use super::latest_end_min;
use crate::stops::set::StopSet;
use crate::stops::work::Work;
use crate::stops::{Day, Trip};

/// The work of keeping a beginning, which also bounds their memory.
const KEEP_WORK: usize = 100;

/// The work ran out before the answer was known.
pub struct OutOfWork;

/// The first visits of a day.
#[derive(Clone, Copy)]
struct Beginning {
    /// The stops visited, four bits each, the last one lowest.
    order: u64,
    leave_min: f64,
    latency: f64,
}

/// Beginnings by the stops that are left and the place where they end.
type Layer = BTreeMap<(usize, usize), Vec<Beginning>>;

/// The feasible order of least latency, if that is below `to_beat`. At most 16 stops.
pub fn best_below(day: Day, to_beat: f64, work: &mut Work) -> Result<Option<Vec<usize>>, OutOfWork> {
    let (trip, count) = (day.trip, day.trip.stops.len());
    let solver = Solver { day, rest: Rest::new(trip), to_beat, latest_end_min: latest_end_min(trip) };
    let nothing = Beginning { order: 0, leave_min: 0.0, latency: 0.0 };
    let mut layer = Layer::from([(((1 << count) - 1, trip.start()), vec![nothing])]);
    for _ in 0..count {
        layer = solver.next_layer(&layer, work)?;
    }
    let days = layer.iter().flat_map(|(&(_, last), front)| front.iter().map(move |whole| (last, whole)));
    let latencies = days.map(|(last, whole)| (solver.least_latency(whole, 0, last), whole.order));
    let best = latencies.min_by(|a, b| a.0.total_cmp(&b.0));
    Ok(best.map(|(_, order)| (0..count).rev().map(|position| (order >> (4 * position) & 15) as usize).collect()))
}

struct Solver<'a> {
    day: Day<'a>,
    rest: Rest,
    to_beat: f64,
    latest_end_min: f64,
}

impl Solver<'_> {
    fn next_layer(&self, layer: &Layer, work: &mut Work) -> Result<Layer, OutOfWork> {
        let mut next_layer = Layer::new();
        for (&(left, here), front) in layer {
            for (next, old) in members(left).flat_map(|next| front.iter().map(move |old| (next, old))) {
                let left = left & !(1 << next);
                work.spend(4);
                let Some(new) = self.extend(old, here, next, left) else { continue };
                let front = next_layer.entry((left, next)).or_default();
                work.spend(KEEP_WORK + front.len());
                let dominates = |a: &Beginning, b: &Beginning| a.leave_min <= b.leave_min && a.latency <= b.latency;
                if !front.iter().any(|kept| dominates(kept, &new)) {
                    front.retain(|kept| !dominates(&new, kept));
                    front.push(new);
                }
            }
            if !work.is_left() {
                return Err(OutOfWork);
            }
        }
        Ok(next_layer)
    }

    /// `old` and then a visit to `next`, if that can still lead to a feasible order that is good enough.
    fn extend(&self, old: &Beginning, here: usize, next: usize, left: usize) -> Option<Beginning> {
        let (day, trip) = (self.day, self.day.trip);
        let timing = day.visit(next, old.leave_min + trip.ride_min[here][next])?;
        let latency = old.latency + trip.stops[next].weight * timing.begin_min;
        let new = Beginning { order: old.order << 4 | next as u64, leave_min: timing.leave_min, latency };
        let is_promising = self.least_latency(&new, left, next) < self.to_beat
            && new.leave_min + self.rest.after(left, next).duration_min <= self.latest_end_min
            && members(left).all(|stop| day.visit(stop, new.leave_min + trip.ride_min[next][stop]).is_some());
        is_promising.then_some(new)
    }

    fn least_latency(&self, beginning: &Beginning, left: usize, last: usize) -> f64 {
        beginning.latency + self.rest.weight[left] * beginning.leave_min + self.rest.after(left, last).latency
    }
}

/// The best that the rest of a day can be if everything is always open.
struct Rest {
    count: usize,
    /// Per set of stops, its weight and that of the end.
    weight: Vec<f64>,
    least: Vec<Least>,
}

/// Counted from leaving a stop. The two need not belong to one order.
#[derive(Clone, Copy)]
struct Least {
    latency: f64,
    duration_min: f64,
}

impl Rest {
    fn new(trip: &Trip) -> Self {
        let count = trip.stops.len();
        let weight_of = |set| trip.end_weight + members(set).map(|stop| trip.stops[stop].weight).sum::<f64>();
        let mut rest = Self { count, weight: (0..1 << count).map(weight_of).collect(), least: Vec::new() };
        for left in 0..1 << count {
            for here in 0..count {
                let least = rest.best_step(trip, left, here);
                rest.least.push(least);
            }
        }
        rest
    }

    fn best_step(&self, trip: &Trip, left: usize, here: usize) -> Least {
        let home_min = trip.ride_min[here][trip.end()];
        let through = |next: usize| {
            let (ride_min, visit_min, then) =
                (trip.ride_min[here][next], trip.stops[next].visit_min, left & !(1 << next));
            let Least { latency, duration_min } = self.after(then, next);
            let latency = latency + self.weight[left] * ride_min + self.weight[then] * visit_min;
            Least { latency, duration_min: duration_min + ride_min + visit_min }
        };
        let lesser = |a: Least, b: Least| Least {
            latency: a.latency.min(b.latency),
            duration_min: a.duration_min.min(b.duration_min),
        };
        let home = Least { latency: trip.end_weight * home_min, duration_min: home_min };
        members(left).map(through).reduce(lesser).unwrap_or(home)
    }

    fn after(&self, left: usize, here: usize) -> Least {
        self.least[left * self.count + here]
    }
}

fn members(set: usize) -> impl Iterator<Item = usize> {
    StopSet::from_bits(set as u128).iter()
}
