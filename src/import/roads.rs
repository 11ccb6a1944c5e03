//! Cuts ways at junctions and barriers, and joins what is one road in all but its id.

use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::extract::{Extract, NodeIndex, Way};
use super::rules::Traits;
use crate::network::parts::{BoxTree, Coord, Line, Lists, Rect, Vertex, sort_spatially};
use crate::network::{Course, JunctionId, Plane, RoadId};

/// A road under construction.
#[derive(Clone)]
pub(super) struct Road {
    pub ends: [JunctionId; 2],
    pub vertices: Vec<Vertex>,
    /// At each end, the node there and the next one along the road.
    pub end_nodes: [[NodeIndex; 2]; 2],
    /// Between the extract's nodes; terrain may add vertices.
    pub segment_count: usize,
    pub traits: Traits,
    pub is_on_terrain: bool,
}

impl Road {
    pub(super) fn line(&self) -> Line<'_> {
        Line(&self.vertices)
    }

    pub(super) fn middle(&self) -> Coord {
        self.line().at(self.line().length_m() / 2.0).0.into()
    }

    pub(super) fn bounds(&self) -> Rect {
        Rect::around(self.vertices.iter().map(|vertex| vertex.coord))
    }
}

/// The roads in spatial order, and their junctions.
pub(super) struct Graph {
    pub roads: Vec<Road>,
    pub junctions: Vec<Coord>,
    /// Of the roads as built, without any that are added later.
    pub boxes: BoxTree,
}

impl Graph {
    /// No road is joined to another at one of the `pinned` nodes.
    pub(super) fn build(extract: &Extract, pinned: &FxHashSet<NodeIndex>) -> Self {
        let ways: Vec<_> = extract.ways.iter().filter(|way| way.road.is_some()).collect();
        let drives_on_left = drives_on_left(extract, &ways);
        let traits: Vec<_> = ways.iter().flat_map(|way| &way.road).map(|road| road.traits(drives_on_left)).collect();
        let pieces = Pieces::cut(extract, &ways, &traits);
        let mut roads: Vec<_> = pieces.chains(pinned).par_iter().filter_map(|chain| pieces.road(chain)).collect();
        sort_spatially(&mut roads, |road| road.bounds().centre());
        let junctions = number_junctions(extract, &mut roads);
        Self { boxes: BoxTree::new(roads.iter().map(Road::bounds)), roads, junctions }
    }

    pub(super) fn road(&self, road: RoadId) -> &Road {
        &self.roads[road.0 as usize]
    }

    pub(super) fn courses(&self) -> impl Iterator<Item = Course> + Clone + use<> {
        (0..self.roads.len() as u32).map(RoadId).flat_map(Course::both)
    }

    pub(super) fn tail(&self, course: Course) -> JunctionId {
        self.road(course.road()).ends[usize::from(course.is_backward())]
    }

    pub(super) fn is_open(&self, course: Course) -> bool {
        self.road(course.road()).traits.facts[usize::from(course.is_backward())].is_open()
    }

    /// By junction, the courses that point away from it.
    pub(super) fn departures(&self) -> Lists<Course> {
        Lists::grouped(self.junctions.len(), self.courses().map(|course| (self.tail(course).0 as usize, course)))
    }
}

/// Traffic keeps left where most roundabouts turn clockwise.
fn drives_on_left(extract: &Extract, ways: &[&Way]) -> bool {
    let turn = |nodes: &[NodeIndex; 3]| {
        let [before, at, after] = nodes.map(|node| extract.coord(node).point());
        let [a, b] = [before, after].map(|point| Plane::around(at).project(point));
        if a[0] * b[1] > a[1] * b[0] { 1i64 } else { -1 }
    };
    let roundabouts = ways.iter().filter(|way| way.road.as_ref().is_some_and(|road| road.circles_forward()));
    roundabouts.flat_map(|way| extract.runs(way)).flat_map(|run| run.array_windows().map(turn)).sum::<i64>() > 0
}

/// A part of a way between two nodes where a road may have to end.
struct Piece<'a> {
    nodes: &'a [NodeIndex],
    traits: &'a Traits,
}

/// Pieces are numbered like roads, so a [`Course`] names a piece in one direction.
struct Pieces<'a> {
    extract: &'a Extract,
    pieces: Vec<Piece<'a>>,
}

impl<'a> Pieces<'a> {
    fn cut(extract: &'a Extract, ways: &[&'a Way], traits: &'a [Traits]) -> Self {
        let runs = || ways.iter().zip(traits).flat_map(|(way, traits)| extract.runs(way).map(move |run| (run, traits)));
        let mut uses = vec![0u8; extract.node_count()];
        runs().flat_map(|(run, _)| run).for_each(|&node| uses[node as usize] = uses[node as usize].saturating_add(1));
        extract.barriers.iter().filter(|(_, barrier)| barrier.blocks).for_each(|(&node, _)| uses[node as usize] = 2);
        let pieces = runs().flat_map(|(run, traits)| {
            spans(run, |node| uses[node as usize] > 1).map(move |span| Piece { nodes: &run[span], traits })
        });
        Self { extract, pieces: pieces.collect() }
    }

    fn piece(&self, course: Course) -> &Piece<'a> {
        &self.pieces[course.road().0 as usize]
    }

    fn nodes(&self, course: Course) -> impl Iterator<Item = NodeIndex> {
        let nodes = self.piece(course).nodes;
        (0..nodes.len()).map(move |step| nodes[if course.is_backward() { nodes.len() - 1 - step } else { step }])
    }

    fn traits(&self, course: Course) -> Traits {
        let mut traits = self.piece(course).traits.clone();
        if course.is_backward() {
            traits.facts.reverse();
        }
        traits
    }

    /// By course, the one that continues the same road.
    fn continuations(&self, pinned: &FxHashSet<NodeIndex>) -> Vec<Option<Course>> {
        let courses = (0..self.pieces.len() as u32).map(RoadId).flat_map(Course::both);
        let mut departures: Vec<_> = courses.filter_map(|course| Some((self.nodes(course).next()?, course))).collect();
        departures.par_sort_unstable();
        let mut next = vec![None; departures.len()];
        for meeting in departures.chunk_by(|a, b| a.0 == b.0) {
            if let &[(node, a), (_, b)] = meeting
                && !pinned.contains(&node)
                && !is_blocked(self.extract, node)
                && self.traits(a.reversed()) == self.traits(b)
            {
                next[a.reversed().index()] = Some(b);
                next[b.reversed().index()] = Some(a);
            }
        }
        next
    }

    /// The pieces of each road, in order.
    fn chains(&self, pinned: &FxHashSet<NodeIndex>) -> Vec<Vec<Course>> {
        let next = self.continuations(pinned);
        let mut is_used = vec![false; self.pieces.len()];
        let mut chains = Vec::new();
        for piece in (0..self.pieces.len() as u32).map(RoadId) {
            let mut claim = |course: &Course| !std::mem::replace(&mut is_used[course.road().0 as usize], true);
            let follow = |first| std::iter::successors(first, |course: &Course| next[course.index()]);
            let [forward, backward] = Course::both(piece);
            let onward: Vec<_> = follow(Some(forward)).take_while(&mut claim).collect();
            if !onward.is_empty() {
                let mut chain: Vec<_> =
                    follow(next[backward.index()]).take_while(claim).map(Course::reversed).collect();
                chain.reverse();
                chain.extend(onward);
                chains.push(chain);
            }
        }
        chains
    }

    /// The road without its junctions' numbers.
    fn road(&self, chain: &[Course]) -> Option<Road> {
        let mut nodes: Vec<_> = chain.iter().flat_map(|&course| self.nodes(course)).collect();
        nodes.dedup();
        let (&[first, second], &[second_last, last]) = (nodes.first_chunk()?, nodes.last_chunk()?);
        let mut traits = self.traits(chain[0]);
        for barrier in nodes.iter().filter_map(|node| self.extract.barriers.get(node)).filter(|barrier| !barrier.blocks)
        {
            for facts in &mut traits.facts {
                facts.change(|facts| {
                    facts.narrow |= barrier.narrow;
                    facts.conditional |= barrier.conditional;
                });
            }
        }
        let road = Road {
            ends: Default::default(),
            vertices: vertices(nodes.iter().map(|&node| self.extract.coord(node))),
            end_nodes: [[first, second], [last, second_last]],
            segment_count: nodes.len() - 1,
            traits,
            is_on_terrain: false,
        };
        (first != last || road.line().length_m() > 0.0).then_some(road)
    }
}

/// Splits a run at every inner node that `is_cut`, which then belongs to both sides.
fn spans(run: &[NodeIndex], is_cut: impl Fn(NodeIndex) -> bool) -> impl Iterator<Item = Range<usize>> {
    let ends = (1..run.len()).filter(move |&end| end == run.len() - 1 || is_cut(run[end]));
    ends.scan(0, |start, end| Some(std::mem::replace(start, end)..end + 1))
}

fn is_blocked(extract: &Extract, node: NodeIndex) -> bool {
    extract.barriers.get(&node).is_some_and(|barrier| barrier.blocks)
}

/// Level vertices with their distances along the line.
pub(super) fn vertices(coords: impl ExactSizeIterator<Item = Coord>) -> Vec<Vertex> {
    let (mut last, mut offset_m) = (None::<Coord>, 0.0);
    let vertex = |coord: Coord| {
        offset_m += last.replace(coord).map_or(0.0, |last| last.point().distance_m(coord.point()));
        Vertex { coord, offset_m: offset_m as f32, height_m: 0.0 }
    };
    coords.map(vertex).collect()
}

/// Numbers junctions as the roads come to them. At a blocking barrier, each road gets a dead end of its own.
fn number_junctions(extract: &Extract, roads: &mut [Road]) -> Vec<Coord> {
    const UNSEEN: u32 = u32::MAX;
    let (mut numbers, mut junctions) = (vec![UNSEEN; extract.node_count()], Vec::new());
    for road in roads {
        road.ends = road.end_nodes.map(|[node, _]| {
            if numbers[node as usize] == UNSEEN || is_blocked(extract, node) {
                numbers[node as usize] = junctions.len() as u32;
                junctions.push(extract.coord(node));
            }
            JunctionId(numbers[node as usize])
        });
    }
    junctions
}
