//! One case through deltarules or clingo, with the answer checked.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};
use deltarules_engine::Semantics;
use serde::Deserialize;
use serde_json::Value;

use crate::Options;
use crate::cases::Case;
use crate::measure::{Cost, fastest};

/// One result. Without costs in the document, its cost is its size.
#[derive(Clone, Copy, Deserialize)]
pub struct Size {
    pub size: usize,
    pub optimal: bool,
    lower_bound: usize,
    cost: f64,
    cost_lower_bound: f64,
}

impl Size {
    /// The cost, such as `420`, or `400–421` when it is not proven.
    pub fn spelled(self) -> String {
        if self.optimal {
            self.cost.to_string()
        } else {
            format!("{}–{}", self.cost_lower_bound, self.cost)
        }
    }

    /// How far the lower bound is below the cost, as a share of that.
    pub fn gap(self) -> f64 {
        if self.optimal { 0.0 } else { 1.0 - self.cost_lower_bound / self.cost }
    }

    pub fn admits(self, minimum: usize) -> bool {
        (self.lower_bound..=self.size).contains(&minimum)
    }

    /// Whether the least cost can be so many times `unit`.
    pub fn admits_cost(self, minimum: u64, unit: f64) -> bool {
        let in_units = |cost: f64| (cost / unit).round() as u64;
        (in_units(self.cost_lower_bound)..=in_units(self.cost)).contains(&minimum)
    }
}

#[derive(Deserialize)]
struct Report {
    results: BTreeMap<Semantics, Size>,
}

pub struct Ours {
    pub cost: Cost,
    pub sizes: BTreeMap<Semantics, Size>,
    /// As it was printed.
    pub json: String,
}

impl Ours {
    pub fn is_proven(&self) -> bool {
        self.sizes.values().all(|size| size.optimal)
    }
}

/// All four semantics, from the CSV files to the JSON.
pub fn deltarules(case: &Case, options: &Options) -> Result<Ours> {
    deltarules_within(case, options.limit.into(), options)?
        .with_context(|| format!("deltarules has no result on {} within the limit", case.name))
}

/// The same with a time limit of its own, in seconds. `None` if that comes before any result.
pub fn deltarules_within(case: &Case, seconds: f64, options: &Options) -> Result<Option<Ours>> {
    let limit = seconds.to_string();
    let mut command = vec![options.deltarules.as_os_str(), OsStr::new("run"), case.document.as_os_str()];
    command.extend(["--json", "--time-limit", &limit].map(OsStr::new));
    let run = fastest(&command, options.limit + 10, options.runs)?;
    if run.status == Some(2) && run.cost.wall >= seconds {
        return Ok(None);
    }
    ensure!(run.status == Some(0), "deltarules failed on {}: {}", case.name, run.errors);
    let Report { results: sizes } = serde_json::from_str(&run.output)?;
    for (semantics, size) in &sizes {
        if let Some(&expected) = case.expected.get(semantics) {
            ensure!(
                size.admits(expected),
                "{semantics} of {} has {} rows, not {expected}",
                case.name,
                size.size
            );
        }
    }
    Ok(Some(Ours { cost: run.cost, sizes, json: run.output }))
}

/// Writes a case as `asp` or `wcnf`. This is not part of a peer's time.
pub fn export(case: &Case, format: &str, options: &Options) -> Result<PathBuf> {
    let program = options.data.join(format!("{}.{format}", case.name));
    let mut command = Command::new(&options.deltarules);
    command.arg("export").arg(&case.document).args(["--to", format]);
    let status = command.stdout(File::create(&program)?).stderr(Stdio::null()).status()?;
    ensure!(status.success(), "cannot export {}", case.name);
    Ok(program)
}

/// The cost that a weight of 1 stands for in an exported program, which says so in a comment if it has costs.
pub fn unit_of_cost(program: &Path) -> Result<f64> {
    let text = std::fs::read_to_string(program)?;
    let after = |words| text.lines().find_map(|line| line.split_once(words)?.1.strip_suffix('.'));
    let unit = after("the row costs W times ").or_else(|| after("A weight of 1 stands for a cost of "));
    Ok(unit.map_or(Ok(1.0), str::parse)?)
}

/// What clingo took, and the weight of Ind if it was proven within the limit.
pub fn clingo(program: &Path, options: &Options) -> Result<(Cost, Option<u64>)> {
    let mut command =
        ["python3", "-m", "clingo", "--opt-strategy=usc", "--outf=2", "--quiet=2"].map(OsStr::new).to_vec();
    command.push(program.as_os_str());
    let run = fastest(&command, options.limit, options.runs)?;
    if run.status.is_none() {
        return Ok((run.cost, None));
    }
    let report: Value =
        serde_json::from_str(&run.output).with_context(|| format!("clingo: {}", run.errors))?;
    match (report["Result"].as_str(), report["Models"]["Costs"][0].as_u64()) {
        (Some("OPTIMUM FOUND"), Some(minimum)) => Ok((run.cost, Some(minimum))),
        // With no row that can matter there is nothing to minimize.
        (Some("SATISFIABLE"), None) => Ok((run.cost, Some(0))),
        _ => bail!("clingo failed on {}: {}", program.display(), run.errors),
    }
}
