//! The answer to an itinerary request.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Goal;
use crate::tour::{CollectionType, SolverStatus, Tour, Warning};

/// A FeatureCollection with one tour for each day of riding.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Itinerary {
    #[serde(rename = "type")]
    #[schema(inline)]
    pub(super) kind: CollectionType,
    /// The credit to show wherever these days are shown.
    pub attribution: String,
    /// The days in order, each with its `stops`. None if every stop is skipped.
    pub features: Vec<Tour>,
    /// The stops that are on no day, in the order of the request.
    pub skipped: Vec<Skipped>,
    /// As in the request.
    pub goal: Goal,
    /// How well the goal is met: the total weight, the weighted sum of minutes, or the number of days.
    pub value: f64,
    /// No plan has a better value than this; null when unknown.
    pub bound: Option<f64>,
    /// `optimal` only if the value meets the bound.
    pub status: SolverStatus,
    /// All that in a sentence for the rider.
    pub summary: String,
    /// About the trip as a whole. Each day has its own too.
    pub warnings: Vec<Warning>,
}

/// A stop that is on no day.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Skipped {
    /// Its place among the request's `stops`, from 0.
    pub index: usize,
    /// Why.
    pub reason: SkipReason,
    /// The same for a rider.
    pub message: String,
}

/// Why a stop is on no day.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum SkipReason {
    /// No usable road is near it.
    OffMap,
    /// No legal way leads there and on to the end.
    Unreachable,
    /// Even alone, it takes more than a day.
    TooFar,
    /// It is not open for long enough while the rider could be there.
    Closed,
    /// The budget does not stretch to it.
    OverBudget,
    /// It could be visited, but other stops are a better use of the time.
    NoTime,
}
