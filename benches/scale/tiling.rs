//! Makes a large connected extract from copies of a small one.
//!
//! The copies lie in rings around the original, and straight roads join each to its neighbours.

use std::collections::{BTreeMap, HashMap};
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use flate2::{Compression, write::ZlibEncoder};
use osmpbfreader::fileformat::{Blob, BlobHeader};
use osmpbfreader::osmformat::{HeaderBlock, PrimitiveBlock, PrimitiveGroup, StringTable, Way};
use osmpbfreader::{OsmPbfReader, blocks};
use protobuf::Message;
use rayon::prelude::*;

use crate::support::Result;

/// Beyond every id in OpenStreetMap.
const IDS_PER_COPY: i64 = 1 << 40;
const LINKS_PER_SIDE: i64 = 16;
/// Between the copies: about 100 m, in nanodegrees.
const GAP: i64 = 1_000_000;
const PUBLIC_ROADS: [&str; 5] = ["primary", "secondary", "tertiary", "unclassified", "residential"];

/// East and north: in nanodegrees for a position, in copies for a place in the tiling.
type Pair = [i64; 2];

pub struct Pattern {
    blocks: Vec<PrimitiveBlock>,
    size: Pair,
    /// Eastward and northward: a node on this copy's far side, and one on the next copy's near side.
    links: [Vec<[i64; 2]>; 2],
}

impl Pattern {
    pub fn read(extract: &Path) -> Result<Self> {
        let blocks =
            OsmPbfReader::new(File::open(extract)?).primitive_blocks().collect::<osmpbfreader::Result<Vec<_>>>()?;
        let nodes = blocks.iter().flat_map(blocks::nodes);
        let positions: HashMap<_, Pair> = nodes
            .map(|node| (node.id.0, [node.decimicro_lon, node.decimicro_lat].map(|units| 100 * i64::from(units))))
            .collect();
        let mainland = largest_component(&blocks).into_iter().filter_map(|node| Some((*positions.get(&node)?, node)));
        let mainland: Vec<_> = mainland.collect();
        let [(east, width), (north, height)] = [0, 1].map(|axis| links_along(axis, &mainland));
        if east.is_empty() {
            return Err("the extract has no public roads".into());
        }
        Ok(Self { blocks, size: [width, height], links: [east, north] })
    }

    pub fn tile(&self, copies: usize, output: &Path) -> Result<()> {
        let mut file = BufWriter::new(File::create(output)?);
        let required_features = vec!["OsmSchema-V0.6".into(), "DenseNodes".into()];
        file.write_all(&frame("OSMHeader", &HeaderBlock { required_features, ..HeaderBlock::new() })?)?;
        let places = places(copies);
        for (copy, place) in (0..).zip(&places) {
            let shift = [0, 1].map(|axis| place[axis] * self.size[axis]);
            let frames =
                self.blocks.par_iter().map(|block| frame("OSMData", &moved(block, copy * IDS_PER_COPY, shift)));
            file.write_all(&frames.collect::<Result<Vec<_>>>()?.concat())?;
        }
        file.write_all(&frame("OSMData", &self.link_roads(&places))?)?;
        Ok(file.flush()?)
    }

    fn link_roads(&self, places: &[Pair]) -> PrimitiveBlock {
        let first_ids: BTreeMap<_, _> =
            places.iter().zip(0..).map(|(&place, copy)| (place, copy * IDS_PER_COPY)).collect();
        let mut ways = Vec::new();
        for (&[east, north], here) in &first_ids {
            for (links, next) in self.links.iter().zip([[east + 1, north], [east, north + 1]]) {
                let Some(there) = first_ids.get(&next) else { continue };
                for [from, to] in links {
                    let id = Some(places.len() as i64 * IDS_PER_COPY + ways.len() as i64);
                    let refs = vec![here + from, (there + to) - (here + from)];
                    ways.push(Way { id, keys: vec![1], vals: vec![2], refs, ..Way::new() });
                }
            }
        }
        let strings = StringTable { s: ["", "highway", "unclassified"].map(Into::into).into(), ..StringTable::new() };
        let primitivegroup = vec![PrimitiveGroup { ways, ..PrimitiveGroup::new() }];
        PrimitiveBlock { stringtable: Some(strings).into(), primitivegroup, ..PrimitiveBlock::new() }
    }
}

/// The middle first, then ring by ring. Every place touches an earlier one.
fn places(copies: usize) -> Vec<Pair> {
    let reach = copies.isqrt() as i64;
    let mut places: Vec<_> =
        (-reach..=reach).flat_map(|east| (-reach..=reach).map(move |north| [east, north])).collect();
    places.sort_by_key(|[east, north]| (east.abs().max(north.abs()), east.abs() + north.abs()));
    places.truncate(copies);
    places
}

/// The nodes of the largest connected set of public roads, so that no link ends on an island.
fn largest_component(blocks: &[PrimitiveBlock]) -> Vec<i64> {
    let mut adjacent = BTreeMap::<i64, Vec<i64>>::new();
    for way in blocks.iter().flat_map(blocks::ways) {
        let is_restricted = ["access", "vehicle", "bicycle", "motorroad"].iter().any(|&key| way.tags.contains_key(key));
        if !is_restricted && PUBLIC_ROADS.iter().any(|kind| way.tags.contains("highway", kind)) {
            for (a, b) in way.nodes.array_windows().flat_map(|[a, b]| [(a.0, b.0), (b.0, a.0)]) {
                adjacent.entry(a).or_default().push(b);
            }
        }
    }
    let mut largest = Vec::new();
    while let Some(&seed) = adjacent.keys().next() {
        let (mut component, mut pending) = (Vec::new(), vec![seed]);
        while let Some(node) = pending.pop() {
            if let Some(next) = adjacent.remove(&node) {
                component.push(node);
                pending.extend(next);
            }
        }
        largest = std::cmp::max_by_key(largest, component, Vec::len);
    }
    largest
}

/// The outermost two nodes of each strip that runs along the axis, and the extent of all nodes along it.
fn links_along(axis: usize, nodes: &[(Pair, i64)]) -> (Vec<[i64; 2]>, i64) {
    let span = |axis: usize| {
        let values = || nodes.iter().map(|(position, _)| position[axis]);
        values().min().unwrap_or(0)..values().max().unwrap_or(0) + 100
    };
    let (along, across) = (span(axis), span(1 - axis));
    let link = |strip| {
        let strip_of =
            |position: Pair| (position[1 - axis] - across.start) * LINKS_PER_SIDE / (across.end - across.start);
        let members = nodes.iter().filter(|node| strip_of(node.0) == strip).map(|&(position, id)| (position[axis], id));
        Some([members.clone().max()?.1, members.min()?.1])
    };
    ((0..LINKS_PER_SIDE).filter_map(link).collect(), along.end - along.start + GAP)
}

/// Lists of ids are stored as differences, so only the first of each changes.
fn moved(block: &PrimitiveBlock, first_id: i64, [east, north]: Pair) -> PrimitiveBlock {
    let mut block = block.clone();
    block.set_lon_offset(block.lon_offset() + east);
    block.set_lat_offset(block.lat_offset() + north);
    for group in &mut block.primitivegroup {
        let dense = group.dense.as_mut().and_then(|dense| dense.id.first_mut());
        let nodes = group.nodes.iter_mut().map(|node| node.id.as_mut());
        let ways = group.ways.iter_mut().flat_map(|way| [way.id.as_mut(), way.refs.first_mut()]);
        let relations =
            group.relations.iter_mut().flat_map(|relation| [relation.id.as_mut(), relation.memids.first_mut()]);
        nodes.chain(ways).chain(relations).chain([dense]).flatten().for_each(|id| *id += first_id);
    }
    block
}

fn frame(kind: &str, content: &impl Message) -> Result<Vec<u8>> {
    let mut packer = ZlibEncoder::new(Vec::new(), Compression::new(3));
    content.write_to_writer(&mut packer)?;
    let blob =
        Blob { raw_size: Some(content.compute_size().try_into()?), zlib_data: Some(packer.finish()?), ..Blob::new() };
    let header =
        BlobHeader { type_: Some(kind.into()), datasize: Some(blob.compute_size().try_into()?), ..BlobHeader::new() };
    let mut bytes = u32::try_from(header.compute_size())?.to_be_bytes().to_vec();
    header.write_to_vec(&mut bytes)?;
    blob.write_to_vec(&mut bytes)?;
    Ok(bytes)
}
