//! How long an import takes, how much memory it needs, and how soon a server is ready on its result.
//!
//!     cargo bench --bench import -- EXTRACT... [--elevation PATH]

#[path = "support/import_run.rs"]
mod import_run;
mod support;

use std::path::Path;

use import_run::{ImportRun, megabytes};
use support::{Result, Server, arguments, percentile};

const RUNS: usize = 5;

fn main() -> Result<()> {
    let arguments = arguments();
    let (extracts, flags) = arguments.split_at(arguments.iter().take_while(|word| !word.starts_with("--")).count());
    if extracts.is_empty() {
        eprintln!("usage: cargo bench --bench import -- EXTRACT... [--elevation PATH]");
        return Ok(());
    }
    println!("Times are medians of {RUNS} runs; memory is the most that any of them took.\n");
    println!("| Extract | MB | Import, s | Peak memory, MB | Network file, MB | Ready to serve, s |");
    println!("|---|--:|--:|--:|--:|--:|");
    extracts.iter().try_for_each(|extract| measure(Path::new(extract), flags))
}

fn measure(extract: &Path, flags: &[String]) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let network = folder.path().join("map.veloop");
    let runs = (0..RUNS).map(|_| ImportRun::new(extract, &network, flags)).collect::<Result<Vec<_>>>()?;
    let start = |_| Ok(Server::start(&["--graph", &network.to_string_lossy()])?.startup.as_secs_f64());
    let starts_s = (0..RUNS).map(start).collect::<Result<Vec<_>>>()?;
    println!(
        "| {} | {:.1} | {:.2} | {:.0} | {:.1} | {:.3} |",
        extract.file_name().unwrap_or_default().display(),
        megabytes(extract)?,
        percentile(&runs.iter().map(|run| run.seconds).collect::<Vec<_>>(), 0.5),
        runs.iter().map(|run| run.peak_mb).fold(0.0, f64::max),
        runs[0].file_mb,
        percentile(&starts_s, 0.5),
    );
    Ok(())
}
