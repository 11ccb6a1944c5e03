//! Writes small PBF files for tests.

use std::io::Write;

use osmpbfreader::fileformat::{Blob, BlobHeader};
use osmpbfreader::osmformat::{HeaderBlock, Node, PrimitiveBlock, PrimitiveGroup, Relation, StringTable, Way};
use protobuf::Message;

use super::Member;

/// Collects objects, each in a block of its own. Tags are written as `key=value; key=value`.
#[derive(Default)]
pub(crate) struct Writer {
    pub header: HeaderBlock,
    pub blocks: Vec<PrimitiveBlock>,
}

pub(crate) fn parse_tags(text: &str) -> Vec<(&str, &str)> {
    text.split("; ").filter(|tag| !tag.is_empty()).map(|tag| tag.split_once('=').expect("a tag is key=value")).collect()
}

impl Writer {
    pub(crate) fn node(&mut self, id: i64, [lat, lon]: [i32; 2], tags: &str) {
        let (strings, keys, vals) = string_table(tags);
        let node = Node { id: Some(id), lat: Some(lat.into()), lon: Some(lon.into()), keys, vals, ..Node::new() };
        self.push(strings, PrimitiveGroup { nodes: vec![node], ..PrimitiveGroup::new() });
    }

    pub(crate) fn way(&mut self, id: i64, nodes: &[i64], tags: &str) {
        let (strings, keys, vals) = string_table(tags);
        let way = Way { id: Some(id), refs: differences(nodes.iter().copied()), keys, vals, ..Way::new() };
        self.push(strings, PrimitiveGroup { ways: vec![way], ..PrimitiveGroup::new() });
    }

    pub(crate) fn relation(&mut self, id: i64, members: &[Member], tags: &str) {
        let (mut strings, keys, vals) = string_table(tags);
        let relation = Relation {
            id: Some(id),
            memids: differences(members.iter().map(|member| member.id)),
            types: members.iter().map(|member| member.kind.into()).collect(),
            roles_sid: (strings.len() as i32..).take(members.len()).collect(),
            keys,
            vals,
            ..Relation::new()
        };
        strings.extend(members.iter().map(|member| member.role.into()));
        self.push(strings, PrimitiveGroup { relations: vec![relation], ..PrimitiveGroup::new() });
    }

    pub(crate) fn bytes(&self) -> Vec<u8> {
        let blocks = self.blocks.iter().flat_map(|block| frame("OSMData", block));
        frame("OSMHeader", &self.header).into_iter().chain(blocks).collect()
    }

    fn push(&mut self, s: Vec<Vec<u8>>, group: PrimitiveGroup) {
        let stringtable = Some(StringTable { s, ..StringTable::new() }).into();
        self.blocks.push(PrimitiveBlock { stringtable, primitivegroup: vec![group], ..PrimitiveBlock::new() });
    }
}

/// The strings, and the positions of the keys and of the values among them.
fn string_table(tags: &str) -> (Vec<Vec<u8>>, Vec<u32>, Vec<u32>) {
    let tags = parse_tags(tags);
    let strings = [""].into_iter().chain(tags.iter().flat_map(|&(key, value)| [key, value])).map(Into::into).collect();
    let every_other = |first: u32| (first..).step_by(2).take(tags.len()).collect();
    (strings, every_other(1), every_other(2))
}

fn differences(ids: impl Iterator<Item = i64>) -> Vec<i64> {
    ids.scan(0, |last, id| Some(id - std::mem::replace(last, id))).collect()
}

fn frame(kind: &str, message: &impl Message) -> Vec<u8> {
    let raw = message.write_to_bytes().unwrap();
    let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(&raw).unwrap();
    let blob = Blob { raw_size: Some(raw.len() as i32), zlib_data: packer.finish().ok(), ..Blob::new() };
    let blob = blob.write_to_bytes().unwrap();
    let header = BlobHeader { type_: Some(kind.into()), datasize: Some(blob.len() as i32), ..BlobHeader::new() };
    let header = header.write_to_bytes().unwrap();
    [(header.len() as u32).to_be_bytes().to_vec(), header, blob].concat()
}
