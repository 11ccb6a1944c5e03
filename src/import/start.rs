//! Picks the start that a new user is shown first.

use crate::network::{Access, Bounds, Course, JunctionId, Network, PlaceKind, Point, Surface, WayType};

const TOWN_RADIUS_M: f64 = 2000.0;
const SNAP_M: f64 = 3000.0;
const PROBES: usize = 1000;

/// A quiet street in the main town, or else amid the junctions.
pub(super) fn suggest(network: &Network) -> Option<Point> {
    let suits_everyone = |course: Course| {
        let facts = network.facts(course);
        facts.surface <= Surface::Cobbles
            && facts.way_type != WayType::Driveway
            && matches!(facts.access, Access::Implied | Access::Welcome)
            && !facts.tunnel
    };
    let snap =
        |centre| network.snap(centre, SNAP_M, &suits_everyone).or_else(|| network.snap(centre, SNAP_M, &|_| true));
    main_town(network).into_iter().chain(central_junction(network)).find_map(snap).map(|snap| snap.point)
}

/// Among the largest kind of settlement, the one with the most roads around it.
fn main_town(network: &Network) -> Option<Point> {
    let bounds = network.bounds();
    // At the edge, half of the loops would be off the map.
    let margin_m =
        Point { lat: bounds.south, ..bounds.centre() }.distance_m(bounds.centre()).min(4.0 * TOWN_RADIUS_M) / 4.0;
    let places = network.places_in(bounds.widened(-margin_m)).map(|place| network.place(place));
    let towns: Vec<_> = places.filter(|place| place.kind <= PlaceKind::Village).collect();
    let largest = towns.iter().map(|town| town.kind).min()?;
    let centres = towns.iter().filter(|town| town.kind == largest).map(|town| town.point);
    centres.max_by_key(|&centre| network.roads_in(Bounds::around(centre, TOWN_RADIUS_M)).count())
}

/// The junction that is nearest to the others.
fn central_junction(network: &Network) -> Option<Point> {
    let probes = (0..network.junction_count() as u32).step_by(network.junction_count().div_ceil(PROBES));
    let points: Vec<_> = probes.map(|junction| network.position(JunctionId(junction))).collect();
    let remoteness = |point: &Point| {
        points.iter().map(|other| (other.lat - point.lat).abs() + (other.lon - point.lon).abs()).sum::<f64>()
    };
    points.iter().map(|point| (remoteness(point), *point)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, point)| point)
}
