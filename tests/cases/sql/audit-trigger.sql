-- engine: postgresql
-- delete: DELETE FROM p WHERE id = 1
CREATE TABLE p (id int PRIMARY KEY);
INSERT INTO p VALUES (1), (2);
CREATE TABLE c (id int PRIMARY KEY, p_id int, FOREIGN KEY (p_id) REFERENCES p (id) ON DELETE CASCADE);
INSERT INTO c VALUES (10, 1), (11, 1), (12, 2);
CREATE TABLE log (id serial PRIMARY KEY, op varchar(10) NOT NULL, who text, old_row jsonb, at timestamptz NOT NULL DEFAULT '2024-01-01');
CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF TG_OP = 'DELETE' THEN
    INSERT INTO log (op, who, old_row) VALUES (TG_OP, current_user, to_jsonb(OLD));
    RETURN OLD;
  END IF;
  RAISE NOTICE 'row %', NEW.id;
  RETURN NEW;
END $$;
CREATE TRIGGER t_f BEFORE INSERT OR UPDATE OR DELETE ON c FOR EACH ROW EXECUTE FUNCTION f();
