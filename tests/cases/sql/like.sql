-- engine: postgresql
-- delete: DELETE FROM p WHERE n LIKE 'a%'
-- doubt: allowed
CREATE TABLE p (n text);
INSERT INTO p VALUES ('ab');
