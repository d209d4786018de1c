-- engine: postgresql
-- delete: DELETE FROM u WHERE id = 1
-- doubt: allowed
create table u(id int generated always as identity,n text);
create table arch(like u including identity);
insert into u(n) values('a');
create function f() returns trigger language plpgsql as $$ begin insert into arch select old.*; return old; end $$;
create trigger t before delete on u for each row execute function f();
