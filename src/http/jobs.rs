//! `/v1/jobs`: tour requests that take too long to wait for.

use std::time::Duration;

use axum::extract::{Path, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use serde::Serialize;
use utoipa::{OpenApi, ToSchema};

use super::extract::{JsonBody, NoQuery};
use super::pool::blocking;
use super::tours::checked;
use super::{AppState, Problem};
use crate::planner::TourRequest;
use crate::store::JobState;
use crate::tour::Tours;

const FULL_QUEUE_RETRY: Duration = Duration::from_secs(60);

#[derive(OpenApi)]
#[openapi(paths(submit_job, show_job, cancel_job))]
pub(super) struct Api;

pub(super) fn routes() -> Router<AppState> {
    Router::new().route("/v1/jobs", post(submit_job)).route("/v1/jobs/{id}", get(show_job).delete(cancel_job))
}

/// A long solve.
#[derive(Serialize, ToSchema)]
struct Job {
    /// Lets anyone see or cancel the job.
    id: String,
    state: JobState,
    /// The best tours so far, each with its bound and gap in `properties.solver`; null until there is one.
    result: Option<Tours>,
    /// Why the job failed; otherwise null.
    error: Option<Problem>,
}

/// Start a job
///
/// Queues a tour request whose `solver.time_limit_s` may be as long as `max_job_s`. An accepted job outlives the
/// server that accepted it.
#[utoipa::path(post, path = "/v1/jobs", tag = "Jobs", request_body = TourRequest, responses(
    (status = 202, description = "Queued", body = Job, headers(("Location" = String, description = "Where to ask"))),
    (status = 422, description = "The request is valid, but has no answer"),
))]
async fn submit_job(
    State(state): State<AppState>,
    _: NoQuery,
    JsonBody(request): JsonBody<TourRequest>,
) -> Result<impl IntoResponse, Problem> {
    let jobs = &state.settings().jobs;
    let request = checked(&state, request, jobs.max_job()).await?;
    let text = serde_json::to_string(&request)?;
    let id = state.store().submit_job(state.region(), request.start, text, jobs.lease(), jobs.queue).await?;
    let id = id.ok_or_else(|| {
        Problem::busy(format!("{} jobs are waiting already; try again later", jobs.queue)).retry_after(FULL_QUEUE_RETRY)
    })?;
    state.new_job().notify_one();
    let location = [(header::LOCATION, format!("/v1/jobs/{id}"))];
    Ok((StatusCode::ACCEPTED, location, Json(Job { id, state: JobState::Queued, result: None, error: None })))
}

/// See a job
#[utoipa::path(get, path = "/v1/jobs/{id}", tag = "Jobs",
    params(("id" = String, Path, description = "From the reply to starting it")),
    responses(
        (status = 200, description = "The job, with the best so far", body = Job),
        (status = 404, description = "There is no such job"),
    ),
)]
async fn show_job(State(state): State<AppState>, Path(id): Path<String>, _: NoQuery) -> Result<Response, Problem> {
    let stored = state.store().job(&id).await?.ok_or_else(no_such_job)?;
    blocking(move || {
        let result = stored.result.as_deref().map(serde_json::from_str).transpose()?;
        let error = stored.error.as_deref().map(serde_json::from_str).transpose()?;
        let job = Job { id, state: stored.state, result, error };
        Ok(([(header::CACHE_CONTROL, "no-store")], Json(job)).into_response())
    })
    .await?
}

/// Cancel a job
///
/// The job keeps its best tours so far. One that has ended stays as it is.
#[utoipa::path(delete, path = "/v1/jobs/{id}", tag = "Jobs",
    params(("id" = String, Path, description = "From the reply to starting it")),
    responses(
        (status = 204, description = "The job is cancelled, or had ended"),
        (status = 404, description = "There is no such job"),
    ),
)]
async fn cancel_job(State(state): State<AppState>, Path(id): Path<String>, _: NoQuery) -> Result<StatusCode, Problem> {
    if state.store().cancel_job(&id).await? { Ok(StatusCode::NO_CONTENT) } else { Err(no_such_job()) }
}

fn no_such_job() -> Problem {
    Problem::not_found("no job has this id; jobs are deleted some days after they end")
}
