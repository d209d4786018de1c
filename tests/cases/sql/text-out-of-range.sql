-- engine: postgresql
-- delete: DELETE FROM u WHERE id IN ('3000000000','1')
-- doubt: allowed
create table u(id int);
insert into u values(1);
