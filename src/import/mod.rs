//! Makes a [`Network`] from an OpenStreetMap extract and terrain files.
//!
//! The same input gives the same network, byte for byte, on any number of threads.

mod assemble;
mod error;
mod extract;
mod pbf;
mod progress;
mod restrictions;
mod roads;
mod rules;
#[cfg(test)]
pub(crate) mod sketch;
mod turns;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use error::Fault;
pub use error::ImportError;
use extract::Extract;
use progress::Progress;
use restrictions::Movement;
use roads::Graph;
use turns::Turns;

use crate::network::Network;

/// © OpenStreetMap contributors, ODbL 1.0.
const DEMO: &[u8] = include_bytes!("../../data/liechtenstein-2013-08-03.osm.pbf");

/// How to import.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// A terrain file (`.hgt`, `.hgt.zip` or GeoTIFF) or a folder of them.
    pub elevation: Option<PathBuf>,
    /// Whether to report on standard error how far the import is.
    pub show_progress: bool,
}

/// Imports an `.osm.pbf` file.
pub fn from_file(osm: &Path, options: &Options) -> Result<Network, ImportError> {
    let bytes = load(osm).map_err(|error| Fault::Read(error).in_file(osm))?;
    import(bytes, osm, options)
}

/// Imports the demo map of Liechtenstein that is built into the program.
pub fn demo(options: &Options) -> Result<Network, ImportError> {
    import(DEMO, Path::new("the demo map"), options)
}

/// Reads no more than the start of a file that is no extract, however large it is.
fn load(path: &Path) -> std::io::Result<Vec<u8>> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    file.by_ref().take(pbf::SIGNATURE_BYTES as u64).read_to_end(&mut bytes)?;
    if pbf::check_signature(&bytes).is_ok() {
        file.read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

fn import(file: impl AsRef<[u8]>, name: &Path, options: &Options) -> Result<Network, ImportError> {
    let progress = Progress::new(options.show_progress);
    let extract = Extract::read(file.as_ref(), &progress).map_err(|fault| fault.in_file(name))?;
    drop(file);

    progress.begin("Building roads", 0);
    let movements = Movement::all(&extract);
    let mut graph = Graph::build(&extract, &Movement::turning_points(&movements));
    if graph.roads.is_empty() {
        return Err(Fault::NoRoads.in_file(name));
    }
    let turns = Turns::ban(&restrictions::forbidden_sequences(&movements, &graph), &mut graph);
    Network::new(assemble::assemble(graph, turns, extract.data_time_s))
        .map_err(|table| Fault::Implausible(table).in_file(name))
}
