//! GeoTIFF files with one band of heights on a grid of latitudes and longitudes.

use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;

use tiff::decoder::{Decoder, DecodingResult};
use tiff::tags::Tag;
use tiff::{ColorType, TiffError};

use super::TerrainError;
use super::grid::{Grid, cell_bounds, height_or_void};
use crate::network::{Bounds, Point};

// Keys and values of the GeoTIFF standard.
const MODEL_TYPE: u16 = 1024;
const GEOGRAPHIC: u16 = 2;
const RASTER_TYPE: u16 = 1025;
const PIXEL_IS_POINT: u16 = 2;
const ANGULAR_UNIT: u16 = 2054;
const DEGREE: u16 = 9102;
const PROJECTED_SYSTEM: u16 = 3072;
const VERTICAL_UNIT: u16 = 4099;
const FOOT: u16 = 9002;
const SURVEY_FOOT: u16 = 9003;
const GDAL_METADATA: Tag = Tag::Unknown(42112);

/// Two gigabytes of heights.
const MAX_CELLS: usize = 1 << 29;
/// No compression packs more cells into a byte, so a file that claims to is damaged.
const MAX_CELLS_PER_BYTE: u64 = 4000;

impl From<TiffError> for TerrainError {
    fn from(error: TiffError) -> Self {
        match error {
            TiffError::UnsupportedError(feature) => {
                Self::Unsupported(format!("an encoding that veloop lacks ({feature})"))
            }
            other => Self::Damaged(other.to_string()),
        }
    }
}

/// Decodes only the strips or tiles that hold the part that `needed` picks.
pub(super) fn read(
    mut file: impl Read + Seek,
    needed: impl Fn(Bounds) -> Option<Bounds>,
) -> Result<Option<Grid>, TerrainError> {
    let file_bytes = file.seek(SeekFrom::End(0))?;
    file.rewind()?;
    let mut decoder = Decoder::new(file)?;
    let layout = Layout::read(&mut decoder)?;
    let Some(window) = needed(cell_bounds(layout.first, layout.step_deg, layout.size)).map(|area| layout.window(area))
    else {
        return Ok(None);
    };
    match window[0].len().saturating_mul(window[1].len()) {
        0 => Ok(None),
        cells if cells as u64 / MAX_CELLS_PER_BYTE > file_bytes => {
            Err(TerrainError::Damaged("too short for its size".into()))
        }
        cells if cells > MAX_CELLS => {
            Err(TerrainError::Unsupported("too many cells (split it, or resample it to 10 m)".into()))
        }
        _ => layout.grid(&mut decoder, window).map(Some),
    }
}

/// Where a file's cells lie and what their numbers mean.
struct Layout {
    first: Point,
    step_deg: [f64; 2],
    /// Columns and rows.
    size: [usize; 2],
    void: Option<f64>,
    metres_per_unit: f64,
    zero_m: f64,
}

impl Layout {
    fn read(decoder: &mut Decoder<impl Read + Seek>) -> Result<Self, TerrainError> {
        let keys: Vec<u16> = decoder.find_tag_unsigned_vec(Tag::GeoKeyDirectoryTag)?.unwrap_or_default();
        let key = |wanted| {
            keys.as_chunks().0.iter().skip(1).find(|[id, at, _, _]| *id == wanted && *at == 0).map(|entry| entry[3])
        };
        let unsupported = |what: &str| Err(TerrainError::Unsupported(what.into()));
        match (key(MODEL_TYPE), key(PROJECTED_SYSTEM), key(ANGULAR_UNIT).unwrap_or(DEGREE)) {
            (Some(GEOGRAPHIC), _, DEGREE) => {}
            (_, Some(system), _) => return unsupported(&format!("an unsupported projection (EPSG:{system})")),
            (None, ..) => return unsupported("no coordinate system"),
            _ => return unsupported("an unsupported projection"),
        }
        if !matches!(decoder.colortype()?, ColorType::Gray(16 | 32 | 64)) {
            return unsupported("a picture in it, not one band of heights");
        }
        let (corner, step_deg) = placement(decoder)?;
        let inset = if key(RASTER_TYPE) == Some(PIXEL_IS_POINT) { 0.0 } else { 0.5 };
        let first = Point { lat: corner.lat - inset * step_deg[1], lon: corner.lon + inset * step_deg[0] };
        let is_on_earth = first.lat.abs() <= 91.0 && first.lon.abs() <= 360.0;
        if !is_on_earth || !step_deg.iter().all(|step| (1e-7..=1.0).contains(step)) {
            return unsupported("a grid that is not in degrees with north at the top");
        }
        let (columns, rows) = decoder.dimensions()?;
        let void = decoder.get_tag_ascii_string(Tag::GdalNodata).ok().and_then(|text| text.trim().parse().ok());
        let metadata = decoder.get_tag_ascii_string(GDAL_METADATA).unwrap_or_default();
        let unit_m = if matches!(key(VERTICAL_UNIT), Some(FOOT | SURVEY_FOOT)) { 0.3048 } else { 1.0 };
        let metres_per_unit = unit_m * gdal_number(&metadata, "scale").unwrap_or(1.0);
        let zero_m = unit_m * gdal_number(&metadata, "offset").unwrap_or(0.0);
        Ok(Self { first, step_deg, size: [columns as usize, rows as usize], void, metres_per_unit, zero_m })
    }

    /// The columns and rows that cover an area.
    fn window(&self, area: Bounds) -> [Range<usize>; 2] {
        let spans = [
            [area.west - self.first.lon, area.east - self.first.lon],
            [self.first.lat - area.north, self.first.lat - area.south],
        ];
        [0, 1].map(|axis| {
            let [from, to] = spans[axis].map(|degrees| (degrees / self.step_deg[axis]) as usize);
            from..to.saturating_add(2).min(self.size[axis])
        })
    }

    fn grid(
        &self,
        decoder: &mut Decoder<impl Read + Seek>,
        [columns, rows]: [Range<usize>; 2],
    ) -> Result<Grid, TerrainError> {
        let (width, height) = decoder.chunk_dimensions();
        let (width, height) = ((width as usize).max(1), (height as usize).max(1));
        let mut heights_m = vec![f32::NAN; columns.len() * rows.len()];
        for down in rows.start / height..rows.end.div_ceil(height) {
            for across in columns.start / width..columns.end.div_ceil(width) {
                let chunk = (down * self.size[0].div_ceil(width) + across) as u32;
                let values = self.heights_m(decoder.read_chunk(chunk)?);
                let lines = values.chunks((decoder.chunk_data_dimensions(chunk).0 as usize).max(1));
                for (row, line) in (down * height..).zip(lines).filter(|(row, _)| rows.contains(row)) {
                    for (column, &value) in (across * width..).zip(line).filter(|(column, _)| columns.contains(column))
                    {
                        heights_m[(row - rows.start) * columns.len() + column - columns.start] = value;
                    }
                }
            }
        }
        let lat = self.first.lat - rows.start as f64 * self.step_deg[1];
        let lon = self.first.lon + columns.start as f64 * self.step_deg[0];
        Ok(Grid { first: Point { lat, lon }, step_deg: self.step_deg, columns: columns.len(), heights_m })
    }

    fn heights_m(&self, numbers: DecodingResult) -> Vec<f32> {
        let height_m = |number: f64| match self.void {
            Some(void) if number as f32 == void as f32 => f32::NAN,
            _ => height_or_void(self.zero_m + number * self.metres_per_unit),
        };
        macro_rules! convert {
            ($($kind:ident),*) => {
                match numbers {
                    $(DecodingResult::$kind(numbers) => numbers.into_iter().map(|number| height_m(number as f64)).collect(),)*
                    DecodingResult::F16(numbers) => numbers.into_iter().map(|number| height_m(number.into())).collect(),
                    DecodingResult::F64(numbers) => numbers.into_iter().map(height_m).collect(),
                }
            };
        }
        convert!(U8, U16, U32, U64, I8, I16, I32, I64, F32)
    }
}

/// The position of pixel 0, 0 and the steps east and south.
fn placement(decoder: &mut Decoder<impl Read + Seek>) -> Result<(Point, [f64; 2]), TerrainError> {
    let [scale, tie, matrix] = [Tag::ModelPixelScaleTag, Tag::ModelTiepointTag, Tag::ModelTransformationTag]
        .map(|tag| decoder.get_tag_f64_vec(tag).unwrap_or_default());
    match (&scale[..], &tie[..], &matrix[..]) {
        (&[east, south, ..], &[column, row, _, lon, lat, ..], _) => {
            Ok((Point { lat: lat + row * south, lon: lon - column * east }, [east, south]))
        }
        (_, _, &[east, 0.0, _, lon, 0.0, north, _, lat, ..]) => Ok((Point { lat, lon }, [east, -north])),
        _ => Err(TerrainError::Unsupported("a rotated grid or none".into())),
    }
}

/// From an element like `<Item name="SCALE" sample="0" role="scale">0.1</Item>`.
fn gdal_number(metadata: &str, role: &str) -> Option<f64> {
    let (_, rest) = metadata.split_once(&format!("role=\"{role}\""))?;
    rest.split(['>', '<']).nth(1)?.trim().parse().ok()
}
