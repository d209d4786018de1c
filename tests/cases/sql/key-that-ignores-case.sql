-- engine: mysql
-- delete: DELETE FROM p WHERE id = 1
-- doubt: allowed
CREATE TABLE p (id int, k varchar(9) PRIMARY KEY);
INSERT INTO p VALUES (1, 'Ann');
CREATE TABLE c (k varchar(9), FOREIGN KEY (k) REFERENCES p (k) ON DELETE CASCADE);
INSERT INTO c VALUES ('ann'), ('Ann');
