-- engine: mysql
-- delete: DELETE FROM p WHERE id = 1
-- doubt: allowed
CREATE TABLE p (id int PRIMARY KEY);
INSERT INTO p VALUES (1), (2);
CREATE TABLE c (id int PRIMARY KEY, p_id int, up int, FOREIGN KEY (p_id) REFERENCES p (id) ON DELETE CASCADE,
  FOREIGN KEY (up) REFERENCES c (id) ON DELETE CASCADE);
INSERT INTO c VALUES (0, 1, NULL), (1, 1, 0), (2, 1, 1), (3, 1, 2), (4, 1, 3), (5, 1, 4), (6, 1, 5), (7, 1, 6), (8, 1, 7), (9, 1, 8), (10, 1, 9), (11, 1, 10), (12, 1, 11), (13, 1, 12), (14, 1, 13);
