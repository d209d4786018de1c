-- engine: sqlite
-- delete: DELETE FROM u WHERE id = 1
create table u(id integer primary key desc,n text);
insert into u(n) values('a');
