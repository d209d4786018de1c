//! What ten times the rows cost.

use anyhow::{Result, ensure};
use deltarules_samples::{Sample, scaling};

use crate::cases::Case;
use crate::report::{Targets, header, megabytes, row, seconds, times};
use crate::{Options, earlier, solvers};

const ROWS: [u32; 2] = [20_000, 200_000];

/// A name, a generator, and how many rows there are to each that Ind and Step delete.
type Shape = (&'static str, fn(u32) -> Sample, u32);

const SHAPES: [Shape; 3] =
    [("chain", scaling::chain, 1), ("key-group", scaling::one_key_group, 3), ("star", scaling::star, 1)];

pub fn run(options: &Options, targets: &mut Targets) -> Result<()> {
    header("shape | wall at 20,000 | at 200,000 | ratio | CPU ratio | memory at 20,000 | at 200,000 | ratio");
    let mut cases = Vec::new();
    for (name, generate, share) in SHAPES {
        let mut measure = |rows: u32| {
            let sizes = [rows / share, rows / share, rows, rows].map(|size| size as usize);
            let case = Case::write(options, &format!("{name}-{rows}"), &generate(rows))?.expecting(&sizes);
            let ours = solvers::deltarules(&case, options)?;
            ensure!(ours.is_proven(), "{} is not proven within the limit", case.name);
            cases.push(case);
            Ok(ours.cost)
        };
        let (small, large) = (measure(ROWS[0])?, measure(ROWS[1])?);
        let (time, memory) = (large.wall / small.wall, large.memory / small.memory);
        let timings = [seconds(small.wall), seconds(large.wall), times(time), times(large.cpu / small.cpu)];
        let memories = [megabytes(small.memory), megabytes(large.memory), times(memory)];
        row([name.to_owned()].into_iter().chain(timings).chain(memories));
        let figure = format!("{} time, {} memory", times(time), times(memory));
        targets.add(format!("{name}: 10× the rows cost at most 15×"), figure, time.max(memory) <= 15.0);
    }
    println!();
    earlier::run("scaling", &cases.iter().collect::<Vec<_>>(), options, targets)
}
