//! Roads, junctions, their geometry, and snapping.

use super::*;
use crate::network::{Plane, Stretch};

/// Each road in the direction that sorts first.
fn roads(map: &Sketch) -> Vec<String> {
    let network = map.network();
    let name = |road| Course::both(road).map(|course| letters(map, &network, course)).into_iter().min().unwrap();
    let mut roads: Vec<_> = network.roads_in(network.bounds()).map(name).collect();
    roads.sort();
    roads
}

#[test]
fn ways_are_cut_at_junctions_and_joined_where_all_agrees() {
    let map = sketch("A-B-C-D-E-F\n. G", 50.0)
        .way("ABC", STREET)
        .way("DC", STREET)
        .way("DE", "highway=residential; name=Other")
        .way("EF", "highway=residential; name=Other; surface=gravel")
        .way("BG", STREET);
    assert_eq!(roads(&map), ["AB", "BCD", "BG", "DE", "EF"]);
}

#[test]
fn one_ways_join_only_in_the_same_direction() {
    let map = sketch("A-B-C-D", 50.0)
        .way("AB", "highway=residential; oneway=yes")
        .way("CB", "highway=residential; oneway=-1")
        .way("DC", "highway=residential; oneway=yes");
    assert_eq!(roads(&map), ["ABC", "CD"]);
    assert!(can_ride(&map, &map.network(), "ABC"));
}

#[test]
fn a_ring_of_several_ways_is_one_loop_with_its_area() {
    let map = sketch("AB\nDC", 100.0).way("ADC", STREET).way("ABC", STREET);
    let network = map.network();
    let anticlockwise = map.course(&network, "DC");
    assert_eq!((network.road_count(), network.junction_count()), (1, 1));
    assert!((network.swept_area_m2(anticlockwise) - 10_000.0).abs() < 5.0);
    assert!((network.swept_area_m2(anticlockwise.reversed()) + 10_000.0).abs() < 5.0);
}

#[test]
fn missing_nodes_leave_a_gap_and_no_short_cut() {
    assert_eq!(roads(&sketch("A-B-C-D-E", 50.0).way("?AB?CD?E", STREET)), ["AB", "CD"]);
}

#[test]
fn a_node_far_out_of_place_leaves_a_gap_too() {
    let map = sketch("AB            X\nCD", 10_000.0).way("ABXDC", STREET);
    assert_eq!(roads(&map), ["AB", "CD"]);
}

#[test]
fn a_locked_gate_on_a_junction_ends_every_road_there() {
    let map = sketch("A-B-C\n. D", 50.0).way("ABC", STREET).way("BD", STREET).node('B', "barrier=gate; access=no");
    let network = map.network();
    assert!(["ABA", "CBC", "DBD"].iter().all(|route| can_ride(&map, &network, route)));
    assert!(!["ABC", "ABD", "DBC"].iter().any(|route| can_ride(&map, &network, route)));
}

#[test]
fn stretches_are_cut_where_asked_in_either_direction() {
    let map = sketch("A-B\n. C", 100.0).way("ABC", STREET);
    let (network, plane) = (map.network(), Plane::around(map.point('A')));
    let points = |letters, from_m, to_m| -> Vec<_> {
        let stretch = Stretch { course: map.course(&network, letters), from_m, to_m };
        network.points(stretch).map(|(point, _)| plane.project(point).map(|metres| metres.round() as i32)).collect()
    };
    assert_eq!(points("ABC", 50.0, 230.0), [[50, 0], [200, 0], [200, -30]]);
    assert_eq!(points("CBA", 50.0, 230.0), [[200, -50], [200, 0], [70, 0]]);
    assert_eq!(points("ABC", 20.0, 20.0), [[20, 0], [20, 0]]);
    let bearings =
        |letters| <[f32; 2]>::from(network.bearings_deg(map.course(&network, letters))).map(|deg| deg.round() % 360.0);
    assert_eq!([bearings("ABC"), bearings("CBA")], [[90.0, 180.0], [0.0, 270.0]]);
}

#[test]
fn only_roads_that_run_side_by_side_are_neighbours() {
    let map = sketch(
        "A---------B---------C\n\
         D---------E\n\
         .\n\
         .\n\
         F---------G",
        10.0,
    );
    let map = map
        .way("AB", STREET)
        .way("BC", "highway=track")
        .way("ED", "highway=cycleway")
        .way("BEG", "highway=service")
        .way("FG", STREET);
    let network = map.network();
    let neighbours = |letters| -> Vec<_> {
        network.neighbours(map.course(&network, letters).road()).map(|(road, metres)| (road, metres.round())).collect()
    };
    let road = |letters| map.course(&network, letters).road();
    assert_eq!(neighbours("AB"), [(road("DE"), 100.0)]);
    assert_eq!([neighbours("BC"), neighbours("BE")], [[], []]);
    assert!(neighbours("DE").contains(&(road("AB"), 100.0)));
}

/// A ring of 4 km, and the letters P, Q and R near its corner A, which S is 40 m from.
fn ring() -> Sketch {
    let gap = "\n".repeat(25);
    sketch(&format!("P-Q-R\nS\nA------------------------B{gap}D------------------------C"), 40.0).way("ABCDA", STREET)
}

fn snapped(map: &Sketch, usable: impl Fn(Facts) -> bool) -> Option<String> {
    let network = map.network();
    let near_p = map.point('S').towards(map.point('P'), 0.875);
    let snap = network.snap(near_p, 1000.0, &|course| usable(network.facts(course)))?;
    let letter = map.letters([snap.point].into_iter());
    Some(if letter.is_empty() {
        format!("on {}", letters(map, &network, Course::new(snap.road, false)))
    } else {
        letter
    })
}

#[test]
fn snapping_skips_what_cannot_be_left_and_reached() {
    let one_way = "highway=service; oneway=yes";
    let joined = || ring().way("PQ", "highway=service").way("QA", "highway=track");
    for (case, map, expected) in [
        ("joined", joined(), "P"),
        ("detached", ring().way("PQR", "highway=service; service=parking_aisle"), "A"),
        ("no way back", ring().way("PQ", STREET).way("QA", one_way), "A"),
        ("no way out", ring().way("PQ", STREET).way("AQ", one_way), "A"),
        ("behind a gate", joined().node('Q', "barrier=gate; access=private"), "on QA"),
        (
            "banned turn",
            joined().relation("type=restriction; restriction=no_entry", &[("from", "QA"), ("via", "Q"), ("to", "PQ")]),
            "on QA",
        ),
        ("ferry", ring().way("PQA", "route=ferry; bicycle=yes"), "A"),
    ] {
        assert_eq!(snapped(&map, |_| true).unwrap(), expected, "{case}");
    }
    assert_eq!(snapped(&joined(), |facts| facts.way_type != crate::network::WayType::Track).unwrap(), "A");
    assert_eq!(snapped(&joined(), |_| false), None);
}

#[test]
fn snapping_lands_between_junctions_and_respects_its_limit() {
    let map = sketch("A---B\n. S", 100.0).way("AB", STREET);
    let network = map.network();
    let snap = network.snap(map.point('S'), 101.0, &|_| true).unwrap();
    assert_eq!([snap.offset_m.round(), snap.distance_m.round()], [200.0, 100.0]);
    assert_eq!(network.snap(map.point('S'), 99.0, &|_| true), None);
}

/// The plain method: the component of the suggested start, by flooding the whole map both ways.
#[test]
fn snapping_on_the_demo_always_lands_on_the_mainland() {
    let network = crate::import::demo(&Default::default()).unwrap();
    let snap = |point| network.snap(point, 1000.0, &|_| true);
    let flood = |flip: fn(Course) -> Course, is_banned: &dyn Fn(Course, Course) -> bool| {
        let seeds = Course::both(snap(network.suggested_start()).unwrap().road);
        let (mut reached, mut pending) = (std::collections::HashSet::new(), seeds.to_vec());
        while let Some(from) = pending.pop() {
            if network.is_open(flip(from)) && reached.insert(flip(from)) {
                pending.extend(network.courses_from(network.head(from)).filter(|&to| !is_banned(from, to)));
            }
        }
        reached
    };
    let onward = flood(|course| course, &|from, to| network.is_turn_banned(from, to));
    let mainland =
        &onward & &flood(Course::reversed, &|from, to| network.is_turn_banned(to.reversed(), from.reversed()));
    let is_mainland = |road| Course::both(road).iter().any(|course| mainland.contains(course));
    let valley = crate::network::Bounds::around(network.suggested_start(), 2000.0);
    let (inland, islands): (Vec<_>, Vec<_>) = network.roads_in(valley).partition(|&road| is_mainland(road));
    assert!(islands.len() > 3 && inland.len() > 300);
    for &road in islands.iter().chain(inland.iter().step_by(20)) {
        let found = snap(network.position(network.tail(Course::new(road, false)))).unwrap();
        assert!(is_mainland(found.road) && (found.distance_m < 0.01 || !is_mainland(road)), "{road:?}: {found:?}");
    }
}
