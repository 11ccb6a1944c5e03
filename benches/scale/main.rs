//! How importing and planning grow with the map, on copies of one extract laid side by side.
//!
//!     cargo bench --bench scale -- EXTRACT [COPIES...]          1, 10 and 100 copies unless told
//!     cargo bench --bench scale -- EXTRACT COPIES --write FILE  only makes the tiled extract

#[path = "../support/import_run.rs"]
mod import_run;
#[path = "../support/mod.rs"]
mod support;
mod tiling;

use std::path::Path;
use std::time::Instant;

use import_run::{ImportRun, megabytes};
use serde_json::{Value, json};
use support::{Result, Server, arguments, client, percentile};
use tiling::Pattern;

const DISTANCE_KM: f64 = 30.0;
const SEEDS: u32 = 9;

fn main() -> Result<()> {
    let arguments = arguments();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [] => eprintln!("usage: cargo bench --bench scale -- EXTRACT [COPIES...] [--write FILE]"),
        [extract, copies, "--write", file] => {
            Pattern::read(Path::new(extract))?.tile(copies.parse()?, Path::new(file))?
        }
        [extract] => compare(extract, &["1", "10", "100"])?,
        [extract, ref sizes @ ..] => compare(extract, sizes)?,
    }
    Ok(())
}

fn compare(extract: &str, sizes: &[&str]) -> Result<()> {
    let pattern = Pattern::read(Path::new(extract))?;
    // The original lies in the middle of every tiling, so all requests can start at the same place.
    let original = Server::start(&["--osm", extract])?;
    let map: Value =
        serde_json::from_reader(client().get(format!("{}/v1/map", original.url)).call()?.into_body().into_reader())?;
    drop(original);
    println!("Tiled data. A request is the median of {SEEDS} seeds for a loop of {DISTANCE_KM} km.\n");
    println!(
        "| Copies | Extract, MB | Import, s | Peak memory, MB | Network file, MB | Ready to serve, s | Request, s |"
    );
    println!("|--:|--:|--:|--:|--:|--:|--:|");
    sizes.iter().try_for_each(|copies| measure(&pattern, copies.parse()?, &map["suggested_start"]))
}

fn measure(pattern: &Pattern, copies: usize, start: &Value) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let (extract, network) = (folder.path().join("tiled.osm.pbf"), folder.path().join("tiled.veloop"));
    pattern.tile(copies, &extract)?;
    let ImportRun { seconds, peak_mb, file_mb } = ImportRun::new(&extract, &network, &[])?;
    let server = Server::start(&["--graph", &network.to_string_lossy()])?;
    let requests_s = (0..SEEDS).map(|seed| request_s(&server, start, seed)).collect::<Result<Vec<_>>>()?;
    let (extract_mb, ready_s, request_s) =
        (megabytes(&extract)?, server.startup.as_secs_f64(), percentile(&requests_s, 0.5));
    println!(
        "| {copies} | {extract_mb:.0} | {seconds:.1} | {peak_mb:.0} | {file_mb:.0} | {ready_s:.2} | {request_s:.2} |"
    );
    Ok(())
}

fn request_s(server: &Server, start: &Value, seed: u32) -> Result<f64> {
    let began = Instant::now();
    let request = json!({"start": start, "distance_km": DISTANCE_KM, "seed": seed});
    let reply: Value = client().post(format!("{}/v1/tours", server.url)).send_json(request)?.body_mut().read_json()?;
    match reply["features"][0]["properties"]["distance_m"].as_f64() {
        Some(distance_m) if (distance_m / 1000.0 / DISTANCE_KM - 1.0).abs() <= 0.05 => {
            Ok(began.elapsed().as_secs_f64())
        }
        _ => Err(format!("no loop of {DISTANCE_KM} km came back: {}", reply["detail"]).into()),
    }
}
