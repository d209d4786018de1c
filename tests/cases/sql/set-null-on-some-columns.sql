-- engine: postgresql
-- delete: DELETE FROM p WHERE id = 1
CREATE TABLE p (t int, id int, PRIMARY KEY (t, id));
INSERT INTO p VALUES (5, 1), (5, 2);
CREATE TABLE c (t int NOT NULL, p_id int, FOREIGN KEY (t, p_id) REFERENCES p ON DELETE SET NULL (p_id));
INSERT INTO c VALUES (5, 1), (5, 1), (5, 2);
