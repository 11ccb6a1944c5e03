//! Measures how much of each road runs in or beside greenery, water, traffic and industry.

use rayon::prelude::*;

use super::land::{Land, Shape};
use super::roads::{Graph, Road};
use super::rules::Cover;
use crate::network::parts::{BoxTree, Rect};
use crate::network::{Point, Scenery, WayType};

const SAMPLE_EVERY_M: f64 = 20.0;
const SAMPLES_PER_SEARCH: usize = 16;
/// Smaller areas are front gardens and fountains.
const MIN_AREA_M2: f64 = 2000.0;
/// Smaller waters are ponds, which are seen only from their banks.
const MIN_LAKE_M2: f64 = 20_000.0;

#[derive(Clone, Copy, PartialEq)]
enum Effect {
    Green,
    Water,
    /// Heard on every road.
    Motorway,
    /// Counts beside a main road only: on one, its own facts tell the traffic.
    MainRoad,
    Industry,
}

/// A shape that is noticed from up to `reach_m` away.
struct Influence<'a> {
    shape: &'a Shape,
    effect: Effect,
    reach_m: f64,
}

impl<'a> Influence<'a> {
    fn of(Land { cover, shape }: &'a Land) -> Option<Self> {
        let (effect, reach_m) = match cover {
            _ if shape.is_area && shape.area_m2 < MIN_AREA_M2 => return None,
            Cover::Wood | Cover::Park | Cover::Meadow => (Effect::Green, 20.0),
            Cover::Reserve => (Effect::Green, 0.0),
            Cover::Lake if shape.is_area && shape.area_m2 < MIN_LAKE_M2 => (Effect::Water, 35.0),
            Cover::Lake => (Effect::Water, 70.0),
            Cover::River => (Effect::Water, 60.0),
            Cover::Stream => (Effect::Water, 15.0),
            Cover::Coast if !shape.is_area => (Effect::Water, 120.0),
            Cover::Industry => (Effect::Industry, 20.0),
            Cover::Motorway => (Effect::Motorway, 80.0),
            Cover::MainRoad => (Effect::MainRoad, 30.0),
            Cover::SecondaryRoad => (Effect::MainRoad, 15.0),
            Cover::Coast | Cover::Lawn | Cover::Railway => return None,
        };
        Some(Self { shape, effect, reach_m })
    }

    fn reaches(&self, point: Point) -> bool {
        self.shape.contains(point.into()) || self.shape.passes(point, self.reach_m)
    }
}

/// `land` is in spatial order.
pub(super) fn add_scenery(graph: &mut Graph, land: &[Land]) {
    let influences: Vec<_> = land.iter().filter_map(Influence::of).collect();
    let boxes = BoxTree::new(influences.iter().map(|influence| influence.shape.bounds.widened(influence.reach_m)));
    graph.roads.par_iter_mut().filter(|road| !road.traits.facts[0].unpack().tunnel).for_each(|road| {
        let scenery = scenery(road, |area| boxes.search(area).map(|index| &influences[index]).collect());
        road.traits.facts.iter_mut().for_each(|facts| facts.change(|facts| facts.scenery = scenery));
    });
}

fn scenery<'a>(road: &Road, influences_on: impl Fn(Rect) -> Vec<&'a Influence<'a>>) -> Scenery {
    let is_main = road.traits.facts[0].unpack().way_type >= WayType::Secondary;
    let traffic = if is_main { &[Effect::Motorway][..] } else { &[Effect::Motorway, Effect::MainRoad] };
    let line = road.line();
    let steps = (line.length_m() / SAMPLE_EVERY_M).ceil().max(1.0);
    let points: Vec<_> =
        (0..steps as u32).map(|step| line.at((f64::from(step) + 0.5) * line.length_m() / steps).0).collect();
    let mut scenery = Scenery::default();
    for points in points.chunks(SAMPLES_PER_SEARCH) {
        let nearby = influences_on(Rect::around(points.iter().map(|&point| point.into())));
        let share = |effects: &[Effect]| {
            let is_felt =
                |&&point: &&Point| nearby.iter().any(|near| effects.contains(&near.effect) && near.reaches(point));
            points.iter().filter(is_felt).count() as f32 / steps as f32
        };
        scenery.green += share(&[Effect::Green]);
        scenery.water += share(&[Effect::Water]);
        scenery.traffic += share(traffic);
        scenery.industry += share(&[Effect::Industry]);
    }
    scenery
}
