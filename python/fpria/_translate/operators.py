"""Truth, arithmetic and subscripts, for values of every kind."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable
from typing import Any

from .._native import Term
from . import containers, integers, iteration, native, objects, scalars, texts
from . import floats as fp
from .formulas import TRUE, boolean, negation
from .lifting import as_int, bool_term, from_formula
from .run import Run
from .values import (
    Choice,
    Float,
    Text,
    Unsupported,
    is_number,
    is_numpy,
    type_name,
    type_of,
)

BINARY = {
    "+": "add", "-": "sub", "*": "mul", "/": "truediv", "//": "floordiv", "%": "mod", "**": "pow",
    "@": "matmul", "<<": "lshift", ">>": "rshift", "&": "and", "|": "or", "^": "xor",
}  # fmt: skip
UNARY = {"-": "neg", "+": "pos", "~": "invert", "abs": "abs"}


def involves_numpy(*values: Any) -> bool:
    return any(is_numpy(type_of(it)) for it in values)


def truth(run: Run, value: Any) -> Term:
    if isinstance(value, Choice):
        if value.number is not None:
            return negation(fp.is_zero(value.number))
        return bool_term(run.each(lambda it: from_formula(truth(run, it)), value))
    if is_number(value):
        return scalars.is_nonzero(value)
    if native.is_plain(value):
        return boolean(value)
    if involves_numpy(value):
        from .numpy import arrays

        return scalars.is_nonzero(arrays.only_element(run, value))
    if (hook := objects.special(value, "__bool__")) is not None:
        result = run.call(hook, value)
        if type_of(result) is not bool:
            run.throw(TypeError())
        return bool_term(result)
    kind = type_of(value)
    if objects.find(kind, "__bool__") is not objects.MISSING:
        raise Unsupported(f"the truth of {type_name(value)}")
    return (
        truth(run, length(run, value))
        if objects.find(kind, "__len__") is not objects.MISSING
        else TRUE
    )


def length(run: Run, value: Any) -> Any:
    if (hook := objects.special(value, "__len__")) is not None:
        if type_of(found := run.call(hook, value)) is not int:
            raise Unsupported("a `__len__` that gives no `int`")
        run.give_up_if(integers.is_outside(as_int(found), 0, sys.maxsize), "a length out of range")
        return found
    if containers.is_sequence(value):
        return containers.with_items(run, value, len)
    if type(value) is dict:
        return containers.with_entries(run, value, len)
    if isinstance(value, iteration.Indexed) and value.length is not None:
        return value.length()
    if type(value) in (str, bytes, range, set, frozenset):
        return len(value)
    if not hasattr(type_of(value), "__len__"):
        run.throw(TypeError())
    if involves_numpy(value):
        from .numpy import indexing

        return indexing.length(run, value)
    raise Unsupported(f"the length of {type_name(value)}")


def beside_float(value: Any, other: Any) -> Any:
    """A choice of an `int` or a `float` need not be split where it becomes a float anyway."""
    is_either = isinstance(value, Choice) and value.number is not None
    if is_either and not isinstance(other, Choice) and type_of(other) is float:
        return Float(value.number)
    return value


def unary(run: Run, symbol: str, value: Any) -> Any:
    if isinstance(value, Choice):
        return run.each(lambda it: unary(run, symbol, it), value)
    name = f"__{UNARY[symbol]}__"
    if native.is_plain(value):
        return native.call(run, getattr(operator, name), [value], {})
    if involves_numpy(value):
        from .numpy import ufuncs

        return ufuncs.operate(run, f"{symbol}x", value)
    if is_number(value):
        return scalars.unary(run, symbol, value)
    if (hook := objects.special(value, name)) is not None:
        return run.call(hook, value)
    raise Unsupported(f"`{symbol}` of {type_name(value)}")


def binary(run: Run, symbol: str, left: Any, right: Any) -> Any:
    left, right = beside_float(left, right), beside_float(right, left)
    if isinstance(left, Choice) or isinstance(right, Choice):
        left, right = (as_one_array(run, it) for it in (left, right))
        return run.each(lambda *both: of_known_types(run, symbol, *both), left, right)
    return of_known_types(run, symbol, left, right)


def as_one_array(run: Run, value: Any) -> Any:
    """For an operation that only reads, a choice among like arrays is one array."""
    last = value
    while isinstance(last, Choice):
        last = last.otherwise
    if last is not value and involves_numpy(last):
        from .numpy import arrays

        return arrays.merged(run, value)
    return value


def of_known_types(run: Run, symbol: str, left: Any, right: Any) -> Any:
    name = BINARY[symbol]
    if native.is_plain(left) and native.is_plain(right):
        if symbol in ("**", "<<") and type(right) is int and right > 10**6 and type(left) is int:
            raise Unsupported(f"an exponent of {right}")
        return native.call(run, getattr(operator, f"__{name}__"), [left, right], {})
    hooks = objects.special(left, f"__{name}__"), objects.special(right, f"__r{name}__")
    if any(hooks):
        hooks = hooks[0], None if type_of(left) is type_of(right) else hooks[1]
        return by_methods(run, hooks, left, right, lambda: run.throw(TypeError()))
    is_text = str in (type_of(left), type_of(right))
    if symbol == "+" and type_of(left) is type_of(right) is str:
        return Text()
    if symbol == "%" and type(left) is str:
        return texts.percent(run, left, right)
    sequences = [containers.is_sequence(it) for it in (left, right)]
    if symbol == "*" and any(sequences) and containers.is_index(right if sequences[0] else left):
        return repeat(run, *((left, right) if sequences[0] else (right, left)))
    if involves_numpy(left, right) and not is_text:
        from .numpy import ufuncs

        return ufuncs.operate(run, symbol, left, right)
    if is_number(left) and is_number(right):
        return scalars.binary(run, symbol, left, right)
    if symbol == "+" and all(sequences) and (type(left) is list) == (type(right) is list):
        return containers.with_items(
            run,
            left,
            lambda x: containers.with_items(
                run, right, lambda y: containers.like(run, left, x + y)
            ),
        )
    if all(it is None or is_number(it) for it in (left, right)):
        run.throw(TypeError())
    raise Unsupported(f"`{symbol}` of {type_name(left)} and {type_name(right)}")


def by_methods(
    run: Run, hooks: tuple[Any, Any], left: Any, right: Any, otherwise: Callable[[], Any]
) -> Any:
    """Tries the left operand's method, and then the right one's reflection."""
    kinds = type_of(left), type_of(right)
    is_subclass = kinds[0] is not kinds[1] and issubclass(kinds[1], kinds[0])
    # NumPy would take the other operand for an array of objects.
    if is_subclass and hooks[1] or hooks[0] is None and not is_inert(left):
        raise Unsupported(f"this operator on {type_name(left)} and {type_name(right)}")

    def second() -> Any:
        if hooks[1] is None and not is_inert(right):
            raise Unsupported(f"this operator on {type_name(left)} and {type_name(right)}")
        return (
            otherwise() if hooks[1] is None else unless_declined(hooks[1], right, left, otherwise)
        )

    def unless_declined(hook: Any, own: Any, other: Any, then: Callable[[], Any]) -> Any:
        result = run.call(hook, own, other)
        return run.each(lambda it: then() if it is NotImplemented else it, result)

    return second() if hooks[0] is None else unless_declined(hooks[0], left, right, second)


def is_inert(value: Any) -> bool:
    """It has no operator, written in C, that takes an instance of the user's."""
    kind = type_of(value)
    return kind in (float, int, bool, type(None)) or objects.is_users_class(kind)


def repeat(run: Run, sequence: Any, count: Any) -> Any:
    def times(count: int) -> Any:
        if count > 10**6:
            raise Unsupported(f"a sequence of {count} items")
        return containers.with_items(
            run, sequence, lambda it: containers.like(run, sequence, it * count)
        )

    return scalars.for_each_value(run, count, times, "a length")


def in_place(run: Run, symbol: str, left: Any, right: Any) -> Any:
    """`+=` and its like."""
    if isinstance(left, Choice) and left.number is None:
        return run.each(lambda it: in_place(run, symbol, it, right), left)
    if isinstance(left, Choice) or is_number(left) or type_of(left) in (tuple, str):
        return binary(run, symbol, left, right)
    if type(left) is list and symbol == "+" and not involves_numpy(right):
        run.call(list.extend, left, right)
        return left
    if (
        type(left) is list
        and symbol == "*"
        and not isinstance(right, Choice)
        and type_of(right) is int
    ):
        set_item(run, left, slice(None), repeat(run, left, right))
        return left
    if involves_numpy(left):
        from .numpy import ufuncs

        return run.each(lambda it: ufuncs.operate(run, symbol, left, it, out=left), right)
    name = f"__i{BINARY[symbol]}__"
    if (hook := objects.special(left, name)) is not None:
        result = run.call(hook, left, right)
        return run.each(
            lambda it: binary(run, symbol, left, right) if it is NotImplemented else it, result
        )
    if hasattr(type_of(left), name):
        raise Unsupported(f"`{symbol}=` on {type_name(left)}")
    return binary(run, symbol, left, right)


def get_item(run: Run, owner: Any, index: Any) -> Any:
    if isinstance(owner, Choice) or isinstance(index, Choice):
        return run.each(lambda *both: get_item(run, *both), owner, index)
    if (hook := objects.special(owner, "__getitem__")) is not None:
        return run.call(hook, owner, index)
    if containers.is_sequence(owner):
        return containers.get_item(run, owner, index)
    if type(owner) is dict:
        return containers.look_up(run, owner, index, lambda: run.throw(KeyError()))
    if involves_numpy(owner):
        from .numpy import indexing

        return indexing.get(run, owner, index)
    if type(owner) in (str, bytes, range):
        try:
            return native.call(run, operator.getitem, [owner, index], {})
        except native.NotKnown:
            if not isinstance(index, slice) and len(owner) <= 10**4:
                return containers.pick(run, owner, index)
    if owner is None or is_number(owner):
        run.throw(TypeError())
    raise Unsupported(f"a subscript of {type_name(owner)}")


def set_item(run: Run, owner: Any, index: Any, value: Any) -> None:
    if isinstance(owner, Choice) or isinstance(index, Choice):
        run.each(lambda owner, index: set_item(run, owner, index, value), owner, index)
    elif (hook := objects.special(owner, "__setitem__")) is not None:
        run.call(hook, owner, index, value)
    elif type(owner) is list and isinstance(index, slice):
        iteration.with_all(run, value, lambda items: splice(run, owner, index, items))
    elif type(owner) is list:
        containers.set_item(run, owner, index, value)
    elif type(owner) is dict:
        containers.set_entry(run, owner, index, value)
    elif not hasattr(type_of(owner), "__setitem__"):
        run.throw(TypeError())
    elif involves_numpy(owner):
        from .numpy import indexing

        indexing.put(run, owner, index, value)
    else:
        raise Unsupported(f"a change to an item of {type_name(owner)}")


def splice(run: Run, target: list[Any], part: slice, new: tuple[Any, ...] | None) -> None:
    """Replaces a slice of a list, or deletes it."""

    def store(items: list[Any], known: slice) -> None:
        if new is None:
            del items[known]
        elif known.step not in (None, 1) and len(items[known]) != len(new):
            run.throw(ValueError())
        else:
            items[known] = new

    containers.with_slice(
        run, part, lambda it: containers.change(run, target, lambda all: store(all, it))
    )
