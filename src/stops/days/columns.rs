//! Column generation: is there a schedule with a day less, and how few days can there be?
//!
//! Give each stop any reward. A schedule collects them all, and no day collects more than the best day can, so the
//! trip needs at least ⌈Σ rewards / the best day's reward⌉ days. The duals of the set-cover LP are the rewards that
//! make this bound greatest. Days with the same opening hours are of one kind, and each kind has its own best day.

use rand_pcg::Pcg64Mcg;

use super::cover::{Cover, Duals};
use crate::rtpp::Deadline;
use crate::stops::Trip;
use crate::stops::most::{Memory, Rewarded, label, search};
use crate::stops::work::Work;

const WORK_PER_STOP: u64 = 14_000_000;
/// For one kind of day: the greedy pricing, and the local searches that follow in turn if it finds nothing.
const SEARCH_WORK: [u64; 3] = [0, 100_000, 1_500_000];
/// For one attempt at a bound, over all kinds of day.
const LABELLING_WORK_PER_STOP: u64 = 6_000_000;
/// The work of solving the LP again, per column in it.
const LP_WORK: usize = 600;
const COLUMNS_PER_PRICING: usize = 6;
/// Room for the tolerances of HiGHS and of labelling, always against ourselves.
const MARGIN: f64 = 1e-5;

pub struct Generator<'a> {
    trip: &'a Trip,
    stops: Vec<usize>,
    /// Per day of the calendar, its kind.
    kinds: Vec<usize>,
    /// Per kind, its first day.
    first_days: Vec<usize>,
    cover: Cover,
    bound: usize,
    work: Work<'a>,
    deadline: &'a Deadline,
}

impl<'a> Generator<'a> {
    /// For covering `stops`, each of which fits some day.
    pub fn new(trip: &'a Trip, stops: Vec<usize>, deadline: &'a Deadline) -> Self {
        let mut first_days: Vec<usize> = Vec::new();
        let kind_of = |day: usize| {
            first_days.iter().position(|&first| trip.calendar[first] == trip.calendar[day]).unwrap_or_else(|| {
                first_days.push(day);
                first_days.len() - 1
            })
        };
        let kinds: Vec<usize> = (0..trip.calendar.len()).map(kind_of).collect();
        let mut cover = Cover::new((0..trip.stops.len()).map(|stop| stops.contains(&stop)).collect());
        let mut bound = 0;
        for &stop in &stops {
            if let Some(&day) = first_days.iter().find(|&&day| trip.day(day).allows(&[stop])) {
                cover.add(kinds[day], &[stop]);
                bound = bound.max(day + 1);
            }
        }
        let visits_min: f64 = stops.iter().map(|&stop| trip.stops[stop].visit_min).sum();
        bound = bound.max((visits_min / trip.day_min - MARGIN).ceil() as usize);
        let work = Work::new(WORK_PER_STOP * stops.len() as u64, deadline);
        Self { trip, stops, kinds, first_days, cover, bound, work, deadline }
    }

    /// No schedule has fewer days.
    pub fn bound(&self) -> usize {
        self.bound
    }

    pub fn days_differ(&self, span: usize) -> bool {
        self.kinds[..span].iter().any(|&kind| kind != 0)
    }

    /// Orders for fewer days than `orders` has, in which a stop may occur twice. Raises the bound on the way.
    pub fn shorter_than(&mut self, orders: &[Vec<usize>], rng: &mut Pcg64Mcg) -> Option<Vec<Vec<usize>>> {
        let span = orders.len() - 1;
        let days_of = |kind: usize| self.kinds[..span].iter().filter(|&&other| other == kind).count();
        self.cover.set_supply((0..self.first_days.len()).map(days_of).collect());
        for (day, order) in orders.iter().enumerate() {
            self.cover.add(self.kinds[day], order);
        }
        self.generate(span, rng);
        if self.bound > span || self.deadline.has_passed() {
            return None;
        }
        let mut chosen = self.cover.whole_days(self.deadline)?;
        let take = |&kind: &usize| {
            let found = chosen.iter().position(|column| column.kind == kind);
            found.map_or_else(Vec::new, |index| chosen.swap_remove(index).order.clone())
        };
        Some(self.kinds[..span].iter().map(take).collect())
    }

    /// Adds columns for the first `span` days until none is of use, or the bound shows that they are too few.
    fn generate(&mut self, span: usize, rng: &mut Pcg64Mcg) {
        let kind_count = self.first_days.partition_point(|&first| first < span);
        while self.bound <= span
            && let Some(duals) = self.cover.duals()
        {
            self.work.spend(LP_WORK * self.cover.column_count());
            // Some work is kept back for the bound, which needs no optimal duals.
            let has_priced = self.work.progress() < 0.5
                && SEARCH_WORK
                    .into_iter()
                    .any(|effort| (0..kind_count).map(|kind| self.price(kind, &duals, effort, rng)).sum::<usize>() > 0);
            if !has_priced && (self.prove(span, &duals) == 0 || !self.work.is_left()) {
                return;
            }
        }
    }

    /// Searches for days that would improve the LP, and says how many it has added.
    fn price(&mut self, kind: usize, duals: &Duals, effort: u64, rng: &mut Pcg64Mcg) -> usize {
        let problem = Rewarded { day: self.trip.day(self.first_days[kind]), rewards: &duals.rewards };
        let mut found: Vec<(f64, Vec<usize>)> = Vec::new();
        let mut keep = |order: &[usize]| {
            let reward = problem.reward(order);
            if reward > duals.hurdles[kind] * (1.0 + MARGIN) {
                found.push((reward, order.to_vec()));
            }
        };
        let effort = effort.min(10 * (self.stops.len() as u64).pow(3));
        self.work.lend(effort, |work| search(problem, Vec::new(), rng, work, &mut keep));
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        found.iter().filter(|(_, order)| self.cover.add(kind, order)).take(COLUMNS_PER_PRICING).count()
    }

    /// Raises the bound as far as labelling can with these duals, and says how many columns it has added.
    fn prove(&mut self, span: usize, duals: &Duals) -> usize {
        let total: f64 = duals.rewards.iter().sum::<f64>() * (1.0 - MARGIN);
        let mut added = 0;
        // To show that `days` are too few, it is enough that no day beats its hurdle by more than `room`.
        for days in (1..=span).rev() {
            let room = total / self.kinds[..days].iter().map(|&kind| duals.hurdles[kind]).sum::<f64>() * (1.0 - MARGIN);
            if days < self.bound || added > 0 {
                break;
            } else if room < 1.0 {
                continue;
            }
            let kind_count = self.first_days.partition_point(|&first| first < days);
            let share = LABELLING_WORK_PER_STOP * self.stops.len() as u64 / kind_count as u64;
            let mut best_rewards = Vec::new();
            for kind in 0..kind_count {
                let problem = Rewarded { day: self.trip.day(self.first_days[kind]), rewards: &duals.rewards };
                let floor = room * duals.hurdles[kind];
                let proof = self.work.lend(share, |work| label(problem, floor, Memory::Nearest(3), work));
                added += usize::from(proof.better.is_some_and(|order| self.cover.add(kind, &order)));
                best_rewards.push(proof.bound);
            }
            let collectable = self.kinds[..days].iter().scan(0.0, |sum, &kind| {
                *sum += best_rewards[kind];
                Some(*sum)
            });
            self.bound = self.bound.max(1 + collectable.take_while(|&sum| sum < total).count());
        }
        added
    }
}
