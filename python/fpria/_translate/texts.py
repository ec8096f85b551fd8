"""Formatting. A string that depends on the input is not worked out, but it must not raise."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Callable
from typing import Any

from . import containers, integers, native, objects
from .lifting import as_int
from .run import Run
from .values import (
    UNBOUND,
    Choice,
    Symbolic,
    Text,
    Unsupported,
    family,
    is_number,
    type_name,
    type_of,
)

# Python refuses to print a larger integer, or to format it as a float.
LARGEST = 10**300


def specimen(run: Run, value: Any) -> Any:
    """A real value that formats as this one does, as far as errors go."""
    kind = type_of(value)
    if is_number(value) and isinstance(value, Symbolic):
        if family(kind) is int:
            is_huge = integers.is_outside(as_int(value), -LARGEST, LARGEST)
            run.give_up_if(is_huge, "the text of a huge integer")
        # Negative, since `c` takes only some integers.
        return -1 if kind is int else kind(1)
    if isinstance(value, Text) or native.is_plain(value):
        return "" if isinstance(value, Text) else value
    hooks = [it for it in ("__repr__", "__str__", "__format__") if objects.special(value, it)]
    if not all(is_generated(kind, it) for it in hooks):
        raise Unsupported(f"the text of {type_name(value)}")
    if containers.is_sequence(value):
        containers.with_items(run, value, lambda items: check(run, *items))
    elif isinstance(value, BaseException):
        given = objects.own_attribute(run, value, objects.ARGUMENTS, False)
        check(run, () if given is UNBOUND else given)
    elif dataclasses.is_dataclass(kind):
        check(
            run, *(objects.get(run, value, it.name) for it in dataclasses.fields(kind) if it.repr)
        )
    elif not (kind.__name__ == "ndarray" or kind is type or objects.is_users_class(kind)):
        raise Unsupported(f"the text of {type_name(value)}")
    return []


def is_generated(kind: type, name: str) -> bool:
    method = objects.find(kind, name)
    code = getattr(method, "__wrapped__", method).__code__
    is_of_record = method.__globals__.get("__name__") == "collections"
    return is_of_record or dataclasses.is_dataclass(kind) and code.co_filename == "<string>"


def check(run: Run, *values: Any) -> None:
    for value in values:
        run.each(lambda it: (specimen(run, it), None)[1], value)


def message(run: Run, error: BaseException) -> str | None:
    """That of an exception, if it is known."""
    given = objects.own_attribute(run, error, objects.ARGUMENTS, False)
    is_plain = objects.find(type(error), "__str__") is BaseException.__str__
    is_known = type(given) is tuple and [type(it) for it in given] == [str]
    return str(given[0]) if is_plain and is_known else None


def render(run: Run, write: Callable[..., str], *values: Any) -> Any:
    """What a function that only formats its arguments gives."""
    if all(map(native.is_plain, values)):
        return native.call(run, write, values, {})

    if write is str and isinstance(values[0], BaseException) and (known := message(run, values[0])):
        return known

    def attempt(*values: Any) -> None:
        specimens = [specimen(run, it) for it in values]
        try:
            write(*specimens)
        except Exception:
            raise Unsupported("this format") from None

    if sum(isinstance(it, Choice) for it in values) > 6:
        raise Unsupported("a format with many values whose types depend on the input")
    run.each(attempt, *values)
    return Text()


def percent(run: Run, pattern: str, values: Any) -> Any:
    parts = values if isinstance(values, tuple) else (values,)
    # `%d` raises on NaN.
    if re.search(r"%[-+ #0-9.]*[^-+ #0-9.srefgEFG%]", pattern):
        if any(isinstance(it, Symbolic) and type_of(it) is not int for it in parts):
            raise Unsupported("this format")
    return render(run, lambda *it: pattern % it, *parts)
