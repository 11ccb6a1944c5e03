//! One request's way from wishes to tours.

use std::time::{Duration, Instant};

use super::diagnosis::diagnose;
use super::instance::MapInstance;
use super::overlap::Footprint;
use super::pieces::in_pieces;
use super::request::TourRequest;
use super::wishes::Wishes;
use super::{Control, PlanError, Planner, SolverMethod, report};
use crate::rtpp::{self, Deadline, Effort, Method, Options, Outcome, SolveError, Status};
use crate::tour::{SolverStatus, Tour, Tours, Warning};

/// The share of the default work for each alternative after the first.
const ALTERNATIVE_EFFORT: f64 = 0.5;

pub(crate) struct Planning<'a> {
    request: &'a TourRequest,
    control: &'a Control<'a>,
    wishes: Wishes<'a>,
    planner: &'a Planner,
    began: Instant,
    /// For everything, and for the solver where the request sets an earlier one.
    deadline: Deadline,
    solver_deadline: Deadline,
}

impl<'a> Planning<'a> {
    pub fn new(planner: &'a Planner, request: &'a TourRequest, control: &'a Control) -> Result<Self, PlanError> {
        let began = Instant::now();
        let deadline = control.deadline();
        let wishes = Wishes::of(planner, request, control.max_time)?;
        let time_limit = request.solver.time_limit_s.map_or(control.max_time, Duration::from_secs_f64);
        let solver_deadline = deadline.within(time_limit);
        Ok(Self { request, control, wishes, planner, began, deadline, solver_deadline })
    }

    pub fn run(&self) -> Result<Tours, PlanError> {
        let wanted = usize::from(self.request.alternatives.unwrap_or(1));
        let (mut map, mut outcome) = self.solve_first(wanted)?;
        let (network, bound) = (self.wishes.rider.network, outcome.bound);
        let (mut tours, mut footprints) = (Vec::new(), Vec::<Footprint>::new());
        while let Some(best) = &outcome.best
            && footprints.iter().all(|earlier| earlier.differs_from(network, &map, &best.walk))
        {
            tours.extend(self.tour(&map, &outcome, &tours));
            if tours.len() == wanted {
                break;
            }
            let footprint = Footprint::of(network, &map, &best.walk);
            let shortest_m = self.wishes.length.min.max(0.8 * best.cost) * self.wishes.metres_per_cost();
            map.instance.resources.push(footprint.resource(network, &map, shortest_m));
            footprints.push(footprint);
            outcome = Outcome { bound, ..self.solve(&map, &tours, wanted - tours.len())? };
        }
        if self.control.cancel.is_cancelled() {
            return Err(PlanError::cancelled());
        }
        if tours.is_empty() {
            return Err(self.refusal(outcome.status));
        }
        Ok(finish(tours, wanted))
    }

    /// Where roads are few, the length may only be made by turning back in mid-road.
    fn solve_first(&self, wanted: usize) -> Result<(MapInstance, Outcome), PlanError> {
        let map = MapInstance::new(&self.wishes);
        let outcome = self.solve(&map, &[], wanted)?;
        let finer = (!self.solver_deadline.has_passed()).then(|| in_pieces(&self.wishes, &map, &outcome));
        let Some(finer) = finer.flatten() else { return Ok((map, outcome)) };
        let second = self.solve(&finer, &[], wanted)?;
        let score = |outcome: &Outcome| outcome.best.as_ref().map_or(f64::NEG_INFINITY, |best| best.score);
        let is_better = outcome.best.is_none() || score(&second) > score(&outcome) + 1.0;
        Ok(if is_better { (finer, second) } else { (map, outcome) })
    }

    /// Solves for the tour after `earlier`, in its share of the time for the `remaining` ones.
    fn solve(&self, map: &MapInstance, earlier: &[Tour], remaining: usize) -> Result<Outcome, PlanError> {
        let solver = self.request.solver;
        let counts_work =
            matches!(solver.method, SolverMethod::Auto | SolverMethod::Search) && solver.time_limit_s.is_none();
        let work = Effort::Work(if earlier.is_empty() { 1.0 } else { ALTERNATIVE_EFFORT });
        let tell = |outcome: &Outcome| {
            if let Some(progress) = self.control.progress
                && let Some(tour) = self.tour(map, outcome, earlier).filter(|_| earlier.is_empty())
            {
                progress(Tours::new(vec![tour]));
            }
        };
        let options = Options {
            method: solver.method.into(),
            seed: self.request.seed,
            effort: if counts_work { work } else { Effort::UntilDeadline },
            deadline: self.solver_deadline.within(self.solver_deadline.remaining() / remaining as u32),
            threads: self.control.threads,
            max_model_bytes: self.planner.limits.max_model_mb.saturating_mul(1 << 20),
            progress: self.control.progress.is_some().then_some(&tell),
        };
        rtpp::solve(&map.instance, &options).map_err(|error| match error {
            SolveError::ModelTooLarge { .. } => {
                let detail =
                    format!("solver.method is {}, but {error}; use auto, or a shorter ride", solver.method.name());
                PlanError::no_answer("model_too_large", "solver.method", detail)
            }
            SolveError::Invalid(_) => {
                PlanError::no_answer("unsolvable", "profile", format!("cannot score this ride: {error}"))
            }
        })
    }

    fn tour(&self, map: &MapInstance, outcome: &Outcome, earlier: &[Tour]) -> Option<Tour> {
        let mut tour = report::tour(self.request, &self.wishes, map, outcome, self.began.elapsed())?;
        if !earlier.is_empty() {
            // A proof among the tours that differ from the earlier ones is no proof among all.
            tour.properties.solver.status = SolverStatus::Feasible;
        }
        Some(tour)
    }

    fn refusal(&self, status: Status) -> PlanError {
        if status != Status::Infeasible && self.solver_deadline.has_passed() {
            let detail = "no tour was found in time, though one may exist; raise solver.time_limit_s, or leave it out";
            return PlanError::no_answer("no_tour_in_time", "solver.time_limit_s", detail.into());
        }
        let options = Options {
            method: Method::Search,
            seed: 0,
            effort: Effort::Work(0.3),
            deadline: self.deadline.clone(),
            threads: self.control.threads,
            max_model_bytes: 0,
            progress: None,
        };
        diagnose(&self.wishes, status == Status::Infeasible, &options, self.planner.limits.max_distance_km)
    }
}

fn finish(mut tours: Vec<Tour>, wanted: usize) -> Tours {
    tours.sort_by(|a, b| b.properties.score.total_cmp(&a.properties.score));
    if tours.len() < wanted {
        let message = format!("Only {} of the {wanted} tours asked for differ enough from one another.", tours.len());
        tours
            .iter_mut()
            .for_each(|tour| tour.properties.warnings.push(Warning::new("fewer_alternatives", message.clone())));
    }
    Tours::new(tours)
}
