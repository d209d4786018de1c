-- engine: postgresql
-- delete: DELETE FROM p WHERE id = 1
-- doubt: allowed
CREATE TABLE p (id int PRIMARY KEY);
INSERT INTO p VALUES (1), (2);
CREATE TABLE c (id int PRIMARY KEY, editor int REFERENCES p, owner int REFERENCES p ON DELETE CASCADE);
INSERT INTO c VALUES (10, 1, 1);
