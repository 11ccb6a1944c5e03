//! Shows what the exact models prove about real loops, and what they add to the search by default.
//!
//!     cargo bench --bench certified_gap -- north-bayreuth.osm.pbf [LAT,LON]

mod support;

use serde_json::{Value, json};
use support::{Result, Server};

const TIME_LIMIT_S: u32 = 30;
const SEEDS: u32 = 5;

fn main() -> Result<()> {
    let arguments = support::arguments();
    let usage = "usage: certified_gap EXTRACT [LAT,LON]";
    let server = Server::start(&["--osm", arguments.first().ok_or(usage)?])?;
    let (lat, lon) = arguments.get(1).map_or("50.00,11.55", String::as_str).split_once(',').ok_or(usage)?;
    let start = json!({"lat": lat.parse::<f64>()?, "lon": lon.parse::<f64>()?});
    let plan = |km: [f64; 2], seed: u32, solver: Value| -> Result<Value> {
        let request =
            json!({"start": start, "distance_km": {"min": km[0], "max": km[1]}, "seed": seed, "solver": solver});
        let mut reply: Value =
            support::client().post(format!("{}/v1/tours", server.url)).send_json(request)?.body_mut().read_json()?;
        let report = reply.pointer_mut("/features/0/properties/solver").map(Value::take);
        Ok(report.ok_or_else(|| format!("no tour: {reply}"))?)
    };

    println!("| km | Method | Status within {TIME_LIMIT_S} s | Certified gap | Seconds |\n|---|---|---|---|---|");
    let (short, medium, long, longest) = ([2.0, 3.0], [7.2, 8.0], [13.5, 15.0], [27.0, 30.0]);
    let medium_cases = ["auto", "flow", "cut", "mixed"].map(|method| (medium, method));
    for (km, method) in [(short, "flow")].into_iter().chain(medium_cases).chain([(long, "auto"), (longest, "auto")]) {
        let report = plan(km, 0, json!({"method": method, "time_limit_s": TIME_LIMIT_S}))?;
        let (status, seconds) = (report["status"].as_str().unwrap_or("?"), number(&report["time_ms"]) / 1000.0);
        println!(
            "| {}–{} | {method} | {status} | {} | {seconds:.1} |",
            km[0],
            km[1],
            mean_gap(std::slice::from_ref(&report))
        );
    }

    println!("\nThe default, over {SEEDS} seeds:\n");
    println!(
        "| km | Score that the models add | Their time, ms | Proven optimal | Certified gap |\n|---|---|---|---|---|"
    );
    for km in [short, medium, long, longest] {
        let reports: Vec<Value> = (0..SEEDS).map(|seed| plan(km, seed, json!({}))).collect::<Result<_>>()?;
        let (gains, times): (Vec<f64>, Vec<f64>) = reports.iter().map(added_by_models).unzip();
        let proven = reports.iter().filter(|report| report["status"] == "optimal").count();
        let (gain_pct, time_ms, gap) = (100.0 * mean(&gains), mean(&times), mean_gap(&reports));
        println!("| {}–{} | {gain_pct:.2}% | {time_ms:.0} | {proven} of {SEEDS} | {gap} |", km[0], km[1]);
    }
    Ok(())
}

/// The share of score that the stages after the search gained, and their milliseconds.
fn added_by_models(report: &Value) -> (f64, f64) {
    let stages = report["stages"].as_array().map_or(&[][..], Vec::as_slice);
    let from_search: Vec<&Value> = stages.iter().skip_while(|stage| stage["name"] != "search").collect();
    let score = |stage: Option<&&Value>| stage.map_or(f64::NAN, |stage| number(&stage["score"]));
    let time_ms = from_search.iter().skip(1).map(|stage| number(&stage["time_ms"])).sum();
    (score(from_search.last()) / score(from_search.first()) - 1.0, time_ms)
}

fn mean_gap(reports: &[Value]) -> String {
    let gaps: Option<Vec<f64>> = reports.iter().map(|report| report["gap"].as_f64()).collect();
    gaps.map_or_else(|| "no bound".into(), |gaps| format!("{:.2}%", 100.0 * mean(&gaps)))
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or(f64::NAN)
}
