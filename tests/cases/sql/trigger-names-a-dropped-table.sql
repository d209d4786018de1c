-- engine: sqlite
-- delete: DELETE FROM u WHERE id = 1
-- doubt: allowed
create table u(id integer primary key,k int);
create table gone(a int);
insert into u values(1,0);
create trigger t after delete on u when old.k=1 begin insert into gone values(old.id); end;
drop table gone;
