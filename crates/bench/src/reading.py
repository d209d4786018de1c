"""Counts the rows that End deletes under TPC-H program 2, with DuckDB on one thread: reading.py FOLDER

Prints the count, and the wall time of the query alone, as JSON.
"""
import json
import os
import sys
import time

import duckdb

QUERY = """
    WITH offers AS MATERIALIZED (SELECT ps_suppkey FROM 'partsupp.csv' WHERE ps_suppkey < 22)
    SELECT (SELECT count(*) FROM offers) + count(*) FROM 'lineitem.csv'
    WHERE l_suppkey IN (SELECT ps_suppkey FROM offers)
"""


def main(folder: str) -> None:
    os.chdir(folder)
    connection = duckdb.connect(config={"threads": 1})
    # A query that takes over two seconds would draw one in front of the JSON.
    connection.execute("SET enable_progress_bar = false")
    start = time.perf_counter()
    [(rows,)] = connection.execute(QUERY).fetchall()
    print(json.dumps({"wall": time.perf_counter() - start, "rows": rows}))


main(sys.argv[1])
