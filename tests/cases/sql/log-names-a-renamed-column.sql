-- engine: postgresql
-- delete: DELETE FROM u WHERE id = 1
-- doubt: allowed
create table u(id int primary key,name text);
create table log(j jsonb);
insert into u values(1,'a');
create function f() returns trigger language plpgsql as $$ begin insert into log values(jsonb_build_object('n',old.name)); return old; end $$;
create trigger t after delete on u for each row execute function f();
alter table u rename name to full_name;
