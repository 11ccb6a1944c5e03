//! Heights on a grid of latitudes and longitudes.

use crate::network::parts::METRES_PER_DEGREE;
use crate::network::{Bounds, Point};

/// A gap in the data that is wider than this is no void but the end of the cover.
const MAX_VOID_M: f64 = 3000.0;

pub(crate) struct Grid {
    /// The centre of the north-west cell.
    pub(super) first: Point,
    /// To the next column east and the next row south.
    pub(super) step_deg: [f64; 2],
    pub(super) columns: usize,
    /// Row by row. NaN is a void.
    pub(super) heights_m: Vec<f32>,
}

/// A void for what no place on land has.
pub(super) fn height_or_void(height_m: f64) -> f32 {
    if (-500.0..9000.0).contains(&height_m) { height_m as f32 } else { f32::NAN }
}

impl Grid {
    pub(crate) fn cell_m(&self) -> f64 {
        self.step_deg[1] * METRES_PER_DEGREE
    }

    pub(crate) fn bounds(&self) -> Bounds {
        cell_bounds(self.first, self.step_deg, [self.columns, self.heights_m.len() / self.columns])
    }

    /// Bilinear between the cells around the point. Nothing outside the grid or in a void.
    pub(crate) fn height_m(&self, point: Point) -> Option<f64> {
        let [column, row] = self.position(point)?;
        let (east, south) = (column - column.floor(), row - row.floor());
        let corners = [
            (0, 0, (1.0 - east) * (1.0 - south)),
            (1, 0, east * (1.0 - south)),
            (0, 1, (1.0 - east) * south),
            (1, 1, east * south),
        ];
        let known = corners.iter().filter_map(|&(right, down, weight)| {
            Some((self.cell(column.floor() as isize + right, row.floor() as isize + down)?, weight))
        });
        weighted_mean(known, 0.2)
    }

    /// Guesses the height in a void from its rim, by inverse distance. Nothing unless there is data on opposite sides.
    pub(crate) fn fill_void_m(&self, point: Point) -> Option<f64> {
        let [column, row] = self.position(point)?.map(|position| position.round() as isize);
        let reach = (MAX_VOID_M / self.cell_m()).clamp(1.0, 300.0) as isize;
        let rim = |right: isize, down: isize| {
            (1..=reach)
                .find_map(|steps| Some((self.cell(column + steps * right, row + steps * down)?, 1.0 / steps as f64)))
        };
        let across =
            [(1, 0), (0, 1), (1, 1), (1, -1)].map(|(right, down)| Some([rim(right, down)?, rim(-right, -down)?]));
        weighted_mean(across.into_iter().flatten().flatten(), 0.0)
    }

    /// In columns and rows.
    fn position(&self, point: Point) -> Option<[f64; 2]> {
        let position =
            [(point.lon - self.first.lon) / self.step_deg[0], (self.first.lat - point.lat) / self.step_deg[1]];
        self.bounds().contains(point).then_some(position)
    }

    fn cell(&self, column: isize, row: isize) -> Option<f64> {
        let column = usize::try_from(column).ok().filter(|&column| column < self.columns)?;
        let height_m = *self.heights_m.get(usize::try_from(row).ok()? * self.columns + column)?;
        (!height_m.is_nan()).then_some(height_m.into())
    }
}

/// To the outer edges of the cells.
pub(super) fn cell_bounds(first: Point, [east, south]: [f64; 2], [columns, rows]: [usize; 2]) -> Bounds {
    let (west, north) = (first.lon - east / 2.0, first.lat + south / 2.0);
    Bounds { south: north - south * rows as f64, west, north, east: west + east * columns as f64 }
}

fn weighted_mean(values: impl Iterator<Item = (f64, f64)>, least_weight: f64) -> Option<f64> {
    let (sum, weights) =
        values.fold((0.0, 0.0), |(sum, weights), (value, weight)| (sum + value * weight, weights + weight));
    (weights > least_weight).then(|| sum / weights)
}
