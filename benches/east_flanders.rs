//! Solves the East Flanders benchmark, and compares with its published optima and times.
//!
//!     cargo bench --bench east_flanders -- FOLDER [quality] [proofs] [models]
//!
//! FOLDER holds `graph.txt` and `optima.csv`. Without a choice of tables, it prints all three.

mod support;

use std::path::{Path, PathBuf};

use serde::Deserialize;
use support::Result;

const QUALITY_LIMIT_S: f64 = 2.0;
const PROOF_LIMIT_S: f64 = 600.0;

/// A line of `optima.csv`.
struct Case {
    graph: PathBuf,
    start: f64,
    min_cost: f64,
    max_cost: f64,
    optimum: f64,
    published_mip_s: f64,
    published_ils: f64,
}

#[derive(Deserialize)]
struct Answer {
    status: String,
    score: f64,
    bound: Option<f64>,
    time_ms: f64,
}

fn main() -> Result<()> {
    let arguments = support::arguments();
    let usage = "usage: east_flanders FOLDER [quality] [proofs] [models]";
    let (folder, chosen) = arguments.split_first().ok_or(usage)?;
    let cases = read_cases(Path::new(folder))?;
    let lengths: Vec<&[Case]> = cases.chunk_by(|a, b| a.max_cost == b.max_cost).collect();
    let all = ["quality", "proofs", "models"].map(String::from);
    for table in if chosen.is_empty() { &all } else { chosen } {
        match table.as_str() {
            "quality" => quality(&lengths)?,
            "proofs" => proofs(&lengths, &["auto"])?,
            "models" => proofs(&lengths[..lengths.len().min(2)], &["flow", "cut", "mixed"])?,
            _ => return Err(usage.into()),
        }
    }
    Ok(())
}

fn quality(lengths: &[&[Case]]) -> Result<()> {
    println!("\n| km | Optima found in {QUALITY_LIMIT_S} s | Mean gap to the optimum | Published search, 1 s |");
    println!("|---|---|---|---|");
    for cases in lengths {
        let gaps = cases.iter().map(|case| Ok(case.gap_pct(case.solve("auto", QUALITY_LIMIT_S)?.score)));
        let gaps: Vec<f64> = gaps.collect::<Result<_>>()?;
        let (count, found) = (cases.len(), gaps.iter().filter(|&&gap| gap == 0.0).count());
        let ours = gaps.iter().sum::<f64>() / count as f64;
        let theirs = cases.iter().map(|case| case.gap_pct(case.published_ils)).sum::<f64>() / count as f64;
        println!("| {} | {found} of {count} | {ours:.2}% | {theirs:.2}% |", cases[0].max_cost / 1000.0);
    }
    Ok(())
}

fn proofs(lengths: &[&[Case]], methods: &[&str]) -> Result<()> {
    println!("\n| km | Method | Proven | Seconds in all | Slowest case | Published seconds in all |");
    println!("|---|---|---|---|---|---|");
    for cases in lengths {
        for method in methods {
            let answers: Vec<Answer> =
                cases.iter().map(|case| case.solve(method, PROOF_LIMIT_S)).collect::<Result<_>>()?;
            let proven = answers.iter().filter(|answer| answer.status == "optimal").count();
            let seconds = || answers.iter().map(|answer| answer.time_ms / 1000.0);
            let (total, slowest) = (seconds().sum::<f64>(), seconds().fold(0.0, f64::max));
            let published: f64 = cases.iter().map(|case| case.published_mip_s).sum();
            let (km, count) = (cases[0].max_cost / 1000.0, cases.len());
            println!("| {km} | {method} | {proven} of {count} | {total:.1} | {slowest:.1} | {published} |");
        }
    }
    Ok(())
}

fn read_cases(folder: &Path) -> Result<Vec<Case>> {
    let path = folder.join("optima.csv");
    let text = std::fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.display()))?;
    let case = |line: &str| -> Result<Case> {
        let numbers: Vec<f64> = line.split(',').map(str::parse).collect::<std::result::Result<_, _>>()?;
        let [start, min_cost, max_cost, optimum, published_mip_s, published_ils] = numbers[..].try_into()?;
        Ok(Case { graph: folder.join("graph.txt"), start, min_cost, max_cost, optimum, published_mip_s, published_ils })
    };
    text.lines().skip(1).map(case).collect()
}

impl Case {
    /// Fails if the answer contradicts the published optimum.
    fn solve(&self, method: &str, limit_s: f64) -> Result<Answer> {
        let Self { start, min_cost, max_cost, optimum, .. } = *self;
        let flags = format!(
            "--start {start} --min-cost {min_cost} --max-cost {max_cost} --method {method} --time-limit {limit_s}"
        );
        let output = support::veloop().arg("solve").arg(&self.graph).args(flags.split(' ')).output()?;
        if !output.status.success() {
            return Err(String::from_utf8_lossy(&output.stderr).into());
        }
        let answer: Answer = serde_json::from_slice(&output.stdout)?;
        if answer.score > optimum || answer.bound.is_some_and(|bound| bound < optimum) {
            return Err(
                format!("{flags}: score {} and bound {:?} against {optimum}", answer.score, answer.bound).into()
            );
        }
        Ok(answer)
    }

    fn gap_pct(&self, score: f64) -> f64 {
        100.0 * (self.optimum - score) / self.optimum
    }
}
