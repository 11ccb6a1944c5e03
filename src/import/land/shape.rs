//! Polygons and lines that tell quickly what is in or near them.

use super::rings::{Chain, first, signed_area_m2};
use crate::network::parts::{BoxTree, Coord, Rect, nearest_on_segment};
use crate::network::{Plane, Point};

/// The tree has a box for each run of this many segments.
const RUN: usize = 8;

pub(crate) struct Shape {
    /// A line; or an outline, anticlockwise, and its holes, clockwise.
    pub rings: Vec<Chain>,
    pub is_area: bool,
    /// Within the outline.
    pub area_m2: f64,
    pub bounds: Rect,
    /// The ring and the first point of each run.
    runs: Vec<(u32, u32)>,
    run_boxes: BoxTree,
}

impl Shape {
    pub(super) fn line(line: Chain) -> Self {
        Self::new(vec![line], false)
    }

    /// A polygon for each outline, in order. A hole goes to the smallest outline around it.
    pub(super) fn polygons(outlines: Vec<Chain>, holes: Vec<Chain>) -> Vec<Self> {
        let plain: Vec<_> = outlines.into_iter().map(|ring| Self::new(vec![oriented(ring, true)], true)).collect();
        if holes.is_empty() {
            return plain;
        }
        let mut holes_of = vec![Vec::new(); plain.len()];
        for hole in holes {
            // A hole may touch its outline, so one point does not decide.
            let (probes, area_m2) = ([first(&hole), hole[hole.len() / 2]], signed_area_m2(&hole).abs());
            let is_around = |shape: &Self| shape.area_m2 > area_m2 && probes.iter().any(|&probe| shape.contains(probe));
            let around = plain.iter().enumerate().filter(|(_, shape)| is_around(shape));
            if let Some((index, _)) = around.min_by(|a, b| a.1.area_m2.total_cmp(&b.1.area_m2)) {
                holes_of[index].push(oriented(hole, false));
            }
        }
        plain.into_iter().zip(holes_of).map(|(shape, holes)| Self::new([shape.rings, holes].concat(), true)).collect()
    }

    fn new(rings: Vec<Chain>, is_area: bool) -> Self {
        let starts =
            |(index, ring): (u32, &Chain)| (0..ring.len() as u32 - 1).step_by(RUN).map(move |start| (index, start));
        let runs: Vec<_> = (0..).zip(&rings).flat_map(starts).collect();
        let run_boxes = BoxTree::new(runs.iter().map(|&run| Rect::around(points_of(&rings, run).iter().copied())));
        let area_m2 = if is_area { signed_area_m2(&rings[0]) } else { 0.0 };
        Self { is_area, area_m2, bounds: Rect::union(run_boxes.items().iter().copied()), runs, run_boxes, rings }
    }

    /// By the parity of the crossings of a ray to the east.
    pub(crate) fn contains(&self, point: Coord) -> bool {
        if !self.is_area || !self.bounds.intersects(&Rect::around([point])) {
            return false;
        }
        let crosses = |&&[a, b]: &&[Coord; 2]| {
            let [(ax, ay), (bx, by)] = [a, b]
                .map(|end| (i128::from(end.lon) - i128::from(point.lon), i128::from(end.lat) - i128::from(point.lat)));
            (ay > 0) != (by > 0) && (ax * by > bx * ay) == (by > 0)
        };
        self.segments_in(Rect { min: point, max: Coord { lon: i32::MAX, ..point } }).filter(crosses).count() % 2 == 1
    }

    /// Whether a ring passes within `reach_m` of the point.
    pub(crate) fn passes(&self, point: Point, reach_m: f64) -> bool {
        let plane = Plane::around(point);
        let surroundings = Rect::around([-reach_m, reach_m].map(|shift_m| plane.unproject([shift_m; 2]).into()));
        self.bounds.intersects(&surroundings)
            && self.segments_in(surroundings).any(|ends| {
                let [from, to] = ends.map(|end| plane.project(end.point()));
                nearest_on_segment([0.0; 2], from, to).1 <= reach_m
            })
    }

    fn segments_in(&self, area: Rect) -> impl Iterator<Item = &[Coord; 2]> {
        self.run_boxes.search(area).flat_map(|run| points_of(&self.rings, self.runs[run]).array_windows())
    }
}

fn points_of(rings: &[Chain], (ring, start): (u32, u32)) -> &[Coord] {
    let rest = &rings[ring as usize][start as usize..];
    &rest[..rest.len().min(RUN + 1)]
}

fn oriented(mut ring: Chain, is_anticlockwise: bool) -> Chain {
    if (signed_area_m2(&ring) > 0.0) != is_anticlockwise {
        ring.reverse();
    }
    ring
}
