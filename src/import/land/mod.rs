//! The polygons and lines of the land cover.

mod rings;
mod sea;
mod shape;

use rayon::prelude::*;

use super::extract::{Extract, Way};
use super::roads::Graph;
use super::rules::Cover;
use crate::network::parts::sort_spatially;
use crate::network::{FeatureKind, WayType};
use rings::Chain;
pub(super) use shape::Shape;

/// Streets of houses do not lie in woods or lakes. An outline that we closed and that holds more of them than this,
/// per square kilometre, is closed on the wrong side.
const MAX_STREETS_PER_KM2: f64 = 10.0;

/// A polygon or a line with what it is.
pub(super) struct Land {
    pub cover: Cover,
    pub shape: Shape,
}

impl Land {
    /// How the base map shows it, if at all.
    pub(super) fn feature_kind(&self) -> Option<FeatureKind> {
        let kind = match self.cover {
            Cover::Wood => FeatureKind::Wood,
            Cover::Park => FeatureKind::Park,
            Cover::Meadow | Cover::Lawn => FeatureKind::Meadow,
            Cover::Lake if self.shape.is_area => FeatureKind::Water,
            Cover::Lake | Cover::River | Cover::Stream => FeatureKind::Waterway,
            Cover::Coast if self.shape.is_area => FeatureKind::Sea,
            Cover::Coast => FeatureKind::Coastline,
            Cover::Industry => FeatureKind::Industry,
            Cover::Motorway => FeatureKind::Motorway,
            Cover::Railway => FeatureKind::Railway,
            Cover::Reserve | Cover::MainRoad | Cover::SecondaryRoad => return None,
        };
        (kind.is_area() == self.shape.is_area).then_some(kind)
    }
}

/// In spatial order.
pub(super) fn read(extract: &Extract, graph: &Graph) -> Vec<Land> {
    let builder = Builder { extract, graph };
    let ways = extract.ways.par_iter().flat_map_iter(|way| match way.cover {
        Some(cover) if !cover.is_area() => builder.lines(cover, way),
        Some(cover) if way.nodes.first() == way.nodes.last() => builder.polygons(cover, &[way.id], &[]),
        _ => Vec::new(),
    });
    let multipolygons = extract.multipolygons.par_iter().filter_map(|area| Some((area.cover?, area)));
    let multipolygons =
        multipolygons.flat_map_iter(|(cover, area)| builder.polygons(cover, &area.outer_ways, &area.inner_ways));
    let mut land: Vec<_> = ways.chain(multipolygons).collect();
    let coast = extract.ways.iter().filter(|way| way.cover == Some(Cover::Coast)).flat_map(|way| builder.runs(way));
    land.extend(
        sea::polygons(coast.collect(), &graph.junctions).into_iter().map(|shape| Land { cover: Cover::Coast, shape }),
    );
    sort_spatially(&mut land, |land| land.shape.bounds.centre());
    land
}

struct Builder<'a> {
    extract: &'a Extract,
    graph: &'a Graph,
}

impl Builder<'_> {
    fn runs<'a>(&'a self, way: &'a Way) -> impl Iterator<Item = Chain> {
        self.extract.runs(way).map(|run| run.iter().map(|&node| self.extract.coord(node)).collect())
    }

    fn lines(&self, cover: Cover, way: &Way) -> Vec<Land> {
        self.runs(way).map(|run| Land { cover, shape: Shape::line(run) }).collect()
    }

    /// The closed rings that the ways make, and the chains that the extract's edge has cut open.
    fn rings(&self, ways: &[i64]) -> (Vec<Chain>, Vec<Chain>) {
        let mut ways = ways.to_vec();
        ways.sort_unstable();
        ways.dedup();
        let runs = ways.iter().filter_map(|&way| self.extract.way(way)).flat_map(|way| self.runs(way));
        rings::join(runs.collect(), true).into_iter().partition(|chain| rings::is_closed(chain))
    }

    fn polygons(&self, cover: Cover, outer_ways: &[i64], inner_ways: &[i64]) -> Vec<Land> {
        let (mut outlines, open) = self.rings(outer_ways);
        let (mut holes, open_holes) = self.rings(inner_ways);
        let whole_count = outlines.len();
        outlines.extend(rings::close(open.clone()));
        holes.extend(rings::close(open_holes));
        let mut shapes = Shape::polygons(outlines, holes);
        let has_failed =
            shapes.len() > whole_count && shapes[whole_count..].iter().any(|shape| self.holds_a_town(shape));
        if has_failed && cover != Cover::Industry {
            // What is known of the outline is still a shore or the edge of a wood.
            shapes.truncate(whole_count);
            shapes.extend(open.into_iter().map(Shape::line));
        }
        shapes
            .into_iter()
            .filter(|shape| !shape.is_area || shape.area_m2 > 0.0)
            .map(|shape| Land { cover, shape })
            .collect()
    }

    fn holds_a_town(&self, shape: &Shape) -> bool {
        let roads = self.graph.boxes.search(shape.bounds).map(|road| &self.graph.roads[road]);
        let streets = roads.filter(|road| road.traits.facts[0].unpack().way_type == WayType::Residential);
        let inside = streets.filter(|road| shape.contains(road.middle()));
        inside.count() as f64 > 2.0 + MAX_STREETS_PER_KM2 * shape.area_m2 / 1e6
    }
}
