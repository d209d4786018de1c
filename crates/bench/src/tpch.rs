//! Real TPC-H tables, as CSV files.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::PathBuf;

use anyhow::Result;
use tpchgen::csv::{CustomerCsv, LineItemCsv, NationCsv, OrderCsv, PartCsv, PartSuppCsv, SupplierCsv};
use tpchgen::generators::{
    CustomerGenerator, LineItemGenerator, NationGenerator, OrderGenerator, PartGenerator, PartSuppGenerator,
    SupplierGenerator,
};

use crate::Options;

/// The scale of the paper's experiments.
pub const PAPERS_SCALE: f64 = 0.05;

/// The folder of the tables, which are generated on first use.
pub fn data(scale: f64, options: &Options) -> Result<PathBuf> {
    let folder = options.data.join(format!("tpch-{scale}"));
    if folder.exists() {
        return Ok(folder);
    }
    // An interrupted run must not leave half a table to be measured by the next.
    let draft = options.data.join("tpch-draft");
    fs::create_dir_all(&draft)?;
    macro_rules! write_table {
        ($name:literal, $generator:ident, $csv:ident) => {
            let mut file = BufWriter::new(File::create(draft.join(concat!($name, ".csv")))?);
            writeln!(file, "{}", $csv::header())?;
            for row in $generator::new(scale, 1, 1).iter() {
                writeln!(file, "{}", $csv::new(row))?;
            }
            file.flush()?;
        };
    }
    write_table!("nation", NationGenerator, NationCsv);
    write_table!("supplier", SupplierGenerator, SupplierCsv);
    write_table!("customer", CustomerGenerator, CustomerCsv);
    write_table!("part", PartGenerator, PartCsv);
    write_table!("partsupp", PartSuppGenerator, PartSuppCsv);
    write_table!("orders", OrderGenerator, OrderCsv);
    write_table!("lineitem", LineItemGenerator, LineItemCsv);
    fs::rename(draft, &folder)?;
    Ok(folder)
}
