-- engine: postgresql
-- delete: DELETE FROM p WHERE id = 1
CREATE TABLE p (id serial PRIMARY KEY);
INSERT INTO p VALUES (5);
INSERT INTO p DEFAULT VALUES;
