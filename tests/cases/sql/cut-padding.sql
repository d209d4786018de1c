-- engine: postgresql
-- delete: DELETE FROM u WHERE c = 'ab '
create table u(id int,c char(4),v varchar(2));
insert into u values(1,'ab','ab  ');
