//! How long sightseeing days take to plan, through the server, with seeded stops round the map's suggested start.
//!
//!     cargo bench --bench itineraries -- MAP.osm.pbf [SEEDS]

mod support;

use std::time::Instant;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde_json::{Value, json};
use support::{Result, Server, arguments, client};

const TARGET_MB: f64 = 500.0;
const KM_PER_DEGREE: f64 = 111.2;
const HOURS: [&str; 5] =
    ["Tu-Su 10:00-18:00", "09:00-12:30,14:00-18:00", "Mo-Fr 08:00-16:00; Sa 09:00-13:00", "We-Mo 11:00-20:00", "24/7"];

struct Case {
    goal: &'static str,
    stops: usize,
    radius_km: f64,
    day_min: u32,
    target_s: f64,
}

const CASES: [Case; 5] = [
    Case { goal: "most", stops: 15, radius_km: 5.0, day_min: 480, target_s: 2.0 },
    Case { goal: "earliest", stops: 15, radius_km: 3.0, day_min: 840, target_s: 2.0 },
    Case { goal: "fewest_days", stops: 15, radius_km: 5.0, day_min: 360, target_s: 2.0 },
    Case { goal: "most", stops: 60, radius_km: 7.0, day_min: 480, target_s: 15.0 },
    Case { goal: "fewest_days", stops: 60, radius_km: 7.0, day_min: 480, target_s: 15.0 },
];

fn main() -> Result<()> {
    let arguments = arguments();
    let Some(map) = arguments.first() else {
        println!("usage: cargo bench --bench itineraries -- MAP.osm.pbf [SEEDS]");
        return Ok(());
    };
    let seeds: u64 = arguments.get(1).map_or(Ok(3), |seeds| seeds.parse())?;
    let server = Server::start(&["--osm", map])?;
    let about: Value = client().get(format!("{}/v1/map", server.url)).call()?.body_mut().read_json()?;

    println!("| Goal | Stops | Hours and spread | Slowest of {seeds}, s | Target, s | Proven | Values | Bounds |");
    println!("|---|---|---|---|---|---|---|---|");
    let mut is_met = true;
    for (case, has_hours) in CASES.iter().flat_map(|case| [(case, false), (case, true)]) {
        let plan = |seed| timed(&server, &request(case, &about["suggested_start"], has_hours, seed)?);
        let runs: Vec<(Value, f64)> = (0..seeds).map(plan).collect::<Result<_>>()?;
        let slowest_s = runs.iter().map(|run| run.1).fold(0.0, f64::max);
        let proven = runs.iter().filter(|run| run.0["status"] == "optimal").count();
        let list = |key: &str| {
            let number = |run: &(Value, f64)| run.0[key].as_f64().map_or("-".into(), |value| format!("{value:.0}"));
            runs.iter().map(number).collect::<Vec<_>>().join(", ")
        };
        let (Case { goal, stops, target_s, .. }, hours) = (case, if has_hours { "yes" } else { "no" });
        let (values, bounds) = (list("value"), list("bound"));
        println!(
            "| {goal} | {stops} | {hours} | {slowest_s:.2} | {target_s} | {proven}/{seeds} | {values} | {bounds} |"
        );
        is_met &= slowest_s <= case.target_s;
    }
    let peak_mb = server.peak_memory_mb()?;
    println!("\nPeak memory of the server, its import included: {peak_mb:.0} MB; target {TARGET_MB} MB");
    if is_met && peak_mb <= TARGET_MB { Ok(()) } else { Err("a target is missed".into()) }
}

fn request(case: &Case, start: &Value, has_hours: bool, seed: u64) -> Result<Value> {
    let (lat, lon) = start["lat"].as_f64().zip(start["lon"].as_f64()).ok_or("the map suggests no start")?;
    let rng = &mut Pcg64Mcg::seed_from_u64(seed);
    let stop = |index: usize| {
        let away = case.radius_km * rng.random::<f64>().sqrt() / KM_PER_DEGREE;
        let (north, east) = rng.random_range(0.0..std::f64::consts::TAU).sin_cos();
        let visit_min = 5 * rng.random_range(2..=9);
        json!({
            "lat": lat + away * north,
            "lon": lon + away * east / lat.to_radians().cos(),
            "weight": rng.random_range(1..=10),
            "visit_min": visit_min,
            "visit_spread_min": if has_hours { visit_min / 5 } else { 0 },
            "opening_hours": (has_hours && index.is_multiple_of(2)).then(|| HOURS[index / 2 % HOURS.len()]),
        })
    };
    let stops: Vec<Value> = (0..case.stops).map(stop).collect();
    Ok(
        json!({"start": start, "goal": case.goal, "day_min": case.day_min, "departure": "2026-05-15T09:00", "stops": stops}),
    )
}

fn timed(server: &Server, request: &Value) -> Result<(Value, f64)> {
    let began = Instant::now();
    let mut response = client().post(format!("{}/v1/itineraries", server.url)).send_json(request)?;
    let reply: Value = response.body_mut().read_json()?;
    if response.status().is_success() {
        Ok((reply, began.elapsed().as_secs_f64()))
    } else {
        Err(reply.to_string().into())
    }
}
