//! Solves the flow model on the arcs of the best walks, which finds the best way to combine them.

use std::sync::Arc;

use crate::rtpp::mip::{Budget, Formulation, Size, Tree};
use crate::rtpp::reduce::Reduced;
use crate::rtpp::scoreboard::Scoreboard;
use crate::rtpp::{Problem, Solution};

/// What a kernel is given at effort 1; see [`Budget::work`].
pub const WORK: f64 = 6e6;

/// A larger kernel would use up that work on its root.
const MAX_COLUMNS: usize = 4000;

/// Puts any better walk on the board. A kernel's bound is no bound on the problem, so it stays here.
pub fn improve(problem: &Problem, board: &Scoreboard, max_model_bytes: usize, budget: &mut Budget) {
    let elite = board.elite();
    let Some(kernel) = largest_kernel(problem, &elite, max_model_bytes) else { return };
    let small = Arc::new(kernel.problem().clone());
    let small_board = Scoreboard::new(&small);
    small_board.offer(elite.iter().filter_map(|known| small.evaluate(kernel.project(&known.walk)?)));
    Tree::new(&small, Formulation::Flow, max_model_bytes).explore(&small_board, budget);
    board.offer(small_board.best().and_then(|best| problem.evaluate(kernel.expand(&best.walk))));
}

/// The union of as many of the walks as fit.
fn largest_kernel(problem: &Problem, walks: &[Solution], max_model_bytes: usize) -> Option<Reduced> {
    let counts = std::iter::successors(Some(walks.len()), |count| Some(count * 2 / 3)).take_while(|&count| count > 0);
    let mut kernels = counts.filter_map(|count| {
        let mut is_ridden = vec![false; problem.arcs.len()];
        walks[..count].iter().flat_map(|known| &known.walk).for_each(|arc| is_ridden[arc.index()] = true);
        Reduced::new(problem, |arc| is_ridden[arc.index()])
    });
    kernels.find(|kernel| {
        let size = Size::of(kernel.problem(), Formulation::Flow);
        size.columns <= MAX_COLUMNS && size.bytes() <= max_model_bytes
    })
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::rtpp::{self, ArcId, Cancel, Deadline, Instance, NodeId, Status};

    #[test]
    fn the_best_halves_of_two_walks_are_joined_and_no_bound_is_claimed() {
        let arc =
            |from, to, profit| rtpp::Arc { from: NodeId(from), to: NodeId(to), cost: 1.0, profit, second_ride: None };
        let arcs = vec![arc(0, 1, 5.0), arc(0, 1, 1.0), arc(0, 1, 9.0), arc(1, 2, 1.0), arc(1, 2, 5.0)];
        let instance = Instance { node_count: 3, arcs, end: NodeId(2), max_cost: 2.0, ..Instance::default() };
        let problem = Problem::new(&instance).unwrap();
        let board = Scoreboard::new(&problem);
        board.offer([[0, 3], [1, 4]].map(|walk| problem.evaluate(walk.map(ArcId).into()).unwrap()));

        let deadline = Deadline::after(Duration::from_secs(600), Cancel::default());
        improve(&problem, &board, usize::MAX, &mut Budget { deadline, work: WORK });
        let (status, best, bound) = board.verdict();
        assert_eq!((status, best.unwrap().score, bound), (Status::Feasible, 10.0, None));
    }
}
