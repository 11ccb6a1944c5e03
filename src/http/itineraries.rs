//! `POST /v1/itineraries`.

use axum::Router;
use axum::extract::State;
use axum::response::Response;
use axum::routing::post;
use utoipa::OpenApi;

use super::export::geojson_reply;
use super::extract::{JsonBody, NoQuery};
use super::{AppState, Problem};
use crate::planner::{Control, Itinerary, ItineraryRequest};

#[derive(OpenApi)]
#[openapi(paths(plan_itinerary))]
pub(super) struct Api;

pub(super) fn routes() -> Router<AppState> {
    Router::new().route("/v1/itineraries", post(plan_itinerary))
}

/// Plan sightseeing days
///
/// Chooses which stops to visit, in what order and over how many days. Each day is a tour like any other, which can
/// be exported and saved.
#[utoipa::path(post, path = "/v1/itineraries", tag = "Planning", request_body = ItineraryRequest, responses(
    (status = 200, description = "One tour for each day", body = Itinerary, content_type = "application/geo+json"),
    (status = 422, description = "The request is valid, but has no answer"),
))]
async fn plan_itinerary(
    State(state): State<AppState>,
    _: NoQuery,
    JsonBody(request): JsonBody<ItineraryRequest>,
) -> Result<Response, Problem> {
    let planner = state.planner().clone();
    let solve = move |control: &Control| geojson_reply(&planner.itinerary(&request, control)?);
    state.pool().run(state.settings().server.max_request(), solve).await
}
