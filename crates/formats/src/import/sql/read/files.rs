//! Rows that a script keeps in other files. Only files that are imported along with it are read.

use deltarules_engine::syntax::same_name;
use sqlparser::tokenizer::Token;

use super::Session;
use super::delimited::Layout;
use crate::error::excerpt;
use crate::import::sql::cursor::{self, Attempt, Cursor, Name};
use crate::import::sql::scripts::text_of;
use crate::import::sql::values::Literal;
use crate::import::{Kind, Source};
use crate::table;

impl<'a> Session<'a, '_> {
    /// `source FILE`, `\i FILE` and their like. Each script that is imported runs once anyway.
    pub(super) fn include(&mut self, command: &str) -> Attempt<()> {
        let source = &self.sources[self.named_file(command)?.0];
        if Kind::of(source.name, source.bytes) == Kind::Sql {
            Ok(())
        } else {
            Err("that file is not SQL".into())
        }
    }

    /// PostgreSQL's `COPY … FROM 'FILE'`, and psql's `\copy`.
    pub(super) fn copy_file(&mut self, statement: &str) -> Attempt<()> {
        let (file, before, after) = self.named_file(statement)?;
        let (before, after) =
            (cursor::tokenize(before, self.dialect)?, cursor::tokenize(after, self.dialect)?);
        let mut at = Cursor { tokens: &before, dialect: self.dialect };
        at.take(1);
        let (name, listed) = (at.name()?, at.columns()?);
        self.load(file, &name, &listed, &Layout::of_copy(Cursor { tokens: &after, ..at })?)
    }

    /// MySQL's `LOAD DATA INFILE`.
    pub(super) fn load_data(&mut self, statement: &str) -> Attempt<()> {
        let (file, _, after) = self.named_file(statement)?;
        let tokens = cursor::tokenize(after, self.dialect)?;
        let at = Cursor { tokens: &tokens, dialect: self.dialect };
        let mut at = at.after("into table").ok_or_else(|| at.unexpected("INTO TABLE"))?;
        let name = at.name()?;
        if at.eat("character set") {
            at.take(1);
        }
        let layout =
            Layout::of_load_data(at.until(|ahead| ahead.tokens[0] == Token::LParen || ahead.sees("set")))?;
        let listed = at.columns()?;
        if !at.is_empty() {
            return Err("only the database can work out what it sets".into());
        }
        self.load(file, &name, &listed, &layout)
    }

    /// SQLite's `.import FILE TABLE`.
    pub(super) fn dot_import(&mut self, command: &str) -> Attempt<()> {
        let (file, _, after) = self.named_file(command)?;
        let name = after.split(" --").next().unwrap_or_default().trim().trim_matches(['"', '\'']);
        let index = self.schema.find(&Name { schema: None, name: name.into() })?;
        let skipped = command.split_whitespace().skip_while(|word| !word.ends_with("-skip")).nth(1);
        self.fill(file, index, skipped.and_then(|lines| lines.parse().ok()).unwrap_or(0))
    }

    /// A file that is named after a table without rows holds that table's rows.
    pub(super) fn fill_empty_tables(&mut self) {
        for (file, source) in self.sources.iter().enumerate() {
            let found = self.schema.find(&Name { schema: None, name: source.stem().into() }).ok();
            let Some(index) = found.filter(|&index| self.schema.tables[index].cells.is_empty()) else {
                continue;
            };
            if !self.is_loaded[file] && Kind::of(source.name, source.bytes) == Kind::Table {
                (self.origin.file, self.origin.line) = (source.name, 1);
                let table = excerpt(&self.schema.tables[index].name.name);
                let note = match self.fill(file, index, 0) {
                    Ok(()) => format!("its rows were put into {table}, which the script creates"),
                    Err(why) => {
                        format!("it does not fit {table}, so it is a table of its own, without rules: {why}")
                    }
                };
                self.output.notes.add(source.name, &note);
            }
        }
    }

    /// Goes by the file's header where that names columns of the table, and otherwise by position.
    fn fill(&mut self, file: usize, index: usize, skipped: usize) -> Attempt<()> {
        let (source, table) = (&self.sources[file], &self.schema.tables[index]);
        let all: Vec<String> = table.columns.iter().map(|column| column.name.clone()).collect();
        let read = |declared| table::read(source.bytes, declared, &source.options);
        let by_header = read(None).ok().filter(|reading| table.positions(&reading.columns).is_ok());
        let skipped = if by_header.is_some() { 0 } else { skipped };
        let reading = by_header.map_or_else(|| read(Some(&all)), Ok).map_err(|error| error.to_string())?;
        let (name, cells) = (table.name.clone(), &reading.cells);
        let cell =
            |text: &str| Some(if text.is_empty() { Literal::Null } else { Literal::Text(text.into()) });
        let rows = (skipped..cells.len()).map(|row| cells.row(row).map(cell).collect());
        self.add_rows(&name, &reading.columns, rows)?;
        for note in &reading.notes {
            self.output.notes.add(source.name, note);
        }
        self.is_loaded[file] = true;
        Ok(())
    }

    fn load(&mut self, file: usize, name: &Name, listed: &[String], layout: &Layout) -> Attempt<()> {
        let text = text_of(&self.sources[file], self.output).map_err(|error| error.message)?;
        // The data files of a pg_dump archive end as the rows in a script do.
        let data = text.trim_end().strip_suffix("\\.").filter(|rows| rows.is_empty() || rows.ends_with('\n'));
        self.add_delimited(name, listed, layout, data.unwrap_or(&text))?;
        self.is_loaded[file] = true;
        Ok(())
    }

    /// The imported file whose name ends a path in the statement, and what stands before and after that path.
    fn named_file<'t>(&self, statement: &'t str) -> Attempt<(usize, &'t str, &'t str)> {
        let around = |(file, source): (usize, &Source<'_>)| {
            let is_edge = |letter: char| letter.is_whitespace() || "'\";".contains(letter);
            let (start, _) = statement.match_indices(source.name).find(|&(start, name)| {
                let (before, after) = (&statement[..start], &statement[start + name.len()..]);
                before.ends_with(|letter| is_edge(letter) || letter == '/' || letter == '\\')
                    && after.chars().next().is_none_or(is_edge)
                    && !same_name(before.split_whitespace().next_back().unwrap_or_default(), "copy")
            })?;
            let (before, after) = (&statement[..start], &statement[start + source.name.len()..]);
            Some(match after.chars().next() {
                Some(quote @ ('\'' | '"')) => (file, before.rsplit_once(quote)?.0, &after[1..]),
                _ => (file, before.trim_end_matches(|letter: char| !letter.is_whitespace()), after),
            })
        };
        let found = self.sources.iter().enumerate().find_map(around);
        found.ok_or_else(|| "no other file is opened; import that one along with this".into())
    }
}
