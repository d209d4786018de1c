CREATE TABLE patient (id serial PRIMARY KEY, name text);
CREATE TABLE visit (id integer PRIMARY KEY, patient integer REFERENCES patient ON DELETE CASCADE);
CREATE TABLE bill (id integer PRIMARY KEY, visit integer REFERENCES visit);
CREATE TABLE bed (id integer PRIMARY KEY, patient integer REFERENCES patient ON DELETE SET NULL);
CREATE TABLE ward (beds integer);

INSERT INTO patient (name) VALUES ('Ann'), ('Bob');
INSERT INTO visit VALUES (10, 1), (11, 1), (12, 2);
INSERT INTO bill VALUES (100, 12);
INSERT INTO bed VALUES (5, 1);
INSERT INTO ward VALUES (1);

CREATE FUNCTION count_beds() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  UPDATE ward SET beds = beds - 1;
  RETURN OLD;
END $$;
CREATE TRIGGER count_beds AFTER DELETE ON bed FOR EACH ROW EXECUTE FUNCTION count_beds();
