"""What Spark makes of the values that a function of rows returns."""

import json
import math
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal, InvalidOperation
from typing import Any

from pyspark.sql import types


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
