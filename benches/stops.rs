//! The goals `most` and `earliest` against published results.
//!
//!     cargo bench --bench stops -- FOLDER [SEEDS]
//!
//! FOLDER holds `optw/` (instances and `reference.csv`) and `latency/` (TSPLIB instances and `optima.csv`).

use std::error::Error;
use std::path::Path;
use std::time::{Duration, Instant};

use veloop::Cancel;
use veloop::unstable::{Deadline, Stop, Trip, earliest, most};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const TIME_LIMIT: Duration = Duration::from_secs(5);
const TARGET_GAP_PCT: f64 = 1.0;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let Some(folder) = arguments.first().map(Path::new) else {
        println!("usage: cargo bench --bench stops -- FOLDER [SEEDS]");
        return Ok(());
    };
    let seeds: u64 = arguments.get(1).map_or(Ok(3), |seeds| seeds.parse())?;
    println!("| Goal | Instance | Reference | Worst of {seeds} seeds | Gap, % | Proven | Slowest, s |");
    println!("|---|---|---|---|---|---|---|");

    let mut most_gaps = Vec::new();
    for (name, reference) in references(&folder.join("optw/reference.csv"))? {
        let trip = orienteering(&folder.join(format!("optw/{name}.txt")))?;
        most_gaps.push(row("most", &name, reference, -1.0, seeds, |seed, deadline| {
            let selection = most(&trip, seed, deadline);
            (selection.weight, selection.bound == selection.weight)
        }));
    }
    let mut earliest_gaps = Vec::new();
    for (name, optimum) in references(&folder.join("latency/optima.csv"))? {
        let trip = latency(&folder.join(format!("latency/{name}.tsp")))?;
        earliest_gaps.push(row("earliest", &name, optimum, 1.0, seeds, |seed, deadline| {
            let sequence = earliest(&trip, seed, deadline);
            (sequence.latency, sequence.is_proven)
        }));
    }

    let mean_gap = most_gaps.iter().sum::<f64>() / most_gaps.len() as f64;
    let worst_gap = earliest_gaps.into_iter().fold(f64::MIN, f64::max);
    println!("\nmost: mean gap {mean_gap:.2}%; earliest: worst gap {worst_gap:.2}%; target {TARGET_GAP_PCT}% for both");
    if mean_gap <= TARGET_GAP_PCT && worst_gap <= TARGET_GAP_PCT { Ok(()) } else { Err("a target is missed".into()) }
}

/// Prints how `solve` fares at its worst, and returns that gap. `worse` is the sign of a change for the worse.
fn row(
    goal: &str,
    name: &str,
    reference: f64,
    worse: f64,
    seeds: u64,
    solve: impl Fn(u64, &Deadline) -> (f64, bool),
) -> f64 {
    let (mut worst, mut proven, mut slowest) = (-worse * f64::INFINITY, 0, Duration::ZERO);
    for seed in 0..seeds {
        let began = Instant::now();
        let (value, is_proven) = solve(seed, &Deadline::after(TIME_LIMIT.mul_f64(0.98), Cancel::default()));
        slowest = slowest.max(began.elapsed());
        worst = if worse * (value - worst) > 0.0 { value } else { worst };
        proven += u64::from(is_proven);
    }
    let (gap_pct, slowest_s) = (100.0 * worse * (worst - reference) / reference + 0.0, slowest.as_secs_f64());
    println!("| {goal} | {name} | {reference} | {worst} | {gap_pct:.2} | {proven}/{seeds} | {slowest_s:.2} |");
    gap_pct
}

fn read(path: &Path) -> Result<String> {
    Ok(std::fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?)
}

fn references(path: &Path) -> Result<Vec<(String, f64)>> {
    let text = read(path)?;
    let rows = text.lines().skip(1).filter_map(|line| line.split_once(','));
    rows.map(|(name, value)| Ok((name.to_owned(), value.trim().parse()?))).collect()
}

/// The rows of numbers in `lines`. The depot, which comes first, moves to the end, once as start and once as end.
fn places<'a>(lines: impl Iterator<Item = &'a str>) -> Result<Vec<Vec<f64>>> {
    let numbers = |line: &str| line.split_whitespace().map(str::parse).collect::<std::result::Result<Vec<f64>, _>>();
    let mut rows =
        lines.filter(|line| !line.trim().is_empty()).map(numbers).collect::<std::result::Result<Vec<_>, _>>()?;
    rows.push(rows.first().ok_or("an instance has no depot")?.clone());
    rows.rotate_left(1);
    Ok(rows)
}

fn distances(places: &[Vec<f64>], round: impl Fn(f64) -> f64) -> Vec<Vec<f64>> {
    let from = |a: &Vec<f64>| places.iter().map(|b| round((a[1] - b[1]).hypot(a[2] - b[2]))).collect();
    places.iter().map(from).collect()
}

/// Rows are `id x y service score … open close`. A window bounds the start of a visit, where ours bound all of it.
fn orienteering(path: &Path) -> Result<Trip> {
    let places = places(read(path)?.lines().skip(2))?;
    // The literature cuts distances to one decimal for Solomon's instances, and to two for Cordeau's.
    let is_cordeau = path.file_name().is_some_and(|name| name.to_string_lossy().starts_with("pr"));
    let scale = if is_cordeau { 100.0 } else { 10.0 };
    let (sights, depot) = (&places[..places.len() - 2], &places[places.len() - 1]);
    let stops = sights.iter().map(|row| Stop { weight: row[4], visit_min: row[3], ..Stop::default() }).collect();
    let mut trip = Trip::new(stops, distances(&places, |distance| (distance * scale).floor() / scale));
    trip.day_min = depot[depot.len() - 1];
    for (windows, row) in trip.calendar[0].iter_mut().zip(sights) {
        windows[0] = row[row.len() - 2]..row[row.len() - 1] + row[3];
    }
    Ok(trip)
}

/// A TSPLIB instance with rounded Euclidean distances. The arrival back at the first node counts too.
fn latency(path: &Path) -> Result<Trip> {
    let text = read(path)?;
    let lines = text.lines().skip_while(|line| line.trim() != "NODE_COORD_SECTION").skip(1);
    let places = places(lines.take_while(|line| line.trim() != "EOF"))?;
    let stops = vec![Stop { weight: 1.0, ..Stop::default() }; places.len() - 2];
    let mut trip = Trip::new(stops, distances(&places, f64::round));
    trip.end_weight = 1.0;
    Ok(trip)
}
