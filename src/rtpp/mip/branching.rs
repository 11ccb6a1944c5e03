//! Splits a branch in two.

use super::branch::Branch;
use super::cuts::live_entries;
use super::linear::{Column, TOLERANCE, first_rides, fractionality, sum};
use super::model::Model;
use super::reach::narrow_by_cost;
use crate::rtpp::paths::distances;
use crate::rtpp::{ArcId, NodeId, Problem};

/// The radii to try for a region round a node, as shares of the way to it from what the LP is sure of.
const REGION_RADII: [f64; 4] = [0.6, 0.36, 0.22, 0.13];

/// A region that the LP enters more than this would hardly change it by a yes.
const MOST_REGION_LEVEL: f64 = 0.8;

/// Levels this close to 0 or 1 are not worth a question.
const NEARLY: f64 = 1e-3;

/// A question that every walk answers with yes or no.
pub enum Split {
    /// Is one of these arcs ridden?
    RidesAny(Vec<ArcId>),
    /// Is the column above this value?
    Exceeds(Column, u8),
}

impl Split {
    /// A split whose answers both exclude the LP's `values`, or else any split. `None` if every edge is fixed.
    pub fn choose(model: &Model, branch: &Branch, values: Option<&[f64]>) -> Option<Self> {
        let Some(values) = values else { return first_free(model, branch, |_| true) };
        remote_region(&model.problem, branch, values)
            .or_else(|| most_fractional(model, branch, values))
            // A whole solution can break a limit by less than HiGHS sees.
            .or_else(|| first_free(model, branch, |edge| values[edge] > 0.5))
            .or_else(|| first_free(model, branch, |_| true))
    }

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

/// An LP cheats by sending a fraction of a walk further than a whole one could go. So the best question is whether a
/// remote region is entered: a yes leaves little cost for anything else, and a no cannot be dodged by the next street.
fn remote_region(problem: &Problem, branch: &Branch, values: &[f64]) -> Option<Split> {
    let nodes = || (0..problem.node_count as u32).map(NodeId);
    let level = |arcs: &[ArcId]| sum(first_rides(arcs, 1.0), values);
    let levels: Vec<f64> = nodes().map(|node| level(problem.incoming(node))).collect();
    let is_undecided = |level: f64| NEARLY < level && level < 1.0 - NEARLY;

    let goal_arcs = branch.goals.iter().flat_map(|goal| &goal.arcs).filter(|arc| values[arc.index()] > TOLERANCE);
    let sure = nodes().filter(|node| levels[node.index()] > 0.99).chain([problem.start, problem.end]);
    let remoteness = costs_from(problem, branch, sure.chain(goal_arcs.map(|&arc| problem.arc(arc).to)));
    let promise = |node: &NodeId| fractionality(levels[node.index()]) * remoteness[node.index()];
    let open = nodes().filter(|node| is_undecided(levels[node.index()]) && remoteness[node.index()].is_finite());
    let centre = open.filter(|&node| node != problem.start).max_by(|a, b| promise(a).total_cmp(&promise(b)))?;

    let around = costs_from(problem, branch, [centre].into_iter());
    let radii = REGION_RADII.iter().map(|share| share * remoteness[centre.index()]);
    let regions = radii.map(|radius| nodes().filter(|node| around[node.index()] <= radius).collect::<Vec<_>>());
    let most_level = MOST_REGION_LEVEL.max(levels[centre.index()] + NEARLY);
    (regions.chain([vec![centre]]))
        .filter(|region| !region.contains(&problem.start))
        .map(|region| live_entries(problem, branch, &region))
        .find(|entries| is_undecided(level(entries)) && level(entries) < most_level)
        .map(Split::RidesAny)
}

fn costs_from(problem: &Problem, branch: &Branch, roots: impl Iterator<Item = NodeId>) -> Vec<f64> {
    distances(problem.node_count, roots.map(NodeId::index), f64::MAX, |node| {
        let arcs = problem.outgoing(NodeId(node as u32)).filter(|&arc| branch.may_ride(arc));
        arcs.map(|arc| (problem.arc(arc).to.index(), problem.arc(arc).cost))
    })
}

/// Prefers rides to turns, which mostly follow from them.
fn most_fractional(model: &Model, branch: &Branch, values: &[f64]) -> Option<Split> {
    let is_ride = |edge: Column| model.graph.edges[edge].arc.is_some();
    let promise = |edge: Column| fractionality(values[edge]) * if is_ride(edge) { 1.0 } else { NEARLY };
    let fractional = free_edges(model, branch).filter(|&edge| fractionality(values[edge]) > TOLERANCE);
    let edge = fractional.max_by(|&a, &b| promise(a).total_cmp(&promise(b)))?;
    let range = branch.ranges[edge];
    Some(Split::Exceeds(edge, (values[edge] as u8).clamp(range.low, range.high - 1)))
}

fn first_free(model: &Model, branch: &Branch, suits: impl Fn(Column) -> bool) -> Option<Split> {
    free_edges(model, branch).find(|&edge| suits(edge)).map(|edge| Split::Exceeds(edge, branch.ranges[edge].low))
}

fn free_edges(model: &Model, branch: &Branch) -> impl Iterator<Item = Column> {
    (0..model.graph.edges.len()).filter(|&edge| !branch.ranges[edge].is_fixed())
}
