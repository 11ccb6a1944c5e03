//! Reads the OpenStreetMap PBF format through osmpbfreader's message types.
//!
//! The framing and the walk over a block are ours: the library's own panic on damaged files and copy every tag.

mod block;
mod tags;
#[cfg(test)]
pub(crate) mod writer;

use std::io::Read;

use osmpbfreader::fileformat::{Blob, BlobHeader};
use osmpbfreader::osmformat::{HeaderBlock, PrimitiveBlock};
use protobuf::Message;

pub(crate) use block::{Block, Member, MemberKind};
pub(crate) use tags::Tags;

/// The limits of the format's specification.
const MAX_HEADER_BYTES: usize = 64 << 10;
const MAX_BLOB_BYTES: usize = 32 << 20;
pub(crate) const SIGNATURE_BYTES: usize = 256;

/// Why a file is not a readable extract.
#[derive(Debug, thiserror::Error)]
pub(crate) enum PbfError {
    #[error("the file is empty")]
    Empty,
    #[error("this is {0}; veloop reads OpenStreetMap extracts in the .osm.pbf format")]
    Foreign(&'static str),
    #[error("the file is truncated; download it again")]
    Truncated,
    #[error("the file is damaged ({0}); download it again")]
    Damaged(&'static str),
    #[error("the file uses {0}, which veloop does not read; convert it to a plain .osm.pbf with osmium")]
    Unsupported(String),
}

/// A file whose framing is whole.
pub(crate) struct Pbf<'a> {
    /// When the data was taken from the database, in seconds since 1970, if the header tells.
    pub data_time_s: Option<i64>,
    pub blocks: Vec<PackedBlock<'a>>,
}

/// A few thousand objects, not yet decoded.
#[derive(Clone, Copy)]
pub(crate) struct PackedBlock<'a>(&'a [u8]);

impl<'a> Pbf<'a> {
    pub(crate) fn new(mut file: &'a [u8]) -> Result<Self, PbfError> {
        check_signature(file)?;
        let mut pbf = Self { data_time_s: None, blocks: Vec::new() };
        while !file.is_empty() {
            let (header, blob) = take_frame(&mut file)?;
            match header.type_() {
                "OSMHeader" => pbf.data_time_s = pbf.data_time_s.or(read_header(blob)?),
                "OSMData" => pbf.blocks.push(PackedBlock(blob)),
                // The format lets readers skip these, but so we would skip data whose label is damaged.
                _ => return Err(PbfError::Damaged("a block of unknown type")),
            }
        }
        Ok(pbf)
    }
}

impl PackedBlock<'_> {
    pub(crate) fn read<T>(self, read: impl FnOnce(&Block) -> Result<T, PbfError>) -> Result<T, PbfError> {
        read(&Block::new(&unpack::<PrimitiveBlock>(self.0)?))
    }
}

/// Tells from the first [`SIGNATURE_BYTES`] what else the file is.
pub(crate) fn check_signature(file: &[u8]) -> Result<(), PbfError> {
    let start = &file[..file.len().min(SIGNATURE_BYTES)];
    let contains = |text: &[u8]| start.windows(text.len()).any(|window| window == text);
    Err(match start {
        [] => PbfError::Empty,
        [0, 0, ..] if contains(b"OSMHeader") => return Ok(()),
        [0, 0, ..] if file.len() < 16 => PbfError::Truncated,
        [b'V', b'E', b'L', b'O', b'O', b'P', ..] => PbfError::Foreign("a network file, to be opened with --graph"),
        [0x1f, 0x8b, ..] | [b'B', b'Z', b'h', ..] | [b'P', b'K', ..] => PbfError::Foreign("a compressed archive"),
        _ if contains(b"<osm") => PbfError::Foreign("OpenStreetMap XML, which `osmium cat` converts"),
        _ if contains(b"<html") || contains(b"<!DOCTYPE") => PbfError::Foreign("a web page"),
        _ => PbfError::Foreign("not an OpenStreetMap file"),
    })
}

fn take_frame<'a>(file: &mut &'a [u8]) -> Result<(BlobHeader, &'a [u8]), PbfError> {
    let mut take = |length: usize, limit: usize| match length > limit {
        true => Err(PbfError::Damaged("an impossible block size")),
        false => file.split_off(..length).ok_or(PbfError::Truncated),
    };
    let length = take(4, 4)?.iter().fold(0, |length, &byte| length << 8 | usize::from(byte));
    let header = BlobHeader::parse_from_bytes(take(length, MAX_HEADER_BYTES)?)
        .map_err(|_| PbfError::Damaged("an unreadable block header"))?;
    let blob = take(header.datasize().try_into().unwrap_or(usize::MAX), MAX_BLOB_BYTES)?;
    Ok((header, blob))
}

/// Checks that we can read the file's features, and returns the time of its data.
fn read_header(blob: &[u8]) -> Result<Option<i64>, PbfError> {
    let header: HeaderBlock = unpack(blob)?;
    let unknown =
        header.required_features.iter().find(|name| !matches!(name.as_str(), "OsmSchema-V0.6" | "DenseNodes"));
    match unknown.or(header.optional_features.iter().find(|name| *name == "LocationsOnWays")) {
        Some(name) => Err(PbfError::Unsupported(format!("the feature {name:.40?}"))),
        None => Ok(header.osmosis_replication_timestamp.filter(|&seconds| seconds > 0)),
    }
}

fn unpack<T: Message>(blob: &[u8]) -> Result<T, PbfError> {
    let unreadable = |_| PbfError::Damaged("an unreadable block");
    let blob = Blob::parse_from_bytes(blob).map_err(unreadable)?;
    let bytes = match (blob.raw, blob.zlib_data) {
        (Some(raw), _) => raw,
        (_, Some(packed)) => inflate(&packed, blob.raw_size)?,
        _ => return Err(PbfError::Unsupported("a compression other than zlib".into())),
    };
    T::parse_from_bytes(&bytes).map_err(unreadable)
}

fn inflate(packed: &[u8], stated_size: Option<i32>) -> Result<Vec<u8>, PbfError> {
    let mut bytes = Vec::with_capacity(MAX_BLOB_BYTES.min(stated_size.unwrap_or(0).unsigned_abs() as usize));
    match flate2::bufread::ZlibDecoder::new(packed).take(MAX_BLOB_BYTES as u64 + 1).read_to_end(&mut bytes) {
        Ok(size) if size <= MAX_BLOB_BYTES && stated_size.is_none_or(|stated| stated == size as i32) => Ok(bytes),
        _ => Err(PbfError::Damaged("a block does not decompress")),
    }
}
