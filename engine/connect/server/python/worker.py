"""Runs the functions that PySpark pickled, for one task at a time.

A frame, in either direction, is the sizes of its two parts, a JSON header, and an Arrow stream or a pickle.
"""

import inspect
import io
import json
import math
import os
import pickle
import signal
import struct
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from decimal import ROUND_HALF_UP, Context, Decimal, InvalidOperation
from typing import Any

# The frames get the real pipes, so that nothing a function prints or reads can mix with them.
REQUESTS = os.fdopen(os.dup(0), "rb")
REPLIES = os.fdopen(os.dup(1), "wb")
os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
os.dup2(2, 1)
SENDING = threading.Lock()

ROWS, ARROW_ROWS, SERIES, GROUPED_PANDAS, AGGREGATE, SERIES_ITERATOR = 100, 101, 200, 201, 202, 204
MAP_PANDAS, COGROUPED_PANDAS, MAP_ARROW, GROUPED_ARROW, COGROUPED_ARROW = 205, 206, 207, 209, 210


def send(header: dict[str, Any], body: bytes = b"") -> None:
    text = json.dumps(header).encode()
    with SENDING:
        REPLIES.write(struct.pack("<II", len(text), len(body)) + text)
        REPLIES.write(body)
        REPLIES.flush()


def receive() -> tuple[dict[str, Any], bytes]:
    sizes = REQUESTS.read(8)
    if len(sizes) < 8:
        os._exit(0)
    header, body = struct.unpack("<II", sizes)
    return json.loads(REQUESTS.read(header)), REQUESTS.read(body)


class Printed(io.TextIOBase):
    def write(self, text: str) -> int:
        send({"kind": "print", "text": text})
        return len(text)

    def fileno(self) -> int:
        return 2


def java_double(value: float) -> str:
    if not math.isfinite(value):
        return json.dumps(value)
    if value == 0 or 1e-3 <= abs(value) < 1e7:
        return repr(float(value))
    digits, exponent = f"{Decimal(repr(float(value))).normalize():E}".split("E")
    return f"{digits if '.' in digits else digits + '.0'}E{int(exponent)}"


def java_text(value: Any) -> str:
    """What Spark makes of a value where a string is due."""
    if value is None or isinstance(value, bool):
        return json.dumps(value)
    if isinstance(value, float):
        return java_double(value)
    if isinstance(value, list):
        return f"[{', '.join(map(java_text, value))}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{java_text(key)}={java_text(one)}" for key, one in value.items()) + "}"
    return str(value)


def fitter(kind: Any) -> Callable[[Any], Any]:
    """Fits a row function's result to its declared type. As in Spark, a value of another type becomes NULL."""
    from pyspark.sql import types

    def only(accepted: Any, fit: Callable[[Any], Any] = lambda value: value) -> Callable[[Any], Any]:
        return lambda value: fit(value) if isinstance(value, accepted) else None

    bits = {types.ByteType: 8, types.ShortType: 16, types.IntegerType: 32, types.LongType: 64}.get(type(kind))
    if bits:
        half = 1 << (bits - 1)
        return lambda value: (value + half) % (2 * half) - half if type(value) is int else None
    if isinstance(kind, types.StringType):
        return lambda value: None if value is None else java_text(value)
    if isinstance(kind, types.BooleanType):
        return only(bool)
    if isinstance(kind, (types.FloatType, types.DoubleType)):
        return only(float)
    if isinstance(kind, types.DecimalType):
        return only(Decimal, lambda value: fit_decimal(value, kind.precision, kind.scale))
    if isinstance(kind, types.BinaryType):
        return only((str, bytes, bytearray), lambda value: value.encode() if isinstance(value, str) else value)
    if isinstance(kind, types.ArrayType):
        element = fitter(kind.elementType)
        return only((list, tuple), lambda values: [element(value) for value in values])
    if isinstance(kind, types.MapType):
        key, item = fitter(kind.keyType), fitter(kind.valueType)
        return only(dict, lambda values: {key(name): item(value) for name, value in values.items()})
    if isinstance(kind, types.StructType):
        parts = [fitter(field.dataType) for field in kind.fields]
        return lambda value: None if value is None else fit_struct(value, kind.names, parts)
    return lambda value: value


def fit_decimal(value: Decimal, precision: int, scale: int) -> Decimal:
    try:
        return value.quantize(Decimal(1).scaleb(-scale), ROUND_HALF_UP, Context(prec=precision))
    except InvalidOperation:
        raise ValueError(f"[NUMERIC_VALUE_OUT_OF_RANGE] {value} does not fit DECIMAL({precision},{scale}).") from None


def fit_struct(value: Any, names: list[str], parts: list[Callable[[Any], Any]]) -> tuple[Any, ...]:
    if not isinstance(value, (tuple, list)):
        members = value if isinstance(value, dict) else vars(value)
        value = [members.get(name) for name in names]
    if len(value) != len(parts):
        raise ValueError(f"The function gave {len(value)} values, but its return type has {len(parts)} fields.")
    return tuple(parts[place](one) for place, one in enumerate(value))


class Call:
    """One use of a function in one task: Arrow tables go in, and Arrow tables come out."""

    def __init__(self, header: dict[str, Any], pickled: bytes) -> None:
        from pyspark.sql.types import StructType
        from pyspark.taskcontext import TaskContext

        TaskContext._getOrCreate()._partitionId = header["partition"]
        self.function, self.returns = pickle.loads(pickled)
        self.eval_type: int = header["evalType"]
        self.keywords: list[str] = header["keywords"]
        self.zone: str = header["zone"]
        self.input: Any = StructType.fromJson(header["input"])

    def apply(self, values: Any) -> Any:
        if not self.keywords:
            return self.function(*values)
        first = len(values) - len(self.keywords)
        return self.function(*values[:first], **{name: values[first + i] for i, name in enumerate(self.keywords)})

    def to_series(self, column: Any, kind: Any) -> Any:
        from pyspark.sql.pandas.types import _create_converter_to_pandas

        convert = _create_converter_to_pandas(kind, nullable=True, timezone=self.zone, struct_in_pandas="dict")
        return convert(column.to_pandas(date_as_object=True, coerce_temporal_nanoseconds=True))

    def to_frame(self, columns: list[Any], kind: Any) -> Any:
        import pandas

        series = [self.to_series(columns[i], field.dataType).rename(field.name) for i, field in enumerate(kind)]
        return pandas.concat(series, axis=1) if series else pandas.DataFrame()

    def to_arguments(self, columns: list[Any], kind: Any) -> list[Any]:
        """A series for each column, but a data frame for a column of structs."""
        from pyspark.sql.types import StructType

        return [
            self.to_frame(columns[i].flatten(), field.dataType)
            if isinstance(field.dataType, StructType)
            else self.to_series(columns[i], field.dataType)
            for i, field in enumerate(kind)
        ]

    def from_series(self, series: Any, kind: Any) -> Any:
        import pandas
        import pyarrow
        from pyspark.sql.pandas.types import _create_converter_from_pandas, to_arrow_type

        if isinstance(series, pandas.DataFrame) and hasattr(kind, "fields"):
            return pyarrow.StructArray.from_arrays(self.from_frame(series, kind), kind.names)
        if not isinstance(series, pandas.Series):
            raise TypeError(f"The function must return a pandas.Series, not {type(series).__name__}.")
        if isinstance(series.dtype, pandas.CategoricalDtype):
            series = series.astype(series.dtype.categories.dtype)
        series = _create_converter_from_pandas(kind, timezone=self.zone)(series)
        mask = None if hasattr(series.array, "__arrow_array__") else series.isnull()
        array = pyarrow.Array.from_pandas(series, mask=mask, type=to_arrow_type(kind), safe=False)
        return array.combine_chunks() if isinstance(array, pyarrow.ChunkedArray) else array

    def from_frame(self, frame: Any, kind: Any) -> list[Any]:
        """Columns go by name where they have names, and else by place."""
        import pandas

        if not isinstance(frame, pandas.DataFrame):
            raise TypeError(f"The function must return a pandas.DataFrame, not {type(frame).__name__}.")
        if frame.empty and len(frame.columns) == 0:
            frame = pandas.DataFrame(columns=kind.names)
        if any(isinstance(name, str) for name in frame.columns):
            # Only mapInPandas may give more columns than it declares.
            extra = [] if self.eval_type == MAP_PANDAS else [name for name in frame.columns if name not in kind.names]
            if extra or any(name not in frame.columns for name in kind.names):
                raise ValueError(f"The function gave the columns {list(frame.columns)}, not {kind.names}.")
            frame = frame[kind.names]
        elif len(frame.columns) != len(kind):
            raise ValueError(f"The function gave {len(frame.columns)} columns, not {len(kind)}.")
        return [self.from_series(frame.iloc[:, i], field.dataType) for i, field in enumerate(kind)]

    def of_rows(self, table: Any) -> Any:
        from pyspark.sql.conversion import ArrowTableToRowsConversion, LocalDataToArrowConversion
        from pyspark.sql.types import StructField, StructType

        columns = [
            list(map(ArrowTableToRowsConversion._create_converter(field.dataType), table.column(i).to_pylist()))
            for i, field in enumerate(self.input)
        ]
        rows = zip(*columns) if columns else [()] * table.num_rows
        # Arrow's functions convert a result of another type, where the plain ones make it NULL.
        if self.eval_type == ARROW_ROWS and not hasattr(self.returns, "fields"):
            return self.cast([self.apply(row) for row in rows])
        fit = fitter(self.returns)
        schema = StructType([StructField("_0", self.returns)])
        return LocalDataToArrowConversion.convert([(fit(self.apply(row)),) for row in rows], schema, False).column(0)

    def cast(self, values: list[Any]) -> Any:
        import pandas
        import pyarrow
        from pyspark.sql.pandas.types import to_arrow_type

        if self.returns.typeName() == "string":
            values = [None if value is None else str(value) for value in values]
        try:
            return self.from_series(pandas.Series(values, dtype=object), self.returns)
        except pyarrow.ArrowInvalid:
            return pyarrow.array(values).cast(to_arrow_type(self.returns), safe=False)

    def of_series(self, table: Any) -> Any:
        result = self.from_series(self.apply(self.to_arguments(table.columns, self.input)), self.returns)
        if len(result) != table.num_rows:
            raise ValueError(f"The function gave {len(result)} values for {table.num_rows} rows.")
        return result

    def group(self, table: Any, place: int, row: int) -> tuple[list[Any], Any]:
        """The columns of a group, which comes as one array of structs, and their schema."""
        return table.column(place).chunk(0).slice(row, 1).flatten().flatten(), self.input[place].dataType.elementType

    def of_aggregates(self, table: Any) -> Any:
        import pandas

        results = [self.apply(self.to_arguments(*self.group(table, 0, row))) for row in range(table.num_rows)]
        return self.from_series(pandas.Series(results), self.returns)

    def of_groups(self, table: Any) -> Any:
        """Each row has a group's keys, and then its rows from one side or two. So has the result, without the keys."""
        import pyarrow
        from pyspark.sql.pandas.types import to_arrow_type

        sides = 2 if self.eval_type in (COGROUPED_PANDAS, COGROUPED_ARROW) else 1
        in_pandas = self.eval_type in (GROUPED_PANDAS, COGROUPED_PANDAS)
        width = table.num_columns - sides
        takes_key = len(inspect.getfullargspec(self.function).args) > sides
        keys = [
            self.to_series(table.column(i), self.input[i].dataType) if in_pandas else table.column(i)
            for i in range(width)
        ]
        fields = list(to_arrow_type(self.returns))
        results, offsets = [], [0]
        for row in range(table.num_rows):
            groups = [self.group(table, width + side, row) for side in range(sides)]
            key = [tuple(column[row] for column in keys)] if takes_key else []
            if in_pandas:
                frames = [self.to_frame(*group) for group in groups]
                columns = self.from_frame(self.function(*key, *frames), self.returns)
            else:
                tables = [pyarrow.table(columns, kind.names) for columns, kind in groups]
                result = self.function(*key, *tables)
                columns = [result.column(field.name).combine_chunks() for field in fields]
            results.append(pyarrow.StructArray.from_arrays(columns, self.returns.names))
            offsets.append(offsets[-1] + len(results[-1]))
        return pyarrow.ListArray.from_arrays(offsets, pyarrow.concat_arrays(results))

    def run(self, tables: Iterator[Any]) -> Iterator[Any]:
        import pyarrow

        if self.eval_type == MAP_ARROW:
            for batch in self.function(batch for table in tables for batch in table.to_batches()):
                yield pyarrow.Table.from_batches([batch])
        elif self.eval_type == MAP_PANDAS:
            for frame in self.function(self.to_frame(table.columns, self.input) for table in tables):
                yield pyarrow.table(self.from_frame(frame, self.returns), self.returns.names)
        elif self.eval_type == SERIES_ITERATOR:
            arguments = (self.to_arguments(table.columns, self.input) for table in tables)
            for series in self.function(some[0] if len(some) == 1 else tuple(some) for some in arguments):
                yield pyarrow.table([self.from_series(series, self.returns)], ["_0"])
        else:
            ways = {ROWS: self.of_rows, ARROW_ROWS: self.of_rows, SERIES: self.of_series, AGGREGATE: self.of_aggregates}
            for table in tables:
                yield pyarrow.table([ways.get(self.eval_type, self.of_groups)(table)], ["_0"])


CURSORS: dict[int, Iterator[bytes]] = {}


def inputs() -> Iterator[Any]:
    import pyarrow

    while True:
        send({"kind": "needsInput"})
        body = serve()
        if not body:
            return
        yield pyarrow.ipc.open_stream(body).read_all()


def outputs(header: dict[str, Any], pickled: bytes) -> Iterator[bytes]:
    own = f"{sys.version_info.major}.{sys.version_info.minor}"
    if header["version"] != own:
        raise RuntimeError(
            f"[PYTHON_VERSION_MISMATCH] The function comes from Python {header['version']}, but the server runs "
            f"functions in Python {own}. Start the server with GONDOLA_PYTHON set to the client's Python."
        )
    import pyarrow

    for table in Call(header, pickled).run(inputs()):
        sink = io.BytesIO()
        with pyarrow.ipc.new_stream(sink, table.schema) as writer:
            writer.write_table(table.combine_chunks())
        yield sink.getvalue()


def describe(error: BaseException) -> str:
    """The traceback, without this file's frames."""
    report = traceback.TracebackException.from_exception(error)
    report.stack[:] = [frame for frame in report.stack if frame.filename != describe.__code__.co_filename]
    return "".join(report.format())


def serve() -> bytes:
    """Answers requests until one brings input for the function that is waiting, and gives that input."""
    while True:
        header, body = receive()
        if header["kind"] == "input":
            return body
        if header["kind"] == "reset":
            CURSORS.clear()
            continue
        if header["kind"] == "open":
            CURSORS[header["cursor"]] = outputs(header, body)
        try:
            batch = next(CURSORS[header["cursor"]], b"")
            send({"kind": "batch" if batch else "done"}, batch)
        except BaseException as error:
            send({"kind": "error", "text": describe(error)})


if __name__ == "__main__":
    # Ctrl+C in a terminal reaches every process of the group, and the server decides what it means.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.path[0] = os.getcwd()
    sys.stdout = sys.stderr = Printed()
    serve()
