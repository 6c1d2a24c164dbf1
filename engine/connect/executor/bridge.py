"""Runs Gondola's task runner under a Spark executor.

Spark Connect can start only Python on an executor. This source is sent with each plan that has a closure: it starts
`node`, and passes Arrow batches to it and back. It needs pyarrow and no other package.
"""

from __future__ import annotations

import base64
import itertools
import json
import os
import random
import shutil
import struct
import subprocess
import sys
import tempfile
from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from typing import IO, Any, NoReturn

import pyarrow as pa
from pyspark import SparkFiles, TaskContext
from pyspark.accumulators import Accumulator, AddingAccumulatorParam
from pyspark.sql.types import _parse_datatype_json_string

Spec = dict[str, Any]
Batches = Iterator[Any]

SIZE = struct.Struct("<I")
PANDAS_UDF = 200


def fail(error: bytes) -> NoReturn:
    """The client finds the mark in Spark's message, and shows the error as if it had been thrown there."""
    raise RuntimeError(f"gondola-error:{base64.b64encode(error).decode()}:")


def refuse(error_class: str, detail: str) -> NoReturn:
    spark = {"errorClass": error_class, "detail": detail}
    fail(json.dumps({"name": "SparkError", "message": detail, "frames": [], "spark": spark}).encode())


def send(pipe: IO[bytes], message: Any) -> None:
    pipe.write(SIZE.pack(len(message)))
    pipe.write(message)
    pipe.flush()


def serialized(batch: Any) -> Any:
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, batch.schema) as writer:
        writer.write_batch(batch)
    return sink.getvalue()


def converse(to_node: IO[bytes], from_node: IO[bytes], batches: Batches) -> Batches:
    """Node asks for each batch when it needs it, so neither side ever waits for the other's buffer."""
    # Spark hands a Python accumulator's value to the client when a task succeeds, whatever the rest of the plan is.
    empty: Any = ""
    reports = Accumulator(random.SystemRandom().getrandbits(62), empty, AddingAccumulatorParam(empty))
    while kind := from_node.read(1):
        message = from_node.read(SIZE.unpack(from_node.read(SIZE.size))[0])
        if kind == b"N":
            batch = next(batches, None)
            send(to_node, b"" if batch is None else serialized(batch))
        elif kind == b"B":
            yield from pa.ipc.open_stream(message)
        elif kind == b"R":
            reports.add(f"gondola-report:{base64.b64encode(message).decode()}:")
        elif kind == b"E":
            fail(message)
        else:
            return
    raise BrokenPipeError


def run_node(spec: Spec, number: int, batches: Batches) -> Batches:
    node = shutil.which(spec["node"])
    if node is None:
        refuse(
            "EXECUTOR_LACKS_NODE",
            f"An executor has no `{spec['node']}`, which closures need. Install Node.js 20 or later on every executor, "
            "and put it on the PATH or name it in the setting gondola.executor.node.",
        )
    files = os.path.abspath(SparkFiles.getRootDirectory())
    disk = os.environ.get("SPARK_LOCAL_DIRS", "").split(",")[0] or None
    (node_reads, we_write), (we_read, node_writes) = os.pipe(), os.pipe()
    with tempfile.TemporaryDirectory(dir=disk) as scratch, tempfile.TemporaryFile() as log:
        arguments = [os.path.join(files, spec["runner"]), node_reads, node_writes, number, files, scratch]
        # Node ends itself when its standard input closes, which also happens when Spark kills this process.
        child = subprocess.Popen(
            [node, *map(str, arguments)],
            stdin=subprocess.PIPE,
            stdout=log,
            stderr=log,
            pass_fds=(node_reads, node_writes),
        )
        os.close(node_reads)
        os.close(node_writes)
        try:
            with open(we_write, "wb") as to_node, open(we_read, "rb") as from_node:
                send(to_node, base64.b64decode(spec["work"]))
                yield from converse(to_node, from_node, batches)
        except (BrokenPipeError, struct.error):
            code = child.wait()
            log.seek(max(0, log.seek(0, os.SEEK_END) - 1500))
            printed = log.read().decode(errors="replace").strip()
            refuse("EXECUTOR_NODE_FAILED", f"Node ended with status {code} on an executor. {printed}")
        finally:
            child.kill()
            child.communicate()


def run_partition(spec: Spec, batches: Batches) -> Batches:
    """The first column holds the task's number. A partition with no rows cannot tell it, and `whenEmpty` then does."""
    batches = (batch for batch in batches if batch.num_rows > 0)
    first = next(batches, None)
    if first is not None:
        number = first.column(0)[0].as_py()
    elif spec["whenEmpty"] == "skip":
        return
    else:
        number = TaskContext._getOrCreate().partitionId() if spec["whenEmpty"] == "ownNumber" else 0
    if number >= spec["count"]:
        refuse("PARTITIONS_CHANGED", "The data under this RDD has changed since it was first used. Make the RDD again.")
    if "wanted" not in spec or number in spec["wanted"]:
        yield from run_node(spec, number, itertools.chain([] if first is None else [first], batches))


def take_census(batches: Batches) -> Batches:
    has_rows = any(batch.num_rows > 0 for batch in batches)
    yield pa.RecordBatch.from_arrays([pa.array([has_rows])], ["has_rows"])


def scalar_function(spec: Spec) -> Callable[..., Any]:
    waiting: deque[Any] = deque()
    # Node lives as long as this function does, which is for one task.
    results = run_node(spec, 0, (waiting.popleft() for _ in itertools.count()))

    def call(*columns: Any) -> Any:
        waiting.append(pa.RecordBatch.from_arrays(list(columns), [str(i) for i in range(len(columns))]))
        return next(results).column(0)

    return call


def refuse_mixing() -> NoReturn:
    refuse(
        "UNSUPPORTED_FEATURE",
        "Spark 4.0 cannot run a TypeScript UDF and a pandas UDF in one step. Use Spark 4.1, or cache between them.",
    )


class Held:
    """An Arrow column where Spark 4.0 expects a pandas one. A real pandas UDF that gets it fails, and says why."""

    def __init__(self, column: Any) -> None:
        self.gondola_column = column

    def __len__(self) -> int:
        return len(self.gondola_column)

    def __getattr__(self, name: str) -> NoReturn:
        refuse_mixing()


def unheld(column: Any) -> Any:
    # Each UDF of a step has its own copy of the class, so `isinstance` would not do.
    return column.gondola_column if hasattr(column, "gondola_column") else refuse_mixing()


def bypassing_pandas(function: Callable[..., Any]) -> Callable[..., Any]:
    """Before 4.1, Spark batches a scalar UDF only through pandas, which loses digits and confuses NaN with NULL.

    So this task's serializer, which is a local of the function that is unpickling us, is made to skip that step.
    """
    frame: Any = sys._getframe()
    while frame.f_code.co_name != "read_udfs":
        frame = frame.f_back
    serializer = frame.f_locals["ser"]

    def load_stream(stream: IO[bytes]) -> Iterator[list[Held]]:
        return ([Held(column) for column in batch.columns] for batch in pa.ipc.open_stream(stream))

    def create_batch(results: Any) -> Any:
        pairs = results if isinstance(results[0], tuple) else [results]
        return pa.RecordBatch.from_arrays([unheld(column) for column, _ in pairs], [f"_{i}" for i in range(len(pairs))])

    serializer.load_stream, serializer._create_batch = load_stream, create_batch
    return lambda *columns: Held(function(*map(unheld, columns)))


def command(text: str) -> tuple[Callable[..., Any], Any]:
    """What Spark expects to unpickle: a function and its result's type."""
    spec: Spec = json.loads(text)
    function: Callable[..., Any] = take_census
    if spec["kind"] == "partition":
        function = partial(run_partition, spec)
    elif spec["kind"] == "scalar":
        function = scalar_function(spec)
        if spec["evalType"] == PANDAS_UDF:
            function = bypassing_pandas(function)
    return function, _parse_datatype_json_string(spec["type"])
