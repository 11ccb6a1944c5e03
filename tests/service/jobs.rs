//! Long solves.

use rustix::process::Signal;
use serde_json::json;

use crate::harness::{Api, TOUR, endless_loop, serve, short_loop, wait_for, with};
use crate::saved_tours::other_map;

on_both_databases!(
    a_job_gives_what_a_request_gives,
    a_running_job_shows_its_best_and_can_be_cancelled,
    sigterm_hands_a_job_back,
    a_server_with_another_map_leaves_a_job_alone,
);

fn a_job_gives_what_a_request_gives(database: &str) {
    let server = serve(&[("DATABASE", database)]);
    assert_eq!(server.finished_tour(&server.submit(&short_loop()))["geometry"], TOUR["geometry"]);

    let too_far = with(short_loop(), "via", json!([{"lat": 47.21, "lon": 9.52}]));
    let refusal = server.post("/v1/tours", &too_far).json(422);
    let job = server.job_after(&server.submit(&too_far), &["queued", "running"]);
    assert_eq!((&job["state"], &job["error"]), (&json!("failed"), &refusal));
}

fn a_running_job_shows_its_best_and_can_be_cancelled(database: &str) {
    let server = serve(&[("DATABASE", database), ("SERVER_WORKERS", "1"), ("SERVER_QUEUE", "0"), ("JOBS_QUEUE", "1")]);
    let running = server.submit(&endless_loop());
    let job = wait_for("a first tour", || Some(server.get(&running).json(200)).filter(|job| !job["result"].is_null()));
    assert_eq!(job["state"], "running");

    let next = server.submit(&short_loop());
    server.post("/v1/jobs", &short_loop()).problem(503, "busy");
    server.post("/v1/tours", &short_loop()).json(200);

    server.send("DELETE", &running, &[], b"").text(204);
    server.finished_tour(&next);
    let job = server.get(&running).json(200);
    assert_eq!((&job["state"], &job["result"]["type"]), (&json!("cancelled"), &json!("FeatureCollection")));
}

fn sigterm_hands_a_job_back(database: &str) {
    let mut server = serve(&[("DATABASE", database)]);
    let job = server.submit(&endless_loop());
    server.await_metric("veloop_jobs_running 1");
    server.signal(Signal::TERM);
    assert!(server.await_exit().success());
    assert_eq!(serve(&[("DATABASE", database), ("JOBS_WORKERS", "0")]).get(&job).json(200)["state"], "queued");
}

fn a_server_with_another_map_leaves_a_job_alone(database: &str) {
    let job = serve(&[("DATABASE", database), ("JOBS_WORKERS", "0")]).submit(&short_loop());
    let elsewhere = serve(&[("DATABASE", database), ("GRAPH", &other_map())]);
    let start = elsewhere.get("/v1/map").json(200)["suggested_start"].take();
    // Jobs are taken oldest first, so once this one has ended, the first has been passed over.
    elsewhere.job_after(&elsewhere.submit(&with(short_loop(), "start", start)), &["queued", "running"]);
    assert_eq!(elsewhere.get(&job).json(200)["state"], "queued");
    serve(&[("DATABASE", database)]).finished_tour(&job);
}

#[cfg(target_os = "linux")]
#[test]
fn only_a_job_runs_at_the_lowest_priority() {
    use rustix::process::{Pid, getpriority_process};

    let server = serve(&[]);
    server.submit(&endless_loop());
    let priority_of = |thread: &std::fs::DirEntry| {
        getpriority_process(Pid::from_raw(thread.file_name().to_str()?.parse().ok()?)).ok()
    };
    wait_for("a job's thread at priority 19", || {
        let mut threads = std::fs::read_dir(format!("/proc/{}/task", server.process.id())).unwrap().flatten();
        threads.find(|thread| {
            std::fs::read_to_string(thread.path().join("comm")).is_ok_and(|name| name == "job\n")
                && priority_of(thread) == Some(19)
        })
    });
    assert_eq!(getpriority_process(Some(Pid::from_child(&server.process))), getpriority_process(None));
}
