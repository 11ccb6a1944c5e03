//! What keeps a public server standing.

use std::io::{Read, Write};
use std::net::TcpStream;

use rustix::process::Signal;
use serde_json::json;

use crate::harness::{Api, endless_loop, serve, short_loop, wait_for, with};

fn read_to_end(mut stream: TcpStream) -> String {
    let mut text = String::new();
    stream.read_to_string(&mut text).unwrap();
    text
}

#[test]
fn a_full_queue_answers_503_and_work_stops_when_its_client_goes() {
    let server = serve(&[("SERVER_WORKERS", "1"), ("SERVER_QUEUE", "1")]);
    let clients = [(); 2].map(|()| server.begin_post("/v1/tours", &endless_loop()));
    server.await_metric("veloop_plans_waiting 1");
    server.post("/v1/tours", &short_loop()).problem(503, "busy");
    server.post("/v1/tours", &with(short_loop(), "distance_km", json!(-1))).problem(400, "out_of_range");
    server.get("/health").json(200);

    drop(clients);
    server.await_metric(r#"veloop_http_requests_total{method="POST",route="/v1/tours",status="499",code=""} 2"#);
    server.await_metric("veloop_plans_running 0");
    server.post("/v1/tours", &short_loop()).json(200);
}

#[test]
fn a_body_over_the_limit_is_refused() {
    let server = serve(&[]);
    server.send("POST", "/v1/tours", &[], &vec![b' '; 20 << 20]).problem(413, "body_too_large");

    let mut chunked = server.connect("POST /v1/tours HTTP/1.1\r\nHost: veloop\r\nTransfer-Encoding: chunked\r\n\r\n");
    write!(chunked, "400001\r\n{}\r\n", " ".repeat(0x40_0001)).unwrap();
    assert!(read_to_end(chunked).starts_with("HTTP/1.1 413"));

    let padded = format!("{}{}", " ".repeat(3 << 20), short_loop());
    server.send("POST", "/v1/tours", &[], padded.as_bytes()).json(200);
}

#[test]
fn a_slow_client_is_cut_off() {
    let server = serve(&[("SERVER_READ_TIMEOUT_S", "3")]);
    let slow_head = server.connect("POST /v1/tours HTTP/1.1\r\nHost:");
    let slow_body = server.connect("POST /v1/tours HTTP/1.1\r\nHost: veloop\r\nContent-Length: 99\r\n\r\n{");
    assert_eq!(read_to_end(slow_head), "");
    assert!(read_to_end(slow_body).contains("body_timeout"));
}

#[test]
fn a_model_too_large_for_memory_is_refused() {
    let request = with(endless_loop(), "solver", json!({"method": "flow"}));
    serve(&[("LIMITS_MAX_MODEL_MB", "1")]).post("/v1/tours", &request).problem(422, "model_too_large");
}

#[test]
fn each_client_behind_a_proxy_has_its_own_rate_limit() {
    let server = serve(&[("ACCESS_REQUESTS_PER_MINUTE", "1"), ("ACCESS_TRUSTED_PROXIES", "127.0.0.1")]);
    let post_for = |client| server.send("POST", "/v1/tours", &[("x-forwarded-for", client)], b"{}");
    post_for("192.0.2.1").problem(400, "missing_field");
    post_for("192.0.2.1").problem(429, "rate_limited");
    post_for("192.0.2.3, 192.0.2.1").problem(429, "rate_limited");
    post_for("192.0.2.2").problem(400, "missing_field");
    server.send("GET", "/v1/map", &[("x-forwarded-for", "192.0.2.1")], b"").json(200);
}

#[test]
fn api_keys_guard_planning_and_storing() {
    let server = serve(&[("ACCESS_API_KEYS", "first,second")]);
    let body = short_loop().to_string();
    for route in ["/v1/tours", "/v1/itineraries", "/v1/jobs", "/v1/saved-tours", "/v1/exports"] {
        server.send("POST", route, &[], body.as_bytes()).problem(401, "api_key_required");
        server.send("POST", route, &[("x-api-key", "third")], body.as_bytes()).problem(401, "api_key_required");
    }
    server.send("POST", "/v1/tours", &[("x-api-key", "first")], body.as_bytes()).json(200);
    server.send("POST", "/v1/tours", &[("authorization", "Bearer second")], body.as_bytes()).json(200);
    assert_eq!(server.get("/v1/map").json(200)["needs_api_key"], true);
}

#[test]
fn only_configured_origins_may_call_from_a_page() {
    const ALLOWED: &str = "access-control-allow-origin";
    let friend = ("origin", "https://friend.example");
    assert_eq!(serve(&[]).send("GET", "/v1/map", &[friend], b"").header(ALLOWED), "");

    let server = serve(&[("ACCESS_CORS_ORIGINS", friend.1), ("ACCESS_API_KEYS", "key")]);
    let preflight = server.send("OPTIONS", "/v1/tours", &[friend, ("access-control-request-method", "POST")], b"");
    assert_eq!((preflight.status, preflight.header(ALLOWED)), (200, friend.1));
    assert!(preflight.header("access-control-allow-headers").contains("x-api-key"));
    assert_eq!(server.send("POST", "/v1/tours", &[friend], b"").header(ALLOWED), friend.1);
    assert_eq!(server.send("GET", "/v1/map", &[("origin", "https://other.example")], b"").header(ALLOWED), "");
}

#[test]
fn sigterm_answers_the_open_requests_and_takes_no_new_ones() {
    let mut server = serve(&[("SERVER_WORKERS", "1")]);
    let blocker = server.begin_post("/v1/tours", &endless_loop());
    server.await_metric("veloop_plans_running 1");
    let waiting = server.begin_post("/v1/tours", &short_loop());
    server.await_metric("veloop_plans_waiting 1");

    server.signal(Signal::TERM);
    wait_for("the server to stop listening", || server.try_send("GET", "/health", &[], b"").err());
    server.signal(Signal::TERM);
    drop(blocker);

    assert!(read_to_end(waiting).starts_with("HTTP/1.1 200"));
    assert!(server.await_exit().success());
}
