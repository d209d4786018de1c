-- engine: mysql
-- delete: DELETE FROM u WHERE id = 5
-- doubt: allowed
create table s(n int);
insert into s values(1),(2),(3),(4);
create table u(id int auto_increment primary key,n int);
insert into u(n) select n from s; insert into u(n) values(9);
