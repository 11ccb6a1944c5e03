//! A coarser graph for long tours: the best paths between nearby hubs.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::Graph;
use super::ledger::Ledger;
use super::parallel::map_in_parallel;
use super::tree::{Sprout, Taste, Tree};
use crate::rtpp::{ArcId, Deadline, NodeId, Problem};

/// Per arc, whether it belongs to a backbone of about `hub_count` hubs. It holds all of `kept`.
pub fn backbone(
    graph: &Graph,
    hub_count: usize,
    kept: impl Iterator<Item = ArcId>,
    seed: u64,
    threads: usize,
    deadline: &Deadline,
) -> Vec<bool> {
    let problem = graph.problem;
    let rng = &mut Pcg64Mcg::seed_from_u64(seed);
    let required = problem.prizes.iter().filter(|prize| prize.required).flat_map(|prize| &prize.arcs);
    let mut anchors = vec![problem.start, problem.end];
    anchors.extend(required.clone().flat_map(|&arc| [problem.arc(arc).from, problem.arc(arc).to]));
    anchors.sort_unstable();
    anchors.dedup();
    let hubs: Vec<NodeId> = anchors.iter().copied().chain(choose_hubs(graph, hub_count, rng)).collect();
    let mut is_hub = vec![false; problem.node_count];
    hubs.iter().for_each(|hub| is_hub[hub.index()] = true);

    let links = 10;
    // The start links to every hub, which makes the backbone connected.
    let link_count = |hub| {
        if hub == problem.start {
            usize::MAX
        } else if anchors.contains(&hub) {
            3 * links
        } else {
            links
        }
    };
    let tasks: Vec<(NodeId, Taste)> = hubs.iter().map(|&hub| (hub, draw_taste(graph, rng))).collect();
    let ledger = Ledger::new(problem);
    let paths = map_in_parallel(
        &tasks,
        threads,
        || Tree::new(graph),
        |tree, (hub, taste)| {
            let mut linked = Vec::new();
            tree.grow(graph, &ledger, taste, &Sprout::unbounded(*hub, None), |node, _| {
                linked.extend(is_hub[node.index()].then_some(node));
                linked.len() > link_count(*hub) || (is_hub[node.index()] && deadline.has_passed())
            });
            let mut seen = FxHashSet::default();
            let mut arcs = Vec::new();
            for &hub in &linked {
                arcs.extend(tree.path_from(hub).map(|(arc, _)| arc).take_while(|&arc| seen.insert(arc)));
            }
            arcs
        },
    );

    let mut chosen = vec![false; problem.arcs.len()];
    let kept: Vec<ArcId> = kept.chain(required.copied()).collect();
    for &arc in paths.iter().flatten().chain(&kept) {
        chosen[arc.index()] = true;
        reverses(problem, arc).for_each(|reverse| chosen[reverse.index()] = true);
    }
    anchors.extend(kept.iter().map(|&arc| problem.arc(arc).to));
    drop_dead_ends(problem, &mut chosen, &hubs, &anchors.into_iter().collect());
    chosen
}

fn draw_taste(graph: &Graph, rng: &mut Pcg64Mcg) -> Taste {
    let typical_score = graph.typical_rate * graph.problem.max_cost;
    let resources = graph.problem.resources.iter().enumerate().filter(|(_, resource)| resource.limit > 0.0);
    let price = |limit: f64, share: f64| share.max(0.0) * typical_score / limit;
    let resource_prices =
        resources.map(|(index, resource)| (index, price(resource.limit, rng.random_range(-0.5..0.5))));
    Taste {
        resource_prices: resource_prices.collect(),
        rate: (graph.typical_rate * rng.random_range(1.4..2.2)) as f32,
        floor: 0.1,
        ..Taste::default()
    }
}

/// The most attractive spot in each cell of a grid, so that the country gets as many hubs as the town.
fn choose_hubs(graph: &Graph, hub_count: usize, rng: &mut Pcg64Mcg) -> Vec<NodeId> {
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
    let mut hubs: Vec<NodeId> = best.into_values().map(|(_, node)| node).collect();
    hubs.sort_unstable();
    hubs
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

fn reverses(problem: &Problem, arc: ArcId) -> impl Iterator<Item = ArcId> {
    let arc = *problem.arc(arc);
    problem.outgoing(arc.to).filter(move |&back| problem.arc(back).to == arc.from)
}

/// Unpicks each path that leads to a hub and no further.
fn drop_dead_ends(problem: &Problem, chosen: &mut [bool], hubs: &[NodeId], anchors: &FxHashSet<NodeId>) {
    for &hub in hubs {
        let mut node = hub;
        while !anchors.contains(&node) {
            let arcs = || problem.outgoing(node).chain(problem.incoming(node).iter().copied());
            let far_end = |arc: ArcId| NodeId(problem.arc(arc).from.0 ^ problem.arc(arc).to.0 ^ node.0);
            let mut neighbours = arcs().filter(|arc| chosen[arc.index()]).map(far_end);
            let Some(only) = neighbours.next().filter(|&first| neighbours.all(|other| other == first)) else { break };
            arcs().for_each(|arc| chosen[arc.index()] = false);
            node = only;
        }
    }
}
