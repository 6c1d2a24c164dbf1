"""Runs the functions that PySpark pickled, for one task at a time.

A frame, in either direction, is the sizes of its two parts, a JSON header, and an Arrow stream or a pickle.
"""

import io
import json
import os
import signal
import struct
import sys
import threading
import traceback
from collections.abc import Iterator
from typing import Any

# The frames get the real pipes, so that nothing a function prints or reads can mix with them.
REQUESTS = os.fdopen(os.dup(0), "rb")
REPLIES = os.fdopen(os.dup(1), "wb")
os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
os.dup2(2, 1)
SENDING = threading.Lock()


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


CURSORS: dict[int, Iterator[bytes]] = {}


def inputs() -> Iterator[Any]:
    import pyarrow

    while True:
        send({"kind": "needsInput"})
        header, body = serve()
        if not body:
            return
        yield pyarrow.ipc.open_stream(body).read_all(), header.get("starts")


def outputs(header: dict[str, Any], pickled: bytes) -> Iterator[bytes]:
    own = f"{sys.version_info.major}.{sys.version_info.minor}"
    if header["version"] != own:
        raise RuntimeError(
            f"[PYTHON_VERSION_MISMATCH] The function comes from Python {header['version']}, but the server runs "
            f"functions in Python {own}. Start the server with GONDOLA_PYTHON set to the client's Python."
        )
    # Imported here, so that a Python that lacks them is reported as the function's failure.
    import pyarrow
    from udf_call import Call

    for table in Call(header, pickled).run(inputs()):
        sink = io.BytesIO()
        with pyarrow.ipc.new_stream(sink, table.schema) as writer:
            writer.write_table(table.combine_chunks())
        yield sink.getvalue()


def describe(error: BaseException) -> str:
    """The traceback, without the frames of this folder's files."""
    report = traceback.TracebackException.from_exception(error)
    report.stack[:] = [frame for frame in report.stack if os.path.dirname(frame.filename) != os.path.dirname(__file__)]
    return "".join(report.format())


def serve() -> tuple[dict[str, Any], bytes]:
    """Answers requests until one brings input for the function that is waiting, and gives that input."""
    while True:
        header, body = receive()
        if header["kind"] == "input":
            return header, body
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
    sys.path.insert(1, os.getcwd())
    sys.dont_write_bytecode = True
    sys.stdout = sys.stderr = Printed()
    serve()
