"""Calls of classes: the user's own, dataclasses, named tuples and exceptions."""

from __future__ import annotations

import abc
import dataclasses
import enum
import inspect
import types
from collections.abc import Mapping, Sequence
from typing import Any

from . import native, objects
from .run import Run
from .values import Unsupported, is_record

# Their constructors look at their arguments, if there are several.
PARTICULAR = (OSError, SyntaxError, UnicodeError)


def construct(run: Run, kind: Any, arguments: Sequence[Any], keywords: Mapping[str, Any]) -> Any:
    if isinstance(kind, enum.EnumMeta):
        known = [it for it in list(kind) if len(arguments) == 1 and is_same(it, arguments[0])]  # type: ignore[var-annotated]
        if known:
            return known[0]
    if type(kind) not in (type, abc.ABCMeta) and type(kind).__module__ != "typing":
        raise Unsupported(f"this call of `{kind.__name__}`")
    maker = objects.find(kind, "__new__")
    if is_record(kind):
        bound = bind(run, maker.__func__, [kind, *arguments], keywords)
        return tuple.__new__(kind, list(bound.values())[1:])
    if not objects.is_users_class(kind) or not isinstance(maker, types.BuiltinFunctionType):
        raise Unsupported(f"`{native.name_of(kind)}`")
    if issubclass(kind, PARTICULAR) and (len(arguments) > 1 or issubclass(kind, UnicodeError)):
        raise Unsupported(f"`{kind.__name__}` with these arguments")
    if inspect.isabstract(kind):
        run.throw(TypeError())
    instance = objects.new_instance(run, kind)
    if isinstance(instance, BaseException):
        objects.store(run, instance, objects.ARGUMENTS, tuple(arguments))
    initialise(run, instance, objects.find(kind, "__init__"), arguments, keywords)
    return instance


def replace_fields(run: Run, record: Any, changes: Mapping[str, Any]) -> Any:
    """A named tuple's `_replace`."""
    if not changes.keys() <= {*record._fields}:
        raise Unsupported("`_replace` of a field that is not there")
    return tuple.__new__(type(record), map(changes.get, record._fields, record))


def is_same(member: enum.Enum, value: Any) -> bool:
    return type(value) is type(member.value) and native.is_plain(value) and value == member.value


def initialise(
    run: Run, instance: Any, method: Any, arguments: Sequence[Any], keywords: Mapping[str, Any]
) -> None:
    if isinstance(method, types.WrapperDescriptorType):
        if isinstance(instance, BaseException) and not keywords:
            objects.store(run, instance, objects.ARGUMENTS, tuple(arguments))
        elif arguments or keywords:
            run.throw(TypeError())
    elif (owner := dataclass_of(instance, method)) is not None:
        fill_fields(run, instance, owner, bind(run, method, [instance, *arguments], keywords))
    elif run.call(method, instance, *arguments, **keywords) is not None:
        run.throw(TypeError())


def dataclass_of(instance: Any, method: Any) -> Any:
    """The dataclass that wrote this `__init__`, if one did."""
    kinds = [it for it in type(instance).__mro__ if vars(it).get("__init__") is method]
    return objects.generating_dataclass(kinds[0], "__init__") if kinds else None


def bind(
    run: Run, function: Any, arguments: Sequence[Any], keywords: Mapping[str, Any]
) -> dict[str, Any]:
    try:
        bound = inspect.signature(function).bind(*arguments, **keywords)
    except TypeError:
        run.throw(TypeError())
    bound.apply_defaults()
    return dict(bound.arguments)


def fill_fields(run: Run, instance: Any, owner: Any, given: dict[str, Any]) -> None:
    put = objects.put_directly if owner.__dataclass_params__.frozen else objects.put
    fields = dataclasses.fields(owner)
    for it in fields:
        value = given.get(it.name, it.default)
        is_left_out = it.name not in given or type(value).__name__ == "_HAS_DEFAULT_FACTORY_CLASS"
        if is_left_out and it.default_factory is not dataclasses.MISSING:
            value = run.call(it.default_factory)
        elif it.name not in given and "__slots__" not in vars(owner):
            continue
        if value is not dataclasses.MISSING:
            put(run, instance, it.name, value)
    if hasattr(owner, "__post_init__"):
        names = [it for it in owner.__dataclass_fields__ if it in given]
        extras = [given[it] for it in names if it not in {it.name for it in fields}]
        run.call(objects.get(run, instance, "__post_init__"), *extras)
