-- engine: sqlite
-- delete: DELETE FROM u WHERE id = 1
-- doubt: allowed
create table u(id integer primary key);
create table log(n int);
insert into u values(1);
create trigger t after delete on u begin insert into log(n) values(new.id); end;
