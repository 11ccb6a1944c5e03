//! The running account of a set of traversals, whatever their order.

use crate::rtpp::{ArcId, Problem};

/// What the arcs ridden so far earn and use. Turns depend on the order, and are not in here.
pub struct Ledger<'a> {
    problem: &'a Problem,
    arcs: Vec<ArcAccount>,
    set_rides: Vec<u8>,
    prize_rides: Vec<u32>,
    /// Profits and rewards, less the penalties for pairs and second rides.
    pub profit: f64,
    pub cost: f64,
    /// Per resource.
    pub usage: Vec<f64>,
    /// Required prizes that are not earned.
    pub missing_prizes: usize,
}

#[derive(Clone, Copy)]
struct ArcAccount {
    /// The penalties of this arc's pairs whose other arc is ridden.
    pair_load: f64,
    rides: u8,
    in_exclusive_set: bool,
    has_prize: bool,
}

impl<'a> Ledger<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let account = |arc| ArcAccount {
            pair_load: 0.0,
            rides: 0,
            in_exclusive_set: !problem.exclusive_sets_of(arc).is_empty(),
            has_prize: !problem.prizes_of(arc).is_empty(),
        };
        Self {
            problem,
            arcs: problem.arc_ids().map(account).collect(),
            set_rides: vec![0; problem.exclusive.len()],
            prize_rides: vec![0; problem.prizes.len()],
            profit: 0.0,
            cost: 0.0,
            usage: vec![0.0; problem.resources.len()],
            missing_prizes: problem.prizes.iter().filter(|prize| prize.required).count(),
        }
    }

    /// The penalty for riding `arc` once more, or `None` if that is not allowed.
    #[inline(always)]
    pub fn toll(&self, arc: ArcId) -> Option<f64> {
        let account = &self.arcs[arc.index()];
        let taken = |&set: &u32| self.set_rides[set as usize] > 0;
        if account.in_exclusive_set && self.problem.exclusive_sets_of(arc).iter().any(taken) {
            return None;
        }
        match account.rides {
            0 => Some(account.pair_load),
            1 => self.problem.arc(arc).second_ride,
            _ => None,
        }
    }

    /// The prizes that riding `arc` would newly earn.
    #[inline(always)]
    pub fn open_prizes(&self, arc: ArcId) -> impl Iterator<Item = u32> {
        let prizes = if self.arcs[arc.index()].has_prize { self.problem.prizes_of(arc) } else { &[] };
        prizes.iter().copied().filter(|&prize| !self.has_earned(prize))
    }

    pub fn has_earned(&self, prize: u32) -> bool {
        self.prize_rides[prize as usize] > 0
    }

    /// Rides all of `arcs`, or none of them if one is not allowed.
    pub fn try_add(&mut self, arcs: &[ArcId]) -> bool {
        for (added, &arc) in arcs.iter().enumerate() {
            let Some(toll) = self.toll(arc) else {
                self.remove(&arcs[..added]);
                return false;
            };
            self.book(arc, toll, 1);
        }
        true
    }

    /// Takes back one ride of each of `arcs`.
    pub fn remove(&mut self, arcs: &[ArcId]) {
        for &arc in arcs {
            let account = &self.arcs[arc.index()];
            let second_ride = self.problem.arc(arc).second_ride.filter(|_| account.rides == 2);
            self.book(arc, second_ride.unwrap_or(account.pair_load), -1);
        }
    }

    /// How many dependencies are broken.
    pub fn broken_dependencies(&self) -> usize {
        let ridden = |arc: ArcId| self.arcs[arc.index()].rides > 0;
        self.problem.dependencies.iter().filter(|rule| ridden(rule.arc) && !ridden(rule.needs)).count()
    }

    /// Enters one ride more or one less.
    fn book(&mut self, arc: ArcId, toll: f64, change: i8) {
        let (problem, sign) = (self.problem, f64::from(change));
        self.profit += sign * (problem.arc(arc).profit - toll);
        self.cost += sign * problem.arc(arc).cost;
        for (used, resource) in self.usage.iter_mut().zip(&problem.resources) {
            *used += sign * resource.usage[arc.index()];
        }
        let before = self.arcs[arc.index()];
        let rides = before.rides.wrapping_add_signed(change);
        self.arcs[arc.index()].rides = rides;
        if before.rides == 0 || rides == 0 {
            for &(partner, penalty) in problem.partners(arc) {
                self.arcs[partner.index()].pair_load += sign * penalty;
            }
        }
        if before.in_exclusive_set {
            problem.exclusive_sets_of(arc).iter().for_each(|&set| self.set_rides[set as usize] = rides);
        }
        if before.has_prize {
            problem.prizes_of(arc).iter().for_each(|&prize| self.book_prize(prize, change));
        }
    }

    fn book_prize(&mut self, number: u32, change: i8) {
        let earned_before = self.has_earned(number);
        let rides = &mut self.prize_rides[number as usize];
        *rides = rides.wrapping_add_signed(change.into());
        if self.has_earned(number) != earned_before {
            let prize = &self.problem.prizes[number as usize];
            self.profit += f64::from(change) * prize.reward;
            if prize.required {
                self.missing_prizes = self.missing_prizes.wrapping_add_signed(-isize::from(change));
            }
        }
    }
}
