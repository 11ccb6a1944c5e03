//! How fast and how good loops on real maps are.
//!
//! `cargo bench --bench loops -- MAP_FOLDER CASES.csv [speed] [quality]`
//!
//! The cases are rows of `map,lat,lon,km` below a header, `map` being `MAP_FOLDER/map.osm.pbf`.

mod support;

use std::path::Path;
use std::time::Instant;

use serde_json::{Value, json};
use support::{Result, Server, percentile};

/// Quality is measured on this many cases, evenly spread over the file.
const QUALITY_CASES: usize = 6;
const SEEDS: u64 = 10;
const LONG_RUN_S: f64 = 30.0;

struct Case {
    map: String,
    lat: f64,
    lon: f64,
    km: f64,
}

struct Answer {
    ms: f64,
    score: f64,
    /// The score before the MIP.
    search_score: f64,
}

fn main() -> Result<()> {
    let arguments = support::arguments();
    let [folder, cases, parts @ ..] = &arguments[..] else {
        println!("usage: cargo bench --bench loops -- MAP_FOLDER CASES.csv [speed] [quality]");
        return Ok(());
    };
    let cases = read_cases(Path::new(cases))?;
    let wants = |part: &str| parts.is_empty() || parts.iter().any(|wanted| wanted == part);
    if wants("speed") {
        speed(Path::new(folder), &cases)?;
    }
    if wants("quality") {
        quality(Path::new(folder), &cases)?;
    }
    Ok(())
}

fn speed(folder: &Path, cases: &[Case]) -> Result<()> {
    println!("| Case | search, ms | auto, ms | Memory beyond the map, MB | Added by the MIP |\n|---|---|---|---|---|");
    let (mut search_ms, mut auto_ms, mut added) = (Vec::new(), Vec::new(), Vec::new());
    for case in cases {
        let server = serve(folder, case)?;
        let idle_mb = server.memory_mb()?;
        server.reset_peak_memory()?;
        let auto = ask(&server, case, 0, json!({}))?;
        let extra_mb = server.peak_memory_mb()? - idle_mb;
        let search = ask(&server, case, 0, json!({"method": "search"}))?;
        let gain = 100.0 * (auto.score - auto.search_score) / auto.search_score.abs();
        println!("| {} {} km | {:.0} | {:.0} | {extra_mb:.0} | {gain:.2}% |", case.map, case.km, search.ms, auto.ms);
        search_ms.push(search.ms);
        auto_ms.push(auto.ms);
        added.push(gain);
    }
    for (name, share) in [("median", 0.5), ("p95", 0.95)] {
        let [search, auto, added] = [&search_ms, &auto_ms, &added].map(|values| percentile(values, share));
        println!("| {name} | {search:.0} | {auto:.0} | | {added:.2}% |");
    }
    println!("The MIP improved {} of {} tours.", added.iter().filter(|&&gain| gain > 1e-6).count(), added.len());
    Ok(())
}

fn quality(folder: &Path, cases: &[Case]) -> Result<()> {
    println!("| Case | Best known score | Default, mean of {SEEDS} seeds | Worst seed |\n|---|---|---|---|");
    let mut means = Vec::new();
    let stride = (cases.len() / QUALITY_CASES).max(1);
    for case in cases.iter().skip(stride / 2).step_by(stride).take(QUALITY_CASES) {
        let server = serve(folder, case)?;
        let scores =
            (0..SEEDS).map(|seed| Ok(ask(&server, case, seed, json!({}))?.score)).collect::<Result<Vec<_>>>()?;
        let long_run = ask(&server, case, SEEDS, json!({"time_limit_s": LONG_RUN_S}))?;
        let best = scores.iter().copied().fold(long_run.score, f64::max);
        let gaps: Vec<f64> = scores.iter().map(|score| 100.0 * (best - score) / best.abs()).collect();
        let mean = gaps.iter().sum::<f64>() / gaps.len() as f64;
        println!("| {} {} km | {best:.0} | −{mean:.2}% | −{:.2}% |", case.map, case.km, percentile(&gaps, 1.0));
        means.push(mean);
    }
    println!("| mean | | −{:.2}% | |", means.iter().sum::<f64>() / means.len() as f64);
    Ok(())
}

/// Serves a saved network, so that memory which the import freed cannot hide what a request takes.
fn serve(folder: &Path, case: &Case) -> Result<Server> {
    let network = Path::new(env!("CARGO_TARGET_TMPDIR")).join("loops.veloop");
    let extract = folder.join(format!("{}.osm.pbf", case.map));
    let import = support::veloop().arg("import").arg(extract).arg("--output").arg(&network).output()?;
    if !import.status.success() {
        return Err(String::from_utf8_lossy(&import.stderr).into());
    }
    Server::start(&["--graph", &network.to_string_lossy()])
}

fn ask(server: &Server, case: &Case, seed: u64, solver: Value) -> Result<Answer> {
    let start = json!({"lat": case.lat, "lon": case.lon});
    let request = json!({"start": start, "distance_km": case.km, "seed": seed, "solver": solver});
    let began = Instant::now();
    let reply: Value =
        support::client().post(format!("{}/v1/tours", server.url)).send_json(request)?.body_mut().read_json()?;
    let ms = began.elapsed().as_secs_f64() * 1000.0;
    let tour = &reply["features"][0]["properties"];
    let score = tour["score"].as_f64().ok_or_else(|| format!("no tour on {}: {reply}", case.map))?;
    let search = tour["solver"]["stages"].as_array().into_iter().flatten().find(|stage| stage["name"] == "search");
    Ok(Answer { ms, score, search_score: search.and_then(|stage| stage["score"].as_f64()).unwrap_or(score) })
}

fn read_cases(path: &Path) -> Result<Vec<Case>> {
    let case = |line: &str| match line.trim().split(',').collect::<Vec<_>>()[..] {
        [map, lat, lon, km] => Ok(Case { map: map.into(), lat: lat.parse()?, lon: lon.parse()?, km: km.parse()? }),
        _ => Err(format!("{line:?} is not map,lat,lon,km").into()),
    };
    std::fs::read_to_string(path)?.lines().skip(1).filter(|line| !line.trim().is_empty()).map(case).collect()
}
