-- engine: sqlite
-- delete: DELETE FROM p WHERE id = 1
-- doubt: allowed
CREATE TABLE p (id int PRIMARY KEY, up int);
INSERT INTO p VALUES (1, NULL), (2, 1), (3, 2);
CREATE TRIGGER t AFTER DELETE ON p BEGIN DELETE FROM p WHERE up = OLD.id; END;
