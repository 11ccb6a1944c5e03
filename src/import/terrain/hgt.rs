//! SRTM tiles: a square degree of big-endian 16-bit heights, placed by the file's name.

use std::io::{Read, Seek};

use super::TerrainError;
use super::grid::{Grid, height_or_void};
use crate::network::{Bounds, Point};

/// For 3 and for 1 arc second.
const SIDES: [usize; 2] = [1201, 3601];
const VOID: i16 = i16::MIN;

/// From a name that begins like `N47E009`.
pub(super) fn bounds(name: &str) -> Option<Bounds> {
    let degrees = |text: &str, [positive, negative]: [&str; 2]| {
        let (hemisphere, digits) = text.split_at_checked(1)?;
        let sign =
            [(positive, 1.0), (negative, -1.0)].into_iter().find(|side| side.0.eq_ignore_ascii_case(hemisphere))?.1;
        Some(sign * f64::from(digits.parse::<u8>().ok()?))
    };
    let (south, west) = (degrees(name.get(..3)?, ["N", "S"])?, degrees(name.get(3..7)?, ["E", "W"])?);
    (south.abs() <= 90.0 && west.abs() <= 180.0).then_some(Bounds { south, west, north: south + 1.0, east: west + 1.0 })
}

pub(super) fn read(file: impl Read, bounds: Bounds) -> Result<Grid, TerrainError> {
    let mut bytes = Vec::new();
    let largest = 2 * SIDES[1] * SIDES[1];
    file.take(largest as u64 + 1).read_to_end(&mut bytes)?;
    let side = SIDES.into_iter().find(|side| 2 * side * side == bytes.len());
    let side = side.ok_or_else(|| TerrainError::Damaged("not 1201 or 3601 heights square".into()))?;
    let numbers = bytes.as_chunks().0.iter().map(|&pair| i16::from_be_bytes(pair));
    let heights_m: Vec<_> = numbers.clone().map(|number| height_or_void(number.into())).collect();
    // Some tiles have the depths of the sea, but nothing is higher than the mountains.
    let impossible =
        numbers.zip(&heights_m).filter(|&(number, height_m)| height_m.is_nan() && number != VOID && number > 0);
    if impossible.count() > heights_m.len() / 100 {
        return Err(TerrainError::Damaged("its numbers are not heights".into()));
    }
    let first = Point { lat: bounds.north, lon: bounds.west };
    Ok(Grid { first, step_deg: [1.0 / (side - 1) as f64; 2], columns: side, heights_m })
}

pub(super) fn read_zipped(file: impl Read + Seek, bounds: Bounds) -> Result<Grid, TerrainError> {
    let damaged = |error: &dyn std::error::Error| TerrainError::Damaged(error.to_string());
    let mut archive = zip::ZipArchive::new(file).map_err(|error| damaged(&error))?;
    let is_tile = |name: &str| name.to_ascii_lowercase().ends_with(".hgt") && !name.starts_with("__MACOSX");
    let tile = archive.file_names().position(|name| name.is_ok_and(|name| is_tile(&name)));
    let tile = tile.ok_or_else(|| TerrainError::Damaged("the archive holds no .hgt file".into()))?;
    read(archive.by_index(tile).map_err(|error| damaged(&error))?, bounds).map_err(|error| match error {
        TerrainError::Read(error) => damaged(&error),
        other => other,
    })
}
