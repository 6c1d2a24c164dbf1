"""The values of `z.put` and `z.get` on their way between Python and TypeScript. shared-values.ts has the other end."""

from __future__ import annotations

import base64
import datetime
import decimal
import math
from typing import Any

import numpy as np
from pyspark.sql import Row

from .session import NoteSession
from .tables import Tables, plan_of

EPOCH = datetime.datetime(1970, 1, 1, tzinfo=datetime.timezone.utc)
MICROSECOND = datetime.timedelta(microseconds=1)


class SharedValues:
    def __init__(self, session: NoteSession, tables: Tables) -> None:
        self._session = session
        self._tables = tables

    def pack(self, value: object) -> Any:
        try:
            return self._packed(value)
        except (TypeError, ValueError, RecursionError):
            return {"kind": "python", "text": type(value).__name__}

    def _packed(self, value: Any) -> Any:
        if isinstance(value, (np.generic, np.ndarray)) and value.dtype.kind not in "mM":
            value = value.tolist()
        if value is None or isinstance(value, (str, bool)):
            return value
        if isinstance(value, int):
            return value if abs(value) < 2**53 else {"kind": "integer", "text": str(value)}
        if isinstance(value, float):
            special = "NaN" if math.isnan(value) else "Infinity" if value > 0 else "-Infinity"
            return value if math.isfinite(value) else {"kind": "float", "text": special}
        if isinstance(value, decimal.Decimal) and value.is_finite():
            return {"kind": "decimal", "text": f"{value:f}"}
        if isinstance(value, datetime.datetime):
            instant = value if value.tzinfo else value.replace(tzinfo=datetime.timezone.utc)
            return {"kind": "instant" if value.tzinfo else "clock", "text": str((instant - EPOCH) // MICROSECOND)}
        if isinstance(value, datetime.date):
            return {"kind": "date", "text": str((value - EPOCH.date()).days)}
        if isinstance(value, (bytes, bytearray)):
            return {"kind": "bytes", "text": base64.b64encode(value).decode()}
        if isinstance(value, Row) and hasattr(value, "__fields__"):
            value = value.asDict()
        if isinstance(value, dict):
            kind = "object" if all(isinstance(key, str) for key in value) else "map"
            return {"kind": kind, "entries": [[self._packed(key), self._packed(v)] for key, v in value.items()]}
        if isinstance(value, (list, tuple, set, frozenset, range)):
            return [self._packed(item) for item in value]
        if self._tables.is_ours(value):
            return {"kind": "plan", "text": plan_of(value)}
        raise TypeError(type(value))

    def unpack(self, packed: Any) -> Any:
        if isinstance(packed, list):
            return [self.unpack(item) for item in packed]
        if not isinstance(packed, dict):
            return packed
        kind, text = packed["kind"], packed.get("text")
        if "entries" in packed:
            keys = [self.unpack(key) for key, _ in packed["entries"]]
            values = [self.unpack(value) for _, value in packed["entries"]]
            if kind == "row":
                return Row(*keys)(*values)
            return {tuple(key) if isinstance(key, list) else key: value for key, value in zip(keys, values)}
        readers: dict[str, Any] = {
            "integer": int,
            "float": float,
            "decimal": decimal.Decimal,
            "bytes": base64.b64decode,
            "date": lambda days: EPOCH.date() + datetime.timedelta(days=int(days)),
            "instant": lambda micros: EPOCH + int(micros) * MICROSECOND,
            "clock": lambda micros: EPOCH.replace(tzinfo=None) + int(micros) * MICROSECOND,
            "view": self._session.spark.table,
        }
        return readers[kind](text)
