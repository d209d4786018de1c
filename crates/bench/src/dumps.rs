//! What `preview` takes for a dump of ten times the rows, as each database's tool writes it.

use std::ffi::OsStr;
use std::fmt::Write;

use anyhow::{Result, ensure};
use serde_json::{Value, json};

use crate::report::{Targets, header, megabytes, row, seconds, times};
use crate::{Options, measure};

const ROWS: [usize; 2] = [100_000, 1_000_000];
const SCHEMA: &str = "CREATE TABLE customer (id integer PRIMARY KEY, email varchar(40) UNIQUE, region integer);
CREATE TABLE orders (id integer PRIMARY KEY, customer integer, placed timestamp, note varchar(40),
  FOREIGN KEY (customer) REFERENCES customer (id) ON DELETE CASCADE);
CREATE TABLE item (id integer PRIMARY KEY, order_id integer, price numeric(9, 2), title varchar(60), sent date,
  FOREIGN KEY (order_id) REFERENCES orders (id) ON DELETE CASCADE);
CREATE TABLE ticket (id integer PRIMARY KEY, customer integer,
  FOREIGN KEY (customer) REFERENCES customer (id) ON DELETE SET NULL);\n";
/// It takes a tenth of every table.
const DELETE: &str = "DELETE FROM customer WHERE region = 0";

/// A table, its tenths of all rows, and its cells from a row's number and the number of rows in a tenth.
type Shape = (&'static str, usize, fn(usize, usize) -> String);

const TABLES: [Shape; 4] = [
    ("customer", 1, |id, _| format!("{id},'person{id}@example.org',{}", id % 10)),
    ("orders", 3, |id, tenth| {
        format!("{id},{},'2024-01-31 09:{:02}:00','leave it at door {id}'", id % tenth, id % 60)
    }),
    ("item", 5, |id, tenth| {
        format!("{id},{},{}.50,'a thing with the number {id} on it','2024-02-01'", id % (3 * tenth), id % 999)
    }),
    ("ticket", 1, |id, _| format!("{id},{id}")),
];

fn dump(dialect: &str, rows: usize) -> Result<String> {
    let mut text = SCHEMA.to_owned();
    for (table, tenths, cells) in TABLES {
        let count = tenths * rows / 10;
        for id in 0..count {
            let cells = cells(id, rows / 10);
            match dialect {
                "postgresql" => {
                    let start = if id == 0 { format!("COPY {table} FROM stdin;\n") } else { String::new() };
                    let end = if id + 1 == count { "\\.\n" } else { "" };
                    write!(text, "{start}{}\n{end}", cells.replace(',', "\t").replace('\'', ""))?;
                }
                "mysql" if id % 5_000 > 0 => write!(text, ",\n({cells})")?,
                _ => write!(text, ";\nINSERT INTO {table} VALUES ({cells})")?,
            }
        }
    }
    Ok(text + ";\n")
}

pub fn run(options: &Options, targets: &mut Targets) -> Result<()> {
    header(
        "dialect | size at 1,000,000 | wall at 100,000 | at 1,000,000 | ratio | memory at 100,000 | at 1,000,000 | ratio",
    );
    for dialect in ["postgresql", "mysql", "sqlite"] {
        let measure = |rows: usize| {
            let (path, text) =
                (options.data.join(format!("dump-{dialect}-{rows}.sql")), dump(dialect, rows)?);
            std::fs::write(&path, &text)?;
            let arguments = ["preview", "--json", "--dialect", dialect, "--delete", DELETE].map(OsStr::new);
            let command = [&[options.deltarules.as_os_str()], &arguments[..], &[path.as_os_str()]].concat();
            let run = measure::fastest(&command, 10 * options.limit, options.runs)?;
            ensure!(run.status == Some(0), "{}", run.errors);
            let (verdict, share) = (serde_json::from_str::<Value>(&run.output)?, rows / 100);
            let expected = [
                json!({"customer": share, "orders": 3 * share, "item": 5 * share}),
                json!({"ticket": share}),
                json!([]),
            ];
            ensure!(
                ["deleted", "updated", "doubts"].map(|key| verdict[key].clone()) == expected,
                "{verdict}"
            );
            Ok((run.cost, text.len() as f64 / 1e6))
        };
        let ((small, _), (large, size)) = (measure(ROWS[0])?, measure(ROWS[1])?);
        let (time, memory) = (large.wall / small.wall, large.memory / small.memory);
        let timings = [megabytes(size), seconds(small.wall), seconds(large.wall), times(time)];
        let memories = [megabytes(small.memory), megabytes(large.memory), times(memory)];
        row([dialect.to_owned()].into_iter().chain(timings).chain(memories));
        let figure = format!("{} time, {} memory", times(time), times(memory));
        targets.add(
            format!("a {dialect} dump: 10× the rows cost at most 15×"),
            figure,
            time.max(memory) <= 15.0,
        );
    }
    println!();
    Ok(())
}
