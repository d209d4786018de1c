-- engine: mysql
-- delete: DELETE FROM u WHERE id = 1--1
-- doubt: allowed
create table u(id int);
insert into u values(1),(2),(2);
