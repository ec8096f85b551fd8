"""Attributes, and instances of the user's classes."""

from __future__ import annotations

import collections
import dataclasses
import enum
import functools
import types
from typing import Any

from . import native
from .registry import MODELS
from .run import Run
from .values import (
    UNBOUND,
    Choice,
    Method,
    Names,
    Opaque,
    Symbolic,
    Unsupported,
    type_name,
    type_of,
)

MISSING = object()
FIELD_OF_TUPLE = type(collections.namedtuple("Pair", "first").first)  # type: ignore[attr-defined]
METHODS = (types.FunctionType, types.MethodDescriptorType, types.WrapperDescriptorType)
IN_C = (types.MethodDescriptorType, types.WrapperDescriptorType)
HEAP_TYPE, IMMUTABLE = 1 << 9, 1 << 8
# Where an exception keeps what it was given.
ARGUMENTS = "__fpria_arguments__"


class Super(Symbolic):
    kind = super

    def __init__(self, start: type, owner: Any) -> None:
        self.start, self.owner = start, owner


def find(kind: type, name: str, after: type | None = None) -> Any:
    """An attribute of a class, as it is stored."""
    classes = kind.__mro__[kind.__mro__.index(after) + 1 :] if after else kind.__mro__
    return next((vars(it)[name] for it in classes if name in vars(it)), MISSING)


def special(value: Any, name: str) -> Any:
    """A method such as `__add__` that a class of the user's has, or `None`."""
    found = find(type(value), name) if is_instance(value) else MISSING
    if found is not MISSING and not isinstance(found, METHODS):
        raise Unsupported(f"this kind of `{name}` in {type_name(value)}")
    return found if isinstance(found, types.FunctionType) or id(found) in MODELS else None


def is_users_class(kind: type) -> bool:
    """Its instances hold nothing but attributes."""
    for it in kind.__mro__[:-1]:
        is_written_in_c = it.__flags__ & (HEAP_TYPE | IMMUTABLE) != HEAP_TYPE or any(
            isinstance(each, IN_C) and getattr(each, "__objclass__", it) is it
            for each in vars(it).values()
        )
        if is_written_in_c and not issubclass(it, BaseException):
            return False
    return True


def is_instance(value: Any) -> bool:
    """Its behaviour is what the Python code of its class says."""
    return not (isinstance(value, (Symbolic, type)) or native.is_plain(value))


def new_instance(run: Run, kind: type) -> Any:
    base: Any = next(it for it in kind.__mro__ if not it.__flags__ & HEAP_TYPE)
    return run.heap.create(base.__new__(kind), Names())


def bind(run: Run, found: Any, owner: Any, kind: type, name: str) -> Any:
    """What an attribute of a class is for one of its instances."""
    if isinstance(found, METHODS):
        return Method(found, owner)
    if isinstance(found, (classmethod, staticmethod, types.ClassMethodDescriptorType)):
        return found.__get__(None, kind)
    if type(found) in (property, functools.cached_property) and special(owner, "__getattr__"):
        raise Unsupported("a property beside `__getattr__`")
    if type(found) is property and not native.is_plain(owner):
        return run.call(found.fget, owner)
    if type(found) is functools.cached_property and hasattr(owner, "__dict__"):
        value = run.call(found.func, owner)
        store(run, owner, name, value)
        return value
    if isinstance(found, FIELD_OF_TUPLE):
        return found.__get__(owner)
    if id(found) in MODELS:
        return run.call(found, owner)
    if hasattr(type(found), "__get__"):
        raise Unsupported(f"the attribute `{kind.__name__}.{name}`")
    return found


def get(run: Run, owner: Any, name: str, default: Any = MISSING) -> Any:
    if isinstance(owner, Choice):
        return run.each(lambda it: get(run, it, name, default), owner)
    if isinstance(owner, Opaque):
        return owner.attribute(name)
    if isinstance(owner, BaseException) and name == "args":
        if (given := own_attribute(run, owner, ARGUMENTS, False)) is not UNBOUND:
            return given
    if isinstance(owner, Super):
        kind = type_of(owner.owner)
        if issubclass(kind, type) or (found := find(kind, name, owner.start)) is MISSING:
            raise Unsupported(f"`super().{name}` here")
        return bind(run, found, owner.owner, kind, name)
    kind = type_of(owner)
    if name == "__class__":
        return kind
    found = find(kind, name)
    is_fixed = isinstance(owner, (type, types.ModuleType, types.FunctionType)) or (
        native.is_plain(owner) and not isinstance(found, METHODS)
    )
    if is_fixed or isinstance(owner, enum.Enum) and name in ("name", "value"):
        if hasattr(owner, name):
            return getattr(owner, name)
        return run.throw(AttributeError()) if default is MISSING else default
    if isinstance(find(kind, "__getattribute__"), types.FunctionType) or name == "__dict__":
        raise Unsupported(f"the attributes of {type_name(owner)}")
    is_slot = isinstance(found, types.MemberDescriptorType) and is_own_slot(found)
    if is_data(found) and not is_slot:
        return read_data(run, found, owner, name)

    def fall_back(own: Any) -> Any:
        if own is not UNBOUND:
            return own
        if found is not MISSING and not is_slot:
            return bind(run, found, owner, kind, name)
        if (hook := special(owner, "__getattr__")) is not None and default is MISSING:
            return run.call(hook, owner, name)
        if hook is not None or not (is_users_class(kind) or kind in (float, int, bool, type(None))):
            raise Unsupported(f"the attribute `{name}` of {type_name(owner)}")
        return run.throw(AttributeError()) if default is MISSING else default

    return where_bound(run, own_attribute(run, owner, name, is_slot), fall_back)


def is_own_slot(slot: Any) -> bool:
    return "__slots__" in vars(slot.__objclass__)


def is_data(found: Any) -> bool:
    return hasattr(type(found), "__set__") or hasattr(type(found), "__delete__")


def read_data(run: Run, found: Any, owner: Any, name: str) -> Any:
    if isinstance(owner, (tuple, slice)) and isinstance(found, types.MemberDescriptorType):
        return found.__get__(owner)
    return bind(run, found, owner, type_of(owner), name)


def where_bound(run: Run, value: Any, work: Any) -> Any:
    """Splits a value only if it may be unbound."""

    def may_be_unbound(it: Any) -> bool:
        is_choice = isinstance(it, Choice)
        return (
            may_be_unbound(it.then) or may_be_unbound(it.otherwise) if is_choice else it is UNBOUND
        )

    return run.each(work, value) if may_be_unbound(value) else value


def own_attribute(run: Run, owner: Any, name: str, is_slot: bool) -> Any:
    if isinstance(held := run.heap.read(owner), Names):
        return held.values.get(name, UNBOUND)
    if isinstance(owner, Symbolic):
        return UNBOUND
    if is_slot:
        return getattr(owner, name, UNBOUND)
    return getattr(owner, "__dict__", {}).get(name, UNBOUND)


def store(run: Run, owner: Any, name: str, value: Any) -> None:
    held = run.heap.read(owner)
    if held is not None and not isinstance(held, Names) or isinstance(owner, Symbolic):
        raise Unsupported(f"a change to the attribute `{name}` of {type_name(owner)}")
    run.heap.write(owner, held and Names(held.values | {name: value}))


def put(run: Run, owner: Any, name: str, value: Any) -> None:
    """An assignment to an attribute."""
    hook = special(owner, "__setattr__")
    if hook is None:
        put_directly(run, owner, name, value)
    elif (frozen := generating_dataclass(type(owner), "__setattr__")) is not None:
        if type(owner) is frozen or name in frozen.__dataclass_fields__:
            run.throw(dataclasses.FrozenInstanceError())
        raise Unsupported("a new attribute of a frozen dataclass's subclass")
    else:
        run.call(hook, owner, name, value)


def put_directly(run: Run, owner: Any, name: str, value: Any) -> None:
    """What `object.__setattr__` does."""
    kind = type_of(owner)
    found = find(kind, name)
    if type(found) is property and found.fset is not None:
        run.call(found.fset, owner, value)
    elif type(found) is property or isinstance(owner, tuple):
        run.throw(AttributeError())
    elif isinstance(found, types.MemberDescriptorType) and is_own_slot(found):
        store(run, owner, name, value)
    elif is_data(found):
        raise Unsupported(f"a change to the attribute `{kind.__name__}.{name}`")
    elif is_users_class(kind) and not hasattr(owner, "__dict__"):
        run.throw(AttributeError())
    else:
        store(run, owner, name, value)


def generating_dataclass(kind: type, name: str) -> Any:
    """The dataclass that wrote a method of a class, which then has no source. Otherwise `None`."""
    owner = next((it for it in kind.__mro__ if name in vars(it)), object)
    code = getattr(vars(owner).get(name), "__code__", None)
    is_generated = code is not None and code.co_filename == "<string>"
    return owner if is_generated and "__dataclass_fields__" in vars(owner) else None
