//! What only MySQL needs: it has tables without transactions, and cannot put off the check of a key.

use super::script::Script;
use super::table::SqlTable;
use super::{Database, join};

/// A script must not depend on the session's settings, nor leave them changed.
pub(super) const SETTINGS: &str = "SET @deltarules_mode = @@sql_mode, @deltarules_keys = @@foreign_key_checks,\n  \
    @deltarules_safe = @@sql_safe_updates, @deltarules_length = @@group_concat_max_len;\n\
    SET sql_mode = 'STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO', foreign_key_checks = 1,\n  \
    sql_safe_updates = 0, group_concat_max_len = 16777216;\n";
pub(super) const SETTINGS_BACK: &str = "SET sql_mode = @deltarules_mode, foreign_key_checks = @deltarules_keys,\n  \
    sql_safe_updates = @deltarules_safe, group_concat_max_len = @deltarules_length;\n";

/// Runs the statement that a variable holds.
pub(super) fn execute(variable: &str) -> String {
    format!("PREPARE deltarules FROM {variable};\nEXECUTE deltarules;\nDEALLOCATE PREPARE deltarules")
}

/// The condition that two columns of `information_schema`, which start with `start`, name the table.
fn is_named(start: &str, table: &SqlTable<'_>) -> String {
    let schema = table.setting("schema").map_or("database()".into(), |schema| table.database.text(schema));
    format!("{start}_schema = {schema} AND {start}_name = {}", table.database.text(table.bare_name()))
}

/// Stops at a table that cannot roll back, unless the document says so. Then the script says it too.
pub(super) fn check_transactions(script: &mut Script<'_>, changed: &[usize]) {
    for table in changed.iter().map(|&table| &script.target.tables[table]) {
        if table.setting("storage").is_some() {
            script.warnings.push(format!(
                "{} has no transactions. If a check fails after it is changed, it stays changed.",
                table.title()
            ));
            continue;
        }
        let has_transactions = format!(
            "NOT EXISTS (SELECT 1 FROM information_schema.tables JOIN information_schema.engines USING (engine)\n    \
             WHERE {} AND transactions <> 'YES')",
            is_named("table", table)
        );
        script.check(&has_transactions, &format!("{} has no transactions", table.title()));
    }
}

/// A dump spells a `timestamp` in UTC, and a session reads it in its own zone. So these `columns` may need UTC.
pub(super) fn check_time_zone(script: &mut Script<'_>, table: &SqlTable<'_>, columns: &[usize]) {
    if table.database == Database::MySql
        && columns.iter().any(|&it| table.types[it].name.starts_with("timestamp"))
    {
        script.check(
            "unix_timestamp('2024-01-01') = 1704067200 AND unix_timestamp('2024-07-01') = 1719792000",
            &format!("the timestamps of {} need the time_zone +00:00", table.title()),
        );
    }
}

/// Runs `statements` with foreign keys off. Each key from or to a changed table must then have as many rows without
/// a parent as before. The server lists the keys, since the document may not know them all.
pub(super) fn with_keys_checked_after(
    script: &mut Script<'_>,
    changed: &[usize],
    statements: impl FnOnce(&mut Script<'_>),
) {
    let name = |column: &str| format!("'`', replace({column}, '`', '``'), '`'");
    let table = |start: &str| {
        format!("{}, '.', {}", name(&format!("{start}_schema")), name(&format!("{start}_name")))
    };
    let (child, parent) = (table("table"), table("referenced_table"));
    let (column, referenced) = (name("column_name"), name("referenced_column_name"));
    let ends = changed.iter().map(|&table| &script.target.tables[table]);
    let ends =
        join(ends.flat_map(|it| [is_named("table", it), is_named("referenced_table", it)]), "\n    OR ");
    script.add(&format!(
        "SET @deltarules_orphans = NULL, @deltarules_count = NULL;\n\
         SET @deltarules_count = (SELECT concat('SET @deltarules_orphans = concat_ws('','', 0, ',\n    \
         coalesce(group_concat(orphans), '0'), ')') FROM (\n  \
         SELECT concat('(SELECT count(*) FROM ', {child}, ' c WHERE ',\n    \
         group_concat('c.', {column}, ' IS NOT NULL' SEPARATOR ' AND '),\n    \
         ' AND NOT EXISTS (SELECT 1 FROM ', {parent}, ' p WHERE ',\n    \
         group_concat('p.', {referenced}, ' = c.', {column} SEPARATOR ' AND '), '))') AS orphans\n  \
         FROM information_schema.key_column_usage WHERE referenced_table_name IS NOT NULL AND ({ends})\n  \
         GROUP BY table_schema, table_name, constraint_name, referenced_table_schema, referenced_table_name) AS each_key)"
    ));
    script.add(&execute("@deltarules_count"));
    script.add(
        "SET @deltarules_before = @deltarules_orphans, @deltarules_orphans = NULL, foreign_key_checks = 0",
    );
    statements(script);
    script.add("SET foreign_key_checks = 1");
    script.add(&execute("@deltarules_count"));
    script.check("@deltarules_orphans = @deltarules_before", "a foreign key would be broken");
}
