"""Shows Spark's and pandas' DataFrames as the note's tables."""

from __future__ import annotations

import base64
import datetime
import math
from typing import Any

import pandas as pd
import pyarrow as pa
from pyspark.sql.connect.dataframe import DataFrame

from .channel import Channel
from .session import NoteSession

SAVED_ROWS = 1000
MOST_SAVED_ROWS = 10_000

# Up to this size a long pandas frame is sent to the engine, which then pages and charts all its rows.
MOST_SENT_BYTES = 32_000_000

TYPES = {
    "boolean": "boolean",
    "integer": "bigint",
    "floating": "double",
    "mixed-integer-float": "double",
    "decimal": "decimal",
    "date": "date",
    "datetime": "timestamp_ntz",
    "datetime64": "timestamp_ntz",
}


def plan_of(frame: DataFrame) -> str:
    plan = frame._plan.to_proto(frame.sparkSession.client)
    return base64.b64encode(plan.SerializeToString()).decode()


class Tables:
    def __init__(self, channel: Channel, session: NoteSession) -> None:
        self._channel = channel
        self._session = session

    def is_ours(self, value: object) -> bool:
        """A plan of another session names tables that the note's engine does not have."""
        return isinstance(value, DataFrame) and value.sparkSession is self._session.spark

    def describe(self, value: Any) -> bool:
        """Shows a Spark DataFrame as a card, which runs nothing. Tells whether it was one."""
        if self.is_ours(value):
            self._channel.call("describe", plan_of(value))
        return self.is_ours(value)

    def show(self, value: Any, saved_rows: int = SAVED_ROWS) -> bool:
        """Tells whether the value was a table."""
        if self.is_ours(value):
            self._channel.call("show", plan_of(value), saved_rows)
        elif isinstance(value, pd.DataFrame) and len(value.columns) > 0:
            self._show_pandas(value, min(saved_rows, MOST_SAVED_ROWS))
        else:
            return False
        return True

    def _show_pandas(self, frame: pd.DataFrame, saved_rows: int) -> None:
        cut = len(frame) > saved_rows
        sent = self._in_engine(frame) if cut else None
        if sent is not None:
            self.show(sent, saved_rows)
            return
        columns = columns_of(frame.head(saved_rows))
        types = [TYPES.get(pd.api.types.infer_dtype(values), "string") for _, values in columns]
        table = {
            "columns": [{"name": name, "type": kind} for (name, _), kind in zip(columns, types)],
            "rows": list(zip(*([cell_of(value) for value in values.array] for _, values in columns))),
            "truncated": cut,
        }
        self._channel.send({"type": "table", "table": table})

    def _in_engine(self, frame: pd.DataFrame) -> DataFrame | None:
        if frame.memory_usage().sum() > MOST_SENT_BYTES:
            return None
        names, columns = zip(*columns_of(frame))
        try:
            table = pa.table([arrow_of(values) for values in columns], [f"c{at}" for at in range(len(names))])
            if table.nbytes > MOST_SENT_BYTES:
                return None
            return self._session.spark.createDataFrame(table).toDF(*names)  # type: ignore[return-value]
        except Exception:
            # Spark has no type for some of what pandas holds. The table then says that it has only its first rows.
            return None


def columns_of(frame: pd.DataFrame) -> list[tuple[str, Any]]:
    """The index comes first, unless it only counts the rows."""
    index = frame.index
    counts = index.names == [None] and index.equals(pd.RangeIndex(len(frame)))
    levels = [] if counts else [index.get_level_values(at) for at in range(index.nlevels)]
    labels = [("index" if level.name is None else label_of(level.name), level.to_series()) for level in levels]
    return labels + [(label_of(name), values) for name, values in frame.items()]


def label_of(name: object) -> str:
    return " ".join(str(part) for part in name).strip() if isinstance(name, tuple) else str(name)


def arrow_of(values: Any) -> Any:
    array = pa.array(values)
    if pa.types.is_dictionary(array.type):
        return array.dictionary_decode()
    return array.cast(pa.int64()) if pa.types.is_unsigned_integer(array.type) else array


def cell_of(value: Any) -> str | None:
    """pandas has NaN for a missing value, so that is NULL."""
    if pd.api.types.is_scalar(value) and pd.isna(value):
        return None
    if pd.api.types.is_bool(value):
        return str(value).lower()
    if pd.api.types.is_float(value) and math.isinf(value):
        return "Infinity" if value > 0 else "-Infinity"
    if isinstance(value, datetime.datetime):
        return str(value.replace(tzinfo=None))
    return str(value)
