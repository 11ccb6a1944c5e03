//! Spreads hubs over a graph.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::Graph;
use crate::rtpp::NodeId;

/// The most attractive spot in each cell of a grid, so that the country gets as many hubs as the town.
pub fn choose_hubs(graph: &Graph, hub_count: usize, rng: &mut Pcg64Mcg) -> Vec<NodeId> {
    let problem = graph.problem;
    let offset: [f32; 2] = rng.random();
    let cell_size = cell_size(graph, hub_count);
    let mut best: FxHashMap<[i32; 2], (f32, NodeId)> = FxHashMap::default();
    for id in problem.arc_ids() {
        let arc = problem.arc(id);
        let cell = match cell_size {
            Some(size) => [0, 1].map(|axis| (graph.position(arc.from)[axis] / size + offset[axis]).floor() as i32),
            None => [(arc.from.index() % hub_count) as i32, 0],
        };
        let surplus = graph.own_profit(id) - (graph.typical_rate * arc.cost) as f32;
        // An arc that leads nowhere is no place to pass through.
        let appeal =
            if problem.outgoing(arc.from).len() > 1 && problem.outgoing(arc.to).len() > 1 { surplus } else { f32::MIN };
        let entry = (appeal * rng.random_range(0.3..1.0), arc.from);
        best.entry(cell).and_modify(|best| *best = if entry.0 > best.0 { entry } else { *best }).or_insert(entry);
    }
    best.into_values().map(|(_, node)| node).collect()
}

/// The size at which about `cell_count` cells hold a node; `None` without a layout.
fn cell_size(graph: &Graph, cell_count: usize) -> Option<f32> {
    let problem = graph.problem;
    let sample = || (0..problem.node_count as u32).step_by(1 + problem.node_count / (20 * cell_count)).map(NodeId);
    let radius = sample().map(|node| graph.distance(problem.start, node)).fold(0.0, f32::max);
    let mut size = Some(radius / (cell_count as f32).sqrt()).filter(|&size| size > 0.0)?;
    for _ in 0..3 {
        let cells: FxHashSet<_> =
            sample().map(|node| graph.position(node).map(|axis| (axis / size).floor() as i32)).collect();
        size *= (cells.len() as f32 / cell_count as f32).sqrt();
    }
    Some(size)
}
