//! Fires rules in SQL.
//!
//! One table lists the rows that are gone, each with its round. Round 1 fires the rules without a Δ atom. Each
//! later round fires the others, with one Δ atom held to the round before: no other assignment can be new.

use deltarules_engine::program::Rule;

use super::script::do_block;
use super::target::Target;
use super::{Database, all, join};
use crate::export::one_line;

/// Writes the queries over the working tables and the list of rows that are gone.
pub(super) struct Rounds<'a> {
    pub target: &'a Target<'a>,
    pub is_stage: bool,
}

impl Rounds<'_> {
    pub fn gone(&self) -> String {
        self.target.own("gone")
    }

    /// The condition that the row of an atom is gone, once all rounds are done.
    pub fn is_gone(&self, rule: &Rule, atom: usize) -> String {
        let (gone, table) = (self.gone(), rule.atoms[atom].table);
        format!("EXISTS (SELECT 1 FROM {gone} AS g WHERE g.tab = {table} AND g.id = a{atom}.id)")
    }

    fn insert(&self, query: &str) -> String {
        match self.target.database {
            Database::Sqlite => format!("INSERT OR IGNORE INTO {}\n{query}", self.gone()),
            _ => format!("INSERT INTO {}\n{query}\n  ON CONFLICT DO NOTHING", self.gone()),
        }
    }

    pub fn rows(&self, rule: &Rule, atoms: impl Iterator<Item = usize>) -> impl Iterator<Item = String> {
        atoms.map(|atom| format!("{} AS a{atom}", self.target.own(rule.atoms[atom].table)))
    }

    /// Lists under the number `list` the rows of the atom `twin` that have a match. One match is enough for each
    /// row, which spares a dependency its quadratic number of pairs.
    pub fn matches(&self, rule: &Rule, twin: usize, list: usize, conditions: &[String]) -> String {
        let mut filter = all(conditions.iter().cloned(), "\n    AND ");
        if rule.atoms.len() > 1 {
            let others = join(self.rows(rule, (0..rule.atoms.len()).filter(|&atom| atom != twin)), ", ");
            filter = format!("EXISTS (SELECT 1 FROM {others}\n    WHERE {filter})");
        }
        let (name, from) = (one_line(&rule.name), join(self.rows(rule, [twin].into_iter()), ""));
        self.insert(&format!(
            "  -- Rule {name}\n  SELECT DISTINCT {list}, a{twin}.id, 1 FROM {from}\n  WHERE {filter}"
        ))
    }

    pub fn later_round(&self, rule: &Rule, twin: usize, pivot: usize, conditions: &[String]) -> String {
        let (newest, all, is_newest) = match self.target.database {
            Database::PostgreSql => (self.gone(), self.gone(), Some("cause.round = last_round")),
            Database::Sqlite => (self.gone(), self.gone(), Some("cause.round = NEW.round")),
            _ => (
                format!("{}rounds", self.target.prefix),
                format!("recurring.{}rounds", self.target.prefix),
                None,
            ),
        };
        let is_gone = |atom: usize| {
            let table = rule.atoms[atom].table;
            format!(
                "EXISTS (SELECT 1 FROM {all} AS g WHERE g.tab = {table} AND g.id = a{atom}.id AND g.round <= cause.round)"
            )
        };
        let state = |atom: usize| match rule.atoms[atom].delta {
            _ if atom == pivot => {
                Some(format!("cause.tab = {} AND cause.id = a{atom}.id", rule.atoms[atom].table))
            }
            true => Some(is_gone(atom)),
            false => (self.is_stage || atom == twin).then(|| format!("NOT {}", is_gone(atom))),
        };
        let states = (0..rule.atoms.len()).filter_map(state);
        let filter = is_newest.map(Into::into).into_iter().chain(conditions.iter().cloned()).chain(states);
        // SQLite keeps the order of a CROSS JOIN, and so starts from the few rows that are new.
        format!(
            "  -- Rule {}\n  SELECT DISTINCT {}, a{twin}.id, cause.round + 1 FROM {newest} AS cause CROSS JOIN {}\n  WHERE {}",
            one_line(&rule.name),
            rule.atoms[twin].table,
            join(
                self.rows(
                    rule,
                    [pivot].into_iter().chain((0..rule.atoms.len()).filter(|&atom| atom != pivot))
                ),
                ", "
            ),
            join(filter, "\n    AND ")
        )
    }

    /// Repeats the `queries` until a round deletes nothing.
    pub fn repeat(&self, queries: &[String], losing: &[usize]) -> String {
        let (prefix, gone) = (&self.target.prefix, self.gone());
        let index = format!("CREATE INDEX {gone}_round ON {gone} (round, tab);\n");
        let inserts: String = queries.iter().map(|query| self.insert(query) + ";\n").collect();
        match self.target.database {
            Database::PostgreSql => {
                let block = do_block(&format!(
                    "DECLARE last_round INTEGER := 1;\nBEGIN\n\
                     WHILE EXISTS (SELECT 1 FROM {gone} WHERE round = last_round) LOOP\n\
                     {inserts}last_round := last_round + 1;\nEND LOOP;\nEND"
                ));
                format!("{index}ANALYZE {gone};\n{block}")
            }
            // SQLite has no loop, but runs a trigger for each row inserted. No run has more rounds than rows.
            Database::Sqlite => {
                let rows = join(
                    losing.iter().map(|&table| format!("(SELECT count(*) FROM {})", self.target.own(table))),
                    " + ",
                );
                format!(
                    "{index}CREATE TEMP TABLE {prefix}clock (round INTEGER);\n\
                     CREATE TEMP TRIGGER {prefix}tick AFTER INSERT ON {prefix}clock\n\
                     WHEN EXISTS (SELECT 1 FROM {gone} WHERE round = NEW.round) BEGIN\n{inserts}END;\n\
                     WITH RECURSIVE rounds(round) AS (SELECT 1 UNION ALL SELECT round + 1 FROM rounds WHERE round < {rows})\n\
                     INSERT INTO {prefix}clock SELECT round FROM rounds;\nDROP TABLE {prefix}clock"
                )
            }
            _ => format!(
                "INSERT INTO {gone}\nWITH RECURSIVE {prefix}rounds(tab, id, round) USING KEY (tab, id) AS (\n  \
                 SELECT * FROM {gone}\n  UNION ALL (\n{}\n))\nSELECT * FROM {prefix}rounds WHERE round > 1",
                queries.join("\n  UNION\n")
            ),
        }
    }
}
