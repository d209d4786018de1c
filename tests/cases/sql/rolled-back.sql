-- engine: postgresql
-- delete: DELETE FROM p
-- doubt: allowed
CREATE TABLE p (id int PRIMARY KEY);
INSERT INTO p VALUES (1), (2);
BEGIN;
INSERT INTO p VALUES (3);
ROLLBACK;
