//! The tables of a `DELETE` and of its subqueries, and the names that reach them.

use super::conditions::{TRUE, Term, Way, Ways, always, combine, untranslated};
use super::translator::{Scope, Translator};
use super::{Relation, Target};
use crate::error::excerpt;
use crate::import::Dialect;
use crate::import::sql::cursor::{self, Attempt, Cursor};
use crate::import::sql::values::Literal;
use crate::rules::body::{Operand, Test};
use deltarules_engine::program::Operator;
use deltarules_engine::syntax::same_name;
use sqlparser::ast::{
    BinaryOperator, Delete, Expr, FromTable, GroupByExpr, Ident, JoinConstraint, JoinOperator, ObjectName,
    Query, SelectItem, SetExpr, TableFactor, TableInheritance, TableWithJoins,
};

/// Names that a database knows without a table having such a column.
const BUILT_IN: [&str; 12] = [
    "rowid",
    "oid",
    "_rowid_",
    "ctid",
    "xmin",
    "xmax",
    "tableoid",
    "user",
    "current_user",
    "current_role",
    "session_user",
    "current_schema",
];

impl Translator<'_, '_> {
    pub(super) fn delete(&mut self, delete: &Delete) -> Attempt<(usize, Vec<Way>)> {
        let (FromTable::WithFromKeyword(from) | FromTable::WithoutKeyword(from)) = &delete.from;
        if delete.limit.is_some() || delete.tables.len() > 1 || from.len() > 1 && delete.tables.is_empty() {
            return Err("LIMIT, and deleting from two tables, are not modelled".into());
        }
        // In MySQL, `USING` lists all the tables, and `FROM` picks one of them.
        let (named, tables) = match (&delete.using, from.first().map(|it| &it.relation)) {
            (Some(using), Some(TableFactor::Table { name, .. })) if self.dialect() == Dialect::MySql => {
                (Some(name), using.iter().collect())
            }
            _ => {
                (delete.tables.first(), from.iter().chain(delete.using.iter().flatten()).collect::<Vec<_>>())
            }
        };
        let first = self.atoms.len();
        let ways = self.select(&tables, delete.selection.as_ref())?;
        let target = match named.and_then(|name| name.0.last()?.as_ident()) {
            Some(name) => {
                self.scope.iter().rev().find(|it| same_name(&it.name, &name.value)).map(|it| it.atom)
            }
            None => Some(first),
        };
        for item in delete.returning.iter().flatten() {
            if let SelectItem::UnnamedExpr(value) | SelectItem::ExprWithAlias { expr: value, .. } = item {
                self.term(value)?;
            }
        }
        let is_table = |&atom: &usize| self.atoms.get(atom).is_some_and(|atom| !atom.1);
        Ok((target.filter(is_table).ok_or("it deletes from no table")?, ways))
    }

    /// Brings tables into scope, where they stay, and gives the ways for their joins and `filter` to hold.
    fn select(&mut self, tables: &[&TableWithJoins], filter: Option<&Expr>) -> Ways {
        let (mut ways, mut conditions) = (always(true), Vec::new());
        for table in tables {
            ways = combine(true, ways, Ok(self.table(&table.relation)?));
            for join in &table.joins {
                ways = combine(true, ways, Ok(self.table(&join.relation)?));
                match &join.join_operator {
                    JoinOperator::Join(JoinConstraint::On(on))
                    | JoinOperator::Inner(JoinConstraint::On(on)) => conditions.push(on),
                    JoinOperator::CrossJoin(JoinConstraint::None) => {}
                    _ => return Err(untranslated(join)),
                }
            }
        }
        conditions
            .into_iter()
            .chain(filter)
            .fold(ways, |ways, next| combine(true, ways, self.condition(next, TRUE)))
    }

    fn table(&mut self, factor: &TableFactor) -> Ways {
        let TableFactor::Table {
            name,
            alias,
            args: None,
            sample: None,
            version: None,
            partitions,
            inheritance,
            ..
        } = factor
        else {
            return Err(untranslated(factor));
        };
        if !partitions.is_empty() || alias.as_ref().is_some_and(|alias| !alias.columns.is_empty()) {
            return Err(untranslated(factor));
        }
        let parts = self.parts(name);
        let shown =
            alias.as_ref().map(|alias| &alias.name.value).or(parts.last()).cloned().unwrap_or_default();
        if let (Some((table, _)), Some(old), [name]) =
            (self.context.trigger, &self.context.old_table, &parts[..])
            && old == name
        {
            return self.bring(table, shown, true, true);
        }
        let target =
            self.relations.find(&parts, &self.context.lookup).inspect_err(|_| self.is_misspelt = true)?;
        let is_only = matches!(inheritance, Some(TableInheritance::Only { .. }));
        let relation = &self.relations.all[target.relation];
        if is_only && target.partition.is_none() && relation.stored.setting("partition").is_some() {
            return Err(untranslated(factor));
        }
        if self.context.trigger.is_some() && relation.settings("triggers").any(|it| it == "insert") {
            self.doubts.push(format!("a trigger adds rows to {}", excerpt(relation.name)));
        }
        let spelled = relation.stored.setting("name").unwrap_or(relation.name);
        if target.partition.is_none() && self.dialect() != Dialect::Sqlite {
            self.check_case(parts.last().map_or("", String::as_str), spelled, relation);
        }
        self.bring(target, shown, is_only, false)
    }

    fn check_case(&mut self, written: &str, spelled: &str, relation: &Relation<'_>) {
        if written != spelled && relation.stored.database().is_some() {
            self.doubts.push(format!(
                "the database may not find {}, which it spells {}",
                excerpt(written),
                excerpt(spelled)
            ));
        }
    }

    fn parts(&self, name: &ObjectName) -> Vec<String> {
        name.0.iter().filter_map(|part| Some(self.folded(part.as_ident()?))).collect()
    }

    fn folded(&self, name: &Ident) -> String {
        let folds = name.quote_style.is_none() && self.dialect() == Dialect::PostgreSql;
        if folds { name.value.to_ascii_lowercase() } else { name.value.clone() }
    }

    /// Adds an atom for the rows of a table, of one of its heirs, or of a partition.
    pub(super) fn bring(
        &mut self,
        target: Target<'_>,
        name: String,
        is_only: bool,
        is_deleted: bool,
    ) -> Ways {
        let heirs = if is_only { vec![target.relation] } else { self.relations.with_heirs(target.relation) };
        if self.met == self.choices.len() {
            self.choices.push((0, heirs.len()));
        }
        let (atom, chosen) = (self.atoms.len(), self.choices[self.met].0);
        self.met += 1;
        self.atoms
            .push((*heirs.get(chosen).ok_or("its tables change from one reading to the next")?, is_deleted));
        self.scope.push(Scope { name, atom, named: target.relation, depth: self.depth });
        let own = Ok(vec![Way { atoms: vec![atom], tests: Vec::new() }]);
        let Some(partition) = target.partition else { return own };
        let (_, bounds) = partition.split_once(" WHERE ").ok_or_else(|| {
            format!("it is not known which rows are in the partition {}", excerpt(partition))
        })?;
        let tokens = cursor::tokenize(bounds, self.dialect())?;
        let bounds =
            Cursor { tokens: &tokens, dialect: self.dialect() }.parse(|parser| parser.parse_expr())?;
        // The bounds name columns of this atom, even if it is `OLD`.
        self.scope.push(Scope { name: String::new(), atom, named: target.relation, depth: usize::MAX });
        let ways = self.condition(&bounds, TRUE);
        self.scope.pop();
        combine(true, own, ways)
    }

    /// The ways for `query` to have a row, and one that equals `member` if that is given.
    pub(super) fn subquery(&mut self, query: &Query, member: Option<&Expr>, is_single: bool) -> Ways {
        let SetExpr::Select(select) = &*query.body else { return Err(untranslated(query)) };
        let is_ungrouped = matches!(&select.group_by, GroupByExpr::Expressions(keys, _) if keys.is_empty());
        let picks_rows = matches!(select.distinct, Some(sqlparser::ast::Distinct::On(_)))
            || query.limit_clause.is_some()
            || query.fetch.is_some();
        if query.with.is_some() || picks_rows || select.having.is_some() || !is_ungrouped {
            return Err(untranslated(query));
        }
        let (member, outer, first) =
            (member.map(|member| self.term(member)).transpose()?, self.scope.len(), self.atoms.len());
        self.depth += 1;
        let ways = self.select(&select.from.iter().collect::<Vec<_>>(), select.selection.as_ref());
        // Reading the result even for EXISTS refuses an aggregate, which always gives a row.
        let result = match &select.projection[..] {
            [SelectItem::UnnamedExpr(expr) | SelectItem::ExprWithAlias { expr, .. }] => {
                self.term(expr).map(Some)
            }
            [SelectItem::Wildcard(_)] if member.is_none() => Ok(None),
            _ => Err(untranslated(query)),
        };
        self.scope.truncate(outer);
        self.depth -= 1;
        let (ways, result) = (ways?, result?);
        if is_single && !self.finds_one_row(&ways, first) {
            self.doubts.push(format!("{} may give more than one row", excerpt(&query.to_string())));
        }
        match member.zip(result) {
            Some((member, result)) => {
                combine(true, Ok(ways), self.compare_terms(member, &BinaryOperator::Eq, result, TRUE))
            }
            None => Ok(ways),
        }
    }

    /// Whether a subquery over the atom `first` alone pins down a column in which no value repeats.
    fn finds_one_row(&self, ways: &[Way], first: usize) -> bool {
        let [Way { atoms, tests }] = ways else { return false };
        let Some(relation) =
            self.atoms.get(first).filter(|_| atoms[..] == [first]).map(|it| &self.relations.all[it.0])
        else {
            return false;
        };
        let is_pinned = |own: &Operand, other: &Operand| match (own, other) {
            (&Operand::Cell((atom, column)), Operand::Constant(constant)) if atom == first => {
                let value = deltarules_engine::Value::of;
                relation.values(column).filter(|cell| value(cell) == value(constant)).count() <= 1
            }
            (&Operand::Cell((atom, column)), Operand::Cell(outside))
                if atom == first && outside.0 != first =>
            {
                relation.types[column].is_key && relation.types.iter().filter(|it| it.is_key).count() == 1
            }
            _ => false,
        };
        let pins = |test: &Test| matches!(test, Test::Compare(left, Operator::Equal, right) if is_pinned(left, right) || is_pinned(right, left));
        self.relations.with_heirs(self.atoms[first].0).len() == 1 && tests.iter().any(pins)
    }

    /// A column, perhaps after the name of its table.
    pub(super) fn named(&mut self, table: Option<&Ident>, column: &Ident) -> Attempt<Term> {
        let name = self.folded(column);
        if let (None, Some((_, event)), "tg_op") = (table, self.context.trigger, name.as_str()) {
            return Ok(Term::Constant(Literal::Text(event.into())));
        }
        let is_reached = |scope: &&Scope| match table {
            Some(table) => same_name(&scope.name, &table.value),
            None => !self.is_old(scope.atom) || scope.name.is_empty(),
        };
        let cell = |scope: &Scope| {
            let named = &self.relations.all[scope.named];
            let spelled = &named.columns[named.column(&name)?];
            Some(Term::Cell((scope.atom, self.relations.all[self.atoms[scope.atom].0].column(spelled)?)))
        };
        let found: Vec<_> = self
            .scope
            .iter()
            .rev()
            .filter(is_reached)
            .filter_map(|it| Some((it.depth, it.named, cell(it)?)))
            .collect();
        if let [(inner, ..), (next, ..), ..] = found[..]
            && inner == next
        {
            self.is_misspelt = true;
            return Err(format!(
                "several tables have a column {}; put the name of one before it",
                excerpt(&name)
            ));
        } else if let (Some(&(_, named, _)), Dialect::PostgreSql) = (found.first(), self.dialect()) {
            let relation = &self.relations.all[named];
            self.check_case(
                &name,
                relation.column(&name).map_or("", |column| &relation.columns[column]),
                relation,
            );
        }
        found.into_iter().next().map(|it| it.2).ok_or_else(|| {
            let is_text = column.quote_style == Some('"') && self.dialect() == Dialect::Sqlite;
            self.is_misspelt =
                !is_text && !name.starts_with('@') && !BUILT_IN.iter().any(|it| same_name(it, &name));
            let full = table.map_or(String::new(), |table| format!("{table}.")) + &column.value;
            if self.is_misspelt && self.context.trigger.is_none() {
                format!("there is no column {}", excerpt(&full))
            } else {
                untranslated(&full)
            }
        })
    }
}
