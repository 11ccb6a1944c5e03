//! Ways to split a branch in two.

use super::branch::Branch;
use super::cuts::live_entries;
use super::linear::{Column, TOLERANCE, fractionality};
use super::model::Model;
use super::paths::distances;
use super::reach::narrow_by_cost;
use crate::rtpp::{ArcId, NodeId};

/// A question that every walk answers with yes or no.
#[derive(PartialEq)]
pub enum Split {
    /// Is one of these arcs ridden?
    RidesAny(Vec<ArcId>),
    /// Is the column above this value?
    Exceeds(Column, u8),
}

impl Split {
    /// The part of `branch` that gives this answer, unless it is plainly empty.
    pub fn child(&self, model: &Model, branch: &Branch, answer: bool) -> Option<Branch> {
        let mut child = Branch { depth: branch.depth + 1, ..branch.clone() };
        match (self, answer) {
            (Self::RidesAny(arcs), true) => child.require(arcs.clone()),
            (Self::RidesAny(arcs), false) => arcs.iter().all(|arc| child.forbid(arc.index())).then_some(())?,
            (&Self::Exceeds(column, value), true) => child.ranges[column].low = value + 1,
            (&Self::Exceeds(column, value), false) => child.ranges[column].high = value,
        }
        narrow_by_cost(model, &mut child).then_some(child)
    }
}

/// Up to `count` splits whose answers both exclude `values`, the most promising first.
///
/// An LP cheats by sending a fraction of a walk further than a whole one could go. So the best questions ask whether a
/// remote place is visited: a yes leaves little cost for anything else.
pub fn candidates(model: &Model, branch: &Branch, values: &[f64], count: usize) -> Vec<Split> {
    let problem = &*model.problem;
    let level = |arcs: &[ArcId]| arcs.iter().map(|arc| values[arc.index()]).sum::<f64>();
    let mut levels = vec![0.0; problem.node_count];
    problem.arcs.iter().zip(values).for_each(|(arc, value)| levels[arc.to.index()] += value);

    let sure = |node: NodeId| node == problem.start || node == problem.end || levels[node.index()] > super::knob("SURE", 0.99);
    let mut anchors: Vec<NodeId> = vec![problem.start, problem.end];
    if super::knob("ANCH", 0.0) > 0.0 { anchors = (0..problem.node_count as u32).map(NodeId).filter(|&node| sure(node)).collect(); }
    anchors.extend(branch.goals.iter().flat_map(|goal| &goal.arcs).filter(|arc| values[arc.index()] > TOLERANCE).map(|&arc| problem.arc(arc).to));
    let mut remoteness = distances_from(model, branch, &anchors);
    let power = super::knob("POW", 1.0);
    let floor = problem.max_cost / 1000.0 + TOLERANCE;
    let radius = super::knob("RAD", 0.0);
    let mut splits = Vec::new();
    let mut open: Vec<usize> = (0..levels.len()).filter(|&node| is_undecided(levels[node]) && node != problem.start.index()).collect();
    while splits.len() < count {
        let promise = |node: usize| levels[node].min(1.0 - levels[node]) * (remoteness[node].min(problem.max_cost) + floor).powf(power);
        let Some(position) = (0..open.len()).max_by(|&a, &b| promise(open[a]).total_cmp(&promise(open[b]))) else { break };
        let node = NodeId(open.swap_remove(position) as u32);
        let around = distances_from(model, branch, &[node]);
        let mut reach = radius * remoteness[node.index()].min(problem.max_cost);
        let mut arcs = live_entries(problem, branch, &[node]);
        for _ in 0..4 {
            if reach <= 0.0 { break; }
            let ball: Vec<NodeId> = (0..problem.node_count as u32).map(NodeId).filter(|other| around[other.index()] <= reach).collect();
            let entries = live_entries(problem, branch, &ball);
            if !ball.contains(&problem.start) && is_undecided(level(&entries)) && level(&entries) < super::knob("TOP", 0.8).max(levels[node.index()] + 0.01) {
                arcs = entries;
                break;
            }
            reach *= 0.6;
        }
        if is_undecided(level(&arcs)) {
            splits.push(Split::RidesAny(arcs));
        }
        remoteness.iter_mut().zip(around).for_each(|(remote, distance)| *remote = remote.min(distance));
    }
    if splits.is_empty() {
        splits.extend(most_fractional(model, values));
    }
    splits
}

fn distances_from(model: &Model, branch: &Branch, nodes: &[NodeId]) -> Vec<f64> {
    let problem = &*model.problem;
    let hub = problem.node_count;
    distances(hub + 1, hub, f64::INFINITY, |node| {
        let roots = if node == hub { nodes } else { &[] };
        let arcs = (node != hub).then(|| problem.outgoing(NodeId(node as u32))).into_iter().flatten();
        let steps = arcs.filter(|&arc| branch.may_ride(arc)).map(|arc| (problem.arc(arc).to.index(), problem.arc(arc).cost));
        roots.iter().map(|root| (root.index(), 0.0)).chain(steps)
    })
}

fn is_undecided(level: f64) -> bool {
    level > 1e-3 && level < 1.0 - 1e-3
}

/// Prefers rides to turns, which mostly follow from them.
fn most_fractional(model: &Model, values: &[f64]) -> Option<Split> {
    let edges = &model.graph.edges;
    let promise = |edge: Column| fractionality(values[edge]) * if edges[edge].arc.is_some() { 1000.0 } else { 1.0 };
    let fractional = (0..edges.len()).filter(|&edge| fractionality(values[edge]) > TOLERANCE);
    let edge = fractional.max_by(|&a, &b| promise(a).total_cmp(&promise(b)))?;
    Some(Split::Exceeds(edge, values[edge].floor() as u8))
}

/// For when the LP is no guide: it failed, or its whole solution breaks a limit by less than HiGHS can see.
/// `None` if every edge is fixed.
pub fn any_split(model: &Model, branch: &Branch, values: Option<&[f64]>) -> Option<Split> {
    let free = || (0..model.graph.edges.len()).filter(|&edge| !branch.ranges[edge].is_fixed());
    let used = values.and_then(|values| free().find(|&edge| values[edge] > 0.5));
    used.or_else(|| free().next()).map(|edge| Split::Exceeds(edge, branch.ranges[edge].low))
}
