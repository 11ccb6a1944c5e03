//! One round of the search: many starts on a coarse graph, recombination, and polish on the full one.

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
        pool.add(found.best(24).to_vec());
        self.recombine(pool);
    }

    fn coarsen(&mut self, pool: &Pool) -> Option<Reduced> {
        let (problem, Settings { threads, deadline, .. }) = (self.fine.problem, self.settings);
        if problem.node_count <= MOST_NODES_WITHOUT_BACKBONE {
            return None;
        }
        let hub_count = (250.0 * self.effort.powf(0.25)) as usize;
        let elite = pool.best(2).iter().flat_map(|candidate| candidate.walk.iter().copied());
        let chosen = backbone(self.fine, hub_count.max(50), elite, self.rng.random(), *threads, deadline);
        Reduced::new(problem, |arc| chosen[arc.index()])
    }

    /// Anneals many new tours briefly, and the best of them for longer.
    fn explore(&mut self, graph: &Graph) -> Vec<Candidate> {
        let breadth = self.effort.sqrt();
        let start_count = 2 * (8.0 * breadth).ceil() as usize;
        let turn: f64 = self.rng.random();
        let starts: Vec<(u64, f64)> =
            (0..start_count).map(|start| (self.rng.random(), turn + start as f64 / start_count as f64)).collect();
        let schedule = |work: f64, heat: f64| Schedule { work: scaled(work * breadth, graph), heat, max_stretch: 80 };
        let brief = schedule(70e3, 0.01);
        let deadline = &self.settings.deadline;
        let built = map_in_parallel(
            &starts,
            self.settings.threads,
            || Annealer::new(graph),
            |annealer, &(seed, heading)| {
                (!deadline.has_passed() && annealer.construct(seed, heading)).then(|| annealer.anneal(&brief, deadline))
            },
        );
        let mut pool = Pool::default();
        pool.add(built.into_iter().flatten());
        let promising = pool.varied(2 * (2.0 * breadth).ceil() as usize, 0.8);
        pool.add(self.improve(graph, &promising, &schedule(220e3, 0.006)));
        pool.best(usize::MAX).to_vec()
    }

    /// Searches the union of the best tours, where moves are cheap and every road has proved itself.
    fn recombine(&mut self, pool: &mut Pool) {
        let problem = self.fine.problem;
        let mut used = vec![false; problem.arcs.len()];
        let parents = pool.best(16);
        parents.iter().flat_map(|parent| &parent.walk).for_each(|arc| used[arc.index()] = true);
        let Some(union) = Reduced::new(problem, |arc| used[arc.index()]).filter(|_| parents.len() > 1) else { return };
        let projected = |parent: Candidate| Some(Candidate { walk: union.project(&parent.walk)?, ..parent });
        let starts: Vec<Candidate> = pool.varied(2, 0.8).into_iter().filter_map(projected).collect();
        let graph = Graph::new(union.problem());
        let schedule = Schedule { work: scaled(100e3 * self.effort, &graph), heat: 0.003, max_stretch: 100 };
        pool.add(expanded(&union, self.improve(&graph, &starts, &schedule)));
    }

    fn polish(&mut self, pool: &mut Pool) {
        let breadth = self.effort.sqrt();
        let starts = pool.varied(2 * breadth.round().max(1.0) as usize, 0.7);
        let work = scaled(400e3 * 2.0 * self.effort / starts.len().max(2) as f64, self.fine);
        // A tour that is still infeasible may need roads that the backbone lacks, and bold moves to reach them.
        let max_stretch = if pool.has_feasible() { 50 } else { 500 };
        pool.add(self.improve(self.fine, &starts, &Schedule { work, heat: 0.001, max_stretch }));
    }

    fn improve(&mut self, graph: &Graph, starts: &[Candidate], schedule: &Schedule) -> Vec<Candidate> {
        let tasks: Vec<(&Candidate, u64)> = starts.iter().map(|start| (start, self.rng.random())).collect();
        map_in_parallel(
            &tasks,
            self.settings.threads,
            || Annealer::new(graph),
            |annealer, &(start, seed)| {
                annealer.begin(&start.walk, seed);
                annealer.anneal(schedule, &self.settings.deadline)
            },
        )
    }
}

/// A small graph is exhausted with less work.
fn scaled(work: f64, graph: &Graph) -> f64 {
    work * ((graph.problem.arcs.len() + 4) as f64 / 600.0).min(1.0)
}

fn expanded(reduced: &Reduced, candidates: Vec<Candidate>) -> impl Iterator<Item = Candidate> {
    candidates.into_iter().map(|candidate| Candidate { walk: reduced.expand(&candidate.walk), ..candidate })
}
