-- engine: mysql
-- delete: DELETE FROM p WHERE city = 'Zurich'
-- doubt: allowed
CREATE TABLE p (city varchar(9));
INSERT INTO p VALUES ('Zürich'), ('Zurich'), ('Bern');
