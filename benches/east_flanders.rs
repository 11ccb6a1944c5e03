//! The east_flanders benchmark.

fn main() {}
