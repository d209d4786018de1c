-- engine: mysql
-- delete: DELETE FROM u WHERE id = 1
-- doubt: allowed
create table u(id int primary key,e varchar(50)) collate utf8mb4_unicode_ci;
create table p(e varchar(50)) collate utf8mb4_general_ci;
insert into u values(1,'a'); insert into p values('a');
create trigger t after delete on u for each row delete from p where e=old.e;
