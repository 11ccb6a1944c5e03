//! Runs the stages of a solve: prune, search, and an exact model.

mod kernel;
mod race;
#[cfg(test)]
mod tests;
mod watchdog;

use std::sync::Arc;
use std::time::Instant;

use super::mip::{Budget, Formulation, Tree, estimated_bytes};
use super::scoreboard::Scoreboard;
use super::{Effort, Instance, Method, Options, Outcome, Problem, SolveError, Stage, Status, search};
use race::Race;

/// How much more `auto` searches than `search` does.
const AUTO_SEARCH_EFFORT: f64 = 3.0;

/// The work of the flow stage of `auto` at effort 1; see [`Budget::work`].
const FLOW_STAGE_WORK: f64 = 4e6;

/// The work of a model that was asked for by name, at effort 1.
const NAMED_MODEL_WORK: f64 = 2e8;

/// The flow stage of `auto` tries the whole instance if its model is no larger, and so gets a bound.
const SMALL_MODEL_BYTES: usize = 6 << 20;

/// On a larger model not even the first LP would end, so `auto` keeps to the search and to kernels.
const LARGEST_USEFUL_MODEL_BYTES: usize = 300 << 20;

/// Finds the best walk that the options leave room for.
///
/// ```
/// use std::time::Duration;
/// use veloop::rtpp::{Arc, Cancel, Deadline, Effort, Instance, Method, NodeId, Options, Status, solve};
///
/// let arc = |from, to, profit| Arc { from: NodeId(from), to: NodeId(to), cost: 1.0, profit, second_ride: None };
/// let arcs = vec![arc(0, 1, 2.0), arc(1, 0, 1.0), arc(1, 2, 3.0), arc(2, 0, 3.0)];
/// let instance = Instance { node_count: 3, arcs, max_cost: 3.0, ..Instance::default() };
/// let options = Options {
///     method: Method::Auto,
///     seed: 0,
///     effort: Effort::UntilDeadline,
///     deadline: Deadline::after(Duration::from_secs(60), Cancel::default()),
///     threads: 1,
///     max_model_bytes: 1 << 30,
///     progress: None,
/// };
/// let outcome = solve(&instance, &options)?;
/// assert_eq!((outcome.status, outcome.bound), (Status::Optimal, Some(8.0)));
/// # Ok::<(), veloop::rtpp::SolveError>(())
/// ```
pub fn solve(instance: &Instance, options: &Options) -> Result<Outcome, SolveError> {
    let began = Instant::now();
    instance.validate()?;
    if let Ok(path) = std::env::var("DUMP") { use serde_json::json; let i = instance; let ids = |a: &[super::ArcId]| a.iter().map(|a| a.0).collect::<Vec<_>>(); std::fs::write(&path, json!({"start": i.start.0, "end": i.end.0, "min_cost": i.min_cost, "max_cost": i.max_cost, "target": i.target.map(|t| json!({"low": t.low, "high": t.high, "short_rate": t.short_rate, "long_rate": t.long_rate})), "arcs": i.arcs.iter().map(|a| json!({"from": a.from.0, "to": a.to.0, "cost": a.cost, "profit": a.profit, "second_ride": a.second_ride})).collect::<Vec<_>>(), "pairs": i.pairs.iter().map(|p| json!({"arcs": ids(&p.arcs), "penalty": p.penalty})).collect::<Vec<_>>(), "turns": i.turns.iter().filter(|t| t.penalty.is_finite()).map(|t| json!({"from": t.from.0, "to": t.to.0, "penalty": t.penalty})).collect::<Vec<_>>(), "banned_turns": i.turns.iter().filter(|t| !t.penalty.is_finite()).map(|t| json!({"from": t.from.0, "to": t.to.0})).collect::<Vec<_>>(), "prizes": i.prizes.iter().map(|p| json!({"arcs": ids(&p.arcs), "reward": p.reward, "required": p.required})).collect::<Vec<_>>()}).to_string()).unwrap(); let l = i.layout.as_ref().unwrap(); let mut seen = vec![false; i.node_count]; let pos: Vec<_> = i.arcs.iter().flat_map(|a| [a.from, a.to]).filter(|n| !std::mem::replace(&mut seen[n.index()], true)).map(|n| l.positions[n.index()]).collect(); std::fs::write(path + ".layout", json!([pos, l.area_weight]).to_string()).unwrap(); std::process::exit(0); } // KNOB
    let problem = Problem::new(instance);
    let stages = vec![Stage { name: "prune", score: None, time: began.elapsed() }];
    let Some(problem) = problem else {
        return Ok(Outcome { status: Status::Infeasible, best: None, bound: None, stages });
    };
    let mut run = Run { board: Arc::new(Scoreboard::new(&problem)), problem: Arc::new(problem), options, stages };
    match (options.method, options.effort) {
        (Method::Search, Effort::Work(effort)) => run.search(effort),
        (Method::Search, Effort::UntilDeadline) => run.stage("search", |run| run.race("search", run.searching())),
        (Method::Auto, Effort::Work(effort)) => run.auto_by_work(effort),
        (Method::Auto, Effort::UntilDeadline) => run.auto_until_deadline(),
        (Method::Flow, _) => run.named_model(Formulation::Flow)?,
        (Method::Cut, _) => run.named_model(Formulation::Cut)?,
        (Method::Mixed, _) => run.named_model(Formulation::Mixed)?,
    }
    Ok(run.outcome())
}

/// A solve in progress.
struct Run<'a> {
    problem: Arc<Problem>,
    board: Arc<Scoreboard>,
    options: &'a Options<'a>,
    stages: Vec<Stage>,
}

impl Run<'_> {
    fn auto_by_work(&mut self, effort: f64) {
        self.search(AUTO_SEARCH_EFFORT * effort);
        let is_small = self.fits(Formulation::Flow, SMALL_MODEL_BYTES);
        let mut budget = Budget { deadline: self.options.deadline.clone(), work: FLOW_STAGE_WORK * effort };
        if budget.is_spent() || (!is_small && self.board.best_score().is_none()) {
            return;
        }
        self.stage(Formulation::Flow.name(), |run| {
            kernel::improve(&run.problem, &run.board, run.options.max_model_bytes, &mut budget);
            if is_small {
                budget.work += FLOW_STAGE_WORK * effort;
                Tree::new(&run.problem, Formulation::Flow, run.options.max_model_bytes).explore(&run.board, &mut budget);
            }
        });
    }

    fn auto_until_deadline(&mut self) {
        let formulation = if super::mip::knob("MIXED", 0.0) > 0.0 { Formulation::Mixed } else { Formulation::Cut };
        if !self.fits(formulation, LARGEST_USEFUL_MODEL_BYTES) {
            return self.stage("search", |run| run.race("search", Race { solves_kernels: true, ..run.searching() }));
        }
        self.search(super::mip::knob("FIRST", 1.0));
        let race = Race { formulation: Some(formulation), solves_kernels: true, ..self.searching() };
        self.stage(formulation.name(), |run| run.race(formulation.name(), race));
    }

    fn named_model(&mut self, formulation: Formulation) -> Result<(), SolveError> {
        let (needed_bytes, allowed_bytes) = (estimated_bytes(&self.problem, formulation), self.options.max_model_bytes);
        if needed_bytes > allowed_bytes {
            return Err(SolveError::ModelTooLarge { needed_bytes, allowed_bytes });
        }
        self.search(1.0);
        let work = match self.options.effort {
            Effort::Work(effort) => Some(NAMED_MODEL_WORK * effort),
            Effort::UntilDeadline => None,
        };
        let race = Race { formulation: Some(formulation), searches: false, work, ..self.searching() };
        self.stage(formulation.name(), |run| run.race(formulation.name(), race));
        Ok(())
    }

    fn search(&mut self, effort: f64) {
        let Options { seed, threads, ref deadline, .. } = *self.options;
        let settings = search::Settings { seed, effort, threads, deadline: deadline.clone() };
        self.stage("search", |run| run.board.offer(search::run(&run.problem, &settings, &[])));
    }

    /// A race in which every thread searches.
    fn searching(&self) -> Race {
        Race {
            problem: Arc::clone(&self.problem),
            board: Arc::clone(&self.board),
            seed: self.options.seed,
            threads: self.options.threads,
            max_model_bytes: self.options.max_model_bytes,
            searches: true,
            solves_kernels: false,
            formulation: None,
            work: None,
        }
    }

    /// Runs a race as the stage `name`, and reports on it whenever there is news.
    fn race(&self, name: &'static str, race: Race) {
        let (began, mut reported) = (Instant::now(), (None, None));
        race.run(&self.options.deadline, &mut || {
            let Some(progress) = self.options.progress else { return };
            let mut outcome = self.outcome();
            let score = outcome.best.as_ref().map(|best| best.score);
            if std::mem::replace(&mut reported, (score, outcome.bound)) != (score, outcome.bound) {
                outcome.stages.push(Stage { name, score, time: began.elapsed() });
                progress(&outcome);
            }
        });
    }

    fn stage(&mut self, name: &'static str, work: impl FnOnce(&Self)) {
        let began = Instant::now();
        work(self);
        self.stages.push(Stage { name, score: self.board.best_score(), time: began.elapsed() });
    }

    fn fits(&self, formulation: Formulation, bytes: usize) -> bool {
        estimated_bytes(&self.problem, formulation) <= bytes.min(self.options.max_model_bytes)
    }

    fn outcome(&self) -> Outcome {
        let (status, best, bound) = self.board.verdict();
        Outcome { status, best: best.map(|best| self.problem.in_source(&best)), bound, stages: self.stages.clone() }
    }
}
