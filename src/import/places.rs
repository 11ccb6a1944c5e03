//! Collects the places of the map, and ties sights and refreshments to the roads that pass them.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::extract::Extract;
use super::roads::Graph;
use super::rules::Label;
use crate::network::parts::{BoxTree, Coord, Rect, Roadside, sort_spatially};
use crate::network::{PlaceId, PlaceKind, Plane, RoadId, WayType};

const SIGHT_REACH_M: f64 = 100.0;
const REFRESHMENT_REACH_M: f64 = 50.0;
/// The grounds of a castle are seen from further off than its middle, but a long beach is not at every road along it.
const MAX_RADIUS_M: f64 = 100.0;
const MAX_ROADS_PER_PLACE: usize = 5;
/// Within this distance, one name is one place that was mapped twice, as a point and as an outline.
const SAME_PLACE_M: f64 = 150.0;
const SAME_NAMELESS_PLACE_M: f64 = 30.0;
/// Roads of one name are one street where they lie in adjacent cells of about 700 m.
const STREET_CELL_BITS: u32 = 16;

pub(super) struct Place {
    pub coord: Coord,
    pub label: Label,
    /// The name of the settlement that it lies in.
    pub locality: Option<Box<str>>,
    radius_m: f64,
}

impl Place {
    fn new(coord: Coord, label: Label) -> Self {
        Self { coord, label, locality: None, radius_m: 0.0 }
    }

    fn surroundings(&self, radius_m: f64) -> Rect {
        Rect::around([self.coord]).widened(radius_m)
    }
}

/// In spatial order.
pub(super) fn collect(extract: &Extract, graph: &Graph) -> Vec<Place> {
    let nodes = extract.labelled_nodes.iter().map(|(coord, label)| Place::new(*coord, label.clone()));
    let ways = extract.ways.iter().filter_map(|way| outlined(extract, &[way.id], way.label.as_deref()?));
    let areas =
        extract.multipolygons.iter().filter_map(|area| outlined(extract, &area.outer_ways, area.label.as_ref()?));
    let mut places: Vec<_> = nodes.chain(ways).chain(areas).collect();
    sort_spatially(&mut places, |place| place.coord);
    let mut places = without_doubles(places);
    let localities = Localities::new(&places);
    places.par_iter_mut().for_each(|place| place.locality = localities.at(place.coord).map(Into::into));
    places.extend(streets(graph, &localities));
    places.iter_mut().filter(|place| place.locality == place.label.name).for_each(|town| town.locality = None);
    sort_spatially(&mut places, |place| place.coord);
    places
}

fn outlined(extract: &Extract, ways: &[i64], label: &Label) -> Option<Place> {
    let runs = ways.iter().filter_map(|&way| extract.way(way)).flat_map(|way| extract.runs(way));
    let mut coords = runs.flatten().map(|&node| extract.coord(node)).peekable();
    coords.peek()?;
    let bounds = Rect::around(coords);
    let radius_m = (bounds.min.point().distance_m(bounds.max.point()) / 3.0).min(MAX_RADIUS_M);
    Some(Place { radius_m, ..Place::new(bounds.centre(), label.clone()) })
}

/// Of two that are the same, keeps the one that says more.
fn without_doubles(places: Vec<Place>) -> Vec<Place> {
    let boxes = BoxTree::new(places.iter().map(|place| place.surroundings(0.0)));
    let merit = |index: usize| (places[index].label.opening_hours.is_none(), places[index].label.kind, index);
    let is_double = |(index, place): (usize, &Place)| {
        let Label { kind, name, .. } = &place.label;
        let within_m = if name.is_some() { SAME_PLACE_M } else { SAME_NAMELESS_PLACE_M };
        boxes.search(place.surroundings(within_m)).any(|other| {
            let label = &places[other].label;
            let is_alike = label.kind == *kind || (name.is_some() && label.kind.is_sight() && kind.is_sight());
            is_alike && label.name == *name && merit(other) < merit(index)
        })
    };
    let doubles: Vec<_> = places.par_iter().enumerate().map(is_double).collect();
    places.into_iter().zip(doubles).filter_map(|(place, is_double)| (!is_double).then_some(place)).collect()
}

/// A place in the middle of each cluster of roads that share a name and a locality.
fn streets(graph: &Graph, localities: &Localities) -> Vec<Place> {
    let named = graph.roads.par_iter().filter_map(|road| Some((road.traits.name.as_deref()?, road.middle())));
    let mut named: Vec<_> = named.map(|(name, middle)| ((name, localities.at(middle)), middle)).collect();
    named.par_sort_unstable();
    let mut streets = Vec::new();
    for roads in named.chunk_by(|a, b| a.0 == b.0) {
        let (name, locality) = roads[0].0;
        let label = Label { kind: PlaceKind::Street, name: Some(name.into()), opening_hours: None };
        let street = |coord| Place { locality: locality.map(Into::into), ..Place::new(coord, label.clone()) };
        streets.extend(
            clusters(roads.iter().map(|road| road.1)).iter().filter_map(|roads| most_central(roads)).map(street),
        );
    }
    streets
}

fn clusters(coords: impl Iterator<Item = Coord> + Clone) -> Vec<Vec<Coord>> {
    let cell_of = |coord: Coord| (coord.lat >> STREET_CELL_BITS, coord.lon >> STREET_CELL_BITS);
    let mut cells = FxHashMap::<_, Vec<_>>::default();
    coords.clone().for_each(|coord| cells.entry(cell_of(coord)).or_default().push(coord));
    let flood = |seed| {
        let (mut cluster, mut pending) = (Vec::new(), vec![cell_of(seed)]);
        while let Some((row, column)) = pending.pop() {
            if let Some(members) = cells.remove(&(row, column)) {
                cluster.extend(members);
                pending.extend((-1..=1).flat_map(|up| (-1..=1).map(move |right| (row + up, column + right))));
            }
        }
        (!cluster.is_empty()).then_some(cluster)
    };
    coords.filter_map(flood).collect()
}

fn most_central(coords: &[Coord]) -> Option<Coord> {
    let centre = Rect::around(coords.iter().copied()).centre();
    coords
        .iter()
        .copied()
        .min_by_key(|coord| u64::from(coord.lat.abs_diff(centre.lat)) + u64::from(coord.lon.abs_diff(centre.lon)))
}

/// How far a settlement's name is used for what lies around it.
fn locality_reach_m(kind: PlaceKind) -> Option<f64> {
    match kind {
        PlaceKind::City => Some(12_000.0),
        PlaceKind::Town => Some(5000.0),
        PlaceKind::Village => Some(3000.0),
        _ => None,
    }
}

/// The extract need not have boundaries, so a point belongs to the settlement that is nearest for its size.
struct Localities {
    /// Name, middle and reach in metres.
    towns: Vec<(Box<str>, Coord, f64)>,
    boxes: BoxTree,
}

impl Localities {
    fn new(places: &[Place]) -> Self {
        let town = |place: &Place| {
            let reach_m = locality_reach_m(place.label.kind)?;
            Some((place.label.name.clone()?, place.coord, reach_m))
        };
        let towns: Vec<_> = places.iter().filter_map(town).collect();
        Self {
            boxes: BoxTree::new(towns.iter().map(|&(_, middle, reach_m)| Rect::around([middle]).widened(reach_m))),
            towns,
        }
    }

    fn at(&self, coord: Coord) -> Option<&str> {
        let near = self.boxes.search(Rect::around([coord])).map(|town| &self.towns[town]);
        let remoteness =
            near.map(|(name, middle, reach_m)| (middle.point().distance_m(coord.point()) / reach_m, &**name));
        remoteness.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, name)| name)
    }
}

/// Sorted by road, and along each.
pub(super) fn roadside(places: &[Place], graph: &Graph) -> Vec<(RoadId, Roadside)> {
    let boxes = &graph.boxes;
    let ties = |(index, place): (usize, &Place)| {
        let reach_m = place.radius_m + if place.label.kind.is_sight() { SIGHT_REACH_M } else { REFRESHMENT_REACH_M };
        let plane = Plane::around(place.coord.point());
        let tie = |road: usize| {
            let (facts, (offset_m, distance_m)) =
                (graph.roads[road].traits.facts[0].unpack(), graph.roads[road].line().nearest(&plane));
            // The aisles of its car park must not crowd out the road that leads past a sight.
            let rank =
                distance_m + if matches!(facts.way_type, WayType::Driveway | WayType::Service) { reach_m } else { 0.0 };
            let passed = Roadside { place: PlaceId(index as u32), offset_m: offset_m as f32 };
            (distance_m <= reach_m && !facts.tunnel).then_some((rank, RoadId(road as u32), passed))
        };
        let mut ties: Vec<_> = boxes.search(place.surroundings(reach_m)).filter_map(tie).collect();
        ties.sort_by(|a, b| a.0.total_cmp(&b.0));
        ties.into_iter().take(MAX_ROADS_PER_PLACE).map(|(_, road, passed)| (road, passed))
    };
    let passable = places
        .par_iter()
        .enumerate()
        .filter(|(_, place)| place.label.kind.is_sight() || place.label.kind.is_refreshment());
    let mut ties: Vec<_> = passable.flat_map_iter(ties).collect();
    ties.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.offset_m.total_cmp(&b.1.offset_m)));
    ties
}
