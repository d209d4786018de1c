-- engine: mysql
-- delete: DELETE FROM p WHERE d IS NULL
-- doubt: allowed
create table p(id int primary key,d datetime not null default '0000-00-00 00:00:00'); insert into p(id) values(1);
insert into p values(2,'2024-01-01');
