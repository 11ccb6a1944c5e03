//! Lays the results of the import out as the tables of a network.

use rustc_hash::FxHashMap;

use super::roads::Graph;
use super::turns::Turns;
use crate::network::parts::*;
use crate::network::{Course, RoadId};

pub(super) fn assemble(graph: Graph, turns: Turns, data_time_s: i64) -> Tables {
    let mut texts = Texts::new();
    let roads = road_records(&graph, &turns, &mut texts);
    let road_boxes = graph.boxes();
    let bounds = Rect::union(road_boxes.items().iter().copied());
    let count = graph.roads.len();
    Tables {
        summary: vec![Summary {
            data_time_s,
            bounds,
            suggested_start: graph.junctions[graph.junctions.len() / 2],
            has_terrain: 0,
        }]
        .into(),
        texts: texts.lists(),
        departures: graph.departures(),
        roads: roads.into(),
        road_boxes,
        facts: graph.roads.iter().flat_map(|road| road.traits.facts).collect(),
        vertices: graph.roads.iter().map(|road| road.vertices.iter().copied()).collect(),
        junctions: graph.junctions.clone().into(),
        banned_turns: turns.banned.into(),
        neighbours: Lists::grouped(count, [].into_iter()),
        places: vec![].into(),
        place_boxes: BoxTree::new([]),
        roadside: Lists::grouped(count, [].into_iter()),
        words: Lists::grouped(0, [].into_iter()),
        word_places: Lists::grouped(0, [].into_iter()),
        features: vec![].into(),
        feature_boxes: BoxTree::new([]),
        rings: Lists::grouped(0, [].into_iter()),
    }
}

fn road_records(graph: &Graph, turns: &Turns, texts: &mut Texts) -> Vec<RoadRecord> {
    let originals =
        (0..(graph.roads.len() - turns.originals.len()) as u32).map(RoadId).chain(turns.originals.iter().copied());
    let mut records: Vec<_> = (graph.roads.iter().zip(originals))
        .map(|(road, original)| RoadRecord {
            ends: road.ends,
            name: texts.id(road.traits.name.as_deref()),
            original,
            flags: if road.is_on_terrain { RoadRecord::ON_TERRAIN } else { 0 },
            measures: road.line().measures(),
        })
        .collect();
    for road in turns.banned.iter().map(|&[from, _]| Course::road(from)) {
        records[road.0 as usize].flags |= RoadRecord::HAS_BANS;
    }
    records
}

/// Numbers each distinct text.
struct Texts(FxHashMap<Box<str>, u32>);

impl Texts {
    fn new() -> Self {
        Self([("".into(), 0)].into_iter().collect())
    }

    fn id(&mut self, text: Option<&str>) -> u32 {
        let (text, next) = (text.unwrap_or_default(), self.0.len() as u32);
        self.0.get(text).copied().unwrap_or_else(|| *self.0.entry(text.into()).or_insert(next))
    }

    fn lists(self) -> Lists<u8> {
        let mut texts = Vec::from_iter(self.0);
        texts.sort_unstable_by_key(|(_, id)| *id);
        texts.iter().map(|(text, _)| text.bytes()).collect()
    }
}
