"""What a PySpark script expects of the server at SPARK_REMOTE. Spark 4.0 passes all but the class `Gondola`."""

import datetime
import math
import os
import tempfile
import threading
import time
import unittest
import warnings
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any

import pandas as pd
import pyarrow as pa
from pyspark import StorageLevel, errors
from pyspark.sql import DataFrame, Observation, Row, SparkSession, Window
from pyspark.sql import functions as F

# PySpark's type stubs lack the form that goes by type hints.
pandas_udf: Any = vars(F)["pandas_udf"]

spark = SparkSession.builder.remote(os.environ["SPARK_REMOTE"]).getOrCreate()
spark.conf.set("spark.sql.session.timeZone", "America/Los_Angeles")
spark.conf.set("spark.sql.shuffle.partitions", "2")


def rows(frame: DataFrame) -> list[tuple[Any, ...]]:
    return sorted((tuple(row) for row in frame.collect()), key=repr)


def in_pandas(frame: DataFrame) -> Any:
    return frame.toPandas()


def sales() -> DataFrame:
    return spark.createDataFrame(
        [("a", 1, 1.5), ("a", 2, None), ("b", 3, 4.0), (None, 4, 2.0)], "k string, n int, x double"
    )


class Case(unittest.TestCase):
    def setUp(self) -> None:
        warnings.simplefilter("ignore")


class Data(Case):
    def test_every_type_comes_back_as_it_was_sent(self) -> None:
        moment = datetime.datetime(2024, 3, 10, 12, 30, 0, 123456)
        row = (
            *(True, -128, 2**63 - 1, 0.5, Decimal("-12345678901234567890.123456789012345678"), "\ufeffé😀"),
            *(bytearray(b"\0\xff"), datetime.date(1, 1, 1), moment, moment, datetime.timedelta(-1, 0, 1)),
            *([1, None], {"a": [None, 1.0]}, Row(a=1, b=None)),
        )
        schema = """a boolean, b tinyint, c bigint, d float, e decimal(38,18), f string, g binary, h date, i timestamp,
            j timestamp_ntz, k interval day to second, l array<int>, m map<string,array<double>>,
            n struct<a:int,b:date>"""
        frame = spark.createDataFrame([row, (None,) * len(row)], schema)
        self.assertEqual([tuple(one) for one in frame.where("a or a is null").collect()], [row, (None,) * len(row)])

    def test_pandas_goes_in_and_comes_out(self) -> None:
        times = pd.to_datetime(["2024-01-01 01:02:03.000004", None]).astype("datetime64[ns]")
        given = pd.DataFrame({"n": [1, 2], "x": [0.5, math.nan], "s": ["a", None], "t": times})
        pd.testing.assert_frame_equal(spark.createDataFrame(given).toPandas(), given)
        self.assertEqual(rows(spark.createDataFrame(given[["n"]], "m double")), [(1.0,), (2.0,)])
        self.assertEqual(rows(spark.createDataFrame(pd.DataFrame({"c": pd.Categorical(["u", "v"])}))), [("u",), ("v",)])

    def test_no_rows_and_no_columns(self) -> None:
        self.assertEqual(list(in_pandas(spark.createDataFrame([], "a int, b string"))), ["a", "b"])
        self.assertEqual(spark.range(3).select().collect(), [Row()] * 3)

    def test_names_may_repeat(self) -> None:
        [row] = spark.sql("select 1 a, 2 a, named_struct('x', 3, 'x', 4) s").collect()
        self.assertEqual(repr(row), "Row(a=1, a=2, s=Row(x=3, x=4))")

    def test_a_large_result_arrives_whole_and_in_order(self) -> None:
        ids = in_pandas(spark.range(0, 1_000_000, 1, 3).select("id", F.monotonically_increasing_id()))["id"]
        self.assertTrue((ids == ids.index).all())
        self.assertEqual(len(ids), 1_000_000)

    def test_large_local_data_is_uploaded_once(self) -> None:
        spark.conf.set("spark.sql.session.localRelationCacheThreshold", "1000")
        self.addCleanup(spark.conf.unset, "spark.sql.session.localRelationCacheThreshold")
        self.assertEqual(
            rows(spark.createDataFrame(pd.DataFrame({"n": range(50_000)})).agg(F.sum("n"))), [(1249975000,)]
        )

    def test_vectors_travel(self) -> None:
        from pyspark.ml.linalg import Vectors

        vectors = [(Vectors.dense(1.0, 2.0),), (Vectors.sparse(4, [1], [3.0]),)]
        self.assertEqual([tuple(row) for row in spark.createDataFrame(vectors, ["v"]).collect()], vectors)


class Frames(Case):
    def test_columns_tell_the_sides_of_a_join_apart(self) -> None:
        left = sales()
        right = left.groupBy("k").agg(F.max("n").alias("n"))
        joined = left.join(right, (left.k == right.k) & (left.n < right.n)).select(left.n, right.n)
        self.assertEqual(rows(joined), [(1, 2)])

    def test_a_column_outlives_the_steps_that_keep_it(self) -> None:
        frame = sales()
        self.assertEqual(rows(frame.dropna(subset="x").fillna("?").select(frame.n)), [(1,), (3,), (4,)])

    def test_a_view_can_be_replaced_by_a_query_of_itself(self) -> None:
        sales().createOrReplaceTempView("again")
        spark.table("again").where("n > 1").createOrReplaceTempView("again")
        spark.sql("select * from again where n < 4").createOrReplaceTempView("again")
        self.assertEqual(spark.table("again").count(), 2)

    def test_sql_takes_arguments_and_frames(self) -> None:
        self.assertEqual(rows(spark.sql("select :a + 1, :b", {"a": 1, "b": "'; --"})), [(2, "'; --")])
        self.assertEqual(rows(spark.sql("select ? || ?", ["a", "b"])), [("ab",)])
        self.assertEqual(rows(spark.sql("select max(n) from {frame}", frame=sales())), [(4,)])

    def test_the_names_of_columns_are_sparks(self) -> None:
        frame = spark.createDataFrame([(Row(a=1), 2, [1])], "r struct<a:int>, n int, l array<int>")
        columns = [
            frame.r.a,
            F.col("r.a"),
            frame.r.a.cast("long"),
            -frame.n,
            frame.n != 1,
            frame.l[0],
            F.spark_partition_id(),
        ]
        names = ["r.a", "a", "CAST(r.a AS BIGINT)", "negative(n)", "(NOT (n = 1))", "l[0]", "SPARK_PARTITION_ID()"]
        self.assertEqual(frame.select(columns).columns, names)

    def test_a_cached_frame_is_known_again(self) -> None:
        frame = spark.createDataFrame([(n,) for n in range(500)], "n int").persist(StorageLevel.DISK_ONLY)
        self.assertEqual((frame.count(), frame.storageLevel.useDisk), (500, True))
        self.assertFalse(frame.unpersist().storageLevel.useDisk)

    def test_a_checkpoint_keeps_its_rows(self) -> None:
        kept = spark.range(3).select(F.expr("uuid()")).localCheckpoint()
        self.assertEqual(rows(kept), rows(kept))

    def test_an_observation_has_its_metrics(self) -> None:
        observation = Observation("sizes")
        sales().observe(observation, F.count("x").alias("filled"), F.max("k").alias("last")).collect()
        self.assertEqual(observation.get, {"filled": 3, "last": "b"})

    def test_to_reorders_nested_fields(self) -> None:
        frame = spark.sql("select array(named_struct('a', 1, 'b', 2)) l, 3 n")
        schema = spark.createDataFrame([], "n string, l array<struct<b:bigint,a:int>>, m int").schema
        self.assertEqual(rows(frame.to(schema)), [("3", [Row(b=2, a=1)], None)])

    def test_a_shuffle_keeps_the_elements(self) -> None:
        [[shuffled]] = spark.range(1).select(F.shuffle(F.sequence(F.lit(1), F.lit(50)))).collect()
        self.assertEqual(sorted(shuffled), list(range(1, 51)))
        self.assertNotEqual(shuffled, sorted(shuffled))

    def test_ranges_of_keys_do_not_overlap(self) -> None:
        frame = spark.range(1000).select((F.col("id") * 7 % 100).alias("k")).repartitionByRange(4, F.desc("k"))
        parts = rows(frame.groupBy(F.spark_partition_id()).agg(F.max("k"), F.min("k")))
        self.assertEqual([part[0] for part in parts], [0, 1, 2, 3])
        self.assertTrue(all(parts[i][2] > parts[i + 1][1] for i in range(3)))


class Storage(Case):
    def test_files_are_written_and_read(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            for kind in ("parquet", "csv", "json", "orc"):
                path = os.path.join(folder, kind)
                sales().write.format(kind).option("header", True).partitionBy("n").save(path)
                back = spark.read.schema("k string, x double, n int").load(path, kind, header=True)
                self.assertEqual(rows(back.select("k", "n", "x")), rows(sales()))
                self.assertEqual(len(back.inputFiles()), 4)
                with self.assertRaises(errors.AnalysisException):
                    sales().write.format(kind).save(path)

    def test_the_catalog_knows_tables(self) -> None:
        spark.sql("create database shop")
        self.addCleanup(spark.sql, "drop database shop cascade")
        sales().write.partitionBy("k").saveAsTable("shop.sales")
        sales().select("n", "x", "k").write.insertInto("shop.sales")
        self.assertEqual(spark.read.table("shop.sales").count(), 8)
        table = spark.catalog.getTable("shop.sales")
        self.assertEqual((table.name, table.database, table.tableType), ("sales", "shop", "MANAGED"))
        columns = [(one.name, one.dataType, one.isPartition) for one in spark.catalog.listColumns("shop.sales")]
        self.assertEqual(columns, [("n", "int", False), ("x", "double", False), ("k", "string", True)])
        self.assertEqual([one.name for one in spark.catalog.listDatabases("sh*")], ["shop"])
        self.assertEqual([spark.catalog.tableExists(name, "shop") for name in ("sales", "nope")], [True, False])


class Errors(Case):
    def test_each_error_has_pysparks_class(self) -> None:
        cases = {
            "select nope": (errors.AnalysisException, "UNRESOLVED_COLUMN"),
            "select * from nope": (errors.AnalysisException, "TABLE_OR_VIEW_NOT_FOUND"),
            "selec 1": (errors.ParseException, "PARSE_SYNTAX_ERROR"),
            "select 1 / id from range(1)": (errors.ArithmeticException, "DIVIDE_BY_ZERO"),
            "select 9223372036854775807 + id from range(2)": (errors.ArithmeticException, "ARITHMETIC_OVERFLOW"),
            "select int('DATE' || id) from range(1)": (errors.NumberFormatException, "CAST_INVALID_INPUT"),
            "select date('INT' || id) from range(1)": (errors.DateTimeException, "CAST_INVALID_INPUT"),
            "select array(1)[id] from range(2)": (errors.ArrayIndexOutOfBoundsException, "INVALID_ARRAY_INDEX"),
            "select raise_error('no')": (errors.SparkRuntimeException, "USER_RAISED_EXCEPTION"),
        }
        for query, (kind, condition) in cases.items():
            with self.subTest(query), self.assertRaises(kind) as caught:
                spark.sql(query).collect()
            self.assertEqual(str(caught.exception.getCondition()).split(".")[0], condition)

    def test_an_interrupt_stops_a_python_function(self) -> None:
        stuck = spark.range(1).select(F.udf(lambda _: time.sleep(600))("id"))
        done = threading.Event()

        def interrupt() -> None:
            while not done.wait(3):
                spark.interruptAll()

        threading.Thread(target=interrupt).start()
        self.addCleanup(done.set)
        with self.assertRaisesRegex(errors.PySparkException, "OPERATION_CANCELED"):
            stuck.collect()


class Functions(Case):
    def test_a_result_of_another_type_is_null_or_text(self) -> None:
        cases: list[tuple[Any, str, Any]] = [
            (1, "double", None),
            (1.5, "int", None),
            (2**31, "int", -(2**31)),
            (True, "string", "true"),
            (1e20, "string", "1.0E20"),
            ([1, "a", None], "string", "[1, a, null]"),
            (Decimal("1.255"), "decimal(3,2)", Decimal("1.26")),
            ({"b": 2}, "a int, b int", Row(a=None, b=2)),
            ((1, "x"), "array<int>", [1, None]),
        ]
        columns = [F.udf(lambda value=value: value, kind)() for value, kind, _ in cases]
        self.assertEqual(rows(spark.range(1).select(columns)), [tuple(expected for _, _, expected in cases)])

    def test_arguments_are_pythons_values(self) -> None:
        frame = spark.sql("select named_struct('a', date'2024-02-29') s, map('k', array(1.50)) m, x'00' b, null n")
        shown = F.udf(lambda *values: repr(values))(*frame.columns)
        expected = "(Row(a=datetime.date(2024, 2, 29)), {'k': [Decimal('1.50')]}, bytearray(b'\\x00'), None)"
        self.assertEqual(rows(frame.select(shown)), [(expected,)])

    def test_sql_calls_a_registered_function(self) -> None:
        spark.udf.register("minus", lambda a, b: a - b, "long")
        query = "select minus(b => 1, a => id) from range(5) where minus(minus(id, 1), 1) > 0"
        self.assertEqual(rows(spark.sql(query)), [(2,), (3,)])

    def test_a_failure_shows_the_functions_line(self) -> None:
        def broken(n: int) -> float:
            return 1 / n

        with self.assertRaisesRegex(errors.PythonException, r"(?s)in broken\n +return 1 / n.*ZeroDivisionError"):
            spark.range(1).select(F.udf(broken)("id")).collect()

    def test_pandas_functions_of_series(self) -> None:
        def halves(n: pd.Series) -> pd.DataFrame:
            return pd.DataFrame({"odd": n % 2 == 1, "half": n / 2})

        def hours(times: pd.Series) -> pd.Series:
            return times.dt.hour

        frame = spark.range(1, 3).select(
            pandas_udf(halves, "half double, odd boolean")("id"),
            pandas_udf(hours, "int")(F.expr("timestamp'2024-07-01 09:00:00'")),
        )
        self.assertEqual(rows(frame), [(Row(half=0.5, odd=True), 9), (Row(half=1.0, odd=False), 9)])

    def test_iterator_functions_may_read_ahead_and_be_chained(self) -> None:
        def doubled(batches: Iterator[pd.Series]) -> Iterator[pd.Series]:
            yield pd.concat(list(batches)) * 2

        def evens(frames: Iterable[pd.DataFrame]) -> Iterator[pd.DataFrame]:
            return (frame[frame.id % 2 == 0] for frame in frames)

        double = pandas_udf(doubled, "long")
        frame = (
            spark.range(0, 30_000, 1, 2).mapInPandas(evens, "id long").mapInArrow(lambda batches: batches, "id long")
        )
        frame = frame.withColumn("n", double(double("id") + 1))
        self.assertEqual(rows(frame.agg(F.count("*"), F.max(F.abs(frame.n - 4 * frame.id - 2)))), [(15_000, 0)])

    def test_pandas_aggregates_in_groups_and_windows(self) -> None:
        def missing(x: pd.Series) -> int:
            return int(x.isna().sum())

        count = pandas_udf(missing, "int")
        self.assertEqual(rows(sales().groupBy("k").agg(count("x"))), [("a", 1), ("b", 0), (None, 0)])
        running = count("x").over(Window.orderBy("n").rowsBetween(-1, 0))
        self.assertEqual(rows(sales().select("n", running)), [(1, 0), (2, 1), (3, 1), (4, 0)])

    def test_functions_of_groups(self) -> None:
        def total(key: tuple[Any, ...], frame: pd.DataFrame) -> pd.DataFrame:
            return pd.DataFrame([(*key, frame.n.sum())])

        def sizes(key: tuple[Any, ...], left: pa.Table, right: pa.Table) -> pa.Table:
            return pa.table({"k": pa.array([key[0].as_py()], pa.string()), "l": [len(left)], "r": [len(right)]})

        groups = sales().groupBy("k")
        self.assertEqual(rows(groups.applyInPandas(total, "k string, n long")), [("a", 3), ("b", 3), (None, 4)])
        both = groups.cogroup(spark.createDataFrame([("c",), (None,)], "k string").groupBy("k"))
        expected = [("a", 2, 0), ("b", 1, 0), ("c", 0, 1), (None, 1, 1)]
        self.assertEqual(rows(both.applyInArrow(sizes, "k string, l long, r long")), expected)

    def test_a_group_that_spans_batches_comes_whole(self) -> None:
        frame = spark.range(20_000).select("id", F.array(F.col("id") % 3).alias("k"), F.lit(math.nan).alias("nan"))
        for keys, sizes in ((["k", "nan"], [(6666,), (6667,), (6667,)]), ([], [(20_000,)])):
            counted = frame.groupBy(*keys).applyInPandas(lambda group: pd.DataFrame([len(group)]), "n long")
            self.assertEqual(rows(counted), sizes)
        self.assertEqual(frame.limit(0).groupBy().applyInPandas(lambda group: group, frame.schema).count(), 0)


class Gondola(Case):
    def test_what_is_missing_is_refused_by_name(self) -> None:
        with self.assertRaisesRegex(errors.UnsupportedOperationException, "does not support streaming"):
            spark.readStream.format("rate").load().collect()

    def test_a_long_message_arrives_whole(self) -> None:
        with self.assertRaisesRegex(errors.SparkRuntimeException, "é{20000}!"):
            spark.sql("select raise_error(repeat('é', 20000) || '!')").collect()

    def test_a_python_process_that_dies_is_reported_and_replaced(self) -> None:
        with self.assertRaisesRegex(errors.PySparkException, "ended with the exit code 7"):
            spark.range(1).select(F.udf(lambda _: os._exit(7))("id")).collect()
        self.assertEqual(
            rows(spark.range(1).select(F.udf(lambda n: print("printed by a function") or n)("id"))), [("0",)]
        )

    def test_write_to_creates_appends_and_replaces(self) -> None:
        with self.assertRaisesRegex(errors.AnalysisException, "TABLE_OR_VIEW_NOT_FOUND"):
            sales().writeTo("written").append()
        sales().writeTo("written").create()
        sales().writeTo("written").append()
        self.assertEqual(spark.table("written").count(), 8)
        spark.range(1).writeTo("written").replace()
        self.assertEqual(rows(spark.table("written")), [(0,)])

    def test_a_plan_may_have_hundreds_of_steps(self) -> None:
        frame = spark.range(1)
        for _ in range(200):
            frame = frame.withColumn("id", F.col("id") + 1)
        self.assertEqual(rows(frame), [(200,)])


if __name__ == "__main__":
    unittest.main()
