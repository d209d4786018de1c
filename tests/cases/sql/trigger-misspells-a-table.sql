-- engine: mysql
-- delete: DELETE FROM u WHERE id = 1
-- doubt: allowed
create table u(id int primary key);
create table p(a int);
insert into u values(1);
insert into p values(1);
create trigger t after delete on u for each row delete from P where a=old.id;
