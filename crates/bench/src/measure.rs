//! The wall time, CPU time and peak memory of a whole process.
//!
//! A child's peak memory starts from its parent's. So each is started by a fresh, small copy of this program.

use std::ffi::OsStr;
use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use nix::sys::resource::{Resource, UsageWho, getrusage, setrlimit};
use nix::sys::time::TimeValLike;
use serde::{Deserialize, Serialize};

const MARKER: &str = "--measure-within";
/// The unit of `ru_maxrss`, in bytes.
const MEMORY_UNIT: f64 = if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };

/// Seconds and megabytes.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Cost {
    pub wall: f64,
    pub cpu: f64,
    pub memory: f64,
}

#[derive(Serialize, Deserialize)]
pub struct Run {
    pub cost: Cost,
    /// `None` if it was killed, as at its limit.
    pub status: Option<i32>,
    pub output: String,
    pub errors: String,
}

/// The fastest of up to `runs` runs of `command`, each killed after `cpu_limit` seconds of CPU time.
pub fn fastest(command: &[&OsStr], cpu_limit: u32, runs: u32) -> Result<Run> {
    let once = || {
        let output = Command::new(std::env::current_exe()?)
            .args([MARKER, &cpu_limit.to_string()])
            .args(command)
            .output()?;
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        Ok(serde_json::from_slice::<Run>(&output.stdout)?)
    };
    let start = Instant::now();
    let mut best = once()?;
    for _ in (1..runs).take_while(|_| start.elapsed().as_secs() < 2) {
        best = std::cmp::min_by(best, once()?, |a, b| a.cost.wall.total_cmp(&b.cost.wall));
    }
    Ok(best)
}

/// Does the measuring, if that is what this process was started for.
pub fn serve() -> Option<Result<()>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [marker, limit, program, arguments @ ..] = &arguments[..] else { return None };
    (marker == MARKER).then(|| {
        let limit = limit.to_string_lossy().parse()?;
        setrlimit(Resource::RLIMIT_CPU, limit, limit)?;
        let start = Instant::now();
        let output = Command::new(program).args(arguments).stdin(Stdio::null()).output();
        let wall = start.elapsed().as_secs_f64();
        let output = output.with_context(|| format!("cannot start {}", program.display()))?;
        let usage = getrusage(UsageWho::RUSAGE_CHILDREN)?;
        let cpu = (usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e6;
        let run = Run {
            cost: Cost { wall, cpu, memory: usage.max_rss() as f64 * MEMORY_UNIT / 1e6 },
            status: output.status.code(),
            output: String::from_utf8_lossy(&output.stdout).into_owned(),
            errors: String::from_utf8_lossy(&output.stderr).into_owned(),
        };
        Ok(std::io::stdout().write_all(&serde_json::to_vec(&run)?)?)
    })
}
