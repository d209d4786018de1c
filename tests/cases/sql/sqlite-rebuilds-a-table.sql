-- engine: sqlite
-- delete: DELETE FROM p WHERE id = 1
CREATE TABLE p (id int PRIMARY KEY);
INSERT INTO p VALUES (1), (2);
CREATE TABLE c (id int PRIMARY KEY, p_id int, FOREIGN KEY (p_id) REFERENCES p (id) ON DELETE RESTRICT);
INSERT INTO c VALUES (10, 1), (11, 1), (12, 2);
PRAGMA foreign_keys = OFF;
CREATE TABLE new_c (id int PRIMARY KEY, p_id int REFERENCES p (id) ON DELETE CASCADE, n int DEFAULT 0);
INSERT INTO new_c ("id", "p_id") SELECT "id", "p_id" FROM c;
DROP TABLE c;
ALTER TABLE new_c RENAME TO c;
PRAGMA foreign_keys = ON;
