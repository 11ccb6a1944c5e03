//! Request → instance → solver → tours.
//!
//! A request is checked and placed on the map (`wishes`), the roads around it become the solver's instance
//! (`local_graph`, `instance`), and the walk that comes back becomes a tour (`planning`, `report`). When there is
//! none, `diagnosis` finds the wish to relax.

mod avoid;
mod control;
mod diagnosis;
mod error;
mod instance;
mod itinerary;
mod length;
mod limits;
mod local_graph;
mod overlap;
mod pieces;
mod planning;
mod report;
mod request;
mod retracing;
mod rider;
mod shape;
mod sights;
#[cfg(test)]
mod tests;
mod turns;
mod way_home;
mod wishes;

use std::time::Duration;

pub use control::Control;
pub use error::{PlanError, PlanErrorKind};
pub use itinerary::{Goal, Itinerary, ItineraryRequest, SkipReason, Skipped, StopRequest};
pub use limits::Limits;
pub use request::{Amount, Area, SolverChoice, SolverMethod, TourRequest};

use crate::network::{Course, Network, RoadId};
use crate::profile::Profiles;
use crate::tour::Tours;

/// Plans tours on one map. It never changes, so any number of threads may share it.
#[derive(Debug)]
pub struct Planner {
    network: Network,
    profiles: Profiles,
    limits: Limits,
}

impl Planner {
    /// A planner for `network`.
    pub fn new(network: Network, profiles: Profiles, limits: Limits) -> Self {
        Self { network, profiles, limits }
    }

    /// The best tours that were found for the request, best first.
    pub fn plan(&self, request: &TourRequest, control: &Control) -> Result<Tours, PlanError> {
        planning::Planning::new(self, request, control)?.run()
    }

    /// The quick part of [`Planner::plan`]: ranges, and whether the points are on the map.
    pub(crate) fn check(&self, request: &TourRequest, max_time: Duration) -> Result<(), PlanError> {
        wishes::Wishes::of(self, request, max_time).map(drop)
    }

    /// What a metre of each road is worth to a profile, an average street being 1; `None` where it may not ride.
    pub(crate) fn attractiveness(&self, profile: &str) -> Option<impl Fn(RoadId) -> Option<f64> + use<'_>> {
        let profile = self.profiles.get(profile)?;
        Some(move |road| {
            let open = Course::both(road).into_iter().filter(|&course| self.network.is_open(course));
            let allowed = open.map(|course| self.network.facts(course)).filter(|facts| profile.allows(facts));
            allowed.map(|facts| profile.worth_per_m(&facts)).reduce(f64::max)
        })
    }

    pub(crate) fn network(&self) -> &Network {
        &self.network
    }

    pub(crate) fn profiles(&self) -> &Profiles {
        &self.profiles
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.limits
    }
}
