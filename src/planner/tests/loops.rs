//! The shape and the length of rides.

use serde_json::json;

use super::*;
use crate::import::sketch::sketch;
use crate::tour::{Maneuver, SolverStatus};

/// A ring of 8 km with a dead-end cycleway of 1 km.
fn ring_with_spur() -> Map {
    let drawing = "A---B
                   |   |
                   |   CXD
                   |   |
                   F---E";
    Map::new(sketch(drawing, 500.0).way("ABCEFA", STREET).way("CXD", CYCLEWAY))
}

#[test]
fn every_seed_and_method_makes_the_length() {
    let map = Map::new(town());
    for seed in 0..6 {
        let method = ["auto", "search"][seed % 2];
        let tour = map.plan('G', json!({"distance_km": 5.6, "seed": seed, "solver": {"method": method}}));
        assert!((tour.properties.distance_m - 5600.0).abs() < 20.0, "seed {seed}: {}", tour.properties.distance_m);
        assert_eq!(tour.properties.repeated_m, 0.0);
    }
}

#[test]
fn a_number_is_not_stretched_to_the_top_of_its_tolerance() {
    let drawing = "A-------------------BC
                   S                   ||
                   F-------------------ED";
    let map = Map::new(sketch(drawing, 250.0).way("BASFE", STREET).way("BE", STREET).way("BCDE", STREET));
    assert_eq!(map.ride('S', json!({"distance_km": 11})), "SABEFS");
    assert_eq!(map.ride('S', json!({"distance_km": {"min": 10, "max": 12}})), "SABCDEFS");
}

#[test]
fn each_exact_method_proves_a_small_loop_and_the_default_runs_the_flow_model() {
    let map = ring_with_spur();
    for (method, stage) in [("auto", "flow"), ("flow", "flow"), ("cut", "cut"), ("mixed", "mixed")] {
        let solver = map.plan('A', json!({"distance_km": 8, "solver": {"method": method}})).properties.solver;
        assert_eq!(solver.status, SolverStatus::Optimal, "{method}");
        assert!(solver.stages.iter().any(|known| known.name == stage), "{method}");
    }
}

#[test]
fn a_dead_end_is_not_entered_however_pretty() {
    assert_eq!(ring_with_spur().ride('A', json!({"distance_km": {"min": 7, "max": 11}})), "ABCEFA");
}

#[test]
fn a_start_on_a_dead_end_rides_it_once_each_way() {
    assert_eq!(ring_with_spur().ride('X', json!({"distance_km": {"min": 7, "max": 11}})), "XCEFABCX");
}

#[test]
fn a_via_point_on_a_dead_end_is_visited_with_a_u_turn() {
    let map = ring_with_spur();
    let tour = map.plan('A', json!({"distance_km": 9, "via": [map.at('X')]}));
    assert_eq!(map.letters(&tour), "ABCXCEFA");
    assert!(tour.properties.instructions.iter().any(|cue| cue.maneuver == Maneuver::UTurn));
}

#[test]
fn via_points_are_passed_in_the_best_order() {
    let map = Map::new(town());
    let letters = map.ride('A', json!({"distance_km": 6.4, "via": [map.at('U'), map.at('E'), map.at('Y')]}));
    assert_eq!(letters, "ABCDEJOTYXWVUPKFA");
}

#[test]
fn the_only_road_is_ridden_out_and_back_with_a_warning() {
    let map = Map::new(sketch("A---------B", 1000.0).way("AB", STREET));
    let tour = map.plan('A', json!({"distance_km": 7}));
    assert!((tour.properties.distance_m - 7000.0).abs() < 140.0, "{}", tour.properties.distance_m);
    assert!(warns(&tour, "retraced"));
}

#[test]
fn a_ride_from_a_to_b_starts_and_ends_in_mid_road() {
    let map = Map::new(sketch("A-S---T-B", 500.0).way("AB", STREET));
    let tour = map.plan('S', json!({"end": map.at('T'), "distance_km": {"min": 0, "max": 2.5}}));
    assert_eq!((map.letters(&tour).as_str(), tour.properties.distance_m.round()), ("ST", 2000.0));
}

#[test]
fn a_detached_car_park_is_not_the_start() {
    let mut drawing = vec![format!("A{:99}B", "")];
    drawing.extend([""; 7].map(String::from));
    drawing.extend(["     S".into(), "   P    Q".into()]);
    drawing.extend([""; 90].map(String::from));
    drawing.push(format!("D{:99}C", ""));
    let drawing = drawing.iter().map(|row| format!("|{row}")).collect::<Vec<_>>().join("\n");
    let map = Map::new(sketch(&drawing, 5.0).way("ABCDA", STREET).way("PQ", "highway=service"));
    assert!(map.ride('S', json!({"distance_km": 2})).contains("BCD"));
}

#[test]
fn one_ways_and_banned_turns_are_obeyed() {
    let anticlockwise = Map::new(two_rings("highway=residential; oneway=-1", "highway=steps"));
    assert_eq!(anticlockwise.ride('S', json!({"distance_km": 4})), "SBACS");

    let fork = || sketch("ABC\n|DE", 500.0).way("AB", STREET).way("BC", CYCLEWAY).way("BDEC", STREET);
    let ban = [("from", "AB"), ("via", "B"), ("to", "BC")];
    for (map, expected) in
        [(fork(), "ABC"), (fork().relation("type=restriction; restriction=no_straight_on", &ban), "ABDEC")]
    {
        let map = Map::new(map);
        let most_km = if expected == "ABC" { 1.5 } else { 2.5 };
        assert_eq!(map.ride('A', json!({"end": map.at('C'), "distance_km": {"min": 0, "max": most_km}})), expected);
    }
}

#[test]
fn the_loop_as_a_whole_lies_in_the_direction_asked_for() {
    let map = Map::new(town());
    let centre = map.sketch.point('M');
    for (direction_deg, sign) in [(270, -1.0), (90, 1.0)] {
        let tour = map.plan('M', json!({"distance_km": 3.2, "direction_deg": direction_deg}));
        assert!(points(&tour).all(|point| sign * (point.lon - centre.lon) > -1e-6), "{}", map.letters(&tour));
        assert!(!warns(&tour, "direction"));
    }
}

#[test]
fn with_the_sea_on_one_side_there_is_a_loop_for_any_direction() {
    let map = Map::new(town());
    for direction_deg in [0, 90, 180, 270] {
        let tour =
            map.plan('K', json!({"distance_km": 4, "direction_deg": direction_deg, "solver": {"method": "search"}}));
        assert_eq!(tour.properties.repeated_m, 0.0, "{direction_deg}");
        assert_eq!(warns(&tour, "direction"), direction_deg == 270, "{direction_deg}");
    }
}

#[test]
fn out_on_one_side_and_back_on_the_other_counts_as_retracing() {
    let row = |left: &str, right: &str| format!("{left}{}{right}", " ".repeat(49));
    let mut rows = vec![row("S", "A"), row("B", "C")];
    rows.extend(std::iter::repeat_n("|".to_owned(), 23));
    rows.push(format!("D{}E", " ".repeat(25)));
    rows[0].replace_range(26..27, "F");
    let pretty = "highway=cycleway; lcn=yes";
    let map = sketch(&rows.join("\n"), 20.0).way("SFA", pretty).way("AC", pretty).way("CB", pretty).way("BS", STREET);
    let letters = Map::new(map.way("BDEF", STREET)).ride('S', json!({"distance_km": 2.04}));
    assert_eq!(letters, "SFEDBS");
}

#[test]
fn alternatives_share_at_most_half_and_run_out_with_a_warning() {
    let map = Map::new(two_rings(CYCLEWAY, STREET));
    let tours =
        map.plan_all('S', json!({"distance_km": 4, "alternatives": 5, "solver": {"method": "search"}})).unwrap();
    let rides: Vec<String> = tours.iter().map(|tour| map.letters(tour)).collect();
    assert_eq!(rides, ["SCABS", "SDFES"]);
    assert!(warns(&tours[0], "fewer_alternatives"));
}

#[test]
fn a_duration_is_met_at_the_riders_own_speed() {
    let tour = Map::new(town()).plan('G', json!({"duration_min": 20, "speed_kmh": 12}));
    assert!((tour.properties.duration_s - 1200.0).abs() < 5.0);
    assert!((tour.properties.distance_m - 4000.0).abs() < 10.0);
}

#[test]
fn a_time_limit_is_spent_on_an_instance_that_has_a_tour() {
    let map = Map::new(town());
    let request = json!({"distance_km": 2, "solver": {"method": "search", "time_limit_s": 3}});
    let properties = map.plan('M', request).properties;
    assert!((1900.0..=2100.0).contains(&properties.distance_m));
    assert_eq!(properties.solver.bound, None);
}

#[test]
fn a_ban_elsewhere_on_its_road_does_not_move_a_via_point() {
    let map = Map::new(sketch("AV-X-B\nC----D", 80.0).way("AVXB", STREET).way("ACDB", STREET));
    let Point { lat, lon } = map.sketch.point('X');
    let corners = [[lon - 1e-4, lat - 1e-4], [lon + 1e-4, lat - 1e-4], [lon, lat + 1e-4]];
    let avoid = json!({"type": "Polygon", "coordinates": [corners]});
    let request = json!({"distance_km": {"min": 0.1, "max": 1.2}, "via": [map.at('V')], "avoid": avoid});
    assert_eq!(map.ride('D', request), "DCAVACD");
}
