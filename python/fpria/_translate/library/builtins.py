"""Built-in functions on numbers, types and attributes."""

from __future__ import annotations

import abc
import re
import sys
import types
import typing
from collections.abc import Sequence
from functools import reduce
from typing import Any

from .. import floats as fp
from .. import iteration, objects, operators, remainders, scalars, sums, texts
from ..formulas import NEAREST, TO_ZERO, TRUE, some
from ..lifting import float_term, from_float, from_formula
from ..merging import as_double, leaves
from ..registry import model
from ..run import Run
from ..values import (
    Choice,
    Float,
    Names,
    Symbolic,
    Unsupported,
    family,
    is_number,
    is_numpy,
    type_name,
    type_of,
)

IS_COMPENSATED = sys.version_info >= (3, 12)


def as_number(run: Run, value: Any, method: str) -> Any:
    """What a conversion such as `__float__` works on."""
    if (hook := objects.special(value, method)) is not None:
        if type_of(found := run.call(hook, value)).__name__ != method.strip("_"):
            raise Unsupported(f"a `{method}` that gives {type_name(found)}")
        return found
    if value is None:
        run.throw(TypeError())
    if is_numpy(type_of(value)) and not is_number(value) and objects.get(run, value, "ndim") == 0:
        return operators.get_item(run, value, ())
    if not is_number(value):
        raise Unsupported(f"{type_name(value)} as a number")
    return value


def double_of(run: Run, value: Any) -> Any:
    """The term of `float(value)`."""
    if isinstance(value, Choice) and value.number is not None:
        return value.number
    return float_term(
        run.each(lambda it: Float(scalars.to_double(run, as_number(run, it, "__float__"))), value)
    )


@model(float, splits=False)
def float_of(run: Run, x: Any) -> Any:
    return from_float(double_of(run, x))


@model(int)
def int_of(run: Run, x: Any) -> Any:
    return scalars.to_integer(run, as_number(run, x, "__int__"), TO_ZERO)


@model(bool, splits=False, is_first=True)
def bool_of(run: Run, x: Any = False) -> Any:
    return from_formula(operators.truth(run, x))


@model(abs, is_first=True)
def absolute(run: Run, x: Any) -> Any:
    return operators.unary(run, "abs", x)


@model(pow, splits=False)
def power(run: Run, base: Any, exp: Any) -> Any:
    return operators.binary(run, "**", base, exp)


@model(divmod)
def quotient_and_rest(run: Run, x: Any, y: Any) -> Any:
    if not (is_number(x) and is_number(y)):
        raise Unsupported(f"`divmod` of {type_name(x)} and {type_name(y)}")
    return operators.binary(run, "//", x, y), operators.binary(run, "%", x, y)


@model(round)
def rounded(run: Run, number: Any, ndigits: Any = None) -> Any:
    kind = type_of(number)
    if family(kind) is None or family(kind) is bool and kind is not bool:
        raise Unsupported(f"`round` of {type_name(number)}")
    if ndigits is None:
        return scalars.to_integer(run, number, NEAREST)
    if is_numpy(kind):
        return run.call(sys.modules["numpy"].round, number, ndigits)

    def to_digits(digits: int) -> Any:
        if kind is float:
            return from_float(remainders.round_to_digits(run, float_term(number), digits))
        if digits < 0:
            raise Unsupported("`round` of an integer to tens")
        return scalars.to_integer(run, number, NEAREST)

    if type_of(ndigits) is not int:
        raise Unsupported(f"`round` with digits of {type_name(ndigits)}")
    return scalars.for_each_value(run, ndigits, to_digits, "a number of digits")


@model(float.is_integer)
def is_integer(run: Run, x: Any) -> Any:
    return from_formula(fp.is_whole(float_term(x)))


@model(sum, splits=False)
def total(run: Run, iterable: Any, /, start: Any = 0) -> Any:
    def add(left: Any, right: Any) -> Any:
        return operators.binary(run, "+", left, right)

    # The state is a tuple of the numbers so far, or a `Names` with the sum once another has come.
    def step(state: Any, item: Any) -> Any:
        if isinstance(state, tuple) and is_own_number(item):
            return (*state, item)
        return Names({"sum": add(finish(state), item)})

    def finish(state: Any) -> Any:
        return sum_of_numbers(run, state) if isinstance(state, tuple) else state.values["sum"]

    if not isinstance(start, Choice) and type_of(start) in (str, bytes):
        run.throw(TypeError())
    if not IS_COMPENSATED or not is_own_number(start):
        return iteration.fold(run, iterable, start, add)
    last = iteration.fold(
        run, iterable, (start,), lambda all, it: run.each(lambda one: step(one, it), all)
    )
    return run.each(finish, last)


def is_own_number(value: Any) -> bool:
    """It is one of Python's own numbers. If that depends on the input, there is no telling."""
    answers = {type_of(it) in (float, int, bool) for _, it in leaves(value, TRUE)}
    if len(answers) > 1:
        raise Unsupported("`sum` of items whose types depend on the input")
    return answers.pop()


def sum_of_numbers(run: Run, items: Sequence[Any]) -> Any:
    def plainly() -> Any:
        return reduce(lambda *both: operators.binary(run, "+", *both), items)

    def closely() -> Any:
        if not any(isinstance(it, Symbolic) for it in items):
            return sum(items[1:], items[0])
        terms = [as_double(run.call(int, it) if is_bool(it) else it) for it in addends]
        if None in terms:
            raise Unsupported("`sum` of floats and large integers")
        is_exact = all(not isinstance(it, Choice) and type_of(it) is float for it in addends)
        found = sums.unordered(run, typing.cast(Any, terms), sums.compensated, is_exact)
        return Float(fp.add(found, 0.0) if len(addends) < len(items) else found)

    def is_bool(value: Any) -> bool:
        return not isinstance(value, Choice) and type_of(value) is bool

    addends = items[1:] if type(items[0]) is int and items[0] == 0 else items
    if len(addends) <= 2:
        return plainly()
    floats = (guard for item in items for guard, it in leaves(item, TRUE) if type_of(it) is float)
    return run.branch(
        some(*floats),
        closely,
        lambda: reduce(lambda *both: operators.binary(run, "+", *both), map(integer_side, items)),
    )


def integer_side(value: Any) -> Any:
    """A number that is known not to be a float on this path."""
    sides = [it for _, it in leaves(value, TRUE) if type_of(it) is not float]
    return sides[0] if len(sides) == 1 else value


@model(len)
def length(run: Run, obj: Any) -> Any:
    return operators.length(run, obj)


@model(type)
def kind_of(run: Run, value: Any) -> Any:
    if iteration.is_iterator(value):
        raise Unsupported("the type of an iterator")
    return type_of(value)


@model(isinstance)
def is_instance(run: Run, value: Any, kinds: Any) -> bool:
    if isinstance(kinds, (tuple, types.UnionType)):
        parts = kinds if isinstance(kinds, tuple) else kinds.__args__
        return any(is_instance(run, value, it) for it in parts)
    if not isinstance(kinds, type) or type(kinds).__instancecheck__ not in (
        type.__instancecheck__,
        abc.ABCMeta.__instancecheck__,
    ):
        raise Unsupported("`isinstance` with this class")
    return issubclass(kind_of(run, value), kinds)


@model(callable)
def is_callable(run: Run, value: Any) -> bool:
    return objects.find(type_of(value), "__call__") is not objects.MISSING


def known_name(name: Any) -> str:
    if type(name) is not str:
        raise Unsupported("an attribute whose name is not known")
    return name


@model(getattr)
def get_attribute(run: Run, owner: Any, name: Any, default: Any = objects.MISSING) -> Any:
    if default is not objects.MISSING and isinstance(
        objects.find(type_of(owner), known_name(name)), property
    ):
        raise Unsupported("`getattr` of a property with a default")
    return objects.get(run, owner, known_name(name), default)


@model(hasattr)
def has_attribute(run: Run, owner: Any, name: Any) -> Any:
    absent = object()
    return run.each(lambda it: it is not absent, get_attribute(run, owner, name, absent))


@model(setattr)
def set_attribute(run: Run, owner: Any, name: Any, value: Any) -> None:
    objects.put(run, owner, known_name(name), value)


@model(object.__setattr__)
def set_directly(run: Run, owner: Any, name: Any, value: Any) -> None:
    objects.put_directly(run, owner, known_name(name), value)


@model(typing.cast, splits=False)
def unchanged(run: Run, typ: Any, val: Any) -> Any:
    return val


@model(print, splits=False)
def show(run: Run, *values: Any, sep: Any = " ", end: Any = "", flush: Any = False) -> None:
    if type(sep) is not str or type(end) is not str or type(flush) is not bool:
        raise Unsupported("`print` with these options")
    texts.check(run, *values)


for writer in (str, repr):
    model(writer, splits=False)(lambda run, x, *, _write=writer: texts.render(run, _write, x))


@model(format, splits=False)
def formatted(run: Run, value: Any, spec: Any = "") -> Any:
    if type(spec) is not str:
        raise Unsupported("a format that depends on the input")
    return texts.render(run, lambda it: format(it, spec), value)


@model(str.format, splits=False)
def filled(run: Run, pattern: Any, *values: Any) -> Any:
    if type(pattern) is not str or re.search(r"\{(?!\d*(![rsa])?(:[^{}]*)?\})", pattern):
        raise Unsupported("this format")
    return texts.render(run, pattern.format, *values)


@model(super)
def parent(run: Run, start: Any, owner: Any) -> objects.Super:
    if not (isinstance(start, type) and issubclass(type_of(owner), start)):
        raise Unsupported("`super` with these arguments")
    return objects.Super(start, owner)
