//! Checks that an instance means something, so that the solvers need not.

use super::{ArcId, Instance, NodeId};

/// Larger numbers would drown the solvers' tolerances.
pub const LARGEST_NUMBER: f64 = 1e12;

/// The field of an instance that is wrong, and why.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{field}: {reason}")]
pub struct InvalidInstance {
    /// A path such as `arcs[3].cost`.
    pub field: String,
    /// What the field must be.
    pub reason: String,
}

type Check = Result<(), String>;

impl Instance {
    /// Finds the first field that breaks the rules stated on it.
    pub fn validate(&self) -> Result<(), InvalidInstance> {
        field("start", self.has_node(self.start))?;
        field("end", self.has_node(self.end))?;
        field("min_cost", not_negative(self.min_cost))?;
        field("max_cost", not_negative(self.max_cost))?;
        field("max_return", self.max_return.map_or(Ok(()), not_negative))?;
        if let Some(target) = &self.target {
            let numbers = [target.low, target.high, target.short_rate, target.long_rate];
            field("target", numbers.into_iter().try_for_each(not_negative))?;
            field("target", ensure(target.low <= target.high, "low must not exceed high"))?;
        }
        each("arcs", &self.arcs, ".from", |arc| self.has_node(arc.from))?;
        each("arcs", &self.arcs, ".to", |arc| self.has_node(arc.to))?;
        each("arcs", &self.arcs, ".cost", |arc| not_negative(arc.cost))?;
        each("arcs", &self.arcs, ".profit", |arc| bounded(arc.profit))?;
        each("arcs", &self.arcs, ".second_ride", |arc| arc.second_ride.map_or(Ok(()), bounded))?;
        each("pairs", &self.pairs, ".arcs", |pair| {
            pair.arcs.iter().try_for_each(|&arc| self.has_arc(arc))?;
            ensure(pair.arcs[0] != pair.arcs[1], "the two arcs must differ")
        })?;
        each("pairs", &self.pairs, ".penalty", |pair| bounded(pair.penalty))?;
        each("turns", &self.turns, "", |turn| {
            self.has_arc(turn.from).and(self.has_arc(turn.to))?;
            ensure(self.arcs[turn.from.index()].to == self.arcs[turn.to.index()].from, "the arcs do not meet")?;
            if turn.penalty == super::Turn::BANNED { Ok(()) } else { not_negative(turn.penalty) }
        })?;
        each("dependencies", &self.dependencies, "", |rule| self.has_arc(rule.arc).and(self.has_arc(rule.needs)))?;
        each("exclusive", &self.exclusive, "", |arcs| self.has_distinct_arcs(arcs))?;
        each("prizes", &self.prizes, ".arcs", |prize| self.has_distinct_arcs(&prize.arcs))?;
        each("prizes", &self.prizes, ".reward", |prize| not_negative(prize.reward))?;
        each("resources", &self.resources, ".limit", |resource| not_negative(resource.limit))?;
        each("resources", &self.resources, ".usage", |resource| {
            ensure(resource.usage.len() == self.arcs.len(), "needs one number for each arc")?;
            resource.usage.iter().copied().try_for_each(not_negative)
        })?;
        let positions = self.layout.as_ref().map_or(self.node_count, |layout| layout.positions.len());
        field("layout.positions", ensure(positions == self.node_count, "needs one position for each node"))
    }

    fn has_node(&self, node: NodeId) -> Check {
        if node.index() < self.node_count { Ok(()) } else { Err(format!("there is no node {}", node.0)) }
    }

    fn has_arc(&self, arc: ArcId) -> Check {
        if arc.index() < self.arcs.len() { Ok(()) } else { Err(format!("there is no arc {}", arc.0)) }
    }

    fn has_distinct_arcs(&self, arcs: &[ArcId]) -> Check {
        arcs.iter().try_for_each(|&arc| self.has_arc(arc))?;
        let mut sorted = arcs.to_vec();
        sorted.sort_unstable();
        ensure(sorted.windows(2).all(|two| two[0] != two[1]), "an arc is listed twice")
    }
}

fn field(name: &str, check: Check) -> Result<(), InvalidInstance> {
    check.map_err(|reason| InvalidInstance { field: name.into(), reason })
}

fn each<T>(list: &str, items: &[T], member: &str, check: impl Fn(&T) -> Check) -> Result<(), InvalidInstance> {
    items.iter().enumerate().try_for_each(|(index, item)| {
        check(item).map_err(|reason| InvalidInstance { field: format!("{list}[{index}]{member}"), reason })
    })
}

fn ensure(holds: bool, reason: &str) -> Check {
    if holds { Ok(()) } else { Err(reason.into()) }
}

fn bounded(value: f64) -> Check {
    within(value, -LARGEST_NUMBER)
}

fn not_negative(value: f64) -> Check {
    within(value, 0.0)
}

fn within(value: f64, least: f64) -> Check {
    if (least..=LARGEST_NUMBER).contains(&value) {
        Ok(())
    } else {
        Err(format!("{value} is not between {least} and {LARGEST_NUMBER}"))
    }
}
