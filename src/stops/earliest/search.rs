//! Iterated local search for the least latency, after Silva, Subramanian, Vidal and Ochi (2012).
//!
//! A move cuts the order into pieces and joins them anew. Its latency without waiting takes constant time to find,
//! and is a lower bound, so only the few moves that pass it are timed in full.

use std::ops::Range;

use rand::RngExt;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64Mcg;

use super::{Outcome, latest_end_min};
use crate::stops::work::Work;
use crate::stops::{Day, Trip};

/// The longest run of stops that is moved elsewhere as a whole.
const LONGEST_MOVED: usize = 3;
const WORK_PER_MOVE: usize = 5;

/// The best order found, which may not be feasible.
pub fn search(day: Day, rng: &mut Pcg64Mcg, work: &mut Work) -> Vec<usize> {
    let count = day.trip.stops.len();
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by(|&a, &b| {
        day.latest_arrival_min(a, f64::INFINITY).total_cmp(&day.latest_arrival_min(b, f64::INFINITY))
    });
    let mut best = Candidate::new(day, order).descend(work);
    let (mut current, mut failures) = (best.clone(), 0);
    while work.is_left() && count > 2 {
        let mut order = current.order.clone();
        let is_restart = failures >= count;
        if is_restart {
            order.shuffle(rng)
        } else {
            kick(&mut order, rng)
        }
        let candidate = Candidate::new(day, order).descend(work);
        failures += 1;
        if candidate.is_better_than(&best) {
            best = candidate.clone();
        }
        if is_restart || candidate.is_better_than(&current) {
            (current, failures) = (candidate, 0);
        }
    }
    best.order
}

/// Exchanges two short runs of stops (a double bridge).
fn kick(order: &mut [usize], rng: &mut Pcg64Mcg) {
    let longest = (2 + order.len() / 10).min(order.len() / 2);
    let (one, two) = (rng.random_range(1..=longest), rng.random_range(1..=longest));
    let first = rng.random_range(0..=order.len() - one - two);
    let end = rng.random_range(first + one + two..=order.len());
    order[first..end].rotate_left(one);
    order[first..end - one].rotate_right(two);
}

/// Positions of the order, ridden forward or backward.
#[derive(Clone)]
enum Piece {
    Forward(Range<usize>),
    Backward(Range<usize>),
}

#[derive(Clone)]
struct Candidate<'a> {
    day: Day<'a>,
    order: Vec<usize>,
    outcome: Outcome,
    forward: Vec<Sums>,
    backward: Vec<Sums>,
    latest_end_min: f64,
}

/// One stop of an order that is ridden without waiting, with the totals of those before it.
#[derive(Clone, Copy, Default)]
struct Sums {
    stop: usize,
    begin_min: f64,
    weight_before: f64,
    latency_before: f64,
}

impl<'a> Candidate<'a> {
    fn new(day: Day<'a>, order: Vec<usize>) -> Self {
        let (forward, backward) = (sums(day.trip, order.iter()), sums(day.trip, order.iter().rev()));
        Self {
            day,
            outcome: Outcome::of(day, &order),
            order,
            forward,
            backward,
            latest_end_min: latest_end_min(day.trip),
        }
    }

    fn is_better_than(&self, other: &Self) -> bool {
        is_better(self.outcome, other.outcome)
    }

    /// Makes improving moves until there is none.
    fn descend(mut self, work: &mut Work) -> Self {
        let count = self.order.len();
        let (mut first, mut untouched) = (0, 0);
        while untouched < count && work.is_left() {
            match (first + 1..count).find_map(|last| self.better_between(first, last + 1, work)) {
                Some(order) => (self, untouched) = (Self::new(self.day, order), 0),
                None => (first, untouched) = ((first + 1) % count, untouched + 1),
            }
        }
        work.spend(count);
        self
    }

    /// A better order that differs only in `first..end`, and at both ends of that.
    fn better_between(&self, first: usize, end: usize, work: &mut Work) -> Option<Vec<usize>> {
        use Piece::{Backward, Forward};
        let mut attempt = |middle: &[Piece]| self.better_with(first..end, middle, work);
        attempt(&[Backward(first..end)])
            .or_else(|| attempt(&[Forward(end - 1..end), Forward(first + 1..end - 1), Forward(first..first + 1)]))
            .or_else(|| {
                (1..=LONGEST_MOVED.min(end - first - 1)).find_map(|moved| {
                    attempt(&[Forward(first + moved..end), Forward(first..first + moved)])
                        .or_else(|| attempt(&[Forward(end - moved..end), Forward(first..end - moved)]))
                })
            })
    }

    fn better_with(&self, replaced: Range<usize>, middle: &[Piece], work: &mut Work) -> Option<Vec<usize>> {
        work.spend(WORK_PER_MOVE);
        let (head, tail) = (Piece::Forward(0..replaced.start), Piece::Forward(replaced.end..self.order.len()));
        let pieces = || std::iter::once(&head).chain(middle).chain([&tail]);
        if !is_better(self.without_waiting(pieces()), self.outcome) {
            return None;
        }
        work.spend(2 * self.order.len());
        let mut order = Vec::with_capacity(self.order.len());
        for piece in pieces() {
            let (sums, range) = self.locate(piece);
            order.extend(sums[range].iter().map(|sums| sums.stop));
        }
        is_better(Outcome::of(self.day, &order), self.outcome).then_some(order)
    }

    fn locate(&self, piece: &Piece) -> (&[Sums], Range<usize>) {
        match piece {
            Piece::Forward(range) => (&self.forward, range.clone()),
            Piece::Backward(range) => (&self.backward, self.order.len() - range.end..self.order.len() - range.start),
        }
    }

    fn without_waiting<'p>(&self, pieces: impl Iterator<Item = &'p Piece>) -> Outcome {
        let trip = self.day.trip;
        let (mut here, mut now_min, mut latency) = (trip.start(), 0.0, 0.0);
        for (sums, range) in pieces.map(|piece| self.locate(piece)).filter(|(_, range)| !range.is_empty()) {
            let (first, last, after) = (&sums[range.start], &sums[range.end - 1], &sums[range.end]);
            let shift_min = now_min + trip.ride_min[here][first.stop] - first.begin_min;
            latency +=
                after.latency_before - first.latency_before + shift_min * (after.weight_before - first.weight_before);
            (here, now_min) = (last.stop, last.begin_min + shift_min + trip.stops[last.stop].visit_min);
        }
        let end_min = now_min + trip.ride_min[here][trip.end()];
        Outcome {
            latency: latency + trip.end_weight * end_min,
            late_min: (end_min - self.latest_end_min).max(0.0),
            end_min,
        }
    }
}

/// Being on time comes first, and an early end last: it orders the stops that weigh nothing. The margins keep
/// rounding from passing for progress.
fn is_better(new: Outcome, old: Outcome) -> bool {
    let is_less = |new: f64, old: f64| new < old * (1.0 - 1e-10);
    let is_quicker = new.latency <= old.latency && is_less(new.end_min, old.end_min);
    is_less(new.late_min, old.late_min)
        || new.late_min <= old.late_min && (is_less(new.latency, old.latency) || is_quicker)
}

/// The sums at each stop of `order`, and after the last.
fn sums<'a>(trip: &Trip, order: impl Iterator<Item = &'a usize>) -> Vec<Sums> {
    let (mut all, mut here, mut now_min) = (Vec::with_capacity(trip.stops.len() + 1), trip.start(), 0.0);
    let mut sums = Sums::default();
    for &stop in order {
        (sums.stop, sums.begin_min) = (stop, now_min + trip.ride_min[here][stop]);
        all.push(sums);
        sums.weight_before += trip.stops[stop].weight;
        sums.latency_before += trip.stops[stop].weight * sums.begin_min;
        (here, now_min) = (stop, sums.begin_min + trip.stops[stop].visit_min);
    }
    all.push(sums);
    all
}
