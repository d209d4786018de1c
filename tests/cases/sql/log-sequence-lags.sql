-- engine: postgresql
-- delete: DELETE FROM u WHERE id = 1
-- doubt: allowed
create table u(id int primary key);
create table log(id serial primary key,uid int);
insert into u values(1);
insert into log values(1,9);
create function f() returns trigger language plpgsql as $$ begin insert into log(uid) values(old.id); return old; end $$;
create trigger t after delete on u for each row execute function f();
