-- engine: sqlite
-- delete: DELETE FROM p WHERE id = 1
-- doubt: allowed
CREATE TABLE p (id int PRIMARY KEY);
INSERT INTO p VALUES (1), (2);
CREATE TABLE old_p (id int PRIMARY KEY);
INSERT INTO old_p VALUES (1);
CREATE TRIGGER t BEFORE DELETE ON p BEGIN INSERT INTO old_p VALUES (OLD.id); END;
