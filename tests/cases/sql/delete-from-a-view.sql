-- engine: postgresql
-- delete: DELETE FROM v WHERE id = 1
-- doubt: allowed
CREATE TABLE p (id int PRIMARY KEY);
INSERT INTO p VALUES (1), (2);
CREATE VIEW v AS SELECT * FROM p;
