-- engine: postgresql
-- delete: DELETE FROM p
CREATE TABLE p (id int, state varchar(9), n numeric, day date);
INSERT INTO p VALUES (1, 'old', -2, '2020-01-01'), (2, 'new', 3, NULL);
CREATE TABLE c (id int PRIMARY KEY, p_id int);
INSERT INTO c VALUES (10, 1), (11, 1), (12, 2);
CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  DELETE FROM c WHERE p_id = OLD.id;
  RETURN OLD;
END $$;
CREATE TRIGGER t AFTER DELETE ON p FOR EACH ROW
  WHEN (OLD.state IN ('old', 'gone') AND OLD.id NOT IN (5, 6) AND OLD.n < -1 AND OLD.day IS DISTINCT FROM '2021-01-01')
  EXECUTE FUNCTION f();
