//! What each fuzz target does with its bytes.
//!
//! The parsers are included by path: depending on veloop would build the solver and the server for nothing.

#![allow(dead_code, unused_imports)]

#[path = "../../src/import/mod.rs"]
mod import;
#[path = "../../src/network/mod.rs"]
mod network;
#[path = "../../src/network/read_whole.rs"]
mod read_whole;
#[path = "../../src/import/terrain/mod.rs"]
mod terrain;
#[path = "../../src/text.rs"]
mod text;

#[path = "../../src/rtpp"]
mod rtpp {
    pub mod format;
    mod instance;
    mod validate;

    pub use instance::*;
    pub use validate::InvalidInstance;
}

use std::io::Write;

use network::*;
use tempfile::NamedTempFile;

/// The length and the checksum are set right, so that the fuzzer gets at the contents.
pub fn network_file(bytes: &[u8]) {
    let mut bytes = bytes.to_vec();
    if let Some(body) = bytes.get(32..) {
        let checksum_and_length =
            [&crc32fast::hash(body).to_le_bytes()[..], &(bytes.len() as u64).to_le_bytes()].concat();
        bytes[12..24].copy_from_slice(&checksum_and_length);
    }
    if let Ok(network) = Network::open(file("map", ".veloop", &bytes).path()) {
        network.read_whole(&mut String::new()).unwrap();
    }
}

/// The framing and then the whole import. The seed is not compressed, so that the fuzzer gets at the objects.
pub fn extract(bytes: &[u8]) {
    if let Ok(network) = import::from_file(file("map", ".osm.pbf", bytes).path(), &import::Options::default()) {
        network.read_whole(&mut String::new()).unwrap();
    }
}

pub fn terrain(bytes: &[u8]) {
    let file = file("N47E009", if bytes.starts_with(b"PK") { ".hgt.zip" } else { ".tif" }, bytes);
    if let Ok(Some(grid)) = terrain::read(file.path(), |cover| Some(Bounds::around(cover.centre(), 500.0))) {
        let bounds = grid.bounds();
        for point in [
            bounds.centre(),
            Point { lat: bounds.south, lon: bounds.east },
            Point { lat: bounds.north, lon: bounds.west },
        ] {
            assert!(grid.height_m(point).or(grid.fill_void_m(point)).is_none_or(f64::is_finite));
        }
    }
}

pub fn instance(bytes: &[u8]) {
    if let Ok(Ok(document)) = text::decode(bytes).map(|text| rtpp::format::parse(&text, None, &Default::default())) {
        document.instance.validate().unwrap();
    }
}

fn file(prefix: &str, suffix: &str, bytes: &[u8]) -> NamedTempFile {
    let mut file = tempfile::Builder::new().prefix(prefix).suffix(suffix).tempfile().unwrap();
    file.write_all(bytes).unwrap();
    file
}
