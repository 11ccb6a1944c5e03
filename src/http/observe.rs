//! One log line and one count for each request.
//!
//! A start point is someone's home, and an id is the key to a tour. So a request is known here by its route's
//! pattern and its error's code, never by its path, query, body or client.

use std::time::Instant;

use axum::extract::{MatchedPath, Request, State};
use axum::http::Method;
use axum::middleware::Next;
use axum::response::Response;

use super::AppState;
use super::metrics::RequestLabels;
use super::problem::ProblemCode;

/// What nginx logs for a client that went before its reply.
const CLIENT_GONE: u16 = 499;

pub(super) async fn observe(State(state): State<AppState>, request: Request, next: Next) -> Response {
    let labels = RequestLabels {
        method: method_label(request.method()),
        route: request.extensions().get().map_or("unknown", MatchedPath::as_str).to_owned(),
        status: CLIENT_GONE,
        code: String::new(),
    };
    let mut record = Record { state, labels, began: Instant::now() };
    let response = next.run(request).await;
    record.labels.status = response.status().as_u16();
    if let Some(ProblemCode(code)) = response.extensions().get() {
        record.labels.code.clone_from(code);
    }
    response
}

/// Is written when dropped, which also happens when the client goes.
struct Record {
    state: AppState,
    labels: RequestLabels,
    began: Instant,
}

impl Drop for Record {
    fn drop(&mut self) {
        let time = self.began.elapsed();
        self.state.metrics().count_request(&self.labels, time);
        let RequestLabels { method, route, status, code } = &self.labels;
        let (code, time_ms) = ((!code.is_empty()).then_some(code.as_str()), time.as_millis() as u64);
        // Health checks, tiles and polls would drown the rest.
        if *method == "GET" && *status < 400 {
            tracing::debug!(method, route, status, time_ms, "request");
        } else {
            tracing::info!(method, route, status, code, time_ms, "request");
        }
    }
}

/// Clients may invent methods, and each label costs memory for ever.
fn method_label(method: &Method) -> &'static str {
    ["GET", "HEAD", "POST", "DELETE", "OPTIONS"].into_iter().find(|name| method == name).unwrap_or("other")
}
