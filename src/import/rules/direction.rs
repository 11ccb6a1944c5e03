//! One-ways and their exemptions, and which direction a cycle lane serves. Pairs are `[forward, backward]`.

use crate::import::pbf::Tags;
use crate::network::Provision;

const BOTH: [bool; 2] = [true, true];
const FORWARD: [bool; 2] = [true, false];
const BACKWARD: [bool; 2] = [false, true];

fn parse_oneway(value: &str) -> Option<[bool; 2]> {
    match value {
        "yes" | "true" | "1" => Some(FORWARD),
        "-1" | "reverse" => Some(BACKWARD),
        "no" | "false" | "0" | "alternating" => Some(BOTH),
        // Nobody knows which way it will run when the rider gets there.
        "reversible" => Some([false, false]),
        _ => None,
    }
}

pub(super) fn is_roundabout(tags: Tags) -> bool {
    matches!(tags.value("junction"), "roundabout" | "circular")
}

/// The directions of traffic in general.
pub(super) fn traffic_flow(tags: Tags) -> [bool; 2] {
    parse_oneway(tags.value("oneway")).unwrap_or(if is_roundabout(tags) { FORWARD } else { BOTH })
}

/// The directions that one-way rules leave to bicycles.
pub(super) fn bicycle_flow(tags: Tags) -> [bool; 2] {
    parse_oneway(tags.value("oneway:bicycle")).unwrap_or_else(|| {
        let flow = traffic_flow(tags);
        let is_exempt = flow != BOTH
            && (sides(tags).iter().any(|side| side.allows_contraflow(flow))
                || (flow == FORWARD && matches!(tags.value("bicycle:backward"), "yes" | "designated" | "permissive")));
        if is_exempt { BOTH } else { flow }
    })
}

/// Whether a one-way rule closes, at some times, a direction that bicycles may usually ride.
pub(super) fn is_conditional(tags: Tags) -> bool {
    let key = if tags.has("oneway:bicycle") { "oneway:bicycle:conditional" } else { "oneway:conditional" };
    let Some(rule) = tags.first(&["oneway:bicycle:conditional", key]) else { return false };
    let at_times = parse_oneway(rule.split('@').next().unwrap_or(rule).trim()).unwrap_or(FORWARD);
    bicycle_flow(tags).iter().zip(at_times).any(|(&usually, then)| usually && !then)
}

/// The room for bicycles in each direction.
pub(super) fn provision(tags: Tags, drives_on_left: bool) -> [Provision; 2] {
    let [right, left] = sides(tags);
    let (near, far) = if drives_on_left { (left, right) } else { (right, left) };
    let mut best = [Provision::None; 2];
    for (side, usual) in [(near, FORWARD), (far, BACKWARD)] {
        let served = side.serves(usual, tags);
        (0..2)
            .filter(|&direction| served[direction])
            .for_each(|direction| best[direction] = best[direction].max(side.provision()));
    }
    best
}

/// What is tagged for one side of a road.
#[derive(Clone, Copy)]
struct Side<'a> {
    kind: &'a str,
    flow: Option<[bool; 2]>,
    /// Tagged for this side or for both, not just for the road.
    is_explicit: bool,
}

/// Right and left.
fn sides(tags: Tags<'_>) -> [Side<'_>; 2] {
    [("cycleway:right", "cycleway:right:oneway"), ("cycleway:left", "cycleway:left:oneway")].map(|(key, oneway)| {
        let explicit = tags.first(&[key, "cycleway:both"]);
        Side {
            kind: explicit.unwrap_or(tags.value("cycleway")),
            flow: tags.first(&[oneway, "cycleway:both:oneway", "cycleway:oneway"]).and_then(parse_oneway),
            is_explicit: explicit.is_some(),
        }
    })
}

impl Side<'_> {
    fn provision(self) -> Provision {
        match self.kind.trim_start_matches("opposite_") {
            "track" => Provision::Track,
            "lane" | "share_busway" | "shoulder" => Provision::Lane,
            _ => Provision::None,
        }
    }

    fn allows_contraflow(self, traffic: [bool; 2]) -> bool {
        let exists = self.provision() != Provision::None || self.kind == "shared_lane";
        let runs_against = self.flow == Some(BOTH) || (self.flow == Some(BACKWARD) && traffic == FORWARD);
        self.kind.starts_with("opposite") || (exists && runs_against)
    }

    /// `usual` is the direction of traffic on this side of a two-way road.
    fn serves(self, usual: [bool; 2], tags: Tags) -> [bool; 2] {
        let traffic = traffic_flow(tags);
        let is_open_both_ways = traffic == BOTH || (self.is_explicit && bicycle_flow(tags) == BOTH);
        match self.flow {
            Some(flow) => flow,
            None if self.kind.starts_with("opposite") => {
                if traffic == BACKWARD {
                    FORWARD
                } else {
                    BACKWARD
                }
            }
            None if is_open_both_ways => usual,
            None => traffic,
        }
    }
}
