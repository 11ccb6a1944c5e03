//! The browser map.

use axum::Router;
use serde::{Deserialize, Serialize};

use super::AppState;

/// The `[page]` section of the config file.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct PageConfig {
    /// The URL of a MapLibre style, in place of the base map made from the network.
    map_style: Option<String>,
    /// Further origins that the style loads tiles, fonts or sprites from.
    map_style_origins: Vec<String>,
}

impl PageConfig {
    pub(crate) fn check(&self) -> Result<(), String> {
        Ok(())
    }
}

pub(super) fn routes() -> Router<AppState> {
    Router::new()
}
