-- engine: mysql
-- delete: DELETE FROM p WHERE k IN (X'00ff27', X'5c0a') AND id <> 2
CREATE TABLE p (id int PRIMARY KEY, k varbinary(4));
INSERT INTO p VALUES (1, X'00ff27'), (2, X'00c3bf27'), (3, X'5c0a');
