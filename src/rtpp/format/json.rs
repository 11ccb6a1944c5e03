//! The JSON format of the general problem.

use serde::Deserialize;

use super::rules::{self, Rule};
use super::{Document, FormatError, Overrides, Vertices};
use crate::rtpp::{Arc, ArcId, Dependency, Instance, Pair, Prize, Resource, Target, Turn};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object with arcs, start and max_cost")]
struct File {
    arcs: Option<Vec<FileArc>>,
    start: Option<u64>,
    end: Option<u64>,
    min_cost: f64,
    max_cost: Option<f64>,
    max_return: Option<f64>,
    target: Option<FileTarget>,
    rules: Vec<Rule>,
    pairs: Vec<FilePair>,
    turns: Vec<FileTurn>,
    banned_turns: Vec<FileBan>,
    dependencies: Vec<FileDependency>,
    exclusive: Vec<Vec<u32>>,
    prizes: Vec<FilePrize>,
    resources: Vec<FileResource>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with from, to, cost and profit")]
struct FileArc {
    from: u64,
    to: u64,
    cost: f64,
    profit: f64,
    #[serde(default)]
    second_ride: f64,
    #[serde(default)]
    once: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with low, high, short_rate and long_rate")]
struct FileTarget {
    low: f64,
    high: f64,
    short_rate: f64,
    long_rate: f64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with arcs and penalty")]
struct FilePair {
    arcs: [u32; 2],
    penalty: f64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with from, to and penalty")]
struct FileTurn {
    from: u32,
    to: u32,
    penalty: f64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with from and to")]
struct FileBan {
    from: u32,
    to: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with arc and needs")]
struct FileDependency {
    arc: u32,
    needs: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with arcs, and reward or required")]
struct FilePrize {
    arcs: Vec<u32>,
    #[serde(default)]
    reward: f64,
    #[serde(default)]
    required: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with usage and limit")]
struct FileResource {
    usage: Vec<f64>,
    limit: f64,
}

pub fn parse(text: &str, overrides: &Overrides) -> Result<Document, FormatError> {
    let file = read(text)?;
    let missing = |field: &str| FormatError::new(field, "is missing");
    let mut vertices = Vertices::default();
    let arc = |arc: &FileArc| Arc {
        from: vertices.node(arc.from),
        to: vertices.node(arc.to),
        cost: arc.cost,
        profit: arc.profit,
        second_ride: (!arc.once).then_some(arc.second_ride),
    };
    let arcs: Vec<Arc> = file.arcs.as_ref().ok_or_else(|| missing("arcs"))?.iter().map(arc).collect();
    let node = |field: &str, name: u64| {
        vertices.nodes.get(&name).copied().ok_or_else(|| FormatError::new(field, format!("no arc has vertex {name}")))
    };
    let start = overrides.start.or(file.start).ok_or_else(|| missing("start"))?;
    let mut instance = Instance {
        node_count: vertices.names.len(),
        arcs,
        start: node("start", start)?,
        end: node("end", file.end.unwrap_or(start))?,
        min_cost: overrides.min_cost.unwrap_or(file.min_cost),
        max_cost: overrides.max_cost.or(file.max_cost).ok_or_else(|| missing("max_cost"))?,
        ..optional_parts(&file)
    };
    instance.validate()?;
    add_bans(&mut instance, &file.banned_turns)?;
    let arc_names = (0..instance.arcs.len() as u64).collect();
    rules::apply(&file.rules, Document { instance, vertex_names: vertices.names, arc_names })
}

fn read(text: &str) -> Result<File, FormatError> {
    const WHOLE_FILE: &str = "not a JSON instance";
    if !text.trim_start().starts_with('{') {
        return Err(FormatError::new("line 1", format!("{WHOLE_FILE}, which begins with {{")));
    }
    let mut json = serde_json::Deserializer::from_str(text);
    let file = serde_path_to_error::deserialize(&mut json).map_err(|error| {
        let path = error.path().to_string();
        let place = path.trim_end_matches(['.', '?']);
        FormatError::new(if place.is_empty() { WHOLE_FILE } else { place }, error.inner().to_string())
    })?;
    json.end().map_err(|error| FormatError::new(WHOLE_FILE, error.to_string()))?;
    Ok(file)
}

fn optional_parts(file: &File) -> Instance {
    let arcs = |positions: &Vec<u32>| positions.iter().copied().map(ArcId).collect();
    let target = |&FileTarget { low, high, short_rate, long_rate }| Target { low, high, short_rate, long_rate };
    let pair = |&FilePair { arcs, penalty }| Pair { arcs: arcs.map(ArcId), penalty };
    let turn = |&FileTurn { from, to, penalty }| Turn { from: ArcId(from), to: ArcId(to), penalty };
    let dependency = |&FileDependency { arc, needs }| Dependency { arc: ArcId(arc), needs: ArcId(needs) };
    let prize = |prize: &FilePrize| Prize { arcs: arcs(&prize.arcs), reward: prize.reward, required: prize.required };
    let resource = |resource: &FileResource| Resource { usage: resource.usage.clone(), limit: resource.limit };
    Instance {
        max_return: file.max_return,
        target: file.target.as_ref().map(target),
        pairs: file.pairs.iter().map(pair).collect(),
        turns: file.turns.iter().map(turn).collect(),
        dependencies: file.dependencies.iter().map(dependency).collect(),
        exclusive: file.exclusive.iter().map(arcs).collect(),
        prizes: file.prizes.iter().map(prize).collect(),
        resources: file.resources.iter().map(resource).collect(),
        ..Instance::default()
    }
}

/// Bans are validated while they are the only turns, so that an error has the position in their own list.
fn add_bans(instance: &mut Instance, bans: &[FileBan]) -> Result<(), FormatError> {
    let ban = |&FileBan { from, to }| Turn { from: ArcId(from), to: ArcId(to), penalty: Turn::BANNED };
    let turns = std::mem::replace(&mut instance.turns, bans.iter().map(ban).collect());
    instance.validate().map_err(|error| FormatError::new(format!("banned_{}", error.field), error.reason))?;
    instance.turns.extend(turns);
    Ok(())
}
