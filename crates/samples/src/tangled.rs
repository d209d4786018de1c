//! Overlapping dependencies on tables so dirty that reductions leave most rows to the search.

use fastrand::Rng;

use crate::dirty::{HOSPITAL_DEPENDENCIES, rules};
use crate::sample::{Sample, Table};

/// Three columns that should each be unique, filled at random from `values` values.
pub fn three_keys(rows: u32, values: u32, seed: u64) -> Sample {
    let mut rng = Rng::with_seed(seed);
    let line = |id| format!("{id},{},{},{}", rng.u32(..values), rng.u32(..values), rng.u32(..values));
    let table = Table::new("Triple", "id,a,b,c", (0..rows).map(line));
    let keys = rules("Triple", &[("a", "id"), ("b", "id"), ("c", "id")]);
    Sample::new("Three columns are each unique.", &keys, vec![table])
}

/// A dependency on groups of five rows, and `links` rows that each go when one of two random rows does.
pub fn linked(rows: u32, links: u32, seed: u64) -> Sample {
    let mut rng = Rng::with_seed(seed);
    let item =
        Table::new("Item", "id,code,name", (0..rows).map(|id| format!("{id},{},{}", id / 5, rng.u32(..3))));
    let link = |id| format!("{id},{},{}", rng.u32(..rows), rng.u32(..rows));
    let link = Table::new("Link", "id,source,target", (0..links).map(link));
    let cascades = "ΔLink(source: i) :- Link(source: i), ΔItem(id: i).\nΔLink(target: i) :- Link(target: i), ΔItem(id: i).";
    let rules = format!("{}\n{cascades}", rules("Item", &[("code", "name")]));
    Sample::new("A code has one name, and a link goes with either of its items.", &rules, vec![item, link])
}

/// Hospitals' scores with numbers for values. About `percent_wrong` of all cells hold a typo or another row's value.
pub fn hospitals(rows: u32, percent_wrong: u32, seed: u64) -> Sample {
    const MEASURES: u32 = 25;
    let mut rng = Rng::with_seed(seed);
    let clean = |index: u32| {
        let (provider, measure) = (index / MEASURES, index % MEASURES);
        [
            provider,
            provider,
            provider,
            provider / 2,
            provider / 4,
            provider,
            measure,
            measure,
            measure / 5,
            measure,
        ]
    };
    let line = |index: u32| {
        let cell = |(column, value): (usize, u32)| match (rng.u32(..100) < percent_wrong, rng.bool()) {
            (false, _) => value.to_string(),
            (true, false) => format!("{value}x{}", rng.u32(..8)),
            (true, true) => clean(rng.u32(..rows))[column].to_string(),
        };
        format!("{index},{}", clean(index).into_iter().enumerate().map(cell).collect::<Vec<_>>().join(","))
    };
    let header = "id,provider,name,zip,city,county,phone,code,measure,condition,average";
    let table = Table::new("Hospital", header, (0..rows).map(line));
    let comment = format!("Generated hospital scores. About {percent_wrong}% of the cells are wrong.");
    Sample::new(&comment, &rules("Hospital", &HOSPITAL_DEPENDENCIES), vec![table])
}
