//! Why there is no tour.

use std::ops::RangeInclusive;

/// A refusal that tells the rider what would work.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{detail}")]
#[non_exhaustive]
pub struct PlanError {
    /// Whose turn it is to act.
    pub kind: PlanErrorKind,
    /// A stable name for the cause, such as `off_map`.
    pub code: &'static str,
    /// The field of the request to change.
    pub field: Option<String>,
    /// The field, its value and what would work. It may hold coordinates, so it is not for logs.
    pub detail: String,
    /// A value of `field` that would work, where one is known.
    pub suggestion: Option<f64>,
}

/// The broad class of a [`PlanError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlanErrorKind {
    /// The request is malformed or out of range.
    Invalid,
    /// The request is valid, but has no answer on this map.
    NoAnswer,
    /// The caller cancelled it.
    Cancelled,
}

impl PlanError {
    pub(crate) fn invalid(code: &'static str, field: &str, detail: String) -> Self {
        Self { kind: PlanErrorKind::Invalid, code, field: Some(field.into()), detail, suggestion: None }
    }

    pub(crate) fn no_answer(code: &'static str, field: &str, detail: String) -> Self {
        Self { kind: PlanErrorKind::NoAnswer, code, field: Some(field.into()), detail, suggestion: None }
    }

    pub(crate) fn suggesting(self, suggestion: Option<f64>) -> Self {
        Self { suggestion, ..self }
    }

    pub(crate) fn cancelled() -> Self {
        let detail = "the request was cancelled".into();
        Self { kind: PlanErrorKind::Cancelled, code: "cancelled", field: None, detail, suggestion: None }
    }
}

/// Refuses a number outside `range`.
pub(crate) fn check_range(field: &str, value: f64, range: RangeInclusive<f64>) -> Result<(), PlanError> {
    if range.contains(&value) {
        return Ok(());
    }
    let detail = format!("{field} is {value}, but must be between {} and {}", range.start(), range.end());
    Err(PlanError::invalid("out_of_range", field, detail))
}

/// Refuses a list of more than `most` items.
pub(crate) fn check_count(field: &str, count: usize, most: usize, items: &str) -> Result<(), PlanError> {
    if count <= most {
        return Ok(());
    }
    Err(PlanError::invalid(
        "out_of_range",
        field,
        format!("{field} has {count} {items}, but at most {most} are allowed"),
    ))
}
