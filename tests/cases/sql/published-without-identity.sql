-- engine: postgresql
-- delete: DELETE FROM u WHERE id = 1
-- doubt: allowed
create table u(id int primary key,t int);
insert into u values(1,1);
create publication x for table u;
alter table u replica identity nothing;
