//! Bad and impossible requests are refused with the field to change and a value that works.

use serde_json::json;

use super::*;
use crate::import::sketch::sketch;
use crate::planner::PlanErrorKind;

#[test]
fn a_value_out_of_range_is_refused_by_name() {
    let map = Map::new(town());
    let triangle = |corner| json!({"type": "Polygon", "coordinates": [[[0, 0], [1, 0], corner]]});
    for (field, request) in [
        ("distance_km", json!({})),
        ("distance_km", json!({"distance_km": 5, "duration_min": 20})),
        ("distance_km", json!({"distance_km": -3})),
        ("distance_km", json!({"distance_km": 301})),
        ("distance_km.min", json!({"distance_km": {"min": 9, "max": 8}})),
        ("duration_min", json!({"duration_min": 1e9})),
        ("start.lat", json!({"distance_km": 5, "start": {"lat": 91, "lon": 0}})),
        ("profile", json!({"distance_km": 5, "profile": "unicycle"})),
        ("preferences.hills", json!({"distance_km": 5, "preferences": {"hills": 2}})),
        ("speed_kmh", json!({"distance_km": 5, "speed_kmh": 0})),
        ("alternatives", json!({"distance_km": 5, "alternatives": 6})),
        ("via", json!({"distance_km": 5, "via": vec![map.at('A'); 21]})),
        ("avoid", json!({"distance_km": 5, "avoid": triangle(json!([0, 0]))})),
        ("avoid", json!({"distance_km": 5, "avoid": triangle(json!([1]))})),
        ("solver.time_limit_s", json!({"distance_km": 5, "solver": {"time_limit_s": 31}})),
    ] {
        let error = map.refusal('M', request);
        assert_eq!((error.kind, error.field.as_deref()), (PlanErrorKind::Invalid, Some(field)), "{error}");
    }
}

#[test]
fn a_start_off_the_map_is_told_when_swapping_would_help() {
    let map = Map::new(town());
    let Point { lat, lon } = map.sketch.point('M');
    let swapped = map.refusal('M', json!({"distance_km": 4, "start": {"lat": lon, "lon": lat}}));
    assert!(swapped.code == "off_map" && swapped.detail.contains("swapping"), "{swapped}");
    let elsewhere = map.refusal('M', json!({"distance_km": 4, "start": {"lat": lat + 1.0, "lon": lon}}));
    assert!(elsewhere.code == "off_map" && !elsewhere.detail.contains("swapping"), "{elsewhere}");
}

#[test]
fn limits_on_height_need_terrain() {
    let map = Map::new(town());
    for field in ["max_ascent_m", "max_gradient_pct", "battery_wh"] {
        let error = map.refusal('M', json!({"distance_km": 4, field: 50}));
        assert_eq!((error.code, error.field.as_deref()), ("no_terrain", Some(field)));
    }
}

#[test]
fn the_suggested_value_works() {
    let map = Map::new(town().terrain(|east_m, north_m| 500.0 + 0.04 * (east_m + north_m)));
    for (code, field, mut request) in [
        ("too_short", "distance_km", json!({"distance_km": 1, "end": map.at('Y')})),
        ("too_short", "distance_km", json!({"distance_km": 2, "via": [map.at('E'), map.at('U')]})),
        ("conflicting_wishes", "max_return_km", json!({"distance_km": 4, "end": map.at('Y'), "max_return_km": 1})),
        ("no_tour", "distance_km", json!({"distance_km": {"min": 4, "max": 4}})),
        ("conflicting_wishes", "max_ascent_m", json!({"distance_km": 4, "max_ascent_m": 10})),
        ("conflicting_wishes", "max_gradient_pct", json!({"distance_km": 4, "max_gradient_pct": 1, "battery_wh": 500})),
        ("conflicting_wishes", "battery_wh", json!({"distance_km": 4, "battery_wh": 5, "max_ascent_m": 900})),
    ] {
        request["solver"] = json!({"method": "search"});
        let error = map.refusal('A', request.clone());
        assert_eq!((error.code, error.field.as_deref()), (code, Some(field)), "{error}");
        request[field] = json!(error.suggestion.unwrap());
        assert!(map.plan_all('A', request).is_ok(), "{error}");
    }
}

#[test]
fn the_shortest_length_is_the_shortest() {
    let map = Map::new(town());
    let error = map.refusal('A', json!({"distance_km": 1, "end": map.at('Y')}));
    assert!((3.2..=3.3).contains(&error.suggestion.unwrap()), "{error}");
}

#[test]
fn the_wish_in_the_way_is_named() {
    let map = Map::new(town());
    let Point { lat, lon } = map.sketch.point('M');
    let square = |d: f64| json!([[lon - d, lat - d], [lon + d, lat - d], [lon + d, lat + d], [lon - d, lat + d]]);
    let moat = json!({"type": "Polygon", "coordinates": [square(0.002), square(0.001)]});
    for (field, mut request) in [
        ("max_return_km", json!({"distance_km": 5, "max_return_km": 0.5, "via": [map.at('A')]})),
        ("avoid", json!({"distance_km": 5, "avoid": {"type": "Polygon", "coordinates": [square(0.001)]}})),
        ("avoid", json!({"distance_km": 5, "avoid": moat})),
    ] {
        request["solver"] = json!({"method": "search"});
        let error = map.refusal('M', request);
        assert_eq!((error.kind, error.field.as_deref()), (PlanErrorKind::NoAnswer, Some(field)), "{error}");
    }
}

#[test]
fn a_map_too_small_or_in_pieces_says_so() {
    let map = Map::new(sketch("A-B     C-D", 500.0).way("AB", STREET).way("CD", STREET));
    let too_long = map.refusal('A', json!({"distance_km": 30}));
    assert!(too_long.code == "too_long" && too_long.detail.contains("exists"), "{too_long}");
    assert!((3.9..=4.0).contains(&too_long.suggestion.unwrap()), "{too_long}");
    assert_eq!(map.refusal('A', json!({"distance_km": 6, "end": map.at('D')})).code, "unreachable");
}
