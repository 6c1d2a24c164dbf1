"""Runs PySpark's own doctests, from the installed package, against a Spark Connect server.

A docstring passes when every example in it does. Examples that PySpark marks `+SKIP` are not run,
and a docstring with no other example is not counted. The flags are those of Spark's own test run.
"""

import argparse
import contextlib
import doctest
import importlib
import json
import os
import sys
import tempfile
import threading
import warnings
from typing import Any

from pyspark.sql import SparkSession

# Spark tests these same five modules over Connect.
MODULES = {
    "column": "pyspark.sql.column",
    "dataframe": "pyspark.sql.dataframe",
    "group": "pyspark.sql.connect.group",
    "window": "pyspark.sql.window",
    "functions": "pyspark.sql.connect.functions.builtin",
}
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE | doctest.IGNORE_EXCEPTION_DETAIL
SECONDS_FOR_A_DOCSTRING = 300


def run_module(name: str, spark: SparkSession, only: str, verbose: bool) -> dict[str, Any]:
    module = importlib.import_module(MODULES[name])
    counts: dict[str, Any] = {"docstrings": 0, "passed": 0, "skipped": 0, "failed": []}
    for test in doctest.DocTestFinder().find(module, globs={**vars(module), "spark": spark}):
        if not test.examples or only not in test.name:
            continue
        if all(example.options.get(doctest.SKIP) for example in test.examples):
            counts["skipped"] += 1
            continue
        report: list[str] = []
        watchdog = threading.Timer(SECONDS_FOR_A_DOCSTRING, spark.interruptAll)
        watchdog.start()
        failed = doctest.DocTestRunner(optionflags=FLAGS, verbose=False).run(test, out=report.append).failed
        watchdog.cancel()
        counts["docstrings"] += 1
        if failed:
            counts["failed"].append(test.name.removeprefix(module.__name__ + "."))
        else:
            counts["passed"] += 1
        if verbose:
            print("".join(report), end="", file=sys.stderr, flush=True)
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("url", help="the server, as sc://localhost:15002")
    parser.add_argument("--module", action="append", choices=list(MODULES), help="run only this module")
    parser.add_argument("--only", default="", help="run only the docstrings whose names have this text")
    parser.add_argument("--failures", action="store_true", help="print each failure on standard error")
    parser.add_argument("--json", action="store_true", help="print the counts, and the names that failed, as JSON")
    arguments = parser.parse_args()

    warnings.simplefilter("ignore")
    spark = SparkSession.builder.remote(arguments.url).getOrCreate()
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(sys.stderr):
        os.chdir(folder)
        results = {
            name: run_module(name, spark, arguments.only, arguments.failures) for name in arguments.module or MODULES
        }
    spark.stop()

    if arguments.json:
        print(json.dumps(results))
        return
    total = {key: sum(counts[key] for counts in results.values()) for key in ("docstrings", "passed", "skipped")}
    for name, counts in {**results, "all": total}.items():
        share = counts["passed"] / max(counts["docstrings"], 1)
        print(f"{name:10} {counts['passed']:4} of {counts['docstrings']:4} {share:7.1%}   {counts['skipped']} skipped")


if __name__ == "__main__":
    main()
