//! The itineraries benchmark.

fn main() {}
