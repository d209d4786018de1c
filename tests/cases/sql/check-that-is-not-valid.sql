-- engine: postgresql
-- delete: DELETE FROM p WHERE id = 1
-- doubt: allowed
CREATE TABLE p (id int PRIMARY KEY);
INSERT INTO p VALUES (1), (2);
CREATE TABLE c (id int PRIMARY KEY, p_id int, FOREIGN KEY (p_id) REFERENCES p (id) ON DELETE SET NULL);
INSERT INTO c VALUES (10, 1), (11, 1), (12, 2);
ALTER TABLE c ADD CHECK (id > 10) NOT VALID;
