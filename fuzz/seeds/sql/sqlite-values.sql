-- engine: sqlite
-- delete: DELETE FROM "a b" WHERE x >= 1e2 OR r = '2.5' OR t <> 7 OR d < '2024-01-01'
-- cascade
CREATE TABLE [a b] (x, r real, t text COLLATE rtrim, d date, PRIMARY KEY (x, r) FOREIGN KEY (t) REFERENCES n) STRICT;
INSERT INTO [a b] VALUES (2.0, '2.5', 7, '2023-01-01'), ('x', 1, replace('a\n', '\n', char(10)), unistr('\u00e9')), (X'00', -1, ' ' || 'a', NULL);
CREATE VIRTUAL TABLE v USING fts5(a); CREATE TABLE w AS SELECT 1; INSERT INTO nowhere VALUES (1, 'a');
CREATE TRIGGER i BEFORE INSERT ON [a b] BEGIN SELECT RAISE(IGNORE); END;
INSERT INTO [a b] DEFAULT VALUES; ALTER TABLE [a b] RENAME x TO y; ALTER TABLE [a b] RENAME y TO x;
.import script.sql nowhere
.read script.sql
DELETE FROM nowhere;
