-- engine: postgresql
-- delete: DELETE FROM ONLY p WHERE id = 1
CREATE TABLE p (id int PRIMARY KEY);
INSERT INTO p VALUES (1), (2);
CREATE TABLE q () INHERITS (p);
INSERT INTO q VALUES (1);
