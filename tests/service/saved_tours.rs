//! Saving, sharing and deleting.

use std::fs;
use std::path::Path;

use serde_json::json;

use crate::databases::sqlite_in;
use crate::harness::{Api, TOUR, serve, wait_for, with};

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures");

on_both_databases!(a_saved_tour_opens_until_its_token_deletes_it, a_saved_tour_outlives_its_map, a_saved_tour_expires);

fn a_saved_tour_opens_until_its_token_deletes_it(database: &str) {
    let server = serve(&[("DATABASE", database)]);
    let saved = server.post("/v1/saved-tours", &json!({"name": "Über <b>", "tour": *TOUR})).json(201);
    let path = format!("/v1/saved-tours/{}", saved["id"].as_str().unwrap());
    let opened = server.get(&path);
    assert_eq!((opened.json(200), opened.header("x-tour-name")), (TOUR.clone(), "%C3%9Cber%20%3Cb%3E"));
    assert!(server.get(&format!("{path}?format=gpx")).text(200).contains("<name>Über &lt;b&gt;</name>"));

    let delete = |token: &str| server.send("DELETE", &path, &[("authorization", &format!("Bearer {token}"))], b"");
    server.send("DELETE", &path, &[], b"").problem(401, "token_required");
    delete(saved["id"].as_str().unwrap()).problem(403, "wrong_token");
    delete(saved["delete_token"].as_str().unwrap()).text(204);
    server.get(&path).problem(404, "not_found");
}

fn a_saved_tour_outlives_its_map(database: &str) {
    let first = serve(&[("DATABASE", database)]);
    let path = first.save();
    let open = |server: &dyn Api| {
        ["geojson", "gpx", "fit"].map(|format| server.get(&format!("{path}?format={format}")).text(200))
    };
    let before = open(&first);
    drop(first);
    assert_eq!(open(&serve(&[("DATABASE", database), ("GRAPH", &other_map())])), before);
}

fn a_saved_tour_expires(database: &str) {
    let server = serve(&[("DATABASE", database), ("SAVED_TOURS_LIFETIME_DAYS", "0.00001")]);
    let path = server.save();
    wait_for("the tour to expire", || (server.get(&path).status == 404).then_some(()));
}

/// A tiny network, far from the demo map.
pub fn other_map() -> String {
    format!("{FIXTURES}/network-format-1.veloop")
}

#[test]
fn what_is_no_tour_is_not_saved() {
    let server = serve(&[]);
    let off_earth = json!({"type": "LineString", "coordinates": [[9.5, 47.1], [9.5, 147.1]]});
    for (body, field) in [
        (json!({"name": "x".repeat(201), "tour": *TOUR}), "name"),
        (json!({"name": "a\u{0}b", "tour": *TOUR}), "name"),
        (json!({"name": "x", "tour": with(TOUR.clone(), "geometry", off_earth)}), "tour"),
        (json!({"name": "x", "tour": with(TOUR.clone(), "type", json!("FeatureCollection"))}), "tour.type"),
    ] {
        assert_eq!(server.post("/v1/saved-tours", &body).json(400)["field"], field);
    }
}

/// Each fixture was written by the veloop of its version, and has had its ids and its token set to these.
#[test]
fn a_database_of_each_format_version_opens() {
    let (tour, done_job, queued_job) = ("1".repeat(32), "2".repeat(32), "3".repeat(32));
    let versions = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("migrations")).unwrap().count();
    for version in 1..=versions {
        let folder = tempfile::tempdir().unwrap();
        fs::copy(format!("{FIXTURES}/database-format-{version}.sqlite"), folder.path().join("tours.sqlite")).unwrap();
        let server = serve(&[("DATABASE", &sqlite_in(folder.path())), ("JOBS_LIFETIME_DAYS", "36500")]);

        let path = format!("/v1/saved-tours/{tour}");
        assert!(server.get(&format!("{path}?format=gpx")).text(200).contains("<name>Round Vaduz</name>"));
        let saved = server.get(&path).json(200);
        assert_eq!(server.finished_tour(&format!("/v1/jobs/{done_job}"))["geometry"], saved["geometry"]);
        assert_eq!(server.finished_tour(&format!("/v1/jobs/{queued_job}"))["geometry"], TOUR["geometry"]);
        server.send("DELETE", &path, &[("authorization", "Bearer token")], b"").text(204);
    }
}
