//! What a model would take, known without building it.

use std::time::Duration;

use super::Formulation;
use super::graph::split_nodes;
use crate::rtpp::{NodeId, Problem};

/// The model, one LP of it, and that LP's factors.
const BYTES_PER_COLUMN: usize = 1500;

/// The simplex method needs more iterations for a larger LP, and longer for each.
const FIRST_LP_SECONDS_PER_SQUARE_COLUMN: f64 = 5e-10;

#[derive(Clone, Copy, Debug)]
pub struct Size {
    /// Rows and long lists are counted as columns of the same weight.
    pub columns: usize,
}

impl Size {
    pub fn of(problem: &Problem, formulation: Formulation) -> Self {
        let split = (0..).map(NodeId).zip(split_nodes(problem)).filter(|&(_, split)| split);
        let turns: usize = split.map(|(node, _)| problem.incoming(node).len() * problem.outgoing(node).len()).sum();
        let rides: usize = problem.arcs.iter().map(|arc| usize::from(arc.max_rides())).sum();
        let flows = if formulation.has_flow() { 2 * problem.arcs.len() } else { 0 };
        // Each road at a node brings a row over all the node's entries.
        let visit_terms = problem.arcs.iter().map(|arc| problem.incoming(arc.to).len()).sum::<usize>();
        let rules = problem.exclusive.len() + problem.dependencies.len();
        let light = (visit_terms + rides * problem.resources.len()) / 20 + rules / 5;
        Self { columns: rides + turns + flows + problem.pairs.len() + problem.prizes.len() + light }
    }

    /// Roughly the memory that one thread needs to solve it, open branches aside.
    pub fn bytes(self) -> usize {
        self.columns.saturating_mul(BYTES_PER_COLUMN)
    }

    /// Very roughly how long it takes to get a first bound.
    pub fn first_lp_time(self) -> Duration {
        let seconds = FIRST_LP_SECONDS_PER_SQUARE_COLUMN * (self.columns as f64).powi(2);
        Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
    }
}
