//! Boils an analysis down to what the page draws.

use std::rc::Rc;

use deltarules_engine::{Analysis, Containment, Document, Error, Repair, Semantics};
use deltarules_model::protocol::{Deletions, Region, Results, Size};

/// As many as a region of the Euler diagram has room for.
const NAMED_ROWS: usize = 24;

pub fn results(analysis: &Analysis) -> Result<Results, Error> {
    let document = analysis.document();
    let repairs: Vec<Repair> =
        Semantics::MAIN.iter().map(|&it| analysis.repair(it)).collect::<Result<_, _>>()?;
    let region = |region: &deltarules_engine::Region| Region {
        semantics: region.semantics.clone(),
        count: region.rows.len(),
        first_rows: region.rows.iter().take(NAMED_ROWS).map(|&row| (row, document.row_name(row))).collect(),
    };
    let size = |repair: &Repair| Size {
        semantics: repair.semantics,
        rows: repair.rows.len(),
        rows_with_repeats: repair.file_rows(document),
        lower_bound: repair.lower_bound,
        is_proven: repair.optimal,
    };
    Ok(Results {
        sizes: repairs.iter().map(size).collect(),
        regions: Containment::of(&repairs).regions.iter().map(region).collect(),
        tables: marks(document, &repairs),
        timings: analysis.timings(),
    })
}

fn marks(document: &Document, repairs: &[Repair]) -> Vec<Rc<Deletions>> {
    let mut all: Vec<Deletions> =
        document.tables().iter().map(|table| Deletions::new(table.name(), table.len())).collect();
    for repair in repairs {
        for row in document.with_repeats(&repair.rows) {
            all[row.table].set(row.index, repair.semantics);
        }
    }
    all.into_iter().map(Rc::new).collect()
}
