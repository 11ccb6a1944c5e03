//! How much reward the rest of a day can still bring, at most.

use super::Rewarded;
use crate::stops::set::StopSet;

/// Fractional knapsacks for time and for money. A stop takes its visit, and half of each of the quickest ways in and
/// out, which no order can undercut.
pub struct Completion {
    by_time: Vec<Item>,
    by_price: Vec<Item>,
    /// Per stop, its size in `by_time`.
    sizes_min: Vec<f64>,
    /// Per place, what the first and the last half leg take at least.
    overhead_min: Vec<f64>,
}

#[derive(Clone, Copy)]
struct Item {
    stop: usize,
    reward: f64,
    size: f64,
}

/// The time knapsack of one partial day with a price on a minute in place of its capacity (a Lagrangian
/// relaxation). It bounds each next step in constant time.
pub struct Tangent {
    reward_per_min: f64,
    /// What the open stops earn beyond the price of their time.
    surplus: f64,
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
        let by_time = items(&least_min);
        let mut sizes_min = vec![0.0; trip.stops.len()];
        by_time.iter().for_each(|item| sizes_min[item.stop] = item.size);
        Self {
            by_time,
            sizes_min,
            by_price: if trip.budget.is_finite() { items(&|stop| trip.stops[stop].price) } else { Vec::new() },
            overhead_min: (0..=trip.start()).map(overhead_min).collect(),
        }
    }

    /// For a rider who leaves `place` with so much time and money, and may still visit the stops in `open`.
    pub fn at_most(&self, place: usize, open: StopSet, spare_min: f64, spare_money: f64) -> f64 {
        let by_time = fill(&self.by_time, open, spare_min - self.overhead_min[place]).0;
        if self.by_price.is_empty() { by_time } else { by_time.min(fill(&self.by_price, open, spare_money).0) }
    }

    pub fn tangent(&self, place: usize, open: StopSet, spare_min: f64) -> Tangent {
        let room_min = (spare_min - self.overhead_min[place]).max(0.0);
        let (reward, reward_per_min) = fill(&self.by_time, open, room_min);
        Tangent {
            reward_per_min,
            surplus: if reward_per_min > 0.0 { reward - reward_per_min * room_min } else { reward },
        }
    }

    /// The most that the open stop `next`, which earns `reward` and leaves `spare_min`, and all after it can bring.
    pub fn at_most_by(&self, tangent: &Tangent, next: usize, reward: f64, spare_min: f64) -> f64 {
        let Tangent { reward_per_min, surplus } = *tangent;
        let room_min = (spare_min - self.overhead_min[next]).clamp(0.0, f64::MAX);
        surplus + reward.min(reward_per_min * self.sizes_min[next]) + reward_per_min * room_min
    }
}

fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::INFINITY, f64::min)
}

/// The reward of the best filling, and what a little more room would add per unit.
fn fill(items: &[Item], open: StopSet, room: f64) -> (f64, f64) {
    let (mut reward, mut room) = (0.0, room.max(0.0));
    for item in items.iter().filter(|item| open.contains(item.stop)) {
        if item.size > room {
            return (reward + item.reward * room / item.size, item.reward / item.size);
        }
        reward += item.reward;
        room -= item.size;
    }
    (reward, 0.0)
}
