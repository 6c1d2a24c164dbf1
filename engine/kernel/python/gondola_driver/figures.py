"""Zeppelin's settings for matplotlib. Importing it is slow, so this module is loaded only when they are used."""

from __future__ import annotations

from typing import Any

from IPython.core.interactiveshell import InteractiveShell
from matplotlib import pyplot, rcParams
from matplotlib_inline.backend_inline import flush_figures, set_matplotlib_formats, show
from matplotlib_inline.config import InlineBackend


def configure_figures(options: dict[str, Any]) -> None:
    # Loading the backend later would undo what follows.
    pyplot.switch_backend(pyplot.get_backend())
    dpi = rcParams["figure.dpi"] = options.get("dpi", rcParams["figure.dpi"])
    sides = zip(("width", "height"), rcParams["figure.figsize"])
    rcParams["figure.figsize"] = [options[side] / dpi if side in options else inches for side, inches in sides]
    rcParams["font.size"] = options.get("fontsize", rcParams["font.size"])
    if "fmt" in options:
        set_matplotlib_formats(options["fmt"])
    if "close" in options:
        InlineBackend.instance().close_figures = options["close"]
        # IPython shows a figure only in the paragraph that made it, and Zeppelin for as long as it is open.
        events = InteractiveShell.instance().events
        if flush_figures in events.callbacks["post_execute"]:
            events.unregister("post_execute", flush_figures)
        events.register("post_execute", show)
