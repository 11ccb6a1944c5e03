//! A problem in the compact form that the inner loop reads.

use crate::rtpp::{ArcId, Lists, NodeId, Problem};

/// One arc, small enough that a node's arcs share a cache line or two.
#[derive(Clone, Copy, Default)]
pub struct Step {
    pub arc: ArcId,
    /// The node that a tree reaches by this step: the head going forwards, the tail going backwards.
    pub next: NodeId,
    pub cost: f32,
    pub profit: f32,
    /// Where this arc's row of the turn table begins.
    turn_row: u32,
    /// This arc's column in the rows of the arcs before it.
    turn_column: u32,
}

/// Which way a tree grows.
#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Forward,
    Backward,
}

pub struct Graph<'a> {
    pub problem: &'a Problem,
    forward: Lists<Step>,
    backward: Lists<Step>,
    turn_penalties: Vec<f32>,
    /// All at the origin if the problem has no layout.
    positions: Vec<[f32; 2]>,
    /// No arc costs less than this for each unit of distance between its ends.
    pub cost_per_distance: f32,
    pub area_weight: f32,
    /// A generous but ordinary profit for one unit of cost. It sets the scale of temperatures and penalties.
    pub typical_rate: f64,
}

impl<'a> Graph<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let (turn_rows, turn_penalties) = turn_table(problem);
        let steps = problem.arc_ids().zip(&turn_rows).map(|(id, &turn_row)| {
            let arc = problem.arc(id);
            let (cost, profit, turn_column) = (arc.cost as f32, arc.profit as f32, turn_column(problem, id));
            (arc.from, Step { arc: id, next: arc.to, cost, profit, turn_row, turn_column })
        });
        let reversed = steps.clone().map(|(from, step)| (step.next.index(), Step { next: from, ..step }));
        let positions = match &problem.layout {
            Some(layout) => layout.positions.iter().map(|position| position.map(|metres| metres as f32)).collect(),
            None => vec![[0.0; 2]; problem.node_count],
        };
        let mut graph = Self {
            problem,
            forward: Lists::new(problem.node_count, steps.map(|(from, step)| (from.index(), step))),
            backward: Lists::new(problem.node_count, reversed),
            turn_penalties,
            positions,
            cost_per_distance: 0.0,
            area_weight: problem.layout.as_ref().map_or(0.0, |layout| layout.area_weight as f32),
            typical_rate: 1.0,
        };
        graph.cost_per_distance = graph.least_cost_per_distance();
        graph.typical_rate = graph.mean_positive_rate();
        graph
    }

    pub fn steps(&self, node: NodeId, direction: Direction) -> &[Step] {
        match direction {
            Direction::Forward => self.forward.of(node.index()),
            Direction::Backward => self.backward.of(node.index()),
        }
    }

    /// The forward step along `arc`.
    pub fn step(&self, arc: ArcId) -> &Step {
        // The problem's arcs are sorted by tail, as the forward steps are.
        &self.forward.items()[arc.index()]
    }

    pub fn turn_penalty(&self, from: &Step, to: &Step) -> f32 {
        self.turn_penalties[(from.turn_row + to.turn_column) as usize]
    }

    pub fn position(&self, node: NodeId) -> [f32; 2] {
        self.positions[node.index()]
    }

    pub fn distance(&self, a: NodeId, b: NodeId) -> f32 {
        let ([ax, ay], [bx, by]) = (self.position(a), self.position(b));
        ((ax - bx).powi(2) + (ay - by).powi(2)).sqrt()
    }

    /// The part of an arc's profit that goes away when area is measured round `origin` instead.
    pub fn area_shift(&self, origin: [f32; 2], from: NodeId, to: NodeId) -> f32 {
        let ([from_x, from_y], [to_x, to_y]) = (self.position(from), self.position(to));
        0.5 * self.area_weight * (origin[0] * (to_y - from_y) - origin[1] * (to_x - from_x))
    }

    /// An arc's profit without the reward for area.
    pub fn own_profit(&self, arc: ArcId) -> f32 {
        let arc = self.problem.arc(arc);
        arc.profit as f32 - self.area_shift(self.position(arc.from), arc.from, arc.to)
    }

    fn least_cost_per_distance(&self) -> f32 {
        // Very short arcs are left out, since rounding spoils their ratio.
        let spans = self.problem.arcs.iter().map(|arc| (arc.cost as f32, self.distance(arc.from, arc.to)));
        let ratios = spans.filter(|&(_, distance)| distance > 1.0).map(|(cost, distance)| cost / distance);
        ratios.reduce(f32::min).unwrap_or(0.0)
    }

    fn mean_positive_rate(&self) -> f64 {
        let arcs = self.problem.arc_ids().map(|arc| (f64::from(self.own_profit(arc)), self.problem.arc(arc).cost));
        let (profit, cost) = arcs.filter(|arc| arc.0 > 0.0).fold((0.0, 0.0), |sum, arc| (sum.0 + arc.0, sum.1 + arc.1));
        if cost > 0.0 { profit / cost } else { 1.0 }
    }
}

/// Each arc's row and the rows themselves. Arcs whose turns are all free share a first row of zeros.
fn turn_table(problem: &Problem) -> (Vec<u32>, Vec<f32>) {
    let width = |arc: ArcId| problem.outgoing(problem.arc(arc).to).len();
    let mut penalties = vec![0.0; problem.arc_ids().map(width).max().unwrap_or(0).max(1)];
    let mut rows = vec![0; problem.arcs.len()];
    for turn in &problem.turns {
        let row = &mut rows[turn.from.index()];
        if *row == 0 {
            *row = penalties.len() as u32;
            penalties.resize(penalties.len() + width(turn.from), 0.0);
        }
        penalties[(*row + turn_column(problem, turn.to)) as usize] += turn.penalty as f32;
    }
    (rows, penalties)
}

fn turn_column(problem: &Problem, arc: ArcId) -> u32 {
    problem.outgoing(problem.arc(arc).from).next().map_or(0, |first| arc.0 - first.0)
}
