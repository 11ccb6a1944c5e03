//! `veloop solve`.

use std::error::Error;

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args) -> Result<(), Box<dyn Error>> {
    Err("solve is not built yet".into())
}
