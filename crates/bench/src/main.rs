//! The benchmark. `scripts/bench` builds what it needs and runs it; it prints Markdown.

mod browser;
mod cases;
mod dumps;
mod earlier;
mod early;
mod measure;
mod paper;
mod peers;
mod pricing;
mod race;
mod reading;
mod report;
mod scaling;
mod shapes;
mod solvers;
mod tpch;

use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;

/// Measures deltarules against clingo, CP-SAT, HiGHS and DuckDB, and against its targets. A wrong result is an error; a missed target is not.
#[derive(Clone, Parser)]
#[command(name = "scripts/bench")]
struct Options {
    /// Any of mas, tpch, reading, denial, dirty, tangled, costs, cover, shapes, scaling, dumps, browser, paper, and the sub-folders of --cases
    #[arg(default_values = ["mas", "tpch", "reading", "denial", "dirty", "tangled", "costs", "cover", "shapes", "scaling", "dumps", "browser"])]
    groups: Vec<String>,
    /// Take each group that has a sub-folder here from its .dl files, instead of generating it
    #[arg(long, value_name = "FOLDER")]
    cases: Option<PathBuf>,
    /// Seconds that each solver gets for each case
    #[arg(long, value_name = "SECONDS", default_value_t = 20)]
    limit: u32,
    /// Repeat each case this often, while it has taken under two seconds, and keep the fastest run
    #[arg(long, default_value_t = 5)]
    runs: u32,
    /// Leave clingo out
    #[arg(long)]
    no_clingo: bool,
    /// Leave CP-SAT and HiGHS out
    #[arg(long)]
    no_peers: bool,
    /// The program to measure
    #[arg(long, value_name = "FILE", default_value = "target/release/deltarules")]
    deltarules: PathBuf,
    /// An earlier build of it, than which no group should be slower
    #[arg(long, value_name = "FILE")]
    earlier: Option<PathBuf>,
    /// Where generated data is kept
    #[arg(long, value_name = "FOLDER", default_value = "target/bench")]
    data: PathBuf,
    /// Only name what scripts/bench has to prepare
    #[arg(long, hide = true)]
    needs: bool,
}

fn main() -> Result<()> {
    if let Some(outcome) = measure::serve() {
        return outcome;
    }
    let options = Options::parse();
    if options.needs {
        let races = options
            .groups
            .iter()
            .any(|group| !["reading", "shapes", "scaling", "dumps", "paper"].contains(&group.as_str()));
        let browses = options.groups.iter().any(|group| group == "browser");
        let needs = [
            ("clingo", races && !options.no_clingo),
            ("peers", races && !options.no_peers),
            ("duckdb", options.groups.iter().any(|group| group == "reading")),
            ("site", browses),
        ];
        needs.iter().filter(|need| need.1).for_each(|need| println!("{}", need.0));
        return Ok(());
    }
    std::fs::create_dir_all(&options.data)?;
    let mut targets = report::Targets::default();
    for group in &options.groups {
        println!("## {group}\n");
        match group.as_str() {
            "reading" => reading::run(&options, &mut targets)?,
            "scaling" => scaling::run(&options, &mut targets)?,
            "shapes" => shapes::run(&options, &mut targets)?,
            "dumps" => dumps::run(&options, &mut targets)?,
            "browser" => browser::run(&options, &mut targets)?,
            "paper" => paper::run(&options)?,
            _ => race::run(group, &options, &mut targets)?,
        }
    }
    targets.print();
    Ok(())
}
