//! Everyday constraints at full size, against a plain cascade of as many rows.

use anyhow::{Result, ensure};
use deltarules_engine::Semantics::Ind;
use deltarules_samples::scaling;
use deltarules_samples::shapes::{SHAPES, Shape, Variant};

use crate::cases::Case;
use crate::report::{Targets, header, megabytes, row, seconds, times};
use crate::{Options, early, pricing, solvers};

/// The size that is compared with the cascade, between the two that show the growth.
const ROWS: [u32; 3] = [20_000, 100_000, 200_000];

/// A name, a variant, and whether each row has a cost.
const FORMS: [(&str, Variant, bool); 4] = [
    ("plain", Variant::Plain, false),
    ("reordered", Variant::Reordered, false),
    ("per-group", Variant::PerGroup, false),
    ("costs", Variant::Plain, true),
];

pub fn run(options: &Options, targets: &mut Targets) -> Result<()> {
    let cascade = Case::write(options, "shapes-cascade", &scaling::chain(ROWS[1]))?;
    let cascade = solvers::deltarules(&cascade, options)?.cost.cpu;
    println!("A cascade of 100,000 rows takes {} of CPU time.\n", seconds(cascade));
    header("shape | Ind | CPU at 100,000 | against the cascade | memory | 200,000 against 20,000 | in turns");
    let mut steepest_in_turns = 0.0_f64;
    let (mut slowest, mut largest, mut steepest) = (0.0_f64, 0.0_f64, 0.0_f64);
    let (mut results, mut unproven) = (Vec::new(), 0);
    for shape in &SHAPES {
        let mut plain_size = None;
        for (form, variant, has_costs) in FORMS {
            let measure = |rows| {
                let case = write(shape, rows, variant, has_costs, options)?;
                solvers::deltarules(&case, options).map(|ours| (case, ours))
            };
            let ((small_case, small), (case, ours), (large_case, large)) =
                (measure(ROWS[0])?, measure(ROWS[1])?, measure(ROWS[2])?);
            let ind = ours.sizes[&Ind];
            let plain = *plain_size.get_or_insert(ind);
            let agrees = variant != Variant::Reordered || !plain.optimal || ind.admits(plain.size);
            ensure!(agrees, "{} has another minimum when reordered", shape.name);
            unproven += usize::from(!(small.is_proven() && ours.is_proven() && large.is_proven()));
            let (ratio, memory, growth) =
                (ours.cost.cpu / cascade, ours.cost.memory, large.cost.cpu / small.cost.cpu);
            (slowest, largest, steepest) = (slowest.max(ratio), largest.max(memory), steepest.max(growth));
            let in_turns = growth_in_turns(&small_case, &large_case, options)?;
            steepest_in_turns = steepest_in_turns.max(in_turns);
            let name = format!("{}, {form}", shape.name);
            row([
                name,
                ind.spelled(),
                seconds(ours.cost.cpu),
                times(ratio),
                megabytes(memory),
                times(growth),
                times(in_turns),
            ]);
            results.push((case, ours));
        }
    }
    println!();
    targets.add("shapes: Ind and Step proven".into(), format!("all but {unproven}"), unproven == 0);
    targets.add("shapes: at most 20× a cascade".into(), times(slowest), slowest <= 20.0);
    targets.add("shapes: under 500 MB".into(), megabytes(largest), largest < 500.0);
    targets.add("shapes: 10× the rows cost at most 20×".into(), times(steepest), steepest <= 20.0);
    targets.add("shapes: the same, in turns".into(), times(steepest_in_turns), steepest_in_turns <= 20.0);
    let results: Vec<_> = results.iter().map(|(case, ours)| (case, ours)).collect();
    early::run("shapes", &results, options, targets)
}

/// The CPU time of all runs of `large` against as many of `small`. They alternate, so that a slow spell of the
/// machine falls on both.
fn growth_in_turns(small: &Case, large: &Case, options: &Options) -> Result<f64> {
    let once = Options { runs: 1, ..options.clone() };
    let (mut small_time, mut large_time) = (0.0, 0.0);
    for _ in 0..options.runs {
        small_time += solvers::deltarules(small, &once)?.cost.cpu;
        large_time += solvers::deltarules(large, &once)?.cost.cpu;
    }
    Ok(large_time / small_time)
}

fn write(shape: &Shape, rows: u32, variant: Variant, has_costs: bool, options: &Options) -> Result<Case> {
    let name = format!("shapes-{}-{variant:?}-{rows}", shape.name).to_lowercase();
    let case = Case::write(options, &name, &shape.sample(rows, variant))?;
    if has_costs { pricing::with_costs(&case, options) } else { Ok(case) }
}
