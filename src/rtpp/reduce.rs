//! Shrinks a problem to some of its arcs, with each chain of them merged into one arc.

use rustc_hash::FxHashMap;

use super::{Arc, ArcId, Dependency, Instance, Lists, NodeId, Pair, Prize, Problem, Resource, Turn};

/// A smaller problem whose walks are walks of the original, with the same score. It lacks the walks that turn
/// back inside a chain, so its bounds are no bounds on the original.
pub struct Reduced {
    problem: Problem,
    /// Per arc of `problem`, the original arcs that it stands for.
    parts: Lists<ArcId>,
    /// The arc of `problem` that begins with an original arc.
    beginning_with: FxHashMap<ArcId, ArcId>,
}

impl Reduced {
    /// Reduces `original` to the arcs that `allowed` admits; `None` if they hold no feasible walk.
    pub fn new(original: &Problem, allowed: impl Fn(ArcId) -> bool) -> Option<Self> {
        let restricted = Problem::restricted(original, allowed)?;
        let chains = Chains::of(&restricted);
        let (merged, rideable) = chains.merge(&restricted);
        let problem = Problem::restricted(&merged, |chain| rideable[chain.index()])?;
        let parts = problem.arc_ids().flat_map(|arc| {
            let chain = &chains.parts[problem.source_arc(arc).index()];
            chain.iter().map(|&part| restricted.source_arc(part)).map(move |part| (arc.index(), part))
        });
        let parts = Lists::new(problem.arcs.len(), parts);
        let beginning_with = problem.arc_ids().map(|arc| (parts.of(arc.index())[0], arc)).collect();
        Some(Self { problem, parts, beginning_with })
    }

    /// The smaller problem.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// A walk of the smaller problem, in the original's arcs.
    pub fn expand(&self, walk: &[ArcId]) -> Vec<ArcId> {
        walk.iter().flat_map(|arc| self.parts.of(arc.index())).copied().collect()
    }

    /// A walk of the original in the smaller problem's arcs, if it has them.
    pub fn project(&self, mut walk: &[ArcId]) -> Option<Vec<ArcId>> {
        let mut projected = Vec::new();
        while let Some(first) = walk.first() {
            let arc = *self.beginning_with.get(first)?;
            walk = walk.strip_prefix(self.parts.of(arc.index()))?;
            projected.push(arc);
        }
        Some(projected)
    }
}

/// A partition of the arcs into paths that offer no choice but to go on or to turn back.
struct Chains {
    parts: Vec<Vec<ArcId>>,
    chain_of: Vec<ArcId>,
}

impl Chains {
    fn of(problem: &Problem) -> Self {
        let passing: Vec<bool> = (0..problem.node_count as u32).map(|node| is_passing(problem, NodeId(node))).collect();
        let mut chain_of = vec![None; problem.arcs.len()];
        let mut parts: Vec<Vec<ArcId>> = Vec::new();
        // The second round picks up rings that have no junction at all.
        let beginnings = problem.arc_ids().filter(|&arc| !passing[problem.arc(arc).from.index()]);
        for first in beginnings.chain(problem.arc_ids()) {
            let mut chain = Vec::new();
            let mut next = Some(first);
            while let Some(arc) = next.filter(|arc| chain_of[arc.index()].is_none()) {
                chain_of[arc.index()] = Some(ArcId(parts.len() as u32));
                chain.push(arc);
                let Arc { from, to, .. } = *problem.arc(arc);
                next = problem.outgoing(to).find(|&onward| passing[to.index()] && problem.arc(onward).to != from);
            }
            if !chain.is_empty() {
                parts.push(chain);
            }
        }
        Self { parts, chain_of: chain_of.into_iter().flatten().collect() }
    }

    /// The instance with one arc for each chain, and which of those a walk may ride.
    fn merge(&self, problem: &Problem) -> (Instance, Vec<bool>) {
        let chain = |arc: ArcId| self.chain_of[arc.index()];
        let (mut arcs, mut rideable): (Vec<Arc>, Vec<bool>) =
            self.parts.iter().map(|parts| join(problem, parts)).unzip();
        let pairs = self.merge_pairs(problem, &mut arcs);
        let mut exclusive = Vec::new();
        for set in &problem.exclusive {
            let mut chains = self.chains_of(set);
            chains.windows(2).filter(|two| two[0] == two[1]).for_each(|two| rideable[two[0].index()] = false);
            chains.dedup();
            exclusive.push(chains);
        }
        let between_chains = |turn: &&Turn| self.parts[chain(turn.from).index()].last() == Some(&turn.from);
        let turn = |turn: &Turn| Turn { from: chain(turn.from), to: chain(turn.to), ..*turn };
        let dependency = |rule: &Dependency| Dependency { arc: chain(rule.arc), needs: chain(rule.needs) };
        let prize = |prize: &Prize| {
            let mut arcs = self.chains_of(&prize.arcs);
            arcs.dedup();
            Prize { arcs, ..*prize }
        };
        let resource = |resource: &Resource| {
            let usage = self.parts.iter().map(|parts| parts.iter().map(|arc| resource.usage[arc.index()]).sum());
            Resource { usage: usage.collect(), ..*resource }
        };
        let instance = Instance {
            arcs,
            pairs,
            exclusive,
            turns: problem.turns.iter().filter(between_chains).map(turn).collect(),
            dependencies: problem.dependencies.iter().map(dependency).collect(),
            prizes: problem.prizes.iter().map(prize).collect(),
            resources: problem.resources.iter().map(resource).collect(),
            layout: problem.layout.clone(),
            ..**problem
        };
        (instance, rideable)
    }

    /// Sums the pairs between two chains. A pair within one chain is paid on its first ride.
    fn merge_pairs(&self, problem: &Problem, arcs: &mut [Arc]) -> Vec<Pair> {
        let mut pairs = Vec::new();
        for pair in &problem.pairs {
            let [a, b] = pair.arcs.map(|arc| self.chain_of[arc.index()]);
            if a == b {
                let arc = &mut arcs[a.index()];
                arc.profit -= pair.penalty;
                arc.second_ride = arc.second_ride.map(|penalty| penalty - pair.penalty);
            } else {
                pairs.push(Pair { arcs: [a.min(b), a.max(b)], ..*pair });
            }
        }
        pairs.sort_by_key(|pair| pair.arcs);
        let sum = |same: &[Pair]| Pair { penalty: same.iter().map(|pair| pair.penalty).sum(), ..same[0] };
        pairs.chunk_by(|a, b| a.arcs == b.arcs).map(sum).collect()
    }

    /// Sorted, with repeats.
    fn chains_of(&self, arcs: &[ArcId]) -> Vec<ArcId> {
        let mut chains: Vec<ArcId> = arcs.iter().map(|arc| self.chain_of[arc.index()]).collect();
        chains.sort_unstable();
        chains
    }
}

/// Whether `node` merely lies on a one-way or two-way road between two others.
fn is_passing(problem: &Problem, node: NodeId) -> bool {
    let mut heads = problem.outgoing(node).map(|arc| problem.arc(arc).to);
    let mut tails = problem.incoming(node).iter().map(|&arc| problem.arc(arc).from);
    let passing = match ([(); 3].map(|()| tails.next()), [(); 3].map(|()| heads.next())) {
        ([Some(tail), None, _], [Some(head), None, _]) => tail != head,
        ([Some(a), Some(b), None], [Some(c), Some(d), None]) => {
            a != b && a != node && b != node && ((a, b) == (c, d) || (a, b) == (d, c))
        }
        _ => false,
    };
    passing && node != problem.start && node != problem.end
}

/// One arc for a whole chain, and whether the chain is free of banned turns.
fn join(problem: &Problem, parts: &[ArcId]) -> (Arc, bool) {
    let arcs = || parts.iter().map(|&arc| problem.arc(arc));
    let turns: f64 = parts.windows(2).map(|turn| problem.turn_penalty(turn[0], turn[1])).sum();
    let rideable = turns.is_finite();
    let arc = Arc {
        from: problem.arc(parts[0]).from,
        to: problem.arc(parts[parts.len() - 1]).to,
        cost: arcs().map(|arc| arc.cost).sum(),
        profit: arcs().map(|arc| arc.profit).sum::<f64>() - if rideable { turns } else { 0.0 },
        second_ride: arcs().map(|arc| arc.second_ride).sum(),
    };
    (arc, rideable)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rtpp::testing::{brute_force, random_instance};

    #[test]
    fn a_reduced_walk_scores_the_same_in_the_original() {
        let mut merged = 0;
        for seed in 0..6000 {
            let Some(problem) = Problem::new(&random_instance(seed)) else { continue };
            let Some(reduced) = Reduced::new(&problem, |arc| u64::from(arc.0) != seed % 12) else { continue };
            let Some(best) = brute_force(reduced.problem()) else { continue };
            let walk = reduced.expand(&best.walk);
            merged += usize::from(walk.len() > best.walk.len());
            assert_eq!(reduced.project(&walk), Some(best.walk), "seed {seed}");
            assert_eq!(problem.evaluate(walk).map(|solution| solution.score), Some(best.score), "seed {seed}");
        }
        assert!(merged > 100, "only {merged} walks used a merged chain");
    }
}
