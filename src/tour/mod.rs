//! The tour module.
