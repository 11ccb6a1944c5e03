//! Turn restrictions.

use super::*;

/// ```text
///   N O P
/// A-B-C-D-E
///   S T
/// ```
fn crossings() -> Sketch {
    let ways = ["AB", "BC", "CD", "DE", "BN", "BS", "CO", "CT", "DP"];
    ways.into_iter().fold(sketch(". N O P\nA-B-C-D-E\n. S T", 50.0), |map, way| map.way(way, STREET))
}

fn assert_routes(map: &Sketch, open: &[&str], banned: &[&str]) {
    let network = map.network();
    open.iter().for_each(|route| assert!(can_ride(map, &network, route), "{route} should be open"));
    banned.iter().for_each(|route| assert!(!can_ride(map, &network, route), "{route} should be banned"));
}

const LEFT: &[(&str, &str)] = &[("from", "AB"), ("via", "B"), ("to", "BN")];
const NO_LEFT: &str = "type=restriction; restriction=no_left_turn";
const ONLY_LEFT: &str = "type=restriction; restriction=only_left_turn";

#[test]
fn which_restrictions_bind_bicycles() {
    for (tags, binds) in [
        (NO_LEFT, true),
        ("type=restriction; restriction=no_left_turn; except=psv;bicycle", false),
        ("type=restriction; restriction=no_left_turn; except=psv", true),
        ("type=restriction; restriction:bicycle=no_left_turn", true),
        ("type=restriction:bicycle; restriction=no_left_turn", true),
        ("type=restriction; restriction:conditional=no_left_turn @ (07:00-09:00)", true),
        ("type=restriction; restriction:motorcar=no_left_turn", false),
        ("type=restriction:hgv; restriction=no_left_turn", false),
        ("type=restriction; restriction:bicycle=give_way", false),
        ("type=restriction; restriction=no_right_turn_on_red", false),
    ] {
        let map = crossings().relation(tags, LEFT);
        assert_eq!(can_ride(&map, &map.network(), "ABN"), !binds, "{tags}");
    }
}

#[test]
fn restrictions_at_a_node() {
    assert_routes(&crossings().relation(NO_LEFT, LEFT), &["ABC", "ABS", "ABA", "NBA", "SBN"], &["ABN"]);
    assert_routes(&crossings().relation(ONLY_LEFT, LEFT), &["ABN", "CBA", "SBC"], &["ABC", "ABS", "ABA"]);
    let u_turn =
        crossings().relation("type=restriction; restriction=no_u_turn", &[("from", "AB"), ("via", "B"), ("to", "AB")]);
    assert_routes(&u_turn, &["ABC", "CBC"], &["ABA"]);
}

#[test]
fn a_restriction_holds_where_two_ways_would_be_one_road() {
    let map = sketch("A-B-N", 50.0).way("AB", STREET).way("BN", STREET).relation(NO_LEFT, LEFT);
    assert_routes(&map, &["NBA"], &["ABN"]);
}

#[test]
fn an_order_to_enter_a_motorway_or_a_missing_way_does_not_trap_the_rider() {
    let map = || sketch(". N\nA-B-C", 50.0).way("AB", STREET).way("BC", STREET).relation(ONLY_LEFT, LEFT);
    assert_routes(&map(), &["ABC"], &[]);
    assert_routes(&map().way("BN", "highway=motorway_link"), &["ABC"], &[]);
}

#[test]
fn restrictions_over_ways_bind_only_those_who_come_the_whole_way() {
    let short = [("from", "BN"), ("via", "BC"), ("to", "CO")];
    let long = [("from", "AB"), ("via", "CD"), ("via", "BC"), ("to", "DP")];
    assert_routes(&crossings().relation(NO_LEFT, &short), &["NBCT", "NBCD", "NBCB", "ABCO", "OCBN"], &["NBCO"]);
    assert_routes(&crossings().relation(NO_LEFT, &long), &["ABCDE", "ABCO", "SBCDP", "TCDP", "PDCBA"], &["ABCDP"]);
    assert_routes(&crossings().relation(ONLY_LEFT, &short), &["NBCO", "ABCT"], &["NBCT", "NBCD", "NBS"]);
}

#[test]
fn overlapping_restrictions_all_hold() {
    let map = crossings()
        .relation(NO_LEFT, &[("from", "AB"), ("via", "BC"), ("to", "CO")])
        .relation(NO_LEFT, &[("from", "BC"), ("via", "CD"), ("to", "DP")])
        .relation(NO_LEFT, &[("from", "BC"), ("via", "C"), ("to", "CT")]);
    assert_routes(&map, &["ABCDE", "SBCO", "OCDP"], &["ABCO", "ABCDP", "SBCDP", "ABCT", "SBCT"]);
}

#[test]
fn a_copy_is_the_neighbour_of_its_original() {
    let map = crossings().relation(NO_LEFT, &[("from", "BN"), ("via", "BC"), ("to", "CO")]);
    let network = map.network();
    let original = map.course(&network, "BC").road();
    let [(copy, shared_m)] = network.neighbours(original).collect::<Vec<_>>()[..] else { panic!("not one neighbour") };
    assert_eq!((network.original(copy), shared_m.round()), (original, 100.0));
    assert!(network.neighbours(copy).eq([(original, shared_m)]));
}
