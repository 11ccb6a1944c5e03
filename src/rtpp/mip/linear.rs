//! The words of linear programming.

use crate::rtpp::ArcId;

/// A variable's position in the model.
pub type Column = usize;

/// A column with its coefficient.
pub type Term = (Column, f64);

/// Values that differ by less than this are the same.
pub const TOLERANCE: f64 = 1e-6;

/// The values that a column may take. Continuous columns are scaled so that their ends are whole too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: u8,
    pub high: u8,
}

impl Range {
    /// Whether the column can be anything but zero.
    pub fn is_live(self) -> bool {
        self.high > 0
    }

    pub fn is_fixed(self) -> bool {
        self.low == self.high
    }
}

/// The constraint `low <= terms <= high`.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    /// Sorted, each column once.
    pub terms: Vec<Term>,
    pub low: f64,
    pub high: f64,
}

impl Row {
    pub fn at_least(low: f64, terms: impl IntoIterator<Item = Term>) -> Self {
        Self { terms: merged(terms), low, high: f64::INFINITY }
    }

    pub fn at_most(high: f64, terms: impl IntoIterator<Item = Term>) -> Self {
        Self { terms: merged(terms), low: f64::NEG_INFINITY, high }
    }

    pub fn equal_to(value: f64, terms: impl IntoIterator<Item = Term>) -> Self {
        Self { terms: merged(terms), low: value, high: value }
    }

    pub fn is_equation(&self) -> bool {
        self.low == self.high
    }

    /// By how much `values` break the row; negative if they have room.
    pub fn violation(&self, values: &[f64]) -> f64 {
        let sum = sum(self.terms.iter().copied(), values);
        (self.low - sum).max(sum - self.high)
    }
}

/// The value of `terms` at a point.
pub fn sum(terms: impl Iterator<Item = Term>, values: &[f64]) -> f64 {
    terms.map(|(column, weight)| weight * values[column]).sum()
}

/// The same columns with the same coefficient each.
pub fn weighted(columns: impl IntoIterator<Item = Column>, weight: f64) -> impl Iterator<Item = Term> {
    columns.into_iter().map(move |column| (column, weight))
}

/// The columns that say whether these arcs are ridden.
pub fn first_rides(arcs: &[ArcId], weight: f64) -> impl Iterator<Item = Term> {
    weighted(arcs.iter().map(|arc| arc.index()), weight)
}

/// `terms` times a factor.
pub fn scaled(terms: &[Term], factor: f64) -> impl Iterator<Item = Term> {
    terms.iter().map(move |&(column, weight)| (column, weight * factor))
}

/// How far `value` is from the nearest whole number.
pub fn fractionality(value: f64) -> f64 {
    (value - value.round()).abs()
}

fn merged(terms: impl IntoIterator<Item = Term>) -> Vec<Term> {
    let mut terms: Vec<Term> = terms.into_iter().collect();
    terms.sort_by_key(|term| term.0);
    let runs = terms.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, run.iter().map(|term| term.1).sum()));
    runs.filter(|term| term.1 != 0.0).collect()
}
