//! A Dijkstra tree of attractive paths, which keeps count of what each path earns.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::fines::resource_price;
use super::graph::{Direction, Graph, Step};
use super::ledger::Ledger;
use crate::rtpp::{ArcId, NodeId};

const NO_PRIZE: u32 = u32::MAX;

/// What makes one path better than another, for one pair of trees.
#[derive(Default)]
pub struct Taste {
    /// The price of a unit of cost. An arc weighs its price less what it earns.
    pub rate: f32,
    /// An arc weighs at least this share of its price, since Dijkstra cannot follow gains.
    pub floor: f32,
    /// Weights are raised at random by up to this share.
    pub noise: f32,
    pub salt: u32,
    /// The point to measure area round; `None` leaves area out.
    pub origin: Option<[f32; 2]>,
    pub resource_prices: Vec<(usize, f64)>,
}

/// The root of a tree and the limits of its growth.
pub struct Sprout<'a> {
    /// With several, each node joins the nearest.
    pub roots: &'a [NodeId],
    pub direction: Direction,
    /// The arc of the walk that adjoins the root, for the turn there.
    pub adjoining: Option<ArcId>,
    /// No path costs more than this.
    pub reach: f32,
    /// Every path must be able to go on to this node within the `budget`.
    pub goal: NodeId,
    pub budget: f32,
    pub max_nodes: usize,
}

impl<'a> Sprout<'a> {
    /// A forward tree without limits.
    pub fn unbounded(roots: &'a [NodeId], adjoining: Option<ArcId>) -> Self {
        let (reach, budget) = (f32::INFINITY, f32::INFINITY);
        Self { roots, direction: Direction::Forward, adjoining, reach, goal: NodeId(0), budget, max_nodes: usize::MAX }
    }
}

/// The best path found to one node.
#[derive(Clone, Copy, Default)]
pub struct Label {
    /// Even once reached by the current tree, odd once settled; older values mean neither.
    stamp: u32,
    pub weight: f32,
    pub gain: f32,
    pub cost: f32,
    /// The arc at this end of the path, or the adjoining arc at the root.
    pub arc: Option<ArcId>,
    /// A root is its own parent.
    pub parent: NodeId,
    /// Neighbouring arcs often share a prize, which must not count again.
    pub last_prize: u32,
}

pub struct Tree {
    labels: Vec<Label>,
    stamp: u32,
    queue: BinaryHeap<Reverse<u64>>,
    /// In the order of their weight.
    pub settled: Vec<NodeId>,
}

impl Tree {
    pub fn new(graph: &Graph) -> Self {
        let labels = vec![Label::default(); graph.problem.node_count];
        Self { labels, stamp: 0, queue: BinaryHeap::new(), settled: Vec::new() }
    }

    /// Grows a new tree until its limits are met or `is_enough` says so of a settled node.
    pub fn grow(
        &mut self,
        graph: &Graph,
        ledger: &Ledger,
        taste: &Taste,
        sprout: &Sprout,
        mut is_enough: impl FnMut(NodeId, &Label) -> bool,
    ) {
        self.plant(sprout);
        while let Some(Reverse(entry)) = self.queue.pop() {
            let node = NodeId(entry as u32);
            if self.labels[node.index()].stamp != self.stamp {
                continue;
            }
            self.labels[node.index()].stamp += 1;
            self.settled.push(node);
            if is_enough(node, &self.labels[node.index()]) || self.settled.len() >= sprout.max_nodes {
                break;
            }
            self.relax(graph, ledger, taste, sprout, node);
        }
    }

    /// The label of a settled node.
    #[inline]
    pub fn label(&self, node: NodeId) -> Option<&Label> {
        Some(&self.labels[node.index()]).filter(|label| label.stamp == self.stamp + 1)
    }

    /// The arcs from a settled node to the root, each with the node that it leads on to.
    pub fn path_from(&self, mut node: NodeId) -> impl Iterator<Item = (ArcId, NodeId)> {
        std::iter::from_fn(move || {
            let label = &self.labels[node.index()];
            let arc = label.arc.filter(|_| label.parent != node)?;
            node = label.parent;
            Some((arc, node))
        })
    }

    fn plant(&mut self, sprout: &Sprout) {
        if self.stamp > u32::MAX - 4 {
            self.labels.fill(Label::default());
            self.stamp = 0;
        }
        self.stamp += 2;
        self.settled.clear();
        self.queue.clear();
        for &root in sprout.roots {
            self.queue.push(Reverse(u64::from(root.0)));
            let (stamp, arc) = (self.stamp, sprout.adjoining);
            self.labels[root.index()] = Label { stamp, arc, parent: root, last_prize: NO_PRIZE, ..Label::default() };
        }
    }

    #[inline(always)]
    fn relax(&mut self, graph: &Graph, ledger: &Ledger, taste: &Taste, sprout: &Sprout, node: NodeId) {
        let (here, stamp) = (self.labels[node.index()], self.stamp);
        let adjoining = here.arc.map(|arc| graph.step(arc));
        let origin = taste.origin.unwrap_or(graph.position(node));
        let forward = sprout.direction == Direction::Forward;
        for step in graph.steps(node, sprout.direction) {
            let there = &mut self.labels[step.next.index()];
            let cost = here.cost + step.cost;
            // One branch for all three tests: mispredictions are most of this loop's time.
            let least_total = cost + graph.cost_per_distance * graph.distance(step.next, sprout.goal);
            if (there.stamp > stamp) | (cost > sprout.reach) | (least_total > sprout.budget) {
                continue;
            }
            let Some((earned, last_prize)) = taste.earnings(graph, ledger, step, here.last_prize) else { continue };
            let shift = graph.area_shift(origin, node, step.next);
            let (turn, shift) = if forward {
                (adjoining.map_or(0.0, |before| graph.turn_penalty(before, step)), shift)
            } else {
                (adjoining.map_or(0.0, |after| graph.turn_penalty(step, after)), -shift)
            };
            let weight = here.weight + taste.weight(step, earned - shift) + turn;
            if ((there.stamp != stamp) | (weight < there.weight)) & weight.is_finite() {
                let (gain, arc) = (here.gain + earned - turn, Some(step.arc));
                *there = Label { stamp, weight, gain, cost, arc, parent: node, last_prize };
                self.queue.push(Reverse(u64::from(weight.to_bits()) << 32 | u64::from(step.next.0)));
            }
        }
    }
}

impl Taste {
    /// What riding `step` would earn on top of the ledger, and the last prize earned by then.
    #[inline(always)]
    pub fn earnings(&self, graph: &Graph, ledger: &Ledger, step: &Step, last_prize: u32) -> Option<(f32, u32)> {
        let mut toll = ledger.toll(step.arc)?;
        if !self.resource_prices.is_empty() {
            toll += resource_price(graph.problem, &self.resource_prices, step.arc);
        }
        let mut result = (step.profit - toll as f32, last_prize);
        for number in ledger.open_prizes(step.arc).filter(|&number| number != last_prize) {
            result = (result.0 + graph.problem.prizes[number as usize].reward as f32, number);
        }
        Some(result)
    }

    #[inline]
    fn weight(&self, step: &Step, earned: f32) -> f32 {
        let price = self.rate * step.cost;
        let chance = ((step.arc.0 ^ self.salt).wrapping_mul(0x9E37_79B1) >> 8) as f32 / (1 << 24) as f32;
        let (net, least) = (price - earned, self.floor * price);
        (if net > least { net } else { least }) * (1.0 + self.noise * chance)
    }
}
