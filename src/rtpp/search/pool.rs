//! The best tours so far.

use rustc_hash::FxHashSet;

use crate::rtpp::ArcId;

/// A tour as a run of annealing left it.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub walk: Vec<ArcId>,
    /// The score, less the fines if it is not feasible.
    pub value: f64,
    pub feasible: bool,
}

/// Distinct candidates: the feasible ones first, and among them the best.
#[derive(Default)]
pub struct Pool(Vec<Candidate>);

impl Pool {
    pub fn add(&mut self, candidates: impl IntoIterator<Item = Candidate>) {
        for candidate in candidates {
            if self.0.iter().all(|known| known.walk != candidate.walk) {
                self.0.push(candidate);
            }
        }
        self.0.sort_by(|a, b| b.feasible.cmp(&a.feasible).then(b.value.total_cmp(&a.value)));
    }

    pub fn best(&self, count: usize) -> &[Candidate] {
        &self.0[..count.min(self.0.len())]
    }

    /// The best `count` candidates of which none has more than `likeness` of its arcs in a better one.
    pub fn varied(&self, count: usize, likeness: f64) -> Vec<Candidate> {
        let mut chosen: Vec<(&Candidate, FxHashSet<ArcId>)> = Vec::new();
        for candidate in &self.0 {
            let shared = |arcs: &FxHashSet<ArcId>| candidate.walk.iter().filter(|arc| arcs.contains(arc)).count();
            let is_new = |(_, arcs): &(_, _)| shared(arcs) as f64 <= likeness * candidate.walk.len() as f64;
            if chosen.len() < count && chosen.iter().all(is_new) {
                chosen.push((candidate, candidate.walk.iter().copied().collect()));
            }
        }
        chosen.into_iter().map(|(candidate, _)| candidate.clone()).collect()
    }

    pub fn truncate(&mut self, count: usize) {
        self.0.truncate(count);
    }

    pub fn has_feasible(&self) -> bool {
        self.0.first().is_some_and(|best| best.feasible)
    }
}
