//! Lets the search cross infeasible ground, at a price that rises for as long as it stays there.

use super::graph::Graph;
use super::ledger::Ledger;
use crate::rtpp::{ArcId, Problem, slack};

const RAISE: f64 = 1.08;
const RELAX: f64 = 0.97;
/// The range of each fine, as multiples of its first value.
const LEAST: f64 = 0.3;
const MOST: f64 = 3000.0;
/// A walk that uses this share of a resource should mind what it uses.
const TIGHT: f64 = 0.85;

/// The price of breaking each rule that a move may break.
pub struct Fines<'a> {
    problem: &'a Problem,
    /// The score of a typical walk.
    typical_score: f64,
    typical_rate: f64,
    length: Fine,
    resources: Vec<Fine>,
    dependency: Fine,
}

#[derive(Clone, Copy)]
struct Fine {
    first: f64,
    factor: f64,
}

impl Fine {
    fn new(first: f64) -> Self {
        Self { first, factor: 1.0 }
    }

    fn rate(self) -> f64 {
        self.first * self.factor
    }

    fn adapt(&mut self, broken: bool) {
        self.factor = (self.factor * if broken { RAISE } else { RELAX }).clamp(LEAST, MOST);
    }
}

impl<'a> Fines<'a> {
    pub fn new(graph: &Graph<'a>) -> Self {
        let problem = graph.problem;
        let ridden_out: f64 = problem.arcs.iter().map(|arc| arc.cost).sum();
        let typical_cost = problem.max_cost.min(ridden_out);
        let typical_score = graph.typical_rate * if typical_cost > 0.0 { typical_cost } else { 1.0 };
        let per_unit = |limit: f64| Fine::new(0.3 * typical_score / if limit > 0.0 { limit } else { 1.0 });
        Self {
            problem,
            typical_score,
            typical_rate: graph.typical_rate,
            length: Fine::new(3.0 * graph.typical_rate),
            resources: problem.resources.iter().map(|resource| per_unit(resource.limit)).collect(),
            dependency: Fine::new(0.1 * typical_score),
        }
    }

    pub fn typical_score(&self) -> f64 {
        self.typical_score
    }

    /// Forgets what earlier walks taught, so that each run depends on its seed alone.
    pub fn reset(&mut self) {
        let fines = self.resources.iter_mut().chain([&mut self.length, &mut self.dependency]);
        fines.for_each(|fine| fine.factor = 1.0);
    }

    /// Raises the fines for the rules that are broken and lowers the others.
    pub fn adapt(&mut self, ledger: &Ledger) {
        self.length.adapt(self.length_excess(ledger.cost) > 0.0);
        self.dependency.adapt(ledger.broken_dependencies() > 0);
        for index in 0..self.resources.len() {
            let broken = self.resource_excess(ledger, index) > 0.0;
            self.resources[index].adapt(broken);
        }
    }

    pub fn is_feasible(&self, ledger: &Ledger) -> bool {
        self.length_excess(ledger.cost) == 0.0
            && ledger.missing_prizes == 0
            && ledger.broken_dependencies() == 0
            && (0..self.resources.len()).all(|index| self.resource_excess(ledger, index) == 0.0)
    }

    /// Everything to take off the ledger's profit. For a feasible walk that is just the target's penalty.
    pub fn total(&self, ledger: &Ledger) -> f64 {
        let resources = self.resources.iter().enumerate();
        self.for_cost(ledger.cost)
            + self.for_missing_prize() * ledger.missing_prizes as f64
            + self.dependency.rate() * ledger.broken_dependencies() as f64
            + resources.map(|(index, fine)| fine.rate() * self.resource_excess(ledger, index)).sum::<f64>()
    }

    pub fn for_cost(&self, cost: f64) -> f64 {
        let target = self.problem.target.map_or(0.0, |target| target.penalty(cost));
        target + self.length.rate() * self.length_excess(cost)
    }

    /// So high that no other fine is ever a reason to skip a required prize.
    fn for_missing_prize(&self) -> f64 {
        let pressure = self.resources.iter().map(|fine| fine.factor).sum::<f64>();
        self.typical_score * (10.0 + pressure + self.length.rate() / self.typical_rate)
    }

    /// Sets a price per unit on each resource that is running out, `keenness` times its fine.
    pub fn price_resources(&self, ledger: &Ledger, keenness: f64, prices: &mut Vec<(usize, f64)>) {
        prices.clear();
        let tight = |&index: &usize| ledger.usage[index] > TIGHT * self.problem.resources[index].limit;
        let price = |index: usize| (index, keenness * self.resources[index].rate());
        prices.extend((0..self.resources.len()).filter(tight).map(price));
    }

    fn length_excess(&self, cost: f64) -> f64 {
        let noise = slack(self.problem.max_cost) - self.problem.max_cost + f64::EPSILON;
        ((self.problem.min_cost - cost).max(cost - self.problem.max_cost) - noise).max(0.0)
    }

    fn resource_excess(&self, ledger: &Ledger, index: usize) -> f64 {
        (ledger.usage[index] - slack(self.problem.resources[index].limit)).max(0.0)
    }
}

/// What `arc` uses of the priced resources.
#[inline]
pub fn resource_price(problem: &Problem, prices: &[(usize, f64)], arc: ArcId) -> f64 {
    prices.iter().map(|&(index, price)| price * problem.resources[index].usage[arc.index()]).sum()
}
