//! `veloop import`.

use std::path::PathBuf;
use std::time::Instant;

use super::map::path_variable;
use super::output::check_destination;
use super::{Result, logging, say};
use crate::import;

#[derive(clap::Args)]
pub(super) struct Args {
    /// An OpenStreetMap extract (.osm.pbf)
    file: PathBuf,
    /// The network file to write. An earlier one is replaced only once the new one is complete
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    /// Terrain: an SRTM .hgt or .hgt.zip file, a GeoTIFF, or a folder of them [env: VELOOP_ELEVATION]
    #[arg(long, value_name = "PATH")]
    elevation: Option<PathBuf>,
}

pub(super) fn run(args: Args) -> Result<()> {
    logging::show_warnings()?;
    let began = Instant::now();
    let elevation = args.elevation.or_else(|| path_variable("VELOOP_ELEVATION"));
    check_destination(&args.output, [&args.file].into_iter().chain(&elevation))?;
    let network = import::from_file(&args.file, &import::Options { elevation, show_progress: true })?;
    network.save(&args.output)?;
    say(&format!(
        "wrote {}: {} roads and {} junctions, {} terrain, in {:.1} s",
        args.output.display(),
        network.road_count(),
        network.junction_count(),
        if network.has_terrain() { "with" } else { "without" },
        began.elapsed().as_secs_f64(),
    ));
    Ok(())
}
