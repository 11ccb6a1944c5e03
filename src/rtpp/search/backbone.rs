//! A coarser graph for long tours: the best paths between nearby hubs.

use std::collections::BTreeMap;
use std::ops::Range;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use rustc_hash::FxHashSet;

use super::Settings;
use super::anneal::log_uniform;
use super::graph::Graph;
use super::hubs::choose_hubs;
use super::ledger::Ledger;
use super::parallel::map_in_parallel;
use super::tree::{Sprout, Taste, Tree};
use crate::rtpp::{ArcId, NodeId, Problem};

const NEAREST_HUBS: usize = 10;
/// The price of cost, as a multiple of the typical rate.
const HASTE: Range<f64> = 1.4..6.0;

/// Per arc, whether it belongs to a backbone of about `hub_count` hubs. It holds all of `kept`.
pub fn backbone(graph: &Graph, hub_count: usize, mut kept: Vec<ArcId>, seed: u64, settings: &Settings) -> Vec<bool> {
    let problem = graph.problem;
    let rng = &mut Pcg64Mcg::seed_from_u64(seed);
    let required = problem.prizes.iter().filter(|prize| prize.required).flat_map(|prize| &prize.arcs);
    let mut hubs = choose_hubs(graph, hub_count, rng);
    hubs.extend([problem.start, problem.end]);
    hubs.extend(required.clone().flat_map(|&arc| [problem.arc(arc).from, problem.arc(arc).to]));
    hubs.sort_unstable();
    hubs.dedup();
    kept.extend(required);

    let mut chosen = vec![false; problem.arcs.len()];
    let links = [links_to_nearest(graph, &hubs, rng, settings), links_across_borders(graph, &hubs)];
    for &arc in links.iter().flatten().chain(&kept) {
        chosen[arc.index()] = true;
        reverses(problem, arc).for_each(|reverse| chosen[reverse.index()] = true);
    }
    let anchors = kept.iter().map(|&arc| problem.arc(arc).to).chain([problem.start, problem.end]).collect();
    drop_dead_ends(problem, &mut chosen, &hubs, &anchors);
    chosen
}

/// The paths from each hub to its nearest ones, and from the start to all, which makes the backbone connected.
fn links_to_nearest(graph: &Graph, hubs: &[NodeId], rng: &mut Pcg64Mcg, settings: &Settings) -> Vec<ArcId> {
    let mut is_hub = vec![false; graph.problem.node_count];
    hubs.iter().for_each(|hub| is_hub[hub.index()] = true);
    let ledger = Ledger::new(graph.problem);
    let link = |tree: &mut Tree, (hub, taste): &(NodeId, Taste)| {
        let wanted = if *hub == graph.problem.start { hubs.len() } else { NEAREST_HUBS };
        let mut linked = Vec::new();
        tree.grow(graph, &ledger, taste, &Sprout::unbounded(&[*hub], None), |node, _| {
            linked.extend(is_hub[node.index()].then_some(node));
            is_hub[node.index()] && (linked.len() > wanted || settings.deadline.has_passed())
        });
        let (mut seen, mut arcs) = (FxHashSet::default(), Vec::new());
        for &other in &linked {
            arcs.extend(tree.path_from(other).map(|(arc, _)| arc).take_while(|&arc| seen.insert(arc)));
        }
        arcs
    };
    let tasks: Vec<(NodeId, Taste)> = hubs.iter().map(|&hub| (hub, draw_taste(graph, rng))).collect();
    map_in_parallel(&tasks, settings.threads, || Tree::new(graph), link).concat()
}

/// Gives each node to its nearest hub, and links the hubs whose lands touch. This keeps the lone bridge or pass
/// that is among nobody's nearest links, but that the only good loop needs.
fn links_across_borders(graph: &Graph, hubs: &[NodeId]) -> Vec<ArcId> {
    let problem = graph.problem;
    let taste = Taste { rate: (2.0 * graph.typical_rate) as f32, floor: 0.1, ..Taste::default() };
    let mut tree = Tree::new(graph);
    let mut lands = vec![None; problem.node_count];
    tree.grow(graph, &Ledger::new(problem), &taste, &Sprout::unbounded(hubs, None), |node, label| {
        let hub = lands[label.parent.index()].map_or(node, |(hub, _)| hub);
        lands[node.index()] = Some((hub, label.weight));
        false
    });
    let mut crossings: BTreeMap<(NodeId, NodeId), (f32, ArcId)> = BTreeMap::new();
    for id in problem.arc_ids() {
        let arc = problem.arc(id);
        if let Some(((here, out), (there, home))) = lands[arc.from.index()].zip(lands[arc.to.index()])
            && here != there
        {
            let crossing = (out + taste.rate * arc.cost as f32 - graph.own_profit(id) + home, id);
            let best = crossings.entry((here, there)).or_insert(crossing);
            *best = if crossing.0 < best.0 { crossing } else { *best };
        }
    }
    let path = |&(_, id): &(f32, ArcId)| {
        let halves = tree.path_from(problem.arc(id).from).chain(tree.path_from(problem.arc(id).to));
        halves.map(|(arc, _)| arc).chain([id])
    };
    crossings.values().flat_map(path).collect()
}

/// Some hubs look for beauty and others for directness; some mind each resource and others do not.
fn draw_taste(graph: &Graph, rng: &mut Pcg64Mcg) -> Taste {
    let typical_score = graph.typical_rate * graph.problem.max_cost;
    let resources = graph.problem.resources.iter().enumerate().filter(|(_, resource)| resource.limit > 0.0);
    let price = |limit: f64, share: f64| share.max(0.0) * typical_score / limit;
    let resource_prices =
        resources.map(|(index, resource)| (index, price(resource.limit, rng.random_range(-1.0..1.0))));
    Taste {
        resource_prices: resource_prices.collect(),
        rate: (graph.typical_rate * log_uniform(rng, HASTE)) as f32,
        floor: 0.1,
        ..Taste::default()
    }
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
