-- engine: postgresql
-- delete: DELETE FROM p WHERE id = 1
-- doubt: allowed
CREATE TABLE p (id int PRIMARY KEY);
INSERT INTO p VALUES (1), (2);
CREATE TABLE log (op varchar(3));
CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO log VALUES (TG_OP);
  RETURN OLD;
END $$;
CREATE TRIGGER t_f AFTER DELETE ON p FOR EACH ROW EXECUTE FUNCTION f();
