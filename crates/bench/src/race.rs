//! A group of cases: deltarules on all four semantics, against clingo on Ind alone.

use anyhow::{Result, ensure};
use deltarules_engine::Semantics::{Ind, Step};

use crate::measure::Cost;
use crate::report::{Targets, header, megabytes, row, seconds, times};
use crate::solvers::{self, Ours};
use crate::{Options, cases, earlier, early, peers};

/// What clingo took. If it was cut off, it would have taken more.
#[derive(Clone, Copy)]
struct Peer {
    cost: Cost,
    is_cut_off: bool,
}

impl Peer {
    fn ratio(self, ours: Cost) -> String {
        format!("{}{}", if self.is_cut_off { "> " } else { "" }, times(self.cost.wall / ours.wall))
    }
}

struct Outcome {
    case: cases::Case,
    ours: Ours,
    peer: Option<Peer>,
}

pub fn run(group: &str, options: &Options, targets: &mut Targets) -> Result<()> {
    let cases = cases::of(group, options)?;
    ensure!(!cases.is_empty(), "the group {group} has no .dl file");
    header(
        "case | Ind | Step | wall | CPU | memory | clingo wall | clingo CPU | clingo memory | ratio | CPU ratio",
    );
    let mut outcomes = Vec::new();
    for case in cases {
        let ours = solvers::deltarules(&case, options)?;
        let mut peer = None;
        if !options.no_clingo {
            let program = solvers::export(&case, "asp", options)?;
            let (cost, minimum) = solvers::clingo(&program, options)?;
            let unit = solvers::unit_of_cost(&program)?;
            let agrees = minimum.is_none_or(|minimum| ours.sizes[&Ind].admits_cost(minimum, unit));
            ensure!(
                agrees,
                "on {} clingo finds {minimum:?} times {unit}, deltarules {}",
                case.name,
                ours.sizes[&Ind].spelled()
            );
            peer = Some(Peer { cost, is_cut_off: minimum.is_none() });
        }
        let sizes = [Ind, Step].map(|semantics| ours.sizes[&semantics].spelled());
        row([case.name.clone()].into_iter().chain(sizes).chain(cells(ours.cost, peer, ours.is_proven())));
        outcomes.push(Outcome { case, ours, peer });
    }

    let ours = total(outcomes.iter().map(|outcome| outcome.ours.cost));
    let peers: Option<Vec<Peer>> = outcomes.iter().map(|outcome| outcome.peer).collect();
    let peer = peers.map(|peers| Peer {
        cost: total(peers.iter().map(|peer| peer.cost)),
        is_cut_off: peers.iter().any(|peer| peer.is_cut_off),
    });
    let is_proven = outcomes.iter().all(|outcome| outcome.ours.is_proven());
    row(["total", "", ""].map(String::from).into_iter().chain(cells(ours, peer, is_proven)));
    println!();
    judge(group, &outcomes, ours, peer, targets);
    let results: Vec<_> = outcomes.iter().map(|outcome| (&outcome.case, &outcome.ours)).collect();
    if !options.no_peers {
        peers::run(group, &results, options, targets)?;
    }
    earlier::run(group, &results.iter().map(|result| result.0).collect::<Vec<_>>(), options, targets)?;
    early::run(group, &results, options, targets)
}

fn total(costs: impl Iterator<Item = Cost>) -> Cost {
    costs.fold(Cost::default(), |sum, cost| Cost {
        wall: sum.wall + cost.wall,
        cpu: sum.cpu + cost.cpu,
        memory: sum.memory.max(cost.memory),
    })
}

/// A run of ours that proved nothing has no ratio.
fn cells(ours: Cost, peer: Option<Peer>, is_proven: bool) -> impl Iterator<Item = String> {
    let spell = |cost: Cost| [seconds(cost.wall), seconds(cost.cpu), megabytes(cost.memory)];
    let theirs = peer.map(|peer| {
        let [wall, cpu, memory] = spell(peer.cost);
        [format!("{}{wall}", if peer.is_cut_off { "> " } else { "" }), cpu, memory]
    });
    let ratios = peer.filter(|_| is_proven).map(|peer| [peer.ratio(ours), times(peer.cost.cpu / ours.cpu)]);
    spell(ours).into_iter().chain(theirs.unwrap_or_default()).chain(ratios.unwrap_or_default())
}

fn judge(group: &str, outcomes: &[Outcome], ours: Cost, peer: Option<Peer>, targets: &mut Targets) {
    let count = |test: fn(&Outcome) -> bool| outcomes.iter().filter(|outcome| test(outcome)).count();
    let proven = count(|outcome| outcome.ours.is_proven());
    if group == "cover" {
        let settled = count(|Outcome { case, ours, .. }| {
            ours.is_proven()
                || [Ind, Step].iter().all(|of| case.expected.get(of) == Some(&ours.sizes[of].size))
        });
        let figure = format!("{proven} proven, {} found, of {}", settled - proven, outcomes.len());
        targets.add("cover: proven, or the known minimum found".into(), figure, settled == outcomes.len());
    } else {
        let figure = format!("{proven} of {}", outcomes.len());
        targets.add(format!("{group}: Ind and Step proven"), figure, proven == outcomes.len());
    }
    if group == "tpch" {
        targets.add("tpch: peak memory under 300 MB".into(), megabytes(ours.memory), ours.memory < 300.0);
    }
    let Some(peer) = peer else { return };
    if matches!(group, "mas" | "tpch") {
        let factor = if group == "mas" { 20.0 } else { 10.0 };
        let is_met = peer.cost.wall >= factor * ours.wall;
        targets.add(format!("{group}: {factor}× faster than clingo in total"), peer.ratio(ours), is_met);
    }
    if matches!(group, "mas" | "tpch" | "denial" | "costs") {
        let ratios =
            outcomes.iter().filter_map(|outcome| Some(outcome.peer?.cost.wall / outcome.ours.cost.wall));
        let least = ratios.fold(f64::INFINITY, f64::min);
        targets.add(
            format!("{group}: faster than clingo on each"),
            format!("{} at least", times(least)),
            least > 1.0,
        );
    }
}
