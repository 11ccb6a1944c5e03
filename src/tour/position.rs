//! A GeoJSON position.

use serde::{Deserialize, Serialize};
use utoipa::openapi::RefOr;
use utoipa::openapi::schema::{ArrayBuilder, ObjectBuilder, Schema, Type};
use utoipa::{PartialSchema, ToSchema};

use super::rounded;
use crate::network::Point;

/// A place on earth, written `[lon, lat]` or `[lon, lat, metres]`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Vec<f64>", into = "Vec<f64>")]
#[non_exhaustive]
pub struct Position {
    /// Degrees east.
    pub lon: f64,
    /// Degrees north.
    pub lat: f64,
    /// Above sea level, where the terrain is known.
    pub height_m: Option<f64>,
}

impl Position {
    /// To the centimetre, which is as fine as OpenStreetMap is.
    pub(crate) fn new(point: Point, height_m: Option<f32>) -> Self {
        let height_m = height_m.map(|height_m| rounded(height_m.into(), 2));
        Self { lon: rounded(point.lon, 7), lat: rounded(point.lat, 7), height_m }
    }

    pub(crate) fn point(self) -> Point {
        Point { lat: self.lat, lon: self.lon }
    }
}

impl TryFrom<Vec<f64>> for Position {
    type Error = String;

    fn try_from(numbers: Vec<f64>) -> Result<Self, String> {
        match numbers[..] {
            [lon, lat] => Ok(Self { lon, lat, height_m: None }),
            [lon, lat, height_m] => Ok(Self { lon, lat, height_m: Some(height_m) }),
            _ => Err(format!("a position is [lon, lat] or [lon, lat, metres], not {} numbers", numbers.len())),
        }
    }
}

impl From<Position> for Vec<f64> {
    fn from(position: Position) -> Self {
        [position.lon, position.lat].into_iter().chain(position.height_m).collect()
    }
}

impl PartialSchema for Position {
    fn schema() -> RefOr<Schema> {
        ArrayBuilder::new()
            .description(Some("`[lon, lat]` or `[lon, lat, metres]`."))
            .items(ObjectBuilder::new().schema_type(Type::Number))
            .min_items(Some(2))
            .max_items(Some(3))
            .into()
    }
}

impl ToSchema for Position {}
