//! The immutable road graph with its facts.

mod facts;
pub use facts::*;
