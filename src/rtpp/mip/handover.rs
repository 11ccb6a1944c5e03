//! Lets HiGHS's own MIP solver work on a model, starting from the best walk.

use std::sync::Arc;

use super::branch::Branch;
use super::highs::{Ending, Highs, News, Program};
use super::linear::Row;
use super::model::Model;
use super::worker::harvest;
use crate::rtpp::Deadline;
use crate::rtpp::scoreboard::Scoreboard;

/// HiGHS cannot be interrupted inside its presolve or an LP, and beyond this size those take many seconds.
const MAX_LIVE_COLUMNS: usize = 12_000;

/// Works on `root` until it is settled, the deadline comes, or HiGHS gives up. Does nothing if it is too large.
pub fn solve(model: &Model, root: &Branch, board: &Scoreboard, deadline: &Deadline) {
    if root.live_column_count() > MAX_LIVE_COLUMNS {
        return;
    }
    let mut cuts = Vec::new();
    while !board.is_settled() && !deadline.has_passed() {
        let new_cuts = run(model, root, &cuts, board, deadline);
        if new_cuts.is_empty() {
            return;
        }
        cuts.extend(new_cuts);
    }
}

/// Returns the cuts that HiGHS's solutions turned out to need.
fn run(model: &Model, root: &Branch, cuts: &[Arc<Row>], board: &Scoreboard, deadline: &Deadline) -> Vec<Arc<Row>> {
    let best = board.best();
    let start = best.as_ref().map(|best| model.graph.uses_of(&best.walk));
    let mut highs = Highs::new();
    if !highs.load(&program(model, root, cuts, start.as_deref())) {
        return Vec::new();
    }
    if let Some(start) = start {
        highs.set_start(&start.into_iter().map(f64::from).collect::<Vec<_>>());
    }
    highs.set("time_limit", deadline.remaining().as_secs_f64());
    highs.set("mip_rel_gap", 0.0);
    highs.set("mip_abs_gap", 0.9 * board.margin(best.map_or(0.0, |best| best.score)) / model.gain_unit);

    let mut new_cuts = Vec::new();
    let mut listen = |news: News| match news {
        News::Bound(bound) => board.lower_ceiling(-bound * model.gain_unit),
        News::Solution(values) => {
            let uses = values.iter().take(model.graph.edges.len()).map(|value| value.round() as u8);
            new_cuts.extend(harvest(model, board, uses.collect()));
        }
    };
    let ending = highs.run(deadline, &mut listen);
    if super::knob("LOG", 0.0) > 0.0 { eprintln!("{ending:?} {} {:?} {:?}", -highs.mip_bound() * model.gain_unit, highs.solution().0, board.verdict()); } // KNOB
    match ending {
        Ending::Optimal => {
            listen(News::Solution(&highs.solution().0));
            listen(News::Bound(highs.mip_bound()));
        }
        Ending::Infeasible => board.lower_ceiling(f64::NEG_INFINITY),
        Ending::CutOff | Ending::Stopped | Ending::Failed => new_cuts.clear(),
    }
    new_cuts
}

/// The root has dropped what cannot beat the start, which may be the start itself: its edges are let in again.
fn program(model: &Model, root: &Branch, cuts: &[Arc<Row>], start: Option<&[u8]>) -> Program {
    let mut program = Program::default();
    for (column, &gain) in model.gains.iter().enumerate() {
        let is_edge = column < model.graph.edges.len();
        let range = if is_edge { root.ranges[column] } else { model.ranges[column] };
        let ends = match start.and_then(|uses| uses.get(column)) {
            Some(&uses) => [range.low.min(uses), range.high.max(uses)],
            None => [range.low, range.high],
        };
        program.add_column(-gain / model.gain_unit, ends, is_edge);
    }
    for row in model.rows.iter().chain(model.lazy_rows.iter().chain(cuts).map(|row| &**row)) {
        program.add_row(row.low, row.high, row.terms.iter().copied());
    }
    program
}
