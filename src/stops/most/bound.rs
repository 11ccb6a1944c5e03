//! How much reward the rest of a day can still bring, at most.

use super::Rewarded;
use crate::stops::set::StopSet;

/// Fractional knapsacks for time and for money. A stop takes its visit, and half of each of the quickest ways in and
/// out, which no order can undercut.
pub struct Completion {
    by_time: Vec<Item>,
    by_price: Vec<Item>,
    /// Per place, what the first and the last half leg take at least.
    overhead_min: Vec<f64>,
}

#[derive(Clone, Copy)]
struct Item {
    stop: usize,
    reward: f64,
    size: f64,
}

impl Completion {
    pub fn new(problem: Rewarded, candidates: &[usize]) -> Self {
        let (trip, ride_min) = (problem.day.trip, &problem.day.trip.ride_min);
        let others = |place: usize| candidates.iter().copied().filter(move |&other| other != place);
        let least_min = |stop: usize| {
            let pairs = others(stop).chain([trip.start()]).flat_map(|from| {
                let onward = others(stop).chain([trip.end()]).filter(move |&to| to != from);
                onward.map(move |to| ride_min[from][stop] + ride_min[stop][to])
            });
            trip.stops[stop].visit_min + least(pairs) / 2.0
        };
        let items = |size: &dyn Fn(usize) -> f64| {
            let item = |&stop: &usize| Item { stop, reward: problem.rewards[stop], size: size(stop) };
            let mut items: Vec<Item> = candidates.iter().map(item).collect();
            items.sort_by(|a, b| (a.size / a.reward).total_cmp(&(b.size / b.reward)));
            items
        };
        let last_min = least(candidates.iter().map(|&stop| ride_min[stop][trip.end()]));
        let overhead_min = |place: usize| (least(others(place).map(|to| ride_min[place][to])) + last_min) / 2.0;
        Self {
            by_time: items(&least_min),
            by_price: if trip.budget.is_finite() { items(&|stop| trip.stops[stop].price) } else { Vec::new() },
            overhead_min: (0..=trip.start()).map(overhead_min).collect(),
        }
    }

    /// For a rider who leaves `place` with so much time and money, and may still visit the stops in `open`.
    pub fn at_most(&self, place: usize, open: StopSet, spare_min: f64, spare_money: f64) -> f64 {
        let by_time = fill(&self.by_time, open, spare_min - self.overhead_min[place]);
        if self.by_price.is_empty() { by_time } else { by_time.min(fill(&self.by_price, open, spare_money)) }
    }
}

fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::INFINITY, f64::min)
}

fn fill(items: &[Item], open: StopSet, room: f64) -> f64 {
    let (mut reward, mut room) = (0.0, room.max(0.0));
    for item in items.iter().filter(|item| open.contains(item.stop)) {
        if item.size > room {
            return reward + item.reward * room / item.size;
        }
        reward += item.reward;
        room -= item.size;
    }
    reward
}
