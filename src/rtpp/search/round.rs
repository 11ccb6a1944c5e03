//! One round of the search: many starts on a coarse graph, recombination, and polish on the full one.

use std::ops::Range;

use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use super::Settings;
use super::anneal::{Annealer, Schedule};
use super::backbone::backbone;
use super::graph::Graph;
use super::parallel::map_in_parallel;
use super::pool::{Candidate, Pool};
use crate::rtpp::reduce::Reduced;

/// Problems with more nodes than this are explored on a backbone.
const MOST_NODES_WITHOUT_BACKBONE: usize = 1500;
/// A smaller graph is exhausted with less work.
const ARCS_FOR_FULL_WORK: f64 = 600.0;
const HUBS: f64 = 220.0;
const PARENTS: usize = 20;
/// A tour with more than this share of its arcs in a better one is not worth a run of its own.
const MOST_LIKENESS: f64 = 0.8;

/// Some runs of annealing, at the default effort. See [`Schedule`].
struct Phase {
    runs: f64,
    /// Of all runs together.
    work: f64,
    heat: Range<f64>,
    max_stretch: usize,
}

const FIRST_LOOK: Phase = Phase { runs: 24.0, work: 850e3, heat: 0.01..0.06, max_stretch: 80 };
const SECOND_LOOK: Phase = Phase { runs: 6.0, work: 600e3, heat: 0.004..0.02, max_stretch: 80 };
const RECOMBINATION: Phase = Phase { runs: 2.0, work: 180e3, heat: 0.003..0.01, max_stretch: 100 };
const POLISH: Phase = Phase { runs: 2.0, work: 450e3, heat: 0.0007..0.003, max_stretch: 60 };
const REPAIR: Phase = Phase { runs: 4.0, work: 1500e3, heat: 0.003..0.03, max_stretch: 500 };

pub struct Round<'a> {
    pub fine: &'a Graph<'a>,
    pub settings: &'a Settings,
    /// This round's share of the effort.
    pub effort: f64,
    pub rng: &'a mut Pcg64Mcg,
}

impl Round<'_> {
    /// Adds what it finds to `pool`, whose walks are those of the fine graph.
    pub fn run(&mut self, pool: &mut Pool) {
        let mut found = Pool::default();
        match self.coarsen(pool) {
            Some(coarse) => found.add(expanded(&coarse, self.explore(&Graph::new(coarse.problem())))),
            None => found.add(self.explore(self.fine)),
        }
        self.recombine(&mut found);
        self.polish(&mut found);
        pool.add(found.best(PARENTS).to_vec());
        self.recombine(pool);
    }

    fn coarsen(&mut self, pool: &Pool) -> Option<Reduced> {
        let problem = self.fine.problem;
        if problem.node_count <= MOST_NODES_WITHOUT_BACKBONE {
            return None;
        }
        let hub_count = (HUBS * self.effort.max(0.01).powf(0.25)) as usize;
        let elite = pool.best(2).iter().flat_map(|candidate| candidate.walk.iter().copied()).collect();
        let chosen = backbone(self.fine, hub_count, elite, self.rng.random(), self.settings);
        Reduced::new(problem, |arc| chosen[arc.index()])
    }

    /// Anneals many new tours briefly, and the best of them for longer.
    fn explore(&mut self, graph: &Graph) -> Vec<Candidate> {
        let (start_count, turn) = (self.runs(FIRST_LOOK.runs), self.rng.random::<f64>());
        let starts: Vec<(u64, f64)> =
            (0..start_count).map(|start| (self.rng.random(), turn + start as f64 / start_count as f64)).collect();
        let (schedule, deadline) = (self.schedule(&FIRST_LOOK, graph), &self.settings.deadline);
        let build = |annealer: &mut Annealer, &(seed, heading): &(u64, f64)| {
            (!deadline.has_passed() && annealer.construct(seed, heading)).then(|| annealer.anneal(&schedule, deadline))
        };
        let mut pool = Pool::default();
        pool.add(map_in_parallel(&starts, self.settings.threads, || Annealer::new(graph), build).into_iter().flatten());
        let promising = pool.varied(self.runs(SECOND_LOOK.runs), MOST_LIKENESS);
        pool.add(self.improve(graph, &promising, &self.schedule(&SECOND_LOOK, graph)));
        pool.best(usize::MAX).to_vec()
    }

    /// Searches the union of the best tours, where moves are cheap and every road has proved itself.
    fn recombine(&mut self, pool: &mut Pool) {
        let (problem, parents) = (self.fine.problem, pool.best(PARENTS));
        let mut used = vec![false; problem.arcs.len()];
        parents.iter().flat_map(|parent| &parent.walk).for_each(|arc| used[arc.index()] = true);
        let Some(union) = Reduced::new(problem, |arc| used[arc.index()]).filter(|_| parents.len() > 1) else { return };
        let projected = |parent: Candidate| Some(Candidate { walk: union.project(&parent.walk)?, ..parent });
        let varied = pool.varied(self.runs(RECOMBINATION.runs), MOST_LIKENESS);
        let starts: Vec<Candidate> = varied.into_iter().filter_map(projected).collect();
        let graph = Graph::new(union.problem());
        pool.add(expanded(&union, self.improve(&graph, &starts, &self.schedule(&RECOMBINATION, &graph))));
    }

    fn polish(&mut self, pool: &mut Pool) {
        // A tour that is still infeasible may need roads that the backbone lacks, and bold moves to reach them.
        let phase = if pool.has_feasible() { &POLISH } else { &REPAIR };
        let starts = pool.varied(self.runs(phase.runs), MOST_LIKENESS);
        pool.add(self.improve(self.fine, &starts, &self.schedule(phase, self.fine)));
    }

    fn improve(&mut self, graph: &Graph, starts: &[Candidate], schedule: &Schedule) -> Vec<Candidate> {
        let tasks: Vec<(&Candidate, u64)> = starts.iter().map(|start| (start, self.rng.random())).collect();
        let anneal = |annealer: &mut Annealer, &(start, seed): &(&Candidate, u64)| {
            annealer.begin(&start.walk, seed);
            annealer.anneal(schedule, &self.settings.deadline)
        };
        map_in_parallel(&tasks, self.settings.threads, || Annealer::new(graph), anneal)
    }

    /// More effort goes half into more runs and half into longer ones. An even count keeps two threads busy.
    fn runs(&self, at_default_effort: f64) -> usize {
        2 * (at_default_effort * self.effort.sqrt() / 2.0).round().max(1.0) as usize
    }

    fn schedule(&self, phase: &Phase, graph: &Graph) -> Schedule {
        let need = ((graph.problem.arcs.len() + 4) as f64 / ARCS_FOR_FULL_WORK).min(1.0);
        let work = phase.work * self.effort * need / self.runs(phase.runs) as f64;
        Schedule { work, heat: phase.heat.clone(), max_stretch: phase.max_stretch }
    }
}

fn expanded(reduced: &Reduced, candidates: Vec<Candidate>) -> impl Iterator<Item = Candidate> {
    candidates.into_iter().map(|candidate| Candidate { walk: reduced.expand(&candidate.walk), ..candidate })
}
