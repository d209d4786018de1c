//! The same cases through an earlier build.

use anyhow::Result;

use crate::cases::Case;
use crate::report::{Targets, seconds, times};
use crate::{Options, solvers};

/// Adds as a target that the group takes no longer in total than with `--earlier`. The two builds take turns.
pub fn run(group: &str, cases: &[&Case], options: &Options, targets: &mut Targets) -> Result<()> {
    let Some(program) = &options.earlier else { return Ok(()) };
    let earlier = Options { deltarules: program.clone(), ..options.clone() };
    let (mut now, mut before) = (0.0, 0.0);
    for case in cases {
        before += solvers::deltarules(case, &earlier)?.cost.wall;
        now += solvers::deltarules(case, options)?.cost.wall;
    }
    let figure = format!("{}, {} against {}", times(before / now), seconds(now), seconds(before));
    targets.add(format!("{group}: as fast as the earlier build"), figure, now <= before);
    Ok(())
}
