//! The loops benchmark.

fn main() {}
