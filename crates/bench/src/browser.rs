//! The built site in Chromium: against the native program, against clingo-wasm, and how fast an edit shows.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use deltarules_engine::Semantics;
use deltarules_samples::{cover, scaling};
use serde::{Deserialize, Serialize};

use crate::cases::{self, Case};
use crate::report::{Targets, header, row, seconds, times};
use crate::{Options, solvers};

/// What `tests/browser/bench.ts` is asked to do.
#[derive(Serialize)]
struct Plan {
    limit: u32,
    runs: u32,
    jobs: Vec<Job>,
}

#[derive(Serialize)]
struct Job {
    /// The document and its tables.
    files: Vec<PathBuf>,
    /// The answer set program.
    program: Option<PathBuf>,
}

/// What it prints. Times are in seconds.
#[derive(Deserialize)]
struct Findings {
    browser: String,
    repaints: Vec<f64>,
    outcomes: Vec<Outcome>,
}

#[derive(Deserialize)]
struct Outcome {
    /// `None` if the page stopped before a proof.
    sizes: Option<[usize; 4]>,
    /// From choosing the files to the proven results on the page.
    page: f64,
    /// Evaluate, build and solve, as the page reports them.
    engine: f64,
    /// The time and the size of Ind, if proven within the limit.
    clingo: Option<(f64, usize)>,
}

fn selection(options: &Options) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for (group, name) in [("mas", "mas-20"), ("tpch", "tpch-2"), ("denial", "denial-hospital")] {
        cases.extend(cases::of(group, options)?.into_iter().filter(|case| case.name == name));
    }
    cases.push(Case::write(options, "cover-random-200", &cover::random(200, 800, 1))?);
    cases.push(Case::write(options, "chain-200000", &scaling::chain(200_000))?);
    Ok(cases)
}

fn in_chromium(cases: &[Case], options: &Options) -> Result<Findings> {
    let job = |case: &Case| {
        let files = [vec![case.document.clone()], case.load()?.2].concat();
        Ok(Job { files, program: (!options.no_clingo).then(|| solvers::export(case, options)).transpose()? })
    };
    let jobs = cases.iter().map(job).collect::<Result<_>>()?;
    let plan = serde_json::to_string(&Plan { limit: options.limit, runs: options.runs, jobs })?;
    let output =
        Command::new("tsx").args(["tests/browser/bench.ts", &plan]).stderr(Stdio::inherit()).output();
    let output = output.context("cannot start tsx; scripts/bench installs it")?;
    ensure!(output.status.success(), "the run in Chromium failed");
    Ok(serde_json::from_slice(&output.stdout)?)
}

pub fn run(options: &Options, targets: &mut Targets) -> Result<()> {
    let cases = selection(options)?;
    let Findings { browser, mut repaints, outcomes } = in_chromium(&cases, options)?;
    header("case | native | page | ratio | native engine | page engine | ratio | clingo-wasm | against page");
    let (mut worst, mut worst_engine) = (0.0_f64, 0.0_f64);
    for (case, outcome) in cases.iter().zip(outcomes) {
        let native = solvers::deltarules(case, options)?;
        let Some(sizes) = outcome.sizes else {
            row([case.name.clone(), seconds(native.cost.wall), "no proof".to_owned()]);
            (worst, worst_engine) = (f64::INFINITY, f64::INFINITY);
            continue;
        };
        let agrees = Semantics::MAIN.iter().zip(sizes).all(|(of, size)| native.sizes[of].admits(size));
        ensure!(agrees, "on {} the page finds other sizes: {sizes:?}", case.name);
        ensure!(outcome.clingo.is_none_or(|(_, ind)| ind == sizes[0]), "clingo-wasm disagrees");

        let (whole, engine) = (outcome.page / native.cost.wall, outcome.engine / native.engine);
        (worst, worst_engine) = (worst.max(whole), worst_engine.max(engine));
        let clingo = match outcome.clingo {
            Some((time, _)) => [seconds(time), times(time / outcome.page)],
            None if options.no_clingo => Default::default(),
            None => ["no result".to_owned(), String::new()],
        };
        let ours = [case.name.clone(), seconds(native.cost.wall), seconds(outcome.page), times(whole)];
        row(ours
            .into_iter()
            .chain([seconds(native.engine), seconds(outcome.engine), times(engine)])
            .chain(clingo));
    }

    repaints.sort_by(f64::total_cmp);
    let [median, slow] = [50, 95].map(|percent| repaints[(repaints.len() * percent).div_ceil(100) - 1]);
    let (edits, median) = (repaints.len(), seconds(median));
    println!(
        "\nChromium {browser}. Of {edits} edits, half were repainted in {median}, 95% in {}.\n",
        seconds(slow)
    );
    for (what, ratio) in [("files to page", worst), ("the engine", worst_engine)] {
        targets.add(
            format!("browser: {what} within 2.5× native"),
            format!("{} at most", times(ratio)),
            ratio <= 2.5,
        );
    }
    targets.add("browser: 95% of edits repainted within 50 ms".into(), seconds(slow), slow <= 0.05);
    Ok(())
}
