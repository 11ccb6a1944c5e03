//! Cuts lines and polygons to a tile, and drops the points that nobody would see.

use geo::{Coord, LineString, Simplify};

use super::address::{EXTENT, MARGIN};

pub(super) type Path = Vec<Coord>;

/// How far a point lies within each side of the tile and its margin.
const SIDES: [fn(Coord) -> f64; 4] =
    [|at| at.x + MARGIN, |at| at.y + MARGIN, |at| EXTENT + MARGIN - at.x, |at| EXTENT + MARGIN - at.y];

/// The pieces of a line that the tile shows.
pub(super) fn visible_pieces(line: Path, tolerance: f64) -> impl Iterator<Item = Path> {
    let mut pieces = vec![line];
    for depth in SIDES {
        if pieces.iter().flatten().any(|&at| depth(at) < 0.0) {
            pieces = pieces.iter().flat_map(|piece| cut(piece, depth)).collect();
        }
    }
    pieces.into_iter().map(move |piece| thinned(piece, tolerance)).filter(|piece| piece.len() >= 2)
}

/// What the tile shows of a closed ring, without the closing point. This is Sutherland and Hodgman's algorithm.
///
/// Vector tiles tell an outline from a hole by its direction, so a sliver that thinning turns over is dropped.
pub(super) fn visible_ring(mut ring: Path, tolerance: f64, is_hole: bool) -> Option<Path> {
    for depth in SIDES {
        if ring.iter().any(|&at| depth(at) < 0.0) {
            ring = cut(&ring, depth).concat();
            ring.push(*ring.first()?);
        }
    }
    let mut ring = thinned(ring, tolerance);
    let area = signed_area(&ring);
    ring.pop();
    (if is_hole { area < 0.0 } else { area > 0.0 }).then_some(ring)
}

/// Positive for a closed ring that runs clockwise on the screen.
pub(super) fn signed_area(ring: &[Coord]) -> f64 {
    ring.array_windows().map(|[a, b]| a.x * b.y - b.x * a.y).sum::<f64>() / 2.0
}

/// The runs of a path on the inner side of one edge.
fn cut(path: &[Coord], depth: fn(Coord) -> f64) -> Vec<Path> {
    let mut runs: Vec<Path> = Vec::new();
    runs.extend(path.first().filter(|&&first| depth(first) >= 0.0).map(|&first| vec![first]));
    for &[from, to] in path.array_windows() {
        let crossing = || from + (to - from) * (depth(from) / (depth(from) - depth(to)));
        match (depth(from) >= 0.0, depth(to) >= 0.0, runs.last_mut()) {
            (true, true, Some(run)) => run.push(to),
            (true, false, Some(run)) => run.push(crossing()),
            (false, true, _) => runs.push(vec![crossing(), to]),
            _ => {}
        }
    }
    runs
}

/// Simplified by Douglas and Peucker's algorithm, on whole units, with no point twice in a row.
fn thinned(path: Path, tolerance: f64) -> Path {
    let mut path = if path.len() > 2 { LineString(path).simplify(tolerance).0 } else { path };
    for at in &mut path {
        *at = Coord { x: at.x.round(), y: at.y.round() };
    }
    path.dedup();
    path
}
