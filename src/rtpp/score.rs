//! The one score. Whatever a solver believes about a walk, this decides.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{ArcId, Problem, slack};

/// A feasible walk with its exact score.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    /// The arcs in the order of riding.
    pub walk: Vec<ArcId>,
    /// See [`Instance`](super::Instance).
    pub score: f64,
    /// The sum of the arcs' costs.
    pub cost: f64,
}

impl Problem {
    /// Scores a walk, or returns `None` if it breaks a rule.
    pub fn evaluate(&self, walk: Vec<ArcId>) -> Option<Solution> {
        let mut rides: FxHashMap<ArcId, u8> = FxHashMap::default();
        let mut entered_sets = FxHashSet::default();
        let mut earned_prizes = FxHashSet::default();
        let (mut node, mut score, mut cost) = (self.start, 0.0, 0.0);
        for &id in &walk {
            let arc = self.arc(id);
            if arc.from != node || !self.exclusive_sets_of(id).iter().all(|&set| entered_sets.insert(set)) {
                return None;
            }
            let earlier_rides = rides.get(&id).copied().unwrap_or(0);
            let penalty = match earlier_rides {
                0 => self.partners(id).iter().filter(|pair| rides.contains_key(&pair.0)).map(|pair| pair.1).sum(),
                1 => arc.second_ride?,
                _ => return None,
            };
            rides.insert(id, earlier_rides + 1);
            let new_prizes = self.prizes_of(id).iter().filter(|&&prize| earned_prizes.insert(prize));
            score += arc.profit - penalty + new_prizes.map(|&prize| self.prizes[prize as usize].reward).sum::<f64>();
            cost += arc.cost;
            node = arc.to;
        }
        score -= walk.windows(2).map(|turn| self.turn_penalty(turn[0], turn[1])).sum::<f64>();
        score -= self.target.map_or(0.0, |target| target.penalty(cost));

        let used = |usage: &[f64]| walk.iter().map(|arc| usage[arc.index()]).sum::<f64>();
        let feasible = node == self.end
            && score.is_finite()
            && self.min_cost <= slack(cost)
            && cost <= slack(self.max_cost)
            && self.resources.iter().all(|resource| used(&resource.usage) <= slack(resource.limit))
            && self.prizes.iter().zip(0..).all(|(prize, number)| !prize.required || earned_prizes.contains(&number))
            && walk.iter().flat_map(|&arc| self.needs(arc)).all(|needed| rides.contains_key(needed));
        feasible.then_some(Solution { walk, score, cost })
    }

    /// The same solution in the ids of the instance that this problem was made from.
    pub fn in_source(&self, solution: &Solution) -> Solution {
        Solution { walk: solution.walk.iter().map(|&arc| self.source_arc(arc)).collect(), ..*solution }
    }
}
