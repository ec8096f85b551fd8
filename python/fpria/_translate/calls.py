"""Calls: of a model, of a real function on known values, or of the user's code from its source."""

from __future__ import annotations

import ast
import collections
import functools
import importlib
import inspect
import sys
import types
from collections.abc import Mapping, Sequence
from typing import Any

from . import construction, containers, iteration, native, objects, source
from .formulas import TRUE
from .registry import MODELS, Entry
from .run import Meeting, PathEnded, Run
from .scopes import Closure, Scope, layout_of, new_scope
from .statements import Executor, Within
from .values import Choice, Method, Model, Unsupported, is_number, is_record, type_of

DEEPEST = 80
# The modules of models, each after the module that it needs to have been imported.
LIBRARIES = {"builtins": ".library", "numpy": ".numpy.functions", "pytest": ".library.pytest"}
# Their Python code leans on state, C and tricks. It is better named than entered.
NOT_ENTERED = {"numpy", "scipy", "_pytest", "hypothesis", "random", "fractions", "statistics"}
REPLACE_FIELDS = collections.namedtuple("Pair", "first")._replace.__code__  # type: ignore[attr-defined]
KEYWORD_ONLY = inspect.Parameter.KEYWORD_ONLY
CACHE = type(functools.lru_cache(lambda: None))


def load_models() -> None:
    for needed, module in LIBRARIES.items():
        if sys.modules.get(needed):
            importlib.import_module(module, __package__)


def call(run: Run, function: Any, arguments: Sequence[Any], keywords: Mapping[str, Any]) -> Any:
    if isinstance(function, Choice):
        return run.each(lambda it: call(run, it, arguments, keywords), function)
    if isinstance(function, Method):
        return call(run, function.function, [function.owner, *arguments], keywords)
    if isinstance(function, Model):
        return function.function(run, *arguments, **keywords)
    if isinstance(function, Closure):
        return enter(run, function, arguments, keywords)
    if sys.modules.get("numpy") and f"{__package__}.numpy.functions" not in sys.modules:
        load_models()
    entry = MODELS.get(id(function))
    if native.is_pure(function) and not (entry and entry.is_first):
        try:
            return native.call(run, function, arguments, keywords)
        except native.NotKnown:
            if entry is None:
                name = native.name_of(function)
                raise Unsupported(f"`{name}` of a value that depends on the input") from None
    if entry is not None:
        return call_model(run, entry, arguments, keywords)
    return call_real(run, function, arguments, keywords)


def call_model(
    run: Run, entry: Entry, arguments: Sequence[Any], keywords: Mapping[str, Any]
) -> Any:
    try:
        entry.signature.bind(run, *arguments, **keywords)
        if keywords:
            ensure_keywords(entry, arguments, keywords)
    except TypeError:
        raise Unsupported(f"`{native.name_of(entry.original)}` with these arguments") from None

    if is_numpys(entry.original):
        from .numpy import rehearsal

        rehearsal.rehearse(run, entry.original, arguments, keywords)

    def with_values(*values: Any) -> Any:
        named = dict(zip(keywords, values[len(arguments) :]))
        return entry.function(run, *values[: len(arguments)], **named)

    values = [*arguments, *keywords.values()]
    return run.each(with_values, *values) if entry.splits else with_values(*values)


def is_numpys(function: Any) -> bool:
    owner = getattr(function, "__objclass__", function)
    module = getattr(owner, "__module__", None) or type(owner).__module__
    return module.partition(".")[0] == "numpy"


def ensure_keywords(entry: Entry, arguments: Sequence[Any], keywords: Mapping[str, Any]) -> None:
    """Raises `TypeError` unless the real function takes them too."""
    try:
        inspect.signature(entry.original).bind(*arguments, **keywords)
    except ValueError:
        # NumPy's functions are rehearsed.
        if is_numpys(entry.original):
            return
        known = entry.signature.parameters
        if any(it in known and (known[it].kind != KEYWORD_ONLY or it[0] == "_") for it in keywords):
            raise TypeError from None


def call_cached(
    run: Run, function: Any, arguments: Sequence[Any], keywords: Mapping[str, Any]
) -> Any:
    """Its result is shared between calls, and between equal keys such as 0.0, -0.0 and 0."""
    if not all(type(it) in (int, str) for it in (*arguments, *keywords.values())):
        raise Unsupported("a cached function of anything but known integers and strings")
    # This shows that it is pure, and that it returns.
    if (key := (function, tuple(arguments), *keywords.items())) not in run.notes:
        call(run, function.__wrapped__, arguments, keywords)
        run.notes[key] = True
    return function(*arguments, **keywords)


def call_real(
    run: Run, function: Any, arguments: Sequence[Any], keywords: Mapping[str, Any]
) -> Any:
    if isinstance(function, types.MethodType):
        return call(run, function.__func__, [function.__self__, *arguments], keywords)
    if type(function) is functools.partial:
        return call(
            run, function.func, [*function.args, *arguments], function.keywords | dict(keywords)
        )
    if isinstance(function, type):
        return construction.construct(run, function, arguments, keywords)
    if arguments and is_supplied_initialiser(arguments[0], function):
        return construction.initialise(run, arguments[0], function, arguments[1:], keywords)
    code = getattr(function, "__code__", None)
    if code is REPLACE_FIELDS and len(arguments) == 1 and is_record(type(arguments[0])):
        return construction.replace_fields(run, arguments[0], keywords)
    if isinstance(function, types.FunctionType):
        if function.__globals__.get("__name__", "").partition(".")[0] not in NOT_ENTERED:
            defaults = function.__defaults__ or (), function.__kwdefaults__ or {}
            closure = Closure(source.definition_of(function), function, *defaults)
            return enter(run, closure, arguments, keywords)
    elif isinstance(function, CACHE):
        return call_cached(run, function, arguments, keywords)
    elif (hook := objects.special(function, "__call__")) is not None:
        return call(run, hook, [function, *arguments], keywords)
    elif function is None or is_number(function):
        run.throw(TypeError())
    raise Unsupported(f"`{native.name_of(function)}`")


def is_supplied_initialiser(instance: Any, method: Any) -> bool:
    """It is an `__init__` that Python or `dataclass` gave a class of the user's."""
    if getattr(method, "__name__", "") != "__init__" or not objects.is_instance(instance):
        return False
    is_builtin = isinstance(method, types.WrapperDescriptorType)
    is_own = objects.is_users_class(type_of(instance))
    return is_own and (is_builtin or construction.dataclass_of(instance, method) is not None)


def enter(run: Run, closure: Closure, arguments: Sequence[Any], keywords: Mapping[str, Any]) -> Any:
    definition, layout = closure.definition, layout_of(closure.definition)
    scope = new_scope(run, layout, closure.outer, parameters(run, closure, arguments, keywords))
    if layout.is_generator:
        stream = iteration.Stream(lambda body: execute(run, closure, scope, body))
        return iteration.single_use(run, stream)
    seconds = run.record.seconds_left()
    if len(run.calls) > DEEPEST:
        raise Unsupported(f"calls that are nested more than {DEEPEST} deep")
    is_recursive = definition in run.calls
    if is_recursive and run.path and run.is_impossible(TRUE, seconds * iteration.PATIENCE):
        raise PathEnded
    return execute(run, closure, scope, None)


def execute(run: Run, closure: Closure, scope: Scope, consumer: iteration.Body | None) -> Any:
    definition, guards = closure.definition, run.guards

    def emit(item: Any) -> None:
        if consumer is None or run.guards != guards:
            raise Unsupported("`yield` inside `try` or `with`")
        consumer(item)

    def body(end: Meeting) -> Any:
        run.calls.append(definition)
        executor = Executor(run, scope, end)
        executor.emit = emit
        if isinstance(definition, ast.Lambda):
            return executor.value(definition.body)
        return executor.block(definition.body, Within())

    return run.gather(body)


def parameters(
    run: Run, closure: Closure, arguments: Sequence[Any], keywords: Mapping[str, Any]
) -> dict[str, Any]:
    head = closure.definition.args
    ordered = [it.arg for it in head.posonlyargs + head.args]
    nameable = [it.arg for it in head.args + head.kwonlyargs]
    values, extra = dict(zip(ordered, arguments)), tuple(arguments[len(ordered) :])
    others = {key: it for key, it in keywords.items() if key not in nameable}
    named = {key: it for key, it in keywords.items() if key in nameable}
    is_surplus = extra and not head.vararg or others and not head.kwarg
    if is_surplus or not values.keys().isdisjoint(named):
        run.throw(TypeError())
    defaults = dict(zip(reversed(ordered), reversed(closure.defaults)))
    values = defaults | dict(closure.keyword_defaults) | values | named
    if any(it not in values for it in ordered + nameable):
        run.throw(TypeError())
    if head.vararg:
        values[head.vararg.arg] = extra
    if head.kwarg:
        values[head.kwarg.arg] = containers.new_dict(run, others)
    return values
