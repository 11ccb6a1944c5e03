//! A server on the demo map, and a client for it.
//!
//! No test depends on the machine's speed: each waits for the state it needs, and gives up only after minutes.

use std::io::Write;
use std::net::TcpStream;
use std::process::{Command, ExitStatus};
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};
use ureq::http::{HeaderMap, Request};

pub use crate::support::Server;
use crate::support::{client, veloop};

const PATIENCE: Duration = Duration::from_secs(300);

/// The demo map's network file, so that a server starts at once.
pub static DEMO: LazyLock<&str> = LazyLock::new(|| {
    let network = concat!(env!("CARGO_TARGET_TMPDIR"), "/demo.veloop");
    let import = veloop().args(["import", DEMO_EXTRACT, "--output", network]).output().unwrap();
    assert!(import.status.success(), "{import:?}");
    network
});

pub const DEMO_EXTRACT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/data/liechtenstein-2013-08-03.osm.pbf");

/// A planned tour, to save and export.
pub static TOUR: LazyLock<Value> =
    LazyLock::new(|| serve(&[]).post("/v1/tours", &short_loop()).json(200)["features"][0].take());

/// `veloop serve` on the demo map. A setting is a variable without its `VELOOP_`.
pub fn serve_command(settings: &[(&str, &str)]) -> Command {
    let mut command = veloop();
    command.arg("serve").env("VELOOP_GRAPH", *DEMO).env("VELOOP_JOBS_LEASE_S", "2");
    for (name, value) in [("SERVER_MAX_REQUEST_S", "3600"), ("SERVER_MAX_WAIT_S", "3600")].iter().chain(settings) {
        command.env(format!("VELOOP_{name}"), value);
    }
    command
}

pub fn serve(settings: &[(&str, &str)]) -> Server {
    Server::spawn(&mut serve_command(settings)).unwrap()
}

/// A request that is answered quickly.
pub fn short_loop() -> Value {
    json!({"start": {"lat": 47.141, "lon": 9.5209}, "distance_km": 4, "solver": {"method": "search"}})
}

/// A request that takes a moment, and gives the same tour however slowly it runs.
pub fn long_loop() -> Value {
    with(short_loop(), "distance_km", json!(30))
}

/// A request that outlasts any test.
pub fn endless_loop() -> Value {
    with(long_loop(), "solver", json!({"time_limit_s": 3600}))
}

pub fn with(mut request: Value, field: &str, value: Value) -> Value {
    request[field] = value;
    request
}

#[track_caller]
pub fn wait_for<T>(what: &str, mut poll: impl FnMut() -> Option<T>) -> T {
    let began = Instant::now();
    loop {
        if let Some(found) = poll() {
            return found;
        }
        assert!(began.elapsed() < PATIENCE, "waited in vain for {what}");
        std::thread::sleep(Duration::from_millis(20));
    }
}

pub struct Reply {
    pub status: u16,
    headers: HeaderMap,
    pub body: Vec<u8>,
}

impl Reply {
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    #[track_caller]
    pub fn text(&self, status: u16) -> String {
        let text = String::from_utf8_lossy(&self.body).into_owned();
        assert_eq!(self.status, status, "{text}");
        text
    }

    #[track_caller]
    pub fn json(&self, status: u16) -> Value {
        serde_json::from_str(&self.text(status)).unwrap()
    }

    /// Asserts that this is a well-formed problem of that status and code, and gives its detail.
    #[track_caller]
    pub fn problem(&self, status: u16, code: &str) -> String {
        let problem = self.json(status);
        assert_eq!(self.header("content-type"), "application/problem+json");
        assert_eq!((&problem["status"], &problem["code"]), (&json!(status), &json!(code)), "{problem}");
        if status == 429 || status == 503 {
            assert!(self.header("retry-after").parse::<u32>().unwrap() > 0);
        }
        problem["detail"].as_str().unwrap().to_owned()
    }
}

/// Whatever answers HTTP at a URL.
pub trait Api {
    fn url(&self) -> &str;

    fn try_send(&self, method: &str, path: &str, headers: &[(&str, &str)], body: &[u8]) -> Result<Reply, ureq::Error> {
        let request = Request::builder().method(method).uri(format!("{}{path}", self.url()));
        let request = headers.iter().fold(request, |request, (name, value)| request.header(*name, *value));
        let (head, mut body) = client().run(request.body(body)?)?.into_parts();
        Ok(Reply { status: head.status.as_u16(), headers: head.headers, body: body.read_to_vec()? })
    }

    fn send(&self, method: &str, path: &str, headers: &[(&str, &str)], body: &[u8]) -> Reply {
        self.try_send(method, path, headers, body).unwrap()
    }

    fn get(&self, path: &str) -> Reply {
        self.send("GET", path, &[], b"")
    }

    fn try_post(&self, path: &str, body: &Value) -> Result<Reply, ureq::Error> {
        self.try_send("POST", path, &[("content-type", "application/json")], body.to_string().as_bytes())
    }

    fn post(&self, path: &str, body: &Value) -> Reply {
        self.try_post(path, body).unwrap()
    }

    /// Sends `text` on a new connection, which stays open until it is dropped.
    fn connect(&self, text: &str) -> TcpStream {
        let mut stream = TcpStream::connect(self.url().trim_start_matches("http://")).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream.write_all(text.as_bytes()).unwrap();
        stream
    }

    /// Posts without waiting for the reply.
    fn begin_post(&self, path: &str, body: &Value) -> TcpStream {
        let body = body.to_string();
        self.connect(&format!("POST {path} HTTP/1.1\r\nHost: veloop\r\nContent-Length: {}\r\n\r\n{body}", body.len()))
    }

    /// Waits for a line of `/metrics`.
    fn await_metric(&self, line: &str) {
        wait_for(line, || self.get("/metrics").text(200).lines().any(|metric| metric == line).then_some(()));
    }

    fn try_to_save(&self) -> Reply {
        self.post("/v1/saved-tours", &json!({"name": "A ride", "tour": *TOUR}))
    }

    /// Saves [`TOUR`] and gives its path.
    fn save(&self) -> String {
        let reply = self.try_to_save();
        reply.json(201);
        reply.header("location").to_owned()
    }

    /// Submits a job and gives its path.
    fn submit(&self, request: &Value) -> String {
        format!("/v1/jobs/{}", self.post("/v1/jobs", request).json(202)["id"].as_str().unwrap())
    }

    /// Waits until the job is in none of the `states`.
    fn job_after(&self, path: &str, states: &[&str]) -> Value {
        wait_for("the job to move on", || {
            Some(self.get(path).json(200)).filter(|job| !states.contains(&job["state"].as_str().unwrap()))
        })
    }

    /// Waits for a job to be done, and gives its best tour.
    fn finished_tour(&self, path: &str) -> Value {
        let mut job = self.job_after(path, &["queued", "running"]);
        assert_eq!(job["state"], "done", "{job}");
        job["result"]["features"][0].take()
    }
}

impl Api for Server {
    fn url(&self) -> &str {
        &self.url
    }
}

/// A URL that may outlive its server.
pub struct Site(pub String);

impl Api for Site {
    fn url(&self) -> &str {
        &self.0
    }
}

impl Server {
    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.process), signal).unwrap();
    }

    pub fn await_exit(&mut self) -> ExitStatus {
        wait_for("the server to exit", || self.process.try_wait().unwrap())
    }
}
