-- engine: postgresql
-- delete: DELETE FROM p WHERE id = 1
-- doubt: allowed
CREATE TABLE p (id int PRIMARY KEY);
INSERT INTO p VALUES (1), (2);
CREATE RULE keep AS ON DELETE TO p DO INSTEAD NOTHING;
