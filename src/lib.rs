//! Plans the most attractive bicycle loop of a given length on OpenStreetMap data.

pub mod cli;
pub mod http;
pub mod import;
pub mod network;
pub mod planner;
pub mod profile;
pub mod rtpp;
pub mod stops;
pub mod store;
mod text;
pub mod tour;
