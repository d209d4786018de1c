-- engine: mysql
-- delete: DELETE FROM u WHERE id = 1
-- doubt: allowed
create table u(id int primary key,n varchar(50)) charset utf8mb4;
create table log(n varchar(50)) charset utf8mb3;
insert into u values(1,'a😀');
create trigger t after delete on u for each row insert into log(n) values(old.n);
