--
-- PostgreSQL database dump
--
\restrict abc
SET client_encoding = 'UTF8';
SELECT pg_catalog.set_config('search_path', '', false);
CREATE TYPE public.mood AS ENUM ('a;', 'b');
CREATE FUNCTION public.tidy() RETURNS trigger LANGUAGE plpgsql AS $_$
DECLARE n integer;
BEGIN
  IF (TG_OP = 'INSERT') THEN
    DELETE FROM public.note; -- it's not for deletions
  ELSIF TG_OP = 'DELETE' THEN
    DELETE FROM public.note n USING public.shelf s WHERE n.shelf = s.id AND s.room = OLD.id;
    INSERT INTO log VALUES (OLD.id);
  END IF;
  RETURN OLD;
END;
$_$;
CREATE TABLE public.room (
    id integer NOT NULL,
    "Name" character varying(40) DEFAULT 'none'::character varying COLLATE pg_catalog."C",
    tags text[] DEFAULT ARRAY['a', 'b'],
    open boolean,
    CONSTRAINT room_check CHECK ((id > 0))
);
ALTER TABLE public.room OWNER TO postgres;
CREATE TABLE public.shelf (id serial PRIMARY KEY, room integer, key text);
CREATE TABLE public.note (shelf integer, body text);
CREATE TABLE old.note (body text);
CREATE TABLE public.loan (room integer, day date) PARTITION BY RANGE (day);
CREATE TABLE public.loan_1 (room integer, day date);
CREATE TABLE public.loan_2 PARTITION OF public.loan FOR VALUES FROM ('2001-01-01') TO (MAXVALUE);
CREATE TABLE public.cellar (depth numeric(4,1)) INHERITS (public.room);
ALTER TABLE ONLY public.loan ATTACH PARTITION public.loan_1 FOR VALUES FROM (MINVALUE) TO ('2001-01-01');
COPY public.room (id, "Name", tags, open) FROM stdin;
1	it's; a\ttab \\ \303\251	{a,b}	t
2	\N	\N	f
\.

COPY public.loan_1 (room, day) FROM stdin WITH (FORMAT csv, HEADER);
room,day
1,"2000/1/2"
\.
INSERT INTO Shelf (room, key) VALUES (1, E'a\'b'), (2, 'c:\'), (NULL, $$d'e$$);
INSERT INTO public.note VALUES (1, 'x' || 'y'), (2);
INSERT INTO old.note VALUES ('z');
INSERT INTO cellar (id, open, depth) VALUES (3, TRUE, -.5e1);
ALTER TABLE ONLY public.room ADD CONSTRAINT room_pkey PRIMARY KEY (id);
CREATE INDEX shelf_room ON public.shelf USING btree (room);
CREATE TRIGGER tidy AFTER INSERT OR DELETE ON public.room FOR EACH ROW WHEN (old.open = true) EXECUTE FUNCTION public.tidy();
CREATE TRIGGER stamp BEFORE UPDATE ON public.room FOR EACH ROW EXECUTE FUNCTION public.stamp();
ALTER TABLE public.loan ADD CONSTRAINT loan_room FOREIGN KEY (room) REFERENCES public.room ON UPDATE RESTRICT ON DELETE CASCADE;
ALTER TABLE ONLY public.shelf
    ADD CONSTRAINT shelf_room FOREIGN KEY (room) REFERENCES public.room(id) ON UPDATE CASCADE ON DELETE SET NULL NOT VALID;
