-- engine: postgresql
-- delete: DELETE FROM p WHERE n = 1.3
-- doubt: allowed
CREATE TABLE p (n numeric(3,1));
INSERT INTO p VALUES (1.26);
