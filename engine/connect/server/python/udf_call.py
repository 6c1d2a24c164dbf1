"""Calls each kind of function that PySpark has, with the arguments that it expects."""

import inspect
import pickle
from collections.abc import Iterator
from typing import Any

import pandas
import pyarrow
from pyarrow import compute
from pyspark.sql.conversion import ArrowTableToRowsConversion, LocalDataToArrowConversion
from pyspark.sql.pandas.types import _create_converter_from_pandas, _create_converter_to_pandas, to_arrow_type
from pyspark.sql.types import StructField, StructType
from pyspark.taskcontext import TaskContext
from row_results import fitter

ROWS, ARROW_ROWS, SERIES, GROUPED_PANDAS, AGGREGATE, SERIES_ITERATOR = 100, 101, 200, 201, 202, 204
MAP_PANDAS, COGROUPED_PANDAS, MAP_ARROW = 205, 206, 207

# A table, and for a function of groups, the rows at which a group starts that is not the first of all.
Input = tuple[Any, list[int]]


class Call:
    """One use of a function in one task: Arrow tables go in, and Arrow tables come out."""

    def __init__(self, header: dict[str, Any], pickled: bytes) -> None:

        TaskContext._getOrCreate()._partitionId = header["partition"]
        self.function, self.returns = pickle.loads(pickled)
        self.eval_type: int = header["evalType"]
        self.keywords: list[str] = header["keywords"]
        self.groups: Any = header.get("groups")
        self.zone: str = header["zone"]
        self.input: Any = StructType.fromJson(header["input"])

    def apply(self, values: Any) -> Any:
        if not self.keywords:
            return self.function(*values)
        first = len(values) - len(self.keywords)
        return self.function(*values[:first], **{name: values[first + i] for i, name in enumerate(self.keywords)})

    def to_series(self, column: Any, kind: Any) -> Any:

        convert = _create_converter_to_pandas(kind, nullable=True, timezone=self.zone, struct_in_pandas="dict")
        return convert(column.to_pandas(date_as_object=True, coerce_temporal_nanoseconds=True))

    def to_frame(self, columns: list[Any], kind: Any) -> Any:

        series = [self.to_series(columns[i], field.dataType).rename(field.name) for i, field in enumerate(kind)]
        return pandas.concat(series, axis=1) if series else pandas.DataFrame()

    def to_arguments(self, columns: list[Any], kind: Any) -> list[Any]:
        """A series for each column, but a data frame for a column of structs."""

        return [
            self.to_frame(columns[i].flatten(), field.dataType)
            if isinstance(field.dataType, StructType)
            else self.to_series(columns[i], field.dataType)
            for i, field in enumerate(kind)
        ]

    def from_series(self, series: Any, kind: Any) -> Any:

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

    def of_aggregates(self, table: Any) -> Any:
        """Each row has all the arguments of a group, as an array of structs."""
        groups, kind = table.column(0).chunk(0), self.input[0].dataType.elementType
        columns = (groups.slice(row, 1).flatten().flatten() for row in range(table.num_rows))
        return self.from_series(
            pandas.Series([self.apply(self.to_arguments(some, kind)) for some in columns]), self.returns
        )

    def of_group(self, group: Any) -> Any:
        """The group has its keys, the number of each row's side, and then the columns of each side in turn."""
        in_pandas = self.eval_type in (GROUPED_PANDAS, COGROUPED_PANDAS)
        width, sides = self.groups["keys"], self.groups["names"]
        arguments: list[Any] = []
        if len(inspect.getfullargspec(self.function).args) > len(sides):
            keys = group.slice(0, 1).columns[:width]
            if in_pandas:
                keys = [self.to_series(key, self.input[i].dataType) for i, key in enumerate(keys)]
            arguments.append(tuple(key[0] for key in keys))
        first = width + 1
        for side, names in enumerate(sides):
            rows = group if len(sides) == 1 else group.filter(compute.equal(group.column(width), side))
            columns = rows.columns[first : first + len(names)]
            kind = StructType([StructField(name, self.input[first + i].dataType) for i, name in enumerate(names)])
            arguments.append(self.to_frame(columns, kind) if in_pandas else pyarrow.table(columns, names))
            first += len(names)
        result = self.function(*arguments)
        if in_pandas:
            return pyarrow.table(self.from_frame(result, self.returns), self.returns.names)
        if not isinstance(result, pyarrow.Table) or sorted(result.column_names) != sorted(self.returns.names):
            raise TypeError(f"The function must return a pyarrow.Table with the columns {self.returns.names}.")
        return result.select(self.returns.names)

    def of_groups(self, inputs: Iterator[Input]) -> Iterator[Any]:
        unfinished: list[Any] = []
        for table, starts in inputs:
            results = []
            for begin, end in zip([0, *starts], starts):
                results.append(self.of_group(pyarrow.concat_tables([*unfinished, table.slice(begin, end - begin)])))
                unfinished = []
            unfinished.append(table.slice(starts[-1] if starts else 0))
            if results:
                yield pyarrow.concat_tables(results, promote_options="default")
        if unfinished:
            yield self.of_group(pyarrow.concat_tables(unfinished))

    def run(self, inputs: Iterator[Input]) -> Iterator[Any]:

        tables = (table for table, _ in inputs)
        if self.groups:
            yield from self.of_groups(inputs)
        elif self.eval_type == MAP_ARROW:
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
                yield pyarrow.table([ways[self.eval_type](table)], ["_0"])
