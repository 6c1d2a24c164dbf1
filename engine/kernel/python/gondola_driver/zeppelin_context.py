"""`z`, with the names and arguments that it has in Zeppelin's Python."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from types import ModuleType
from typing import Any

import pandas as pd
from IPython.display import display

from .channel import Channel
from .session import NoteSession
from .shared_values import SharedValues
from .tables import SAVED_ROWS, Tables


class ZeppelinContext:
    """The notebook: tables, forms, and values that are shared with the note's other languages."""

    def __init__(self, channel: Channel, session: NoteSession, tables: Tables) -> None:
        self._channel = channel
        self._tables = tables
        self._values = SharedValues(session, tables)
        self._puts = itertools.count(1)
        self._objects: dict[str, tuple[int, object]] = {}

    def show(self, obj: Any, maxResult: int = SAVED_ROWS, **_zeppelin_options: object) -> None:
        """Shows a DataFrame as a table that can be sorted, charted and downloaded, or pyplot's figure as an image."""
        if not isinstance(maxResult, int) or maxResult < 1:
            raise ValueError("The number of rows to show must be a whole number above 0.")
        if isinstance(obj, ModuleType) and obj.__name__ == "matplotlib.pyplot":
            obj.show()
        elif isinstance(obj, str):
            print(obj)
        elif not self._tables.show(obj.to_frame() if isinstance(obj, pd.Series) else obj, maxResult):
            display(obj)

    def configure_mpl(self, **options: Any) -> None:
        """Sets the `width` and `height` in pixels, `dpi`, `fontsize` and `fmt` of figures, and whether they `close`."""
        from .figures import configure_figures

        configure_figures(options)

    def put(self, key: str, value: object) -> None:
        """Stores a value for this note's paragraphs. `%sql(interpolate=true)` reads it as `{key}`."""
        version = next(self._puts)
        self._channel.call("put", key, self._values.pack(value), version)
        self._objects[key] = (version, value)

    def get(self, key: str) -> Any:
        """The stored value, or None."""
        version, value = self._objects.get(key, (0, None))
        stored = self._channel.call("get", key, version)
        return value if stored["own"] else self._values.unpack(stored["value"])

    def containsKey(self, key: str) -> bool:
        return bool(self._channel.call("containsKey", key))

    def remove(self, key: str) -> None:
        self._channel.call("remove", key)
        self._objects.pop(key, None)

    __getitem__, __setitem__, __contains__, __delitem__ = get, put, containsKey, remove

    def textbox(self, name: str, defaultValue: object = "") -> str:
        """Shows a text box, and returns its text."""
        return str(self._channel.call("textbox", name, str(defaultValue)))

    input = textbox

    def password(self, name: str) -> str:
        """Shows a box for a password, and returns it. It is never saved or exported."""
        return str(self._channel.call("password", name))

    def select(self, name: str, options: Iterable[Any], defaultValue: object = "") -> Any:
        """Shows a list of values or of (value, label) pairs, and returns the chosen value."""
        return self._select("select", name, options, defaultValue)

    def checkbox(self, name: str, options: Iterable[Any], defaultChecked: Iterable[Any] = ()) -> list[Any]:
        """Shows checkboxes, and returns the ticked values."""
        return self._checkbox("checkbox", name, options, defaultChecked)

    def noteTextbox(self, name: str, defaultValue: object = "") -> str:
        """A text box for the whole note."""
        return str(self._channel.call("noteTextbox", name, str(defaultValue)))

    def notePassword(self, name: str) -> str:
        """A password for the whole note."""
        return str(self._channel.call("notePassword", name))

    def noteSelect(self, name: str, options: Iterable[Any], defaultValue: object = "") -> Any:
        """A list to choose from, for the whole note."""
        return self._select("noteSelect", name, options, defaultValue)

    def noteCheckbox(self, name: str, options: Iterable[Any], defaultChecked: Iterable[Any] = ()) -> list[Any]:
        """Checkboxes for the whole note."""
        return self._checkbox("noteCheckbox", name, options, defaultChecked)

    def run(self, paragraph: str | int) -> None:
        """Queues another paragraph of this note, by its id or its position from 0. It runs after this one ends."""
        self._channel.call("run", paragraph)

    def runAll(self) -> None:
        """Queues all the other paragraphs of this note."""
        self._channel.call("runAll")

    def _select(self, method: str, name: str, options: Iterable[Any], default: object) -> Any:
        choices, values = choices_of(options)
        unset = default is None or (default == "" and "" not in values)
        chosen = self._channel.call(method, name, choices, None if unset else scalar_of(default))
        return values.get(chosen, default if chosen is not None else None)

    def _checkbox(self, method: str, name: str, options: Iterable[Any], ticked: Iterable[Any]) -> list[Any]:
        choices, values = choices_of(options)
        chosen = self._channel.call(method, name, choices, [scalar_of(value) for value in ticked])
        return [values.get(value, value) for value in chosen]


def choices_of(options: Iterable[Any]) -> tuple[list[Any], dict[Any, Any]]:
    """The options as a form stores them, and the caller's own value for each stored one."""
    pairs = [option if isinstance(option, (tuple, list)) else (option,) for option in options]
    choices = [[scalar_of(pair[0]), str(pair[1] if len(pair) > 1 else pair[0])] for pair in pairs]
    return choices, {scalar_of(pair[0]): pair[0] for pair in pairs}


def scalar_of(value: Any) -> object:
    if value is None or isinstance(value, (str, bool)):
        return value
    if pd.api.types.is_integer(value) and abs(value) < 2**53:
        return int(value)
    return float(value) if pd.api.types.is_float(value) and abs(value) < 2**53 else str(value)
