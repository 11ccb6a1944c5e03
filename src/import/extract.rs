//! Reads what the import needs from an extract, in three parallel passes: relations, then ways, then their nodes.
//!
//! Each pass knows from the one before what to keep, so the order of the file does not matter.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::error::Fault;
use super::pbf::{Block, Member, MemberKind, PackedBlock, Pbf, PbfError, Tags};
use super::progress::Progress;
use super::rules::{self, Barrier, Cover, Label, Restriction, RoadTags};
use crate::network::parts::Coord;

/// Blocks are decoded this many at a time, which bounds the memory that their results take.
const BATCH: usize = 64;
/// Far more than a continent's roads have, and few enough that every later count fits 32 bits.
const MAX_NODES: usize = 1 << 30;
/// One degree. A way that jumps further has a node in the wrong place, or wraps round the Earth.
const MAX_SEGMENT_UNITS: u32 = 10_000_000;
const MISSING: Coord = Coord { lat: i32::MAX, lon: i32::MAX };

/// A node's position in the extract's arrays.
pub(super) type NodeIndex = u32;

pub(super) struct Extract {
    /// In seconds since 1970; 0 if unknown.
    pub data_time_s: i64,
    /// Sorted by id.
    pub ways: Vec<Way>,
    pub multipolygons: Vec<Multipolygon>,
    pub restrictions: Vec<Restriction>,
    pub barriers: FxHashMap<NodeIndex, Barrier>,
    pub labelled_nodes: Vec<(Coord, Label)>,
    node_ids: Vec<i64>,
    coords: Vec<Coord>,
}

pub(super) struct Way {
    pub id: i64,
    pub nodes: Vec<NodeIndex>,
    pub road: Option<RoadTags>,
    pub cover: Option<Cover>,
    pub label: Option<Box<Label>>,
}

pub(super) struct Multipolygon {
    id: i64,
    pub cover: Option<Cover>,
    pub label: Option<Label>,
    pub outer_ways: Vec<i64>,
    pub inner_ways: Vec<i64>,
}

impl Extract {
    pub(super) fn read(file: &[u8], progress: &Progress) -> Result<Self, Fault> {
        let pbf = Pbf::new(file)?;
        let survey = Survey::read(&pbf.blocks, progress)?;
        let (ways, node_ids) = index_nodes(read_ways(&survey, progress)?)?;
        let mut extract = Self {
            data_time_s: pbf.data_time_s.unwrap_or(survey.last_edit_s),
            ways,
            multipolygons: survey.multipolygons,
            restrictions: survey.restrictions,
            barriers: FxHashMap::default(),
            labelled_nodes: Vec::new(),
            coords: vec![MISSING; node_ids.len()],
            node_ids,
        };
        extract.read_nodes(&survey.node_blocks, progress)?;
        Ok(extract)
    }

    pub(super) fn node_count(&self) -> usize {
        self.coords.len()
    }

    pub(super) fn node(&self, id: i64) -> Option<NodeIndex> {
        self.node_ids.binary_search(&id).ok().map(|index| index as NodeIndex)
    }

    pub(super) fn way(&self, id: i64) -> Option<&Way> {
        self.ways.binary_search_by_key(&id, |way| way.id).ok().map(|index| &self.ways[index])
    }

    /// Only for nodes that [`Extract::runs`] yields.
    pub(super) fn coord(&self, node: NodeIndex) -> Coord {
        self.coords[node as usize]
    }

    /// The parts of a way that are left between the nodes that the file lacks or has misplaced.
    pub(super) fn runs<'a>(&'a self, way: &'a Way) -> impl Iterator<Item = &'a [NodeIndex]> {
        let is_segment = |&from: &NodeIndex, &to: &NodeIndex| {
            let (from, to) = (self.coord(from), self.coord(to));
            from != MISSING && from.lat.abs_diff(to.lat).max(from.lon.abs_diff(to.lon)) <= MAX_SEGMENT_UNITS
        };
        way.nodes.chunk_by(is_segment).filter(|run| run.len() >= 2)
    }

    fn read_nodes(&mut self, blocks: &[PackedBlock], progress: &Progress) -> Result<(), PbfError> {
        progress.begin("Reading nodes", blocks.len());
        let mut labelled = Vec::new();
        for batch in blocks.chunks(BATCH) {
            for found in read_blocks(batch, progress, |block| self.nodes_of(block))? {
                found.coords.into_iter().for_each(|(node, coord)| self.coords[node as usize] = coord);
                self.barriers.extend(found.barriers);
                labelled.extend(found.labelled);
            }
        }
        sort_by_id(&mut labelled, |node| node.0);
        self.labelled_nodes = labelled.into_iter().map(|(_, coord, label)| (coord, label)).collect();
        Ok(())
    }

    fn nodes_of(&self, block: &Block) -> Result<Nodes, PbfError> {
        let (mut found, mut cursor) = (Nodes::default(), 0);
        block.nodes(|id, [lat, lon], tags| {
            let coord = Coord { lat, lon };
            if !coord.is_on_earth() {
                return;
            }
            let (node, is_tagged) = (find_near(&self.node_ids, id, &mut cursor), !tags.0.is_empty());
            found.coords.extend(node.map(|node| (node, coord)));
            if is_tagged {
                found.barriers.extend(node.and_then(|node| Some((node, Barrier::read(tags)?))));
                found.labelled.extend(Label::read(tags).map(|label| (id, coord, label)));
            }
        })?;
        Ok(found)
    }
}

#[derive(Default)]
struct Nodes {
    coords: Vec<(NodeIndex, Coord)>,
    barriers: Vec<(NodeIndex, Barrier)>,
    labelled: Vec<(i64, Coord, Label)>,
}

/// The result of the first pass: the relations, and which blocks hold what.
#[derive(Default)]
struct Survey<'a> {
    signed_ways: FxHashSet<i64>,
    multipolygons: Vec<Multipolygon>,
    restrictions: Vec<Restriction>,
    last_edit_s: i64,
    way_blocks: Vec<PackedBlock<'a>>,
    node_blocks: Vec<PackedBlock<'a>>,
}

impl<'a> Survey<'a> {
    fn read(blocks: &[PackedBlock<'a>], progress: &Progress) -> Result<Self, PbfError> {
        progress.begin("Reading relations", blocks.len());
        let parts = read_blocks(blocks, progress, |block| {
            let mut part = Survey { last_edit_s: block.last_edit_s(), ..Survey::default() };
            block.relations(|id, members, tags| part.add_relation(id, members, tags))?;
            Ok((part, block.has_ways(), block.has_nodes()))
        })?;
        let mut survey = Self::default();
        for (&block, (part, has_ways, has_nodes)) in blocks.iter().zip(parts) {
            survey.signed_ways.extend(part.signed_ways);
            survey.multipolygons.extend(part.multipolygons);
            survey.restrictions.extend(part.restrictions);
            survey.last_edit_s = survey.last_edit_s.max(part.last_edit_s);
            survey.way_blocks.extend(has_ways.then_some(block));
            survey.node_blocks.extend(has_nodes.then_some(block));
        }
        sort_by_id(&mut survey.multipolygons, |multipolygon| multipolygon.id);
        Ok(survey)
    }

    fn add_relation(&mut self, id: i64, members: &[Member], tags: Tags) {
        let ways = |roles: fn(&str) -> bool| {
            members
                .iter()
                .filter(move |member| member.kind == MemberKind::WAY && roles(member.role))
                .map(|member| member.id)
        };
        if rules::is_signed_route(tags) {
            self.signed_ways.extend(ways(|role| role != "proposed"));
        } else if tags.value("type") == "multipolygon" {
            let (cover, label) = (Cover::read(tags, false).filter(|cover| cover.is_area()), Label::read(tags));
            if cover.is_some() || label.is_some() {
                let (outer_ways, inner_ways) =
                    (ways(|role| role != "inner").collect(), ways(|role| role == "inner").collect());
                self.multipolygons.push(Multipolygon { id, cover, label, outer_ways, inner_ways });
            }
        } else {
            self.restrictions.extend(Restriction::read(tags, members));
        }
    }
}

/// The ways that matter, each with the ids of its nodes.
fn read_ways(survey: &Survey, progress: &Progress) -> Result<Vec<(Way, Vec<i64>)>, PbfError> {
    progress.begin("Reading ways", survey.way_blocks.len());
    let outlines: FxHashSet<_> =
        survey.multipolygons.iter().flat_map(|area| area.outer_ways.iter().chain(&area.inner_ways)).collect();
    let parts = read_blocks(&survey.way_blocks, progress, |block| {
        let mut ways = Vec::new();
        block.ways(|id, nodes, tags| {
            let road = RoadTags::read(tags, survey.signed_ways.contains(&id));
            let (cover, label) = (Cover::read(tags, road.is_some()), Label::read(tags).map(Box::new));
            if road.is_some() || cover.is_some() || label.is_some() || outlines.contains(&id) {
                ways.push((Way { id, nodes: Vec::new(), road, cover, label }, nodes.to_vec()));
            }
        })?;
        Ok(ways)
    })?;
    let mut ways: Vec<_> = parts.into_iter().flatten().collect();
    sort_by_id(&mut ways, |(way, _)| way.id);
    Ok(ways)
}

/// Gives the ways their nodes as positions in a sorted list of all node ids.
fn index_nodes(ways: Vec<(Way, Vec<i64>)>) -> Result<(Vec<Way>, Vec<i64>), Fault> {
    let mut ids: Vec<_> = ways.iter().flat_map(|(_, nodes)| nodes).copied().collect();
    if ids.len() > MAX_NODES {
        return Err(Fault::TooLarge);
    }
    ids.par_sort_unstable();
    ids.dedup();
    ids.shrink_to_fit();
    let index = |cursor: &mut usize, (way, nodes): (Way, Vec<i64>)| {
        let mut indices = Vec::with_capacity(nodes.len());
        indices.extend(nodes.iter().filter_map(|&id| find_near(&ids, id, cursor)));
        indices.dedup();
        Way { nodes: indices, ..way }
    };
    Ok((ways.into_par_iter().map_with(0, index).collect(), ids))
}

/// A search that gallops out from where the last one ended, as nodes that are used together have close ids.
fn find_near(ids: &[i64], id: i64, cursor: &mut usize) -> Option<NodeIndex> {
    let (mut low, mut high, mut stride) = (*cursor, *cursor, 1);
    while low > 0 && ids[low - 1] >= id {
        (low, high, stride) = (low.saturating_sub(stride), low, 16 * stride);
    }
    while high < ids.len() && ids[high] < id {
        (low, high, stride) = (high, ids.len().min(high + stride), 16 * stride);
    }
    let index = low + ids[low..high].partition_point(|&other| other < id);
    let is_found = ids.get(index) == Some(&id);
    *cursor = index + usize::from(is_found);
    is_found.then_some(index as NodeIndex)
}

/// Files that were merged from overlapping extracts hold some objects twice.
fn sort_by_id<T>(objects: &mut Vec<T>, id: impl Fn(&T) -> i64) {
    if !objects.is_sorted_by_key(&id) {
        objects.sort_by_cached_key(&id);
    }
    objects.dedup_by_key(|object| id(object));
}

fn read_blocks<T: Send>(
    blocks: &[PackedBlock],
    progress: &Progress,
    read: impl Fn(&Block) -> Result<T, PbfError> + Sync,
) -> Result<Vec<T>, PbfError> {
    blocks.par_iter().map(|block| block.read(&read)).inspect(|_| progress.advance()).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn galloping_finds_what_a_binary_search_finds() {
        let ids: Vec<i64> = (-20..300).map(|id| 3 * id).collect();
        for (id, mut cursor) in (-70..910).flat_map(|id| [0, 1, 17, 200, ids.len()].map(|cursor| (id, cursor))) {
            let expected = ids.binary_search(&id).ok().map(|index| index as u32);
            assert_eq!(super::find_near(&ids, id, &mut cursor), expected);
        }
    }
}
