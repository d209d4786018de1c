-- engine: mysql
-- delete: DELETE FROM c USING c JOIN p ON p.id = c.p_id WHERE p.id = 1
CREATE TABLE p (id int PRIMARY KEY);
INSERT INTO p VALUES (1), (2);
CREATE TABLE c (id int PRIMARY KEY, p_id int);
INSERT INTO c VALUES (10, 1), (11, 1), (12, 2);
