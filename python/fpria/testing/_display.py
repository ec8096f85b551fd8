"""Inputs in a form to paste, and assumptions in words."""

from __future__ import annotations

import dataclasses
import enum
import math
from collections.abc import Mapping
from typing import Any

from .._inputs.domains import shortest
from .._translate.values import NUMPY_FORMATS, is_numpy, is_record

WIDEST = 90


def literal(value: Any) -> str:
    kind = type(value)
    if kind is float and not math.isfinite(value):
        return f"float('{value}')" if math.copysign(1, value) > 0 else f"-float('{-value}')"
    if kind is list:
        return f"[{', '.join(map(literal, value))}]"
    if kind is tuple:
        return f"({', '.join(map(literal, value))}{',' * (len(value) == 1)})"
    if is_record(kind):
        return call(kind.__name__, value._asdict())
    if dataclasses.is_dataclass(kind):
        names = [it.name for it in dataclasses.fields(kind) if it.init]
        return call(kind.__name__, {it: getattr(value, it) for it in names})
    if isinstance(value, enum.Enum):
        return f"{kind.__name__}.{value.name}"
    if isinstance(value, type) and is_numpy(value):
        return f"np.{value.__name__}"
    if is_numpy(kind) and value.dtype.kind in "fiub":
        items, dtype = elements(value.tolist(), value.dtype.name), f"np.{value.dtype.type.__name__}"
        if not value.size:
            return f"np.zeros({value.shape}, dtype={dtype})"
        return (
            f"np.array({items}, dtype={dtype})"
            if kind.__name__ == "ndarray"
            else f"{dtype}({items})"
        )
    return repr(value)


def elements(items: Any, dtype: str) -> str:
    if isinstance(items, list):
        return f"[{', '.join(elements(it, dtype) for it in items)}]"
    is_decimal = dtype in NUMPY_FORMATS and math.isfinite(items)
    return shortest(items, NUMPY_FORMATS[dtype]) if is_decimal else literal(items)


def call(name: str, arguments: Mapping[str, Any], widest: float = math.inf) -> str:
    parts = [f"{key}={literal(it)}" for key, it in arguments.items()]
    line = f"{name}({', '.join(parts)})"
    return (
        line
        if len(line) <= widest
        else f"{name}(\n{''.join(f'    {it},{chr(10)}' for it in parts)})"
    )


def failing_case(name: str, inputs: Mapping[str, Any]) -> str:
    start = "Failing test case: "
    return start + call(name, inputs, WIDEST - len(start))


def in_words(assumptions: Mapping[str, set[str]]) -> str:
    """Each assumption has `{}` in place of its functions."""
    parts = [
        key.format(", ".join(f"`{it}`" for it in sorted(names)))
        for key, names in sorted(assumptions.items())
    ]
    return "; ".join(parts)
