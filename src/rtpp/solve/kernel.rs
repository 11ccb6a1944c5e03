//! Solves the flow model on the arcs of the best walks, which finds the best way to combine them.

use std::sync::Arc;

use crate::rtpp::mip::{Budget, Formulation, Tree, estimated_bytes, knob};
use crate::rtpp::reduce::Reduced;
use crate::rtpp::scoreboard::Scoreboard;
use crate::rtpp::{Problem, Solution};

/// A larger kernel would use up the work on its first LP.
const MAX_KERNEL_BYTES: usize = 4 << 20;

/// Puts any better walk on the board. A kernel's bound is no bound on the problem, so it stays here.
pub fn improve(problem: &Problem, board: &Scoreboard, max_model_bytes: usize, budget: &mut Budget) {
    let elite = board.elite();
    let Some(kernel) = largest_kernel(problem, &elite, max_model_bytes.min((knob("KB", 4.0) * 1e6) as usize)) else { return };
    let small = Arc::new(kernel.problem().clone());
    let small_board = Scoreboard::new(&small);
    small_board.offer(elite.iter().filter_map(|known| small.evaluate(kernel.project(&known.walk)?)));
    Tree::new(&small, Formulation::Flow, max_model_bytes).explore(&small_board, budget);
    if knob("LOG", 0.0) > 0.0 { eprintln!("kernel arcs {} bytes {} left {} {:?}", small.arcs.len(), estimated_bytes(&small, Formulation::Flow), budget.work, (elite[0].score, small_board.best_score(), small_board.verdict().2)); } // KNOB
    board.offer(small_board.best().and_then(|best| problem.evaluate(kernel.expand(&best.walk))));
}

/// The union of as many of the walks as fit.
fn largest_kernel(problem: &Problem, walks: &[Solution], max_bytes: usize) -> Option<Reduced> {
    let counts = std::iter::successors(Some(walks.len()), |count| Some(count * 2 / 3)).take_while(|&count| count > 0);
    let mut kernels = counts.filter_map(|count| {
        let mut is_ridden = vec![false; problem.arcs.len()];
        walks[..count].iter().flat_map(|known| &known.walk).for_each(|arc| is_ridden[arc.index()] = true);
        Reduced::new(problem, |arc| is_ridden[arc.index()])
    });
    kernels.find(|kernel| estimated_bytes(kernel.problem(), Formulation::Flow) <= max_bytes)
}
