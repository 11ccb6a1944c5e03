//! First tours: out to a far node, or round the required prizes, and home another way.

use std::f64::consts::TAU;

use rand::RngExt;
use rand::seq::SliceRandom;

use super::anneal::Annealer;
use super::bridge::Extent;
use super::graph::Graph;
use crate::rtpp::{ArcId, NodeId};

const ATTEMPTS: usize = 6;
/// How many nodes are drawn to find one at the right distance and in the right direction.
const WAYPOINT_DRAWS: usize = 80;

impl Annealer<'_> {
    /// Builds a tour that sets out about `heading` of a full turn round the start. It need not be feasible.
    pub fn construct(&mut self, seed: u64, heading: f64) -> bool {
        let problem = self.tour.graph.problem;
        self.begin(&[], seed);
        for attempt in 1..=ATTEMPTS {
            self.tour.load(&[]);
            let required = self.order_required_prizes();
            let went_out = if !required.is_empty() {
                required.iter().all(|&prize| {
                    self.tour.ledger.has_earned(prize) || self.ride_to(&problem.prizes[prize as usize].arcs)
                })
            } else if attempt < ATTEMPTS {
                let waypoint = self.draw_waypoint(heading);
                self.ride_to(problem.incoming(waypoint))
            } else {
                true
            };
            if went_out && self.ride_home() {
                return true;
            }
        }
        false
    }

    fn ride_to(&mut self, targets: &[ArcId]) -> bool {
        self.draw_taste();
        let gap = self.tour.open(self.tour.walk.len()..self.tour.walk.len());
        let reached = self.bridge.reach(&mut self.tour, &gap, &self.taste, targets);
        if reached {
            self.tour.close(&gap, &self.bridge.path);
        }
        reached
    }

    fn ride_home(&mut self) -> bool {
        self.draw_taste();
        let gap = self.tour.open(self.tour.walk.len()..self.tour.walk.len());
        self.centre_taste(&gap);
        let everywhere = Extent { budget: f64::INFINITY, reach: 1.0, max_nodes: usize::MAX };
        let found = self.bridge.span(&mut self.tour, &gap, &self.taste, &everywhere, None).is_some();
        if found {
            self.tour.close(&gap, &self.bridge.path);
        }
        found || gap.from == gap.to
    }

    fn draw_waypoint(&mut self, heading: f64) -> NodeId {
        let (graph, problem) = (self.tour.graph, self.tour.graph.problem);
        let direct = problem.cost_to_end(problem.start);
        let detour = direct + (problem.max_cost - direct) * self.rng.random_range(0.3..0.85);
        let [start_x, start_y] = graph.position(problem.start);
        let misfit = |node: NodeId| {
            let [x, y] = graph.position(node);
            let angle = f64::from((y - start_y).atan2(x - start_x));
            let missed = (problem.cost_from_start(node) + problem.cost_to_end(node) - detour).abs();
            missed + 0.3 * problem.max_cost * (1.0 - (angle - heading * TAU).cos())
        };
        let draws = (0..WAYPOINT_DRAWS).map(|_| NodeId(self.rng.random_range(0..problem.node_count as u32)));
        draws.min_by(|&a, &b| misfit(a).total_cmp(&misfit(b))).unwrap_or(problem.start)
    }

    /// A random order, untangled by 2-opt on straight lines.
    fn order_required_prizes(&mut self) -> Vec<u32> {
        let graph = self.tour.graph;
        let numbers = graph.problem.prizes.iter().zip(0..);
        let mut order: Vec<u32> = numbers.filter(|(prize, _)| prize.required).map(|(_, number)| number).collect();
        order.shuffle(&mut self.rng);
        while let Some(stretch) = shortening_reversal(graph, &order) {
            order[stretch].reverse();
        }
        order
    }
}

fn shortening_reversal(graph: &Graph, order: &[u32]) -> Option<std::ops::Range<usize>> {
    let problem = graph.problem;
    let places = order.iter().map(|&prize| problem.arc(problem.prizes[prize as usize].arcs[0]).to);
    let nodes: Vec<NodeId> = [problem.start].into_iter().chain(places).chain([problem.end]).collect();
    let span = |a: usize, b: usize| graph.distance(nodes[a], nodes[b]);
    let mut stretches = (0..order.len()).flat_map(|first| (first + 2..=order.len()).map(move |last| (first, last)));
    let shortens =
        |&(a, b): &(usize, usize)| span(a, b) + span(a + 1, b + 1) < 0.999 * (span(a, a + 1) + span(b, b + 1));
    stretches.find(shortens).map(|(first, last)| first..last)
}
