//! The walk that the search is changing, with its accounts.

use std::ops::Range;

use super::fines::Fines;
use super::graph::Graph;
use super::ledger::Ledger;
use crate::rtpp::{ArcId, NodeId};

/// A walk from the start to the end that rides no arc too often and takes no banned turn. It may break the
/// other rules, for a fine.
pub struct Tour<'a> {
    pub graph: &'a Graph<'a>,
    pub walk: Vec<ArcId>,
    pub ledger: Ledger<'a>,
    pub fines: Fines<'a>,
    /// The penalties of the turns between arcs that are in the ledger.
    turns: f64,
}

/// A stretch of the walk that has been taken out of the accounts, to be replaced or put back.
pub struct Gap {
    pub range: Range<usize>,
    pub from: NodeId,
    pub to: NodeId,
    pub before: Option<ArcId>,
    pub after: Option<ArcId>,
    /// Of the stretch that was there.
    pub cost: f64,
}

impl<'a> Tour<'a> {
    pub fn new(graph: &'a Graph<'a>) -> Self {
        Self { graph, walk: Vec::new(), ledger: Ledger::new(graph.problem), fines: Fines::new(graph), turns: 0.0 }
    }

    /// Starts afresh from a walk that some tour on this graph has held, or from none.
    pub fn load(&mut self, walk: &[ArcId]) {
        // A new ledger carries no rounding from earlier runs, which would make a result depend on its thread.
        self.ledger = Ledger::new(self.graph.problem);
        self.fines.reset();
        self.walk.clear();
        self.turns = 0.0;
        let gap = self.open(0..0);
        self.close(&gap, walk);
    }

    /// The score less the fines.
    pub fn value(&self) -> f64 {
        self.ledger.profit - self.turns - self.fines.total(&self.ledger)
    }

    /// The score without the target's penalty and the fines.
    pub fn earnings(&self) -> f64 {
        self.ledger.profit - self.turns
    }

    pub fn is_feasible(&self) -> bool {
        self.fines.is_feasible(&self.ledger)
    }

    /// Takes `range` out of the accounts. [`Tour::close`] or [`Tour::restore`] must follow.
    pub fn open(&mut self, range: Range<usize>) -> Gap {
        let problem = self.graph.problem;
        let before = range.start.checked_sub(1).map(|index| self.walk[index]);
        let after = self.walk.get(range.end).copied();
        let cost_before = self.ledger.cost;
        self.ledger.remove(&self.walk[range.clone()]);
        let gap = Gap {
            from: before.map_or(problem.start, |arc| problem.arc(arc).to),
            to: after.map_or(problem.end, |arc| problem.arc(arc).from),
            cost: cost_before - self.ledger.cost,
            range,
            before,
            after,
        };
        self.turns -= self.turns_across(&gap, self.stretch(&gap));
        gap
    }

    /// The arcs that were in the gap.
    pub fn stretch(&self, gap: &Gap) -> &[ArcId] {
        &self.walk[gap.range.clone()]
    }

    /// The value that the tour would have with `path` in the gap, or `None` if that is not allowed.
    pub fn value_with(&mut self, gap: &Gap, path: &[ArcId]) -> Option<f64> {
        let turns = self.turns_across(gap, path);
        (turns.is_finite() && self.ledger.try_add(path)).then(|| {
            let value = self.value() - turns;
            self.ledger.remove(path);
            value
        })
    }

    /// Fills the gap with a path that [`Tour::value_with`] allows.
    pub fn close(&mut self, gap: &Gap, path: &[ArcId]) {
        let added = self.ledger.try_add(path);
        debug_assert!(added, "the path rides an arc too often");
        self.turns += self.turns_across(gap, path);
        let kept = self.walk.len() - gap.range.end;
        self.walk.drain(gap.range.clone());
        self.walk.extend_from_slice(path);
        self.walk[gap.range.start..].rotate_left(kept);
    }

    /// Puts back what was in the gap.
    pub fn restore(&mut self, gap: &Gap) {
        self.ledger.try_add(&self.walk[gap.range.clone()]);
        self.turns += self.turns_across(gap, self.stretch(gap));
    }

    fn turns_across(&self, gap: &Gap, path: &[ArcId]) -> f64 {
        let steps = gap.before.iter().chain(path).chain(&gap.after).map(|&arc| self.graph.step(arc));
        steps.clone().zip(steps.skip(1)).map(|(from, to)| f64::from(self.graph.turn_penalty(from, to))).sum()
    }
}
