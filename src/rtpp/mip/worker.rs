//! The work on one branch: solve its LP, add cuts while they pay, then split it.

use std::sync::Arc;

use super::branch::Branch;
use super::branching::{Split, any_split, candidates};
use super::cuts::{broken_rows, connectivity_cuts, cuts_round_detached};
use super::linear::{Row, TOLERANCE, fractionality};
use super::model::Model;
use super::reach::{narrow_by_cost, narrow_by_reduced_gains};
use super::relaxation::{Point, Relaxation, Relaxed};
use crate::rtpp::scoreboard::Scoreboard;
use crate::rtpp::Deadline;

/// What may still be spent.
#[derive(Clone, Debug)]
pub struct Budget {
    pub deadline: Deadline,
    /// In simplex iterations times the size of their LP, which is the same on every machine.
    pub work: f64,
}

impl Budget {
    /// Any amount of work before the deadline.
    pub fn until(deadline: Deadline) -> Self {
        Self { deadline, work: f64::INFINITY }
    }

    pub fn is_spent(&self) -> bool {
        self.work <= 0.0 || self.deadline.has_passed()
    }
}

/// How the rounds of cuts on a branch ended.
enum Cutting {
    /// The branch holds no better walk.
    Closed,
    /// The budget ran out.
    Stopped,
    /// More cuts would not pay. Holds the LP's solution, if there is one.
    Stalled(Option<Vec<f64>>),
}

pub struct Worker<'a> {
    model: &'a Model,
    board: &'a Scoreboard,
    relaxation: Relaxation<'a>,
}

impl<'a> Worker<'a> {
    pub fn new(model: &'a Model, board: &'a Scoreboard) -> Self {
        Self { model, board, relaxation: Relaxation::new(model) }
    }

    /// Returns the branches that hold whatever better walks `branch` held.
    pub fn explore(&mut self, mut branch: Branch, budget: &mut Budget) -> Vec<Branch> {
        match self.cut(&mut branch, budget) {
            Cutting::Closed => Vec::new(),
            Cutting::Stopped => vec![branch],
            Cutting::Stalled(values) => self.split(&branch, values.as_deref(), budget),
        }
    }

    /// Tightens the branch's LP round by round.
    fn cut(&mut self, branch: &mut Branch, budget: &mut Budget) -> Cutting {
        let mut bounds = Vec::new();
        let mut live_columns = branch.live_column_count();
        loop {
            if budget.is_spent() {
                return Cutting::Stopped;
            }
            let point = match self.relaxation.solve(branch, self.board.bar(), budget) {
                Relaxed::Hopeless => return Cutting::Closed,
                Relaxed::Stopped => return Cutting::Stopped,
                Relaxed::Failed => return Cutting::Stalled(None),
                Relaxed::Solved(point) => point,
            };
            if branch.depth == 0 {
                self.board.lower_ceiling(branch.bound);
                if super::knob("LOG", 0.0) > 1.0 { eprintln!("root {:.2} rows {} live {} it {:?}", branch.bound, branch.extra_rows.len(), branch.live_column_count(), super::tree::STATS[1]); } // KNOB
            }
            bounds.push(point.bound);
            let uses = whole_uses(self.model, &point.values);
            let rows = self.separate(branch, &point.values, uses.as_deref());
            if !self.narrow(branch, &point, &mut live_columns) {
                return Cutting::Closed;
            }
            let is_done = rows.is_empty() || (uses.is_none() && self.has_stalled(branch, &bounds));
            let idle = if is_done { super::knob("IDLE2", 2.0) } else { super::knob("IDLE", 4.0) } as u8;
            branch.extra_rows.retain(|extra| extra.idle_rounds < idle);
            rows.into_iter().for_each(|row| branch.add_row(row));
            if is_done || bounds.len() > 500 {
                return Cutting::Stalled(Some(point.values));
            }
        }
    }

    /// Rows that cut off `values`. If those are whole, their walk is put on the board.
    fn separate(&self, branch: &Branch, values: &[f64], uses: Option<&[u8]>) -> Vec<Arc<Row>> {
        let mut rows = broken_rows(self.model, branch, values);
        if self.model.formulation.has_cuts() {
            rows.extend(connectivity_cuts(self.model, branch, values));
        }
        if let Some(uses) = uses {
            rows.extend(harvest(self.model, self.board, uses.to_vec()));
        }
        rows
    }

    fn narrow(&self, branch: &mut Branch, point: &Point, live_columns: &mut usize) -> bool {
        let bar = self.board.bar();
        if branch.bound <= bar || !narrow_by_reduced_gains(self.model, branch, point, bar) {
            return false;
        }
        // Ways round dead arcs are longer, but it takes a good many to make a difference.
        if branch.live_column_count() * 10 > *live_columns * 9 {
            return true;
        }
        *live_columns = branch.live_column_count();
        narrow_by_cost(self.model, branch)
    }

    /// Whether the last rounds closed too little of the gap.
    fn has_stalled(&self, branch: &Branch, bounds: &[f64]) -> bool {
        let (rounds, share) = if branch.depth == 0 { (super::knob("RR", 5.0) as usize, super::knob("RS", 0.02)) } else { (super::knob("NR", 2.0) as usize, super::knob("NS", 0.1)) };
        let Some(&earlier) = bounds.iter().rev().nth(rounds) else { return false };
        let gap = (branch.bound - self.board.bar()).min(branch.bound.abs().max(self.model.gain_unit));
        earlier - branch.bound < share * gap
    }

    fn split(&mut self, branch: &Branch, values: Option<&[f64]>, budget: &mut Budget) -> Vec<Branch> {
        let mut splits = values.map_or_else(Vec::new, |values| candidates(self.model, branch, values, super::knob("K", 1.0) as usize));
        splits.retain(|split| !matches!(split, &Split::Exceeds(edge, _) if branch.ranges[edge].is_fixed()));
        if splits.is_empty() {
            splits.extend(any_split(self.model, branch, values));
        }
        let children = |split: &Split| [true, false].map(|answer| split.child(self.model, branch, answer));
        match &splits[..] {
            [] => {
                let uses = branch.ranges[..self.model.graph.edges.len()].iter().map(|range| range.low);
                harvest(self.model, self.board, uses.collect());
                Vec::new()
            }
            [only] => children(only).into_iter().flatten().collect(),
            several => self.try_splits(branch, several, budget),
        }
    }

    /// Strong branching: solves each split's two LPs, and keeps the children of the split that lowers both the most.
    fn try_splits(&mut self, branch: &Branch, splits: &[Split], budget: &mut Budget) -> Vec<Branch> {
        let (mut best_merit, mut best) = (f64::NEG_INFINITY, Vec::new());
        for split in splits {
            let children = [true, false].into_iter().filter_map(|answer| {
                let mut child = split.child(self.model, branch, answer)?;
                let relaxed = self.relaxation.solve(&mut child, self.board.bar(), budget);
                (!matches!(relaxed, Relaxed::Hopeless)).then_some(child)
            });
            let children: Vec<Branch> = children.collect();
            if children.len() < 2 {
                return children;
            }
            let drop = |child: &Branch| branch.bound - child.bound + self.model.gain_unit / 100.0;
            let merit: f64 = children.iter().map(drop).product();
            if best.is_empty() || merit > best_merit {
                (best_merit, best) = (merit, children);
            }
            if budget.is_spent() {
                break;
            }
        }
        best
    }
}

/// How often each edge is used, if that is a whole number for all of them.
fn whole_uses(model: &Model, values: &[f64]) -> Option<Vec<u8>> {
    let edges = values[..model.graph.edges.len()].iter();
    edges.map(|&value| (fractionality(value) <= TOLERANCE).then_some(value.round() as u8)).collect()
}

/// Puts the walk in `uses` on the board if it is feasible, and returns cuts against the cycles that it leaves out.
pub fn harvest(model: &Model, board: &Scoreboard, mut uses: Vec<u8>) -> Vec<Arc<Row>> {
    board.offer(model.problem.evaluate(model.graph.take_walk(&mut uses)));
    cuts_round_detached(&model.graph, &mut uses)
}
