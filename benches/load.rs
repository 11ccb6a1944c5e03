//! Offers a server five times the requests that it can plan, and sees that it stays upright.
//!
//!     cargo bench --bench load -- [EXTRACT.osm.pbf] [SECONDS]
//!
//! Without an extract it uses the demo map. It first measures the capacity with as many clients as there are cores.
//! Then it sends requests at a fixed rate, whether or not the earlier ones are answered, as the public would.

mod support;

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use support::{Result, Server, arguments, client, percentile};

const OVERLOAD: f64 = 5.0;
const DEFAULT_SECONDS: f64 = 60.0;
const MAX_SECONDS: f64 = 300.0;
const CALIBRATION: Duration = Duration::from_secs(10);
const PROBE_INTERVAL: Duration = Duration::from_millis(50);
const DISTANCES_KM: [u32; 4] = [10, 15, 20, 30];
/// No target: a reply that takes this long counts as an error.
const TIMEOUT: Duration = Duration::from_secs(120);

const MAX_HEALTH_MS: f64 = 50.0;
/// Memory is flat if the last third of the run peaks no higher than this times the first third.
const MAX_MEMORY_GROWTH: f64 = 1.2;

struct Load {
    server: Server,
    start: Value,
    sent: AtomicU64,
}

/// One request's fate. Status 0 is no reply.
struct Outcome {
    status: u16,
    time_ms: f64,
}

struct Probe {
    health: Outcome,
    memory_mb: f64,
}

fn main() -> Result<()> {
    let (mut flags, mut seconds) = (Vec::new(), DEFAULT_SECONDS);
    let arguments = arguments();
    for argument in &arguments {
        match argument.parse::<f64>() {
            Ok(number) => seconds = number.clamp(3.0, MAX_SECONDS),
            Err(_) => flags = vec!["--osm", argument],
        }
    }
    let server = Server::start(&flags)?;
    let mut map: Value = client().get(format!("{}/v1/map", server.url)).call()?.body_mut().read_json()?;
    let load = Load { server, start: map["suggested_start"].take(), sent: AtomicU64::new(0) };

    let idle_mb = load.server.memory_mb()?;
    let capacity = load.capacity_per_s()?;
    let (outcomes, probes) = load.overload(OVERLOAD * capacity, Duration::from_secs_f64(seconds))?;
    println!("| Figure | Value |\n|---|---|");
    println!("| Capacity, loops of {DISTANCES_KM:?} km | {capacity:.1} a second |");
    println!("| Offered | {:.1} a second for {seconds} s |", OVERLOAD * capacity);
    println!("| Memory before and after | {idle_mb:.0} MB, {:.0} MB |", load.server.memory_mb()?);
    let misses: Vec<_> =
        [report_replies(&outcomes), report_health(&probes), report_memory(&probes)].into_iter().flatten().collect();
    if misses.is_empty() { Ok(()) } else { Err(misses.join("; ").into()) }
}

impl Load {
    /// Each request has a seed of its own.
    fn plan(&self) -> Outcome {
        let seed = self.sent.fetch_add(1, Ordering::Relaxed);
        let distance_km = DISTANCES_KM[seed as usize % DISTANCES_KM.len()];
        let request =
            client().post(format!("{}/v1/tours", self.server.url)).config().timeout_global(Some(TIMEOUT)).build();
        timed(|| request.send_json(json!({"start": self.start, "distance_km": distance_km, "seed": seed})))
    }

    fn capacity_per_s(&self) -> Result<f64> {
        let began = Instant::now();
        let keep_planning = || {
            let outcomes: Vec<_> =
                std::iter::from_fn(|| (began.elapsed() < CALIBRATION).then(|| self.plan())).collect();
            let all_planned = outcomes.iter().all(|outcome| outcome.status == 200);
            all_planned.then(|| outcomes.len() as f64 / began.elapsed().as_secs_f64())
        };
        let cores = thread::available_parallelism()?.get();
        thread::scope(|scope| {
            let clients: Vec<_> = (0..cores).map(|_| scope.spawn(keep_planning)).collect();
            let rates = clients.into_iter().map(|client| client.join().ok().flatten());
            rates.sum::<Option<f64>>().ok_or_else(|| "this map has no such loops from its suggested start".into())
        })
    }

    fn overload(&self, rate_per_s: f64, time: Duration) -> Result<(Vec<Outcome>, Vec<Probe>)> {
        let began = Instant::now();
        thread::scope(|scope| {
            let prober = scope.spawn(|| self.probe_until(began + time));
            let send_when_due = |index: u32| {
                thread::sleep(Duration::from_secs_f64(f64::from(index) / rate_per_s).saturating_sub(began.elapsed()));
                scope.spawn(|| self.plan())
            };
            let clients: Vec<_> = (0..(rate_per_s * time.as_secs_f64()) as u32).map(send_when_due).collect();
            let outcomes = clients.into_iter().map(|client| client.join().map_err(|_| "a client panicked"));
            Ok((outcomes.collect::<std::result::Result<_, _>>()?, prober.join().map_err(|_| "the prober panicked")??))
        })
    }

    fn probe_until(&self, end: Instant) -> Result<Vec<Probe>> {
        let (client, mut probes) = (client(), Vec::new());
        while Instant::now() < end {
            let request =
                client.get(format!("{}/health", self.server.url)).config().timeout_global(Some(TIMEOUT)).build();
            probes.push(Probe { health: timed(|| request.call()), memory_mb: self.server.memory_mb()? });
            thread::sleep(PROBE_INTERVAL);
        }
        Ok(probes)
    }
}

fn timed(send: impl FnOnce() -> std::result::Result<ureq::http::Response<ureq::Body>, ureq::Error>) -> Outcome {
    let began = Instant::now();
    let status = send().and_then(|mut reply| reply.body_mut().read_to_vec().map(|_| reply.status().as_u16()));
    Outcome { status: status.unwrap_or(0), time_ms: began.elapsed().as_secs_f64() * 1000.0 }
}

fn spread(times_ms: &[f64]) -> String {
    let [median, p99, most] = [0.5, 0.99, 1.0].map(|share| percentile(times_ms, share));
    format!("{}: median {median:.1} ms, p99 {p99:.1} ms, most {most:.1} ms", times_ms.len())
}

/// Like the two below, prints its rows and gives the target that was missed, if any.
fn report_replies(outcomes: &[Outcome]) -> Option<&'static str> {
    let mut times_by_status = BTreeMap::<u16, Vec<f64>>::new();
    for outcome in outcomes {
        times_by_status.entry(outcome.status).or_default().push(outcome.time_ms);
    }
    for (status, times_ms) in &times_by_status {
        println!("| Replies of status {status} | {} |", spread(times_ms));
    }
    let is_fine =
        times_by_status.contains_key(&200) && times_by_status.keys().all(|status| [200, 429, 503].contains(status));
    (!is_fine).then_some("there were errors other than 429 and 503, or no tours")
}

fn report_health(probes: &[Probe]) -> Option<&'static str> {
    let times_ms: Vec<_> = probes.iter().map(|probe| probe.health.time_ms).collect();
    println!("| `/health`, each on a new connection | {} |", spread(&times_ms));
    let is_fine = probes.iter().all(|probe| probe.health.status == 200 && probe.health.time_ms <= MAX_HEALTH_MS);
    (!is_fine).then_some("/health failed or was slow")
}

fn report_memory(probes: &[Probe]) -> Option<&'static str> {
    let peak_mb = |part: &[Probe]| part.iter().map(|probe| probe.memory_mb).fold(0.0, f64::max);
    let peaks_mb: Vec<_> = probes.chunks(probes.len().div_ceil(3)).map(peak_mb).collect();
    println!("| Peak memory in each third of the run | {peaks_mb:.0?} MB |");
    (*peaks_mb.last()? > MAX_MEMORY_GROWTH * peaks_mb[0]).then_some("memory grew")
}
