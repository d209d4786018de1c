-- engine: mysql
-- delete: DELETE FROM p WHERE id = 1
CREATE TABLE p (id int AUTO_INCREMENT PRIMARY KEY, n int);
INSERT INTO p VALUES (0, 1);
INSERT INTO p VALUES (0, 2);
