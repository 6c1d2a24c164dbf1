"""An exception as the paragraph shows it."""

from __future__ import annotations

import itertools
import re
import sysconfig
import traceback
from collections.abc import Iterator
from pathlib import Path

from IPython.core.error import UsageError

from .channel import KernelError, Message
from .session import NO_RDDS, NoRddError

LIBRARIES = (str(Path(__file__).parent), sysconfig.get_path("stdlib"))
INSTALLED = re.compile(r"[/\\](site-packages|dist-packages|IPython)[/\\]")
RDD_CALL = re.compile(r"^\[(JVM_ATTRIBUTE_NOT_SUPPORTED|NOT_IMPLEMENTED)\].*\brdd\b")
# The traceback of a UDF comes from another process, as a part of the message.
UDF_FRAME = re.compile(r'File "(<paragraph-\d+>)", line (\d+)')
MOST_FRAMES = 20
MOST_CAUSES = 5


def failure_of(error: BaseException, sources: dict[str, str], paragraph_id: str | None) -> Message:
    """`sources` gives the paragraph of each piece of code that has run."""
    causes = [f"Caused by: {summary_of(cause)}" for cause in itertools.islice(causes_of(error), MOST_CAUSES)]
    failure: Message = {"message": "\n".join([summary_of(error), *causes])}
    frames = [frame for frame in reversed(traceback.extract_tb(error.__traceback__)) if is_own(frame, sources)]
    here = [frame for frame in frames if sources.get(frame.filename) == paragraph_id]
    in_udf = [int(line) for name, line in UDF_FRAME.findall(failure["message"]) if sources.get(name) == paragraph_id]
    if isinstance(error, SyntaxError) and sources.get(error.filename or "") == paragraph_id and error.lineno:
        failure.update(line=error.lineno, column=error.offset or 1)
    elif in_udf:
        failure["line"] = in_udf[-1]
    elif here:
        failure["line"] = here[0].lineno
    lines = list(dict.fromkeys(line_of(frame, sources, paragraph_id) for frame in frames))
    if len(lines) > 1:
        failure["stack"] = "\n".join(lines[:MOST_FRAMES])
    return failure


def summary_of(error: BaseException) -> str:
    if isinstance(error, (KernelError, NoRddError, UsageError)):
        return str(error)
    if isinstance(error, SyntaxError) and (error.filename or "").startswith("<paragraph"):
        return f"{type(error).__name__}: {error.msg}"
    try:
        text = str(error).partition("\nJVM stacktrace:")[0].strip()
    except Exception:
        text = ""
    if RDD_CALL.match(text):
        return f"df.rdd is not available. {NO_RDDS}"
    if isinstance(error, ModuleNotFoundError):
        text += ". Packages are added with %pip install."
    return f"{type(error).__name__}: {text}" if text else type(error).__name__


def causes_of(error: BaseException) -> Iterator[BaseException]:
    while error.__cause__ is not None:
        error = error.__cause__
        yield error


def is_own(frame: traceback.FrameSummary, sources: dict[str, str]) -> bool:
    """A paragraph's frame, or one in a module of the user's."""
    path = frame.filename
    return path in sources or (path.endswith(".py") and not path.startswith(LIBRARIES) and not INSTALLED.search(path))


def line_of(frame: traceback.FrameSummary, sources: dict[str, str], paragraph_id: str | None) -> str:
    place = f"line {frame.lineno}"
    if frame.filename not in sources:
        place += f" of {Path(frame.filename).name}"
    elif sources[frame.filename] != paragraph_id:
        place += " of another paragraph"
    start = f"at {place}" if frame.name.startswith("<") else f"at {frame.name} ({place})"
    return f"{start}: {frame.line[:200]}" if frame.line else start
