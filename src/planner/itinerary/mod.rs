//! Sightseeing days: which stops, in what order, over how many days.
//!
//! A request is checked and placed on the map (`holiday`, `hours`), and the direct ways between its places give a
//! matrix of riding times (`ways`). On that, [`crate::stops`] meets the goal (`choice`). Then each day's spare time
//! is shared among its legs (`spare`), and the legs become attractive rides (`scenery`).

mod choice;
mod holiday;
mod hours;
mod reply;
mod report;
mod request;
mod scenery;
mod spare;
#[cfg(test)]
mod tests;
mod trodden;
mod ways;

use std::time::Instant;

pub use reply::{Itinerary, SkipReason, Skipped};
pub use request::{Goal, ItineraryRequest, StopRequest};

use super::{Control, PlanError, Planner};
use holiday::Holiday;
use scenery::Scenery;
use ways::Ways;

impl Planner {
    /// The days that best meet the request's goal. A stop that cannot be visited is skipped, with the reason.
    pub fn itinerary(&self, request: &ItineraryRequest, control: &Control) -> Result<Itinerary, PlanError> {
        let planned = self.plan_days(request, control);
        if control.cancel.is_cancelled() { Err(PlanError::cancelled()) } else { planned }
    }

    fn plan_days(&self, request: &ItineraryRequest, control: &Control) -> Result<Itinerary, PlanError> {
        let (began, deadline) = (Instant::now(), control.deadline());
        let mut holiday = Holiday::of(self, request)?;
        let ways = Ways::find(&holiday, &deadline)?;
        let choice = choice::choose(&mut holiday, &ways, &deadline.within(deadline.remaining().mul_f64(0.7)))?;
        let chosen = began.elapsed();
        let mut scenery = Scenery::new(&holiday, &choice, control.threads, &deadline);
        let days: Vec<_> = choice.riding_days().filter_map(|day| scenery.ride(day, &ways)).collect();
        Ok(report::itinerary(&holiday, &choice, &days, [chosen, began.elapsed()], scenery.was_cut_short()))
    }
}
