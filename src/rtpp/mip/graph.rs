//! The graph in which a walk is a plain trail: second rides and turns are edges of their own.
//!
//! A node without turn costs stays one vertex. Any other is split into a vertex for each arc that ends or begins
//! there, joined by an edge for each legal turn. Edge `i` is column `i` of the model, and arc `a` is edge `a`.

use super::linear::Column;
use crate::rtpp::{ArcId, Lists, NodeId, Problem};

/// A first ride, a second ride, a turn, or a step from the source or to the sink.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    /// The arc that it rides, if any.
    pub arc: Option<ArcId>,
    /// What each use adds to the score.
    pub gain: f64,
    /// How often a walk can use it.
    pub capacity: u8,
}

pub struct RideGraph {
    pub edges: Vec<Edge>,
    pub vertex_count: usize,
    pub outgoing: Lists<Column>,
    pub incoming: Lists<Column>,
    second_rides: Vec<Option<Column>>,
}

/// Where every trail begins.
pub const SOURCE: usize = 1;
/// Where every trail ends.
pub const SINK: usize = 0;

impl RideGraph {
    pub fn new(problem: &Problem) -> Self {
        let ride = |id| Edge { from: 0, to: 0, arc: Some(id), gain: problem.arc(id).profit, capacity: 1 };
        let mut builder = Builder { problem, edges: problem.arc_ids().map(ride).collect(), vertex_count: 2 };
        for (node, split) in (0..).map(NodeId).zip(split_nodes(problem)) {
            if split { builder.add_split_node(node) } else { builder.add_whole_node(node) }
        }
        let second_rides = problem.arc_ids().map(|arc| builder.add_second_ride(arc)).collect();
        let Builder { edges, vertex_count, .. } = builder;
        let outgoing = Lists::new(vertex_count, edges.iter().map(|edge| edge.from).zip(0..));
        let incoming = Lists::new(vertex_count, edges.iter().map(|edge| edge.to).zip(0..));
        Self { edges, vertex_count, outgoing, incoming, second_rides }
    }

    pub fn second_ride(&self, arc: ArcId) -> Option<Column> {
        self.second_rides[arc.index()]
    }

    /// The columns that add up to how often `arc` is ridden.
    pub fn rides(&self, arc: ArcId) -> impl Iterator<Item = Column> + use<> {
        std::iter::once(arc.index()).chain(self.second_ride(arc))
    }

    /// Follows balanced edge uses from the source by Hierholzer's method, and returns the arcs in order.
    /// What is left in `uses` afterwards are the cycles that are detached from the walk.
    pub fn take_walk(&self, uses: &mut [u8]) -> Vec<ArcId> {
        let (mut trail, mut walk): (Vec<Column>, _) = (Vec::new(), Vec::new());
        loop {
            let here = trail.last().map_or(SOURCE, |&edge| self.edges[edge].to);
            if let Some(&edge) = self.outgoing.of(here).iter().find(|&&edge| uses[edge] > 0) {
                uses[edge] -= 1;
                trail.push(edge);
            } else if let Some(edge) = trail.pop() {
                walk.extend(self.edges[edge].arc);
            } else {
                walk.reverse();
                return walk;
            }
        }
    }
}

/// Per node, whether some turn there is not free.
pub fn split_nodes(problem: &Problem) -> Vec<bool> {
    let mut split = vec![false; problem.node_count];
    let costly = problem.turns.iter().filter(|turn| turn.penalty > 0.0);
    costly.for_each(|turn| split[problem.arc(turn.from).to.index()] = true);
    split
}

struct Builder<'a> {
    problem: &'a Problem,
    edges: Vec<Edge>,
    vertex_count: usize,
}

impl Builder<'_> {
    fn add_whole_node(&mut self, node: NodeId) {
        let vertex = self.add_vertex();
        self.problem.incoming(node).iter().for_each(|arc| self.edges[arc.index()].to = vertex);
        self.problem.outgoing(node).for_each(|arc| self.edges[arc.index()].from = vertex);
        if node == self.problem.start {
            self.link(SOURCE, vertex, 0.0, 1);
        }
        if node == self.problem.end {
            self.link(vertex, SINK, 0.0, 1);
        }
    }

    fn add_split_node(&mut self, node: NodeId) {
        let problem = self.problem;
        for leaving in problem.outgoing(node) {
            let tail = self.add_vertex();
            self.edges[leaving.index()].from = tail;
            if node == problem.start {
                self.link(SOURCE, tail, 0.0, 1);
            }
        }
        for &arriving in problem.incoming(node) {
            let head = self.add_vertex();
            self.edges[arriving.index()].to = head;
            if node == problem.end {
                self.link(head, SINK, 0.0, 1);
            }
            for leaving in problem.outgoing(node) {
                let penalty = problem.turn_penalty(arriving, leaving);
                let capacity = problem.arc(arriving).max_rides().min(problem.arc(leaving).max_rides());
                if penalty.is_finite() {
                    self.link(head, self.edges[leaving.index()].from, -penalty, capacity);
                }
            }
        }
        if node == problem.start && node == problem.end {
            self.link(SOURCE, SINK, 0.0, 1);
        }
    }

    fn add_second_ride(&mut self, arc: ArcId) -> Option<Column> {
        let penalty = self.problem.arc(arc).second_ride.filter(|_| self.problem.exclusive_sets_of(arc).is_empty())?;
        let first = self.edges[arc.index()];
        self.edges.push(Edge { gain: first.gain - penalty, ..first });
        Some(self.edges.len() - 1)
    }

    fn add_vertex(&mut self) -> usize {
        self.vertex_count += 1;
        self.vertex_count - 1
    }

    fn link(&mut self, from: usize, to: usize, gain: f64, capacity: u8) {
        self.edges.push(Edge { from, to, arc: None, gain, capacity });
    }
}
