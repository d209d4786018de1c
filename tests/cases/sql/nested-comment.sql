-- engine: postgresql
-- delete: DELETE FROM u WHERE id = 1 /* a /* b */ OR id = 2 -- */
create table u(id int);
insert into u values(1),(2);
