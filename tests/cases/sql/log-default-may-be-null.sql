-- engine: postgresql
-- delete: DELETE FROM u WHERE id = 1
-- doubt: allowed
create schema auth;
create function auth.uid() returns uuid language sql stable as $$ select nullif(current_setting('request.jwt.claim.sub',true),'')::uuid $$;
create table u(id int primary key);
create table log(uid int,who uuid not null default auth.uid());
insert into u values(1);
create function f() returns trigger language plpgsql as $$ begin insert into log(uid) values(old.id); return old; end $$;
create trigger t after delete on u for each row execute function f();
