//! The `veloop` command.

fn main() {}
