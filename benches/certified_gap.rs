//! The certified_gap benchmark.

fn main() {}
