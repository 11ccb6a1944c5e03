//! `kill -9` loses nothing that was acknowledged.

use std::thread;
use std::time::Duration;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::{Value, json};

use crate::harness::{Api, Site, TOUR, long_loop, serve, short_loop, wait_for};

const KILLS: usize = 8;
/// The most writes of one life, should the kill be slow in coming.
const MAX_TOURS: usize = 500;
const MAX_JOBS: usize = 2;

on_both_databases!(kills_at_any_moment_lose_no_tour_and_no_job, a_job_that_was_running_finishes_after_a_restart);

/// Posts until the server dies, and gives the paths of what it acknowledged.
fn post_until_killed(site: &Site, route: &str, body: &Value, most: usize) -> Vec<String> {
    let replies = (0..most).map_while(|_| site.try_post(route, body).ok());
    replies.filter(|reply| matches!(reply.status, 201 | 202)).map(|reply| reply.header("location").to_owned()).collect()
}

fn kills_at_any_moment_lose_no_tour_and_no_job(database: &str) {
    let mut random = Pcg64::seed_from_u64(1);
    let mut some_time = |most_ms: u64| Duration::from_micros(random.random_range(0..most_ms * 1000));
    let tour = json!({"name": "A ride", "tour": *TOUR});

    // These lives end round the time when the database is being created.
    for _ in 0..KILLS {
        let _server = serve(&[("DATABASE", database)]);
        thread::sleep(some_time(15));
    }

    let (mut tours, mut jobs) = (Vec::new(), Vec::new());
    for _ in 0..KILLS {
        let server = serve(&[("DATABASE", database)]);
        tours.push(server.save());
        jobs.push(server.submit(&short_loop()));
        let site = Site(server.url.clone());
        thread::scope(|scope| {
            let savers =
                [(); 2].map(|()| scope.spawn(|| post_until_killed(&site, "/v1/saved-tours", &tour, MAX_TOURS)));
            let submitter = scope.spawn(|| post_until_killed(&site, "/v1/jobs", &short_loop(), MAX_JOBS));
            thread::sleep(some_time(200));
            drop(server);
            tours.extend(savers.into_iter().flat_map(|saver| saver.join().unwrap()));
            jobs.extend(submitter.join().unwrap());
        });
    }

    let server = serve(&[("DATABASE", database)]);
    for path in &tours {
        assert_eq!(server.get(path).json(200), *TOUR);
    }
    for path in &jobs {
        assert_eq!(server.finished_tour(path)["geometry"], TOUR["geometry"]);
    }
}

fn a_job_that_was_running_finishes_after_a_restart(database: &str) {
    let onlooker = serve(&[("DATABASE", database), ("JOBS_WORKERS", "0")]);
    // A job may end just before the kill, and then proves nothing.
    let job = wait_for("a kill in mid-job", || {
        let server = serve(&[("DATABASE", database)]);
        let job = server.submit(&long_loop());
        server.job_after(&job, &["queued"]);
        drop(server);
        (onlooker.get(&job).json(200)["state"] == "running").then_some(job)
    });
    let expected = onlooker.post("/v1/tours", &long_loop()).json(200);
    assert_eq!(serve(&[("DATABASE", database)]).finished_tour(&job)["geometry"], expected["features"][0]["geometry"]);
}
