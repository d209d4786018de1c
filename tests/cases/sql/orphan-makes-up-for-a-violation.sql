-- engine: sqlite
-- delete: DELETE FROM u WHERE id = 1
-- doubt: allowed
PRAGMA foreign_keys=OFF;
create table u(id integer primary key);
create table k(a int references u);
create table p(a int,b int references u);
insert into u values(1);
insert into k values(1);
insert into p values(1,99);
create trigger t after delete on u begin delete from p where a=old.id; end;
