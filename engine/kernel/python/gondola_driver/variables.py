"""Python's variables, for the side panel."""

from __future__ import annotations

import inspect
import reprlib
from types import ModuleType
from typing import Any

import pandas as pd
from IPython.core.interactiveshell import InteractiveShell
from pyspark.sql.connect.dataframe import DataFrame

from .channel import Message

LONGEST_PREVIEW = 200
MOST_VARIABLES = 500

# Hundreds of these come from one `from pyspark.sql.functions import *`.
DEFINITIONS = (type, type(len), type(lambda: None))


def variables_of(shell: InteractiveShell) -> list[Message]:
    def is_listed(name: str, value: object) -> bool:
        provided = name in shell.user_ns_hidden and shell.user_ns_hidden[name] is value
        imported = isinstance(value, DEFINITIONS) and getattr(value, "__module__", None) != "__main__"
        return not (name.startswith("_") or provided or imported or isinstance(value, ModuleType))

    listed = [(name, value) for name, value in list(shell.user_ns.items()) if is_listed(name, value)]
    return [
        {"name": name, "type": type_of(value), "preview": preview_of(value)[:LONGEST_PREVIEW]}
        for name, value in listed[:MOST_VARIABLES]
    ]


def type_of(value: object) -> str:
    return f"pandas {type(value).__name__}" if isinstance(value, (pd.DataFrame, pd.Series)) else type(value).__name__


def preview_of(value: Any) -> str:
    short = reprlib.Repr()
    short.maxstring = short.maxother = LONGEST_PREVIEW
    try:
        if isinstance(value, DataFrame):
            # Its repr would run it, when eager evaluation is on.
            return f"[{', '.join(f'{name}: {kind}' for name, kind in value.dtypes)}]"
        if isinstance(value, pd.DataFrame):
            return f"{len(value):,} rows: {', '.join(map(str, value.columns[:50]))}"
        if isinstance(value, pd.Series):
            return f"{len(value):,} values of {value.dtype}"
        if inspect.isfunction(value):
            return str(inspect.signature(value))
        return " ".join(short.repr(value).split("\n"))
    except Exception:
        return ""
