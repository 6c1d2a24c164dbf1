"""The note's Spark session, which every way of asking PySpark for one leads to."""

from __future__ import annotations

import sys
from types import ModuleType
from typing import Any, NoReturn

import pyspark
from pyspark.logger import PySparkLogger
from pyspark.sql import SparkSession as AnySession
from pyspark.sql import SQLContext
from pyspark.sql.connect.session import SparkSession

NO_RDDS = (
    "Python runs on Spark Connect, which has no SparkContext and no RDD API. Use DataFrames, or write this in a %ts "
    "paragraph, whose sc has RDDs. Gondola's docs/python-rdds.md sets the usual PySpark calls beside TypeScript's."
)


class NoRddError(AttributeError):
    """Its message is whole without a class name."""


class NoSparkContext:
    """Stands for `sc`. What notes do with it only to set Spark up works, and the rest explains itself."""

    def __init__(self, *_args: object, **_kwargs: object) -> None:
        pass

    @classmethod
    def getOrCreate(cls, conf: object = None) -> NoSparkContext:
        return cls()

    @property
    def version(self) -> str:
        return SparkSession.active().version

    def setLogLevel(self, logLevel: str) -> None:
        """Does nothing: no log of Spark's reaches a paragraph."""

    def stop(self) -> None:
        """Does nothing: the session is the note's."""

    def __getattr__(self, name: str) -> NoReturn:
        raise NoRddError(f"sc.{name} is not available. {NO_RDDS}")

    def __repr__(self) -> str:
        return NO_RDDS


class SharedSession(SparkSession):
    @property
    def sparkContext(self) -> NoSparkContext:
        return NoSparkContext()

    def stop(self) -> None:
        """Does nothing: the note's other paragraphs use this session, and it ends with the kernel."""

    def __repr__(self) -> str:
        return f"<The note's SparkSession, with PySpark {pyspark.__version__}>"


class NoteSession:
    spark: SparkSession

    def __init__(self) -> None:
        self._url: str | None = None
        self._take_over_builder()
        self._take_over_contexts()
        # They would print each of Spark's errors a second time, as a line of JSON.
        for name in ("DataFrameQueryContextLogger", "SQLQueryContextLogger"):
            PySparkLogger.getLogger(name).disabled = True

    def connect(self, url: str) -> bool:
        """Tells whether there is a new `spark`."""
        if url == self._url:
            return False
        self.spark, self._url = SharedSession(url), url
        SparkSession._default_session = SparkSession._active_session.session = self.spark
        return True

    def _take_over_builder(self) -> None:
        """PySpark refuses `master("local[*]")` with Spark Connect, and nearly every note from Jupyter has it."""

        def get_or_create(builder: Any) -> SparkSession:
            chosen = SparkSession.Builder().config(map=builder._options)
            if "spark.remote" in builder._options:
                return chosen.create()
            chosen._apply_options(self.spark)
            return self.spark

        AnySession.Builder.getOrCreate = get_or_create  # type: ignore[assignment, method-assign]

    def _take_over_contexts(self) -> None:
        """Older notes start with `SparkSession(SparkContext())` or `SQLContext(sc)`, which need a JVM."""
        context = sys.modules.setdefault("pyspark.context", ModuleType("pyspark.context"))
        vars(context)["SparkContext"] = vars(pyspark)["SparkContext"] = NoSparkContext
        vars(pyspark)["SQLContext"] = SQLContext
        for built in (AnySession, SQLContext):
            built.__new__ = lambda *_args, **_kwargs: self.spark  # type: ignore[assignment, method-assign]
