//! Labelling for the elementary shortest path problem with resources.
//!
//! A label is a partial day. It dominates another at the same stop if it has no less reward, has used no more time,
//! money and variance, and may still visit every stop that the other may.
//!
//! Elementarity can be relaxed as for ng-routes (Baldacci, Mingozzi and Roberti, 2011): on arriving at a stop, a label
//! forgets the visits that this stop does not remember, and may make them again. The best relaxed day bounds the true
//! one. While it has a cycle, the stops on the cycle learn to remember the repeated one, and labelling starts anew.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Rewarded;
use super::bound::Completion;
use crate::stops::set::StopSet;
use crate::stops::trip::TOLERANCE;
use crate::stops::work::Work;

const QUEUE_WORK: usize = 150;
/// About 100 MB.
const MOST_LABELS: usize = 1_000_000;

/// What the stops remember from the beginning.
#[derive(Clone, Copy)]
pub enum Memory {
    /// Every visit, so there is one round. This is quicker where the rewards per minute differ widely: the knapsack
    /// bound then prunes most labels, and forgetting would weaken it.
    All,
    /// Visits to so many of their nearest stops. This is quicker where the rewards are about in proportion to time, as
    /// duals are, so that only dominance prunes.
    Nearest(usize),
}

/// What labelling has found out.
pub struct Proof {
    /// The best order found with more reward than the floor.
    pub better: Option<Vec<usize>>,
    /// No order has more reward than this.
    pub bound: f64,
}

/// Looks for the best day with more reward than `floor`. The bound holds even if the work runs out.
pub fn label(problem: Rewarded, floor: f64, memory: Memory, work: &mut Work) -> Proof {
    let mut labeller = Labeller::new(problem, floor, memory);
    let mut bound = f64::INFINITY;
    loop {
        let round = labeller.round(work);
        bound = bound.min(round.bound).max(labeller.floor);
        if bound <= labeller.floor + TOLERANCE || !round.is_complete {
            return Proof { better: labeller.better, bound };
        }
        round.cyclic.iter().for_each(|order| labeller.forbid_cycles(order));
    }
}

/// What dominance compares, but for the time: labels are settled in the order of their times.
#[derive(Clone, Copy)]
struct Resources {
    reward: f64,
    /// Neither remembered as visited, nor out of reach.
    open: StopSet,
    price: f64,
    variance: f64,
}

#[derive(Clone, Copy)]
struct Label {
    resources: Resources,
    place: usize,
    leave_min: f64,
    /// No day that begins like this has more reward.
    promise: f64,
    parent: Option<u32>,
}

struct Round {
    bound: f64,
    is_complete: bool,
    /// Relaxed days that beat the floor only by repeating a stop.
    cyclic: Vec<Vec<usize>>,
}

struct Labeller<'a> {
    problem: Rewarded<'a>,
    candidates: StopSet,
    completion: Completion,
    memory: Vec<StopSet>,
    floor: f64,
    better: Option<Vec<usize>>,
}

impl<'a> Labeller<'a> {
    fn new(problem: Rewarded<'a>, floor: f64, memory: Memory) -> Self {
        let least_count = if let Memory::Nearest(count) = memory { count } else { usize::MAX };
        let (candidates, ride_min) = (problem.candidates(), &problem.day.trip.ride_min);
        let nearest = |stop: usize| {
            let there_and_back_min = |other: usize| ride_min[stop][other] + ride_min[other][stop];
            let mut others = candidates.clone();
            others.sort_by(|&a, &b| there_and_back_min(a).total_cmp(&there_and_back_min(b)));
            // A cycle that takes no time could be ridden for ever.
            let count = others.partition_point(|&other| there_and_back_min(other) < 1.0);
            others.into_iter().take(count.max(least_count)).collect()
        };
        let memory = (0..problem.rewards.len()).map(nearest).collect();
        let completion = Completion::new(problem, &candidates);
        Self { problem, candidates: candidates.into_iter().collect(), completion, memory, floor, better: None }
    }

    fn round(&mut self, work: &mut Work) -> Round {
        let start = self.problem.day.trip.start();
        let nothing = Resources { reward: 0.0, open: self.candidates, price: 0.0, variance: 0.0 };
        let mut labels = vec![self.appraise(nothing, start, 0.0, None)];
        // The bits of floats that are not negative sort as the floats do.
        let mut queue = BinaryHeap::from([Reverse((0u64, 0u32))]);
        let mut settled = vec![Front::default(); start + 1];
        let mut round = Round { bound: self.floor, is_complete: false, cyclic: Vec::new() };
        while work.is_left()
            && labels.len() < MOST_LABELS
            && let Some(Reverse((_, id))) = queue.pop()
        {
            let label = labels[id as usize];
            if label.promise <= self.floor + TOLERANCE || !settled[label.place].admit(label.resources, work) {
                continue;
            }
            if label.resources.reward > self.floor + TOLERANCE {
                self.note(order_of(&labels, id), &mut round);
            }
            for child in self.children(&label, id, work) {
                queue.push(Reverse((child.leave_min.to_bits(), labels.len() as u32)));
                labels.push(child);
            }
        }
        round.is_complete = queue.is_empty();
        round.bound = queue.iter().map(|Reverse((_, id))| labels[*id as usize].promise).fold(round.bound, f64::max);
        round
    }

    /// Takes note of a day that beats the floor. Every label is a whole day, since the end is within its reach.
    fn note(&mut self, order: Vec<usize>, round: &mut Round) {
        let reward = self.problem.reward(&order);
        if order.iter().copied().collect::<StopSet>().iter().count() == order.len() {
            (self.floor, self.better) = (reward, Some(order));
        } else if reward > round.bound {
            round.cyclic.push(order);
        }
        round.bound = round.bound.max(reward);
    }

    /// The labels one visit on that may still beat the floor.
    fn children(&self, label: &Label, id: u32, work: &mut Work) -> Vec<Label> {
        let (day, trip, old) = (self.problem.day, self.problem.day.trip, label.resources);
        let end_by_min = trip.latest_end_min(old.variance) + TOLERANCE;
        let tangent = self.completion.tangent(label.place, old.open, end_by_min - label.leave_min);
        let mut children = Vec::new();
        work.spend(2 * trip.stops.len());
        for next in old.open.iter() {
            let leave_min = day.leave_min(next, label.leave_min + trip.ride_min[label.place][next]);
            let onward = self.completion.at_most_by(&tangent, next, self.problem.rewards[next], end_by_min - leave_min);
            if old.reward + onward > self.floor + TOLERANCE {
                work.spend(trip.stops.len());
                let child = self.appraise(self.after_visit(old, next), next, leave_min, Some(id));
                children.push(Label { promise: child.promise.min(old.reward + onward), ..child });
            }
        }
        children.retain(|child| child.promise > self.floor + TOLERANCE);
        work.spend(QUEUE_WORK * children.len());
        children
    }

    fn after_visit(&self, old: Resources, next: usize) -> Resources {
        let trip = self.problem.day.trip;
        let remembered = self.candidates.without(old.open).both(self.memory[next]).with(next);
        Resources {
            reward: old.reward + self.problem.rewards[next],
            open: self.candidates.without(remembered),
            price: old.price + trip.stops[next].price,
            variance: old.variance + trip.variance([next]),
        }
    }

    /// The label with these resources, less the stops that are out of its reach.
    fn appraise(&self, mut resources: Resources, place: usize, leave_min: f64, parent: Option<u32>) -> Label {
        let (day, trip) = (self.problem.day, self.problem.day.trip);
        let is_in_reach = |&stop: &usize| {
            let end_min = day.leave_min(stop, leave_min + trip.ride_min[place][stop]) + trip.ride_min[stop][trip.end()];
            end_min.is_finite()
                && end_min <= trip.latest_end_min(resources.variance + trip.variance([stop])) + TOLERANCE
                && trip.affords(resources.price + trip.stops[stop].price)
        };
        resources.open = resources.open.iter().filter(is_in_reach).collect();
        let spare_min = trip.latest_end_min(resources.variance) + TOLERANCE - leave_min;
        let spare_money = trip.budget + TOLERANCE - resources.price;
        let promise = resources.reward + self.completion.at_most(place, resources.open, spare_min, spare_money);
        if trip.budget.is_infinite() {
            // Money that limits nothing must not keep one label from dominating another.
            resources.price = 0.0;
        }
        Label { resources, place, leave_min, promise, parent }
    }

    fn forbid_cycles(&mut self, order: &[usize]) {
        for (again, &repeated) in order.iter().enumerate() {
            if let Some(before) = order[..again].iter().rposition(|&stop| stop == repeated) {
                order[before..again].iter().for_each(|&stop| self.memory[stop] = self.memory[stop].with(repeated));
            }
        }
    }
}

fn order_of(labels: &[Label], id: u32) -> Vec<usize> {
    let chain = std::iter::successors(Some(&labels[id as usize]), |label| Some(&labels[label.parent? as usize]));
    let mut order: Vec<usize> = chain.filter(|label| label.parent.is_some()).map(|label| label.place).collect();
    order.reverse();
    order
}

/// The settled labels of one stop, by rising reward.
#[derive(Clone, Default)]
struct Front(Vec<Resources>);

impl Front {
    /// Settles `new`, unless it is dominated.
    fn admit(&mut self, new: Resources, work: &mut Work) -> bool {
        let place = self.0.partition_point(|old| old.reward < new.reward);
        let dominates =
            |old: &Resources| new.open.is_within(old.open) && old.price <= new.price && old.variance <= new.variance;
        let dominator = self.0[place..].iter().position(dominates);
        work.spend(dominator.unwrap_or(self.0.len() - place) / 2);
        if dominator.is_none() {
            self.0.insert(place, new);
        }
        dominator.is_none()
    }
}
