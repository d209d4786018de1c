-- engine: mysql
-- delete: DELETE FROM p WHERE id = 1
CREATE TABLE p (id int PRIMARY KEY);
INSERT INTO p VALUES (1), (2);
CREATE TABLE log (id int AUTO_INCREMENT PRIMARY KEY, what varchar(20), p_id int NOT NULL);
CREATE TRIGGER t AFTER DELETE ON p FOR EACH ROW INSERT INTO log (what, p_id) VALUES ('gone', OLD.id);
