//! The flags that `serve` and `plan` share, and the planner that they lead to.

use std::path::PathBuf;

use super::Result;
use super::config::{Config, FILE_VARIABLE};
use crate::import;
use crate::network::Network;
use crate::planner::Planner;
use crate::profile::Profiles;

#[derive(clap::Args)]
#[command(next_help_heading = "Map and settings")]
pub(super) struct MapArgs {
    /// An OpenStreetMap extract (.osm.pbf) to import at start [default: the demo map of Liechtenstein]
    #[arg(long, value_name = "FILE", conflicts_with = "graph")]
    osm: Option<PathBuf>,
    /// A network file made by `veloop import`
    #[arg(long, value_name = "FILE")]
    graph: Option<PathBuf>,
    /// Terrain for the import: an SRTM .hgt or .hgt.zip file, a GeoTIFF, or a folder of them
    #[arg(long, value_name = "PATH")]
    elevation: Option<PathBuf>,
    /// A TOML file of settings. VELOOP_* variables beat it, and flags beat both [env: VELOOP_CONFIG]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
}

impl MapArgs {
    /// The config file and the environment, with these flags on top.
    pub(super) fn into_config(self) -> Result<Config> {
        let mut config = Config::load(self.config.or_else(|| path_variable(FILE_VARIABLE)).as_deref())?;
        config.make_way_for_map(self.osm.is_some(), self.graph.is_some());
        config.osm = self.osm.or(config.osm);
        config.graph = self.graph.or(config.graph);
        config.elevation = self.elevation.or(config.elevation);
        Ok(config)
    }
}

/// The path in an environment variable, unless that is empty.
pub(super) fn path_variable(name: &str) -> Option<PathBuf> {
    std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// Reads the profiles first, since a fault in them should not cost an import.
pub(super) fn load_planner(config: &Config, show_progress: bool) -> Result<Planner> {
    let profiles = match &config.profiles {
        Some(folder) => Profiles::with_folder(folder)?,
        None => Profiles::built_in(),
    };
    Ok(Planner::new(load_network(config, show_progress)?, profiles, config.limits.clone()))
}

fn load_network(config: &Config, show_progress: bool) -> Result<Network> {
    let options = import::Options { elevation: config.elevation.clone(), show_progress };
    Ok(match (&config.osm, &config.graph) {
        (Some(_), Some(_)) => return Err("both osm and graph are set; give one map".into()),
        (None, Some(_)) if options.elevation.is_some() => {
            return Err("a network file has its terrain built in; give the elevation to `veloop import`".into());
        }
        (None, Some(graph)) => Network::open(graph)?,
        (Some(osm), None) => import::from_file(osm, &options)?,
        (None, None) => import::demo(&options)?,
    })
}
