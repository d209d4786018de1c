-- engine: postgresql
-- delete: DELETE FROM p WHERE id = 1
CREATE TABLE p (id int PRIMARY KEY);
INSERT INTO p VALUES (1), (2);
CREATE TABLE c (id int PRIMARY KEY, p_id int, FOREIGN KEY (p_id) REFERENCES p (id) ON DELETE CASCADE);
INSERT INTO c VALUES (10, 1), (11, 1), (12, 2);
ALTER TABLE c ADD n int;
UPDATE c SET n = id + 1;
CREATE TABLE other (n int);
INSERT INTO other SELECT generate_series(1, 3);
