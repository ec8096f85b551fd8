"""Making and changing lists, tuples and dictionaries, and the iterators over them."""

from __future__ import annotations

import copy
import dataclasses
import functools
import itertools
import operator
from typing import Any

from .. import comparisons, containers, integers, iteration, objects, operators, scalars
from ..formulas import boolean, differ, every
from ..iteration import Indexed, Stream, single_use
from ..lifting import as_int, from_int
from ..merging import first_that_holds
from ..registry import model
from ..run import Run
from ..values import Entries, Model, Names, Unsupported, type_name, type_of

COPYING = [
    f"__{it}__" for it in "copy reduce reduce_ex getstate setstate getnewargs getattr slots".split()
]


@model(list, list.copy)
def as_list(run: Run, iterable: Any = ()) -> Any:
    made = containers.new_list(run, ())
    extend(run, made, iterable)
    return made


@model(tuple)
def as_tuple(run: Run, iterable: Any = ()) -> Any:
    return iteration.with_all(run, iterable, tuple)


@model(list.append, splits=False)
def append(run: Run, target: Any, item: Any) -> None:
    run.each(lambda it: containers.change(run, it, lambda items: items.append(item)), target)


@model(list.extend)
def extend(run: Run, target: Any, iterable: Any) -> None:
    if containers.is_sequence(iterable):
        containers.with_items(
            run, iterable, lambda new: containers.change(run, target, lambda it: it.extend(new))
        )
    else:
        iteration.iterate(run, iterable, lambda it: append(run, target, it))


@model(list.insert)
def insert(run: Run, target: Any, index: Any, item: Any) -> None:
    containers.ensure_index(run, index)
    operators.splice(run, target, slice(index, index), (item,))


@model(list.pop)
def pop(run: Run, target: Any, index: Any = -1) -> Any:
    def remove(items: list[Any]) -> Any:
        places = containers.positions(run, index, len(items))
        found = first_that_holds([(it, items[at]) for it, at in places])
        items[:] = first_that_holds([(it, (*items[:at], *items[at + 1 :])) for it, at in places])
        return found

    return containers.change(run, target, remove)


for method in (list.reverse, list.clear):
    model(method)(lambda run, target, *, _real=method: containers.change(run, target, _real))


@model(dict, dict.copy)
def as_dict(run: Run, source: Any = (), /, **named: Any) -> Any:
    made = containers.new_dict(run, {})
    update(run, made, source, **named)
    return made


@model(dict.update)
def update(run: Run, table: Any, source: Any = (), /, **named: Any) -> None:
    def enter(pair: tuple[Any, ...]) -> None:
        if len(pair) != 2:
            run.throw(ValueError())
        operators.set_item(run, table, *pair)

    pairs = iteration.view(run, source, dict.items) if type(source) is dict else source
    for each in (pairs, tuple(named.items())):
        iteration.iterate(run, each, lambda it: iteration.with_all(run, it, enter))


for part in (dict.keys, dict.values, dict.items):
    model(part)(lambda run, table, *, _part=part: iteration.view(run, exactly(dict, table), _part))


def exactly(kind: type, value: Any) -> Any:
    if type(value) is not kind:
        raise Unsupported(f"{type_name(value)} as a `{kind.__name__}`")
    return value


@model(dict.get)
def get(run: Run, table: Any, key: Any, default: Any = None) -> Any:
    return containers.look_up(run, exactly(dict, table), key, lambda: default)


@model(dict.pop)
def take(run: Run, table: Any, key: Any, *default: Any) -> Any:
    def remove(entries: dict[Any, Any]) -> Any:
        if containers.known_key(key) not in entries:
            return default[0] if default else run.throw(KeyError())
        found = (rest := dict(entries)).pop(key)
        run.heap.write(table, Entries(rest))
        return found

    return containers.with_entries(run, exactly(dict, table), remove)


@model(iter)
def iterator(run: Run, iterable: Any) -> Any:
    return iteration.opened(run, iterable)


@model(slice)
def as_slice(run: Run, *parts: Any) -> slice:
    return slice(*parts) if 1 <= len(parts) <= 3 else run.throw(TypeError())


@model(range)
def as_range(run: Run, first: Any, second: Any = ..., step: Any = 1) -> Any:
    start, stop = (0, first) if second is ... else (first, second)
    for it in (start, stop, step):
        containers.ensure_index(run, it)

    def with_step(step: int) -> Indexed:
        if not step:
            run.throw(ValueError())
        span = integers.subtract(as_int(stop), as_int(start))
        count = integers.negative(integers.floor_divide(span, as_int(-step)))
        count = integers.choose(integers.compare("<", count, integers.ZERO), integers.ZERO, count)
        return dataclasses.replace(
            iteration.counting(start, stop, step, range), length=lambda: from_int(count)
        )

    return scalars.for_each_value(run, step, with_step, "a step")


@model(itertools.count)
def count(run: Run, start: Any = 0, step: Any = 1) -> Any:
    if type_of(start) is not int or type(step) is not int:
        raise Unsupported("`itertools.count` with these arguments")
    return single_use(run, iteration.counting(start, None, step, itertools.count))


@model(zip)
def zipped(run: Run, *iterables: Any, strict: Any = False) -> Any:
    columns = [iteration.indexed(run, it) for it in iterables]

    def has(place: int) -> Any:
        answers = [it.has(place) for it in columns]
        if strict:
            for it in answers[1:]:
                run.throw_if(differ(it, answers[0]), ValueError)
        return every(*answers, boolean(columns))

    if type(strict) is not bool:
        raise Unsupported("`zip` with this `strict`")
    return single_use(run, Indexed(has, lambda place: tuple(it.at(place) for it in columns), zip))


@model(enumerate)
def enumerated(run: Run, iterable: Any, start: Any = 0) -> Any:
    if type_of(start) is not int:
        raise Unsupported(f"`enumerate` from {type_name(start)}")
    if not isinstance(iterable := iteration.opened(run, iterable), Stream):
        return zipped(run, count(run, start), iterable)

    def push(body: iteration.Body) -> None:
        def step(place: Any, item: Any) -> Any:
            body((place, item))
            return operators.binary(run, "+", place, 1)

        iteration.fold(run, iterable, start, step)

    return single_use(run, Stream(push, enumerate))


@model(reversed)
def backward(run: Run, sequence: Any) -> Any:
    if (
        isinstance(sequence, (Indexed, Stream))
        and type_of(sequence) is not range
        or type(sequence) is dict
    ):
        raise Unsupported(f"`reversed` of {type_name(sequence)}")
    items = iteration.indexed(run, sequence)

    def of_length(size: int) -> Any:
        def has(place: int) -> Any:
            return items.has(size - 1 - place) if place < size else boolean(False)

        return single_use(run, Indexed(has, lambda place: items.at(size - 1 - place), reversed))

    return scalars.for_each_value(run, operators.length(run, sequence), of_length, "a length")


@model(functools.partial, splits=False)
def partial(run: Run, function: Any, /, *first: Any, **named: Any) -> Any:
    if run.call(callable, function) is not True:
        raise Unsupported("`partial` of something that may not be callable")
    return Model(
        lambda run, /, *rest, **more: run.call(function, *first, *rest, **named | more),
        functools.partial,
    )


@model(dataclasses.replace)
def replaced(run: Run, instance: Any, /, **changes: Any) -> Any:
    if not dataclasses.is_dataclass(instance) or isinstance(instance, type):
        run.throw(TypeError())
    fields = dataclasses.fields(instance)
    if not all(it.init for it in fields) or len(fields) != len(instance.__dataclass_fields__):
        raise Unsupported("`dataclasses.replace` with special fields")
    kept = {it.name: objects.get(run, instance, it.name) for it in fields if it.name not in changes}
    return run.call(type(instance), **kept, **changes)


for symbol, name in operators.BINARY.items():
    model(getattr(operator, f"__{name}__"), splits=False)(
        lambda run, a, b, *, _symbol=symbol: operators.binary(run, _symbol, a, b)
    )
for symbol, name in comparisons.NAMES.items():
    model(getattr(operator, name), splits=False)(
        lambda run, a, b, *, _symbol=symbol: comparisons.compare(run, _symbol, a, b)
    )
for symbol, name in operators.UNARY.items():
    model(getattr(operator, name))(
        lambda run, a, *, _symbol=symbol: operators.unary(run, _symbol, a)
    )


@model(operator.itemgetter)
def item_getter(run: Run, index: Any) -> Model:
    return Model(lambda run, owner, /: operators.get_item(run, owner, index), operator.itemgetter)


@model(copy.copy)
def shallow_copy(run: Run, x: Any) -> Any:
    kind, held = type_of(x), run.heap.read(x)
    if kind in (float, int, bool, tuple):
        return x
    if kind in (list, dict):
        return run.call(kind, x)
    is_usual = all(getattr(kind, it, None) is getattr(object, it, None) for it in COPYING)
    if not (isinstance(held, Names) and is_usual and not isinstance(x, BaseException)):
        raise Unsupported(f"`copy.copy` of this {type_name(x)}")
    run.heap.write(made := objects.new_instance(run, kind), held)
    return made
