//! The 20 programs of the paper's Table 1, on generated tables in the proportions of its academic database.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::sample::{Sample, Table};
use crate::words::word;

/// Author 1 is alone in organization 1 and writes these first publications. All others are in organization 2.
const BY_FIRST_AUTHOR: u32 = 3;

const AUTHOR: &str = "ΔAuthor(a, n, o) :- Author(a, n, o), a = 1.";
const AUTHOR_WHO_WRITES: &str = "ΔAuthor(a, n, o) :- Author(a, n, o), Writes(a, p), a = 1.";
const WRITES_WITH_AUTHOR: &str = "ΔWrites(a, p) :- Writes(a, p), Author(a, n, o), a = 1.";
const PUBLICATION_OF_LIVE_AUTHOR: &str =
    "ΔPublication(p, t, y) :- Publication(p, t, y), ΔWrites(a, p), Author(a, n, o).";
const CASCADE: [&str; 5] = [
    "ΔOrganization(o, m) :- Organization(o, m), o = 2.",
    "ΔAuthor(a, n, o) :- Author(a, n, o), ΔOrganization(o, m).",
    "ΔWrites(a, p) :- Writes(a, p), ΔAuthor(a, n, o).",
    "ΔPublication(p, t, y) :- Publication(p, t, y), ΔWrites(a, p).",
    "ΔCite(p, q) :- Cite(p, q), ΔPublication(p, t, y).",
];
const JOINS: [&str; 5] =
    ["Cite(p, q)", "Publication(p, t, y)", "Writes(a, p)", "Author(a, n, o)", "Organization(o, m)"];

/// Program `number`, from 1 to 20, on a database of about `rows` rows. The paper's has 124,057.
pub fn program(number: u32, rows: u32) -> Sample {
    let publications = 6 + rows / 12;
    let comment = format!("Program {number} of the paper's Table 1, on generated tables.");
    Sample::new(&comment, &rules(number, publications), tables(rows, publications))
}

fn rules(number: u32, publications: u32) -> String {
    let [_, _, writes, publication, cite] = CASCADE;
    let end = BY_FIRST_AUTHOR + 5 + publications / 300;
    match number {
        1 => format!(
            "ΔAuthor(a, n, o) :- Author(a, n, o), n = '{}'.\nΔWrites(a, p) :- Writes(a, p), a = 1.",
            word(2)
        ),
        2 => WRITES_WITH_AUTHOR.to_owned(),
        3 => [AUTHOR_WHO_WRITES, WRITES_WITH_AUTHOR].join("\n"),
        4 => "ΔAuthor(a, n, o) :- Author(a, n, o), Organization(o, m), o = 2.\n\
              ΔOrganization(o, m) :- Organization(o, m), Author(a, n, o), o = 2."
            .to_owned(),
        5 => [AUTHOR, writes].join("\n"),
        6 => [AUTHOR, writes, PUBLICATION_OF_LIVE_AUTHOR].join("\n"),
        7 => [
            "ΔPublication(p, t, y) :- Publication(p, t, y), p = 1.",
            cite,
            "ΔCite(q, p) :- Cite(q, p), ΔPublication(p, t, y).",
        ]
        .join("\n"),
        8 => [
            AUTHOR_WHO_WRITES,
            WRITES_WITH_AUTHOR,
            PUBLICATION_OF_LIVE_AUTHOR,
            "ΔPublication(p, t, y) :- Publication(p, t, y), Writes(a, p), ΔAuthor(a, n, o).",
        ]
        .join("\n"),
        9 => [AUTHOR, writes, publication, "ΔCite(p, q) :- Cite(p, q), ΔPublication(p, t, y), p < 3."]
            .join("\n"),
        10 => CASCADE[..4].join("\n"),
        11..=15 => {
            let atoms = JOINS[..number as usize - 10].join(", ");
            format!("ΔCite(p, q) :- {atoms}, p > {BY_FIRST_AUTHOR}, p < {end}.")
        }
        _ => CASCADE[..number.clamp(16, 20) as usize - 15].join("\n"),
    }
}

fn tables(rows: u32, publications: u32) -> Vec<Table> {
    let mut rng = Rng::with_seed(1);
    let authors = 4 + rows / 130;
    let mut writes = BTreeSet::new();
    let mut cites = BTreeSet::new();
    let most_cites = (rows * 8 / 5 / publications).saturating_sub(3).max(2);
    for publication in 1..=publications {
        let later = publication.checked_sub(BY_FIRST_AUTHOR + 1);
        let share =
            |later| u64::from(later) * u64::from(authors - 1) / u64::from(publications - BY_FIRST_AUTHOR);
        writes.insert((later.map_or(1, |later| 2 + share(later) as u32), publication));
        if later.is_some_and(|later| later % 3 == 2) {
            writes.insert((rng.u32(2..=authors), publication));
        }
        let wanted = cites.len() + rng.u32(2..=most_cites) as usize;
        while cites.len() < wanted {
            // Any publication but itself.
            cites.insert((publication, (publication + rng.u32(..publications - 1)) % publications + 1));
        }
    }

    let pair = |(left, right): (u32, u32)| format!("{left},{right}");
    let organization = |oid: u32| format!("{oid},University of {}", word(900 + oid));
    let author = |aid: u32| format!("{aid},{},{}", word(aid), aid.min(2));
    let publication = |pid: u32| format!("{pid},On {},{}", word(5000 + pid), rng.u32(1990..2020));
    vec![
        Table::new("Organization", "oid,name", (1..=2).map(organization)),
        Table::new("Author", "aid,name,oid", (1..=authors).map(author)),
        Table::new("Writes", "aid,pid", writes.into_iter().map(pair)),
        Table::new("Publication", "pid,title,year", (1..=publications).map(publication)),
        Table::new("Cite", "citing,cited", cites.into_iter().map(pair)),
    ]
}
