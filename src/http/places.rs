//! Place search.

use axum::Router;
use utoipa::OpenApi;

use super::AppState;

#[derive(OpenApi)]
pub(super) struct Api;

pub(super) fn routes() -> Router<AppState> {
    Router::new()
}
