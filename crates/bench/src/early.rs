//! What is known after a tenth of the time limit.

use anyhow::Result;

use crate::Options;
use crate::cases::Case;
use crate::report::Targets;
use crate::solvers::{self, Ours};

/// Stops early those cases that took longer, and adds the widest gap between their bounds as a target.
pub fn run(group: &str, results: &[(&Case, &Ours)], options: &Options, targets: &mut Targets) -> Result<()> {
    let limit = f64::from(options.limit) / 10.0;
    let mut widest: f64 = 0.0;
    for (case, _) in results.iter().filter(|(_, ours)| ours.cost.wall > limit) {
        // Without any result, the gap is as wide as it can be.
        let gaps = solvers::deltarules_within(case, limit, options)?
            .map_or(vec![1.0], |early| early.sizes.values().map(|size| size.gap()).collect());
        widest = gaps.into_iter().fold(widest, f64::max);
    }
    let target = format!("{group}: bounds within 10% after a tenth of the limit");
    targets.add(target, format!("{:.1}%", 100.0 * widest), widest <= 0.1);
    Ok(())
}
