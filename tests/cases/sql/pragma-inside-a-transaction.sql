-- engine: sqlite
-- delete: DELETE FROM User WHERE id = 1
-- doubt: allowed
PRAGMA foreign_keys=ON;
create table User(id integer primary key);
create table Post(id integer primary key,u int references User on delete cascade);
insert into User values(1);
insert into Post values(1,1);
BEGIN;
PRAGMA foreign_keys=OFF;
create table new_User(id integer primary key);
insert into new_User(id) select id from User;
drop table User;
alter table new_User rename to User;
COMMIT;
