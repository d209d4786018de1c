"""Runs SQL in the database that the argument names. Each line in and out is one job and its answer, as JSON.

A job names a method of the database's class, and `peer.rs` says what each does. Bytes travel as Latin-1 text.
PostgreSQL and MariaDB are servers of their own in a temporary folder, with no TCP port.
"""

import contextlib
import glob
import json
import os
import shutil
import socket
import sqlite3
import subprocess
import sys
import tempfile
import time

IS_ROOT = os.geteuid() == 0
# The user's own settings could point a client at another server.
ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith(("PG", "MYSQL", "MARIADB"))}


def quote(name):
    return '"' + name.replace('"', '""') + '"'


def backquoted(name):
    """The expression by which MariaDB quotes a name."""
    return f"concat('`', replace({name}, '`', '``'), '`')"


def readable(data):
    return data.decode(errors="backslashreplace")


def output(done):
    if done.returncode:
        sys.exit(f"{done.args[0]} failed: {readable(done.stderr)}")
    return done.stdout


def failure(done):
    return readable(done.stderr) if done.returncode else None


def answer(error, tables):
    texts = [[["" if cell is None else str(cell) for cell in row] for row in rows] for rows in tables]
    return {"error": error, "tables": texts}


def ask_embedded(connection, execute, scripts, tables):
    error = None
    try:
        for script in scripts:
            execute(script)
    except Exception as fault:
        error = str(fault)
        with contextlib.suppress(Exception):
            connection.rollback()
    return error, [connection.execute(f"SELECT * FROM {quote(name)}").fetchall() for name in tables]


class Database:
    """What the databases share. `stack` stops a server before its folder goes."""

    user = None

    def __init__(self, folder, stack):
        self.folder = folder

    def call(self, *command, given=b""):
        return subprocess.run(command, input=given, capture_output=True, cwd=self.folder, env=ENVIRONMENT, user=self.user)

    def pipe(self, script):
        return readable(self.call(*self.client, given=script.encode("latin-1")).stderr)

    def dump(self):
        return output(self.call(*self.dumper())).decode("latin-1")


class DuckDB(Database):
    def ask(self, scripts, tables):
        import duckdb

        with duckdb.connect(config={"threads": 1, "autoinstall_known_extensions": False}) as connection:
            # A slow query would draw its progress among the answers.
            connection.execute("SET enable_progress_bar = false")
            return answer(*ask_embedded(connection, connection.execute, scripts, tables))


class SQLite(Database):
    def __init__(self, folder, stack):
        super().__init__(folder, stack)
        self.file = f"{folder}/test.db"
        self.client = ["sqlite3", "-init", os.devnull, self.file]

    def dumper(self):
        return [*self.client, ".dump"]

    def connect(self):
        connection = sqlite3.connect(self.file, isolation_level=None)
        connection.text_factory = readable
        connection.executescript("PRAGMA foreign_keys = ON; PRAGMA recursive_triggers = OFF; PRAGMA synchronous = OFF;")
        return contextlib.closing(connection)

    def ask(self, scripts, tables):
        with contextlib.closing(sqlite3.connect(":memory:", isolation_level=None)) as connection:
            error, rows = ask_embedded(connection, connection.executescript, scripts, tables)
            return answer(error, rows)

    def load(self, script):
        for file in glob.glob(glob.escape(self.file) + "*"):
            os.remove(file)
        return self.run(script)

    def run(self, script):
        with self.connect() as connection:
            return ask_embedded(connection, connection.executescript, [script], [])[0]

    def contents(self):
        def text(cell):
            return None if cell is None else "\\x" + cell.hex() if isinstance(cell, bytes) else str(cell)

        with self.connect() as connection:
            names = connection.execute("SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT GLOB 'sqlite_*'")
            return {
                name: [list(map(text, row)) for row in connection.execute(f"SELECT * FROM {quote(name)}")]
                for (name,) in names.fetchall()
            }


class PostgreSQL(Database):
    # The server refuses to run as root.
    user = "nobody" if IS_ROOT else None
    EMPTY = r"""
        SELECT format('DROP DATABASE %I', datname) FROM pg_database WHERE NOT datistemplate AND datname <> 'postgres' \gexec
        SELECT format('DROP SCHEMA %I CASCADE', nspname) FROM pg_namespace WHERE nspname !~ '^(pg_|information_schema$)' \gexec
        CREATE SCHEMA public;
    """
    # One line for each table. A partitioned table is read with its partitions, and any other without its heirs.
    CONTENTS = r"""
        SELECT format(
            'SELECT to_json(%L::text), to_json(array(SELECT to_json(array[%s]::text[]) FROM %s %I.%I))',
            CASE nspname WHEN 'public' THEN '' ELSE nspname || '.' END || relname,
            (SELECT string_agg(format('%I::text', attname), ', ' ORDER BY attnum) FROM pg_attribute
             WHERE attrelid = pg_class.oid AND attnum > 0 AND NOT attisdropped),
            CASE relkind WHEN 'r' THEN 'ONLY' END, nspname, relname)
        FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
        WHERE relkind IN ('r', 'p') AND NOT relispartition AND nspname !~ '^(pg_|information_schema$)' \gexec
    """

    def __init__(self, folder, stack):
        super().__init__(folder, stack)
        initdb = shutil.which("initdb") or max(glob.glob("/usr/lib/postgresql/*/bin/initdb"), default=None)
        if not initdb:
            sys.exit("PostgreSQL is not installed")
        self.programs = os.path.dirname(os.path.realpath(initdb))
        self.client = [f"{self.programs}/psql", "--no-psqlrc"]
        ENVIRONMENT.update(PGHOST=folder, PGDATA=f"{folder}/data", PGUSER="test", PGDATABASE="postgres")
        if self.user:
            shutil.chown(folder, self.user)
        output(self.call(initdb, "--no-sync", "--auth=trust", "--username=test", "--encoding=UTF8", "--no-locale"))
        settings = f"-c listen_addresses='' -k '{folder}' -c fsync=off -c jit=off -c client_min_messages=error"
        output(self.call(f"{self.programs}/pg_ctl", "start", "--wait", "--log", f"{folder}/log", "-o", settings))
        stack.callback(self.call, f"{self.programs}/pg_ctl", "stop", "--mode=immediate")

    def dumper(self):
        return [f"{self.programs}/pg_dump"]

    def strictly(self, script):
        return self.call(*self.client, "-qAtF\t", "-v", "ON_ERROR_STOP=1", given=b"\\encoding UTF8\n" + script.encode())

    def ask(self, scripts, tables):
        error = self.load("\n".join(scripts))
        queries = (f"SELECT to_json(array(SELECT t FROM {quote(name)} AS t));" for name in tables)
        lines = output(self.strictly("\n".join(queries))).splitlines()
        rows = [json.loads(line, parse_float=str, object_pairs_hook=lambda row: [cell for _, cell in row]) for line in lines]
        return answer(error, rows)

    def load(self, script):
        return self.run(self.EMPTY + script)

    def run(self, script):
        return failure(self.strictly(script))

    def contents(self):
        return dict(map(json.loads, line.split(b"\t")) for line in output(self.strictly(self.CONTENTS)).splitlines())


class MariaDB(Database):
    SYSTEM = "('mysql', 'sys', 'information_schema', 'performance_schema')"
    SCHEMAS = f"SELECT schema_name AS name FROM information_schema.schemata WHERE schema_name NOT IN {SYSTEM}"
    EMPTY = f"""BEGIN NOT ATOMIC
        SET foreign_key_checks = 0;
        FOR s IN ({SCHEMAS}) DO EXECUTE IMMEDIATE concat('DROP DATABASE ', {backquoted('s.name')}); END FOR;
        SET foreign_key_checks = 1;
        CREATE DATABASE test;
    END"""
    # A line with each table's name, and then one for each row, after a tab. All is in hexadecimal, to need no escapes.
    CONTENTS = f"""DELIMITER //
    BEGIN NOT ATOMIC
        FOR s IN ({SCHEMAS}) DO
            FOR t IN (SELECT table_name AS name FROM information_schema.tables
                      WHERE table_schema = s.name AND table_type IN ('BASE TABLE', 'SYSTEM VERSIONED')) DO
                SELECT hex(if(s.name = 'test', t.name, concat(s.name, '.', t.name)));
                SET @cells = (
                    SELECT group_concat(
                        if(data_type RLIKE 'blob|binary|^bit$', 'hex(concat(0x5c78, lower(hex(', 'hex(convert(concat(('),
                        {backquoted('column_name')},
                        if(data_type RLIKE 'blob|binary|^bit$', '))))', ')) USING utf8mb4))') ORDER BY ordinal_position)
                    FROM information_schema.columns WHERE table_schema = s.name AND table_name = t.name);
                EXECUTE IMMEDIATE
                    concat('SELECT "", ', @cells, ' FROM ', {backquoted('s.name')}, '.', {backquoted('t.name')});
            END FOR;
        END FOR;
    END//"""

    def __init__(self, folder, stack):
        super().__init__(folder, stack)
        program = shutil.which("mariadbd", path=os.environ["PATH"] + ":/usr/sbin")
        if not program:
            sys.exit("MariaDB is not installed")
        settings = [
            "--no-defaults", f"--basedir={os.path.dirname(os.path.dirname(os.path.realpath(program)))}",
            f"--datadir={folder}/data", f"--tmpdir={folder}", *["--user=root"] * IS_ROOT,
            "--innodb-log-file-size=8M", "--innodb-flush-log-at-trx-commit=0", "--innodb-file-per-table=0",
            "--innodb-stats-persistent=0", "--debug-no-sync", "--character-set-server=utf8mb4",
        ]
        output(self.call("mariadb-install-db", *settings, "--auth-root-authentication-method=normal", "--skip-name-resolve"))
        address = f"{folder}/socket"
        log = stack.enter_context(open(f"{folder}/log", "w+"))
        server = subprocess.Popen(
            [program, *settings, "--skip-networking", f"--socket={address}"],
            stdin=subprocess.DEVNULL, stdout=log, stderr=log, env=ENVIRONMENT,
        )
        stack.callback(server.wait)
        stack.callback(server.kill)
        deadline = time.monotonic() + 120
        while not self.listens(address):
            if server.poll() is not None or time.monotonic() > deadline:
                log.seek(0)
                sys.exit(f"MariaDB did not start: {log.read()}")
            time.sleep(0.05)
        self.login = ["--no-defaults", "--protocol=socket", f"--socket={address}", "--user=root"]
        self.client = ["mariadb", *self.login, "test"]

    @staticmethod
    def listens(address):
        with socket.socket(socket.AF_UNIX) as probe:
            return probe.connect_ex(address) == 0

    def dumper(self):
        names = output(self.strictly(self.SCHEMAS)).decode().splitlines()
        return ["mariadb-dump", *self.login, *["--databases"] * (names != ["test"]), *names]

    def strictly(self, script, *flags):
        return self.call("mariadb", *self.login, "-N", "--default-character-set=utf8mb4", *flags, given=script.encode())

    def ask(self, scripts, tables):
        error, contents = self.load("\n".join(scripts)), self.contents()
        return answer(error, [contents[name] for name in tables])

    def load(self, script):
        return failure(self.strictly("USE test;\n" + script, f"--init-command={self.EMPTY}", "mysql"))

    def run(self, script):
        return failure(self.strictly(script, "test"))

    def contents(self):
        tables = {}
        for line in output(self.strictly(self.CONTENTS, "mysql")).decode().splitlines():
            name, *cells = (None if cell == "NULL" else readable(bytes.fromhex(cell)) for cell in line.split("\t"))
            if name:
                rows = tables[name] = []
            else:
                rows.append(cells)
        return tables


with tempfile.TemporaryDirectory() as home, contextlib.ExitStack() as servers:
    database = {"PostgreSql": PostgreSQL, "MariaDb": MariaDB, "Sqlite": SQLite, "DuckDb": DuckDB}[sys.argv[1]](home, servers)
    for request in sys.stdin.buffer:
        method, *arguments = json.loads(request)
        print(json.dumps(getattr(database, method)(*arguments)), flush=True)
