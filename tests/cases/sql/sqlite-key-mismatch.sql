-- engine: sqlite
-- delete: DELETE FROM p WHERE id = 1
-- doubt: allowed
CREATE TABLE p (id int);
INSERT INTO p VALUES (1);
CREATE TABLE c (p_id int REFERENCES p (id) ON DELETE CASCADE);
