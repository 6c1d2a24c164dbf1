"""IPython, with its outputs and errors sent to the note."""

from __future__ import annotations

import base64
import builtins
import importlib
import io
import os
import shlex
import subprocess
import sys
import warnings
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any, NoReturn

from IPython.core.compilerop import CachingCompiler
from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.error import UsageError
from IPython.core.formatters import DisplayFormatter
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from .channel import Channel
from .tables import Tables

Bundle = dict[str, Any]

SHOWN_TYPES = ["text/plain", "text/html", "text/markdown", "text/latex", "image/png", "image/jpeg", "image/svg+xml"]


class ParagraphCompiler(CachingCompiler):
    """Names each piece of code, and remembers which paragraph it came from."""

    def __init__(self) -> None:
        super().__init__()
        self.paragraph_id = ""
        self.sources: dict[str, str] = {}

    def get_code_name(self, raw_code: str, transformed_code: str, number: int) -> str:
        name = f"<paragraph-{len(self.sources) + 1}>"
        self.sources[name] = self.paragraph_id
        return name


class Formatter(DisplayFormatter):
    tables: Tables

    def format(self, obj: object, include: Any = None, exclude: Any = None) -> Any:
        return ({}, {}) if self.tables.show(obj) else super().format(obj, include, exclude)


class Publisher(DisplayPublisher):
    channel: Channel

    def publish(self, data: Bundle, *_args: Any, **_kwargs: Any) -> None:
        shown = {mime: data[mime] for mime in SHOWN_TYPES if mime in data}
        bundle = {mime: base64.b64encode(v).decode() if isinstance(v, bytes) else v for mime, v in shown.items()}
        self.channel.send({"type": "display", "bundle": bundle})

    def clear_output(self, wait: bool = False) -> None:
        """What a paragraph has shown stays."""


class LastValue(DisplayHook):
    def quiet(self) -> bool:
        return bool(self.semicolon_at_end_of_expression(self._note_shell().transformed))

    def __call__(self, result: object = None) -> None:
        shell = self._note_shell()
        if result is None or self.quiet():
            return
        shell.push({"_": result}, interactive=False)
        if not shell.formatter.tables.describe(result):
            bundle, _ = shell.formatter.format(result)
            if bundle:
                shell.display_pub.publish(bundle)
        # The figures that are still open are shown when the paragraph ends.
        pyplot = sys.modules.get("matplotlib.pyplot")
        if pyplot and isinstance(result, pyplot.Figure):
            pyplot.close(result)

    def _note_shell(self) -> NoteShell:
        assert isinstance(self.shell, NoteShell)
        return self.shell


class NoteShell(InteractiveShell):
    compile: ParagraphCompiler
    formatter: Formatter
    transformed = ""
    _blank_lines: int | None = None
    _failure: BaseException | None = None

    @property
    def sources(self) -> dict[str, str]:
        return self.compile.sources

    def run_paragraph(self, code: str, paragraph_id: str) -> None:
        """Raises what the code raised."""
        # Blanks stand for the prefix, and code on the prefix's line is not indented.
        lines = code.lstrip(" \t").split("\n")
        self._blank_lines = next((at for at, line in enumerate(lines) if line.strip()), 0)
        if getattr(sys.stdout, "closed", False):
            sys.stdout = io.TextIOWrapper(
                io.FileIO(1, "w", closefd=False), "utf-8", "backslashreplace", write_through=True
            )
        self.compile.paragraph_id = paragraph_id
        self._failure = None
        result = self.run_cell("\n".join(lines[self._blank_lines :]))
        failure, self._failure = result.error_before_exec or result.error_in_exec or self._failure, None
        if failure is not None:
            raise failure

    def transform_cell(self, raw_cell: str) -> str:
        """Puts back the lines before the code, which a cell magic may not have, so that line numbers hold."""
        blank_lines, self._blank_lines = self._blank_lines, None
        transformed: str = super().transform_cell(raw_cell)
        if blank_lines is None:
            return transformed
        self.transformed = "\n" * blank_lines + transformed
        return self.transformed

    def init_display_formatter(self) -> None:
        self.display_formatter = self.formatter = Formatter(parent=self)
        self.formatter.active_types = SHOWN_TYPES

    def showtraceback(self, *_args: Any, **_kwargs: Any) -> None:
        """IPython also comes here for what it catches and goes on after, such as a figure that cannot be drawn."""
        self._failure = sys.exc_info()[1]

    showsyntaxerror = showindentationerror = showtraceback

    def system(self, cmd: str) -> None:
        self.system_raw(cmd)

    def enable_gui(self, gui: str | None = None) -> None:
        if gui not in (None, "inline"):
            raise UsageError(f"A note cannot open {gui} windows. Figures show as images, with %matplotlib inline.")

    def ask_exit(self) -> None:
        raise SystemExit("A paragraph cannot end Python. Restart the kernel in the top bar.")

    def _tee(self, channel: str) -> AbstractContextManager[None]:  # type: ignore[override]
        """IPython would keep all that is ever printed."""
        return nullcontext()


def pip(line: str) -> None:
    """Runs pip in the note's environment, as in `%pip install scipy`."""
    words = shlex.split(line, comments=True, posix=os.name == "posix")
    code = subprocess.call([sys.executable, "-m", "pip", "--disable-pip-version-check", "--no-input", *words])
    importlib.invalidate_caches()
    if code != 0:
        raise UsageError(f"pip failed with exit code {code}.")


def no_input(prompt: object = "") -> NoReturn:
    raise EOFError("A paragraph has no keyboard. Ask with a form: z.textbox('name').")


def create_shell(channel: Channel, tables: Tables, cache: Path) -> NoteShell:
    home = cache / "ipython"
    home.mkdir(parents=True, exist_ok=True)
    config = Config(HistoryManager={"enabled": False}, InteractiveShell={"display_page": True})
    classes = {"compiler_class": ParagraphCompiler, "displayhook_class": LastValue, "display_pub_class": Publisher}
    shell: NoteShell = NoteShell.instance(config=config, ipython_dir=str(home), **classes)
    shell.formatter.tables = tables
    Publisher.channel = channel
    shell.register_magic_function(pip)
    builtins.input = no_input
    warnings.filterwarnings("ignore", "To exit: use 'exit'")
    return shell
