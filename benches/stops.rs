//! The stops benchmark.

fn main() {}
