-- engine: postgresql
-- delete: DELETE FROM u WHERE id = 1
-- doubt: allowed
create table u(id int primary key);
create table p(a int,found bool);
insert into u values(1);
insert into p values(1,true);
create function f() returns trigger language plpgsql as $$ begin delete from p where a=old.id and found; return old; end $$;
create trigger t before delete on u for each row execute function f();
