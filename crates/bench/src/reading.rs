//! Large files: deltarules on all four semantics, against DuckDB on End alone.

use std::ffi::OsStr;

use anyhow::{Context, Result};
use serde::Deserialize;

use crate::cases::Case;
use crate::measure::fastest;
use crate::report::{Targets, header, megabytes, row, seconds, times};
use crate::{Options, solvers, tpch};

const SCALE: f64 = 0.5;

/// What `reading.py` prints.
#[derive(Deserialize)]
struct Count {
    wall: f64,
    rows: usize,
}

pub fn run(options: &Options, targets: &mut Targets) -> Result<()> {
    let folder = tpch::data(SCALE, options)?;
    let mut command = ["python3", "-c", include_str!("reading.py")].map(OsStr::new).to_vec();
    command.push(folder.as_os_str());
    let text = deltarules_samples::tpch::program_for_files(2);

    // The two take turns, so that a busy moment does not fall on one alone.
    let (mut our_wall, mut their_wall, mut memory) = (f64::INFINITY, f64::INFINITY, 0.0_f64);
    for _ in 0..options.runs.max(1) {
        let run = fastest(&command, options.limit, 1)?;
        let count: Count =
            serde_json::from_str(&run.output).with_context(|| format!("DuckDB: {}", run.errors))?;
        // Under a plain cascade, all four semantics delete the same rows.
        let case = Case::write_in(&folder, "reading", &text)?.expecting(&[count.rows; 4]);
        let ours = solvers::deltarules(&case, &Options { runs: 1, ..options.clone() })?.cost;
        (our_wall, their_wall) = (our_wall.min(ours.wall), their_wall.min(count.wall));
        memory = memory.max(ours.memory);
    }
    let ratio = times(their_wall / our_wall);
    header("case | wall | memory | DuckDB wall | ratio");
    let name = format!("tpch-2 at scale {SCALE}");
    row([name, seconds(our_wall), megabytes(memory), seconds(their_wall), ratio.clone()]);
    println!();
    targets.add("reading: faster than DuckDB".into(), ratio, our_wall < their_wall);
    targets.add("reading: under 400 MB".into(), megabytes(memory), memory < 400.0);
    Ok(())
}
