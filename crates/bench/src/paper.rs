//! The paper's experiments: result sizes and Tables 3, 4 and 5, each beside the paper's own figures.

use std::collections::HashSet;
use std::time::Instant;

use anyhow::{Result, anyhow, ensure};
use deltarules_engine::Semantics::{self, End, Greedy, Ind, Stage, Step};
use deltarules_engine::minima::{Holds, Statement};
use deltarules_engine::{Analysis, Document, Progress, Row, Unlimited};

use crate::Options;
use crate::cases::{self, Case};
use crate::report::{header, row};

const TABLE_3_COLUMNS: [Statement; 3] =
    [Statement::Equal(Step, Stage), Statement::Within(Ind, Stage), Statement::Within(Ind, Step)];

fn table_3(case: &str) -> &'static str {
    match case {
        "mas-02" | "mas-12" | "mas-13" | "mas-14" | "mas-15" | "tpch-1" | "tpch-3" | "tpch-4" | "tpch-6" => {
            "✓ ✗ ✗"
        }
        "mas-03" | "mas-04" | "tpch-5" => "✗ ✓ ✓",
        "mas-08" => "✗ ✗ ✓",
        _ => "✓ ✓ ✓",
    }
}

/// Errors; Table 4's over-deletions under Ind, Step, Stage and End; Table 5's violations of each constraint.
const TABLES_4_AND_5: [(usize, [usize; 4], [usize; 4]); 6] = [
    (100, [0, 0, 389, 389], [42, 46, 112, 415]),
    (200, [0, 1, 479, 479], [82, 110, 208, 563]),
    (300, [0, 5, 630, 630], [158, 140, 302, 761]),
    (500, [0, 16, 786, 786], [254, 246, 500, 1015]),
    (700, [0, 21, 878, 878], [320, 364, 716, 1272]),
    (1000, [0, 34, 1000, 1000], [474, 520, 1006, 1612]),
];

pub fn run(options: &Options) -> Result<()> {
    header("program | Ind | Step | Greedy | Stage | End | Step = Stage | Ind ⊆ Stage | Ind ⊆ Step | Table 3");
    for case in cases::of("mas", options)?.into_iter().chain(cases::of("tpch", options)?) {
        let mut analysis = solve(&case, options)?;
        let sizes = results(&analysis)?.map(|rows| rows.len().to_string());
        let claims = analysis.survey(&mut budget(options)).claims;
        let holds = TABLE_3_COLUMNS.map(|column| {
            match claims.iter().find(|claim| claim.statement == column).map(|claim| claim.holds) {
                Some(Holds::Every) => "every",
                Some(Holds::Some) => "some",
                Some(Holds::None) => "none",
                Some(Holds::Unknown) | None => "unknown",
            }
        });
        let words = holds.into_iter().chain([table_3(&case.name)]).map(String::from);
        row([case.name.clone()].into_iter().chain(sizes).chain(words));
    }
    denial(options)
}

fn denial(options: &Options) -> Result<()> {
    let cases = cases::of("denial", options)?;
    let mut table_5: Vec<Vec<String>> = Vec::new();
    println!("\nRows deleted beyond the number of errors; the paper's Table 4 is in brackets.\n");
    header("errors | Ind | Step | Greedy | Stage | End");
    for (errors, [ind, greedy, stage, end], violations) in TABLES_4_AND_5 {
        let Some(case) = cases.iter().find(|case| case.name.ends_with(&format!("-{errors}-errors"))) else {
            continue;
        };
        let results = results(&solve(case, options)?)?;
        // What the paper reports as Step is the result of its Algorithm 2.
        let theirs = [Some(ind), None, Some(greedy), Some(stage), Some(end)];
        let cells = results.iter().zip(theirs).map(|(rows, theirs)| {
            let ours = rows.len() as i64 - errors as i64;
            theirs.map_or_else(|| format!("{ours:+}"), |theirs| format!("{ours:+} (+{theirs})"))
        });
        row([errors.to_string()].into_iter().chain(cells));

        let (document, text, _) = case.load()?;
        let before = violating(&document, &text, &[])?;
        let total = format!("{} ({})", before.iter().sum::<usize>(), violations.iter().sum::<usize>());
        let mut after = 0;
        for rows in &results {
            after = after.max(violating(&document, &text, rows)?.iter().sum());
        }
        let cells = before.iter().zip(violations).map(|(ours, theirs)| format!("{ours} ({theirs})"));
        table_5.push(
            [errors.to_string()].into_iter().chain(cells).chain([total, format!("{after} (0)")]).collect(),
        );
    }
    println!("\nRows that violate each constraint; the paper's Table 5 is in brackets.\n");
    header("errors | DC1 | DC2 | DC3 | DC4 | total before | most left by any semantics");
    table_5.into_iter().for_each(row);
    println!();
    Ok(())
}

fn budget(options: &Options) -> impl FnMut(&Progress) -> bool {
    let start = Instant::now();
    move |_| start.elapsed().as_secs() >= options.limit.into()
}

fn solve(case: &Case, options: &Options) -> Result<Analysis> {
    let mut analysis = Analysis::new(case.load()?.0, &mut Unlimited)?;
    ensure!(analysis.search(&Semantics::MAIN, &mut budget(options)), "{} is not proven in time", case.name);
    Ok(analysis)
}

fn results(analysis: &Analysis) -> Result<[Vec<Row>; 5]> {
    let [ind, step, greedy, stage, end] =
        [Ind, Step, Greedy, Stage, End].map(|semantics| analysis.repair(semantics));
    Ok([ind?.rows, step?.rows, greedy?.rows, stage?.rows, end?.rows])
}

/// For each denial constraint over a document's one table, how many rows violate it once `deleted` are gone.
fn violating(document: &Document, text: &str, deleted: &[Row]) -> Result<Vec<usize>> {
    let table = &document.tables()[0];
    let deleted: HashSet<usize> = deleted.iter().map(|row| row.index).collect();
    let left = (0..table.len()).filter(|&index| !deleted.contains(&table.first_of(index)));
    let rows: String = left.map(|index| document.row_text(Row { table: 0, index }) + ".\n").collect();
    let count = |rule: &deltarules_engine::program::Rule| {
        let (name, columns, rule) = (table.name(), table.columns().join(", "), &text[rule.span.range()]);
        let alone = Document::parse(&format!("table {name}({columns}).\n{rows}{rule}"));
        // End deletes every row that takes part in a violation.
        let analysis = Analysis::new(alone.map_err(|faults| anyhow!("{faults:?}"))?, &mut Unlimited)?;
        Ok(analysis.repair(End)?.rows.len())
    };
    document.rules().iter().map(count).collect()
}
