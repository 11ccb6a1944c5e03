//! Random requests on a hilly town: no reply breaks a hard limit, as measured from its coordinates alone.

use geo::Intersects;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde_json::json;

use super::*;
use crate::network::Plane;
use crate::planner::PlanErrorKind;

fn random_request(map: &Map, rng: &mut Pcg64Mcg) -> Value {
    let letter = |rng: &mut Pcg64Mcg| rng.random_range('A'..='Y');
    let Point { lat, lon } = map.sketch.point(letter(rng));
    let corners = [[lon - 0.002, lat - 0.001], [lon + 0.002, lat - 0.001], [lon, lat + 0.002]];
    let (km, profile) =
        (rng.random_range(2.0..6.0), ["touring", "road", "gravel", "gentle", "ebike"][rng.random_range(0..5)]);
    let mut request = match rng.random_range(0..3) {
        0 => json!({"distance_km": km}),
        1 => json!({"distance_km": {"min": km, "max": km + 1.0}}),
        _ => json!({"duration_min": 4.0 * km}),
    };
    let method = ["search", "search", "auto", "flow"][rng.random_range(0..4)];
    request["solver"] = json!({"method": method, "time_limit_s": (method == "flow").then_some(0.5)});
    request["profile"] = json!(profile);
    for (field, value) in [
        ("end", map.at(letter(rng))),
        ("via", json!([map.at(letter(rng))])),
        ("avoid", json!({"type": "Polygon", "coordinates": [corners]})),
        ("max_return_km", json!(rng.random_range(0.9..2.0))),
        ("max_ascent_m", json!(rng.random_range(30.0..90.0))),
        ("max_gradient_pct", json!(rng.random_range(3.5..6.0))),
        ("battery_wh", json!(rng.random_range(20.0..45.0))),
        ("direction_deg", json!(rng.random_range(0..360))),
        ("alternatives", json!(2)),
    ] {
        if rng.random_bool(0.3) {
            request[field] = value;
        }
    }
    request
}

fn check(tour: &Tour, request: &Value) {
    let line: Vec<Point> = points(tour).collect();
    let steps_m: Vec<f64> = line.windows(2).map(|two| two[0].distance_m(two[1])).collect();
    let heights_m = tour.geometry.coordinates.iter().map(|position| position.height_m.unwrap());
    let rises_m: Vec<f64> = heights_m.clone().zip(heights_m.skip(1)).map(|(before, after)| after - before).collect();
    let at_most = |field: &str, measured: f64| {
        assert!(request[field].as_f64().is_none_or(|limit| measured <= limit), "{field} is {measured} in {request}");
    };

    let km = steps_m.iter().sum::<f64>() / 1000.0;
    for (field, measured) in [("distance_km", km), ("duration_min", tour.properties.duration_s / 60.0)] {
        let interval = request[field]["min"].as_f64().zip(request[field]["max"].as_f64());
        let interval = interval.or(request[field].as_f64().map(|number| (0.95 * number, 1.05 * number)));
        assert!(interval.is_none_or(|(min, max)| (min..=max).contains(&measured)), "{measured} in {request}");
    }
    at_most("max_ascent_m", rises_m.iter().map(|rise| rise.max(0.0)).sum::<f64>() - 0.05);
    at_most("battery_wh", tour.properties.energy_wh.unwrap_or(f64::INFINITY));
    for (rise_m, step_m) in rises_m.iter().zip(&steps_m) {
        at_most("max_gradient_pct", 100.0 * (rise_m.abs() - 0.01) / step_m);
    }
    // On a grid, no way home is shorter than the one along the axes.
    let home = Plane::around(line[line.len() - 1]);
    line.iter()
        .for_each(|&point| at_most("max_return_km", home.project(point).map(f64::abs).iter().sum::<f64>() / 1001.0));

    if let Ok(via) = serde_json::from_value::<Point>(request["via"][0].clone()) {
        assert!(line.iter().any(|point| point.distance_m(via) < 1.0), "{request}");
    }
    if let Ok(corners) = serde_json::from_value::<Vec<[f64; 2]>>(request["avoid"]["coordinates"][0].clone()) {
        let line: geo::LineString = line.iter().map(|point| (point.lon, point.lat)).collect();
        assert!(!geo::Polygon::new(corners.into(), Vec::new()).intersects(&line), "{request}");
    }
}

#[test]
fn no_reply_breaks_a_hard_limit() {
    let hills = |east_m: f64, north_m: f64| 300.0 + 25.0 * (east_m / 450.0).sin() + 15.0 * (north_m / 500.0).cos();
    let map = Map::new(town().terrain(hills));
    let rng = &mut Pcg64Mcg::seed_from_u64(1);
    let mut answered = 0;
    for _ in 0..40 {
        let request = random_request(&map, rng);
        match map.plan_all(rng.random_range('A'..='Y'), request.clone()) {
            Ok(tours) => {
                tours.iter().for_each(|tour| check(tour, &request));
                answered += 1;
            }
            Err(error) => assert_eq!(error.kind, PlanErrorKind::NoAnswer, "{error}"),
        }
    }
    assert!(answered >= 20, "only {answered} requests had an answer");
}
