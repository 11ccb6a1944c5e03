//! Reads terrain files: SRTM `.hgt` and `.hgt.zip`, and GeoTIFF in latitude and longitude.

mod geotiff;
mod grid;
mod hgt;

use std::fs::File;
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};

pub(crate) use grid::Grid;

use crate::network::Bounds;

/// Why a terrain file is refused.
#[derive(Debug, thiserror::Error)]
pub(crate) enum TerrainError {
    #[error("cannot read the terrain: {0}")]
    Read(#[from] io::Error),
    #[error("the terrain file is damaged ({0})")]
    Damaged(String),
    #[error("the terrain file has {0}; convert it with `gdalwarp -t_srs EPSG:4326 -co COMPRESS=DEFLATE`")]
    Unsupported(String),
    #[error("an SRTM file must be named after its south-west corner, like N47E009.hgt")]
    Unplaced,
    #[error("found no terrain here; veloop reads .hgt, .hgt.zip and GeoTIFF (.tif) files")]
    NotTerrain,
}

#[derive(Clone, Copy)]
enum Format {
    Hgt,
    ZippedHgt,
    GeoTiff,
}

fn format_of(path: &Path) -> Option<Format> {
    let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
    match name.rsplit_once('.')?.1 {
        "hgt" => Some(Format::Hgt),
        "zip" if name.contains(".hgt") || hgt::bounds(&name).is_some() => Some(Format::ZippedHgt),
        "tif" | "tiff" => Some(Format::GeoTiff),
        _ => None,
    }
}

/// The file itself, or the terrain files in the folder, by name.
pub(crate) fn files(path: &Path) -> Result<Vec<PathBuf>, TerrainError> {
    let mut files = vec![path.to_owned()];
    if path.metadata()?.is_dir() {
        files = path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?;
        // macOS leaves a hidden companion beside each file on a foreign disk.
        files.retain(|file| file.file_name().is_some_and(|name| !name.as_encoded_bytes().starts_with(b".")));
    }
    files.retain(|file| format_of(file).is_some());
    files.sort();
    if files.is_empty() { Err(TerrainError::NotTerrain) } else { Ok(files) }
}

/// Reads the part of a file that `needed` picks from what it covers. Nothing if that is nothing.
pub(crate) fn read(path: &Path, needed: impl Fn(Bounds) -> Option<Bounds>) -> Result<Option<Grid>, TerrainError> {
    let open = || File::open(path).map(BufReader::new);
    let read_hgt = match format_of(path).ok_or(TerrainError::NotTerrain)? {
        Format::GeoTiff => return geotiff::read(open()?, needed),
        Format::Hgt => hgt::read,
        Format::ZippedHgt => hgt::read_zipped,
    };
    let bounds =
        path.file_name().and_then(|name| hgt::bounds(&name.to_string_lossy())).ok_or(TerrainError::Unplaced)?;
    needed(bounds).map(|_| read_hgt(open()?, bounds)).transpose()
}
