//! Nodes that stand in a rider's way.

use super::access::{self, Grant, Verdict};
use super::road::NARROW_BELOW_M;
use super::units;
use crate::import::pbf::Tags;

/// On these, an access tag is about something beside the road or across it, not about riding along.
const NOT_BARRIERS: [&str; 9] = [
    "highway",
    "railway",
    "crossing",
    "amenity",
    "traffic_sign",
    "tourism",
    "information",
    "leisure",
    "public_transport",
];

const FOR_WALKERS: &[&str] = &["stile", "turnstile", "full-height_turnstile", "kissing_gate", "steps", "elevator"];
const SOLID: &[&str] = &["fence", "wall", "city_wall", "hedge", "retaining_wall", "ditch", "guard_rail", "debris"];
const STOPS_TRIKES: &[&str] =
    &["cycle_barrier", "chicane", "motorcycle_barrier", "jersey_barrier", "horse_stile", "log", "chain", "ford"];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Barrier {
    pub blocks: bool,
    pub narrow: bool,
    pub conditional: bool,
}

impl Barrier {
    /// Nothing if the node hinders nobody.
    pub(crate) fn read(tags: Tags) -> Option<Self> {
        let kind = match tags.value("highway") {
            kind @ ("steps" | "elevator" | "ford") => kind,
            _ if tags.affirms("ford") => "ford",
            _ => tags.value("barrier"),
        };
        let is_obstacle = !matches!(kind, "" | "no");
        if !is_obstacle && NOT_BARRIERS.iter().any(|key| tags.has(key)) {
            return None;
        }
        let is_for_walkers = FOR_WALKERS.contains(&kind);
        let is_solid = SOLID.contains(&kind);
        let is_shut = is_for_walkers || is_solid || tags.value("locked") == "yes";
        let verdict = Verdict::of(tags);
        let blocks = match verdict {
            Some(Verdict { grant: Grant::No | Grant::FarmTraffic, .. }) => true,
            Some(Verdict { names_bicycles: true, .. }) => false,
            _ => is_shut,
        };
        let is_tight = match tags.first(&["maxwidth:physical", "opening", "maxwidth", "width"]).and_then(units::width_m)
        {
            Some(width_m) if width_m < NARROW_BELOW_M => true,
            _ => STOPS_TRIKES.contains(&kind),
        };
        let must_dismount = verdict.is_some_and(|verdict| verdict.grant == Grant::Dismount);
        let narrow = is_obstacle && (is_tight || is_for_walkers || is_solid || must_dismount);
        let conditional = is_obstacle && access::is_conditional(tags);
        Some(Self { blocks, narrow, conditional }).filter(|barrier| *barrier != Self::default())
    }
}
