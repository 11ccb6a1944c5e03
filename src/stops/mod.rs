//! Selects and orders stops on a directed matrix of riding times. Knows no maps and no HTTP.
//!
//! Three goals share one [`Trip`]: [`most`], [`earliest`] and [`fewest_days`]. Each counts its effort in work, so
//! the same trip and seed give the same answer; the deadline is only a safety net.

mod days;
mod earliest;
mod most;
mod risk;
mod route;
mod set;
#[cfg(test)]
mod testing;
mod trip;
mod work;

pub(crate) use days::{Schedule, fewest_days};
pub use earliest::earliest;
pub use most::most;
pub(crate) use risk::{CAUTIONS, ON_TIME, Simulation};
pub(crate) use trip::{Day, Timing};
pub use trip::{Hours, MAX_STOPS, Stop, Trip};
