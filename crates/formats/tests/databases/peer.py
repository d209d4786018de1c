"""Runs SQL in the database that the argument names. Each line in and out is one job and its answer, as JSON.

A job starts from an empty database. PostgreSQL is a server of its own in a temporary folder, with no TCP port.
"""

import contextlib
import glob
import json
import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile


def quote(name):
    return '"' + name.replace('"', '""') + '"'


def run_embedded(connection, execute, job):
    error = None
    try:
        for script in job["scripts"]:
            execute(script)
    except Exception as fault:
        error = str(fault)
        with contextlib.suppress(Exception):
            connection.rollback()
    return error, [connection.execute(f"SELECT * FROM {quote(name)}").fetchall() for name in job["tables"]]


@contextlib.contextmanager
def sqlite():
    def run(job):
        with contextlib.closing(sqlite3.connect(":memory:", isolation_level=None)) as connection:
            error, tables = run_embedded(connection, connection.executescript, job)
            return error, tables, "\n".join(connection.iterdump()) if job["dump"] else None

    yield run


@contextlib.contextmanager
def duckdb():
    import duckdb

    def run(job):
        with duckdb.connect(config={"threads": 1, "autoinstall_known_extensions": False}) as connection:
            # A slow query would draw its progress among the answers.
            connection.execute("SET enable_progress_bar = false")
            return *run_embedded(connection, connection.execute, job), None

    yield run


@contextlib.contextmanager
def postgresql():
    initdb = shutil.which("initdb") or max(glob.glob("/usr/lib/postgresql/*/bin/initdb"), default=None)
    if not initdb:
        sys.exit("PostgreSQL is not installed")
    programs = os.path.dirname(os.path.realpath(initdb))
    # The server refuses to run as root.
    user = "nobody" if os.geteuid() == 0 else None
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PG")}

    with tempfile.TemporaryDirectory() as folder:
        environment.update(PGHOST=folder, PGDATA=f"{folder}/data", PGUSER="test", PGDATABASE="postgres")
        if user:
            shutil.chown(folder, user)

        def call(program, *arguments, script="", check=True):
            done = subprocess.run(
                [f"{programs}/{program}", *arguments],
                input=script.encode(), capture_output=True, cwd=folder, env=environment, user=user,
            )
            if check and done.returncode:
                sys.exit(f"{program} failed: {done.stderr.decode()}")
            return done

        def psql(script, check):
            return call("psql", "-XqAt", "-v", "ON_ERROR_STOP=1", script="\\encoding UTF8\n" + script, check=check)

        def run(job):
            done = psql("\n".join(["DROP SCHEMA public CASCADE; CREATE SCHEMA public;", *job["scripts"]]), False)
            queries = (f"SELECT to_json(array(SELECT t FROM {quote(name)} AS t));" for name in job["tables"])
            lines = psql("\n".join(queries), True).stdout.splitlines()
            tables = [json.loads(line, parse_float=str, object_pairs_hook=lambda row: [cell for _, cell in row]) for line in lines]
            dump = call("pg_dump").stdout.decode() if job["dump"] else None
            return done.stderr.decode() if done.returncode else None, tables, dump

        call("initdb", "--no-sync", "--auth=trust", "--username=test", "--encoding=UTF8", "--no-locale")
        settings = f"-c listen_addresses='' -k '{folder}' -c fsync=off -c jit=off -c client_min_messages=error"
        call("pg_ctl", "start", "--wait", "--log", f"{folder}/log", "-o", settings)
        try:
            yield run
        finally:
            call("pg_ctl", "stop", "--mode=immediate")


with {"PostgreSQL": postgresql, "SQLite": sqlite, "DuckDB": duckdb}[sys.argv[1]]() as run_job:
    for request in sys.stdin.buffer:
        failure, contents, dumped = run_job(json.loads(request))
        texts = [[["" if cell is None else str(cell) for cell in row] for row in rows] for rows in contents]
        print(json.dumps({"error": failure, "tables": texts, "dump": dumped}), flush=True)
