//! Reads instances from files. docs/instances.md describes the formats.

mod ctpp;
mod json;
mod rules;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

use super::{ArcId, Instance, InvalidInstance, NodeId};

/// A way to write an instance down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// The general problem.
    Json,
    /// The text format of the cycle trip planning benchmarks.
    Ctpp,
}

/// Values that take the place of a file's own.
#[derive(Clone, Copy, Debug, Default)]
pub struct Overrides {
    /// The start vertex. The end follows it unless the file names one.
    pub start: Option<u64>,
    /// The least cost of the walk.
    pub min_cost: Option<f64>,
    /// The greatest cost of the walk.
    pub max_cost: Option<f64>,
}

/// A valid instance, with the names that its file gave to vertices and arcs.
#[derive(Clone, Debug)]
pub struct Document {
    /// Its nodes are numbered in order of appearance.
    pub instance: Instance,
    vertex_names: Vec<u64>,
    arc_names: Vec<u64>,
}

/// What is wrong with a file, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}: {reason}")]
pub struct FormatError {
    /// A line such as `line 7`, or a field such as `arcs[3].cost`.
    pub place: String,
    /// What was expected there.
    pub reason: String,
}

/// Reads an instance. Without a `format`, text that begins like JSON is taken for it.
pub fn parse(text: &str, format: Option<Format>, overrides: &Overrides) -> Result<Document, FormatError> {
    let guess = if text.trim_start().starts_with(['{', '[']) { Format::Json } else { Format::Ctpp };
    match format.unwrap_or(guess) {
        Format::Json => json::parse(text, overrides),
        Format::Ctpp => ctpp::parse(text, overrides),
    }
}

impl Document {
    /// The vertices that a walk passes, first and last included.
    pub fn vertices_of(&self, walk: &[ArcId]) -> Vec<u64> {
        let heads = walk.iter().map(|arc| self.instance.arcs[arc.index()].to);
        std::iter::once(self.instance.start).chain(heads).map(|node| self.vertex_names[node.index()]).collect()
    }

    /// The arcs of a walk, which tell parallel ones apart.
    pub fn arcs_of(&self, walk: &[ArcId]) -> Vec<u64> {
        walk.iter().map(|arc| self.arc_names[arc.index()]).collect()
    }
}

impl FormatError {
    fn new(place: impl Into<String>, reason: impl Into<String>) -> Self {
        Self { place: place.into(), reason: reason.into() }
    }
}

impl From<InvalidInstance> for FormatError {
    fn from(InvalidInstance { field, reason }: InvalidInstance) -> Self {
        Self::new(field, reason)
    }
}

/// Numbers vertices densely, so that memory does not depend on how large their names are.
#[derive(Default)]
struct Vertices {
    names: Vec<u64>,
    nodes: FxHashMap<u64, NodeId>,
}

impl Vertices {
    fn node(&mut self, name: u64) -> NodeId {
        *self.nodes.entry(name).or_insert_with(|| {
            self.names.push(name);
            NodeId(self.names.len() as u32 - 1)
        })
    }
}
