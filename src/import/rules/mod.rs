//! What OpenStreetMap's tags mean to a rider. Nothing else in the crate interprets a tag.

mod access;
mod barrier;
mod cover;
mod direction;
mod label;
mod relation;
mod road;
mod surface;
mod units;

pub(super) use barrier::Barrier;
pub(super) use cover::Cover;
pub(super) use label::Label;
pub(super) use relation::{Restriction, Via, is_signed_route};
pub(super) use road::{RoadTags, Traits};
