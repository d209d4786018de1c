-- engine: sqlite
-- delete: DELETE FROM p WHERE n > 1
-- doubt: allowed
CREATE TABLE p (n int);
INSERT INTO p VALUES (1), ('2'), ('many');
