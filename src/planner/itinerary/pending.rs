//! Small pieces that belong with the planner's own.

use std::time::Duration;

use rustc_hash::FxHashMap;

use crate::network::{Network, RoadId, Snap, Stretch};
use crate::planner::Control;
use crate::planner::local_graph::Link;
use crate::planner::rider::Rider;
use crate::rtpp::Deadline;
use crate::tour::{Leg, Tour, Warning};

#[derive(Default)]
pub struct Footprint(FxHashMap<RoadId, f64>);

impl Footprint {
    pub fn add(&mut self, network: &Network, stretch: Stretch) {
        let (road, ridden_m) = (stretch.course.road(), stretch.to_m - stretch.from_m);
        let share = ridden_m / network.length_m(road).max(0.01);
        let beside = network.neighbours(road).map(|(neighbour, shared_m)| (neighbour, share * f64::from(shared_m)));
        beside.chain([(road, ridden_m)]).for_each(|(road, metres)| *self.0.entry(road).or_default() += metres);
    }

    pub fn shared_m(&self, _: &Network, link: &Link) -> f64 {
        self.0.get(&link.stretch.course.road()).copied().unwrap_or(0.0)
    }
}

pub fn deadline(control: &Control) -> Deadline {
    Deadline::after(control.max_time.mul_f64(0.95), control.cancel.clone())
}

pub fn ride(rider: &Rider, legs: &[Leg]) -> Tour {
    Tour::along(rider.network, legs)
}

pub fn milliseconds(time: Duration) -> f64 {
    time.as_millis() as f64
}

pub fn moved(name: &str, snap: &Snap) -> Option<Warning> {
    (snap.distance_m > 150.0).then(|| Warning::new("moved", format!("{name} was moved {:.0} m.", snap.distance_m)))
}
