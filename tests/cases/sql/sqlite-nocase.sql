-- engine: sqlite
-- delete: DELETE FROM p WHERE n = 'a'
-- doubt: allowed
CREATE TABLE p (n text COLLATE NOCASE);
INSERT INTO p VALUES ('a'), ('A');
