//! The search's one move: fill a gap in the tour with a path through two trees, one from each side.

use std::collections::BinaryHeap;

use super::graph::{Direction, Graph};
use super::tour::{Gap, Tour};
use super::tree::{Sprout, Taste, Tree};
use crate::rtpp::{ArcId, NodeId};

/// The trees' estimates miss what a path does to itself, so this many are scored exactly.
const MAX_SCORED: usize = 5;
/// Most of the best estimates are for paths that double back. This many are looked at for one that does not.
const MAX_INSPECTED: usize = 60;

/// How far the trees may grow.
pub struct Extent {
    /// The most that the new path may cost.
    pub budget: f64,
    /// The share of the budget that each tree may use.
    pub reach: f64,
    pub max_nodes: usize,
}

/// Scratch space for the move, kept so that moves allocate nothing.
pub struct Bridge {
    outward: Tree,
    inward: Tree,
    /// Arcs that join the trees, best estimate first.
    joins: BinaryHeap<u64>,
    visits: Vec<u64>,
    visit: u64,
    candidate: Vec<ArcId>,
    /// The result of the last [`Bridge::span`].
    pub path: Vec<ArcId>,
    /// The nodes settled and arcs scored so far: the measure of effort.
    pub work: u64,
}

impl Bridge {
    pub fn new(graph: &Graph) -> Self {
        Self {
            outward: Tree::new(graph),
            inward: Tree::new(graph),
            joins: BinaryHeap::new(),
            visits: vec![0; graph.problem.node_count],
            visit: 0,
            candidate: Vec::new(),
            path: Vec::new(),
            work: 0,
        }
    }

    /// Finds a good path for the gap other than the one that was there, and returns the tour's value with it.
    /// Given `through`, the path rides one of those arcs.
    pub fn span(
        &mut self,
        tour: &mut Tour,
        gap: &Gap,
        taste: &Taste,
        extent: &Extent,
        through: Option<&[ArcId]>,
    ) -> Option<f64> {
        self.grow_trees(tour, gap, taste, extent);
        self.collect_joins(tour, taste, through);
        let mut best = None;
        if gap.from == gap.to && !gap.range.is_empty() && through.is_none() {
            self.path.clear();
            best = tour.value_with(gap, &[]);
        }
        let (mut scored, mut scored_crossing) = (0, 0);
        for _ in 0..MAX_INSPECTED {
            let Some(entry) = self.joins.pop().filter(|_| scored < MAX_SCORED) else { break };
            let join = ArcId(entry as u32);
            if self.crosses_itself(tour.graph, join) {
                // Out and back is seldom good, but sometimes it is all there is.
                scored_crossing += 1;
                if scored_crossing > 1 && (best.is_some() || scored_crossing > MAX_SCORED) {
                    continue;
                }
            }
            self.trace(tour.graph, join);
            if self.candidate == tour.stretch(gap) {
                continue;
            }
            scored += 1;
            self.work += self.candidate.len() as u64 / 2;
            if let Some(value) =
                tour.value_with(gap, &self.candidate).filter(|&value| best.is_none_or(|best| value > best))
            {
                best = Some(value);
                std::mem::swap(&mut self.path, &mut self.candidate);
            }
        }
        best
    }

    /// Finds a good path from the gap's beginning that ends with one of `targets`, and leaves the gap's other
    /// side unconnected.
    pub fn reach(&mut self, tour: &mut Tour, gap: &Gap, taste: &Taste, targets: &[ArcId]) -> bool {
        let (graph, mut last) = (tour.graph, None);
        self.outward.grow(graph, &tour.ledger, taste, &Sprout::unbounded(&[gap.from], gap.before), |node, label| {
            let turn = |arc| label.arc.map_or(0.0, |before| graph.turn_penalty(graph.step(before), graph.step(arc)));
            let leaves_here = |&&arc: &&ArcId| graph.problem.arc(arc).from == node && turn(arc).is_finite();
            last = targets.iter().filter(leaves_here).find(|&&arc| tour.ledger.toll(arc).is_some());
            last.is_some()
        });
        self.work += self.outward.settled.len() as u64;
        let Some(&last) = last else { return false };
        self.path.clear();
        self.path.push(last);
        self.path.extend(self.outward.path_from(graph.problem.arc(last).from).map(|(arc, _)| arc));
        self.path.reverse();
        tour.value_with(gap, &self.path).is_some()
    }

    fn grow_trees(&mut self, tour: &Tour, gap: &Gap, taste: &Taste, extent: &Extent) {
        let sprout = |root, direction, adjoining, goal| Sprout {
            roots: std::slice::from_ref(root),
            direction,
            adjoining,
            reach: (extent.reach * extent.budget) as f32,
            goal,
            budget: extent.budget as f32,
            max_nodes: extent.max_nodes,
        };
        let outward = sprout(&gap.from, Direction::Forward, gap.before, gap.to);
        let inward = sprout(&gap.to, Direction::Backward, gap.after, gap.from);
        self.outward.grow(tour.graph, &tour.ledger, taste, &outward, |_, _| false);
        self.inward.grow(tour.graph, &tour.ledger, taste, &inward, |_, _| false);
        self.work += (self.outward.settled.len() + self.inward.settled.len() + gap.range.len() + 8) as u64;
    }

    fn collect_joins(&mut self, tour: &Tour, taste: &Taste, through: Option<&[ArcId]>) {
        let graph = tour.graph;
        let mut joins = std::mem::take(&mut self.joins).into_vec();
        joins.clear();
        let mut consider = |tail: NodeId, arc: ArcId| {
            let step = graph.step(arc);
            let (out, home) = (self.outward.label(tail)?, self.inward.label(step.next)?);
            // After an arc of the outward tree, the next arc gives the same path.
            let in_outward_tree = || self.outward.label(step.next).is_some_and(|label| label.arc == Some(arc));
            if through.is_none() && home.parent != step.next && in_outward_tree() {
                return None;
            }
            let turns = out.arc.map_or(0.0, |before| graph.turn_penalty(graph.step(before), step))
                + home.arc.map_or(0.0, |after| graph.turn_penalty(step, graph.step(after)));
            let (earned, _) = taste.earnings(graph, &tour.ledger, step, out.last_prize)?;
            let cost = tour.ledger.cost + f64::from(out.cost + step.cost + home.cost);
            let estimate = out.gain + earned + home.gain - turns - tour.fines.for_cost(cost) as f32;
            turns.is_finite().then(|| joins.push(u64::from(sortable(estimate)) << 32 | u64::from(arc.0)))
        };
        match through {
            Some(arcs) => arcs.iter().for_each(|&arc| _ = consider(graph.problem.arc(arc).from, arc)),
            None => {
                for &tail in &self.outward.settled {
                    graph.steps(tail, Direction::Forward).iter().for_each(|step| _ = consider(tail, step.arc));
                }
            }
        }
        self.joins = joins.into();
    }

    /// Whether the two halves of the path meet anywhere but at `join`. Both are followed from there in step,
    /// because the common case, a tiny loop at the tip of a spur, then shows at once.
    fn crosses_itself(&mut self, graph: &Graph, join: ArcId) -> bool {
        let arc = graph.problem.arc(join);
        self.visit += 1;
        let mut revisits = |node: NodeId| std::mem::replace(&mut self.visits[node.index()], self.visit) == self.visit;
        revisits(arc.from);
        revisits(arc.to);
        let (mut back, mut onward) =
            (self.outward.path_from(arc.from).peekable(), self.inward.path_from(arc.to).peekable());
        while back.peek().is_some() || onward.peek().is_some() {
            // A loop's two roots are the same node, which is no crossing.
            let halves = [(back.next(), back.peek().is_none()), (onward.next(), onward.peek().is_none())];
            if halves.into_iter().any(|(step, is_root)| step.is_some_and(|(_, node)| !is_root && revisits(node))) {
                return true;
            }
        }
        false
    }

    fn trace(&mut self, graph: &Graph, join: ArcId) {
        let arc = graph.problem.arc(join);
        self.candidate.clear();
        self.candidate.extend(self.outward.path_from(arc.from).map(|(arc, _)| arc));
        self.candidate.reverse();
        self.candidate.push(join);
        self.candidate.extend(self.inward.path_from(arc.to).map(|(arc, _)| arc));
    }
}

/// Bits that sort as the float does.
fn sortable(value: f32) -> u32 {
    if value.is_sign_negative() { !value.to_bits() } else { value.to_bits() | 1 << 31 }
}
