-- engine: postgresql
-- delete: DELETE FROM c WHERE p_id = (SELECT id FROM p WHERE id > 0)
-- doubt: allowed
CREATE TABLE p (id int PRIMARY KEY);
INSERT INTO p VALUES (1), (2);
CREATE TABLE c (id int PRIMARY KEY, p_id int);
INSERT INTO c VALUES (10, 1), (11, 1), (12, 2);
