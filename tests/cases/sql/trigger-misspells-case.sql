-- engine: postgresql
-- delete: DELETE FROM "User" WHERE id = 1
-- doubt: allowed
create table "User"(id int primary key);
create table "Post"("userId" int); insert into "User" values(1); insert into "Post" values(1);
create function f() returns trigger language plpgsql as $$ begin delete from "Post" where userId=old.id; return old; end $$;
create trigger t before delete on "User" for each row execute function f();
