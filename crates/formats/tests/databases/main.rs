//! Exports and imports against a PostgreSQL server, SQLite and DuckDB. A missing database fails its tests.

#[path = "../shared/documents.rs"]
mod documents;
mod exports;
mod imports;
mod peer;
