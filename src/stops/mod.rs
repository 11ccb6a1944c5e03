//! The stops module.
