//! Simulated annealing: replace one stretch of the tour after another.

use std::ops::Range;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::bridge::{Bridge, Extent};
use super::graph::Graph;
use super::pool::Candidate;
use super::tour::{Gap, Tour};
use super::tree::Taste;
use crate::rtpp::{ArcId, Deadline};

/// Moves between two looks at the clock.
const CLOCK_INTERVAL: u32 = 16;
/// The last temperature as a share of the first.
const COOLING: f64 = 0.05;

// Each move draws its settings from these ranges, because no one setting suits every map. See `Taste`.
/// The price of cost, as a multiple of what the tour earns for it.
const HASTE: Range<f64> = 1.0..2.5;
const HASTE_WHEN_TOO_LONG: Range<f64> = 1.0..8.0;
const FLOOR: Range<f64> = 0.06..0.5;
const NOISE: Range<f64> = 0.03..1.2;
/// The most that a new path may cost, as a multiple of the old one.
const DETOUR: Range<f64> = 1.0..1.35;
/// Trees that go a little over half way overlap enough to offer a choice.
const REACH: f64 = 0.75;
const NODES_PER_ARC: f64 = 18.0;

/// How one run of annealing goes.
pub struct Schedule {
    /// In the units of [`Bridge::work`].
    pub work: f64,
    /// The range of the first temperature, as a share of a typical score.
    pub heat: Range<f64>,
    /// The most arcs that one move replaces.
    pub max_stretch: usize,
}

/// One thread's means to build and improve tours on one graph.
pub struct Annealer<'a> {
    pub tour: Tour<'a>,
    pub bridge: Bridge,
    pub taste: Taste,
    pub rng: Pcg64Mcg,
}

impl<'a> Annealer<'a> {
    pub fn new(graph: &'a Graph<'a>) -> Self {
        let rng = Pcg64Mcg::seed_from_u64(0);
        Self { tour: Tour::new(graph), bridge: Bridge::new(graph), taste: Taste::default(), rng }
    }

    /// Begins a run that depends on nothing but `walk` and `seed`.
    pub fn begin(&mut self, walk: &[ArcId], seed: u64) {
        self.rng = Pcg64Mcg::seed_from_u64(seed);
        self.bridge.work = 0;
        self.tour.load(walk);
    }

    /// Returns the best feasible tour that the run saw, or else its last.
    pub fn anneal(&mut self, schedule: &Schedule, deadline: &Deadline) -> Candidate {
        let mut best =
            Candidate { walk: self.tour.walk.clone(), value: self.tour.value(), feasible: self.tour.is_feasible() };
        let first_temperature = log_uniform(&mut self.rng, schedule.heat.clone()) * self.tour.fines.typical_score();
        for moves in 0u32.. {
            let progress = self.bridge.work as f64 / schedule.work;
            if progress >= 1.0 || (moves % CLOCK_INTERVAL == 0 && deadline.has_passed()) {
                break;
            }
            let changed = self.try_move(schedule.max_stretch, first_temperature * COOLING.powf(progress));
            if changed && self.tour.is_feasible() && (!best.feasible || self.tour.value() > best.value) {
                best.walk.clone_from(&self.tour.walk);
                (best.value, best.feasible) = (self.tour.value(), true);
            }
            self.tour.fines.adapt(&self.tour.ledger);
        }
        if !best.feasible {
            self.tour.fines.reset();
            best = Candidate { walk: self.tour.walk.clone(), value: self.tour.value(), feasible: false };
        }
        best
    }

    /// Draws what the next trees look for.
    pub fn draw_taste(&mut self) {
        let (tour, rng) = (&self.tour, &mut self.rng);
        let earned_rate = if tour.ledger.cost > 0.0 { tour.earnings() / tour.ledger.cost } else { 0.0 };
        let too_long = tour.ledger.cost > tour.graph.problem.max_cost;
        let haste = log_uniform(rng, if too_long { HASTE_WHEN_TOO_LONG } else { HASTE });
        self.taste.rate = (haste * earned_rate.max(tour.graph.typical_rate).min(4.0 * tour.graph.typical_rate)) as f32;
        self.taste.floor = log_uniform(rng, FLOOR) as f32;
        self.taste.noise = log_uniform(rng, NOISE) as f32;
        self.taste.salt = rng.random();
        self.taste.origin = None;
        tour.fines.price_resources(&tour.ledger, rng.random(), &mut self.taste.resource_prices);
    }

    /// Measures area round the middle of the gap, which keeps each arc's share of it small.
    pub fn centre_taste(&mut self, gap: &Gap) {
        let ([from_x, from_y], [to_x, to_y]) = (self.tour.graph.position(gap.from), self.tour.graph.position(gap.to));
        self.taste.origin = Some([(from_x + to_x) / 2.0, (from_y + to_y) / 2.0]);
    }

    fn try_move(&mut self, max_stretch: usize, temperature: f64) -> bool {
        let value_before = self.tour.value();
        self.draw_taste();
        let gap = self.open_gap(max_stretch);
        self.centre_taste(&gap);
        let through = self.missing_prize();
        let extent = self.draw_extent(&gap, through.is_some());
        let threshold = value_before + temperature * self.rng.random::<f64>().ln();
        match self.bridge.span(&mut self.tour, &gap, &self.taste, &extent, through) {
            Some(value) if value >= threshold => {
                self.tour.close(&gap, &self.bridge.path);
                debug_assert!(
                    (self.tour.value() - value).abs() <= 1e-6 * (1.0 + value.abs()),
                    "the gain was mispredicted"
                );
                true
            }
            _ => {
                self.tour.restore(&gap);
                false
            }
        }
    }

    /// Opens a stretch of log-uniform length that holds at most one required prize.
    fn open_gap(&mut self, max_stretch: usize) -> Gap {
        let length = self.tour.walk.len();
        let missing_before = self.tour.ledger.missing_prizes;
        let longest = length.min(max_stretch) as f64;
        let mut stretch = (log_uniform(&mut self.rng, 4.0..longest + 5.0) as usize - 4).min(length);
        loop {
            // Overhanging either end gives the arcs near home their fair share of moves.
            let middle = self.rng.random_range(0..=length);
            let gap = self.tour.open(middle.saturating_sub(stretch / 2)..(middle + stretch.div_ceil(2)).min(length));
            if self.tour.ledger.missing_prizes <= missing_before + 1 || stretch == 0 {
                return gap;
            }
            self.tour.restore(&gap);
            stretch /= 2;
        }
    }

    fn missing_prize(&self) -> Option<&'a [ArcId]> {
        let ledger = &self.tour.ledger;
        let prizes = if ledger.missing_prizes > 0 { &self.tour.graph.problem.prizes[..] } else { &[] };
        let missing = prizes.iter().zip(0..).find(|(prize, number)| prize.required && !ledger.has_earned(*number));
        missing.map(|(prize, _)| &prize.arcs[..])
    }

    fn draw_extent(&mut self, gap: &Gap, must_meet_at_prize: bool) -> Extent {
        let problem = self.tour.graph.problem;
        let rest = self.tour.ledger.cost;
        let wanted = problem.target.map_or(problem.max_cost, |target| target.high.min(problem.max_cost));
        let room = (wanted - rest - gap.cost).max(0.0) * self.rng.random_range(0.0..1.2);
        let mean_arc = (rest + gap.cost) / self.tour.walk.len().max(1) as f64;
        let budget = (gap.cost + 2.0 * mean_arc) * self.rng.random_range(DETOUR) + room;
        // Now and then each tree may go all the way, since an arc can be longer than half the path.
        let reach = if must_meet_at_prize || self.rng.random_bool(0.1) { 1.0 } else { REACH };
        let arcs =
            (gap.range.len() + 4) as f64 + if mean_arc > 0.0 { room / mean_arc } else { problem.node_count as f64 };
        let max_nodes = (NODES_PER_ARC * arcs * reach).min(problem.node_count as f64) as usize + 20;
        Extent { budget, reach, max_nodes }
    }
}

pub fn log_uniform(rng: &mut Pcg64Mcg, range: Range<f64>) -> f64 {
    range.start * (range.end / range.start).powf(rng.random())
}
